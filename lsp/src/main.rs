//! The `graphlet` binary.

mod cli;
mod dap;
mod disk;
mod server;

fn main() -> std::process::ExitCode {
    cli::main()
}
