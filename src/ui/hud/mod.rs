//! The display over the fight. It keeps to the corners, which the tilted field leaves free.

mod banner;
mod boss;
mod gauges;
mod score;
mod weapons;

use glam::{Vec2, vec2};

pub(super) use gauges::draw_emblem;
pub(super) use weapons::draw_icon as draw_weapon_icon;

use super::theme::{GOLD, HUES, PAPER, Style, ease_out};
use super::{Canvas, Prompts};
use crate::field;
use crate::render::Palette;
use crate::scene::Camera;
use crate::status::{Popup, PopupKind, Status};

/// The distance from the window's edges to the HUD.
const MARGIN: f32 = 20.0;

pub struct Hud<'a> {
    pub status: &'a Status,
    pub camera: &'a Camera,
    pub prompts: Prompts<'a>,
    pub palette: Palette,
    pub high_score: u64,
    /// Whether to show the hits taken, as practice does.
    pub counts_hits: bool,
    pub damage_numbers: bool,
    /// Whether to show titles, hints and warnings.
    pub banners: bool,
}

impl<'a> Hud<'a> {
    /// A HUD with the default settings and no high score.
    pub fn new(status: &'a Status, camera: &'a Camera, prompts: Prompts<'a>) -> Self {
        Self {
            status,
            camera,
            prompts,
            palette: Palette::Standard,
            high_score: 0,
            counts_hits: false,
            damage_numbers: false,
            banners: true,
        }
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        let status = self.status;
        for popup in
            status.popups.iter().filter(|popup| self.damage_numbers || popup.kind == PopupKind::Points)
        {
            self.draw_popup(canvas, popup);
        }
        // In a very wide window the corners stay near the field, where the eye can reach them.
        let size = canvas.size();
        let inset = ((size.x - size.y * 16.0 / 9.0) / 2.0).max(0.0) + MARGIN;
        let (left, right, bottom) = (inset, size.x - inset, size.y - MARGIN);
        self.corner(canvas, vec2(left, MARGIN), |canvas| score::draw_score(canvas, self));
        self.corner(canvas, vec2(right, MARGIN), |canvas| score::draw_lives(canvas, self));
        self.corner(canvas, vec2(left, bottom), |canvas| {
            gauges::draw(canvas, status, HUES.map(|hue| hue.in_palette(self.palette)))
        });
        self.corner(canvas, vec2(right, bottom), |canvas| weapons::draw(canvas, status.weapon));
        if let Some(boss) = &status.boss {
            boss::draw(canvas, boss);
        }
        if let Some(banner) = status.banner.as_ref().filter(|_| self.banners) {
            banner::draw(canvas, banner, self.prompts);
        }
    }

    /// Draws with the origin in a corner, fading as the ship comes close so as to hide nothing near it.
    fn corner(&self, canvas: &mut Canvas, corner: Vec2, draw: impl FnOnce(&mut Canvas)) {
        let ship = project(self.camera, self.status.ship, canvas.size());
        let distance = ship.map_or(f32::MAX, |ship| ((ship - corner).abs() / vec2(1.0, 1.7)).max_element());
        canvas.group(((distance - 100.0) / 70.0).clamp(0.3, 1.0), corner, draw);
    }

    fn draw_popup(&self, canvas: &mut Canvas, popup: &Popup) {
        let Some(at) = project(self.camera, popup.at, canvas.size()) else { return };
        let style = match popup.kind {
            PopupKind::Points if popup.amount >= 5000 => Style::display(26.0).tinted(GOLD),
            PopupKind::Points => Style::display(17.0).tinted(GOLD),
            PopupKind::Damage => Style::body(14.0).tinted(PAPER),
        };
        canvas.group((1.0 - popup.progress) * 3.0, vec2(0.0, -30.0 * ease_out(popup.progress)), |canvas| {
            canvas.digits(&popup.amount.to_string(), at, style.centred().shadowed());
        });
    }
}

/// Where a point of the field appears, unless it is behind the camera.
pub fn project(camera: &Camera, point: Vec2, size: Vec2) -> Option<Vec2> {
    let clip = camera.projection(size.x / size.y) * camera.view() * field::to_world(point).extend(1.0);
    (clip.w > Camera::NEAR).then(|| (vec2(clip.x, -clip.y) / clip.w + 1.0) / 2.0 * size)
}
