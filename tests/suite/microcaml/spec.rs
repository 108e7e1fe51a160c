//! Every example in the specification, through the library.

use terp::Exception::{self, *};
use terp::microcaml::{
    Environment, Expr, Token, Value, eval_expr, eval_mutop, parse_expr, parse_mutop, tokenize,
};

fn id(name: &str) -> Token {
    Token::Id(name.into())
}

fn exception<T: std::fmt::Debug>(result: Result<T, terp::Error>) -> Exception {
    result.unwrap_err().exception().unwrap()
}

#[test]
fn tokenize_examples() {
    use Token::*;
    let cases: &[(&str, &[Token])] = &[
        ("1 + 2", &[Int(1), Add, Int(2)]),
        ("1 (-1)", &[Int(1), Int(-1)]),
        (";;", &[DoubleSemi]),
        ("+ - let def", &[Add, Sub, Let, Def]),
        (
            "let rec ex = fun x -> x || true;;",
            &[Let, Rec, id("ex"), Equal, Fun, id("x"), Arrow, id("x"), Or, Bool(true), DoubleSemi],
        ),
        ("let0", &[id("let0")]),
        ("330dlet", &[Int(330), id("dlet")]),
        ("(-1)", &[Int(-1)]),
        ("x -1", &[id("x"), Sub, Int(1)]),
        ("x (-1)", &[id("x"), Int(-1)]),
        ("330", &[Int(330)]),
        ("\"330\"", &[String("330".into())]),
        (
            "a ABC\ta1b2c3DEF6\nfun1 ifthenelse",
            &["a", "ABC", "a1b2c3DEF6", "fun1", "ifthenelse"].map(id),
        ),
        ("Let True false \"\"", &[id("Let"), id("True"), Bool(false), String("".into())]),
    ];
    for (text, tokens) in cases {
        assert_eq!(tokenize(text).unwrap(), *tokens, "{text}");
    }
    assert_eq!(exception(tokenize("\"\"\"")), InvalidInputException);
}

#[test]
fn the_table_of_tokens() {
    let tokens =
        tokenize("( ) = <> > < >= <= || && not if then else + - * / ^ let def in rec fun -> ;;")
            .unwrap();
    let names = "LParen RParen Equal NotEqual Greater Less GreaterEqual LessEqual Or And Not If Then Else \
        Add Sub Mult Div Concat Let Def In Rec Fun Arrow DoubleSemi";
    let expected: Vec<_> = names.split(' ').map(|name| format!("Tok_{name}")).collect();
    assert_eq!(tokens.iter().map(Token::to_string).collect::<Vec<_>>(), expected);
}

#[test]
fn parsing_token_lists() {
    use Token::*;
    let let_x = [Let, id("x"), Equal, Bool(true), In, id("x")];
    let expr = |tokens: &[Token]| {
        parse_expr(tokens).map(|(rest, tree)| (rest.len(), tree.to_string())).unwrap()
    };
    assert_eq!(
        expr(&[Int(1), Add, Int(2)]),
        (0, "Binop (Add, Value (Int 1), Value (Int 2))".into())
    );
    assert_eq!(expr(&[Int(1)]), (0, "Value (Int 1)".into()));
    assert_eq!(expr(&let_x), (0, r#"Let ("x", false, Value (Bool true), ID "x")"#.into()));
    assert_eq!(exception(parse_expr(&[DoubleSemi])), InvalidInputException);

    let mutop = |tokens: &[Token]| {
        parse_mutop(tokens).map(|(rest, tree)| (rest.len(), tree.to_string())).unwrap()
    };
    assert_eq!(
        mutop(&[Def, id("x"), Equal, Bool(true), DoubleSemi]),
        (0, r#"Def ("x", Value (Bool true))"#.into())
    );
    assert_eq!(mutop(&[DoubleSemi]), (0, "NoOp".into()));
    assert_eq!(mutop(&[Int(1), DoubleSemi]), (0, "Expr (Value (Int 1))".into()));
    assert_eq!(
        mutop(&[&let_x[..], &[DoubleSemi]].concat()),
        (0, r#"Expr (Let ("x", false, Value (Bool true), ID "x"))"#.into())
    );
    assert_eq!(exception(parse_mutop(&[Int(1)])), InvalidInputException);
    assert_eq!(
        exception(parse_mutop(&[Def, Rec, id("x"), Equal, Int(1), DoubleSemi])),
        InvalidInputException
    );

    // What is left over is what recursive descent would leave.
    assert_eq!(
        expr(&[id("f"), id("a"), id("b"), Add]),
        (2, r#"FunctionCall (ID "f", ID "a")"#.into())
    );
    assert_eq!(mutop(&[DoubleSemi, RParen]), (1, "NoOp".into()));
    assert_eq!(exception(parse_expr(&[Int(1), Add])), InvalidInputException);
    assert_eq!(exception(parse_expr(&[])), InvalidInputException);
}

#[test]
fn a_token_that_no_text_gives_is_an_error() {
    for token in
        [id("let"), id(""), id("a b"), id("é"), Token::String("\"".into()), Token::Int(i64::MAX)]
    {
        assert_eq!(exception(parse_expr(&[token])), InvalidInputException);
    }
    let kept = parse_expr(&[Token::String("a\r\n".into())]).unwrap().1;
    assert_eq!(kept.to_string(), r#"Value (String "a\r\n")"#);
}

#[test]
fn parsing_expressions() {
    for (text, tree) in [
        ("1 + 2 + 3", "Binop (Add, Value (Int 1), Binop (Add, Value (Int 2), Value (Int 3)))"),
        (
            "(1 + 2 + 3) / 3",
            "Binop (Div, Binop (Add, Value (Int 1), Binop (Add, Value (Int 2), Value (Int 3))), Value (Int 3))",
        ),
        (
            "let x = 2 * 3 / 5 + 4 in x - 5",
            r#"Let ("x", false, Binop (Add, Binop (Mult, Value (Int 2), Binop (Div, Value (Int 3), Value (Int 5))), Value (Int 4)), Binop (Sub, ID "x", Value (Int 5)))"#,
        ),
        (
            "let x = 3 in if not true then x > 3 else x < 3",
            r#"Let ("x", false, Value (Int 3), If (Not (Value (Bool true)), Binop (Greater, ID "x", Value (Int 3)), Binop (Less, ID "x", Value (Int 3))))"#,
        ),
        (
            "let rec f = fun x -> x ^ 1 in f 1",
            r#"Let ("f", true, Fun ("x", Binop (Concat, ID "x", Value (Int 1))), FunctionCall (ID "f", Value (Int 1)))"#,
        ),
        ("1 1", "FunctionCall (Value (Int 1), Value (Int 1))"),
        (
            "let rec f = fun x -> f (x*x) in f 2",
            r#"Let ("f", true, Fun ("x", FunctionCall (ID "f", Binop (Mult, ID "x", ID "x"))), FunctionCall (ID "f", Value (Int 2)))"#,
        ),
        (
            "let f = fun x -> fun y -> x + y in (f 1) 2",
            r#"Let ("f", false, Fun ("x", Fun ("y", Binop (Add, ID "x", ID "y"))), FunctionCall (FunctionCall (ID "f", Value (Int 1)), Value (Int 2)))"#,
        ),
        (
            "a || b && c <> d <= e",
            r#"Binop (Or, ID "a", Binop (And, ID "b", Binop (NotEqual, ID "c", Binop (LessEqual, ID "d", ID "e"))))"#,
        ),
        (
            "a ^ b * c >= d = e",
            r#"Binop (Equal, Binop (GreaterEqual, Binop (Mult, Binop (Concat, ID "a", ID "b"), ID "c"), ID "d"), ID "e")"#,
        ),
    ] {
        let tokens = tokenize(text).unwrap();
        let (rest, parsed) = parse_expr(&tokens).unwrap();
        assert_eq!((rest, parsed.to_string().as_str()), (&[][..], tree));
    }
}

#[test]
fn parsing_directives() {
    for (text, tree) in [
        (
            "def b = let x = true in x;;",
            r#"Def ("b", Let ("x", false, Value (Bool true), ID "x"))"#,
        ),
        (
            "def x = let a = 3 in if a <> 3 then 0 else 1;;",
            r#"Def ("x", Let ("a", false, Value (Int 3), If (Binop (NotEqual, ID "a", Value (Int 3)), Value (Int 0), Value (Int 1))))"#,
        ),
        (
            r#"def f = fun x -> if x > 0 then f (x-1) else "done";;"#,
            r#"Def ("f", Fun ("x", If (Binop (Greater, ID "x", Value (Int 0)), FunctionCall (ID "f", Binop (Sub, ID "x", Value (Int 1))), Value (String "done"))))"#,
        ),
        (
            r#"(fun x -> "(" ^ x ^ ")") "parenthesis";;"#,
            r#"Expr (FunctionCall (Fun ("x", Binop (Concat, Value (String "("), Binop (Concat, ID "x", Value (String ")")))), Value (String "parenthesis")))"#,
        ),
    ] {
        let tokens = tokenize(text).unwrap();
        let (rest, parsed) = parse_mutop(&tokens).unwrap();
        assert_eq!((rest, parsed.to_string().as_str()), (&[][..], tree));
    }
}

fn directive(environment: &mut Environment, text: &str) -> Result<Option<Value>, terp::Error> {
    eval_mutop(environment, &text.parse().unwrap())
}

/// Evaluates `text` after one directive.
fn eval(setup: &str, text: &str) -> Result<Value, terp::Error> {
    let mut environment = Environment::new();
    directive(&mut environment, setup).unwrap();
    eval_expr(&mut environment, &text.parse().unwrap())
}

#[test]
fn values() {
    for (setup, text, value) in [
        (";;", "1", "Int 1"),
        (";;", "false", "Bool false"),
        (";;", r#""x""#, r#"String "x""#),
        ("def x = 1;;", "x", "Int 1"),
        ("def x = true;;", "not x", "Bool false"),
        ("def x = true;;", "not not x", "Bool true"),
        (";;", "1 + 2", "Int 3"),
        (";;", "1 > 2", "Bool false"),
        (";;", r#""hello " ^ "ocaml""#, r#"String "hello ocaml""#),
        (";;", "1 <> 2", "Bool true"),
        (";;", "false = true", "Bool false"),
        (";;", r#""hi" = "hi""#, "Bool true"),
        (";;", "false || true", "Bool true"),
        (";;", "if 3 = 3 then true else false", "Bool true"),
        (";;", "if 3 = 2 then 5 else false", "Bool false"),
        (";;", "let x = true in x", "Bool true"),
        (";;", "let x = 2 * 3 / 5 + 4 in x - 5", "Int (-1)"),
        (";;", "let rec f = fun x -> if x = 0 then x else (x + (f (x-1))) in f 8", "Int 36"),
        (";;", "let f = fun x -> fun y -> x + y in (f 1) 2", "Int 3"),
    ] {
        assert_eq!(eval(setup, text).unwrap().to_string(), value, "{text}");
    }
}

#[test]
fn exceptions() {
    for text in [
        "not 1",
        "1 + false",
        "false <= true",
        "1 ^ 2",
        "1 <> false",
        "1 || 2",
        "1 1",
        "if 1 then 2 else 3",
    ] {
        assert_eq!(exception(eval(";;", text)), TypeError, "{text}");
    }
    assert_eq!(exception(eval(";;", "x")), DeclareError);
    assert_eq!(exception(eval(";;", "1 / 0")), DivByZeroError);
}

#[track_caller]
fn assert_closure(value: &Value, parameter: &str, body: &str) {
    let Value::Closure(closure) = value else { panic!("{value} is no closure") };
    assert_eq!((closure.parameter(), closure.body()), (parameter, &body.parse::<Expr>().unwrap()));
}

#[test]
fn closures() {
    assert_closure(&eval("def c = fun x -> fun y -> x + y;;", "c").unwrap(), "x", "fun y -> x + y");
    assert_closure(&eval(";;", "fun x -> fun y -> x && y").unwrap(), "x", "fun y -> x && y");
    assert_closure(&eval(";;", "(fun x -> fun y -> x && y) true").unwrap(), "y", "x && y");
    assert_closure(&eval("def x = true;;", "fun y -> x && y").unwrap(), "y", "x && y");
    assert_eq!(eval("def x = true;;", "(fun y -> x && y) true").unwrap(), Value::Bool(true));
}

#[test]
fn directives() {
    let mut environment = Environment::new();
    assert_eq!(directive(&mut environment, ";;").unwrap(), None);
    let parenthesis = directive(&mut environment, r#"(fun x -> "(" ^ x ^ ")") "parenthesis";;"#);
    assert_eq!(parenthesis.unwrap(), Some(Value::String("(parenthesis)".into())));
    assert!(environment.names().is_empty());

    assert_eq!(directive(&mut environment, "def x = true;;").unwrap(), Some(Value::Bool(true)));
    let f =
        directive(&mut environment, "def f = fun y -> if y = 0 then 1 else f (y - 1);;").unwrap();
    assert_closure(f.as_ref().unwrap(), "y", "if y = 0 then 1 else f (y - 1)");
    assert_eq!(environment.lookup("f"), f);
    assert_eq!(directive(&mut environment, "f 3;;").unwrap(), Some(Value::Int(1)));

    // A def that fails binds nothing.
    assert_eq!(exception(directive(&mut environment, "def x = 1 / 0;;")), DivByZeroError);
    assert_eq!(exception(directive(&mut environment, "def z = 1 / 0;;")), DivByZeroError);
    assert_eq!(
        (environment.names(), environment.lookup("x")),
        (vec!["x".into(), "f".into()], Some(Value::Bool(true)))
    );
}
