//! The `terp` command.

fn main() -> std::process::ExitCode {
    terp::cli_main()
}
