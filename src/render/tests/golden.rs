//! Guards against changes to the picture that nobody meant. After one that was meant, run with
//! `FACETFALL_BLESS=1`, look at the new files in `tests/data/golden`, and commit them.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use super::whole::{busy_scene, busy_studio};
use super::*;

/// The side of the blocks that are compared. Their means hide what the eye does not see either: dither, and
/// where an adapter puts its samples.
const BLOCK: usize = 4;

/// Brightness, and at half the weight the two differences of colour, as the eye roughly has them.
fn blocks(pixels: &[[u8; 4]]) -> Vec<Vec3> {
    let width = SIZE.x as usize;
    let mut blocks = vec![Vec3::ZERO; pixels.len() / BLOCK.pow(2)];
    for (index, pixel) in pixels.iter().enumerate() {
        let [red, green, blue, _] = pixel.map(f32::from);
        let luma = 0.3 * red + 0.59 * green + 0.11 * blue;
        blocks[index / width / BLOCK * (width / BLOCK) + index % width / BLOCK] +=
            Vec3::new(luma, 0.5 * (red - luma), 0.5 * (blue - luma)) / BLOCK.pow(2) as f32;
    }
    blocks
}

/// Returns the mean difference between blocks and the largest, on a scale of 0 to 255.
fn differences(one: &[[u8; 4]], other: &[[u8; 4]]) -> (f32, f32) {
    let all: Vec<_> =
        blocks(one).into_iter().zip(blocks(other)).map(|(one, other)| one.distance(other)).collect();
    (all.iter().sum::<f32>() / all.len() as f32, all.into_iter().fold(0.0, f32::max))
}

fn look_alike(one: &[[u8; 4]], other: &[[u8; 4]]) -> bool {
    let (mean, largest) = differences(one, other);
    mean < 1.0 && largest < 20.0
}

fn golden(name: &str, drawn: &[[u8; 4]]) -> Vec<[u8; 4]> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/data/golden/{name}.png"));
    if std::env::var_os("FACETFALL_BLESS").is_some() {
        let mut encoder = png::Encoder::new(File::create(&path).unwrap(), SIZE.x, SIZE.y);
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header().unwrap().write_image_data(drawn.as_flattened()).unwrap();
    }
    let mut pixels = vec![[0; 4]; drawn.len()];
    let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    reader.next_frame(pixels.as_flattened_mut()).unwrap();
    pixels
}

#[test]
fn a_fixed_scene_looks_as_it_did() {
    assert_matches_the_stored_pictures(&Gpu::for_tests());
}

#[test]
#[ignore = "needs VK_ICD_FILENAMES to name SwiftShader's driver"]
fn a_fixed_scene_looks_the_same_on_swiftshader() {
    assert_matches_the_stored_pictures(&Gpu::swiftshader_for_tests());
}

fn assert_matches_the_stored_pictures(gpu: &Gpu) {
    let mut space = busy_scene();
    space.solids.pop();
    (space.look.sky.stars, space.look.sky.planet.size, space.look.sky.planet.elevation) = (2.0, 12.0, -72.0);
    let mut earlier: Vec<Vec<[u8; 4]>> = Vec::new();
    for (name, settings, scene) in [
        ("low", Settings::preset(Quality::Low), busy_scene()),
        ("every-effect", only(Quality::Low, Effect::all()), busy_scene()),
        ("space", Settings::preset(Quality::Low), space),
    ] {
        let drawn = busy_studio(gpu.clone(), &settings).pixels(&scene, &[]);
        let stored = golden(name, &drawn);
        assert!(look_alike(&drawn, &stored), "{name} differs by {:?}", differences(&drawn, &stored));
        assert!(
            !earlier.iter().any(|other| look_alike(&drawn, other)),
            "the tolerance would skin_material an effect"
        );
        earlier.push(drawn);
    }
}
