//! The `nlalr` command.

fn main() -> std::process::ExitCode {
    nlalr_build::cli::main()
}
