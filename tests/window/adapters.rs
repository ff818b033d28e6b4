//! Which adapter is chosen, and what the player is told of it.

use crate::desktop::{Desktop, GAME, Game};
use crate::{CALM, SHORT_RUN};

#[test]
fn software_drawing_starts_on_low_and_says_so() {
    let desktop = Desktop::new();
    desktop.write("calm.ron", CALM);
    let game = Game::spawn(&mut desktop.command(GAME), &format!("{SHORT_RUN} --adapter llvmpipe"));
    let log = game.exit().expect_code(0).log;
    assert!(log.contains("drawing in software") && log.contains("quality Low"), "{log}");
}

#[test]
fn an_integrated_gpu_on_opengl_is_chosen_over_software_vulkan_and_starts_on_medium() {
    let desktop = Desktop::new();
    desktop.write("calm.ron", CALM);
    let mut command = desktop.command(GAME);
    // wgpu judges an OpenGL adapter by its name, which Mesa lets us set. The second variable hides real cards.
    command.env("force_gl_renderer", "Intel UHD Graphics").env("VK_LOADER_DRIVERS_SELECT", "lvp*");
    let log = Game::spawn(&mut command, SHORT_RUN).exit().expect_code(0).log;
    assert!(log.contains("drawing with Intel UHD Graphics on Gl, quality Medium"), "{log}");
    assert!(!log.contains("in software"), "{log}");
}
