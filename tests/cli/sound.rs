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
fn a_faulty_song_is_refused_with_its_line_and_column() {
    let folder = tempdir().unwrap();
    let output = music(folder.path(), &TONE.replace("step: 16", "step: 0")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.contains("`step` is 0, but must be") && message.contains("song.ron:4:29"), "{message}");
}

#[cfg(target_os = "linux")]
mod alsa {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Child, Stdio};

    use super::*;

    fn with_devices(folder: &std::path::Path, config: &str, song: &str) -> Command {
        fs::write(folder.join("alsa.conf"), config).unwrap();
        let mut command = music(folder, song);
        command.env("ALSA_CONFIG_PATH", folder.join("alsa.conf"));
        command
    }

    /// Long enough to outlast a slow start on a busy machine, and repeated so that it outlasts a fast device.
    fn long_tone() -> String {
        TONE.replace("bars: 1", "bars: 60").replace("start: \"only\"", "repeat: \"only only only\"")
    }

    /// An ALSA configuration whose default device writes its samples to a file, or to a descriptor by number.
    fn device(file: &str) -> String {
        format!("pcm.!default {{ type file; slave.pcm {{ type null }}; file {file}; format raw }}")
    }

    /// ALSA rereads its configuration when the file is a different one.
    fn plug_in(folder: &std::path::Path, config: &str) {
        fs::write(folder.join("next.conf"), config).unwrap();
        fs::rename(folder.join("next.conf"), folder.join("alsa.conf")).unwrap();
    }

    /// Reads half a second from when sound begins. The game's exit ends the wait, so it cannot hang.
    fn assert_hears_the_tone(device: impl Read, tolerance: f32) {
        let (mut heard, mut frame) = (BufReader::new(device), [0; 8]);
        let left = std::iter::from_fn(|| {
            heard.read_exact(&mut frame).ok()?;
            Some(f32::from_le_bytes([frame[0], frame[1], frame[2], frame[3]]))
        });
        let tone: Vec<f32> = left.skip_while(|sample| sample.abs() < 0.01).skip(4800).take(24_000).collect();
        let rms = (tone.iter().map(|sample| sample * sample).sum::<f32>() / 24_000.0).sqrt();
        assert!((rms - 0.316 / 2f32.sqrt()).abs() < tolerance, "{rms}");
    }

    /// Stops the game even when a test fails.
    struct Running(Child);

    impl Drop for Running {
        fn drop(&mut self) {
            self.0.kill().and_then(|()| self.0.wait()).unwrap();
        }
    }

    #[test]
    fn with_no_device_the_game_says_so_once_and_carries_on() {
        let folder = tempdir().unwrap();
        let output = with_devices(folder.path(), "", TONE).output().unwrap();
        assert!(output.status.success());
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            message.matches("playing without sound").count() == 1 && !message.contains("ALSA lib"),
            "{message}"
        );
    }

    #[test]
    fn the_device_receives_the_song() {
        let folder = tempdir().unwrap();
        let mut command = with_devices(folder.path(), &device("1"), &long_tone());
        let mut game = Running(command.stdout(Stdio::piped()).spawn().unwrap());
        assert_hears_the_tone(game.0.stdout.take().unwrap(), 0.005);
    }

    #[test]
    fn sound_starts_when_a_device_appears_and_returns_when_it_is_replaced() {
        let folder = tempdir().unwrap();
        // The two devices are pipes, on descriptors 1 and 0.
        let (second_device, descriptor_0) = std::io::pipe().unwrap();
        let mut command = with_devices(folder.path(), "", &long_tone());
        let mut game = Running(
            command.stdin(descriptor_0).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap(),
        );
        drop(command);
        let mut messages = BufReader::new(game.0.stderr.take().unwrap()).lines().map(Result::unwrap);
        let mut falls_silent = || messages.any(|line| line.contains("playing without sound"));
        assert!(falls_silent());

        plug_in(folder.path(), &device("1"));
        let mut first_device = game.0.stdout.take().unwrap();
        assert_hears_the_tone(&mut first_device, 0.005);

        // The first is unplugged while there is no other, so the game has to keep looking.
        plug_in(folder.path(), "");
        drop(first_device);
        assert!(falls_silent());
        plug_in(folder.path(), &device("0"));
        // The song carries on from where it was, so this stretch may hold the dip between two notes.
        assert_hears_the_tone(second_device, 0.03);
    }
}
