//! The counterparts of the specification's functions.

use terp::Exception;
use terp::rube::Dialect::{Rube06, Rube08};
use terp::rube::*;

#[test]
fn find_method_searches_up_to_object() {
    let text = "class A < Object def m() 1 end def n(x) x end end class B < A def m(p, q) 2 end end \
        class Lost < Gone end class Ring < Ring end 0";
    let (classes, _) = parse_program(text, Rube06).unwrap();
    let found = |class, method| {
        find_method(&classes, class, method)
            .map(|found| (found.parameters.len(), found.body.to_string()))
    };
    assert_eq!(found("B", "m").unwrap(), (2, "EInt 2".into()));
    assert_eq!(found("A", "m").unwrap(), (0, "EInt 1".into()));
    assert_eq!(found("B", "n").unwrap(), (1, "ELocal \"x\"".into()));
    for (class, method) in
        [("B", "z"), ("Object", "m"), ("Nobody", "m"), ("Lost", "m"), ("Ring", "m")]
    {
        assert_eq!(found(class, method).unwrap_err().exception(), Some(Exception::ClassNotFound));
    }
}

#[test]
fn value_to_string_examples() {
    let (classes, _) = parse_program("class c < Object end 0", Rube06).unwrap();
    let eval = |environment: &[_], text| {
        eval_expr(&classes, environment, &Expr::parse(text, Rube06).unwrap()).unwrap()
    };
    for (value, text) in [
        (Value::Int(3), "3"),
        (Value::Bool(false), "false"),
        (Value::String("s".into()), "s"),
        (eval(&[], "/a|b/"), "/a|b/"),
    ] {
        assert_eq!(value_to_string(&value), text);
    }
    let object = eval(&[], "new c");
    assert_eq!(value_to_string(&object), "{c}");
    assert_eq!(eval(&[("o", object.clone())], "o.f = (true); o.g = (o)"), object);
    assert_eq!(value_to_string(&object), "{c f=true, g=<cycle>}");
    assert_ne!(eval(&[], "new c"), object);
    let Value::Object(handle) = &object else { panic!("{object:?}") };
    assert_eq!(handle.class_name().as_deref(), Some("c"));
    assert_eq!(handle.fields(), [("f".into(), Value::Bool(true)), ("g".into(), object.clone())]);
}

#[test]
fn the_environment_is_searched_from_the_left_and_does_not_linger() {
    let (classes, x) = parse_program("x", Rube06).unwrap();
    assert_eq!(
        eval_expr(&classes, &[("x", Value::Int(1)), ("x", Value::Int(2))], &x).unwrap(),
        Value::Int(1)
    );
    assert_eq!(eval_expr(&classes, &[], &x).unwrap_err().exception(), Some(Exception::EvalError));
}

#[test]
fn rube08_prints_into_a_buffer_and_takes_a_self() {
    let (classes, expr) = parse_program("s.print(); @f = 1; self", Rube08).unwrap();
    let object = eval_expr(&classes, &[("s", Value::String("hi".into()))], &expr).unwrap();
    assert_eq!((classes.take_output().as_str(), classes.take_output().as_str()), ("hi", ""));
    let read = Expr::parse("@f", Rube08).unwrap();
    assert_eq!(eval_expr(&classes, &[("self", object)], &read).unwrap(), Value::Int(1));
    assert_eq!(eval_expr(&classes, &[], &read).unwrap(), Value::Nil);

    classes.set_limits(terp::Limits::default().max_steps(5));
    let endless = Expr::parse("class def m() self.m() end end.new().m()", Rube08).unwrap();
    assert_eq!(eval_expr(&classes, &[], &endless).unwrap_err().code(), "step-limit");
}

#[test]
fn what_belongs_elsewhere_is_refused() {
    let (older, new_object) = parse_program("new Object", Rube06).unwrap();
    let (newer, nil) = parse_program("nil", Rube08).unwrap();
    let object = eval_expr(&older, &[], &new_object).unwrap();
    assert!(eval_expr(&older, &[], &nil).is_err());
    for binding in [("x", object), ("x", Value::Bool(true)), ("self", Value::Int(1))] {
        assert_eq!(eval_expr(&newer, &[binding], &nil).unwrap_err().code(), "wrong-dialect");
    }
}
