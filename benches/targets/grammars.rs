//! Parsing a program with a grammar that is loaded at run time, beside Lark and ANTLR.

use crate::measure::{Scratch, command, in_turn, terp, verdict};

const OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// A language like C, with its dangling `else`. All three notations can read these rules.
const RULES: &str = "unit: item+
item: declaration | specifier+ declarator block
declaration: specifier+ (initialised (',' initialised)*)? ';'
initialised: declarator ('=' initialiser)?
initialiser: assignment | '{' initialiser (',' initialiser)* '}'
specifier: 'extern' | 'static' | 'auto' | 'register' | 'const' | 'volatile' | 'void' | 'char' | 'short' | 'int' | 'long' | 'float' | 'double' | 'signed' | 'unsigned' | record | enumeration
record: ('struct' | 'union') NAME ('{' declaration+ '}')?
enumeration: 'enum' NAME ('{' enumerator (',' enumerator)* '}')?
enumerator: NAME ('=' conditional)?
declarator: '*' declarator | direct
direct: NAME | '(' declarator ')' | direct '[' conditional? ']' | direct '(' (parameter (',' parameter)*)? ')'
parameter: specifier+ declarator
typename: specifier+ '*'*
block: '{' (declaration | statement)* '}'
statement: block | expression? ';' | NAME ':' statement | 'case' conditional ':' statement | 'default' ':' statement | selection | iteration | jump
selection: 'if' '(' expression ')' statement ('else' statement)? | 'switch' '(' expression ')' statement
iteration: 'while' '(' expression ')' statement | 'do' statement 'while' '(' expression ')' ';' | 'for' '(' expression? ';' expression? ';' expression? ')' statement
jump: 'goto' NAME ';' | 'continue' ';' | 'break' ';' | 'return' expression? ';'
expression: assignment (',' assignment)*
assignment: conditional | unary ('=' | '+=' | '-=' | '*=' | '/=' | '%=' | '<<=' | '>>=' | '&=' | '^=' | '|=') assignment
conditional: level0 ('?' expression ':' conditional)?
level10: unary | '(' typename ')' level10
unary: postfix | ('++' | '--' | 'sizeof') unary | ('&' | '*' | '+' | '-' | '~' | '!') level10
postfix: primary | postfix '[' expression ']' | postfix '(' expression? ')' | postfix ('.' | '->') NAME | postfix ('++' | '--')
primary: NAME | NUMBER | STRING | '(' expression ')'";

const TEN_LINES: &str = r#"static int search(int *items, int count, int wanted) {
    int low = 0, high = count - 1;
    while (low <= high && items != 0) {
        int middle = (low + high) >> 1;
        if (items[middle] == wanted) return middle;
        else if (items[middle] < wanted) low = middle + 1; else high = middle - 1;
    }
    report("no such item", (long) wanted * 2, table->rows[low].name);
    return -1;
}
"#;

const BY_LARK: &str = "import sys, lark; lark.Lark(open(sys.argv[1]).read(), start='unit', parser='lalr').parse(open(sys.argv[2]).read()); print('ok')";

fn rules(line: impl Fn(&str, &str) -> String) -> String {
    let levels = OPERATORS.iter().enumerate().map(|(level, signs)| {
        format!("level{level}: level{0} (('{1}') level{0})*", level + 1, signs.join("' | '"))
    });
    let all = RULES.lines().map(String::from).chain(levels);
    all.map(|rule| rule.split_once(": ").map(|(name, body)| line(name, body)).unwrap() + "\n")
        .collect()
}

pub fn against_lark_and_antlr() {
    let scratch = Scratch::new();
    let tokens = |arrow: &str| {
        format!(
            "NAME {arrow} /[a-z_]+/\nNUMBER {arrow} /[0-9]+/\nSTRING {arrow} /\"[^\"]*\"/\n%ignore /\\s+/\n"
        )
    };
    let ebnf = scratch
        .file("c.ebnf", &(rules(|name, body| format!("{name} ::= {body}")) + &tokens("::=")));
    let lark = scratch.file(
        "c.lark",
        &(rules(|name, body| format!("{name}: {}", body.replace('\'', "\""))) + &tokens(":")),
    );
    let lexer = "NAME: [a-z_]+; NUMBER: [0-9]+; STRING: '\"' ~'\"'* '\"'; SPACE: [ \\n]+ -> skip;";
    let antlr = scratch.file(
        "C.g4",
        &format!("grammar C;\n{}{lexer}", rules(|name, body| format!("{name}: {body};"))),
    );
    let [short, long] =
        [100, 1000].map(|count| scratch.file(&format!("{count}.c"), &TEN_LINES.repeat(count)));
    let [ebnf, lark, antlr, program] =
        [&ebnf, &lark, &antlr, &short].map(|it| it.to_str().unwrap());
    let jar = std::env::var("ANTLR_JAR").expect("ANTLR_JAR must name ANTLR's complete jar");
    println!("grammar  1,000 lines  of Lark  of ANTLR  ten times the lines");
    for (name, grammar) in [("EBNF", ebnf), ("ANTLR", antlr)] {
        let parse = |file| terp(&["grammar", "parse", "--format", "text", grammar], file);
        let by_antlr = command(
            "java",
            &["-cp", &jar, "org.antlr.v4.gui.Interpreter", antlr, "unit", "-tree", program],
        );
        let [ours, longer, by_lark, by_antlr] = in_turn(
            5,
            [
                parse(&short),
                parse(&long),
                command("python3", &["-c", BY_LARK, lark, program]),
                by_antlr,
            ],
        );
        assert!(
            ours.output.starts_with("unit")
                && by_lark.output == "ok\n"
                && by_antlr.output.starts_with("(unit")
        );
        let (time, [lark, antlr], growth) =
            (ours.seconds(), [by_lark, by_antlr].map(|it| ours.over(&it)), longer.over(&ours));
        println!(
            "{name:7}{:10.0} ms{lark:9.2}{antlr:10.2}{growth:21.1}{}",
            time * 1e3,
            verdict(time < 0.1 && lark.max(antlr) < 1.0 && growth < 12.0)
        );
    }
}
