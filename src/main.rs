//! The `gemcheck` command.

fn main() -> std::process::ExitCode {
    gemcheck::run_cli(gemcheck::Registry::builtin())
}
