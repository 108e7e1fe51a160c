//! What the editor has said that it can take.

use serde::Deserialize;
use serde_json::Value;

use super::position::Encoding;

#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub encoding: Encoding,
    pub prepares_renames: bool,
    /// As opposed to commands, which the server would have to carry out.
    pub takes_code_actions: bool,
    pub nests_symbols: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let offered = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let document = &capabilities["textDocument"];
        Self {
            encoding: offered.flat_map(Encoding::deserialize).next().unwrap_or_default(),
            prepares_renames: document["rename"]["prepareSupport"] == true,
            takes_code_actions: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }
}
