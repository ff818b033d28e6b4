//! The one state machine of every boss, and its choice of attack, as pure functions.

use crate::level::Attack;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Enter,
    Alert(Alert),
    Attack,
    /// It is between two phases of health.
    Shift,
    /// Its time ran out.
    Flee,
    Die,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alert {
    /// Faces the ship and rests.
    Watch,
    /// Blows away a ship that has lingered close.
    Shove,
}

#[derive(Clone, Copy, Debug)]
pub struct Senses {
    pub phase_spent: bool,
    pub last_phase: bool,
    pub out_of_time: bool,
    pub crowded: bool,
    /// The state's own timer or attack has run out.
    pub finished: bool,
}

impl State {
    /// Whether the fight is over, and the boss goes when this state ends.
    pub fn is_final(self) -> bool {
        matches!(self, Self::Die | Self::Flee)
    }

    /// It can be hurt, and its clock runs, only while it is fighting.
    pub fn is_fighting(self) -> bool {
        matches!(self, Self::Alert(_) | Self::Attack)
    }

    pub fn next(self, senses: &Senses) -> Self {
        match self {
            Self::Flee | Self::Die => self,
            Self::Enter | Self::Shift if !senses.finished => self,
            _ if senses.phase_spent && senses.last_phase => Self::Die,
            _ if senses.phase_spent => Self::Shift,
            _ if senses.out_of_time => Self::Flee,
            Self::Alert(Alert::Watch) if senses.crowded => Self::Alert(Alert::Shove),
            _ if !senses.finished => self,
            Self::Alert(Alert::Watch) => Self::Attack,
            Self::Enter | Self::Shift | Self::Attack | Self::Alert(Alert::Shove) => Self::Alert(Alert::Watch),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    Near,
    Far,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Fury,
    /// An index into the phase's attacks.
    Listed(usize),
}

/// Goes round the list from `next`, passing over attacks meant for the other range. There is no chance in
/// it, so that a player can learn what comes. Fury never comes twice running.
pub fn choose(attacks: &[Attack], next: usize, range: Range, provoked: bool, last: Option<Choice>) -> Choice {
    if provoked && last != Some(Choice::Fury) {
        return Choice::Fury;
    }
    let suits = |index: &usize| match attacks[*index] {
        Attack::Any(_) => true,
        Attack::Near(_) => range == Range::Near,
        Attack::Far(_) => range == Range::Far,
    };
    let in_turn = || (0..attacks.len()).map(|offset| (next + offset) % attacks.len());
    Choice::Listed(in_turn().find(suits).or(in_turn().next()).unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::Alert::{Shove, Watch};
    use super::State::{Alert, Die, Enter, Flee, Shift};
    use super::*;
    use crate::level::Acts;

    const CALM: Senses =
        Senses { phase_spent: false, last_phase: false, out_of_time: false, crowded: false, finished: false };

    #[test]
    fn health_and_the_clock_interrupt_every_fighting_state() {
        for state in [Alert(Watch), Alert(Shove), State::Attack] {
            assert_eq!(state.next(&CALM), state);
            assert_eq!(state.next(&Senses { phase_spent: true, ..CALM }), Shift);
            assert_eq!(state.next(&Senses { out_of_time: true, ..CALM }), Flee);
            assert_eq!(
                state.next(&Senses { phase_spent: true, last_phase: true, out_of_time: true, ..CALM }),
                Die
            );
        }
    }

    #[test]
    fn each_other_transition_happens_on_its_own_cue() {
        let finished = Senses { finished: true, ..CALM };
        for (from, senses, to) in [
            (Enter, Senses { crowded: true, out_of_time: true, ..CALM }, Enter),
            (Enter, finished, Alert(Watch)),
            (Alert(Watch), finished, State::Attack),
            (Alert(Watch), Senses { crowded: true, ..finished }, Alert(Shove)),
            (Alert(Shove), finished, Alert(Watch)),
            (State::Attack, Senses { crowded: true, ..CALM }, State::Attack),
            (State::Attack, finished, Alert(Watch)),
            (Shift, CALM, Shift),
            (Shift, finished, Alert(Watch)),
            (Flee, Senses { phase_spent: true, ..finished }, Flee),
            (Die, Senses { out_of_time: true, ..finished }, Die),
        ] {
            assert_eq!(from.next(&senses), to, "from {from:?} with {senses:?}");
        }
    }

    #[test]
    fn attacks_come_in_turn_among_those_that_suit_the_distance() {
        let acts = Acts::default;
        let attacks = [Attack::Far(acts()), Attack::Near(acts()), Attack::Any(acts())];
        let from = |range| [0, 1, 2, 3].map(|next| choose(&attacks, next, range, false, None));
        assert_eq!(from(Range::Far), [0, 2, 2, 0].map(Choice::Listed));
        assert_eq!(from(Range::Near), [1, 1, 2, 1].map(Choice::Listed));
        assert_eq!(choose(&attacks[..1], 0, Range::Near, false, None), Choice::Listed(0));
    }

    #[test]
    fn a_provoked_boss_turns_to_its_fury_but_not_twice_running() {
        let attacks = [Attack::Any(Acts::default())];
        assert_eq!(choose(&attacks, 0, Range::Far, true, Some(Choice::Listed(0))), Choice::Fury);
        assert_eq!(choose(&attacks, 0, Range::Far, true, Some(Choice::Fury)), Choice::Listed(0));
    }
}
