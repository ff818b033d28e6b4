//! The shipped font, and the system's fonts for the characters that it lacks.
//!
//! Scanning the system's fonts can take seconds on a cold disk, so it happens only once such a character is met.

use std::sync::{Arc, LazyLock, Once, OnceLock};

use glyphon::cosmic_text::skrifa::{FontRef, MetadataProvider};
use glyphon::fontdb::{Database, FaceInfo, Source, Weight};

pub const FAMILY: &str = "Chakra Petch";
const FILES: [&[u8]; 2] = [
    include_bytes!("../../assets/fonts/ChakraPetch-Medium.ttf"),
    include_bytes!("../../assets/fonts/ChakraPetch-BoldItalic.ttf"),
];

static WITH_SYSTEM: OnceLock<Database> = OnceLock::new();

pub fn shipped() -> &'static Database {
    static SHIPPED: LazyLock<Database> = LazyLock::new(|| {
        let mut files = Database::new();
        FILES.into_iter().for_each(|file| _ = files.load_font_source(Source::Binary(Arc::new(file))));
        // cosmic-text takes a script's preferred fallback only at exactly the weight asked for, and few fonts
        // have a medium one. So the medium face is listed as regular.
        let mut fonts = Database::new();
        for face in files.faces() {
            let weight = if face.weight == Weight::MEDIUM { Weight::NORMAL } else { face.weight };
            fonts.push_face_info(FaceInfo { weight, ..face.clone() });
        }
        fonts
    });
    &SHIPPED
}

/// The shipped faces, under the same identifiers, and then the system's. The first call waits for the scan.
pub fn with_system() -> &'static Database {
    WITH_SYSTEM.get_or_init(|| {
        let mut fonts = shipped().clone();
        fonts.load_system_fonts();
        fonts
    })
}

/// Like `with_system`, but starts the scan on another thread and gives `None` until it is done.
pub fn with_system_if_ready() -> Option<&'static Database> {
    static SCAN: Once = Once::new();
    SCAN.call_once(|| {
        if std::thread::Builder::new().name("fonts".into()).spawn(with_system).is_err() {
            with_system();
        }
    });
    WITH_SYSTEM.get()
}

/// The user's language as cosmic-text spells it. It decides which regional forms Han characters take.
pub fn locale() -> String {
    let tag = sys_locale::get_locale().unwrap_or_default();
    let regional = [("ja", "ja"), ("ko", "ko"), ("HK", "zh-HK"), ("TW", "zh-TW"), ("Hant", "zh-TW")];
    let known = regional.into_iter().find(|(subtag, _)| tag.split('-').any(|part| part == *subtag));
    known.map_or(tag.clone(), |(_, locale)| locale.into())
}

/// Whether a character is visible and the shipped font lacks it.
pub fn needs_system_font(character: char) -> bool {
    // Joiners, marks of direction, variation selectors and tags steer shaping, and are never drawn.
    let invisible = matches!(character,
        '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e0fff}');
    let blank = invisible || character.is_whitespace() || character.is_control();
    !character.is_ascii() && !blank && !FILES.iter().all(|file| has_glyph(file, 0, character))
}

/// The characters of a text that no font on this machine has, in the order of their code points.
pub fn missing_characters(text: &str) -> Vec<char> {
    let mut missing: Vec<char> = text.chars().filter(|&character| needs_system_font(character)).collect();
    missing.sort_unstable();
    missing.dedup();
    if missing.is_empty() {
        return missing;
    }
    let fonts = with_system();
    // macOS's LastResort has a placeholder for every character.
    for face in fonts.faces().filter(|face| face.post_script_name != "LastResort") {
        fonts.with_face_data(face.id, |file, index| {
            missing.retain(|&character| !has_glyph(file, index, character))
        });
        if missing.is_empty() {
            break;
        }
    }
    missing
}

fn has_glyph(file: &[u8], index: u32, character: char) -> bool {
    let glyph = FontRef::from_index(file, index).ok().and_then(|font| font.charmap().map(character));
    glyph.is_some_and(|glyph| glyph.to_u32() != 0)
}
