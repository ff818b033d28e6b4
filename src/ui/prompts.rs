//! Keys and pad buttons drawn in a line of text, for whichever device is in hand.

use glam::{Vec2, vec2};
use winit::keyboard::KeyCode;

use super::Canvas;
use super::outline::{Rect, regular_polygon};
use super::script::starts_right_to_left;
use super::theme::{GOLD, HUES, INK, PAPER, Style};
use crate::input::{Action, Bindings, Button, Device, PadButton};

const CAP_HEIGHT: f32 = 26.0;
const CAP_TEXT: Style = Style::display(16.0).tinted(INK).centred();
const CAP_GAP: f32 = 4.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Words(String),
    Button(Button),
    /// The left stick.
    Stick,
}

#[derive(Clone, Copy)]
pub struct Prompts<'a> {
    pub bindings: &'a Bindings,
    pub device: Device,
}

impl Prompts<'_> {
    /// Splits text at the actions that it names in braces. Other braces stay as they are. The pieces come
    /// in the order in which they are drawn, from left to right.
    pub fn parse(self, text: &str) -> Vec<Piece> {
        let mut groups = Vec::new();
        let mut words = String::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('{') {
            words.push_str(before);
            rest = after;
            match after.split_once('}').and_then(|(name, tail)| Some((self.named(name)?, tail))) {
                Some((buttons, tail)) => {
                    groups.extend([vec![Piece::Words(std::mem::take(&mut words))], buttons]);
                    rest = tail;
                }
                None => words.push('{'),
            }
        }
        groups.push(vec![Piece::Words(words + rest)]);
        let first_words = groups.iter().flatten().find_map(|piece| match piece {
            Piece::Words(words) if words.contains(char::is_alphabetic) => Some(words),
            _ => None,
        });
        if first_words.is_some_and(|words| starts_right_to_left(words)) {
            groups.reverse();
        }
        let mut pieces = groups.concat();
        pieces.retain(|piece| *piece != Piece::Words(String::new()));
        pieces
    }

    fn named(self, name: &str) -> Option<Vec<Piece>> {
        let bound = |actions: &[Action]| {
            let buttons =
                actions.iter().filter_map(|&action| self.bindings.buttons(action, self.device).next());
            buttons.map(Piece::Button).collect()
        };
        let fixed = |key, pad| match self.device {
            Device::Keyboard => Piece::Button(Button::Key(key)),
            Device::Pad => Piece::Button(Button::Pad(pad)),
        };
        Some(match name {
            "move" if self.device == Device::Pad => vec![Piece::Stick],
            "move" => bound(&[Action::Up, Action::Left, Action::Down, Action::Right]),
            "fire" => bound(&[Action::Fire]),
            "focus" => bound(&[Action::Focus]),
            "switch" => bound(&[Action::NEXT_WEAPON, Action::PREVIOUS_WEAPON]),
            "sweep" => bound(&[Action::PANIC_SWEEP]),
            "confirm" => vec![fixed(KeyCode::Enter, PadButton::South)],
            "back" => vec![fixed(KeyCode::Escape, PadButton::East)],
            "pause" => vec![fixed(KeyCode::Escape, PadButton::Start)],
            "sideways" => {
                vec![fixed(KeyCode::ArrowLeft, PadButton::Left), fixed(KeyCode::ArrowRight, PadButton::Right)]
            }
            "upright" => {
                vec![fixed(KeyCode::ArrowUp, PadButton::Up), fixed(KeyCode::ArrowDown, PadButton::Down)]
            }
            _ => return None,
        })
    }

    pub fn draw(self, canvas: &mut Canvas, text: &str, at: Vec2, style: Style) {
        draw(canvas, &self.parse(text), at, style);
    }
}

pub fn width(canvas: &mut Canvas, pieces: &[Piece], style: Style) -> f32 {
    pieces.iter().map(|piece| piece_width(canvas, piece, style)).sum()
}

pub fn draw(canvas: &mut Canvas, pieces: &[Piece], at: Vec2, style: Style) {
    let mut left = at.x - width(canvas, pieces, style) * style.anchor;
    for piece in pieces {
        let width = piece_width(canvas, piece, style);
        let cap = Rect::around(vec2(left + width / 2.0, at.y), vec2(width - CAP_GAP, CAP_HEIGHT));
        match piece {
            Piece::Words(words) => _ = canvas.text(words, cap.centre(), style.centred()),
            Piece::Button(button) => draw_button(canvas, *button, cap),
            Piece::Stick => {
                canvas.stroke(&regular_polygon(cap.centre(), 13.0, 20, 0.0), 2.0, PAPER);
                canvas.fill(&regular_polygon(cap.centre(), 9.0, 20, 0.0), PAPER);
                canvas.text("L", cap.centre(), Style { size: 13.0, ..CAP_TEXT });
            }
        }
        left += width;
    }
}

fn piece_width(canvas: &mut Canvas, piece: &Piece, style: Style) -> f32 {
    match piece {
        Piece::Words(words) => canvas.measure(words, style),
        Piece::Button(button) if arrow(*button).is_none() => {
            (canvas.measure(&button.label(), CAP_TEXT) + 14.0).max(CAP_HEIGHT) + CAP_GAP
        }
        Piece::Button(_) | Piece::Stick => CAP_HEIGHT + CAP_GAP,
    }
}

fn draw_button(canvas: &mut Canvas, button: Button, cap: Rect) {
    let face = match button {
        Button::Pad(PadButton::East) => Some(HUES[0]),
        Button::Pad(PadButton::South) => Some(HUES[1]),
        Button::Pad(PadButton::West) => Some(HUES[2]),
        Button::Pad(PadButton::North) => Some(GOLD),
        _ => None,
    };
    match face {
        Some(tint) => canvas.fill(&regular_polygon(cap.centre(), CAP_HEIGHT / 2.0, 20, 0.0), tint),
        None => canvas.gem(&cap.chamfered(5.0), 2.0, PAPER.towards(INK, 0.08)),
    }
    match arrow(button) {
        Some(heading) => canvas.fill(&regular_polygon(cap.centre(), 7.0, 3, heading), INK),
        None => _ = canvas.text(&button.label(), cap.centre(), CAP_TEXT),
    }
}

/// The heading of an arrow key or a d-pad button, in degrees clockwise from up.
fn arrow(button: Button) -> Option<f32> {
    match button {
        Button::Key(KeyCode::ArrowUp) | Button::Pad(PadButton::Up) => Some(0.0),
        Button::Key(KeyCode::ArrowRight) | Button::Pad(PadButton::Right) => Some(90.0),
        Button::Key(KeyCode::ArrowDown) | Button::Pad(PadButton::Down) => Some(180.0),
        Button::Key(KeyCode::ArrowLeft) | Button::Pad(PadButton::Left) => Some(270.0),
        _ => None,
    }
}
