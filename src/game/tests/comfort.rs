use super::*;
use crate::game::Comfort;
use crate::scene::Scene;

/// Measures the scene after each tick of a level, with both settings at `setting`.
fn watch(timeline: &str, setting: f32, ticks: u32, measure: impl Fn(&Scene) -> f32) -> Vec<f32> {
    let looks =
        r#"looks: {"dim": (sun: (intensity: 0)), "bright": (sun: (intensity: 4))}, waters: {"pond": ()}"#;
    let mut rig = Rig::new(&format!("{looks}, timeline: [{timeline}, Wait(60)]"));
    rig.game.set_comfort(Comfort { shake: setting, flash: setting });
    (0..ticks).map(|_| (rig.idle(1), measure(&rig.game.scene(1.0))).1).collect()
}

/// The degrees by which the view is rolled, for a camera that is not turned.
fn roll(scene: &Scene) -> f32 {
    -scene.camera.up.x.asin().to_degrees()
}

fn largest_step(values: &[f32]) -> f32 {
    values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
}

const QUAKE: &str = "Loop([Camera(roll: 10), Wait(0.05), Camera(roll: -10), Wait(0.05)])";

#[test]
fn a_quake_of_camera_cues_is_steady_with_shake_off_and_bounded_with_it_on() {
    let steady = watch(QUAKE, 0.0, 600, roll);
    assert!(
        largest_step(&steady) < 0.2 && largest_step(&steady[20..]) < 0.03,
        "it only drifts to the middle: {steady:?}"
    );
    for (setting, most) in [(0.5, 1.3), (1.0, 2.6)] {
        let step = largest_step(&watch(QUAKE, setting, 600, roll)[20..]);
        assert!((most / 3.0..most).contains(&step), "{setting}: {step}");
    }
}

#[test]
fn a_deliberate_cut_stays_a_cut_and_becomes_a_glide_with_shake_off() {
    let cut_and_back = "Wait(1), Camera(roll: 30), Wait(4), Camera(roll: -30), Camera(over: 2)";
    let full = watch(cut_and_back, 1.0, 600, roll);
    assert!(
        [(59, 0.0), (60, 30.0), (300, -30.0), (359, -15.0)]
            .iter()
            .all(|&(tick, roll)| (full[tick] - roll).abs() < 0.1)
    );
    let steady = watch(cut_and_back, 0.0, 600, roll);
    assert!(largest_step(&steady) < 1.0 && (steady[299] - 30.0).abs() < 0.1 && steady[599].abs() < 0.1);
}

#[test]
fn a_move_made_of_many_small_steps_is_not_taken_for_shake() {
    let steps: Vec<_> = (1..=20).map(|roll| format!("Wait(0.05), Camera(roll: {roll})")).collect();
    assert!((watch(&steps.join(", "), 1.0, 62, roll)[61] - 20.0).abs() < 0.01);
}

#[test]
fn scroll_cues_cannot_jerk_the_ground_but_one_sudden_change_is_kept() {
    let jerks = "Loop([Scroll(speed: 120), Wait(0.05), Scroll(speed: 0), Wait(0.05)])";
    let speeds = |timeline| -> Vec<f32> {
        watch(timeline, 1.0, 200, |scene| scene.scroll)
            .windows(2)
            .map(|pair| (pair[1] - pair[0]) * 60.0)
            .collect()
    };
    assert!(largest_step(&speeds(jerks)[20..]) < 0.5);
    assert!((largest_step(&speeds("Wait(1), Scroll(speed: 47)")) - 40.0).abs() < 0.01);
}

#[test]
fn looks_and_water_cannot_strobe() {
    let sun = |scene: &Scene| scene.look.sun.intensity;
    let strobe = r#"Loop([Look(name: "bright"), Wait(0.05), Look(name: "dim"), Wait(0.05)])"#;
    assert!(largest_step(&watch(strobe, 0.0, 300, sun)) < 0.02);
    assert!(largest_step(&watch(strobe, 1.0, 300, sun)[20..]) < 0.02);

    let lightning = r#"Look(name: "dim"), Wait(1), Look(name: "bright")"#;
    assert_eq!(watch(lightning, 1.0, 61, sun)[59..], [0.0, 4.0]);
    assert!((watch(lightning, 0.0, 120, sun)[119] - 2.0).abs() < 0.01);

    let tide = r#"Loop([Water("pond"), Wait(0.05), Water(None), Wait(0.05)])"#;
    for (setting, most) in [(0.0, 5), (1.0, 25)] {
        let water = watch(tide, setting, 600, |scene| f32::from(scene.living.water.is_some()));
        let changes = water.windows(2).filter(|pair| pair[0] != pair[1]).count();
        assert!((1..=most).contains(&changes), "{setting}: {changes}");
    }
}
