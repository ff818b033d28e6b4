//! How to play: the controls for the device in hand, the weapons, and the rules that matter.

use glam::{Vec2, vec2};

use crate::controls::{Hue, Sweep, Weapon};
use crate::input::Action;
use crate::ui::hud::{draw_emblem, draw_weapon_icon};
use crate::ui::panel::{self, HEADER_HEIGHT, PADDING};
use crate::ui::theme::{HUES, ICE, MIST, Style};
use crate::ui::{Canvas, Piece, Prompts, prompts};

pub const GUIDE_PAGES: usize = 3;
const WIDTH: f32 = 900.0;
const SPACING: f32 = 66.0;
const NAME_LEFT: f32 = 200.0;

pub fn guide(canvas: &mut Canvas, page: usize, prompts: Prompts, age: f32) {
    let area = panel::centred(canvas, vec2(WIDTH, HEADER_HEIGHT + 6.0 * SPACING + 20.0));
    panel::draw(canvas, area, ["Flying", "Weapons", "Staying alive"][page], age, |canvas| {
        canvas.text(
            &format!("{} / {GUIDE_PAGES}", page + 1),
            vec2(WIDTH - PADDING, 44.0),
            Style::caption().right(),
        );
        match page {
            0 => flying(canvas, prompts),
            1 => weapons(canvas),
            _ => defence(canvas, prompts),
        }
    });
}

fn flying(canvas: &mut Canvas, prompts: Prompts) {
    let rows = [
        (
            "{move}",
            "Move",
            "Rock and peaks with a glowing outline are in your way, and in the bullets' way too.",
        ),
        ("{fire}", "Fire", "Hold it down. Auto-fire is in the options."),
        ("{focus}", "Focus", "Fly slowly and see your hitbox. Only that dot can be hit."),
        ("{switch}", "Switch weapon", "Each weapon also sets the formation of your three tendrils."),
        ("{sweep}", "Sweep", "Cancels bullets. Pressed just after a hit, it still saves the ship."),
        ("{pause}", "Pause", "Options and this guide are there too."),
    ];
    for (index, (buttons, name, text)) in rows.into_iter().enumerate() {
        let mark = row(canvas, index, name, text);
        prompts.draw(canvas, buttons, mark, Style::body(18.0).centred());
    }
}

fn weapons(canvas: &mut Canvas) {
    for (index, weapon) in Weapon::ALL.into_iter().enumerate() {
        let text = match weapon {
            Weapon::Needle => "The most damage, straight ahead. The tendrils trail behind and cover little.",
            Weapon::Fan => "A wide spread for crowds. The tendrils open as wings.",
            Weapon::Seeker => "Homes in while you dodge. The tendrils orbit loosely.",
            Weapon::Blade => "Cuts meteors and enemies. The tendrils run as rails beside you.",
            Weapon::Prism => "Bounces off terrain and rock. The tendrils guard your back and sides.",
            Weapon::Bulwark => "Short and weak, but the tendrils weave a wall in front.",
        };
        let mark = row(canvas, index, &format!("{weapon:?}"), text);
        draw_weapon_icon(canvas, weapon, mark, 2.0, ICE);
    }
}

fn defence(canvas: &mut Canvas, prompts: Prompts) {
    let sweeps = [
        "A lance that clears the way ahead.",
        "A ring all round the ship.",
        "A wall that rolls up the field.",
    ];
    for (index, hue) in Hue::ALL.into_iter().enumerate() {
        let action = Action::Sweep(Sweep::Of(hue));
        let mark = row(canvas, index, &action.label(), sweeps[index]);
        draw_emblem(canvas, hue, mark - Vec2::X * 24.0, HUES[index], true);
        let button: Vec<_> =
            prompts.bindings.buttons(action, prompts.device).take(1).map(Piece::Button).collect();
        prompts::draw(canvas, &button, mark + Vec2::X * 4.0, Style::body(18.0));
    }
    row(canvas, 3, "Tendrils", "They absorb bullets. Crystals lengthen them, and each sweep shortens one.");
    row(canvas, 4, "Cover", "Mountains and meteors stop bullets. Cut a meteor, and every piece is a shield.");
    row(canvas, 5, "Score", "Grazing, absorbing and cutting raise the multiplier, which soon drains away.");
}

/// Draws a name and its description. Returns the middle of the space on their left, where the row's icon goes.
fn row(canvas: &mut Canvas, index: usize, name: &str, text: &str) -> Vec2 {
    let y = HEADER_HEIGHT + SPACING * (index as f32 + 0.5);
    canvas.text(name, vec2(NAME_LEFT, y - 13.0), Style::display(21.0));
    canvas.text_within(
        text,
        vec2(NAME_LEFT, y + 13.0),
        WIDTH - NAME_LEFT - 16.0,
        1,
        Style::body(17.0).tinted(MIST),
    );
    vec2(NAME_LEFT / 2.0 + 6.0, y)
}
