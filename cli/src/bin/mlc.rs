fn main() -> std::process::ExitCode {
    microlisp::mlc::main()
}
