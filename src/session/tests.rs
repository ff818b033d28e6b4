//! The rules and the real pools together.

use glam::Vec2;

use super::*;
use crate::controls::{Stick, Switch, Weapon};
use crate::game::Carried;
use crate::source::Bundle;

/// Fires straight down the middle, at the ship, from the tenth tick on.
const STREAM: &str = r#"Wait(0.2), Storm(pattern: "stream", at: (0, 15), over: 60), Wait(60)"#;

fn session(timeline: &str) -> Session {
    session_with(timeline, Options::default())
}

fn session_with(timeline: &str, options: Options) -> Session {
    let text = format!(
        r#"(version: 1, include: ["shared/enemies.ron"],
        patterns: {{
            "stream": [Every(0.05, [Fire(heading: 180, speed: 40, bullet: "small")])],
            "ray": [Laser(heading: 180, warning: 0.5, lasting: 0.5)],
            "wall": [Every(0.2, [Wall(count: 80, width: 40, heading: 180, speed: 25)])],
        }},
        timeline: [Terrain("space"), {timeline}])"#
    );
    let level = Arc::new(Level::load(Bundle::from_text(&text)).unwrap());
    Session::new(&Gpu::for_tests(), level, options).unwrap()
}

fn hold(session: &mut Session, ticks: u32, controls: Controls) -> Summary {
    (0..ticks).for_each(|_| _ = session.tick(controls).unwrap());
    session.summary()
}

fn with(weapon: Weapon) -> Controls {
    Controls { switch: Some(Switch::To(weapon)), ..Controls::default() }
}

#[test]
fn a_ship_behind_a_meteor_survives_a_stream_that_kills_it_once_the_meteor_is_gone() {
    let mut session = session(&format!("Rock(at: (-1.2, 0), radius: 4, velocity: (1.5, 0)), {STREAM}"));
    let sheltered = hold(&mut session, 100, Controls::default());
    assert!(sheltered.hits_taken == 0 && sheltered.bullets_blocked >= 15, "{sheltered:?}");
    assert_eq!(hold(&mut session, 160, Controls::default()).lives, 2);
}

#[test]
fn a_gap_opened_by_the_blade_lets_bullets_through() {
    let mut session = session(&format!("Rock(at: (0, 0), radius: 4), {STREAM}"));
    assert_eq!(hold(&mut session, 90, with(Weapon::Blade)).hits_taken, 0);
    while session.summary().cuts == 0 {
        assert!(hold(&mut session, 1, Controls { fire: true, ..Controls::default() }).ticks < 200);
    }
    assert_eq!(hold(&mut session, 70, Controls::default()).hits_taken, 1);
}

#[test]
fn a_laser_hits_only_after_its_warning_and_not_through_a_rock() {
    let ray = r#"Storm(pattern: "ray", at: (0, 15), over: 0), Wait(60)"#;
    let mut open = session(ray);
    assert_eq!([30, 10].map(|ticks| hold(&mut open, ticks, with(Weapon::Bulwark)).hits_taken), [0, 1]);
    let mut covered = session(&format!("Rock(at: (0, 0), radius: 3), {ray}"));
    assert_eq!(hold(&mut covered, 70, Controls::default()).hits_taken, 0);
}

#[test]
fn only_the_bulwark_survives_a_wall_with_no_gap() {
    for (weapon, hits) in [(Weapon::Needle, 1), (Weapon::Bulwark, 0)] {
        let mut session = session(r#"Storm(pattern: "wall", at: (0, 15), over: 60), Wait(60)"#);
        assert_eq!(hold(&mut session, 120, with(weapon)).hits_taken, hits, "{weapon:?}");
    }
}

#[test]
fn with_empty_gauges_one_formation_stops_a_flood_from_each_side_even_at_the_edge() {
    let floods = [
        ("ahead", Vec2::Y, Weapon::Bulwark),
        ("sides", Vec2::X, Weapon::Blade),
        ("behind", -Vec2::Y, Weapon::Prism),
    ];
    for (side, edge, guard) in floods {
        let storm = format!(r#"Wait(1.2), Storm(pattern: "band-{side}(30)", at: (0, 0), over: 0), Wait(60)"#);
        let carried = Some(Carried { score: 0, lives: 3, gauges: [0.0; 3] });
        let mut session = session_with(&storm, Options { carried, ..Options::default() });
        let run = hold(&mut session, 170, Controls { stick: Stick::new(edge), ..with(guard) });
        assert!(run.bullets_peak > 500 && run.bullets_blocked > 10 && run.hits_taken == 0, "{side}: {run:?}");
    }
}

#[test]
fn a_run_with_cutting_and_physics_repeats_and_survives_a_rebuild() {
    let timeline = r#"Meteors(count: 8, every: 0.1, speed: (14, 20), x: (-5, 5)),
        Wave(enemy: "kite", path: "down", formation: Row(5)), Wait(60)"#;
    let play = |session: &mut Session, ticks: std::ops::Range<u32>| {
        for tick in ticks {
            let stick = Stick::new(Vec2::X * if tick % 40 < 20 { 0.3 } else { -0.3 });
            session.tick(Controls { stick, fire: true, ..with(Weapon::Blade) }).unwrap();
        }
    };
    let (mut whole, mut broken) = (session(timeline), session(timeline));
    play(&mut whole, 0..150);
    play(&mut broken, 0..90);
    let midway = broken.summary().hash;
    broken.rebuild(&Gpu::for_tests()).unwrap();
    play(&mut broken, 90..150);
    assert!(whole.summary().cuts >= 2, "{:?}", whole.summary());
    assert_eq!(whole.summary().hash, broken.summary().hash);
    assert_ne!(whole.summary().hash, midway);
    whole.seek(90).unwrap();
    assert_eq!(whole.summary().hash, midway);
}

#[test]
fn a_run_from_a_bookmark_has_the_bullets_of_a_full_run_in_the_pool() {
    let text = r#"(version: 1, patterns: {"p": [Ring(count: 100, speed: 1)]}, timeline: [
        Terrain("space"), Storm(pattern: "p", at: (0, 10), over: 0),
        Meanwhile([Wait(1), Storm(pattern: "p", at: (0, 15), over: 0)]),
        Wait(0.5), Bookmark("b"), Wait(5),
    ])"#;
    let level = Arc::new(Level::load(source::Bundle::from_text(text)).unwrap());
    let options = Options { from: Some("b".into()), ..Options::default() };
    let mut session = Session::new(&Gpu::for_tests(), level, options).unwrap();
    let peaks = [5, 40].map(|tick| session.seek(tick).map(|()| session.summary().bullets_peak).unwrap());
    assert_eq!(peaks, [100, 200]);
    session.seek(3).unwrap();
    assert_eq!(session.pools().bullets.counters.live, 100, "seeking back brings them too");
}

#[test]
fn a_tick_that_fails_halfway_is_discarded() {
    let text = r#"(version: 1, patterns: {"flood": [Wait(0.2), Repeat(5, [Ring(count: 65000)])]},
        timeline: [Storm(pattern: "flood", at: (0, 15), over: 60), Wait(60)])"#;
    let level = Arc::new(Level::load(Bundle::from_text(text)).unwrap());
    let mut session = Session::new(&Gpu::for_tests(), level, Options::default()).unwrap();
    let mut whole = 0;
    for _ in 0..60 {
        whole = session.status().tick;
        if session.tick(Controls::default()).is_err() {
            break;
        }
    }
    assert!((10..20).contains(&whole), "the flood passes the limit after 0.2 s, not at tick {whole}");
    session.discard_unfinished_tick().unwrap();
    let verified = session.replay().verify().unwrap();
    assert_eq!((session.status().tick, session.game().hash()), (whole, verified.hash()));
}
