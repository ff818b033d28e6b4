//! Points, the multiplier and the results at the end of a stage.

use glam::Vec2;

use super::cosmetics::Cosmetics;
use super::timer::Timer;
use crate::field::TICK_SECONDS;
use crate::level::tuning::{Reward, ScoreTuning};
use crate::status::{Grade, PopupKind, Results};

#[derive(Clone, Debug)]
pub struct Score {
    pub points: u64,
    pub multiplier: f32,
    /// The multiplier decays once this has run out.
    hold: Timer,
    chain: u32,
    chain_timer: Timer,
    /// Points that have already paid out their extra lives.
    rewarded: u64,
    /// The last whole multiplier that was announced.
    milestone: f32,
}

/// Counts over a run, for the results and for `--json`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stats {
    pub appeared: u32,
    pub destroyed: u32,
    pub grazes: u32,
    pub absorbed: u32,
    pub cuts: u32,
    pub hits_taken: u32,
    pub sweeps: u32,
    pub continues: u32,
    pub shots_fired: u64,
    pub damage_dealt: u64,
    pub bullets_fired: u64,
    pub bullets_blocked: u64,
    pub bullets_peak: u32,
    /// Bullets that reached the ship itself.
    pub bullets_taken: u32,
}

impl Score {
    pub fn starting_at(points: u64) -> Self {
        let idle = Timer::default();
        Self {
            points,
            multiplier: 1.0,
            hold: idle,
            chain: 0,
            chain_timer: idle,
            rewarded: points,
            milestone: 1.0,
        }
    }

    pub fn step(&mut self, tuning: &ScoreTuning) {
        if self.hold.step() {
            self.multiplier = (self.multiplier * (1.0 - tuning.decay * TICK_SECONDS)).max(1.0);
        }
        if self.chain_timer.step() {
            self.chain = 0;
        }
    }

    /// Returns what the points were worth with the multiplier.
    pub fn award(&mut self, points: u32) -> u64 {
        let worth = (f64::from(points) * f64::from(self.multiplier)).round() as u64;
        self.points = self.points.saturating_add(worth);
        worth
    }

    /// Awards points, and shows them where they were earned.
    pub fn award_at(&mut self, points: u32, at: Vec2, cosmetics: &mut Cosmetics) {
        cosmetics.popup(PopupKind::Points, self.award(points), at);
    }

    /// Only so many count in one tick, so that a storm on the tendrils is not worth more than the stage.
    pub fn reward(&mut self, reward: Reward, times: u32, tuning: &ScoreTuning) -> u64 {
        let times = times.min(tuning.most_a_tick);
        self.multiplier = (self.multiplier + reward.multiplier * times as f32).min(tuning.cap);
        self.hold = Timer::of(tuning.hold);
        self.award(reward.points.saturating_mul(times))
    }

    /// Each cut that soon follows another is worth one cut more.
    pub fn cut(&mut self, tuning: &ScoreTuning) -> u64 {
        self.chain = (self.chain + 1).min(tuning.longest_chain);
        self.chain_timer = Timer::of(tuning.chain);
        (0..self.chain).map(|_| self.reward(tuning.cut, 1, tuning)).sum()
    }

    /// True once when the multiplier reaches a new whole number, and not again while it wavers round it.
    pub fn take_milestone(&mut self) -> bool {
        let reached = self.multiplier.floor() > self.milestone;
        self.milestone = self.milestone.clamp(self.multiplier.floor(), self.multiplier.ceil());
        reached
    }

    /// True once for each multiple of the extra-life score that has been passed.
    pub fn take_extra_life(&mut self, tuning: &ScoreTuning) -> bool {
        let step = tuning.extra_life.max(1);
        let due = self.points / step > self.rewarded / step;
        self.rewarded = if due { self.rewarded.saturating_add(step) } else { self.points };
        due
    }

    /// Adds the bonuses for a cleared stage.
    pub fn close(&mut self, stats: &Stats, tuning: &ScoreTuning) -> Results {
        let no_hit_bonus = if stats.hits_taken == 0 { tuning.no_hit_bonus } else { 0 };
        self.points = self.points.saturating_add(tuning.clear_bonus).saturating_add(no_hit_bonus);
        let share_destroyed = (stats.destroyed + 1) as f32 / (stats.appeared + 1) as f32;
        let merit = share_destroyed - tuning.hit_penalty * stats.hits_taken as f32;
        let earned = tuning.grades.iter().filter(|(least, _)| merit >= *least).map(|(_, grade)| *grade);
        Results {
            destroyed: stats.destroyed,
            appeared: stats.appeared,
            grazes: stats.grazes,
            absorbed: stats.absorbed,
            cuts: stats.cuts,
            hits_taken: stats.hits_taken,
            clear_bonus: tuning.clear_bonus,
            no_hit_bonus,
            grade: earned.max().unwrap_or(Grade::D),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tuning() -> ScoreTuning {
        let reward = |points, multiplier| Reward { points, multiplier };
        ScoreTuning {
            cap: 4.0,
            hold: 1.0,
            decay: 0.5,
            graze: reward(10, 0.25),
            absorb: reward(1, 0.0),
            cut: reward(100, 0.0),
            most_a_tick: 8,
            chain: 1.0,
            longest_chain: 3,
            extra_life: 1000,
            most_lives: 9,
            clear_bonus: 5000,
            no_hit_bonus: 2000,
            hit_penalty: 0.1,
            grades: vec![(0.9, Grade::S), (0.5, Grade::B)],
        }
    }

    #[test]
    fn the_multiplier_rises_to_its_cap_holds_and_then_decays() {
        let (tuning, mut score) = (tuning(), Score::starting_at(0));
        assert_eq!(score.reward(tuning.graze, 4, &tuning), 80);
        assert_eq!(score.reward(tuning.graze, 1000, &tuning), 320);
        (0..59).for_each(|_| score.step(&tuning));
        assert_eq!(score.multiplier, 4.0);
        (0..60).for_each(|_| score.step(&tuning));
        assert!((score.multiplier - 4.0 * (-0.5f32).exp()).abs() < 0.01);
        (0..600).for_each(|_| score.step(&tuning));
        assert_eq!(score.multiplier, 1.0);
    }

    #[test]
    fn chained_cuts_are_worth_more_until_the_chain_lapses() {
        let (tuning, mut score) = (tuning(), Score::starting_at(0));
        assert_eq!([(); 4].map(|()| score.cut(&tuning)), [100, 200, 300, 300]);
        (0..60).for_each(|_| score.step(&tuning));
        assert_eq!(score.cut(&tuning), 100);
    }

    #[test]
    fn each_threshold_gives_one_life_and_carried_points_give_none() {
        let (tuning, mut score) = (tuning(), Score::starting_at(1900));
        assert!(!score.take_extra_life(&tuning));
        score.award(1200);
        assert_eq!([(); 3].map(|()| score.take_extra_life(&tuning)), [true, true, false]);
    }

    #[test]
    fn hits_cost_the_bonus_and_lower_the_grade() {
        let close = |hits_taken| {
            let mut score = Score::starting_at(0);
            let stats = Stats { appeared: 99, destroyed: 95, hits_taken, ..Stats::default() };
            (score.close(&stats, &tuning()).grade, score.points)
        };
        assert_eq!([0, 1, 5].map(close), [(Grade::S, 7000), (Grade::B, 5000), (Grade::D, 5000)]);
    }
}
