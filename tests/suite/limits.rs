//! Runs that are stopped, and inputs that are very deep or very large.

use terp::microcaml::{Environment, Value, eval_expr};

use crate::support::{Ran, terp};

fn run(options: &str, program: &str) -> Ran {
    terp(&format!("run --lang microcaml {options}"), program)
}

const SUM: &str = "def sum = fun n -> if n = 0 then 0 else n + sum (n - 1);;";

#[test]
fn depth_and_steps_are_exact() {
    let eleven_calls = format!("{SUM} sum 10");
    assert_eq!(run("--max-depth 11 --max-steps 11", &eleven_calls).ok(), "55\n");
    run("--max-depth 10", &eleven_calls).fails(1, "more than 10 calls deep");
    run("--max-steps 10", &eleven_calls).fails(1, "more than 10 steps");
    run("--max-steps 21", &format!("{eleven_calls};; sum 10")).fails(1, "step-limit");
    run("--max-steps 100000", "def f = fun x -> f x;; f 0").fails(1, "(99,999 times)");
}

#[test]
fn strings_closures_and_the_stack_all_count_as_memory() {
    for program in [
        "def f = fun s -> f (s ^ s);; f \"x\"",
        "def f = fun g -> f (fun x -> g x);; f f",
        &format!("{SUM} sum 1000000"),
    ] {
        run("--max-memory 16", program).fails(1, "more than 16 MiB");
    }
}

#[test]
fn garbage_is_reclaimed_cycles_included() {
    let program = "def f = fun n -> if n = 0 then 0 else \
        let rec ring = (fun s -> fun x -> ring s) (\"a\" ^ \"b\") in f (n - 1);; f 500000";
    assert_eq!(run("--max-memory 1", program).ok(), "0\n");
}

fn deep_programs() -> Vec<(String, &'static str)> {
    let nest =
        |open: &str, core: &str, close: &str| open.repeat(100_000) + core + &close.repeat(100_000);
    vec![
        (nest("1 + ", "0", ""), "100000"),
        (nest("(", "0", " + 1)"), "100000"),
        (nest("not ", "true", ""), "true"),
        (nest("let x = 1 in ", "x", ""), "1"),
        (nest("1 + (let x = 1 in ", "0", ")"), "100000"),
        (nest("(fun x -> ", "x", ") 1"), "1"),
        (nest("fun x -> ", "x", ""), "<fun>"),
        (format!("let f = fun x -> x in {}", nest("(", "f", " f)")), "<fun>"),
    ]
}

#[test]
fn deep_nesting_runs() {
    for (program, value) in deep_programs() {
        assert_eq!(run("", &program).ok().trim_end(), value, "{}", &program[..30]);
    }
}

#[test]
fn deep_nesting_prints_in_every_format_in_linear_space() {
    let (program, _) = &deep_programs()[2];
    for format in ["text", "tree", "json"] {
        let ran = terp(&format!("ast --lang microcaml --format {format}"), program);
        assert_eq!(ran.ok().matches("Not").count(), 100_000);
        assert!(ran.stdout.len() < 200 * 100_000);
    }
}

#[test]
fn the_library_needs_no_special_thread() {
    let work = || {
        let mut environment = Environment::new();
        let recursion = "let rec f = fun n -> if n = 0 then 0 else 1 + f (n - 1) in f 100000";
        for text in [recursion, &deep_programs()[0].0] {
            let expr: terp::microcaml::Expr = text.parse().unwrap();
            assert_eq!(eval_expr(&mut environment, &expr).unwrap(), Value::Int(100_000));
            assert_eq!(expr.to_source(), text);
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_huge_line_is_shown_as_a_window() {
    let padding = "\"é\" ^ ".repeat(5000);
    let ran = run("", &format!("{padding}(1 + true) ^ {padding}\"\""));
    ran.fails(1, "<stdin>:1:30006");
    assert!(ran.stderr.len() < 1000 && ran.stderr.contains("…"), "{}", ran.stderr);
    let lines: Vec<_> = ran.stderr.lines().collect();
    let column = |line: &str, needle| line[..line.find(needle).unwrap()].chars().count();
    assert_eq!(column(lines[3], "true"), column(lines[4], "^^^^"));
}

#[test]
fn thousands_of_errors_show_as_the_first_ones_and_a_count() {
    let ran = run("", &"$\n".repeat(3000));
    ran.fails(1, "and 2,950 more diagnostics");
    assert_eq!(ran.stderr.matches("error[").count(), 50);
}

/// Runs terp with at most this much address space.
#[cfg(target_os = "linux")]
fn confined(kibibytes: u32, arguments: &str, program: &str) -> Ran {
    let script = format!("ulimit -v {kibibytes}; exec \"$0\" {arguments}");
    crate::support::run(
        std::process::Command::new("sh").args(["-c", &script, crate::support::TERP]),
        program,
    )
}

#[cfg(target_os = "linux")]
#[test]
fn each_language_nests_to_the_limit_and_no_further_in_two_gibibytes() {
    let chains = [
        ("microcaml", "", "1 + ", "0", ""),
        ("rube06", "", "1.+(", "0", ")"),
        ("rube08", "n = 0; ", "n = n.+(1); ", "n", ""),
        ("scheme", "", "(+ 1 ", "0", ")"),
    ];
    for (language, start, open, core, close) in chains {
        let said = |command: &str, depth: usize| {
            let program = [start, &open.repeat(depth), core, &close.repeat(depth)].concat();
            confined(2 << 20, &format!("{command} --lang {language}"), &program)
        };
        assert_eq!(said("run", 100_000).ok(), "100000\n");
        said("check -", 100_000).fails(0, "no errors");
        assert!(said("ast", 100_000).ok().len() > 100_000);
        for command in ["run", "check -", "ast"] {
            said(command, 102_000).fails(1, "nested more than 101,000 levels deep");
        }
    }
    run("", &"(".repeat(400_000)).fails(1, "nested more than 101,000 levels deep");
    let matching = |depth| format!("\"a\".match(/{}a{}/)", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(terp("run --lang rube06", matching(100_000)).ok(), "true\n");
    terp("run --lang rube06", matching(102_000)).fails(1, "nested more than 101,000 levels deep");
}

#[cfg(target_os = "linux")]
#[test]
fn each_language_recurs_a_million_deep_and_stops_an_endless_recursion() {
    let programs = [
        ("microcaml", "def f = fun n -> if n = 0 then 0 else 1 + f (n - 1);; f START"),
        (
            "rube08",
            "class def f(n) if n.equal?(0) then 0 else 1.+(self.f(n.-(1))) end end end.new().f(START)",
        ),
        ("scheme", "(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f START)"),
    ];
    for (language, program) in programs {
        let from = |start| {
            confined(2 << 20, &format!("run --lang {language}"), &program.replace("START", start))
        };
        assert_eq!(from("1000000").ok(), "1000000\n");
        let endless = from("3000000");
        endless.fails(1, "`--max-depth`");
        assert!(endless.stderr.lines().count() < 20, "{}", endless.stderr);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_lack_of_memory_is_never_a_signal() {
    let doubling = "def f = fun s -> f (s ^ s);; f \"x\"";
    confined(200 << 10, "run --lang microcaml", doubling).fails(1, "memory-limit");
    for (language, tiny) in [("microcaml", "1;;"), ("scheme", "1 "), ("rube08", "1;")] {
        for command in ["ast", "tokens", "check -", "fmt -", "run"] {
            confined(200 << 10, &format!("{command} --lang {language}"), &tiny.repeat(1_000_000))
                .fails(1, "more tokens than there is memory for");
        }
    }
}

#[test]
fn a_programs_own_trees_count_toward_its_memory() {
    let program = "1;;".repeat(20_000);
    terp("run --lang microcaml --max-memory 2", &program).fails(1, "it may have 16,384 tokens");
    assert_eq!(terp("run --lang microcaml --max-memory 8", &program).ok().len(), 40_000);
    let comment = format!("(* {} *) 1", "word ".repeat(20_000));
    assert_eq!(terp("run --lang microcaml --max-memory 2", comment).ok(), "1\n");
    // Its tokens would fit, but each expression is a tree.
    terp("run --lang scheme --max-memory 2", "1 ".repeat(15_000)).fails(1, "`--max-memory`");
}

#[test]
fn nested_assignments_do_not_make_a_call_hang() {
    let nested = format!("{}(list){}", "(set-car! p ".repeat(29), ")".repeat(29));
    assert_eq!(
        terp("run --lang scheme", format!("(define (f p) {nested}) (f (list 1)) 7")).ok(),
        "7\n"
    );
}
