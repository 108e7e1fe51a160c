//! The rules of docs/architecture.md that the compiler does not enforce.

use crate::support::files_under;

/// A layer may use only those before it.
const LAYERS: &[&str] = &[
    "stack",
    "source",
    "diagnostic",
    "syntax",
    "runtime",
    "flow",
    "draw",
    "regex",
    "lang",
    "lab",
    "lsp",
    "cli",
];

fn layer_files() -> impl Iterator<Item = (usize, String, String)> {
    files_under("src").into_iter().filter_map(|path| {
        let top = path.iter().nth(1)?.to_str()?.trim_end_matches(".rs");
        let layer = LAYERS.iter().position(|&layer| layer == top);
        assert!(
            layer.is_some() || ["fuzz", "lib", "main", "testing"].contains(&top),
            "{top} is in no layer"
        );
        Some((layer?, path.display().to_string(), std::fs::read_to_string(&path).unwrap()))
    })
}

#[test]
fn imports_point_one_way() {
    for (layer, path, text) in layer_files() {
        for later in &LAYERS[layer + 1..] {
            assert!(!text.contains(&format!("crate::{later}")), "{path} uses {later}");
        }
    }
}

#[test]
fn only_the_command_line_and_the_server_touch_the_outside_world() {
    for (_, path, text) in
        layer_files().filter(|&(layer, ..)| !["lsp", "cli"].contains(&LAYERS[layer]))
    {
        for outside in ["std::io", "std::fs", "std::process", "std::env"] {
            assert!(!text.contains(outside), "{path} uses {outside}");
        }
    }
}
