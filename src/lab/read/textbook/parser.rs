//! The generated parser, its constructors, and the words in which its errors speak.

use super::lexer::{self, Kind, Token, unquoted};
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::Terminal;
use crate::lab::read::written::{Alternative, Definition, Item, ItemKind, Name, Written};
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

pub(in crate::lab::read) fn read(source: &Source, found: &mut Vec<Diagnostic>) -> Option<Written> {
    let lexed = lexer::lex(source);
    // Any other error may come only of these.
    let symbols = lexed.tokens.iter().filter(|token| token.kind != Kind::Quoted);
    found.extend(symbols.flat_map(|token| disguises(source, token.span)).take(syntax::MOST_ERRORS));
    if !found.is_empty() {
        return None;
    }
    found.extend(stray_arrows(&lexed));
    let recovered = syntax::recover::<Parser>(lexed);
    found.extend(recovered.errors);
    Some(Written { definitions: recovered.tree?, ..Written::default() })
}

/// A line with an arrow but no single name before it would silently join the rule above.
fn stray_arrows(lexed: &Lexed<Kind>) -> Vec<Diagnostic> {
    let source = &lexed.source;
    let line_of = |token: &Token| source.position(token.span.start()).line;
    let lines = lexed.tokens.chunk_by(|one, next| line_of(one) == line_of(next));
    let later_lines = lines.skip_while(|line| line[0].kind != Kind::Head);
    let arrows = later_lines.filter(|line| !matches!(line[0].kind, Kind::Head | Kind::Bar));
    let arrows = arrows.filter_map(|line| {
        let is_arrow = |token: &Token| matches!(source.slice(token.span), "->" | "→" | "::=");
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

pub(crate) fn rule(
    source: &Source,
    head: Token,
    first: Alternative,
    others: Vec<Alternative>,
) -> Definition {
    let span = head.span.to(others.last().unwrap_or(&first).span);
    Definition {
        attributes: Vec::new(),
        is_public: false,
        name: name(source, head),
        parameters: Vec::new(),
        alternatives: [first].into_iter().chain(others).collect(),
        span,
    }
}

fn name(source: &Source, token: Token) -> Name {
    Name { text: source.slice(token.span).replace(['′', '’'], "'"), span: token.span }
}

pub(crate) fn alternative(source: &Source, opener: Token, symbols: Vec<Token>) -> Alternative {
    let whole = symbols.first().zip(symbols.last()).map(|(first, last)| first.span.to(last.span));
    let items = symbols.into_iter().filter_map(|token| {
        let text = match token.kind {
            Kind::Name => return Some(Item::name(name(source, token))),
            Kind::Terminal => source.slice(token.span),
            Kind::Quoted => unquoted(source.slice(token.span)),
            _ => "",
        };
        let terminal = ItemKind::Terminal(Terminal::Quoted(text.into()));
        (!text.is_empty()).then(|| Item::leaf(terminal, token.span))
    });
    let span = whole.unwrap_or(opener.span);
    Alternative { items: items.collect(), span, ..Alternative::default() }
}

struct Parser;

impl Grammar for Parser {
    type Kind = Kind;
    type Tree = Vec<Definition>;

    const TABLES: Tables<Token> = generated::FileParser::TABLES;
    const PHRASES: &[Phrase] = &[Phrase { words: "a rule", terminals: &[&["head"]] }];
    const CONSTRUCTS: &[Construct<Kind>] = &[];

    fn lex(source: &Source) -> Lexed<Kind> {
        lexer::lex(source)
    }

    fn parse(source: &Source, tokens: &mut Feed<'_, Kind>) -> Result<Self::Tree, ParseError<Kind>> {
        generated::FileParser::new().parse(source, tokens)
    }

    fn explain(stuck: &Stuck<'_, Kind>) -> Option<Explanation> {
        let message = "expected a rule, such as `S -> a S b | ε`";
        let error = Diagnostic::syntax(Code::MalformedGrammar, stuck.place(), message);
        Some(
            error
                .note("a rule is one name, then `->`, `→` or `::=`; a comment begins with `#`")
                .into(),
        )
    }
}
