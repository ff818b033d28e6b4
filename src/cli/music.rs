//! `facetfall music`: lets an author hear a song, or render and measure it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use kira::Frame;

use super::{Failure, output};
use crate::audio::{self, Audio, Loudness, SAMPLE_RATE, Volumes};
use crate::music::{self, Song};
use crate::{save, source};

#[derive(clap::Args)]
pub struct Args {
    /// A song file, or the name of a shipped song
    song: PathBuf,
    /// Write a WAV file and print its loudness, instead of playing
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Only this section
    #[arg(long, value_name = "NAME")]
    section: Option<String>,
    /// Only this track
    #[arg(long, value_name = "TRACK")]
    solo: Option<String>,
    /// How hectic the fight is, from 0 to 1
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = parse_intensity)]
    intensity: f32,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let in_song = |cause: String| Failure::in_file(&args.song, cause);
    let mut song = open(&args.song)?;
    if let Some(section) = &args.section {
        song.keep_section(section).map_err(in_song)?;
    }
    if let Some(track) = &args.solo {
        song.keep_track(track).map_err(in_song)?;
    }
    let arrangement = song.arrangement().ok_or_else(|| in_song("the song cannot be played".into()))?;
    let seconds = audio::song_seconds(&arrangement);

    let Some(path) = &args.out else {
        output::note(format_args!("Playing {seconds:.0} s. Ctrl+C stops."));
        let audio = Audio::new(Volumes { music: 1.0, ..Volumes::default() });
        audio.music(Some(&song), args.intensity);
        std::thread::sleep(Duration::from_secs_f32(seconds));
        return Ok(());
    };
    let frames = audio::render_song(arrangement, args.intensity, seconds);
    save::write_atomically(path, &wav(&frames)).map_err(|cause| Failure::in_file(path, cause))?;
    let Loudness { lufs, peak } = Loudness::of(&frames);
    output::print(format_args!("{seconds:.1} s, {lufs:.1} LUFS, peak {peak:.1} dB"))
}

fn open(path: &Path) -> Result<Song, Failure> {
    let name = path.to_string_lossy();
    if path.is_file() {
        return Ok(music::read_song(&name, &source::read_file(path)?)?);
    }
    music::shipped_song(&name).cloned().ok_or_else(|| {
        let shipped = music::shipped_songs().collect::<Vec<_>>().join(", ");
        Failure::new(format_args!("there is no file or shipped song called {name}; the songs are {shipped}"))
    })
}

fn parse_intensity(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("write a number from 0 to 1")
}

/// 16-bit stereo PCM.
fn wav(frames: &[Frame]) -> Vec<u8> {
    const FRAME_BYTES: u32 = 4;
    let data_bytes = frames.len() as u32 * FRAME_BYTES;
    let header: [&[u8]; 10] = [
        b"RIFF",
        &(36 + data_bytes).to_le_bytes(),
        b"WAVEfmt ",
        &16u32.to_le_bytes(),
        &[1, 0, 2, 0],
        &SAMPLE_RATE.to_le_bytes(),
        &(SAMPLE_RATE * FRAME_BYTES).to_le_bytes(),
        &[FRAME_BYTES as u8, 0, 16, 0],
        b"data",
        &data_bytes.to_le_bytes(),
    ];
    let samples = frames.iter().flat_map(|frame| [frame.left, frame.right]);
    let mut bytes = header.concat();
    bytes.extend(samples.flat_map(|sample| ((sample * 32767.0).round() as i16).to_le_bytes()));
    bytes
}
