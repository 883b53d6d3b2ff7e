//! The `graphlet` binary.

mod allocator;
mod cli;
mod dap;
mod disk;
mod server;

fn main() -> std::process::ExitCode {
    allocator::configure();
    cli::main()
}
