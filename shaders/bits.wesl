// Reads and writes bit fields. A field is its lowest bit and its width, as `BitField` in `src/gpu/constants.rs` gives.

fn get_bits(word: u32, field: vec2u) -> u32 {
    return (word >> field.x) & ((1u << field.y) - 1u);
}

// Returns a word with only this field set, to be combined with others by `|`.
fn put_bits(value: u32, field: vec2u) -> u32 {
    return (value & ((1u << field.y) - 1u)) << field.x;
}
