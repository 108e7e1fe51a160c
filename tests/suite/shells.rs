//! What the shells of Windows leave to a program.

use std::process::Command;

use crate::support::{Folder, TERP, run, terp};

#[test]
fn wildcards_in_paths_are_expanded() {
    let folder = Folder::with(&[
        ("hw[1]/a.mc", "1\n"),
        ("hw[1]/b.mc", "oops\n"),
        ("hw[1]/.hidden.mc", "oops\n"),
        ("one.cfg", "S -> a S | b"),
        ("two.cfg", "S -> b | a S"),
        ("ann.txt", "a*"),
        ("bob.txt", "a+"),
    ]);
    folder.terp("check hw[1]/*.mc").fails(1, "checked 2 files: 1 error");
    folder.terp("check */a.m?").fails(0, "checked 1 file: no errors");
    folder.terp("check *.ru").fails(2, "cannot read `*.ru`");
    assert_eq!(folder.terp("fmt --check */*.mc").ok(), "");
    folder.terp("grammar check *.cfg").fails(0, "checked 2 files");
    assert_eq!(
        folder.terp("grammar diff one.cfg t*.cfg"),
        folder.terp("grammar diff one.cfg two.cfg")
    );
    assert_eq!(folder.terp("regex grade a* *.txt"), folder.terp("regex grade a* ann.txt bob.txt"));
    // `a*` is a pattern, though it would match a file.
    assert_eq!(folder.terp("regex match a* aaa").ok(), "accept\n");
}

#[test]
fn a_pattern_in_single_quotes_gets_a_warning() {
    terp("regex match '(ab)*' abab", "").fails(1, "warning[quoted-pattern]");
    terp("regex min --notation textbook '(a+b)*'", "").fails(0, "warning[quoted-pattern]");
    for meant in [r"\'a*' 'aa'", "'[^']*' 'aa' --alphabet 'a", "' '", "'a'|'b' 'b'"] {
        assert_eq!(terp(&format!("regex match {meant}"), "").ok(), "accept\n");
    }
}

#[cfg(unix)]
#[test]
fn a_course_program_may_be_named_in_capitals() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(TERP, folder.path("MUTOP.EXE")).unwrap();
    let ran = run(&mut Command::new(folder.path("MUTOP.EXE")), "6 * 7;;\n");
    assert!(ran.ok().contains("Int 42"), "{ran:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_wildcard_takes_names_in_any_encoding_and_one_level_of_folders() {
    use std::os::unix::ffi::OsStrExt;
    let folder =
        Folder::with(&[("a.mc", "1"), (".old/b.mc", "1"), ("in/c.mc", "1"), ("in/in/d.mc", "1")]);
    std::fs::write(folder.path("").join(std::ffi::OsStr::from_bytes(b"caf\xE9.mc")), "1").unwrap();
    folder.terp("check *.mc").fails(0, "checked 2 files");
    folder.terp("check .o*/*.mc **/*.mc").fails(0, "checked 2 files");
}

#[cfg(unix)]
#[test]
fn a_wildcard_does_not_pass_over_a_locked_folder() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    let folder = Folder::with(&[("open/a.mc", "1"), ("locked/b.mc", "1")]);
    // A file that this process has written may still be busy in another test's child.
    run(Command::new("cp").arg(TERP).arg(folder.path("terp")), "").ok();
    let set_mode = |name, mode| {
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    };
    set_mode("", 0o755);
    set_mode("locked", 0o000);
    let mut command = Command::new(folder.path("terp"));
    // Nothing is locked to root.
    if folder.path("").metadata().unwrap().uid() == 0 {
        command.uid(65534);
    }
    let ran = run(command.args(["check", "*/*.mc"]).current_dir(folder.path("")), "");
    set_mode("locked", 0o755);
    ran.fails(2, "`locked`: permission denied");
}
