//! The cues that do one thing at once, and leave the timeline itself alone.

use crate::game::actions::Actions;
use crate::game::barrage::Muzzle;
use crate::game::context::Context;
use crate::game::cosmetics::Cosmetic;
use crate::game::prop;
use crate::game::rock::{self, Meteor};
use crate::game::scroll::Scroll;
use crate::game::timer::Timer;
use crate::level::Cue;

/// Does nothing for the cues that `Timeline` runs itself.
pub fn perform(cue: &Cue, cx: Context, scroll: &mut Scroll, actions: &mut Actions) {
    match cue {
        Cue::Rock(rock) => {
            let meteor = Meteor::new(rock.at, rock.velocity, rock.radius, rock.material.as_ref());
            rock::spawn(
                cx,
                &Meteor { toughness: rock.toughness, shape: rock.shape.as_ref(), ..meteor },
                actions,
            );
        }
        Cue::Prop(prop) => prop::spawn(cx, prop, actions.commands),
        Cue::Storm { pattern, at, over } => {
            let muzzle = Muzzle { at: *at, heading: 180.0, side: 1.0, owner: None, can_move: false };
            actions.barrage.start_storm(pattern, muzzle, Timer::of(*over));
        }
        Cue::Terrain(name) => actions.world.set_terrain(&cx.level.terrains[name]),
        Cue::Scroll { speed, over } => scroll.change(cx, *speed, *over),
        Cue::Water(name) => {
            actions.world.set_water(name.as_ref().map(|name| cx.level.waters[name].height));
            actions.cosmetics.push(Cosmetic::Cue(cue.clone()));
        }
        Cue::Look { .. } | Cue::Camera(_) | Cue::Music(_) | Cue::Title(_) | Cue::Hint(_) => {
            actions.cosmetics.push(Cosmetic::Cue(cue.clone()));
        }
        Cue::Wait(_)
        | Cue::Until { .. }
        | Cue::Bookmark(_)
        | Cue::Repeat { .. }
        | Cue::Meanwhile(_)
        | Cue::Loop(_)
        | Cue::Section(_)
        | Cue::From { .. }
        | Cue::Wave(_)
        | Cue::Meteors(_)
        | Cue::Boss(_)
        | Cue::Siege(_) => {}
    }
}

/// A cue that sets the scene for what follows, changed so that it takes effect at once.
pub fn settled(cue: &Cue) -> Option<Cue> {
    let mut cue = cue.clone();
    match &mut cue {
        Cue::Look { over, .. } | Cue::Scroll { over, .. } => *over = 0.0,
        Cue::Camera(wanted) => wanted.over = 0.0,
        Cue::Water(_) | Cue::Music(_) => {}
        _ => return None,
    }
    Some(cue)
}
