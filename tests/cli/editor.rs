//! `facetfall lsp` through a real Neovim, which is set up by the very lines that the manual gives.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

#[test]
fn neovim_gets_diagnostics_completion_hover_and_definitions() {
    let folder = tempfile::tempdir().unwrap();
    let lines =
        include_str!("../../docs/editors.md").split("```").find_map(|block| block.strip_prefix("lua"));
    fs::write(folder.path().join("init.lua"), lines.unwrap()).unwrap();
    fs::write(folder.path().join("session.lua"), include_str!("editor.lua")).unwrap();
    let levels = folder.path().join("my/own/levels");
    fs::create_dir_all(&levels).unwrap();
    assert!(super::run(&levels, "new mine.ron").status.success());

    let programs = Path::new(env!("CARGO_BIN_EXE_facetfall")).parent().unwrap().to_owned();
    let path = env::join_paths([programs].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())));
    let homes = ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME"];
    let output = Command::new("nvim")
        .args(["--headless", "-n", "-i", "NONE", "-u", "../../../init.lua", "mine.ron"])
        // The script quits by itself, unless it cannot be loaded.
        .args(["-c", "lua if not pcall(dofile, '../../../session.lua') then vim.cmd('cquit') end"])
        .current_dir(&levels)
        .env("PATH", path.unwrap())
        .envs(homes.map(|home| (home, folder.path().join("home"))))
        .stdin(Stdio::null())
        .output()
        .expect("this test needs Neovim, which `scripts/setup test` installs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
