//! `terp tokens` and `terp ast`

use super::args::{AstFormat, Common, InputArgs, InspectArgs, TokensFormat};
use super::output::{Output, choose_format};
use super::{Abort, Outcome, Status};
use crate::diagnostic::Errors;
use crate::draw;
use crate::lang::{Language, Unit};
use crate::source::Source;
use crate::syntax::term::{Term, outline, tokens_json, trees_json};

pub(super) fn tokens(args: &InspectArgs<TokensFormat>, common: &Common) -> Outcome {
    let format = choose_format(args.format, common, TokensFormat::Text)?;
    inspect(&args.input, common, |language, source| {
        Ok(format.render(source, language.tokens(source, common.mode())?))
    })
}

pub(super) fn ast(args: &InspectArgs<AstFormat>, common: &Common) -> Outcome {
    let format = choose_format(args.format, common, AstFormat::Text)?;
    inspect(&args.input, common, |language, source| {
        // The process is about to end, and freeing large trees takes a while.
        Ok(format.render(source, language.trees(source, common.mode(), Unit::Program)?.leak()))
    })
}

fn inspect(
    input: &InputArgs,
    common: &Common,
    render: impl FnOnce(&dyn Language, &Source) -> Result<String, Errors>,
) -> Outcome {
    let origin = input.origin();
    let (language, source) = origin.load(common)?;
    let text = render(language, &source).map_err(Abort::rejecting)?;
    Output::open(common, origin.path())?.answer(&text, Status::Success)
}

impl TokensFormat {
    pub fn render(self, source: &Source, tokens: Vec<Term>) -> String {
        match self {
            Self::Text => format!("{}\n", Term::list(tokens)),
            Self::Json => tokens_json(source, &tokens) + "\n",
        }
    }
}

impl AstFormat {
    pub fn render(self, source: &Source, trees: &[Term]) -> String {
        match self {
            Self::Text => trees.iter().map(|tree| format!("{tree}\n")).collect(),
            Self::Tree => trees.iter().map(outline).collect(),
            Self::Json => trees_json(source, trees) + "\n",
            Self::Dot => draw::tree::dot(trees),
            Self::Svg => draw::tree::svg(trees),
        }
    }
}
