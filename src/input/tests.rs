use winit::event::WindowEvent;
use winit::keyboard::{KeyCode, ModifiersState};

use super::rumble::Pulse;
use super::*;
use crate::controls::{Hue, Sweep, Switch, Weapon};
use crate::event::{Event, EventKind};

const PAD: Source = Source::Pad(0);

fn press(input: &mut Input, key: KeyCode) {
    input.feed(Source::Keyboard, InputEvent::Pressed(Button::Key(key)));
}

fn tap(input: &mut Input, key: KeyCode) {
    press(input, key);
    input.feed(Source::Keyboard, InputEvent::Released(Button::Key(key)));
}

fn tick(input: &mut Input) -> Controls {
    input.take_controls(&Settings::default())
}

fn holding(keys: &[KeyCode]) -> Controls {
    let mut input = Input::default();
    keys.iter().for_each(|&key| press(&mut input, key));
    tick(&mut input)
}

fn tilted(x: f32, y: f32) -> Vec2 {
    let mut input = Input::default();
    input.feed(PAD, InputEvent::StickX(x));
    input.feed(PAD, InputEvent::StickY(y));
    tick(&mut input).stick.direction()
}

fn navs(input: &mut Input, seconds: f32) -> Vec<Nav> {
    input.take_menu_inputs(seconds).iter().filter_map(|menu_input| menu_input.nav).collect()
}

#[test]
fn both_keyboard_layouts_fly_the_same() {
    let arrows = holding(&[KeyCode::ArrowUp, KeyCode::ArrowLeft, KeyCode::KeyZ, KeyCode::ShiftLeft]);
    assert_eq!(arrows, holding(&[KeyCode::KeyW, KeyCode::KeyA, KeyCode::Space, KeyCode::ShiftRight]));
    assert!(arrows.fire && arrows.focus);
    assert!(arrows.stick.direction().abs_diff_eq(Vec2::new(-1.0, 1.0) / 2.0_f32.sqrt(), 0.01));
}

#[test]
fn opposite_directions_cancel_even_two_keys_against_one() {
    let controls = holding(&[KeyCode::ArrowLeft, KeyCode::KeyA, KeyCode::ArrowRight, KeyCode::ArrowUp]);
    assert_eq!(controls.stick.direction(), Vec2::Y);
}

#[test]
fn a_tap_between_ticks_lasts_one_tick() {
    let mut input = Input::default();
    [KeyCode::KeyZ, KeyCode::ArrowRight, KeyCode::KeyX].into_iter().for_each(|key| tap(&mut input, key));
    let first = tick(&mut input);
    assert_eq!((first.fire, first.stick.direction(), first.sweep), (true, Vec2::X, Some(Sweep::Fullest)));
    assert_eq!(tick(&mut input), Controls::default());
}

#[test]
fn presses_in_one_frame_take_a_tick_each_and_key_repeat_adds_none() {
    let mut input = Input::default();
    tap(&mut input, KeyCode::Digit4);
    press(&mut input, KeyCode::KeyC);
    press(&mut input, KeyCode::KeyC);
    let switches = [(); 3].map(|()| tick(&mut input).switch);
    assert_eq!(switches, [Some(Switch::To(Weapon::Blade)), Some(Switch::Next), None]);
}

#[test]
fn the_dead_zone_is_round_and_keeps_the_direction() {
    assert_eq!(tilted(0.13, 0.13), Vec2::ZERO);
    assert!(tilted(0.19, 0.19).x > 0.0, "each axis is inside the zone, but the tilt is not");
    // 0.575 is half way from the zone's edge, 0.2, to full tilt, 0.95.
    assert!(tilted(0.575 * 0.96, 0.575 * 0.28).abs_diff_eq(Vec2::new(0.48, 0.14), 0.01));
    assert!((tilted(1.0, 1.0).length() - 1.0).abs() < 0.01);
}

#[test]
fn auto_fire_shoots_until_fire_is_held() {
    let (mut input, settings) = (Input::default(), Settings { auto_fire: true, ..Settings::default() });
    assert!(input.take_controls(&settings).fire);
    press(&mut input, KeyCode::KeyZ);
    assert!(!input.take_controls(&settings).fire);
}

#[test]
fn an_unplugged_pad_lets_go_of_its_own_buttons_only() {
    let mut input = Input::default();
    press(&mut input, KeyCode::ShiftLeft);
    input.feed(PAD, InputEvent::Pressed(Button::Pad(PadButton::South)));
    input.feed(PAD, InputEvent::StickX(1.0));
    assert_eq!(input.device(), Device::Pad);
    input.feed(PAD, InputEvent::Disconnected);
    assert_eq!(tick(&mut input), Controls { focus: true, ..Controls::default() });
    input.feed(PAD, InputEvent::StickY(1.0));
    assert_eq!(tick(&mut input).stick.direction(), Vec2::Y, "the old tilt does not come back");
}

#[test]
fn two_shifts_let_go_though_only_one_release_is_reported() {
    let (mut input, mut keyboard) = (Input::default(), Keyboard::default());
    let mut modifiers = |input: &mut Input, state: ModifiersState| {
        let events = keyboard.translate(&WindowEvent::ModifiersChanged(state.into()));
        events.into_iter().for_each(|event| input.feed(Source::Keyboard, event));
        tick(input).focus
    };
    press(&mut input, KeyCode::ShiftLeft);
    assert!(modifiers(&mut input, ModifiersState::SHIFT));
    tap(&mut input, KeyCode::ShiftRight);
    assert!(modifiers(&mut input, ModifiersState::SHIFT | ModifiersState::CONTROL));
    assert!(!modifiers(&mut input, ModifiersState::CONTROL));
}

#[test]
fn drift_does_not_change_the_active_device() {
    let mut input = Input::default();
    input.feed(PAD, InputEvent::StickX(0.3));
    assert_eq!(input.device(), Device::Keyboard);
}

#[test]
fn rebinding_a_taken_key_swaps_and_a_reset_spares_the_other_device() {
    let mut bindings = Bindings::default();
    let (x, z, north) =
        (Button::Key(KeyCode::KeyX), Button::Key(KeyCode::KeyZ), Button::Pad(PadButton::North));
    bindings.bind(Action::Fire, x);
    bindings.bind(Action::Fire, north);
    assert_eq!([x, z].map(|key| bindings.action(key)), [Some(Action::Fire), Some(Action::PANIC_SWEEP)]);
    assert_eq!(bindings.action(Button::Pad(PadButton::South)), Some(Action::Sweep(Sweep::Of(Hue::Green))));
    bindings.reset(Device::Keyboard);
    assert_eq!([z, north].map(|button| bindings.action(button)), [Some(Action::Fire); 2]);
}

#[test]
fn every_action_has_default_keys_of_its_own() {
    let bindings = Bindings::default();
    for action in Action::all() {
        let keys: Vec<_> = bindings.buttons(action, Device::Keyboard).collect();
        assert!(
            !keys.is_empty() && keys.iter().all(|&key| bindings.action(key) == Some(action)),
            "{action:?}"
        );
    }
}

#[test]
fn a_held_direction_steps_once_then_repeats() {
    let mut input = Input::default();
    press(&mut input, KeyCode::ArrowDown);
    let mut steps_in = |frames| (0..frames).flat_map(|_| navs(&mut input, 0.02)).count();
    assert_eq!(steps_in(18), 1);
    assert_eq!(steps_in(25), 5);
}

#[test]
fn a_stick_trembling_at_the_threshold_steps_once() {
    let mut input = Input::default();
    let steps: Vec<_> = [0.65, 0.55, 0.65, 0.5, 0.7]
        .into_iter()
        .flat_map(|tilt| {
            input.feed(PAD, InputEvent::StickY(tilt));
            navs(&mut input, 0.01)
        })
        .collect();
    assert_eq!(steps, [Nav::Up]);
}

#[test]
fn rumble_follows_the_strongest_event_and_the_setting() {
    let events = [EventKind::EnemyDestroyed, EventKind::ShipDestroyed, EventKind::Grazed]
        .map(|kind| Event { kind, at: Vec2::ZERO });
    assert_eq!(Pulse::of(&events, 0.5), Some(Pulse { strong: 0.5, weak: 0.5, millis: 500 }));
    assert_eq!(Pulse::of(&events, 0.0), None);
    assert_eq!(Pulse::of(&events[2..], 1.0), None);
}
