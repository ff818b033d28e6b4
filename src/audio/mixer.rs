//! The mixing desk on top of kira: a track for music, one for effects, and a limiter over both.

use std::collections::HashMap;
use std::error::Error;
use std::sync::Arc;
use std::time::Duration;

use kira::backend::Backend;
use kira::effect::filter::{FilterBuilder, FilterHandle};
use kira::sound::static_sound::{StaticSoundData, StaticSoundSettings};
use kira::track::{MainTrackBuilder, TrackBuilder, TrackHandle};
use kira::{AudioManager, AudioManagerSettings, Capacities, Decibels, Mix, Tween};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::cue::{self, Cue, Recipe};
use super::limiter::Limiter;
use super::music::{Live, Remote};
use super::{SAMPLE_RATE, Song, Volumes, amplitude, decibels};

/// A sound at the edge of the field is not wholly in one ear, which is tiring on headphones.
const PAN_WIDTH: f32 = 0.7;
/// How long a cue remembers being played. One that repeats within it grows quieter.
const FATIGUE_SECONDS: f32 = 0.25;
const PAUSED_MUSIC: f32 = 0.5;
const PAUSED_CUTOFF_HZ: f64 = 700.0;
const EASE: Tween = Tween {
    start_time: kira::StartTime::Immediate,
    duration: Duration::from_millis(120),
    easing: kira::Easing::Linear,
};

/// The state that the game wants.
#[derive(Clone, Default)]
pub struct Wishes {
    pub volumes: Volumes,
    pub song: Option<Arc<Song>>,
    pub intensity: f32,
    pub paused: bool,
}

struct Effect {
    recipe: Recipe,
    sound: StaticSoundData,
    last_played: Option<Duration>,
    /// Roughly how many plays lie within the last `FATIGUE_SECONDS`.
    fatigue: f32,
}

pub struct Mixer<B: Backend> {
    /// Kept for its lifetime, which is the device's.
    _manager: AudioManager<B>,
    music_track: TrackHandle,
    effects_track: TrackHandle,
    muffler: FilterHandle,
    playing: Option<Remote>,
    wishes: Wishes,
    effects: HashMap<Cue, Effect>,
    random: Pcg32,
}

impl<B: Backend<Error: Error + 'static>> Mixer<B> {
    pub fn open(backend_settings: B::Settings, volumes: Volumes) -> Result<Self, Box<dyn Error>> {
        let mut manager = AudioManager::new(AudioManagerSettings {
            capacities: Capacities::default(),
            main_track_builder: MainTrackBuilder::new().with_built_effect(Box::new(Limiter::default())),
            internal_buffer_size: 128,
            backend_settings,
        })?;
        let mut music = TrackBuilder::new().volume(loudness(volumes.master, volumes.music, 1.0));
        let muffler = music.add_effect(FilterBuilder::new().cutoff(PAUSED_CUTOFF_HZ).mix(Mix::DRY));
        let effects = TrackBuilder::new().volume(loudness(volumes.master, volumes.effects, 1.0));
        Ok(Self {
            music_track: manager.add_sub_track(music)?,
            effects_track: manager.add_sub_track(effects)?,
            _manager: manager,
            muffler,
            playing: None,
            wishes: Wishes { volumes, ..Wishes::default() },
            effects: HashMap::new(),
            random: Pcg32::seed_from_u64(0),
        })
    }

    pub fn render_effects(&mut self) -> Result<(), String> {
        for (cue, recipe) in cue::recipes()? {
            let (frames, settings) = (recipe.render().into(), StaticSoundSettings::default());
            let sound = StaticSoundData { sample_rate: SAMPLE_RATE, frames, settings, slice: None };
            self.effects.insert(cue, Effect { recipe, sound, last_played: None, fatigue: 0.0 });
        }
        Ok(())
    }

    pub fn follow(&mut self, wishes: Wishes) {
        if (wishes.volumes, wishes.paused) != (self.wishes.volumes, self.wishes.paused) {
            let Volumes { master, music, effects } = wishes.volumes;
            let (dip, muffle) = if wishes.paused { (PAUSED_MUSIC, Mix::WET) } else { (1.0, Mix::DRY) };
            self.music_track.set_volume(loudness(master, music, dip), EASE);
            self.effects_track.set_volume(loudness(master, effects, 1.0), EASE);
            self.muffler.set_mix(muffle, EASE);
        }
        if wishes.song.as_ref().map(Arc::as_ptr) != self.wishes.song.as_ref().map(Arc::as_ptr) {
            // Dropping the old remote fades its song out. Levels check their songs, so none fails here.
            let live = wishes.song.as_ref().and_then(|song| Live::new(song, wishes.intensity).ok());
            self.playing = live.and_then(|live| self.music_track.play(live).ok());
        }
        if let Some(remote) = &self.playing {
            remote.set_intensity(wishes.intensity);
        }
        self.wishes = wishes;
    }

    /// `pan` runs from -1 (left) to 1, and `now` is any steady clock.
    pub fn play(&mut self, cue: Cue, pan: f32, now: Duration) {
        let Some(effect) = self.effects.get_mut(&cue) else { return };
        let rest = effect.last_played.map_or(f32::INFINITY, |last| now.saturating_sub(last).as_secs_f32());
        if rest < effect.recipe.gap {
            return;
        }
        effect.last_played = Some(now);
        effect.fatigue = effect.fatigue * (-rest / FATIGUE_SECONDS).exp() + 1.0;

        let semitones = effect.recipe.vary * self.random.random_range(-1.0..=1.0f32);
        let settings = StaticSoundSettings::new()
            .volume(decibels(effect.fatigue.sqrt().recip()))
            .playback_rate(f64::from(semitones / 12.0).exp2())
            .panning(PAN_WIDTH * unit(pan.abs()).copysign(pan));
        // The track refuses a sound when it already has 128, and then nobody would miss one.
        self.effects_track.play(effect.sound.with_settings(settings)).ok();
        if let Some(remote) = &self.playing {
            remote.duck(amplitude(-effect.recipe.duck));
        }
    }
}

/// Squaring the sliders makes their steps sound about even.
fn loudness(master: f32, slider: f32, dip: f32) -> Decibels {
    Decibels(decibels((unit(master) * unit(slider)).powi(2) * dip).max(Decibels::SILENCE.0))
}

fn unit(value: f32) -> f32 {
    if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) }
}
