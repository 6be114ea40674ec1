//! The `gemcheck` command.

/// Reading a model and wording a result make millions of small strings, which this allocates much faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    gemcheck::run_cli(gemcheck::Registry::builtin())
}
