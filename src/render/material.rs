//! Materials as the shaders take them, and their toon ramps.

use glam::{FloatExt, Vec3};
use wgpu::TextureView;

use super::constants::{FROM_HEIGHTS, PAINT_CUT, PAINT_DARK, PAINT_GLOW, PAINT_TRIM};
use super::shader_structs::shader_structs;
use crate::gpu::Gpu;
use crate::scene::{BumpMap, Material, Profile, Toon};
use crate::shape::Paint;

const RAMP_WIDTH: u32 = 256;
/// A frame with more different ramps than this draws the rest with the first.
const MAX_RAMPS: u32 = 64;

const _: () = assert!(
    PAINT_TRIM == Paint::Trim as u32
        && PAINT_DARK == Paint::Dark as u32
        && PAINT_GLOW == Paint::Glow as u32
        && PAINT_CUT == Paint::Cut as u32
);

shader_structs! {
    in "render/solid";

    /// `shaders/render/material.wesl` says what each field means.
    MaterialData {
        base: Vec3,
        gloss: f32,
        trim: Vec3,
        rim: f32,
        dark: Vec3,
        ramp: f32,
        glow: Vec3,
        brightness: f32,
        bevel: f32,
        flash: f32,
        heat: f32,
        blocks: f32,
        bump_map: f32,
        bump_depth: f32,
        bump_scale: f32,
        outline: f32,
    }
}

impl MaterialData {
    pub fn new(material: &Material, flash: f32, ramps: &mut Ramps) -> Self {
        let bump = material.bump;
        Self {
            base: material.base.0,
            gloss: material.gloss,
            trim: material.trim.0,
            rim: material.rim,
            dark: material.dark.0,
            ramp: ramps.row(material.toon),
            glow: material.glow.0,
            brightness: material.brightness,
            bevel: if material.profile == Profile::Rounded { -material.bevel } else { material.bevel },
            flash,
            heat: 0.0,
            blocks: 0.0,
            bump_map: f32::from(bump.kind as u8)
                + if bump.map == BumpMap::Heights { FROM_HEIGHTS } else { 0.0 },
            bump_depth: bump.depth,
            bump_scale: 1.0 / bump.size,
            outline: material.outline.into(),
        }
    }
}

/// One row of texels for each toon ramp in use, looked up by half-Lambert.
pub struct Ramps {
    gpu: Gpu,
    view: TextureView,
    rows: Vec<Toon>,
}

impl Ramps {
    pub fn new(gpu: &Gpu) -> Self {
        let (format, usage) = (wgpu::TextureFormat::Rgba8Unorm, wgpu::TextureUsages::empty());
        Self {
            gpu: gpu.clone(),
            view: gpu.texture("ramps", [RAMP_WIDTH, MAX_RAMPS], format, usage),
            rows: Vec::new(),
        }
    }

    pub fn view(&self) -> &TextureView {
        &self.view
    }

    /// Rows are kept from frame to frame, and all are freed when the texture is full.
    pub fn start_frame(&mut self) {
        if self.rows.len() == MAX_RAMPS as usize {
            self.rows.clear();
        }
    }

    fn row(&mut self, toon: Toon) -> f32 {
        let row = self.rows.iter().position(|known| *known == toon).or_else(|| self.add(toon)).unwrap_or(0);
        (row as f32 + 0.5) / MAX_RAMPS as f32
    }

    fn add(&mut self, toon: Toon) -> Option<usize> {
        let row = Some(self.rows.len() as u32).filter(|&row| row < MAX_RAMPS)?;
        let texel = |x| ramp(toon, (x as f32 + 0.5) / RAMP_WIDTH as f32).extend(1.0).to_array();
        let bytes: Vec<u8> =
            (0..RAMP_WIDTH).flat_map(texel).map(|value| (value * 255.0).round() as u8).collect();
        self.gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: 0, y: row, z: 0 },
                ..self.view.texture().as_image_copy()
            },
            &bytes,
            wgpu::TexelCopyBufferLayout::default(),
            wgpu::Extent3d { width: RAMP_WIDTH, ..Default::default() },
        );
        self.rows.push(toon);
        Some(row as usize)
    }
}

fn ramp(toon: Toon, half_lambert: f32) -> Vec3 {
    let smooth = half_lambert.smoothstep(toon.from, toon.to);
    let steps = f32::from(toon.bands) - 1.0;
    let light = if steps > 0.0 { (smooth * steps).round() / steps } else { smooth };
    toon.shade.0.lerp(Vec3::ONE, light)
}
