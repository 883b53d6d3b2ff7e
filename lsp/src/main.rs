//! The `graphlet` binary.

mod cli;
mod disk;
mod server;

fn main() -> std::process::ExitCode {
    cli::main()
}
