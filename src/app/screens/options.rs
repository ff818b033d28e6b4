//! The options. Each takes effect as it changes.

use super::menu::{Menu, variant};
use super::{Screen, Transition};
use crate::app::settings::Settings;
use crate::input::{self, Action, Device};
use crate::render::{self, Effect, Palette, Quality};
use crate::ui::Piece;
use crate::ui::menu::Value;

const UNIT_RANGE: std::ops::RangeInclusive<f32> = 0.0..=1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Game,
    Controls,
    Bindings(Device),
    Sound,
    Display,
    Effects,
    Comfort,
}

pub fn sections(menu: &mut Menu) {
    menu.title("Options");
    let sections = [
        ("Game", "Speed, aim assist and damage numbers.", Section::Game),
        ("Controls", "Keys, buttons, auto-fire, dead zone and rumble.", Section::Controls),
        ("Sound", "Volumes.", Section::Sound),
        ("Display", "Fullscreen, vsync, quality and effects.", Section::Display),
        ("Comfort", "Flashes, shake, colour-blind palettes and dimming.", Section::Comfort),
    ];
    for (label, help, section) in sections {
        menu.link(label, help, || Screen::Section(section));
    }
    menu.link("Credits", "What Facetfall is built on.", || Screen::Credits { won: false });
}

pub fn section(menu: &mut Menu, settings: &mut Settings, section: Section) {
    menu.title(&variant(&section));
    match section {
        Section::Game => game(menu, settings),
        Section::Controls => controls(menu, &mut settings.input),
        Section::Bindings(device) => bindings(menu, &mut settings.input, device),
        Section::Sound => {
            menu.slider("Master", "Everything.", &mut settings.volumes.master, UNIT_RANGE);
            menu.slider("Music", "The songs.", &mut settings.volumes.music, UNIT_RANGE);
            menu.slider("Effects", "The fight and the menus.", &mut settings.volumes.effects, UNIT_RANGE);
        }
        Section::Display => display(menu, settings),
        Section::Effects => effects(menu, &mut settings.picture),
        Section::Comfort => comfort(menu, &mut settings.picture),
    }
}

fn game(menu: &mut Menu, settings: &mut Settings) {
    let help = "Slows everything down. Scores are marked with the slowest speed used.";
    menu.slider("Game speed", help, &mut settings.game_speed, Settings::GAME_SPEEDS);
    let help = "Leans your fire towards a target, from the next stage that starts. Scores are marked.";
    menu.switch("Aim assist", help, &mut settings.aim_assist);
    menu.switch("Damage numbers", "Shows the damage that your shots deal.", &mut settings.damage_numbers);
}

fn controls(menu: &mut Menu, input: &mut input::Settings) {
    menu.link("Keyboard", "Choose the keys.", || Screen::Section(Section::Bindings(Device::Keyboard)));
    menu.link("Gamepad", "Choose the buttons.", || Screen::Section(Section::Bindings(Device::Pad)));
    menu.switch("Auto-fire", "The ship fires by itself, and holding fire stops it.", &mut input.auto_fire);
    let help = "Raise it if the ship drifts with the stick at rest.";
    menu.slider("Dead zone", help, &mut input.dead_zone, input::Settings::DEAD_ZONES);
    menu.slider("Rumble", "How hard the gamepad shakes.", &mut input.rumble, UNIT_RANGE);
}

fn bindings(menu: &mut Menu, input: &mut input::Settings, device: Device) {
    menu.title(if device == Device::Pad { "Gamepad" } else { "Keyboard" });
    for action in Action::all() {
        let buttons = input.bindings.buttons(action, device).map(Piece::Button).collect();
        let help = "Choose it, then press its new button. One that is in use is swapped.";
        if menu.button(&action.label(), help, Value::Buttons(buttons)) {
            menu.transition = Some(Transition::Open(Screen::Capture(action, device)));
        }
    }
    if menu.button("Reset to defaults", "For this device only.", Value::None) {
        input.bindings.reset(device);
    }
}

fn display(menu: &mut Menu, settings: &mut Settings) {
    menu.switch("Fullscreen", "F11 switches it at any time.", &mut settings.fullscreen);
    menu.switch("Vsync", "Off lowers the input delay, but the picture may tear.", &mut settings.vsync);
    let mut quality = settings.picture.quality;
    if menu.choice(
        "Quality",
        "Sets every effect. It never changes play.",
        &mut quality,
        &Quality::ALL,
        variant,
    ) {
        settings.choose_quality(quality);
    }
    let help = "The world's resolution. Enemy bullets and text stay sharp.";
    menu.slider("Render scale", help, &mut settings.picture.render_scale, render::Settings::RENDER_SCALES);
    menu.link("Effects", "A switch for each.", || Screen::Section(Section::Effects));
}

fn effects(menu: &mut Menu, picture: &mut render::Settings) {
    for &effect in Effect::all() {
        let mut on = picture.is_on(effect);
        if menu.switch(effect.label(), "Choosing a quality resets these.", &mut on) {
            picture.switch(effect, on);
        }
    }
}

fn comfort(menu: &mut Menu, picture: &mut render::Settings) {
    menu.slider(
        "Flashes",
        "The strength of full-screen flashes, in every level.",
        &mut picture.flash,
        UNIT_RANGE,
    );
    menu.slider("Shake", "How far the camera shakes, in every level.", &mut picture.shake, UNIT_RANGE);
    let help = "Pulls apart the colours that you find alike. The three colours differ in shape too.";
    menu.choice("Colours", help, &mut picture.palette, &Palette::ALL, variant);
    let help = "Darkens terrain, water and sky, so that the fight stands out.";
    menu.slider("Dim background", help, &mut picture.background_dimming, UNIT_RANGE);
}
