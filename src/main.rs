fn main() -> std::process::ExitCode {
    facetfall::run()
}
