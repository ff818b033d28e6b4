use super::*;
use crate::controls::{Hue, Sweep, Switch, Weapon};
use crate::game::ship::state::State;
use crate::game::ship::tendril::Tendril;
use crate::status::Ending;

fn sweep(hue: Hue) -> Controls {
    Controls { sweep: Some(Sweep::Of(hue)), ..Controls::default() }
}

fn distance_in_a_tick(controls: Controls) -> f32 {
    let mut rig = Rig::empty();
    let start = rig.game.ship();
    rig.tick(controls);
    let moved = rig.game.ship();
    rig.idle(5);
    assert_eq!(rig.game.ship(), moved, "it has no inertia");
    moved.distance(start)
}

#[test]
fn diagonals_are_as_fast_as_straight_lines_and_focus_is_slower() {
    assert!((distance_in_a_tick(towards(1.0, 0.0)) - 0.5).abs() < 1e-4);
    assert!((distance_in_a_tick(towards(-1.0, 1.0)) - 0.5).abs() < 1e-4);
    assert!((distance_in_a_tick(Controls { focus: true, ..towards(0.0, 1.0) }) - 0.3).abs() < 1e-4);
}

#[test]
fn the_ship_stays_on_the_field() {
    let mut rig = Rig::empty();
    (0..200).for_each(|_| rig.tick(towards(1.0, -1.0)));
    assert!(rig.game.ship().distance(Vec2::new(19.74, -17.74)) < 1e-4);
}

#[test]
fn a_sweep_saves_the_ship_for_eight_ticks_after_a_hit_and_no_longer() {
    for (late, lives) in [(8, 3), (9, 2)] {
        let mut rig = Rig::empty();
        rig.hit_ship();
        rig.idle(late - 1);
        rig.tick(sweep(Hue::Green));
        rig.idle(20);
        assert_eq!((rig.game.status().lives, rig.game.status().hits_taken), (lives, 1), "{late} ticks late");
    }
}

#[test]
fn a_sweep_spends_its_own_gauge_and_is_refused_without_enough() {
    let mut rig = Rig::empty();
    rig.tick(sweep(Hue::Blue));
    rig.tick(sweep(Hue::Blue));
    assert!(
        rig.game.status().gauges.iter().zip([0.6, 0.6, 0.1]).all(|(gauge, left)| (gauge - left).abs() < 1e-6)
    );
    assert_eq!((rig.count(EventKind::Sweep(Hue::Blue)), rig.count(EventKind::SweepRefused)), (1, 1));
    let shields = rig.game.orders().bullets.targets.iter().filter(|target| target.kind == TargetKind::Shield);
    assert_eq!(shields.count(), 4, "three tendrils and the wall");
}

#[test]
fn a_death_clears_the_bullets_and_the_next_ship_is_safe_for_three_seconds() {
    let mut rig = Rig::empty();
    rig.hit_ship();
    rig.wait_until(1.0, |game| game.orders().bullets.clear);
    assert_eq!(rig.game.status().lives, 2);
    rig.wait_until(2.0, |game| query::<&Ship>(&game.simulation.ecs).single_mut().state == State::Flying);
    rig.wait(2.8);
    rig.hit_ship();
    assert_eq!(rig.game.status().hits_taken, 1);
    rig.wait(0.2);
    rig.hit_ship();
    assert_eq!(rig.game.status().hits_taken, 2);
}

#[test]
fn the_last_death_ends_the_game_and_a_continue_resets_the_score() {
    let carried = Some(crate::game::Carried { score: 777, lives: 1, gauges: [0.0; 3] });
    let mut rig = Rig::with("timeline: [Wait(600)]", Options { carried, ..Options::default() });
    rig.hit_ship();
    rig.wait_until(4.0, |game| game.ending() == Some(Ending::GameOver));
    assert_eq!(rig.game.status().score, 777);
    rig.tick(Controls { resume: true, ..Controls::default() });
    let status = rig.game.status();
    assert_eq!((status.ending, status.score, status.lives), (None, 0, 3));
}

#[test]
fn an_invulnerable_ship_counts_hits_and_keeps_its_lives() {
    let mut rig = Rig::with("timeline: [Wait(600)]", Options { invulnerable: true, ..Options::default() });
    rig.hit_ship();
    rig.wait(2.0);
    assert_eq!((rig.game.status().hits_taken, rig.game.status().lives), (1, 3));
}

#[test]
fn flying_into_a_rock_is_a_hit() {
    let mut rig = Rig::new("timeline: [Rock(at: (0, 0), radius: 3), Wait(600)]");
    (0..12).for_each(|_| rig.tick(towards(0.0, 1.0)));
    assert_eq!(rig.game.status().hits_taken, 0);
    (0..10).for_each(|_| rig.tick(towards(0.0, 1.0)));
    assert_eq!(rig.game.status().hits_taken, 1);
}

#[test]
fn switching_goes_round_both_ways_and_moves_the_tendrils() {
    let mut rig = Rig::empty();
    let foremost = |rig: &Rig| {
        let tendrils = query::<&Tendril>(&rig.game.simulation.ecs);
        let joints = tendrils.iter().flat_map(|tendril| tendril.joints.now);
        joints.map(|joint| joint.y - rig.game.ship().y).fold(f32::MIN, f32::max)
    };
    assert!(foremost(&rig) < 0.0);
    rig.tick(Controls { switch: Some(Switch::Previous), ..Controls::default() });
    rig.idle(15);
    assert!(rig.game.status().weapon == Weapon::Bulwark && foremost(&rig) > 2.0);
    rig.tick(Controls { switch: Some(Switch::Next), ..Controls::default() });
    assert_eq!(rig.game.status().weapon, Weapon::Needle);
}
