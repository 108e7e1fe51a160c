//! The generated parser, and the words in which its errors speak.

use super::assumptions::{self, Assumption};
use super::build::Builder;
use super::heading::SURE_ARROWS;
use super::lexer::{self, Scanned};
use super::resolve::{apply_exceptions, read_patterns, resolve_names};
use super::token::{Bracket, Kind, Token};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::read::written::{Definition, Written};
use crate::lab::tokens::Given;
use crate::source::{Source, Span};
use crate::syntax::pasted::disguises;
use crate::syntax::{
    self, Construct, Explanation, Feed, Generated, Grammar, Lexed, ParseError, Phrase, Stuck,
    Tables,
};

lalrpop_util::lalrpop_mod!(
    #[allow(unused_imports)]
    generated,
    "/textbook.rs"
);

pub(in crate::lab::read) fn read(
    Scanned { notation, lexed, mut assumptions, patterns }: Scanned,
    given: &[Given],
    found: &mut Vec<Diagnostic>,
) -> Option<Written> {
    let source = &lexed.source.clone();
    // Any other error may come only of these.
    let symbols = lexed.tokens.iter().filter(|token| {
        use Kind::{Arrow, Bar, Class, Dots, Escaped, Prose, Quoted};
        !matches!(token.kind, Arrow | Bar | Quoted | Escaped | Prose | Class | Dots)
    });
    found.extend(
        symbols.flat_map(|token| disguises(source, token.span, "")).take(syntax::MOST_ERRORS),
    );
    if !found.is_empty() {
        return None;
    }
    found.extend(stray_arrows(&lexed));
    let recovered = syntax::recover::<Parser>(lexed);
    found.extend(recovered.errors);
    let (definitions, more) = recovered.tree?;
    let mut written = Written { definitions, ..Written::default() };
    assumptions.extend(more);
    if found.is_empty() {
        found.extend(read_patterns(source, &patterns, &mut written, &mut assumptions));
        found.extend(resolve_names(source, notation, &mut written, given, &mut assumptions));
        apply_exceptions(&mut written.definitions, &mut assumptions);
        found.extend(assumptions::warnings(source, assumptions));
    }
    Some(written)
}

/// A line with an arrow but no single name before it would silently join the rule above.
fn stray_arrows(lexed: &Lexed<Kind>) -> Vec<Diagnostic> {
    let source = &lexed.source;
    let line_of = |token: &Token| source.position(token.span.start()).line;
    let lines = lexed.tokens.chunk_by(|one, next| line_of(one) == line_of(next));
    let later_lines = lines.skip_while(|line| line[0].kind != Kind::Head);
    let arrows = later_lines.filter(|line| !matches!(line[0].kind, Kind::Head | Kind::Bar));
    let arrows = arrows.filter_map(|line| {
        let is_arrow = |token: &Token| SURE_ARROWS.contains(&source.slice(token.span));
        let is_flush = source.position(line[0].span.start()).column == 1;
        let left = &line[..line.iter().position(is_arrow).filter(|_| is_flush)?];
        Some(left.first()?.span.to(left.last()?.span))
    });
    arrows.map(|left| not_context_free(source, left)).collect()
}

pub(in crate::lab::read) fn not_context_free(source: &Source, left: Span) -> Diagnostic {
    let message = "a rule of a context-free grammar has one name on its left";
    Diagnostic::syntax(Code::MalformedGrammar, source.place(left), message)
}

struct Parser;

const SYMBOL: &[&str] = &[
    "rule name",
    "terminal",
    "quoted terminal",
    "escaped terminal",
    "class",
    "prose",
    "epsilon",
    "times",
    "(",
    "[",
    "{",
];

impl Grammar for Parser {
    type Kind = Kind;
    type Tree = (Vec<Definition>, Vec<(Assumption, Span)>);

    const TABLES: Tables<Token> = generated::FileParser::TABLES;
    const PHRASES: &[Phrase] = &[
        Phrase { words: "a symbol", terminals: &[SYMBOL, &["*", "-", ".."]] },
        Phrase { words: "a symbol", terminals: &[SYMBOL, &["*", "-"]] },
        Phrase { words: "a symbol", terminals: &[SYMBOL] },
        Phrase { words: "a rule", terminals: &[&["head"]] },
    ];
    const CONSTRUCTS: &[Construct<Kind>] = &[
        &[(Kind::Open(Bracket::Round), "("), (Kind::Close(Bracket::Round), ")")],
        &[(Kind::Open(Bracket::Square), "["), (Kind::Close(Bracket::Square), "]")],
        &[(Kind::Open(Bracket::Curly), "{"), (Kind::Close(Bracket::Curly), "}")],
    ];

    fn lex(source: &Source) -> Lexed<Kind> {
        lexer::lex(source, None).lexed
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Self::Tree, ParseError<Kind>> {
        let has_starred_braces = ["}*", "}+"].iter().any(|it| source.text().contains(it));
        let mut builder = Builder { source, assumptions: Vec::new(), has_starred_braces };
        Ok((generated::FileParser::new().parse(&mut builder, tokens)?, builder.assumptions))
    }

    fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
        if !stuck.before.is_empty() {
            return None;
        }
        let message = "expected a rule, such as `S -> a S b | ε`";
        let error = Diagnostic::syntax(Code::MalformedGrammar, stuck.place(), message);
        Some(
            error
                .note("a rule is one name, then an arrow such as `->`, `::=` or `=`; a comment begins with `#`")
                .into(),
        )
    }
}
