use glam::{UVec2, Vec2, Vec3, uvec2, vec2};
use winit::keyboard::KeyCode;

use super::outline::regular;
use super::theme::{PAPER, Style};
use super::*;
use crate::gpu::Gpu;
use crate::input::{Action, Bindings, Button, Device, PadButton};
use crate::scene::Camera;
use crate::status::{Popup, PopupKind, Status};

const CAMERA: Camera = Camera { eye: Vec3::new(0.0, 50.0, 25.0), target: Vec3::ZERO, up: Vec3::Y, fov: 35.0 };

/// The opacity that drawing leaves in each pixel of a clear texture, 0 to 1.
fn coverage(size: UVec2, draw: impl FnOnce(&mut Canvas)) -> Vec<f32> {
    let (gpu, format) = (Gpu::for_tests(), wgpu::TextureFormat::Rgba8UnormSrgb);
    let (target, mut canvas) = (gpu.target("test", size, format), Canvas::new());
    canvas.begin(size);
    draw(&mut canvas);
    let mut encoder = gpu.encoder("test");
    Painter::new(&gpu, format).draw(&mut encoder, &mut canvas, &target);
    gpu.submit(encoder);
    let pixels: Vec<[u8; 4]> = gpu.read_texture(target.texture()).unwrap();
    pixels.iter().map(|pixel| f32::from(pixel[3]) / 255.0).collect()
}

fn hud<'a>(status: &'a Status, bindings: &'a Bindings) -> Hud<'a> {
    Hud::new(status, &CAMERA, Prompts { bindings, device: Device::Keyboard })
}

#[test]
fn a_shape_covers_its_true_area_with_a_soft_edge() {
    // A quarter of a pixel to the unit, so the hexagon's radius is 50 pixels.
    let pixels =
        coverage(uvec2(320, 180), |canvas| canvas.fill(&regular(vec2(600.0, 360.0), 200.0, 6, 10.0), PAPER));
    let area = 1.5 * 3.0_f32.sqrt() * 50.0 * 50.0;
    assert!((pixels.iter().sum::<f32>() / area - 1.0).abs() < 0.005);
    let partial = pixels.iter().filter(|&&pixel| pixel > 0.0 && pixel < 1.0).count();
    assert!((250..350).contains(&partial), "{partial} soft pixels on a rim 300 long");
}

#[test]
fn the_hud_leaves_the_field_clear() {
    let status =
        Status { lives: 5, score: 987_654_321, gauges: [1.0; 3], timer: Some(99.0), ..Status::default() };
    let pixels = coverage(uvec2(640, 360), |canvas| hud(&status, &Bindings::default()).draw(canvas));
    let mut corners = [0.0; 4];
    for (index, pixel) in pixels.into_iter().enumerate() {
        let at = vec2((index % 640) as f32 / 640.0, (index / 640) as f32 / 360.0);
        // The field takes 62% of the width at the top and 78% at the bottom.
        assert!(pixel == 0.0 || (at.x - 0.5).abs() > 0.31 + 0.075 * at.y, "drawn at {at}");
        corners[usize::from(at.x > 0.5) + 2 * usize::from(at.y > 0.5)] += pixel;
    }
    assert!(corners.iter().all(|&covered| covered > 500.0), "{corners:?}");
}

#[test]
fn a_window_of_one_pixel_can_be_drawn() {
    let pixels = coverage(UVec2::ONE, |canvas| {
        hud(&Status::default(), &Bindings::default()).draw(canvas);
        overlays::fade(canvas, 1.0);
    });
    assert!(pixels[0] > 0.5);
}

#[test]
fn damage_pops_up_only_when_asked_for() {
    let popup = |kind, amount| Popup { kind, amount, at: Vec2::ZERO, progress: 0.2 };
    let status = Status {
        popups: vec![popup(PopupKind::Points, 8), popup(PopupKind::Damage, 7)],
        ..Status::default()
    };
    let shown = [false, true].map(|damage_numbers| {
        let mut canvas = Canvas::new();
        canvas.begin(uvec2(640, 360));
        Hud { damage_numbers, ..hud(&status, &Bindings::default()) }.draw(&mut canvas);
        ["8", "7"].map(|amount| canvas.words().contains(&amount.into()))
    });
    assert_eq!(shown, [[true, false], [true, true]]);
}

#[test]
fn text_is_shaped_once_while_it_stays_on_screen() {
    let mut canvas = Canvas::new();
    let mut frame = |text| {
        canvas.begin(uvec2(640, 360));
        canvas.text(text, Vec2::ZERO, Style::body(20.0));
        canvas.layers[0].texts[0].shaped.clone()
    };
    let [first, second, _, _, later] = ["same", "same", "other", "other", "same"].map(&mut frame);
    assert!(std::sync::Arc::ptr_eq(&first, &second));
    assert!(!std::sync::Arc::ptr_eq(&first, &later), "the cache does not grow for ever");
}

#[test]
fn hints_name_the_button_in_hand() {
    let mut bindings = Bindings::default();
    bindings.bind(Action::Fire, Button::Key(KeyCode::KeyH));
    let parse = |device| Prompts { bindings: &bindings, device }.parse("Hold {fire} {or} {not");
    let line =
        |button| [Piece::Words("Hold ".into()), Piece::Button(button), Piece::Words(" {or} {not".into())];
    assert_eq!(parse(Device::Keyboard), line(Button::Key(KeyCode::KeyH)));
    assert_eq!(parse(Device::Pad), line(Button::Pad(PadButton::South)));
}

#[test]
fn numbers_and_times_read_well() {
    assert_eq!([0, 999, 1000, 12_345_678].map(grouped), ["0", "999", "1,000", "12,345,678"]);
    assert_eq!([0.0, 59.9, 187.0].map(clock), ["0:00", "0:59", "3:07"]);
}
