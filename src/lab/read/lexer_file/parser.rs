//! The generated parsers, and the words in which their errors speak.

use super::Generator;
use super::build::{Builder, File};
use super::scan::{antlr, flex, ocamllex};
use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::{
    self, Construct, Feed, Generated, Grammar, Lexed, ParseError, Phrase, Tables, TokenClass,
};

lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports, clippy::type_complexity)]
    of_flex,
    "/flex.rs"
);
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports, clippy::type_complexity)]
    of_ocamllex,
    "/ocamllex.rs"
);
lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports, clippy::type_complexity)]
    of_antlr,
    "/antlr.rs"
);

const GENERATORS: [Generator; 3] = [Generator::Flex, Generator::Ocamllex, Generator::Antlr];

/// For one of `GENERATORS`.
struct Parser<const INDEX: usize>;

/// `None` if it has an error.
pub(super) fn read(
    source: &Source,
    generator: Generator,
    found: &mut Vec<Diagnostic>,
) -> Option<File> {
    let file = match generator {
        Generator::Flex => syntax::parse::<Parser<0>>(flex::lex(source)),
        Generator::Ocamllex => syntax::parse::<Parser<1>>(ocamllex::lex(source)),
        Generator::Antlr => syntax::parse::<Parser<2>>(antlr::lex(source)),
    };
    file.map_err(|errors| found.extend(errors)).ok()
}

pub(in crate::lab::read) fn highlight_antlr(source: &Source) -> Vec<(Span, TokenClass)> {
    antlr::lex(source).classes()
}

impl<const INDEX: usize> Grammar for Parser<INDEX> {
    type Kind = Kind;
    type Tree = File;
    const TABLES: Tables<Token> = match GENERATORS[INDEX] {
        Generator::Flex => of_flex::FileParser::TABLES,
        Generator::Ocamllex => of_ocamllex::FileParser::TABLES,
        Generator::Antlr => of_antlr::FileParser::TABLES,
    };
    const PHRASES: &[Phrase] = &[
        Phrase {
            words: "a pattern",
            terminals: &[&["literal", "name", "(", "class", ".", "~", "predicate"]],
        },
        Phrase {
            words: "a pattern",
            terminals: &[&["literal", "name", "(", "class", ".", "^", "$", "<<EOF>>"]],
        },
        Phrase { words: "a pattern", terminals: &[&["literal", "name", "(", "[", "_", "eof"]] },
        Phrase { words: "an action", terminals: &[&["code"]] },
        Phrase { words: "a name", terminals: &[&["name"]] },
    ];
    const CONSTRUCTS: &[Construct<Kind>] = &[&[(Kind::Open, "("), (Kind::Close, ")")]];

    fn lex(source: &Source) -> Lexed<Kind> {
        [flex::lex, ocamllex::lex, antlr::lex][INDEX](source)
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<File, ParseError<Kind>> {
        let mut builder = Builder::new(source, GENERATORS[INDEX]);
        match GENERATORS[INDEX] {
            Generator::Flex => of_flex::FileParser::new().parse(&mut builder, tokens)?,
            Generator::Ocamllex => of_ocamllex::FileParser::new().parse(&mut builder, tokens)?,
            Generator::Antlr => of_antlr::FileParser::new().parse(&mut builder, tokens)?,
        }
        Ok(builder.file)
    }
}
