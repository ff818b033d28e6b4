//! The tessellator's inputs for one frame, and the records that its passes write.

use glam::{Affine3A, Mat4, Vec2, Vec3, Vec4};

use crate::render::constants::LATTICE_DEPTHS;
use crate::render::shader_structs::shader_structs;
use crate::render::solids::rows;
use crate::scene::living::{self, Relief, SkinDef};

shader_structs! {
    in "living/tessellate";

    /// `shaders/living/tessellate.wesl` says what the fields of all these mean.
    Job {
        planes: [Vec4; 4],
        eye: Vec3,
        detail: f32,
        curve: Curve,
        lowest_level: f32,
        highest_level: f32,
        culls: u32,
        patch_count: u32,
        instance_count: u32,
        vertex_capacity: u32,
        padding: [u32; 2],
    }

    Curve {
        is_cubic: u32,
        roundness: f32,
        taming: f32,
        displacement: f32,
    }

    Placement {
        pose: [Vec4; 3],
        previous_pose: [Vec4; 3],
        scale: f32,
        flash: f32,
        padding: [u32; 2],
    }

    Plan {
        levels: Vec3,
        first_vertex: u32,
        first_triangle: u32,
        padding: [u32; 3],
    }

    Totals {
        patches_at_depth: [u32; LATTICE_DEPTHS as usize],
        ceiling: f32,
        vertex_count: u32,
    }

    Indirect {
        groups: [u32; 3],
        draw: [u32; 5],
    }

    SkinVertex {
        position: Vec3,
        flash: f32,
        normal: Vec3,
        paint: u32,
        previous: Vec3,
        trails: f32,
        uv: Vec2,
        relief: u32,
        padding: u32,
    }
}

/// How finely to subdivide.
#[derive(Clone, Copy)]
pub enum Detail {
    /// Each edge's level suits its size and angle as seen from a camera.
    Adaptive(View),
    /// Every edge has this level, and nothing is culled or displaced.
    Even(u32),
}

#[derive(Clone, Copy)]
pub struct View {
    pub view_projection: Mat4,
    pub eye: Vec3,
    /// How many segments to make of an edge that is as long as it is far away.
    pub segments: f32,
    /// An edge has at most 2^`highest_level` segments. The limit is 4.
    pub highest_level: u32,
    pub culls: bool,
}

impl Detail {
    pub fn highest_level(self) -> u32 {
        match self {
            Self::Adaptive(view) => view.highest_level,
            Self::Even(level) => level,
        }
    }
}

impl Job {
    /// Leaves the counts and the capacity at zero, for the caller to fill in.
    pub fn new(skin: &SkinDef, detail: Detail) -> Self {
        let highest_level = detail.highest_level() as f32;
        let curve = Curve {
            is_cubic: (skin.curve == living::Curve::Pn).into(),
            roundness: skin.roundness,
            taming: skin.taming,
            displacement: 0.0,
        };
        let Detail::Adaptive(view) = detail else {
            return Self { curve, lowest_level: highest_level, highest_level, ..Self::default() };
        };
        let [x, y, _, w] = [0, 1, 2, 3].map(|row| view.view_projection.row(row));
        let is_displaced = skin.relief != Relief::Smooth && view.highest_level > 0;
        Self {
            planes: [w + x, w - x, w + y, w - y].map(|plane| plane / plane.truncate().length()),
            eye: view.eye,
            detail: view.segments,
            curve: Curve { displacement: if is_displaced { skin.displacement } else { 0.0 }, ..curve },
            highest_level,
            culls: view.culls.into(),
            ..Self::default()
        }
    }
}

impl SkinVertex {
    pub const ATTRIBUTES: [wgpu::VertexAttribute; 6] = wgpu::vertex_attr_array![
        0 => Float32x4, 1 => Float32x3, 2 => Unorm8x4, 3 => Float32x4, 4 => Float32x2, 5 => Uint32
    ];
}

impl Placement {
    pub fn new(pose: Affine3A, previous_pose: Affine3A, flash: f32) -> Self {
        let scale = pose.matrix3.x_axis.length();
        Self { pose: rows(pose), previous_pose: rows(previous_pose), scale, flash, padding: [0; 2] }
    }
}
