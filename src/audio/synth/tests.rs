use std::f32::consts::FRAC_1_SQRT_2;

use kira::Frame;

use super::*;
use crate::audio::limiter::peak;
use crate::audio::tests::{strength, window};
use crate::music::{Filter, Layer, Waveform};

fn held(wave: Waveform) -> Layer {
    Layer { wave, sustain: 1.0, release: Some(0.1), ..Layer::default() }
}

fn render(layer: Layer, hz: f32, seconds: f32) -> Vec<Frame> {
    let mut voice = Voice::new(layer, Note { hz, seconds, gain: 1.0, brightness: 0.0, slide: 0.0, seed: 1 });
    let mut frames = Vec::new();
    loop {
        let mut block = Block::default();
        let more = voice.play(&mut block);
        frames.extend(block.frames());
        if !more {
            return frames;
        }
    }
}

#[test]
fn each_wave_has_the_harmonics_of_its_fourier_series() {
    use std::f32::consts::PI;
    let series = [
        (Waveform::Sine, [1.0, 0.0, 0.0]),
        (Waveform::Triangle, [8.0 / (PI * PI), 0.0, 8.0 / (9.0 * PI * PI)]),
        (Waveform::Saw, [2.0 / PI, 1.0 / PI, 2.0 / (3.0 * PI)]),
        (Waveform::Square, [4.0 / PI, 0.0, 4.0 / (3.0 * PI)]),
    ];
    for (wave, harmonics) in series {
        let frames = render(held(wave), 200.0, 0.2);
        for (hz, expected) in [200.0, 400.0, 600.0].into_iter().zip(harmonics) {
            let found = strength(window(&frames, 0.05, 0.15), hz);
            assert!((found - expected).abs() < 0.005, "{wave:?} at {hz} Hz: {found}, not {expected}");
        }
    }
}

#[test]
fn a_high_saw_hardly_aliases() {
    // The 22nd harmonic of 2,100 Hz would fold back to 1,800 Hz, at 2 / 22π = 0.029.
    let frames = render(held(Waveform::Saw), 2100.0, 0.2);
    assert!(strength(window(&frames, 0.05, 0.15), 1800.0) < 0.0003);
}

#[test]
fn filters_have_a_butterworth_response() {
    let gain = |filter, hz| {
        let frames = render(Layer { filter: Some(filter), ..held(Waveform::Sine) }, hz, 0.2);
        strength(window(&frames, 0.05, 0.15), hz)
    };
    let two_octaves_off = 1.0 / 257f32.sqrt();
    let cases = [
        (Filter::Low(400.0), 400.0, FRAC_1_SQRT_2),
        (Filter::Low(400.0), 1600.0, two_octaves_off),
        (Filter::High(400.0), 100.0, two_octaves_off),
        (Filter::Band(400.0), 400.0, 1.0),
    ];
    for (filter, hz, expected) in cases {
        assert!((gain(filter, hz) - expected).abs() < 0.003, "{filter:?} at {hz} Hz");
    }
}

#[test]
fn a_note_waits_decays_by_sixty_decibels_in_its_time_and_ends_on_zero() {
    let frames = render(Layer { after: 0.1, attack: 0.0, decay: 0.6, ..Layer::default() }, 2000.0, 0.01);
    assert_eq!(peak(window(&frames, 0.0, 0.099)), 0.0);
    assert!((peak(window(&frames, 0.3, 0.301)) - 0.1).abs() < 0.003);
    assert!(frames.last().unwrap().left.abs() < 1e-6);
}

#[test]
fn an_echo_comes_on_time_and_alternates_sides() {
    let mut echo = Echo::new(0.1);
    let mut frames = Vec::new();
    for index in 0..400 {
        let mut send = Block::default();
        send.left[0] = if index == 0 { 1.0 } else { 0.0 };
        frames.extend(echo.run(&send).frames());
    }
    let heard = |from: f32| {
        let part = window(&frames, from, from + 0.02);
        [part.iter().any(|frame| frame.left.abs() > 0.01), part.iter().any(|frame| frame.right.abs() > 0.01)]
    };
    assert_eq!([0.075, 0.095, 0.195].map(heard), [[false, false], [true, false], [false, true]]);
}
