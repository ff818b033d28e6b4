//! Compiled patterns: one flat list of instructions, so that a paused script is little more than an index.
//!
//! A pattern's variables live in a frame of numbered slots. The code of a parallel branch or of a bullet's
//! script lies inside its pattern's and starts with a copy of the frame, which is how it sees those variables.

use std::collections::BTreeMap;

use super::Units;
use super::formula::Expr;
use super::value::Setting;
use crate::orders::StyleId;
use crate::source::Span;

/// Every pattern of a level, checked and ready to run.
#[derive(Clone, Debug, Default)]
pub struct Library {
    pub(super) code: Vec<Instruction>,
    pub(super) routines: Vec<Routine>,
    /// Each pattern's index in `routines`, by name.
    pub(super) names: BTreeMap<String, usize>,
    /// Where the code starts for each call that the level makes, by the call's text.
    pub(super) entries: BTreeMap<String, Address>,
    pub(super) styles: BTreeMap<String, StyleId>,
}

/// An index into `Library::code`.
pub type Address = usize;

#[derive(Clone, Debug, Default)]
pub struct Routine {
    pub start: Address,
    /// How many slots its frame needs.
    pub slots: usize,
    /// The parameters' names and defaults, or `None` if the signature could not be read.
    pub parameters: Option<Vec<(String, Option<Expr>)>>,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub span: Span,
    pub units: Units,
}

#[derive(Clone, Debug)]
pub enum Op {
    /// Stores a value in a slot.
    Set(usize, Expr),
    Jump(Address),
    JumpUnless(Expr, Address),
    /// Puts a loop's index in a slot and its count in the next, or leaves if the count is zero.
    Repeat {
        slot: usize,
        times: Option<Expr>,
        exit: Address,
    },
    /// Counts a round of the loop whose index is in `slot`, and goes back to `body` if any are left.
    Next {
        slot: usize,
        body: Address,
    },
    Call {
        routine: usize,
        arguments: Vec<Expr>,
    },
    Return,
    Wait(Expr),
    NextTick,
    Flip,
    Style(StyleId),
    /// Does something that has an effect outside the thread.
    Act(Box<Action>),
}

#[derive(Clone, Debug)]
pub enum Action {
    Shoot(Firing),
    StartFrom { heading: Option<Setting<Expr>>, speed: Option<Setting<Expr>> },
    Change { what: Change, over: Expr },
    Fork { branches: Vec<Branch>, limit: Option<Expr> },
    MoveEnemy,
    Vanish,
}

/// One of the threads that a `Fork` starts.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub start: Address,
    pub flipped: bool,
}

#[derive(Clone, Debug)]
pub enum Change {
    TurnBy(Expr),
    TurnTo(Setting<Expr>),
    Home(Expr),
    Speed(Setting<Expr>),
    Drift([Option<Setting<Expr>>; 2]),
}

#[derive(Clone, Debug)]
pub struct Firing {
    pub at: Option<[Expr; 2]>,
    pub offset: Option<[Expr; 2]>,
    pub heading: Option<Setting<Expr>>,
    pub style: Option<StyleId>,
    pub payload: Payload,
}

#[derive(Clone, Debug)]
pub enum Payload {
    Bullets(Box<Bullets>),
    Laser(Box<Laser>),
    Warn(Box<Warn>),
}

#[derive(Clone, Debug)]
pub struct Bullets {
    pub shape: Shape,
    pub count: Expr,
    pub speed: Option<Setting<Expr>>,
    pub up_to: Option<Expr>,
    pub gap: Expr,
    pub gap_at: Expr,
    pub radius: Expr,
    pub life: Option<Expr>,
    /// Where each bullet's own script starts.
    pub then: Option<Address>,
    /// What is fired in place of each member, and the slot for that member's index.
    pub of: Option<(usize, Firing)>,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Line,
    Ring,
    Fan { spread: Expr },
    Wall { width: Expr },
}

#[derive(Clone, Debug)]
pub struct Laser {
    pub warning: Expr,
    pub lasting: Expr,
    pub width: Expr,
    pub length: Expr,
    pub turn: Expr,
}

#[derive(Clone, Debug)]
pub struct Warn {
    pub lasting: Expr,
    pub length: Expr,
}
