fn main() -> std::process::ExitCode {
    microlisp::mlvm::main()
}
