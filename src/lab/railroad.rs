//! Railroad diagrams.

use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal, VerticalGrid,
};

use super::grammar::{Grammar, Origin, RuleId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::abridged;
use crate::draw::xml::can_hold;
use crate::sort::StableSort;

/// In pixels. A longer row goes on below.
const WIDEST_ROW: i64 = 760;
const MOST_SYMBOLS: usize = 20_000;
/// Groups and repetitions any deeper are drawn as one box.
const DEEPEST: usize = 12;

const STYLE: &str = "
svg.railroad rect.railroad_canvas { fill: white; stroke-width: 0; }
svg.railroad path { stroke-width: 2px; stroke: #1a1a1a; fill: none; }
svg.railroad text { font: 14px monospace; text-anchor: middle; fill: #1a1a1a; }
svg.railroad text.comment { font: bold 12px monospace; }
svg.railroad rect { stroke-width: 1.5px; stroke: #1a1a1a; fill: #e8f0fb; }
svg.railroad .terminal rect { fill: #fdf3d8; }
";

type Part = Box<dyn Node>;

pub(crate) fn svg(grammar: &Grammar) -> Result<String, Box<Diagnostic>> {
    if grammar.productions.iter().map(|production| 1 + production.symbols.len()).sum::<usize>()
        > MOST_SYMBOLS
    {
        return Err(grammar.too_large("it has too many symbols to draw").into());
    }
    let named = grammar.named_rules();
    let rows = named.flat_map(|rule| -> [Part; 2] {
        let track: Vec<Part> =
            vec![Box::new(SimpleStart), alternatives(grammar, rule, 0), Box::new(SimpleEnd)];
        [Box::new(Comment::new(title(grammar, rule))), Box::new(Sequence::new(track))]
    });
    let mut diagram = Diagram::new(VerticalGrid::new(rows.collect()));
    diagram.add_css(STYLE);
    let size = [("width", diagram.width()), ("height", diagram.height())];
    for (name, pixels) in size {
        diagram.attr(name.into()).or_insert(pixels.to_string());
    }
    Ok(format!("{}\n", diagram.to_string().trim_end()))
}

fn title(grammar: &Grammar, rule: RuleId) -> String {
    let name = grammar.written_name(rule);
    match &grammar[rule].name[name.len()..] {
        "" => label(name),
        level => label(&format!("{name}, level {level}")),
    }
}

fn label(text: &str) -> String {
    abridged(text).replace(|character| !can_hold(character), "\u{FFFD}")
}

fn alternatives(grammar: &Grammar, rule: RuleId, depth: usize) -> Part {
    let mut rows = Vec::from_iter(grammar.alternatives(rule).map(|production| &production.symbols));
    rows.stable_sort_by_key(|symbols| !symbols.is_empty());
    let mut rows = Vec::from_iter(rows.into_iter().map(|symbols| row(grammar, symbols, depth)));
    if rows.len() == 1 { rows.swap_remove(0) } else { Box::new(Choice::new(rows)) }
}

fn row(grammar: &Grammar, symbols: &[Symbol], depth: usize) -> Part {
    let mut lines: Vec<Sequence<Part>> = Vec::new();
    for part in symbols.iter().filter_map(|&symbol| part(grammar, symbol, depth)) {
        match lines.last_mut() {
            Some(line) if line.width() + part.width() <= WIDEST_ROW => _ = line.push(part),
            _ => lines.push(Sequence::new(vec![part])),
        }
    }
    match lines.len() {
        0 => Box::new(Empty),
        1 => Box::new(lines.swap_remove(0)),
        _ => Box::new(Stack::new(lines)),
    }
}

/// `None` for what matches nothing, such as `@L`.
fn part(grammar: &Grammar, symbol: Symbol, depth: usize) -> Option<Part> {
    let rule = match symbol {
        Symbol::Terminal(terminal) => {
            return Some(Box::new(Terminal::new(label(&grammar[terminal].name()))));
        }
        Symbol::Rule(rule) => rule,
    };
    let inner = || {
        grammar
            .alternatives(rule)
            .next()
            .map(|first| &first.symbols)
            .filter(|symbols| !symbols.is_empty())
    };
    let inner = || Some(row(grammar, inner()?, depth + 1));
    Some(match grammar[rule].origin {
        Origin::Action => return None,
        Origin::Class => Box::new(Terminal::new(label(&grammar[rule].name))),
        Origin::Group if depth < DEEPEST && grammar[rule].productions.len() > 1 => {
            alternatives(grammar, rule, depth + 1)
        }
        Origin::Group if depth < DEEPEST => inner()?,
        Origin::Optional | Origin::Star if depth < DEEPEST => Box::new(Optional::new(inner()?)),
        Origin::Plus if depth < DEEPEST => Box::new(Repeat::new(inner()?, Empty)),
        _ => Box::new(NonTerminal::new(title(grammar, rule))),
    })
}
