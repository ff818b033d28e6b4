// A run of slots in a ring buffer, oldest first. The Rust side is `ring.rs`.

struct Span {
    first: u32,
    count: u32,
    capacity: u32,
    padding: u32,
}

fn slot_at(span: Span, index: u32) -> u32 {
    let slot = span.first + index;
    return select(slot, slot - span.capacity, slot >= span.capacity);
}
