//! The fields of the steps that fire and move. As in `script`, the doc comments are an author's reference.
//!
//! Every field is an `Option`, because its default depends on the file's units or on an enclosing shape.

use serde::Deserialize;

use super::script::{Script, Step};
use super::value::{Setting, Value};
use crate::source::{Name, Spanned, refers_to};

/// The fields of `Fire`, `Ring`, `Fan`, `Line`, `Wall` and `Spiral`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Firing {
    /// How many bullets there are, rounded down, from 0 to 65,536. A `Spiral` calls it `arms`, and has 1 unless it
    /// says otherwise.
    #[serde(alias = "arms")]
    pub count: Option<Value>,
    /// The speed of the last bullet, in units a second. The others' speeds run evenly from `speed` to it.
    /// Default: the same as `speed`.
    pub up_to: Option<Value>,
    /// The angle from the first bullet of a `Fan` to the last, in degrees.
    pub spread: Option<Value>,
    /// The distance from the first bullet of a `Wall` to the last, in units, from 0 to 1,000.
    pub width: Option<Value>,
    /// How many bullets in a row are left out. A ring's gap is centred on its heading. Default: `0`.
    pub gap: Option<Value>,
    /// Where the gap lies, from 0 (the left end, when fired down the screen) to 1. Default: `0.5`.
    pub gap_at: Option<Value>,
    /// How far a `Spiral` turns from one ring to the next, in degrees clockwise.
    pub turn: Option<Value>,
    /// The time between the rings of a `Spiral`, in seconds, from 0.001 to 1,000. Default: `0.1`.
    pub every: Option<Value>,
    /// How long a `Spiral` goes on, in seconds. Default: for ever.
    pub lasting: Option<Value>,

    /// The direction of fire, in degrees clockwise from up. Default: `Aim(0)`.
    pub heading: Option<Setting<Value>>,
    /// The bullets' speed, in units a second, from -360 to 360. Default: `10`.
    pub speed: Option<Setting<Value>>,
    /// The bullets' style, a name from `bullets`. `Style` changes the default. Default: `"orb"`.
    #[serde(deserialize_with = "refers_to::bullets")]
    pub bullet: Option<Name>,
    /// How long each bullet lives, in seconds, at most 30. It also ends when it leaves the arena. Default: `15`.
    pub life: Option<Value>,
    /// How far from the emitter the shape is fired, in units along the field's axes. Default: `(0, 0)`.
    pub offset: Option<(Value, Value)>,
    /// A place on the field to fire from, in units. Default: the emitter's place.
    pub at: Option<(Value, Value)>,
    /// How far along its heading each bullet starts, in units, from -100 to 100. Default: `0`.
    pub radius: Option<Value>,
    /// Each bullet's own script. It sees the variables as they were when the bullet was fired. Default: none.
    pub then: Option<Script>,
    /// A shape, `Laser` or `Warn` to fire in place of each bullet. It inherits that bullet's place, heading, speed,
    /// style, life and script, and `Relative` counts from that bullet. Default: none.
    pub of: Option<Spanned<Step>>,
}

/// Which of `Firing`'s fields, of those that only some shapes have, one shape must be given and may be given.
pub struct ShapeFields {
    pub step: &'static str,
    pub needed: &'static [&'static str],
    pub optional: &'static [&'static str],
}

/// A field of `Firing` that is in none of these lists belongs to every shape.
pub const SHAPE_FIELDS: [ShapeFields; 6] = [
    ShapeFields { step: "Fire", needed: &[], optional: &[] },
    ShapeFields { step: "Ring", needed: &["count"], optional: &["gap", "up_to"] },
    ShapeFields { step: "Fan", needed: &["count", "spread"], optional: &["gap", "gap_at", "up_to"] },
    ShapeFields { step: "Line", needed: &["count", "up_to"], optional: &["gap", "gap_at"] },
    ShapeFields { step: "Wall", needed: &["count", "width"], optional: &["gap", "gap_at", "up_to"] },
    ShapeFields {
        step: "Spiral",
        needed: &["turn"],
        optional: &["count", "every", "lasting", "gap", "up_to"],
    },
];

/// The fields of `Laser`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Laser {
    /// The direction in which it starts, in degrees clockwise from up. Default: `Aim(0)`.
    pub heading: Option<Setting<Value>>,
    /// A fixed place on the field to fire from, in units. Default: it follows the emitter.
    pub at: Option<(Value, Value)>,
    /// How far from the emitter it starts, in units along the field's axes. Default: `(0, 0)`.
    pub offset: Option<(Value, Value)>,
    /// A name from `bullets`, whose colour it takes. `Style` changes the default. Default: `"orb"`.
    #[serde(deserialize_with = "refers_to::bullets")]
    pub bullet: Option<Name>,
    /// How long the harmless line shows before it fires, in seconds. Default: `1`.
    pub warning: Option<Value>,
    /// How long it fires, in seconds. Default: `1.5`.
    pub lasting: Option<Value>,
    /// The beam's width, in units, from 0.1 to 8. Default: `0.8`.
    pub width: Option<Value>,
    /// The beam's length, in units, from 0.1 to 100. Cover cuts it short. Default: `60`.
    pub length: Option<Value>,
    /// How fast it turns once it fires, in degrees a second clockwise, from -3,600 to 3,600. Default: `0`.
    pub turn: Option<Value>,
}

/// The fields of `Warn`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Warn {
    /// The direction in which the chevrons run, in degrees clockwise from up. Default: `Aim(0)`.
    pub heading: Option<Setting<Value>>,
    /// A fixed place on the field for them to start from, in units. Default: they follow the emitter.
    pub at: Option<(Value, Value)>,
    /// How far from the emitter they start, in units along the field's axes. Default: `(0, 0)`.
    pub offset: Option<(Value, Value)>,
    /// A name from `bullets`, whose colour they take. `Style` changes the default. Default: `"orb"`.
    #[serde(deserialize_with = "refers_to::bullets")]
    pub bullet: Option<Name>,
    /// How long they show, in seconds. Default: `1.5`.
    pub lasting: Option<Value>,
    /// How far they run, in units, from 0.1 to 100. Cover cuts them short. Default: `60`.
    pub length: Option<Value>,
}

/// The fields of `Turn` and `Speed`. Each needs either `to` or `by`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Change {
    /// The heading to reach, in degrees, or the speed, in units a second. Here `Sequence(5)` is a rate: 5 more
    /// each second.
    pub to: Option<Setting<Value>>,
    /// How much to add to the heading, in degrees clockwise, or to the speed, in units a second.
    pub by: Option<Value>,
    /// The time over which the change is evenly spread, in seconds. Default: one tick.
    pub over: Option<Value>,
}

/// The fields of `Drift`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Drift {
    /// The drift to the right to reach, in units a second, from -360 to 360. Here `Sequence(5)` is a rate: 5 more
    /// each second. Default: it stays as it is.
    pub x: Option<Setting<Value>>,
    /// The drift up the screen to reach, in units a second, from -360 to 360. Default: it stays as it is.
    pub y: Option<Setting<Value>>,
    /// The time over which the change is evenly spread, in seconds. Default: one tick.
    pub over: Option<Value>,
}
