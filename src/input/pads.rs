//! Gamepads through gilrs, plugged in and out at any time.

use gilrs::ev::filter::{Filter, axis_dpad_to_button};
use gilrs::{Axis, EventType, Gilrs, GilrsBuilder};

use super::rumble::{Motors, Pulse};
use super::{Button, PadButton, Signal, Source};
use crate::event::Event;

/// The default has no pads and never will, as on a system without gamepad support.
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

    pub fn poll(&mut self) -> Vec<(Source, Signal)> {
        let Some(gilrs) = &mut self.gilrs else { return Vec::new() };
        let mut signals = Vec::new();
        while let Some(event) = gilrs.next_event().filter_ev(&axis_dpad_to_button, gilrs) {
            gilrs.update(&event);
            let signal = match event.event {
                EventType::ButtonPressed(button, _) => translate(button).map(Signal::Pressed),
                EventType::ButtonReleased(button, _) => translate(button).map(Signal::Released),
                EventType::AxisChanged(Axis::LeftStickX, x, _) => Some(Signal::TiltedX(x)),
                EventType::AxisChanged(Axis::LeftStickY, y, _) => Some(Signal::TiltedY(y)),
                EventType::Disconnected => Some(Signal::Gone),
                _ => None,
            };
            signals.extend(signal.map(|signal| (Source::Pad(event.id.into()), signal)));
        }
        signals
    }

    /// Shakes the pad in hand, if that is what is in hand, for the weightiest of a tick's events.
    pub fn rumble(&mut self, in_hand: Source, events: &[Event], strength: f32) {
        let (Some(gilrs), Some(pulse)) = (&mut self.gilrs, Pulse::of(events, strength)) else { return };
        let pad =
            gilrs.gamepads().find(|(id, pad)| Source::Pad((*id).into()) == in_hand && pad.is_ff_supported());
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
