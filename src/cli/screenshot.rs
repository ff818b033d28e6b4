//! `facetfall screenshot`: plays a level to a tick with no window, and saves the picture.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::UVec2;

use super::check::open_level;
use super::run_args::parse_size;
use super::{Failure, output};
use crate::controls::Controls;
use crate::game::Options;
use crate::gpu::{self, Gpu};
use crate::input::{Bindings, Device};
use crate::level::Level;
use crate::render::{Effect, Quality, Renderer, Settings};
use crate::session::Session;
use crate::status::Difficulty;
use crate::ui::{Canvas, Hud, Painter, Prompts};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8UnormSrgb;
/// Water and soft bodies are simulated for this many ticks before a picture. Older disturbances have died down.
const WARM_UP_TICKS: u32 = 360;

#[derive(clap::Args)]
pub struct Args {
    /// A level file, or the name of a shipped level
    level: PathBuf,
    /// How many ticks to play first; there are 60 a second
    #[arg(long, value_name = "N")]
    tick: u32,
    /// The PNG file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[arg(long, value_name = "WxH", value_parser = parse_size, default_value = "1280x720")]
    size: UVec2,
    #[arg(long, value_enum, default_value = "high")]
    quality: Quality,
    /// Switch an effect off; may be given more than once
    #[arg(long, value_enum, value_name = "EFFECT")]
    without: Vec<Effect>,
    /// Leave out the score, lives and gauges
    #[arg(long)]
    no_hud: bool,
    /// Take this many pictures in one run, as FILE-000.png and so on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    frames: Option<u32>,
    /// The ticks from one of those to the next
    #[arg(long, value_name = "TICKS", default_value_t = 1, requires = "frames")]
    every: u32,
    /// Let the autopilot fly
    #[arg(long)]
    autopilot: bool,
    /// Count hits without losing lives
    #[arg(long)]
    invulnerable: bool,
    #[arg(long, value_enum, default_value_t)]
    difficulty: Difficulty,
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Start at this bookmark of the level's timeline
    #[arg(long, value_name = "BOOKMARK")]
    from: Option<String>,
    /// Print the run's summary as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, choice: &gpu::Choice) -> Result<(), Failure> {
    let level = open_level(&args.level)?;
    let gpu = Gpu::new(choice)?;
    gpu.guard(|| play_and_capture(args, &gpu, level))?
}

fn play_and_capture(args: &Args, gpu: &Gpu, level: Arc<Level>) -> Result<(), Failure> {
    let Args { difficulty, seed, invulnerable, .. } = *args;
    let options = Options { difficulty, seed, invulnerable, from: args.from.clone(), ..Options::default() };
    let mut session = Session::new(gpu, level, options)?;
    let mut capturer = Capturer::new(gpu.clone(), args);
    for frame in 0..args.frames.unwrap_or(1) {
        let tick = args.tick.saturating_add(frame.saturating_mul(args.every));
        while session.ticks() < tick && session.game().ending().is_none() {
            let controls = if args.autopilot { session.autopilot() } else { Controls::default() };
            session.tick(controls)?;
            if session.ticks() + WARM_UP_TICKS > tick {
                capturer.renderer.advance(&session.scene(1.0));
            }
        }
        let path = if args.frames.is_some() { numbered(&args.out, frame) } else { args.out.clone() };
        save(&path, args.size, &capturer.capture(&session)?)
            .map_err(|cause| Failure::in_file(&path, cause))?;
        if session.ticks() < tick {
            output::note(format_args!(
                "The level ended at tick {}, which {} shows.",
                session.ticks(),
                path.display()
            ));
            break;
        }
    }
    if args.json { output::print_json(&session.summary()) } else { Ok(()) }
}

struct Capturer {
    gpu: Gpu,
    renderer: Renderer,
    hud: Option<(Canvas, Painter)>,
    size: UVec2,
    target: wgpu::TextureView,
}

impl Capturer {
    fn new(gpu: Gpu, args: &Args) -> Self {
        let mut settings = Settings::preset(args.quality);
        args.without.iter().for_each(|&effect| settings.switch(effect, false));
        Self {
            renderer: Renderer::new(&gpu, FORMAT, &settings),
            hud: (!args.no_hud).then(|| (Canvas::new(), Painter::new(&gpu, FORMAT))),
            size: args.size,
            target: gpu.target("screenshot", args.size, FORMAT),
            gpu,
        }
    }

    /// Draws the session and returns its pixels as RGB bytes, starting at the top left.
    fn capture(&mut self, session: &Session) -> Result<Vec<u8>, gpu::Error> {
        let (scene, mut encoder) = (session.scene(1.0), self.gpu.encoder("screenshot"));
        self.renderer.cut();
        self.renderer.draw(&mut encoder, &scene, session.pools(), &self.target, self.size);
        if let Some((canvas, painter)) = &mut self.hud {
            canvas.begin(self.size);
            let prompts = Prompts { bindings: &Bindings::default(), device: Device::Keyboard };
            Hud::new(&session.status(), &scene.camera, prompts).draw(canvas);
            painter.draw(&mut encoder, canvas, &self.target);
        }
        self.gpu.submit(encoder);
        let texels = self.gpu.read_texture::<[u8; 4]>(self.target.texture())?;
        Ok(texels.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect())
    }
}

fn numbered(path: &Path, frame: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{frame:03}.png"));
    path.with_file_name(name)
}

fn save(path: &Path, size: UVec2, pixels: &[u8]) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), size.x, size.y);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()
}
