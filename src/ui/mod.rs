//! The 2D layer over the scene: the HUD and what the screens look like.
//!
//! Everything here is a function from plain data to a [`Canvas`], which a [`Painter`] then draws over any
//! texture, in a window or not. What the screens do is in `app::screens`.

mod canvas;
mod fonts;
mod hud;
pub mod logo;
pub mod menu;
mod outline;
pub mod overlays;
mod painter;
mod panel;
mod prompts;
mod script;
pub mod sheets;
#[cfg(test)]
mod tests;
mod theme;
mod typeset;

pub use canvas::Canvas;
pub use fonts::missing_characters;
pub use hud::{Hud, project};
use outline::Rect;
pub use painter::Painter;
pub use prompts::{Piece, Prompts};
pub use theme::{Tint, clock, grouped};
