//! The one state machine of every mob, as a pure function from what it senses to its next state.
//!
//! It is hierarchical: the rules of the root are tried first, then those of the parent (`Patrol` or `Chase`),
//! then those of the leaf, so a rule such as "die at no health" is written once for every state below it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// It is on its way in from off screen.
    Appear,
    Patrol(Patrol),
    Chase(Chase),
    /// It is being knocked back.
    Damage,
    /// It rolls over in triumph when the ship falls.
    Victory,
    /// It is on its way out, for good.
    Leave,
    Die,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Patrol {
    Follow,
    Idle,
    Roam,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chase {
    /// Keeps its distance until it has rested and there is room among those that press the ship.
    HoldOff,
    Approach,
    Attack,
    Skill,
}

#[derive(Clone, Copy, Debug)]
pub struct Senses {
    pub dead: bool,
    pub staggered: bool,
    /// True only in the tick that it happens.
    pub ship_fell: bool,
    /// It has outstayed its time or been sent away.
    pub must_leave: bool,
    pub on_field: bool,
    /// What it does when no other rule applies.
    pub patrol: Patrol,
    pub sees_ship: bool,
    pub lost_ship: bool,
    pub may_press: bool,
    pub in_range: bool,
    pub skill_due: bool,
    /// The state's own timer or attack has run out.
    pub finished: bool,
}

impl State {
    /// Whether it counts against the limit on mobs that press the ship at once.
    pub fn presses(self) -> bool {
        matches!(self, Self::Chase(chase) if chase != Chase::HoldOff)
    }

    pub fn next(self, senses: &Senses) -> Self {
        let patrol = Self::Patrol(senses.patrol);
        match self {
            Self::Die => self,
            _ if senses.dead => Self::Die,
            _ if senses.staggered => Self::Damage,
            Self::Damage | Self::Victory if !senses.finished => self,
            Self::Leave => self,
            _ if senses.must_leave => Self::Leave,
            Self::Appear if !senses.on_field => self,
            _ if senses.ship_fell => Self::Victory,
            Self::Patrol(_) if senses.sees_ship => Self::Chase(Chase::HoldOff),
            Self::Appear | Self::Damage | Self::Victory | Self::Patrol(_) => patrol,
            Self::Chase(Chase::HoldOff | Chase::Approach) if senses.lost_ship => patrol,
            Self::Chase(chase) => Self::Chase(chase.next(senses)),
        }
    }
}

impl Chase {
    fn next(self, senses: &Senses) -> Self {
        match self {
            Self::HoldOff if senses.finished && senses.may_press => Self::Approach,
            Self::Approach if senses.in_range && senses.skill_due => Self::Skill,
            Self::Approach if senses.in_range => Self::Attack,
            Self::Attack | Self::Skill if senses.finished => Self::HoldOff,
            _ => self,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Chase::{Approach, Attack, HoldOff, Skill};
    use super::Patrol::{Follow, Idle, Roam};
    use super::State::{Appear, Chase, Damage, Die, Leave, Patrol, Victory};
    use super::{Senses, State};

    const CALM: Senses = Senses {
        dead: false,
        staggered: false,
        ship_fell: false,
        must_leave: false,
        on_field: true,
        patrol: Follow,
        sees_ship: false,
        lost_ship: false,
        may_press: false,
        in_range: false,
        skill_due: false,
        finished: false,
    };
    const FIGHTING: [State; 7] = [
        Patrol(Follow),
        Patrol(Idle),
        Patrol(Roam),
        Chase(HoldOff),
        Chase(Approach),
        Chase(Attack),
        Chase(Skill),
    ];

    #[test]
    fn damage_and_death_are_reached_from_anywhere_and_death_is_final() {
        for state in FIGHTING.into_iter().chain([Appear, Damage, Victory, Leave]) {
            assert_eq!(state.next(&Senses { staggered: true, ..CALM }), Damage);
            assert_eq!(state.next(&Senses { dead: true, staggered: true, ..CALM }), Die);
        }
        assert_eq!(Die.next(&Senses { staggered: true, finished: true, ..CALM }), Die);
    }

    #[test]
    fn any_fighting_mob_celebrates_or_leaves() {
        for state in FIGHTING {
            assert_eq!(state.next(&Senses { ship_fell: true, ..CALM }), Victory);
            assert_eq!(state.next(&Senses { must_leave: true, ..CALM }), Leave);
        }
    }

    #[test]
    fn each_other_transition_happens_on_its_own_cue() {
        let finished = Senses { finished: true, ..CALM };
        for (from, senses, to) in [
            (Appear, Senses { on_field: false, sees_ship: true, ship_fell: true, ..CALM }, Appear),
            (Appear, CALM, Patrol(Follow)),
            (Patrol(Follow), Senses { patrol: Idle, ..CALM }, Patrol(Idle)),
            (Patrol(Follow), Senses { patrol: Roam, ..CALM }, Patrol(Roam)),
            (Patrol(Follow), Senses { sees_ship: true, ..CALM }, Chase(HoldOff)),
            (Chase(HoldOff), finished, Chase(HoldOff)),
            (Chase(HoldOff), Senses { may_press: true, ..CALM }, Chase(HoldOff)),
            (Chase(HoldOff), Senses { may_press: true, ..finished }, Chase(Approach)),
            (Chase(HoldOff), Senses { lost_ship: true, patrol: Roam, ..CALM }, Patrol(Roam)),
            (Chase(Approach), CALM, Chase(Approach)),
            (Chase(Approach), Senses { lost_ship: true, patrol: Idle, ..CALM }, Patrol(Idle)),
            (Chase(Approach), Senses { in_range: true, ..CALM }, Chase(Attack)),
            (Chase(Approach), Senses { in_range: true, skill_due: true, ..CALM }, Chase(Skill)),
            (Chase(Attack), Senses { lost_ship: true, ..CALM }, Chase(Attack)),
            (Chase(Attack), finished, Chase(HoldOff)),
            (Chase(Skill), finished, Chase(HoldOff)),
            (Damage, CALM, Damage),
            (Damage, finished, Patrol(Follow)),
            (Damage, Senses { must_leave: true, ..finished }, Leave),
            (Victory, CALM, Victory),
            (Victory, finished, Patrol(Follow)),
            (Leave, Senses { sees_ship: true, ship_fell: true, ..finished }, Leave),
        ] {
            assert_eq!(from.next(&senses), to, "from {from:?} with {senses:?}");
        }
    }
}
