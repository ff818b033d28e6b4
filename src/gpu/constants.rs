//! Constants that Rust and the shaders share. Each is written once, in Rust, inside `shader_constants!`.
//!
//! The build script includes this file, `pools/constants.rs` and `render/constants.rs`, and offers the last two to
//! shaders as `package::pools::constants` and `package::render::constants`. So none of the three may use any
//! other part of the crate.

/// Declares the constants, and a function `wgsl` that returns them as the source of a shader module.
macro_rules! shader_constants {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $value:expr;)*) => {
        $($(#[$doc])* pub const $name: $type = $value;)*

        #[allow(dead_code, reason = "only the build script calls it")]
        pub fn wgsl() -> String {
            use $crate::gpu::constants::ToWgsl;
            [$(format!("const {} = {};\n", stringify!($name), $name.to_wgsl())),*].concat()
        }
    };
}
pub(crate) use shader_constants;

/// A run of fewer than 32 bits in a `u32`. Shaders get it as a `vec2u`, for the functions of `shaders/bits.wesl`.
#[derive(Clone, Copy)]
pub struct BitField {
    shift: u32,
    width: u32,
}

impl BitField {
    /// The field that starts at a word's lowest bit.
    pub const fn first(width: u32) -> Self {
        Self { shift: 0, width }
    }

    /// The field that lies just above this one.
    pub const fn next(self, width: u32) -> Self {
        let shift = self.shift + self.width;
        assert!(shift + width <= u32::BITS, "the fields overflow their word");
        Self { shift, width }
    }

    /// The largest value that the field holds.
    pub const fn max(self) -> u32 {
        (1 << self.width) - 1
    }

    /// Reads the field from a word.
    pub const fn get(self, word: u32) -> u32 {
        word >> self.shift & self.max()
    }

    /// Returns a word with only this field set, to be combined with others by `|`.
    pub const fn put(self, value: u32) -> u32 {
        (value & self.max()) << self.shift
    }
}

pub trait ToWgsl {
    fn to_wgsl(&self) -> String;
}

impl ToWgsl for u32 {
    fn to_wgsl(&self) -> String {
        format!("{self}u")
    }
}

impl ToWgsl for i32 {
    fn to_wgsl(&self) -> String {
        format!("{self}i")
    }
}

impl ToWgsl for f32 {
    fn to_wgsl(&self) -> String {
        format!("{self:?}f")
    }
}

impl ToWgsl for BitField {
    fn to_wgsl(&self) -> String {
        format!("vec2u({}u, {}u)", self.shift, self.width)
    }
}
