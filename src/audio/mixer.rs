//! The mixer, built on kira: a bus for music, one for sound effects, and a limiter over both.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use kira::backend::{Backend, Renderer};
use kira::effect::filter::{FilterBuilder, FilterHandle};
use kira::sound::static_sound::{StaticSoundData, StaticSoundSettings};
use kira::track::{MainTrackBuilder, TrackBuilder, TrackHandle};
use kira::{AudioManager, AudioManagerSettings, Capacities, Decibels, Mix, ResourceLimitReached, Tween};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::limiter::Limiter;
use super::song::{SongHandle, SongPlayer};
use super::{SAMPLE_RATE, Volumes, amplitude, decibels, effects};
use crate::music::{self, Song, SoundEffect, SoundId};
use crate::source;

/// The pan of a sound at the field's edge. A sound wholly in one ear would be tiring on headphones.
const PAN_WIDTH: f32 = 0.7;
/// A sound effect that repeats within about this time grows quieter.
const FATIGUE_SECONDS: f32 = 0.25;
const PAUSED_MUSIC_GAIN: f32 = 0.5;
const PAUSED_CUTOFF_HZ: f64 = 700.0;
/// Volumes and the pause filter change this gradually, because a step would click.
const SMOOTHLY: Tween = Tween {
    start_time: kira::StartTime::Immediate,
    duration: Duration::from_millis(120),
    easing: kira::Easing::Linear,
};

/// What the game wants to be heard, apart from sound effects.
#[derive(Clone, Default)]
pub struct MixState {
    pub volumes: Volumes,
    pub song: Option<Arc<Song>>,
    pub intensity: f32,
    pub paused: bool,
}

struct LoadedEffect {
    definition: SoundEffect,
    samples: StaticSoundData,
    last_played: Option<Duration>,
    /// Roughly how many times it has played within the last `FATIGUE_SECONDS`.
    fatigue: f32,
}

pub struct Mixer {
    /// It owns the queues through which the buses reach the renderer.
    _manager: AudioManager<Detached>,
    music_bus: TrackHandle,
    effects_bus: TrackHandle,
    pause_filter: FilterHandle,
    playing: Option<SongHandle>,
    state: MixState,
    effects: HashMap<SoundId, LoadedEffect>,
    random: Pcg32,
}

/// A kira backend with no device. It holds the renderer until `Mixer::new` hands that to its caller.
struct Detached(Option<Renderer>);

impl Backend for Detached {
    type Settings = ();
    type Error = Infallible;

    fn setup((): (), _buffer_size: usize) -> Result<(Self, u32), Infallible> {
        Ok((Self(None), SAMPLE_RATE))
    }

    fn start(&mut self, renderer: Renderer) -> Result<(), Infallible> {
        self.0 = Some(renderer);
        Ok(())
    }
}

impl Mixer {
    /// Also returns the renderer, which produces the mix's samples on the device's thread.
    pub fn new(volumes: Volumes) -> Result<(Self, Renderer), ResourceLimitReached> {
        let Ok(mut manager) = AudioManager::<Detached>::new(AudioManagerSettings {
            capacities: Capacities::default(),
            main_track_builder: MainTrackBuilder::new().with_built_effect(Box::new(Limiter::default())),
            internal_buffer_size: 128,
            backend_settings: (),
        });
        let mut renderer = manager.backend_mut().0.take().expect("a new manager has started its backend");
        let mut music = TrackBuilder::new().volume(bus_gain(volumes.master, volumes.music, 1.0));
        let pause_filter = music.add_effect(FilterBuilder::new().cutoff(PAUSED_CUTOFF_HZ).mix(Mix::DRY));
        let effects = TrackBuilder::new().volume(bus_gain(volumes.master, volumes.effects, 1.0));
        let mixer = Self {
            music_bus: manager.add_sub_track(music)?,
            effects_bus: manager.add_sub_track(effects)?,
            _manager: manager,
            pause_filter,
            playing: None,
            state: MixState { volumes, ..MixState::default() },
            effects: HashMap::new(),
            random: Pcg32::seed_from_u64(0),
        };
        // The renderer takes the buses from its queue now, so that they hear of the first device's sample rate.
        renderer.on_start_processing();
        Ok((mixer, renderer))
    }

    /// Renders every shipped sound effect. Until then they are silent.
    pub fn load_effects(&mut self) -> Result<(), source::Error> {
        for (sound, definition) in music::shipped_sounds()?.into_effects() {
            let (frames, settings) = (effects::render(&definition).into(), StaticSoundSettings::default());
            let samples = StaticSoundData { sample_rate: SAMPLE_RATE, frames, settings, slice: None };
            self.effects.insert(sound, LoadedEffect { definition, samples, last_played: None, fatigue: 0.0 });
        }
        Ok(())
    }

    /// Acts on whatever differs from the last state.
    pub fn apply(&mut self, state: MixState) {
        if (state.volumes, state.paused) != (self.state.volumes, self.state.paused) {
            let Volumes { master, music, effects } = state.volumes;
            let (gain, filtered) = if state.paused { (PAUSED_MUSIC_GAIN, Mix::WET) } else { (1.0, Mix::DRY) };
            self.music_bus.set_volume(bus_gain(master, music, gain), SMOOTHLY);
            self.effects_bus.set_volume(bus_gain(master, effects, 1.0), SMOOTHLY);
            self.pause_filter.set_mix(filtered, SMOOTHLY);
        }
        if state.song.as_ref().map(Arc::as_ptr) != self.state.song.as_ref().map(Arc::as_ptr) {
            // Dropping the old handle fades its song out. Songs are checked as they load, so none fails here.
            let arrangement = state.song.as_deref().and_then(Song::arrangement);
            let player = arrangement.map(|arrangement| SongPlayer::new(arrangement, state.intensity));
            self.playing = player.and_then(|player| self.music_bus.play(player).ok());
        }
        if let Some(song) = &self.playing {
            song.set_intensity(state.intensity);
        }
        self.state = state;
    }

    /// `pan` runs from -1 (left) to 1, and `now` is the time on any steady clock.
    pub fn play(&mut self, sound: SoundId, pan: f32, now: Duration) {
        let Some(effect) = self.effects.get_mut(&sound) else { return };
        let since = effect.last_played.map_or(f32::INFINITY, |last| now.saturating_sub(last).as_secs_f32());
        if since < *effect.definition.gap {
            return;
        }
        effect.last_played = Some(now);
        effect.fatigue = effect.fatigue * (-since / FATIGUE_SECONDS).exp() + 1.0;

        let semitones = *effect.definition.vary * self.random.random_range(-1.0..=1.0f32);
        let settings = StaticSoundSettings::new()
            .volume(decibels(effect.fatigue.sqrt().recip()))
            .playback_rate(f64::from(semitones / 12.0).exp2())
            .panning(PAN_WIDTH * saturate(pan.abs()).copysign(pan));
        // The bus refuses a sound when it is already playing 128, and then nobody would miss one.
        self.effects_bus.play(effect.samples.with_settings(settings)).ok();
        if let Some(song) = &self.playing {
            song.duck(amplitude(-*effect.definition.duck));
        }
    }
}

/// Squaring the sliders makes their steps sound about even.
fn bus_gain(master: f32, slider: f32, gain: f32) -> Decibels {
    Decibels(decibels((saturate(master) * saturate(slider)).powi(2) * gain).max(Decibels::SILENCE.0))
}

/// Clamps to the range 0 to 1, and takes NaN as 0.
fn saturate(value: f32) -> f32 {
    if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) }
}
