//! Readings of a grammar that its author may not expect.

use crate::support::{Folder, Ran};

fn ran(name: &str, text: &str, command: &str) -> Ran {
    Folder::with(&[(name, text)]).terp(&format!("grammar {}", command.replace('G', name)))
}

fn parse(name: &str, text: &str, input: &str) -> Ran {
    Folder::with(&[(name, text)])
        .terp_with_input(&format!("grammar parse {name} - --format text"), input)
}

#[test]
fn a_sign_that_other_tools_use_for_epsilon_gets_a_warning() {
    for text in ["S -> a S b | ^", "S -> ( S ) | #", "S -> a S | b | $"] {
        ran("g.cfg", text, "sets G").fails(0, "not as the empty string");
    }
    for text in ["O -> + | - | ^", "S -> a ^ S | ^", "S -> a S | # | ε"] {
        ran("g.cfg", text, "sets G").ok();
    }
}

#[test]
fn each_command_says_what_it_does_with_a_useless_rule() {
    let text = "S -> a | B\nB -> b B\nU -> u | u v";
    for (command, note) in [
        ("sets G", "still counts for the sets"),
        ("classify G", "it is left out here"),
        ("table G --kind ll1", "so do the alternatives"),
        ("states G --kind lr0", "it is left out here"),
        ("rewrite G", "left out of the new grammar"),
    ] {
        ran("g.cfg", text, command).fails(0, note);
    }
}

#[test]
fn a_short_line_that_goes_on_gets_a_warning() {
    for text in ["S -> a S b\n     c", "S -> A\n  | b\nA ->\n  a A\n  b"] {
        ran("g.cfg", text, "sets G").fails(0, "going on with the alternative above");
    }
}

#[test]
fn quoted_characters_in_square_brackets_make_a_range() {
    for (text, accepted, refused) in [
        ("d = ['0'-'3'] ;", "2", ["", "4"]),
        ("<d> ::= ['0'-'3']", "0", ["", "-"]),
        ("d ::= ['a'-'c' '_']+", "_b", ["", "d"]),
        ("d ::= [\"a\"-\"c\", \"_\"]", "_", ["", ","]),
    ] {
        assert_eq!(parse("g", text, accepted).code, 0, "{text}");
        assert_eq!(refused.map(|input| parse("g", text, input).code), [1, 1], "{text}");
    }
}

#[test]
fn ocamlyacc_takes_comments_of_ocaml() {
    // Only LALR(1) has a conflict here, so Menhir would take it.
    let text = "%token A B C D E\n%start s\n%type <unit> s\n%%\n(* note *)\ns: A x C {()} | A y D {()} | B y C {()} | B x D {()}\nx: E {()}\ny: E {()}";
    assert_eq!(ran("g.mly", text, "check G").code, 1);
    assert_eq!(ran("g.mly", &text.replace("(* note *)", "// note"), "check G").code, 0);
}

#[test]
fn a_prologue_ends_outside_its_strings_and_comments() {
    ran("g.y", "%{\nchar *s = \"%}\"; /* %} */ // %}\n%}\n%%\ns: 'a';", "sets G").ok();
    ran("g.y", "%{\n#if 0\n\"\n#endif\n%}\n%%\ns: 'a';", "sets G").ok();
    ran(
        "g.mly",
        "%{ let s = \"%}\" (* %} *) %}\n%token A\n%start s\n%type <unit> s\n%%\ns: A {()}",
        "sets G",
    )
    .ok();
}

#[test]
fn a_glr_parser_tries_both_ways() {
    let text = "%glr-parser\n%left '+'\n%%\ns: x 'a' 'b' e | y 'a' 'c' e;\nx: 'p';\ny: 'p';\ne: e '+' e | 'n';";
    assert!(parse("g.y", text, "p a c n + n + n").ok().starts_with("s (y"));
    assert_eq!(parse("g.y", text, "p a a").code, 1);
    assert_eq!(parse("g.y", &text.replace("%glr-parser", ""), "p a c n").code, 1);
    assert_eq!(ran("g.y", text, "check G").code, 0);
}

#[test]
fn a_grammar_for_grmtools_is_refused_by_name() {
    ran("g.y", "%start E\n%%\nE -> Result<u64, ()>:\n  'INT' { Ok(1) }\n  ;", "sets G")
        .fails(1, "grmtools");
}
