//! Draws tessellated surfaces: skinned figures and giants alike.
//!
//! The instances of one control mesh in one material form a batch. It is subdivided twice: adaptively and with
//! culling for the camera, and evenly for the shadows.

use wgpu::{BindGroup, BindGroupLayout, Buffer, ComputePass, RenderPass};

use super::height_maps::{HeightMaps, MAX_SLOPE};
use super::tessellation::{ControlMesh, Detail, Placement, SkinVertex, Subdivision, Tessellator, View};
use crate::gpu::Binding;
use crate::render::Effect;
use crate::render::context::RenderContext;
use crate::render::frame::Frame;
use crate::render::material::{MaterialData, Ramps};
use crate::render::phase::{Phase, PhasePipelines};
use crate::render::shader_structs::shader_structs;
use crate::scene::Material;

const SHADER: &str = "living/skin";
/// Roughly the most triangles that one instance's shadow may have.
const SHADOW_TRIANGLES: u32 = 4096;
/// A batch's buffers outlive its last instance by this many frames, since more of its kind are likely to come.
const MAX_IDLE_FRAMES: u32 = 1200;

shader_structs! {
    in "living/skin";

    /// `shaders/living/skin.wesl` says what each field means.
    SkinMaterial {
        material: MaterialData,
        steepness: f32,
        veins: f32,
        smear: f32,
        padding: f32,
    }
}

pub struct Instance<'a> {
    pub mesh: &'a ControlMesh,
    pub material: &'a Material,
    pub placement: Placement,
}

pub struct Skins {
    tessellator: Tessellator,
    maps: HeightMaps,
    layout: BindGroupLayout,
    pipelines: PhasePipelines,
    batches: Vec<Batch>,
}

struct Batch {
    mesh: ControlMesh,
    material: Material,
    placements: Vec<Placement>,
    idle_frames: u32,
    buffers: Option<Subdivisions>,
    skin_material: Buffer,
    group: BindGroup,
}

struct Subdivisions {
    instances: usize,
    for_camera: Subdivision,
    shadow: Option<Subdivision>,
}

impl Skins {
    pub fn new(context: &RenderContext, maps: &HeightMaps) -> Self {
        let bindings = [Binding::Uniform, HeightMaps::binding(), Binding::Sampler];
        let layout = context.gpu.layout("skins", wgpu::ShaderStages::VERTEX_FRAGMENT, &bindings);
        let builder = |phase, shader| {
            context
                .pipeline(phase, shader, &[&layout])
                .buffer::<SkinVertex>(wgpu::VertexStepMode::Vertex, &SkinVertex::ATTRIBUTES)
        };
        let front = |phase, shader, vertex, fragment| {
            builder(phase, shader).vertex(vertex).fragment(fragment).cull(wgpu::Face::Back).build()
        };
        let pipeline = |phase| match phase {
            Phase::Shadow => builder(phase, SHADER).vertex("cast_shadow").build(),
            Phase::Prepass => front(phase, SHADER, "place", "prepass_fragment"),
            Phase::Motion => builder(phase, SHADER).vertex("stretch").fragment("velocity").build(),
            _ => context.gpu.with_fallback(
                "Full shading of skins",
                front(phase, SHADER, "place", "lit"),
                || front(phase, "render/fallback", "skin_vertex", "flat_shaded"),
            ),
        };
        let phases = [Phase::Shadow, Phase::Prepass, Phase::Main, Phase::Motion];
        Self {
            tessellator: Tessellator::new(&context.gpu, maps),
            maps: maps.clone(),
            pipelines: PhasePipelines::new(context, "skins", &phases, pipeline),
            layout,
            batches: Vec::new(),
        }
    }

    pub fn prepare(
        &mut self,
        context: &RenderContext,
        frame: &Frame,
        ramps: &mut Ramps,
        instances: &[Instance],
    ) {
        for batch in &mut self.batches {
            batch.placements.clear();
            batch.idle_frames += 1;
        }
        for instance in instances {
            let batch = self.batch_for(context, instance);
            (batch.material, batch.idle_frames) = (*instance.material, 0);
            batch.placements.push(instance.placement);
        }
        self.batches.retain(|batch| batch.idle_frames < MAX_IDLE_FRAMES);
        let view = view(context, frame);
        for batch in self.batches.iter_mut().filter(|batch| batch.idle_frames == 0) {
            batch.prepare(context, &self.tessellator, view, ramps);
        }
    }

    pub fn subdivide(&self, pass: &mut ComputePass) {
        for subdivision in self
            .in_use()
            .flat_map(|(_, buffers)| [Some(&buffers.for_camera), buffers.shadow.as_ref()])
            .flatten()
        {
            self.tessellator.run(pass, subdivision);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        if !self.pipelines.bind(pass, phase) {
            return;
        }
        for (batch, buffers) in self.in_use() {
            pass.set_bind_group(1, &batch.group, &[]);
            buffers
                .shadow
                .as_ref()
                .filter(|_| phase == Phase::Shadow)
                .unwrap_or(&buffers.for_camera)
                .draw(pass);
        }
    }

    /// Yields this frame's batches in the scene's order, so that the picture does not depend on which batches
    /// earlier frames made.
    fn in_use(&self) -> impl Iterator<Item = (&Batch, &Subdivisions)> {
        let used = self.batches.iter().filter(|batch| batch.idle_frames == 0);
        used.filter_map(|batch| Some((batch, batch.buffers.as_ref()?)))
    }

    /// Finds or makes the instance's batch, and moves it ahead of those not yet used in this frame.
    fn batch_for(&mut self, context: &RenderContext, instance: &Instance) -> &mut Batch {
        let used = self.batches.iter().take_while(|batch| batch.idle_frames == 0).count();
        let suits = |batch: &Batch| {
            batch.mesh == *instance.mesh && (batch.idle_frames > 0 || batch.material == *instance.material)
        };
        let found = self.batches.iter().position(suits).unwrap_or_else(|| {
            let skin_material = context.gpu.uniform::<SkinMaterial>("skin_material");
            self.batches.push(Batch {
                mesh: instance.mesh.clone(),
                material: *instance.material,
                placements: Vec::new(),
                idle_frames: 0,
                buffers: None,
                group: context.gpu.bind(
                    "skins",
                    &self.layout,
                    &[&skin_material, &self.maps.layers, &self.maps.sampler],
                ),
                skin_material,
            });
            self.batches.len() - 1
        });
        self.batches.swap(found, found.min(used));
        &mut self.batches[found.min(used)]
    }
}

impl Batch {
    fn prepare(&mut self, context: &RenderContext, tessellator: &Tessellator, view: View, ramps: &mut Ramps) {
        let (mesh, skin) = (&self.mesh, self.mesh.skin);
        let level_for =
            |triangles: u32| (triangles / mesh.patch_count.max(1)).max(1).ilog(4).min(view.highest_level);
        let shadow_level = level_for(SHADOW_TRIANGLES).min(2);
        // A mesh that is fine already, as a giant's is, is divided less or not at all.
        let view = View {
            highest_level: level_for(context.settings.quality.pick(1 << 14, 1 << 18, 1 << 20)),
            ..view
        };
        self.buffers.take_if(|buffers| buffers.instances < self.placements.len());
        let buffers = self.buffers.get_or_insert_with(|| {
            let instances = self.placements.len().next_power_of_two();
            let make = |level| tessellator.create_buffers(mesh, instances as u32, level);
            Subdivisions {
                instances,
                for_camera: make(view.highest_level),
                shadow: context.has(Phase::Shadow).then(|| make(shadow_level)),
            }
        });
        tessellator.prepare(&mut buffers.for_camera, mesh, &self.placements, Detail::Adaptive(view));
        if let Some(shadow) = &mut buffers.shadow {
            tessellator.prepare(shadow, mesh, &self.placements, Detail::Even(shadow_level));
        }
        let depth = if context.is_on(Effect::Tessellation) { skin.displacement } else { 0.0 };
        let skin_material = SkinMaterial {
            material: MaterialData::new(&self.material, 0.0, ramps),
            steepness: MAX_SLOPE * depth / skin.relief_size,
            veins: skin.veins,
            smear: self.material.smear,
            padding: 0.0,
        };
        context.gpu.write(&self.skin_material, &[skin_material]);
    }
}

fn view(context: &RenderContext, frame: &Frame) -> View {
    let (segment_pixels, highest_level) = context.settings.quality.pick((10.0, 2), (6.0, 3), (4.0, 4));
    View {
        view_projection: frame.view_projection,
        eye: frame.eye,
        segments: frame.size.y / (2.0 * frame.half_height) / segment_pixels,
        highest_level: if context.is_on(Effect::Tessellation) { highest_level } else { 0 },
        culls: true,
    }
}
