//! The lexer of a grammar, from each of its sources.

use crate::support::{Folder, Ran, terp};

/// Runs a subcommand on a grammar, which is the first of some files, and a text.
fn on(files: &[(&str, &str)], subcommand: &str, text: &str) -> Ran {
    let lexer =
        files.get(1).filter(|it| !it.0.ends_with(".g4")).map(|it| format!("--lexer {}", it.0));
    let arguments = format!("grammar {subcommand} {} {}", files[0].0, lexer.unwrap_or_default());
    Folder::with(files).terp_with_input(&arguments, text)
}

/// Each token as its terminal, and its text where that says more.
fn tokens(files: &[(&str, &str)], flags: &str, text: &str) -> String {
    let ran = on(files, &format!("tokens --format json {flags}"), text);
    let all: Vec<serde_json::Value> =
        serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
    let shown = all.iter().map(|it| match ["kind", "text"].map(|key| it[key].as_str().unwrap()) {
        [kind, text] if kind == text => kind.to_string(),
        [kind, text] => format!("{kind}:{text}"),
    });
    Vec::from_iter(shown).join(" ")
}

fn ebnf(grammar: &str) -> [(&str, &str); 1] {
    [("g.ebnf", grammar)]
}

#[test]
fn a_rule_that_spells_out_a_word_is_one_token() {
    for name in [
        "[a-z]+ ;",
        "/[a-z]+/ ;",
        "letter { letter } ;\nletter = \"a\"..\"z\" ;",
        "[a-z] | NAME [a-z] ;",
        "letter+ ;\nletter = 'd' | 'e' | 'f' | 'k' | 'o' | 'r' | 'x' | 'y' ;",
    ] {
        let grammar = format!("expr = NAME {{ \"or\" NAME }} ;\nNAME = {name}");
        assert_eq!(
            tokens(&ebnf(&grammar), "", "fork or order"),
            "NAME:fork or NAME:order",
            "{name}"
        );
        assert!(on(&ebnf(&grammar), "parse", "order").ok().starts_with("expr"));
        on(&ebnf(&grammar), "parse", "x y").fails(1, "found the name `y`");
        assert_eq!(terp("grammar check -", &grammar).code, 0, "{name}");
    }
}

#[test]
fn spelled_tokens_that_overlap_are_told_apart_by_the_grammar() {
    let grammar = ebnf(
        "line = kind label \"=\" sum | \"v\" digit ;\nsum = number { \"-\" number } | string string ;\n\
         kind = [a-z]+ ;\nlabel = [a-z]+ ;\nnumber = [ \"-\" ] digit { digit } ;\ndigit = [0-9] ;\n\
         string = '\"' { ? any character ? } '\"' ;",
    );
    for text in ["int v = 1-2 - -3", "v 7", "a b = \"é = \" \"\""] {
        assert_eq!(on(&grammar, "parse", text).code, 0, "{text}");
    }
    on(&grammar, "parse", "a b = 1 2").fails(1, "`2`");
    on(&grammar, "parse", "a b = \"x").fails(1, "this string is never closed");
}

#[test]
fn what_is_not_a_word_keeps_its_spaces() {
    for (grammar, text) in [
        ("sum = digit { \"+\" digit } ;\ndigit = [0-9] ;", "1 + 2"),
        ("sum = [0-9]+ { \"+\" [0-9]+ } ;", "12 + 3"),
        ("moves = { move } ;\nmove = \"N\" | \"S\" ;", "N S N"),
        ("N -> D N | D\nD -> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9", "1 2"),
        ("<list> ::= <digit> | <digit> <list>\n<digit> ::= 0|1|2|3|4|5|6|7|8|9", "1 2 3"),
        ("line = text \",\" text ;\ntext = [a-z ]+ ;", "a b,c"),
        ("pair = word \" \" word ;\nword = [a-z]+ ;", "ab cd"),
    ] {
        assert_eq!(on(&ebnf(grammar), "parse", text).code, 0, "{grammar}");
    }
    on(&ebnf("let = \"let\" [a-z] [a-z0-9]* \"=\" ;"), "parse", "let ab =")
        .fails(0, "each character is a token");
}

#[test]
fn a_regex_may_hold_what_looks_like_notation() {
    let grammar = ebnf(
        "%ignore /\\/\\*.*?\\*\\//\nSTR = /\"[^\"]*\"/\nall = { STR | IF | /[|;]+/ } EOF\nIF = /if/i\n%ignore /#.*/",
    );
    assert_eq!(
        tokens(&grammar, "", "\"#\" /* a */ If # b\n|; /* c */"),
        "STR:\"#\" IF:If r\"[|;]+\":|;"
    );
    assert_eq!(on(&grammar, "parse", "if").stderr, "");
    on(&ebnf("all = A ;\nA = /(/ ;"), "sets", "").fails(0, "not a regular expression");
}

#[test]
fn usual_names_are_assumed_and_said_to_be() {
    let grammar = [("g.bnf", "<call> ::= <identifier> ( NUMBER , STRING )")];
    on(&grammar, "parse", "f(1.5, \"a\")")
        .fails(0, "`<identifier>` has no rule, so it is taken to be");
    assert!(on(&grammar, "sets", "").stdout.contains("<identifier>"));
    assert_eq!(on(&ebnf("sum = IDENT \"+\" NUMBER ;"), "parse", "IDENT + NUMBER").stderr, "");
    assert_eq!(
        tokens(&ebnf("all = { identifier | number } ;"), "", "number 1"),
        "identifier:number number:1"
    );
}

#[test]
fn tokens_and_skips_may_be_given_for_any_notation() {
    let external =
        "grammar; extern { enum T { \"if\" => T::If, Name => T::Name } } pub S = \"if\" Name;";
    for file in [
        ("g.lalrpop", external),
        ("g.cfg", "s -> if Name"),
        ("g.y", "%token Name\n%%\ns: \"if\" Name;"),
        ("g.ebnf", "s = \"if\" Name ;\nName = \"?\" ;"),
    ] {
        assert_eq!(
            tokens(&[file], "--token Name=[a-z]+ --skip ;.*", "if iffy ; if"),
            "if Name:iffy",
            "{file:?}"
        );
    }
    on(&ebnf("s = NAME ;"), "parse --token NAMES=a", "a").fails(2, "did you mean `NAME`?");
    on(&ebnf("s = NAME ;"), "parse --token NAME=(", "a").fails(2, "will not do as a regex");
}

const YACC: &str = "%token NAME NUMBER STRING IF EOF\n%%\nall: | all NAME | all NUMBER | all STRING | all IF | all '+';";

#[test]
fn flex_is_followed_through_its_conditions_and_tables() {
    let lexer = r#"
%option case-insensitive
%x C S
D [[:digit:]]
%{
#define GIVE(t) return t
static struct { char *s; int t; } words[] = { { "if", IF } };
int lookup(char *s) { if (find(words, s)) return found; return NAME; }
%}
%%
{D}+/"."  |
{D}{1,3}  { GIVE(NUMBER); }
[a-z]+    { return lookup(yytext); }
^#.*$     ;
"(*"      { depth = 1; BEGIN(C); }
<C>{
  "(*"    depth++;
  "*)"    if (--depth == 0) BEGIN(INITIAL);
}
\"        BEGIN S;
<S>\"     { BEGIN 0; return STRING; }
<S>\\?.   { add(yytext); }
[. \n]
.         return *yytext;
"#;
    let files = [("g.y", YACC), ("g.l", lexer)];
    let text = "# a\nif Iffy (* a (* b *) c *) + 1234. 1234 \"a\\\"\"";
    assert_eq!(
        tokens(&files, "", text),
        "IF:if NAME:Iffy + NUMBER:1234 NUMBER:123 NUMBER:4 STRING:\"a\\\"\""
    );
    assert_eq!(on(&files, "parse", text).stderr, "");
    on(&files, "parse", "a (* b").fails(1, "this `(*` is never closed");
    on(&files, "parse", "a # b").fails(1, "`#`");
}

#[test]
fn ocamllex_is_followed_through_its_entry_points() {
    let lexer = r#"{ let table = Hashtbl.create 9
let () = List.iter (fun (k, t) -> Hashtbl.add table k t) [ "if", IF ] }
let letter = ['a'-'z'] # 'q'
rule text buffer = parse
  | '"' { Buffer.contents buffer }
  | '\\' _ | [^ '"'] { text buffer lexbuf }
and token = parse
  | [' ' '\010'] { token lexbuf }
  | "(*" { comment lexbuf; token lexbuf }
  | '"' { STRING (text (Buffer.create 9) lexbuf) }
  | letter+ as word { try Hashtbl.find table word with Not_found -> NAME word }
  | eof { EOF }
  | _ { failwith "bad" }
and comment = parse
  | "*)" { () }
  | "(*" { comment lexbuf; comment lexbuf }
  | _ { comment lexbuf }"#;
    let grammar = "%token NAME STRING IF EOF\n%start all\n%type <unit> all\n%%\nall: IF NAME STRING EOF { () }";
    let (files, text) =
        ([("g.mly", grammar), ("g.mll", lexer)], "if (* a (* b *) *) iffy\r\n\"a\\\"\"");
    assert_eq!(tokens(&files, "", text), "IF:if NAME:iffy STRING:\"a\\\"\"");
    assert_eq!(on(&files, "parse", text).stderr, "");
    on(&files, "parse", "if a \"b").fails(1, "this string is never closed");
    on(&files, "parse", "if q").fails(1, "`q` does not start any token");
}

#[test]
fn an_action_that_cannot_be_followed_is_warned_of_until_it_is_overridden() {
    let files =
        [("g.y", YACC), ("g.l", "%%\n[a-z]+ { if (is_type(yytext)) return STRING; return NAME; }")];
    on(&files, "parse", "a").fails(0, "taken always to give `NAME`");
    assert_eq!(on(&files, "parse --token NAME=[a-z]+ --token STRING=[A-Z]+", "a B").stderr, "");
}

#[test]
fn a_missing_lexer_or_comment_is_said_once() {
    let folder = Folder::with(&[("g.y", YACC), ("g.l", "%%\n[0-9]+ return NUMBER;")]);
    let ran = folder.terp_with_input("grammar parse g.y", "1 + 2 + three");
    ran.fails(1, "`--lexer g.l` reads real text");
    assert_eq!(ran.stderr.matches("error[").count(), 1);
    let ran = on(&ebnf("all = { N | \"/\" } ;\nN = /[0-9]+/ ;"), "parse", "1 // one, or\n2 // two");
    ran.fails(1, "`--skip '//.*'` skips them");
    assert_eq!(ran.stderr.matches("error[").count(), 1);
}

#[test]
fn antlr_takes_the_first_alternative_and_its_order_is_precedence() {
    let grammar = "grammar G;\ns : 'if' e s ('else' s)? | e | '<' .*? last? '>' ;\nlast : N ;\n\
                   e : e '!' | <assoc=right> e '^' e | '-' e | e '*' e | l=e '+' r=e # Add | N {skipped();} ;\n\
                   N : [0-9] ; WS : ' ' -> channel(HIDDEN) ;";
    let tree = |text| {
        on(&[("G.g4", grammar)], "parse --format text", text)
            .ok()
            .replace(['"', ',', ' ', '\n', 'N'], "")
    };
    assert_eq!(tree("1+2*3+4"), "s(e(e(e(1)+e(e(2)*e(3)))+e(4)))");
    assert_eq!(tree("-1^2^3!*4"), "s(e(e(-e(e(1)^e(e(2)^e(e(3)!))))*e(4)))");
    assert_eq!(tree("if 1 if 2 3 else 4"), "s(ife(1)s(ife(2)s(e(3))elses(e(4))))");
    assert_eq!(tree("< 1 2 >"), "s(<1last(2)>)");
    on(&[("G.g4", grammar)], "check", "").fails(0, "a conflict is no error");
    on(&[("G.g4", grammar)], "parse", "1 + * 2").fails(1, "found `*`");
}

#[test]
fn antlr_finds_its_lexer_and_its_imports() {
    let files = [
        (
            "P.g4",
            "parser grammar P; options { tokenVocab = L; } import Q;\nall : (item | {ok()}? '=')* EOF ;",
        ),
        ("Q.g4", "parser grammar Q; item : IF | NAME | STRING ;"),
        (
            "L.g4",
            "lexer grammar L; options { caseInsensitive = true; } tokens { STRING }\n\
          IF : 'if' ; NAME : L+ ; fragment L : 'a'..'z' ; IS : '=' ; WS : ~[!-~] -> skip ;\n\
          NOTE : '{' (NOTE | .)*? '}' -> skip ; OPEN : '\"' -> more, pushMode(S) ;\n\
          mode S; CLOSE : '\"' -> type(STRING), popMode ; ANY : . -> more ;",
        ),
    ];
    let text = "IF Iffy { a { b } c } = \"x y\"";
    assert_eq!(tokens(&files, "", text), "IF NAME:Iffy IS:= STRING:\"x y\"");
    on(&files, "parse", text).fails(0, "this predicate is not run");
}

#[test]
fn many_files_get_a_line_each() {
    let folder = Folder::with(&[
        ("g.ebnf", "s = N \"+\" N ;\nN = /[0-9]+/ ;"),
        ("in/a", "1 + 2"),
        ("in/b", "1 +\n+"),
    ]);
    let ran = folder.terp("grammar parse g.ebnf in");
    assert_eq!(
        (ran.code, ran.stdout.replace('\\', "/").as_str()),
        (1, "in/a: ok\nin/b:2:1: error: expected `N`, found `+`\n")
    );
    assert_eq!(folder.terp("grammar parse g.ebnf in/a in/a").code, 0);
    assert_eq!(folder.terp("grammar parse g.ebnf in/a missing").code, 2);
}

#[test]
fn generated_text_is_read_back_and_a_translation_keeps_the_tokens() {
    for (grammar, is_plain) in [
        ("while.ebnf", true),
        ("lists.ebnf", true),
        ("Sums.g4", true),
        ("settings.y --lexer examples/grammars/settings.l", false),
    ] {
        let run = |command: &str, text: &str| {
            terp(&format!("grammar {command} examples/grammars/{grammar}"), text)
        };
        let folder = Folder::with(&[("g.lalrpop", &run("rewrite --format lalrpop", "").stdout)]);
        assert_eq!(run("rewrite --format lalrpop", "").stderr.contains("is left out"), !is_plain);
        for sentence in run("generate -n 5", "").ok().lines() {
            assert_eq!(run("parse", sentence).code, 0, "{grammar}: {sentence}");
            assert!(
                !is_plain || folder.terp_with_input("grammar parse g.lalrpop", sentence).code == 0,
                "{grammar}: {sentence}"
            );
        }
    }
    let again = terp("grammar rewrite examples/grammars/while.ebnf --format ebnf", "");
    assert_eq!(tokens(&ebnf(again.ok()), "", "a := 1; # b"), "NAME:a := NUMBER:1 ;");
}

#[test]
fn grammars_that_skip_different_text_differ() {
    let rules = "grammar; pub S = \"a\" \"b\";";
    let folder = Folder::with(&[
        ("one", rules),
        ("two", &format!("{rules} match {{ r\"#.*\" => {{}}, _ }}")),
    ]);
    let ran = folder.terp("grammar diff one two");
    assert!(ran.code == 1 && ran.stdout.contains("a b"), "{ran:?}");
}

#[test]
fn the_longest_match_yields_only_where_no_word_is_cut() {
    let grammar = ebnf(
        "line = num \"..\" num | word \",\" letter letter | \"let\" word ;\n\
         num = [0-9]+ [ \".\" { [0-9] } ] ;\nword = letter { letter } ;\nletter = [a-z] ;",
    );
    for (text, code) in [("1..2", 0), ("york,ny", 0), ("letx", 1), ("1 1..2", 1)] {
        assert_eq!(on(&grammar, "parse", text).code, code, "{text}");
    }
    assert_eq!(
        on(&grammar, "parse --format text --token letter=[A-Za-z]", "let X").ok(),
        "line (\"let\", word \"X\")\n"
    );
}

#[test]
fn the_end_of_a_line_or_of_the_text_is_no_keyword() {
    assert_eq!(on(&ebnf("all = \"go\" NEWLINE ;"), "parse", "go\n").code, 0);
    let again =
        on(&ebnf("all = \"go\" NAME EOF ;\nNAME = /[a-z]+/ ;"), "rewrite --format ebnf", "");
    assert_eq!(on(&ebnf(again.ok()), "parse", "go x").code, 0, "{again:?}");
}

#[test]
fn antlrs_tokens_that_cannot_occur_are_warned_of() {
    let grammar = [(
        "G.g4",
        "grammar G; s : ID 'if' NUM '/'? ; ID : [a-z]+ ; IF : 'if' ; C : '/*' .*? '*/' -> skip ;",
    )];
    on(&grammar, "check", "").fails(0, "`IF` is never produced");
    on(&grammar, "check", "").fails(0, "this token has no rule");
    on(&grammar, "parse", "/* a").fails(1, "this `/*` is never closed");
}
