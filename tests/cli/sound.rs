//! Sound through the real binary and, on Linux, through the real ALSA output path.

use std::fs;
use std::process::Command;

use tempfile::tempdir;

/// One second of concert A at -10 dB, and two for it to die away.
const TONE: &str = r#"(
    bpm: 240,
    instruments: {"tone": [(sustain: 1, release: 0.05)]},
    tracks: {"tone": (step: 16, notes: "A")},
    sections: {"only": (bars: 1, play: "tone")},
    start: "only",
)"#;

fn music(folder: &std::path::Path, song: &str) -> Command {
    fs::write(folder.join("song.ron"), song).unwrap();
    crate::facetfall(folder, "music song.ron")
}

#[test]
fn a_song_is_rendered_to_a_wav_file() {
    let folder = tempdir().unwrap();
    let output = music(folder.path(), TONE).args(["--out", "tone.wav"]).output().unwrap();
    let summary = String::from_utf8_lossy(&output.stdout);
    assert!(summary.starts_with("3.0 s") && summary.ends_with("peak -10.0 dB\n"), "{output:?}");

    let wav = fs::read(folder.path().join("tone.wav")).unwrap();
    assert_eq!((&wav[..4], wav.len()), (&b"RIFF"[..], 44 + 3 * 48_000 * 4));
    let left: Vec<_> = wav[44..].chunks(4).map(|frame| i16::from_le_bytes([frame[0], frame[1]])).collect();
    let cycles = left[4800..28_800].windows(2).filter(|pair| pair[0] < 0 && pair[1] >= 0).count();
    assert!(cycles.abs_diff(220) <= 1, "{cycles} cycles in half a second");
}

#[test]
fn a_faulty_song_is_refused_with_its_file_and_field() {
    let folder = tempdir().unwrap();
    let output = music(folder.path(), &TONE.replace("step: 16", "step: 0")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("song.ron: track `tone`: `step` is 0, but must be")
    );
}

#[cfg(target_os = "linux")]
mod alsa {
    use std::io::{BufReader, Read};
    use std::process::Stdio;

    use super::*;

    fn with_devices(folder: &std::path::Path, config: &str, song: &str) -> Command {
        fs::write(folder.join("alsa.conf"), config).unwrap();
        let mut command = music(folder, song);
        command.env("ALSA_CONFIG_PATH", folder.join("alsa.conf"));
        command
    }

    #[test]
    fn with_no_device_the_game_says_so_and_carries_on() {
        let folder = tempdir().unwrap();
        let output = with_devices(folder.path(), "", TONE).output().unwrap();
        assert!(output.status.success());
        assert!(String::from_utf8_lossy(&output.stderr).contains("playing without sound"));
    }

    #[test]
    fn the_device_receives_the_song() {
        let folder = tempdir().unwrap();
        let device = "pcm.!default { type file; slave.pcm { type null }; file 1; format raw }";
        // Long enough to outlast a slow start on a busy machine.
        let song = TONE.replace("bars: 1", "bars: 60");
        let mut game = with_devices(folder.path(), device, &song).stdout(Stdio::piped()).spawn().unwrap();
        let mut heard = BufReader::new(game.stdout.take().unwrap());
        let mut frame = [0; 8];
        let left = std::iter::from_fn(|| {
            heard.read_exact(&mut frame).ok()?;
            Some(f32::from_le_bytes([frame[0], frame[1], frame[2], frame[3]]))
        });
        let tone: Vec<f32> = left.skip_while(|sample| sample.abs() < 0.01).skip(4800).take(24_000).collect();
        game.kill().unwrap();
        game.wait().unwrap();

        let rms = (tone.iter().map(|sample| sample * sample).sum::<f32>() / 24_000.0).sqrt();
        assert!((rms - 0.316 / 2f32.sqrt()).abs() < 0.005, "{rms}");
    }
}
