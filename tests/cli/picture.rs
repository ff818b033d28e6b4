//! `facetfall screenshot`, and through it the gallery.

use std::path::Path;
use std::process::Output;

use tempfile::tempdir;

use crate::{json, run};

const EFFECTS: &str = "bevel toon outline rim bump shadows bloom dof motion-blur exposure antialias \
                       tessellation water soft-body particles light-strings";

fn screenshot(folder: &Path, arguments: &str) -> Output {
    run(folder, &format!("screenshot gallery {arguments}"))
}

/// Its size, and its red, green and blue bytes.
fn read(path: &Path) -> ([u32; 2], Vec<u8>) {
    let file = std::io::BufReader::new(std::fs::File::open(path).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    ([frame.width, frame.height], bytes)
}

fn gallery(arguments: &str) -> Vec<u8> {
    let folder = tempdir().unwrap();
    let output = screenshot(folder.path(), &format!("--tick 300 --size 400x225 --out shot.png {arguments}"));
    assert!(output.status.success(), "{output:?}");
    assert!(!String::from_utf8_lossy(&output.stderr).contains("GPU error"), "{output:?}");
    read(&folder.path().join("shot.png")).1
}

#[test]
fn the_same_command_gives_the_same_picture_and_each_effect_changes_it() {
    let whole = gallery("");
    assert!(whole == gallery(""));
    let changes = |effect: &&str| {
        let without = gallery(&format!("--without {effect}"));
        let plainly_changed =
            whole.iter().zip(without).filter(|(with, without)| with.abs_diff(*without) > 6).count();
        assert!(plainly_changed > 100, "only {plainly_changed} values change without {effect}");
    };
    let effects: Vec<_> = EFFECTS.split_whitespace().collect();
    std::thread::scope(|scope| {
        effects.chunks(6).for_each(|share| _ = scope.spawn(|| share.iter().for_each(changes)));
    });
}

#[test]
fn presets_do_not_change_the_hash() {
    let folder = tempdir().unwrap();
    let hash = |output| json(output)["hash"].clone();
    let undrawn = hash(run(folder.path(), "simulate gallery --ticks 200 --autopilot --json"));
    assert!(undrawn.is_string());
    for quality in ["low", "medium", "high"] {
        let drawn = "--tick 100 --frames 2 --every 100 --autopilot --json --size 64x36 --out shot.png";
        assert_eq!(hash(screenshot(folder.path(), &format!("{drawn} --quality {quality}"))), undrawn);
    }
}

#[test]
fn frames_are_numbered_and_of_any_size() {
    let folder = tempdir().unwrap();
    let output = screenshot(
        folder.path(),
        "--tick 0 --frames 2 --every 30 --size 37x91 --quality low --out strip.png",
    );
    assert!(output.status.success(), "{output:?}");
    let [first, second] = ["strip-000.png", "strip-001.png"].map(|name| read(&folder.path().join(name)));
    assert_eq!(first.0, [37, 91]);
    assert!(first != second);
}

#[test]
fn bad_usage_and_a_missing_folder_are_explained() {
    let folder = tempdir().unwrap();
    for (arguments, code, cause) in [
        ("--out shot.png --without glitter", 2, "light-strings"),
        ("--out shot.png --size 0x9", 2, "WIDTHxHEIGHT"),
        ("--out nowhere/shot.png --size 1x1 --quality low", 1, "nowhere/shot.png"),
    ] {
        let output = screenshot(folder.path(), &format!("--tick 1 {arguments}"));
        assert_eq!(output.status.code(), Some(code), "{output:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
}
