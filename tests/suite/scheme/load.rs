//! `load`, and what it may not read.

use crate::support::{Folder, json_lines};

fn course_work() -> Folder {
    Folder::with(&[
        ("week/main.scm", "(load \"lib/shapes.scm\")\n(display (twice (area 1/2)))"),
        ("week/lib/shapes.scm", "(load \"../../common\")\n(define (area r) (* pi r r))\n'unseen"),
        ("common.scm", "(define pi 3)\n(define-syntax twice (syntax-rules () ((_ e) (+ e e))))"),
    ])
}

#[test]
fn a_path_goes_from_the_loading_file_and_check_follows_it() {
    let folder = course_work();
    assert_eq!(folder.terp("week/main.scm").ok(), "3/2");
    assert_eq!(folder.terp("check week/main.scm --message-format short").ok(), "");
    assert_eq!(
        folder.terp_with_input("repl sicp", "(load \"common.scm\")\n(twice pi)\n").ok(),
        "6\n"
    );
    folder.write("week/wrong.scm", "(load \"lib/shapes.scm\")\n(area 1 2)\n(aera 1)");
    let found = folder.terp("check week/wrong.scm");
    found.fails(1, "`area` takes 1 argument, but is given 2");
    found.fails(1, "did you mean `area`?");
}

#[test]
fn an_error_points_into_the_loaded_file_and_is_not_fixed_there() {
    let library = "(define (f x)\n  (1 + x))";
    let folder = Folder::with(&[("main.scm", "(load \"lib.scm\") (f 1)"), ("lib.scm", library)]);
    for found in [
        folder.terp("main.scm --message-format json").stderr,
        folder.terp("check --fix main.scm --message-format json").stdout,
    ] {
        let error = &json_lines(&found)[0];
        assert_eq!((&error["file"], &error["line"]), (&"lib.scm".into(), &2.into()));
    }
    assert_eq!((folder.read("main.scm").len(), folder.read("lib.scm").as_str()), (22, library));
}

#[test]
fn a_loaded_file_may_redefine_a_built_in_procedure() {
    let main = "(define (f) (+ 1 2)) (display (f)) (load \"lib.scm\") (display (f))";
    let folder = Folder::with(&[("main.scm", main), ("lib.scm", "(define + -)")]);
    assert_eq!(folder.terp("main.scm").ok(), "3-1");
}

#[test]
fn require_loads_once_and_load_each_time() {
    let main = "#lang racket\n(require \"a.rkt\") (require \"./a.rkt\") (load \"a.rkt\")";
    let folder = Folder::with(&[("main.rkt", main), ("a.rkt", "(provide x) (display 1)")]);
    assert_eq!(folder.terp("main.rkt").ok(), "11");
}

#[test]
fn what_may_not_be_loaded_is_refused_by_name() {
    let outside = Folder::with(&[("secret.scm", "(display \"secret\")")]);
    let secret = outside.path("secret.scm");
    let name = secret.parent().unwrap().file_name().unwrap().to_str().unwrap();
    let folder = Folder::with(&[("notes.txt", "1"), ("b.scm", "(load \"a.scm\")")]);
    let mut cases = vec![
        (secret.display().to_string().replace('\\', "/"), "only a relative path"),
        (format!("../{name}/secret.scm"), "outside"),
        (format!("../{name}/absent.scm"), "outside"),
        ("notes.txt".into(), "not a Scheme file"),
        ("absent.scm".into(), "cannot load `absent.scm`"),
        ("b.scm".into(), "a.scm loads b.scm loads a.scm"),
    ];
    #[cfg(unix)]
    for (link, target, why) in
        [("out.scm", secret, "outside"), ("text.scm", folder.path("notes.txt"), "ordinary file")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
        cases.push((link.into(), why));
    }
    for (path, why) in cases {
        folder.write("a.scm", format!("(load \"{path}\")\n(defined-there 1)"));
        for command in ["run a.scm", "check a.scm"] {
            let ran = folder.terp(command);
            ran.fails(1, "error[cannot-load]");
            ran.fails(1, why);
            assert_eq!(
                (ran.stdout.as_str(), ran.stderr.matches("error[").count()),
                ("", 1),
                "{ran:?}"
            );
        }
    }
}

#[test]
fn the_library_has_no_files_until_it_is_given_some() {
    let source = terp::Source::new("a.scm", "(load \"examples/sicp/roots.scm\")").unwrap();
    let run = terp::Program::new(source).unwrap().run(terp::Limits::default());
    assert_eq!(run.diagnostics[0].code, terp::Code::CannotLoad);
}
