//! Test helpers that check a Rust struct's layout against the WGSL struct that reads it.

use wgpu::naga;

/// `assert_layout!("render/bloom", Settings { threshold, strength })` checks that the struct of that name in
/// the linked shader has the Rust one's size, and exactly these fields at the same offsets. Leave out
/// padding: fields whose names start with `_` or `pad` are skipped. Write `Rust as "Wgsl"` if the names differ.
macro_rules! assert_layout {
    ($shader:expr, $rust:ident { $($field:ident),* $(,)? }) => {
        $crate::gpu::assert_layout!($shader, $rust as stringify!($rust), { $($field),* })
    };
    ($shader:expr, $rust:ident as $wgsl:literal { $($field:ident),* $(,)? }) => {
        $crate::gpu::assert_layout!($shader, $rust as $wgsl, { $($field),* })
    };
    ($shader:expr, $rust:ident as $wgsl:expr, { $($field:ident),* }) => {
        assert_eq!(
            (size_of::<$rust>(), $crate::gpu::layout::without_padding(vec![$((stringify!($field).to_owned(), std::mem::offset_of!($rust, $field))),*])),
            $crate::gpu::layout::in_shader($shader, $wgsl),
            "the size and offsets of {} in Rust (left) and in {} (right)", $wgsl, $shader,
        )
    };
}
pub(crate) use assert_layout;

/// Returns a WGSL struct's size, and its fields' names and offsets.
pub fn in_shader(shader: &str, name: &str) -> (usize, Vec<(String, usize)>) {
    let module = naga::front::wgsl::parse_str(super::shader_source(shader)).expect("build.rs has parsed it");
    let found = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name));
    let Some(naga::TypeInner::Struct { members, span }) = found.map(|(_, ty)| &ty.inner) else {
        panic!("{shader} uses no struct called {name}");
    };
    let fields =
        members.iter().map(|member| (member.name.clone().unwrap_or_default(), member.offset as usize));
    (*span as usize, without_padding(fields.collect()))
}

pub fn without_padding(mut fields: Vec<(String, usize)>) -> Vec<(String, usize)> {
    fields.retain(|(name, _)| !name.starts_with('_') && !name.starts_with("pad"));
    fields
}
