use glam::{UVec2, Vec2, Vec3, uvec2, vec2};
use winit::keyboard::KeyCode;

use super::outline::regular_polygon;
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
    let pixels = coverage(uvec2(320, 180), |canvas| {
        canvas.fill(&regular_polygon(vec2(600.0, 360.0), 200.0, 6, 10.0), PAPER)
    });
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

/// The glyphs of some text in both faces. Glyph 0 is a font's empty box.
fn glyphs(canvas: &mut Canvas, text: &str) -> Vec<glyphon::LayoutGlyph> {
    canvas.begin(uvec2(1080, 720));
    canvas.text(text, Vec2::ZERO, Style::body(20.0));
    canvas.text_within(text, Vec2::ZERO, 900.0, 1, Style::display(20.0).tracked(20));
    let lines = canvas.layers[0].texts.iter().flat_map(|text| text.shaped.buffer.layout_runs());
    lines.flat_map(|line| line.glyphs).cloned().collect()
}

/// DejaVu Sans, which `scripts/setup test` installs, has Cyrillic, Greek, Hebrew, Arabic and Georgian.
#[test]
fn the_systems_fonts_are_used_only_for_what_the_shipped_font_lacks() {
    let mut canvas = Canvas::new();
    let before = glyphs(&mut canvas, "Déjà vu · 50%");
    assert_eq!(canvas.typesetter.fonts.db().len(), 2, "the system's fonts were loaded");
    for text in ["Уклоняйся!", "ΕΛΛΑΔΑ", "התחמק", "تجنب", &script::capitals("აარიდე")]
    {
        for glyph in glyphs(&mut canvas, text) {
            let face = canvas.typesetter.fonts.db().face(glyph.font_id).unwrap();
            assert!(glyph.glyph_id != 0 && !face.monospaced && face.families[0].0 != fonts::FAMILY, "{text}");
        }
    }
    let placed = |glyph: &glyphon::LayoutGlyph| (glyph.font_id, glyph.glyph_id, glyph.x);
    assert!(glyphs(&mut canvas, "Déjà vu · 50%").iter().map(placed).eq(before.iter().map(placed)));
}

#[test]
fn a_window_shows_blanks_and_never_boxes_until_the_systems_fonts_are_found() {
    let mut canvas = Canvas::for_window();
    assert!(glyphs(&mut canvas, "Go Ж!").iter().all(|glyph| glyph.glyph_id != 0));
    assert_eq!(canvas.words(), ["Go  !"]);
    fonts::with_system();
    assert!(glyphs(&mut canvas, "Go Ж!").iter().all(|glyph| glyph.glyph_id != 0));
    assert_eq!(canvas.words(), ["Go Ж!"]);
}

#[test]
fn arabic_stays_joined_and_in_its_place_and_its_hints_run_from_the_right() {
    let mut canvas = Canvas::new();
    assert!(glyphs(&mut canvas, "تجنب").iter().all(|glyph| (-0.01..80.0).contains(&glyph.x)));
    let [tight, wide] = [0, 30].map(|tracking| canvas.measure("تجنب", Style::body(20.0).tracked(tracking)));
    assert_eq!(tight, wide);

    let pieces = Prompts { bindings: &Bindings::default(), device: Device::Pad }.parse("{fire} أطلق");
    assert_eq!(pieces, [Piece::Words(" أطلق".into()), Piece::Button(Button::Pad(PadButton::South))]);
}

#[test]
fn only_visible_characters_that_no_font_has_are_missing() {
    // U+0378 and U+0379 are unassigned.
    assert_eq!(missing_characters("Aé Ж\u{379}\n\u{200d}\u{fe0f}\u{378}\u{379}"), ['\u{378}', '\u{379}']);
}
