//! A Vulkan driver that loses its device (`LOSE_AT=FRAME`), cannot make a swapchain (`NO_SWAPCHAIN=1`), or has
//! little memory (`VRAM_MB=N`). `FACETFALL_FAULTY_VULKAN` gives the path of its C source.

use std::path::Path;
use std::process::Command;

use crate::desktop::{Desktop, Exit, GAME, Game, number};
use crate::{CALM, SHORT_RUN};

/// The autopilot dodges bullets from its first moment here, so any state that recovery drops changes the run.
const FIGHT: &str = r#"(version: 1, patterns: {"hail": [Repeat(900, [Fire(speed: 40), Wait(0.05)])]},
    timeline: [Storm(pattern: "hail", at: (0, 0), over: 90), Wait(90)])"#;
const FLIGHT: &str = "fight.ron --autopilot --invulnerable --ticks 150 --json";

fn game(desktop: &Desktop, (variable, value): (&str, &str)) -> Command {
    let source = std::env::var_os("FACETFALL_FAULTY_VULKAN").expect("FACETFALL_FAULTY_VULKAN is set");
    let mut game = desktop.game_on_driver(Path::new(&source));
    game.env(variable, value);
    game
}

fn spawn(desktop: &Desktop, fault: (&str, &str), arguments: &str) -> Game {
    desktop.write("calm.ron", CALM);
    desktop.write("fight.ron", FIGHT);
    Game::spawn(&mut game(desktop, fault), arguments)
}

/// Asserts that the window played the same run as `simulate` does on a sound driver.
fn assert_intact(desktop: &Desktop, played: &Exit) {
    let expected = Game::spawn(&mut desktop.command(GAME), &format!("simulate {FLIGHT}")).finish();
    assert_eq!(played.printed, expected);
}

#[test]
#[ignore = "needs the faulty driver, whose source FACETFALL_FAULTY_VULKAN gives"]
fn a_device_lost_in_mid_frame_is_replaced_on_x11_and_wayland() {
    for desktop in [Desktop::new(), Desktop::wayland()] {
        let exit =
            spawn(&desktop, ("LOSE_AT", "15"), &format!("play {FLIGHT} --size 96x54 --backend vulkan"))
                .exit();
        assert_eq!(exit.log.matches("the graphics device was lost").count(), 1, "{}", exit.log);
        assert_intact(&desktop, &exit.expect_code(0));
    }
}

#[test]
#[ignore = "needs the faulty driver, whose source FACETFALL_FAULTY_VULKAN gives"]
fn an_adapter_with_no_swapchain_gives_way_to_the_next_or_to_a_message() {
    let (desktop, fault) = (Desktop::new(), ("NO_SWAPCHAIN", "1"));
    let log = spawn(&desktop, fault, SHORT_RUN).exit().expect_code(0).log;
    assert!(log.contains("skipping llvmpipe") && log.contains("on Gl, quality"), "{log}");
    let log = spawn(&desktop, fault, &format!("{SHORT_RUN} --backend vulkan")).exit().expect_code(1).log;
    assert!(log.contains("on Vulkan: it cannot make a swapchain"), "{log}");
}

#[test]
#[ignore = "needs the faulty driver, whose source FACETFALL_FAULTY_VULKAN gives"]
fn running_out_of_video_memory_lowers_the_quality() {
    let arguments = "play calm.ron --ticks 6 --size 1920x1080 --quality high --backend vulkan --verbose";
    let log = spawn(&Desktop::new(), ("VRAM_MB", "256"), arguments).exit().expect_code(0).log;
    assert!(log.contains("out of video memory; lowering the quality to Medium"), "{log}");
    assert!(log.lines().any(|line| number(line, "tick") == 6.0), "{log}");
}

#[test]
#[ignore = "needs the faulty driver, whose source FACETFALL_FAULTY_VULKAN gives"]
fn starting_a_run_needs_no_room_for_two() {
    let desktop = Desktop::new();
    // One run's pools take about 100 MB.
    let mut command = game(&desktop, ("VRAM_MB", "180"));
    let mut game = desktop.start(&mut command, "--backend vulkan");
    desktop.xdotool("key Return Return");
    game.until("the run", |line| number(line, "tick") > 10.0 || line.contains("video memory"));
    assert!(!game.log.concat().contains("video memory"), "{:#?}", game.log);
}

#[test]
#[ignore = "needs the faulty driver, whose source FACETFALL_FAULTY_VULKAN gives"]
fn with_too_little_video_memory_every_command_says_so() {
    let desktop = Desktop::new();
    let commands = [
        SHORT_RUN,
        "simulate calm.ron --ticks 9",
        "screenshot calm.ron --tick 0 --out a.png",
        "bench --bullets 1000000",
        "check calm.ron --playable",
        "doctor",
    ];
    for command in commands {
        let log = spawn(&desktop, ("VRAM_MB", "24"), &format!("{command} --backend vulkan"))
            .exit()
            .expect_code(1)
            .log;
        assert!(log.contains("error: the graphics adapter ran out of video memory"), "{command}: {log}");
    }
}
