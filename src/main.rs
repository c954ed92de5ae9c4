//! The `consort` command.

fn main() -> std::process::ExitCode {
    consort::main()
}
