//! The `gloracle` program.

fn main() -> std::process::ExitCode {
    gloracle::main()
}
