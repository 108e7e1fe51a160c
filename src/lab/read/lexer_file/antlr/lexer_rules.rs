//! From ANTLR's rules for tokens to the rules of a lexer.

use super::{Antlr, option};
use crate::diagnostic::wording::quoted;
use crate::diagnostic::{Code, Diagnostic};
use crate::lab::grammar::lexer::{Basis, Effect, Lexer, ModeChange, ModeId, TokenRule, rank};
use crate::lab::grammar::{Grammar, Terminal};
use crate::lab::read::lexer_file::Generator;
use crate::lab::read::lexer_file::pattern::Translator;
use crate::lab::tokens::regex::Regex;
use crate::source::Place;

impl Antlr {
    /// With no rule for a token, the grammar's input stays the names of its terminals.
    pub fn attach(&self, grammar: &mut Grammar, found: &mut Vec<Diagnostic>) {
        let mut definitions = self.definitions();
        definitions.retain(|it| it.0.is_token());
        let is_caseless = |blocks: Vec<&Place>| {
            option(blocks, "caseInsensitive").is_some_and(|it| it.0 == "true")
        };
        let cased = |regex: Regex, is_caseless| {
            if is_caseless { regex.with_flags("i") } else { regex }.into_pattern()
        };
        let all_options = Vec::from_iter(self.files.iter().flat_map(|it| &it.0.directives));
        // The literals of the parser's rules come before all the others.
        let literals = Vec::from_iter(
            grammar.token_ids().filter(|&id| matches!(grammar[id], Terminal::Quoted(_))),
        );
        let is_split = option(&self.files[0].0.directives, "tokenVocab").is_some();
        if definitions.is_empty() && (is_split || literals.is_empty()) {
            return;
        }
        grammar.lexer = Lexer { basis: Basis::Generator, ..Lexer::default() };
        for id in literals {
            let pattern =
                cased(Regex::literal(&grammar[id].name()), is_caseless(all_options.clone()));
            grammar.lexer.rules.push(TokenRule::new(
                pattern,
                grammar.place(Default::default()),
                rank::KEYWORD,
                Effect::Token(id),
            ));
        }
        let mut modes = vec!["DEFAULT_MODE"];
        definitions
            .iter()
            .filter_map(|it| it.0.mode.as_ref())
            .for_each(|it| modes.extend(Some(it.text()).filter(|it| !modes.contains(it))));
        let mode = |name: &Place| {
            let unknown = || {
                Diagnostic::meaning(
                    Code::UndefinedRule,
                    name.clone(),
                    format!("there is no mode {}", quoted(name.text())),
                )
            };
            let number = name.text().parse().ok().filter(|&it| it < modes.len());
            modes
                .iter()
                .position(|it| *it == name.text())
                .or(number)
                .map(ModeId)
                .ok_or_else(|| Box::new(unknown()))
        };
        let mut translator = Translator::new(
            Generator::Antlr,
            definitions.iter().map(|it| (it.0.name.text(), &it.0.pattern)).collect(),
        );
        for (index, (definition, ..)) in
            definitions.iter().enumerate().filter(|it| !it.1.0.is_fragment)
        {
            let is_caseless =
                is_caseless(definition.options.iter().chain(all_options.iter().copied()).collect());
            let rules = definition.pattern.parts.0.iter().zip(&definition.remarks).map(|(alternative, remarks)| {
                let (mut token, mut effect, mut changes) = (definition.name.text(), None, Vec::new());
                for (command, argument) in &remarks.commands {
                    match (&*command.text().to_lowercase(), argument) {
                        ("channel", Some(channel)) if ["0", "DEFAULT_TOKEN_CHANNEL"].contains(&channel.text()) => {}
                        ("skip", None) | ("channel", Some(_)) => effect = Some(Effect::Skip),
                        ("more", None) => effect = Some(Effect::More),
                        ("type", Some(name)) => token = name.text(),
                        ("mode", Some(name)) => changes.push(ModeChange::Set(mode(name)?)),
                        ("pushmode", Some(name)) => changes.push(ModeChange::Push(mode(name)?)),
                        ("popmode", None) => changes.push(ModeChange::Pop),
                        _ => {
                            let error = Diagnostic::meaning(Code::MalformedGrammar, command.clone(), "this is no command of a lexer");
                            return Err(error.note("they are `skip`, `more`, `popMode`, `mode(M)`, `pushMode(M)`, `type(T)` and `channel(C)`").into());
                        }
                    }
                }
                let effect = effect.unwrap_or_else(|| Effect::Token(grammar.terminal_id(&Terminal::Bare(token.into()))));
                let rule = TokenRule::new(cased(translator.regex(alternative)?, is_caseless), alternative.place.clone(), rank::in_order(index), effect);
                Ok(TokenRule { mode: definition.mode.as_ref().map_or(Ok(ModeId::INITIAL), mode)?, changes, ..rule })
            });
            match rules.collect::<Result<Vec<_>, Box<Diagnostic>>>() {
                Ok(rules) => grammar.lexer.rules.extend(rules),
                Err(error) => found.push(Diagnostic { fixes: Vec::new(), ..*error }),
            }
        }
        found.append(&mut translator.warnings);
    }
}
