//! The ways in which the interface's type styles must give way to a writing system.

/// Upper case, except for Georgian. That is not written in capitals, and most fonts lack them.
pub fn capitals(text: &str) -> String {
    let mut capitals = String::new();
    for character in text.chars() {
        match character {
            '\u{10d0}'..='\u{10ff}' => capitals.push(character),
            _ => capitals.extend(character.to_uppercase()),
        }
    }
    capitals
}

/// Whether a text has joined letters or combining marks, as Arabic, Hebrew and the Indic scripts do. Letter spacing
/// would pull those apart, and a slant would look wrong.
pub fn is_complex(text: &str) -> bool {
    text.chars().any(|character| {
        is_right_to_left(character)
            || matches!(character, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{109f}' | '\u{1780}'..='\u{1cff}')
    })
}

/// Whether a text's first letter is from a script that runs from right to left.
pub fn starts_right_to_left(text: &str) -> bool {
    text.chars().find(|character| character.is_alphabetic()).is_some_and(is_right_to_left)
}

/// Covers Hebrew, Arabic and the scripts in the blocks beside them, and their presentation forms.
fn is_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}
