fn main() -> std::process::ExitCode {
    preisblatt::run(std::env::args_os())
}
