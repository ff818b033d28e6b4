//! Declares structs that shaders read, each with a test that its layout matches the WGSL struct of the same
//! name.

/// Write `shader_structs! { in "render/solid"; Name { field: Type, .. } .. }`, at most once in a file.
macro_rules! shader_structs {
    (in $shader:literal; $($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty,)* })*) => {
        $(
            $(#[$doc])*
            #[repr(C)]
            #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
            pub struct $name {
                $(pub $field: $type,)*
            }
        )*

        #[test]
        fn layouts_match_the_shader() {
            $($crate::gpu::assert_layout!($shader, $name { $($field),* });)*
        }
    };
}

pub(super) use shader_structs;
