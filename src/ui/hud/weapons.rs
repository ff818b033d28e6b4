//! The six weapons, bottom right, each with a sketch of its fire.

use glam::{Vec2, vec2};

use crate::controls::Weapon;
use crate::ui::theme::{ICE, INK, MIST, Style, Tint};
use crate::ui::{Canvas, Rect};

const SPACING: f32 = 33.0;

pub fn draw(canvas: &mut Canvas, current: Weapon) {
    for (index, weapon) in Weapon::ALL.into_iter().enumerate() {
        let y = -SPACING * (Weapon::ALL.len() - index) as f32 + SPACING / 2.0;
        let name = format!("{weapon:?}").to_uppercase();
        let (style, tint) = if weapon == current {
            canvas.gem(&Rect::new(-126.0, y - 15.5, 128.0, 31.0).slanted(), 3.0, ICE);
            (Style::display(17.0), INK)
        } else {
            canvas.gradient(
                Rect::new(-110.0, y - 13.5, 110.0, 27.0).slanted(),
                INK.faded(0.75),
                INK.faded(0.9),
            );
            (Style::body(15.0), MIST)
        };
        canvas.text(&name, vec2(-35.0, y), style.tinted(tint).right());
        draw_icon(canvas, weapon, vec2(-17.0, y), 1.0, tint);
    }
}

pub fn draw_icon(canvas: &mut Canvas, weapon: Weapon, centre: Vec2, scale: f32, tint: Tint) {
    let strokes: &[&[(i8, i8)]] = match weapon {
        Weapon::Needle => &[&[(0, 9), (0, -9)], &[(-5, 9), (-5, -2)], &[(5, 9), (5, -2)]],
        Weapon::Fan => &[&[(0, 9), (0, -9)], &[(-3, 8), (-9, -6)], &[(3, 8), (9, -6)]],
        Weapon::Seeker => &[&[(-7, 9), (-7, 2), (-4, -3), (1, -5), (7, -5)], &[(3, -9), (8, -5), (3, 0)]],
        Weapon::Blade => &[&[(-6, 9), (6, -9)], &[(-2, -5), (-8, -3), (-7, 3)], &[(2, 5), (8, 3), (7, -3)]],
        Weapon::Prism => &[&[(-6, 9), (7, 3), (-7, -3), (6, -9)]],
        Weapon::Bulwark => &[
            &[(-9, -2), (-4, -7), (4, -7), (9, -2)],
            &[(-7, 4), (-3, -1), (3, -1), (7, 4)],
            &[(0, 4), (0, 9)],
        ],
    };
    let point = |(x, y): (i8, i8)| centre + vec2(x.into(), y.into()) * scale;
    for pair in strokes.iter().flat_map(|stroke| stroke.windows(2)) {
        canvas.line(point(pair[0]), point(pair[1]), 2.2 * scale.sqrt(), tint);
    }
}
