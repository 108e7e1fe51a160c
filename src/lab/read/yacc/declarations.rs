//! What the directives of a Yacc file say about its tokens, its start and its conflicts.

use std::collections::{HashMap, HashSet};

use super::build::Builder;
use super::lexer::{Kind, Token};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::{Terminal, Tool};
use crate::lab::precedence::{Associativity, Construction, Counts, Precedence};
use crate::lab::read::written::{Declarations, ItemKind, Name};
use crate::source::Span;

const OF_ALL: &str = "%token %type %start %left %right %nonassoc";
const OF_MENHIR: &str = "%parameter %on_error_reduce %attribute";
const OF_BISON: &str = "%precedence %nterm %term %binary %expect %expect-rr %define %union %code \
    %destructor %printer %initial-action %locations %debug %verbose %defines %header %output \
    %file-prefix %name-prefix %require %skeleton %language %param %lex-param %parse-param \
    %pure-parser %error-verbose %glr-parser %nondeterministic-parser %token-table %no-lines %yacc \
    %fixed-output-files %default-prec %no-default-prec";

impl Builder<'_> {
    pub(super) fn read_declarations(&mut self) {
        let own = match self.tool {
            Tool::Bison => OF_BISON,
            Tool::Ocamlyacc => "",
            Tool::Menhir => OF_MENHIR,
        };
        let known = OF_ALL.split(' ').chain(own.split_whitespace());
        let directives = std::mem::take(&mut self.directives);
        let (mut declared, mut ranked, mut typed) =
            (Declarations::default(), HashMap::new(), HashSet::new());
        let mut expected = [None; 2];
        for (level, (directive, arguments)) in directives.iter().enumerate() {
            let written = self.source.slice(directive.span);
            if !known.clone().any(|it| it == written || it == written.replace('_', "-")) {
                let error = self.error(
                    directive.span,
                    format!("{} is not a declaration here", quoted(written)),
                );
                self.found.push(error.suggesting(known.clone()));
                continue;
            }
            let is_name = |token: &&Token| {
                token.kind == Kind::Name && self.source.slice(token.span) != "error"
            };
            let names = Vec::from_iter(arguments.iter().filter(is_name).map(|&it| self.name(it)));
            if arguments.iter().any(|it| it.kind == Kind::Type) {
                typed.extend(names.iter().map(|name| name.text.clone()));
            }
            let side = match &*written[1..].replace('_', "-") {
                "left" => Associativity::Left,
                "right" => Associativity::Right,
                "nonassoc" | "binary" => Associativity::Neither,
                "precedence" => Associativity::Unstated,
                other => {
                    match other {
                        "token" | "term" => self.tokens(&mut declared, names, arguments),
                        "start" => declared.starts.extend(names),
                        "type" | "nterm" | "on-error-reduce" => declared.mentions.extend(names),
                        "expect" => expected[0] = self.number(*directive, arguments),
                        "expect-rr" => expected[1] = self.number(*directive, arguments),
                        "glr-parser" | "nondeterministic-parser" => declared.is_glr = true,
                        "skeleton" => {
                            declared.is_glr |= arguments
                                .iter()
                                .any(|it| self.source.slice(it.span).contains("glr"))
                        }
                        "no-default-prec" => declared.needs_prec = true,
                        "define" if arguments.first().is_none_or(|it| it.kind != Kind::Name) => {
                            self.found.push(self.error(
                                directive.span,
                                "the name of a variable must follow this, with no quotes",
                            ));
                        }
                        "define" if names.first().is_some_and(|it| it.text == "lr.type") => {
                            let is_lalr = arguments
                                .iter()
                                .any(|it| self.source.slice(it.span).contains("lalr"));
                            declared.construction = (!is_lalr).then_some(Construction::Lr1);
                        }
                        _ => {}
                    }
                    continue;
                }
            };
            declared.tokens.extend(names);
            let symbols = arguments
                .iter()
                .filter(|it| matches!(it.kind, Kind::Name | Kind::Character | Kind::String));
            for token in symbols {
                let terminal = self.symbol(*token).declared();
                if let Some(first) = ranked.insert(terminal.clone(), token.span) {
                    self.ranked_twice(token.span, first);
                }
                declared.precedences.insert(terminal, Precedence::Level(level, side));
            }
        }
        // Only a GLR parser may expect conflicts between reductions.
        expected[1] = expected[1].filter(|_| declared.is_glr);
        let [shift_reduce, reduce_reduce] = expected.map(|it| it.map_or(0, |(count, _)| count));
        declared.expected = expected[0]
            .or(expected[1])
            .map(|(_, span)| (Counts { shift_reduce, reduce_reduce }, span));
        match self.tool {
            Tool::Bison => self.add_implied_tokens(&mut declared),
            _ => self.check_starts(&declared.starts, &typed),
        }
        self.written.declarations = declared;
    }

    /// A name may be followed by a number, and then by an alias.
    fn tokens(&self, declared: &mut Declarations, names: Vec<Name>, arguments: &[Token]) {
        let mut last = None;
        for &token in arguments {
            let text = self.source.slice(token.span);
            match (token.kind, last) {
                (Kind::Name, _) => last = Some(text),
                (Kind::Character, _) => last = None,
                (Kind::String, Some(name)) => {
                    if let ItemKind::Terminal(alias) = &self.symbol(token).kind
                        && !declared.aliases.values().any(|it| *it == alias.name())
                    {
                        declared.aliases.insert(name.into(), alias.name());
                    }
                }
                _ => {}
            }
            if let Some(name) = last.filter(|name| text == "0" || name.eq_ignore_ascii_case("eof"))
            {
                declared.end_marker = Some(Terminal::Bare(name.into()));
                declared.is_marker_the_end |= text == "0";
            }
        }
        declared.tokens.extend(names);
    }

    fn number(&mut self, directive: Token, arguments: &[Token]) -> Option<(usize, Span)> {
        let number = arguments.first().and_then(|it| {
            Some((self.source.slice(it.span).parse().ok()?, directive.span.to(it.span)))
        });
        if number.is_none() {
            self.found.push(self.error(directive.span, "a number must follow this"));
        }
        number
    }

    fn ranked_twice(&mut self, span: Span, first: Span) {
        let message = format!("{} is given a precedence twice", quoted(self.source.slice(span)));
        let error = Diagnostic::meaning(Code::DuplicateName, self.source.place(span), message);
        let error = error
            .label(first, "it is first given one here")
            .note("`%prec` gives one use of a token another precedence");
        self.found.push(if self.tool == Tool::Ocamlyacc { error.into_warning() } else { error });
    }

    /// Bison has a name for the end of the input, and makes a token of whatever follows `%prec`.
    fn add_implied_tokens(&mut self, declared: &mut Declarations) {
        let mut known =
            HashSet::<String>::from_iter(declared.tokens.iter().map(|it| it.text.clone()));
        for name in std::mem::take(&mut self.precedence_names) {
            if name.text != "error" && known.insert(name.text.clone()) {
                let message = format!(
                    "{} is not declared, so this `%prec` gives no precedence",
                    quoted(&name.text)
                );
                let warning =
                    Diagnostic::meaning(Code::UndefinedRule, self.source.place(name.span), message);
                self.found
                    .push(warning.into_warning().suggesting(known.iter().map(String::as_str)));
                declared.tokens.push(name);
            }
        }
        let alternatives = self.written.definitions.iter().flat_map(|it| &it.alternatives);
        for item in alternatives.flat_map(|it| &it.items) {
            if let ItemKind::Name(name) = &item.kind
                && name.text == "YYEOF"
            {
                declared.tokens.push(name.clone());
                declared.end_marker = Some(item.declared());
                declared.is_marker_the_end = true;
            }
        }
    }

    fn check_starts(&mut self, starts: &[Name], typed: &HashSet<String>) {
        if let Some(first) = self.written.definitions.first().filter(|_| starts.is_empty()) {
            let advice =
                format!("before `%%`, add `%start {0}` and `%type <...> {0}`", first.name.text);
            self.found.push(
                self.error(first.name.span, "this grammar declares no start symbol").note(advice),
            );
        }
        for start in starts.iter().filter(|start| !typed.contains(&start.text)) {
            let message = format!("the start symbol {} has no `%type`", quoted(&start.text));
            self.found.push(self.error(start.span, message));
        }
    }
}
