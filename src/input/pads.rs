//! Gamepads through gilrs, plugged in and out at any time.

use gilrs::ev::filter::{Filter, axis_dpad_to_button};
use gilrs::{Axis, EventType, Gilrs, GilrsBuilder, MappingSource};

use super::rumble::{Motors, Pulse};
use super::{Button, InputEvent, PadButton, Source};
use crate::event::Event;

/// The default value reports no pads, and stands in on a system without gamepad support.
#[derive(Default)]
pub struct Pads {
    gilrs: Option<Gilrs>,
    motors: Motors,
}

impl Pads {
    pub fn open() -> Result<Self, String> {
        // The default filters include the driver's dead zone, which would add to the player's.
        let builder = GilrsBuilder::new()
            .with_default_filters(false)
            .set_update_state(false)
            .set_axis_to_btn(0.4, 0.25);
        let gilrs = builder.build().map_err(|error| error.to_string())?;
        Ok(Self { gilrs: Some(gilrs), motors: Motors::default() })
    }

    /// A line for each pad that is plugged in, for bug reports.
    pub fn describe(&self) -> Vec<String> {
        let describe = |(_, pad): (_, gilrs::Gamepad)| {
            let layout = match pad.mapping_source() {
                MappingSource::SdlMappings => "a known layout",
                MappingSource::Driver => "the driver's layout",
                MappingSource::None => "no known layout",
            };
            let rumble = if pad.is_ff_supported() { "rumble" } else { "no rumble" };
            format!("{}: {layout}, {rumble}", pad.name())
        };
        self.gilrs.iter().flat_map(Gilrs::gamepads).map(describe).collect()
    }

    pub fn poll(&mut self) -> Vec<(Source, InputEvent)> {
        let Some(gilrs) = &mut self.gilrs else { return Vec::new() };
        let mut events = Vec::new();
        while let Some(event) = gilrs.next_event().filter_ev(&axis_dpad_to_button, gilrs) {
            gilrs.update(&event);
            let translated = match event.event {
                EventType::ButtonPressed(button, _) => translate(button).map(InputEvent::Pressed),
                EventType::ButtonReleased(button, _) => translate(button).map(InputEvent::Released),
                EventType::AxisChanged(Axis::LeftStickX, x, _) => Some(InputEvent::StickX(x)),
                EventType::AxisChanged(Axis::LeftStickY, y, _) => Some(InputEvent::StickY(y)),
                EventType::Disconnected => Some(InputEvent::Disconnected),
                _ => None,
            };
            events.extend(translated.map(|translated| (Source::Pad(event.id.into()), translated)));
        }
        events
    }

    /// Plays the strongest rumble that a tick's events call for, if the active source is a pad.
    pub fn rumble(&mut self, active_source: Source, events: &[Event], strength: f32) {
        let (Some(gilrs), Some(pulse)) = (&mut self.gilrs, Pulse::of(events, strength)) else { return };
        let pad = gilrs
            .gamepads()
            .find(|(id, pad)| Source::Pad((*id).into()) == active_source && pad.is_ff_supported());
        if let Some(id) = pad.map(|(id, _)| id) {
            self.motors.play(gilrs, id, pulse);
        }
    }
}

fn translate(button: gilrs::Button) -> Option<Button> {
    use gilrs::Button as B;
    Some(Button::Pad(match button {
        B::South => PadButton::South,
        B::East => PadButton::East,
        B::West => PadButton::West,
        B::North => PadButton::North,
        B::LeftTrigger => PadButton::LeftBumper,
        B::RightTrigger => PadButton::RightBumper,
        B::LeftTrigger2 => PadButton::LeftTrigger,
        B::RightTrigger2 => PadButton::RightTrigger,
        B::LeftThumb => PadButton::LeftStick,
        B::RightThumb => PadButton::RightStick,
        B::Select => PadButton::Select,
        B::Start => PadButton::Start,
        B::DPadUp => PadButton::Up,
        B::DPadDown => PadButton::Down,
        B::DPadLeft => PadButton::Left,
        B::DPadRight => PadButton::Right,
        B::C | B::Z | B::Mode | B::Unknown => return None,
    }))
}
