//! When frames are shown and keys are read, and how the window looks to the desktop.

use std::path::Path;

use crate::desktop::{Desktop, GAME, Game, number};
use crate::{CALM, SHORT_RUN};

#[test]
fn a_key_pressed_during_the_wait_for_vsync_counts_in_that_frame() {
    let desktop = Desktop::new();
    desktop.write("calm.ron", CALM);
    let driver = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/window/gated_vsync.c");
    let mut game = desktop.start(&mut desktop.game_on_driver(&driver), "play calm.ron --backend vulkan");
    desktop.write("hold", "");
    game.sees("waiting");
    desktop.xdotool("key Escape");
    desktop.write("refresh", "");
    let next = game.until("the next frame", |line| line.contains("waiting") || line.contains("Pause"));
    assert!(next.contains("Pause"), "the key was a frame late");

    let images = game.log.iter().find(|line| line.contains("images=")).map(|line| number(line, "images"));
    assert_eq!(images, Some(3.0), "one image is shown, the GPU draws one, and the CPU records one");
}

/// Plays a moment on Wayland, and returns the messages between the game and the compositor.
fn wayland_protocol(vsync: bool) -> String {
    let desktop = Desktop::wayland();
    desktop.write("calm.ron", CALM);
    desktop.write("facetfall/settings.ron", &format!("(version: 1, data: (vsync: {vsync}))"));
    Game::spawn(desktop.command(GAME).env("WAYLAND_DEBUG", "client"), SHORT_RUN).exit().expect_code(0).log
}

#[test]
fn on_wayland_only_vsync_waits_for_the_compositor() {
    let [on, off] = [true, false].map(|vsync| wayland_protocol(vsync).matches(".frame(new id").count());
    assert!(on > 0 && off == 0, "{on} frame callbacks with vsync, and {off} without");
}

/// Weston, like GNOME, leaves the title bar to the program.
#[test]
fn on_wayland_the_window_has_an_app_id_and_gnomes_title_bar() {
    let protocol = wayland_protocol(true);
    assert!(protocol.contains(r#"set_app_id("facetfall")"#), "{protocol}");
    // Adwaita's bar is 35 pixels high. That of winit's bare fallback is 24.
    assert!(protocol.contains("set_window_geometry(0, -35, 96, 89)"), "{protocol}");
}

#[test]
fn on_x11_the_window_has_an_icon() {
    let desktop = Desktop::new();
    let game = crate::play_calm(&desktop, "");
    let arguments = ["-id", &game.window, "-len", "16", "-f", "_NET_WM_ICON", "32c", "_NET_WM_ICON"];
    let output = desktop.command("xprop").args(arguments).output().expect("this test needs xprop");
    let property = String::from_utf8_lossy(&output.stdout);
    assert!(property.contains("256, 256"), "{property}");
}
