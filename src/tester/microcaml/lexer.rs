//! `tokenize`

use fastrand::Rng;

use super::cases::{self, KEYWORDS};
use super::program::{ounit, place, tokens};
use crate::lang::microcaml::Edition;
use crate::syntax::term::Term;
use crate::tester::finding::{Certainty, Finding, Rule};
use crate::tester::search::{Ask, CaseResult, Stage};
use crate::tester::text::{below, characters, cuts};
use crate::tester::wire::{Reply, opened, question};

const INVALID: Rule = "Text that begins no token raises InvalidInputException. It is not skipped, and no other exception will do.";
const LONGEST: Rule =
    "The longest match wins, so a name that has a keyword in it is still one name.";
const NAME: Rule = "A name is a letter of either case, and then any letters and digits.";
const KEYWORD: Rule = "A keyword is one wherever no letter or digit goes on from it, with or without white space round it.";
const NEGATIVE: Rule =
    "A negative integer is one token, with its parentheses and no spaces: `(-1)`.";
const NEIGHBOURS: Rule = "A negative number must be written exactly as `(-1)`. Any other parenthesis or minus beside digits is a token of its own.";
const INTEGER: Rule = "An integer is a run of digits, and it ends where they do.";
const STRING: Rule = "A string runs to the very next quote, and may hold any other character or none. Its token has its text unchanged, less the quotes.";
const SPACE: Rule = "Spaces, tabs and line breaks are skipped in any amount, and the text may end anywhere between tokens.";
const SIGN: Rule = "Each operator and punctuation mark has its token, the longest one wins, and no white space is needed round it.";

pub(super) struct Lexer(pub Edition);

impl Stage for Lexer {
    type Case = String;

    fn name(&self) -> &'static str {
        "tokenize"
    }

    fn cases(&self, random: &mut Rng, count: usize) -> Vec<String> {
        cases::texts(self.0, random, count)
    }

    fn judge(&self, text: &String, ask: Ask<'_>) -> CaseResult {
        // To us this begins a comment.
        if text.contains("(*") {
            return CaseResult::NoCase;
        }
        let (ours, input) = (tokens(self.0, text).map(Term::list), Term::string(text));
        let expected = ours.as_ref().map_or("InvalidInputException".into(), Term::to_string);
        let reply = ask(&question(self.name(), &input));
        if reply.to_string() == expected {
            return CaseResult::Right;
        }
        // A keyword that shrinking has left in bad input is what makes it go wrong.
        let broken = if KEYWORDS.iter().any(|it| text.starts_with(it)) { KEYWORD } else { INVALID };
        let rule = (
            ours.as_ref().map_or(broken, |ours| rule(text, opened(ours).1, &reply)),
            Certainty::Settled,
        );
        let refusal = ours.is_none().then(|| expected.clone());
        let subject =
            ours.iter().flat_map(|ours| opened(ours).1).map(|token| opened(token).0).collect();
        let test = Some(ounit(&format!("tokenize {input}"), text, &expected));
        Finding {
            test,
            refusal,
            subject,
            ..Finding::new(("lexer", self.name()), text, expected, &reply, rule)
        }
        .into()
    }

    fn smaller(&self, text: &String) -> Vec<String> {
        below(text, cuts(text, &characters(text)), str::len)
    }
}

/// The text is as short as it can be, so all that is in it has a part in the fault.
fn rule(text: &str, ours: &[Term], reply: &Reply) -> Rule {
    let has = |name: &str| ours.iter().any(|token| opened(token).0 == name);
    let is_keyword = |word: &str| KEYWORDS.iter().any(|it| it.eq_ignore_ascii_case(word));
    let names = ours.iter().filter_map(|token| match opened(token) {
        ("Tok_ID", [Term::String(name)]) => Some(name),
        _ => None,
    });
    let hides_keyword = names.into_iter().any(|name| KEYWORDS.iter().any(|it| name.contains(it)));
    let is_negative = |token: &Term| {
        matches!(opened(token), ("Tok_Int", _))
            && place(token).is_some_and(|it| text[it].starts_with('('))
    };
    match text {
        _ if ours.iter().filter_map(place).any(|it| KEYWORDS.contains(&&text[it])) => KEYWORD,
        _ if has("Tok_String") => STRING,
        _ if ours.is_empty() || text.contains(['\t', '\n']) || text.trim() != text => SPACE,
        _ if ours.iter().any(is_negative) => NEGATIVE,
        _ if hides_keyword && reply.exception().is_none() => LONGEST,
        _ if has("Tok_Int") && text.contains(['(', ')', '-']) && !has("Tok_Arrow") => NEIGHBOURS,
        _ if text.split(|it: char| !it.is_alphabetic()).any(is_keyword) => KEYWORD,
        _ if !text.chars().all(|it| it.is_alphanumeric() || it == ' ') => SIGN,
        _ if has("Tok_Int") => INTEGER,
        _ => NAME,
    }
}
