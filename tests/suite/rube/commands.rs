//! The commands on Rube, and telling the dialects apart.

use crate::support::{Folder, files_under, json_lines, terp};

#[test]
fn the_dialect_is_the_one_that_reads_the_text_best() {
    for (program, output) in [
        ("class A < Object end new A", "{A}\n"),
        ("x = class end; x.new()", "[]\n"),
        ("true.to_s()", "true\n"),
        ("\"a\".match(/a*/)", "true\n"),
        ("nil", ""),
        ("\"a\".+(\"b\").length()", "2\n"),
        ("if 0 then 1 else 2 end", "1\n"),
    ] {
        assert_eq!(Folder::with(&[("a.ru", program)]).terp("a.ru").ok(), output, "{program}");
    }
    for dialect in ["rube06", "rube08"] {
        for path in files_under(&format!("examples/{dialect}")) {
            let path = path.display();
            assert_eq!(
                terp(&format!("run {path}"), "").ok(),
                terp(&format!("run {path} --lang {dialect}"), "").ok()
            );
            assert_eq!(terp(&format!("check {path} --message-format short"), "").ok(), "");
        }
    }
}

#[test]
fn only_a_guess_is_noted() {
    terp("run --lang rube", "x = 1; x.y()")
        .fails(1, "`--lang rube06` chooses the other dialect; this was read as rube08");
    terp("run --lang rube", "class A < Object def m( 1 end end 1").fails(1, "read as rube06");
    terp("run --lang rube --strict", "a1 = 1; a2 = a1; a2").fails(1, "digits in names");
    assert!(!terp("run --lang rube08", "x = 1; x.y()").stderr.contains("--lang"));
}

#[test]
fn tokens_and_trees() {
    let output = |command: &str, program| {
        terp(&format!("{command} --lang rube"), program).ok().trim_end().to_string()
    };
    assert_eq!(
        output("tokens", "new A./(/a/, -1)"),
        r#"[NEW; ID "A"; DOT; ID "/"; LPAREN; REGEXP "a"; COMMA; INT (-1); RPAREN]"#
    );
    assert_eq!(output("ast", "(new Foo).m()"), r#"EInvoke (ENew "Foo", "m", [])"#);
    assert_eq!(
        output(
            "ast",
            "class A < B def m(x, y) x.f = (y.g); \"s\"; /r/ end end if true then 1 else 2 end"
        ),
        r#"([("A", "B", [("m", ["x"; "y"], ESeq (EWrite (ELocal "x", "f", ERead (ELocal "y", "g")), ESeq (EString "s", ERegexp "r")))])], EIf (EBool true, EInt 1, EInt 2))"#
    );
    assert_eq!(
        output("ast --format tree", "C = class def m(a) @x = @y.+(nil) end end"),
        "ELocalWrite \"C\"\n└─ EClass\n   └─ Method \"m\" [\"a\"]\n      └─ EFieldWrite \"@x\"\n         └─ EInvoke \"+\"\n            ├─ EField \"@y\"\n            └─ ENil"
    );
}

#[test]
fn strict_mode_names_each_extension() {
    for (dialect, program, name) in [
        ("rube06", "1 # one", "comments"),
        ("rube06", "#!/bin/terp\n1", "`#!` lines"),
        ("rube06", "-5", "negative literals"),
        ("rube06", "class A < Object { } 1", "classes in braces"),
        ("rube08", "-5", "negative literals"),
        ("rube08", "x1 = 1", "digits in names"),
        ("rube08", "@x1", "digits in names"),
        ("rube08", "1.puts()", "`puts`"),
        ("rube08", "1.lt?(2)", "`lt?`"),
    ] {
        assert_eq!(terp(&format!("run --lang {dialect}"), program).code, 0, "{program}");
        for command in ["run", "check -"] {
            let ran = terp(&format!("{command} --strict --lang {dialect}"), program);
            ran.fails(1, "error[extension]");
            ran.fails(1, name);
        }
    }
    let own_method = "class def puts() 1 end end.new().puts()";
    assert_eq!(terp("run --strict --lang rube08", own_method).ok(), "1\n");
    assert_eq!(terp("check - --strict --lang rube08", own_method).code, 0);
    assert_eq!(
        terp("run --strict --lang rube06", "class A1 < Object def m(-5) -5 end end (new A1).m(2)")
            .ok(),
        "2\n"
    );
}

#[test]
fn the_course_program_lays_out_as_the_specifications_do() {
    let older = "class Foo < Object def mymethod() true end end (new Foo).mymethod()";
    assert_eq!(
        terp("course rube", older).ok(),
        "class Foo < Object {\n  def mymethod()\n    true\n  end\n}\n\n(new Foo).mymethod()\n\nEvaluates to:\ntrue\n"
    );
    assert_eq!(
        terp("course rube", r#""Hello, world!\n".print()"#).ok(),
        "\"Hello, world!\\n\".print()\n\nEvaluates to:\nHello, world!\\nnil\n"
    );
    let r3 =
        "C = class\n  def m(a, b)\n    @x = a.+(b);\n    @x\n  end\nend;\nx = C.new();\nx.m(1, 2)";
    assert_eq!(
        terp("course rube", r3.replace('\n', " ")).ok(),
        format!("{r3}\n\nEvaluates to:\n3\n")
    );

    let failed = terp("course rube --lang rube06", "if 0 then 1 else 2 end");
    failed.fails(1, "Eval_error");
    assert_eq!(failed.stdout, "if 0 then 1 else 2 end\n\nEvaluates to:\n");
    terp("course rube", "1 # no").fails(1, "extension");
}

#[test]
fn classes_persist_in_the_repl_and_can_be_defined_again() {
    let input = "class A < Object\n def m() (new B).n() end\nend\n(new A).m()\nclass B < Object def n() 1 end end\n\
        (new A).m()\nclass B < Object def n() 2 end end (new A).m()\n:env\n";
    for language in ["rube06", "rube"] {
        let ran = terp(&format!("repl {language} --message-format json"), input);
        assert_eq!(
            ran.stdout,
            "A = <class {m}>\nB = <class {n}>\n1\nB = <class {n}>\n2\nA = <class {m}>\nB = <class {n}>\n"
        );
        let errors = json_lines(&ran.stderr);
        assert_eq!(
            (errors.len(), &errors[0]["file"], &errors[0]["line"]),
            (1, &"<input 1>".into(), &2.into())
        );
    }
}

#[test]
fn locals_and_fields_persist_in_the_repl() {
    let input = "1.+(1)\nx = 1;\n@f = \"a\"\ny = 5; z = y.nope()\n@f.print()\nx.+(y)\ntrue\n:env\n";
    let ran = terp("repl rube --message-format short", input);
    assert_eq!(ran.stdout, "2\na\na\nnil\n6\nx = 1\ny = 5\n");
    assert_eq!(ran.stderr.lines().count(), 2, "{}", ran.stderr);
}

#[test]
fn quiet_shows_only_what_the_program_prints() {
    assert_eq!(terp("run --quiet --lang rube08", "\"a\r\nb\".print(); 2").ok(), "a\nb");
}

#[test]
fn warnings_fail_a_check_only_when_asked() {
    assert_eq!(terp("check - --lang rube08", "\"\\n\"").code, 0);
    terp("check - --lang rube08 --deny-warnings", "\"\\n\"").fails(1, "no errors, 1 warning");
}

#[test]
fn a_million_linked_objects_print() {
    let older = "class N < Object def grow(n) if n.to_s().match(/0/) then self else (new N).link(self).grow(n.-(1)) end end \
        def link(next) self.next = (next); self end end (new N).grow(1000000)";
    assert_eq!(
        terp("run --lang rube06", older).ok(),
        "{N next=".repeat(1_000_000) + "{N}" + &"}".repeat(1_000_000) + "\n"
    );
    let newer = "class def grow(n) if n.equal?(0) then self else self.class_of().new().link(self).grow(n.-(1)) end end \
        def link(next) @n = next; self end end.new().grow(1000000).to_s().length()";
    assert_eq!(terp("run --lang rube08", newer).ok(), "5000002\n");
}

#[test]
fn runs_meet_their_limits() {
    let shared = "class def grow(n) if n.equal?(0) then self else self.class_of().new().pair(self).grow(n.-(1)) end end \
        def pair(x) @a = x; @b = x; self end end.new().grow(100)";
    terp("run --lang rube08 --max-memory 8", shared).fails(1, "memory-limit");
    terp("run --lang rube08", "class def to_s() self.print() end end.new()")
        .fails(1, "depth-limit");
    terp("run --lang rube08 --max-steps 100", "class def m() self.m() end end.new().m()")
        .fails(1, "step-limit");
    let garbage = "class def m(n) @me = self; if n.equal?(0) then 0 else self.class_of().new().m(n.-(1)) end end end.new().m(500000)";
    assert_eq!(terp("run --lang rube08 --max-memory 1", garbage).ok(), "0\n");
}

#[test]
fn deep_nesting_runs_and_unparses() {
    let nest =
        |open: &str, core: &str, close: &str| open.repeat(100_000) + core + &close.repeat(100_000);
    for (program, value) in [
        (nest("", "0", ".+(1)"), "100000"),
        (nest("1.+(", "0", ")"), "100000"),
        (nest("x = 1; ", "x", ""), "1"),
        (nest("x = ", "1", ""), "1"),
        ("class def m() ".repeat(50_000) + "1" + &" end end.new().m()".repeat(50_000), "1"),
    ] {
        assert!(
            terp("course rube", &program).ok().ends_with(&format!("Evaluates to:\n{value}\n")),
            "{}",
            &program[..20]
        );
    }
}

#[test]
fn a_long_broken_file_is_read_in_its_own_dialect_wherever_the_errors_are() {
    let older = ("class A < Object def m() if 1 then 2 else 3 end end end\n", "rube06");
    let newer = ("a = class def m() if 1 then @b else 3 end end end;\n", "rube08");
    for ((line, dialect), broken) in
        [older, newer].into_iter().flat_map(|it| [(it, 0..1), (it, 0..20), (it, 99..100)])
    {
        let lines = (0..100)
            .map(|at| if broken.contains(&at) { line.replace("then", "") } else { line.into() });
        terp("run --lang rube", String::from_iter(lines) + "1")
            .fails(1, &format!("read as {dialect}"));
    }
}
