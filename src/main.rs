// A double-click opens no console. Commands print all the same, through `platform::attach_console`.
#![cfg_attr(not(test), windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    facetfall::run()
}
