//! Draws tessellated surfaces: skinned figures and giants alike.
//!
//! Instances of one control mesh in one material are a batch, subdivided twice: finely for the camera, less
//! what it cannot see, and evenly and whole for the sun.

use wgpu::{BindGroup, BindGroupLayout, Buffer, ComputePass, RenderPass, RenderPipeline};

use super::height_maps::{HeightMaps, STEEPEST};
use super::tessellation::{ControlMesh, Detail, Placement, SkinVertex, Subdivision, Tessellator, View};
use crate::gpu::Slot;
use crate::render::Effect;
use crate::render::coat::{Coat, Ramps};
use crate::render::frame::Frame;
use crate::render::stage::{Pass, Stage};
use crate::render::twin::twins;
use crate::scene::Material;

/// About how many triangles one instance's shadow is worth.
const SHADOW_TRIANGLES: u32 = 4096;
/// A batch's buffers outlive its last instance by this many frames, since more of its kind are likely to come.
const LINGER: u32 = 1200;

twins! {
    in "living/skin";

    /// `shaders/living/skin.wesl` says what each field means.
    Hide {
        coat: Coat,
        steepness: f32,
        veins: f32,
        smear: f32,
        spare: f32,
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
    pipelines: Vec<(Pass, RenderPipeline)>,
    batches: Vec<Batch>,
}

struct Batch {
    mesh: ControlMesh,
    material: Material,
    placements: Vec<Placement>,
    idle_frames: u32,
    room: Option<Room>,
    hide: Buffer,
    group: BindGroup,
}

struct Room {
    instances: usize,
    seen: Subdivision,
    shadow: Option<Subdivision>,
}

impl Skins {
    pub fn new(stage: &Stage, maps: &HeightMaps) -> Self {
        let slots = [Slot::Uniform, HeightMaps::slot(), Slot::Sampler];
        let layout = stage.gpu.layout("skins", wgpu::ShaderStages::VERTEX_FRAGMENT, &slots);
        let pipeline = |pass| {
            let builder = stage.pipeline(pass, "living/skin", &[&layout]);
            let builder = builder.buffer::<SkinVertex>(wgpu::VertexStepMode::Vertex, &SkinVertex::ATTRIBUTES);
            let builder = match pass {
                Pass::Shadow => builder.vertex("cast_shadow"),
                Pass::Survey => builder.vertex("place").fragment("surveyed").cull(wgpu::Face::Back),
                Pass::Motion => builder.vertex("stretch").fragment("velocity"),
                _ => builder.vertex("place").fragment("lit").cull(wgpu::Face::Back),
            };
            (pass, builder.build())
        };
        let passes = [Pass::Shadow, Pass::Survey, Pass::Main, Pass::Motion];
        Self {
            tessellator: Tessellator::new(&stage.gpu, maps),
            maps: maps.clone(),
            pipelines: passes.into_iter().filter(|&pass| stage.has(pass)).map(pipeline).collect(),
            layout,
            batches: Vec::new(),
        }
    }

    pub fn prepare(&mut self, stage: &Stage, frame: &Frame, ramps: &mut Ramps, instances: &[Instance]) {
        for batch in &mut self.batches {
            batch.placements.clear();
            batch.idle_frames += 1;
        }
        for instance in instances {
            let batch = self.batch_for(stage, instance);
            (batch.material, batch.idle_frames) = (*instance.material, 0);
            batch.placements.push(instance.placement);
        }
        self.batches.retain(|batch| batch.idle_frames < LINGER);
        let view = view(stage, frame);
        for batch in self.batches.iter_mut().filter(|batch| batch.idle_frames == 0) {
            batch.prepare(stage, &self.tessellator, view, ramps);
        }
    }

    pub fn subdivide(&self, pass: &mut ComputePass) {
        for subdivision in
            self.in_use().flat_map(|(_, room)| [Some(&room.seen), room.shadow.as_ref()]).flatten()
        {
            self.tessellator.run(pass, subdivision);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, which: Pass) {
        let Some((_, pipeline)) = self.pipelines.iter().find(|(pass, _)| *pass == which) else { return };
        for (batch, room) in self.in_use() {
            pass.set_pipeline(pipeline);
            pass.set_bind_group(1, &batch.group, &[]);
            room.shadow.as_ref().filter(|_| which == Pass::Shadow).unwrap_or(&room.seen).draw(pass);
        }
    }

    /// In the order of the scene, so that the picture does not depend on which batches earlier frames made.
    fn in_use(&self) -> impl Iterator<Item = (&Batch, &Room)> {
        let used = self.batches.iter().filter(|batch| batch.idle_frames == 0);
        used.filter_map(|batch| Some((batch, batch.room.as_ref()?)))
    }

    /// Moves it ahead of those not yet used in this frame.
    fn batch_for(&mut self, stage: &Stage, instance: &Instance) -> &mut Batch {
        let used = self.batches.iter().take_while(|batch| batch.idle_frames == 0).count();
        let suits = |batch: &Batch| {
            batch.mesh == *instance.mesh && (batch.idle_frames > 0 || batch.material == *instance.material)
        };
        let found = self.batches.iter().position(suits).unwrap_or_else(|| {
            let hide = stage.gpu.uniform::<Hide>("hide");
            self.batches.push(Batch {
                mesh: instance.mesh.clone(),
                material: *instance.material,
                placements: Vec::new(),
                idle_frames: 0,
                room: None,
                group: stage.gpu.bind("skins", &self.layout, &[&hide, &self.maps.layers, &self.maps.sampler]),
                hide,
            });
            self.batches.len() - 1
        });
        self.batches.swap(found, found.min(used));
        &mut self.batches[found.min(used)]
    }
}

impl Batch {
    fn prepare(&mut self, stage: &Stage, tessellator: &Tessellator, view: View, ramps: &mut Ramps) {
        let (mesh, skin) = (&self.mesh, self.mesh.skin);
        let level_for =
            |triangles: u32| (triangles / mesh.patch_count.max(1)).max(1).ilog(4).min(view.highest_level);
        let shadow_level = level_for(SHADOW_TRIANGLES).min(2);
        // A mesh that is fine already, as a giant's is, is divided less or not at all.
        let view =
            View { highest_level: level_for(stage.settings.quality.pick(1 << 14, 1 << 18, 1 << 20)), ..view };
        self.room.take_if(|room| room.instances < self.placements.len());
        let room = self.room.get_or_insert_with(|| {
            let instances = self.placements.len().next_power_of_two();
            let make = |level| tessellator.make_room(mesh, instances as u32, level);
            Room {
                instances,
                seen: make(view.highest_level),
                shadow: stage.has(Pass::Shadow).then(|| make(shadow_level)),
            }
        });
        tessellator.prepare(&mut room.seen, mesh, &self.placements, Detail::Adaptive(view));
        if let Some(shadow) = &mut room.shadow {
            tessellator.prepare(shadow, mesh, &self.placements, Detail::Even(shadow_level));
        }
        let depth = if stage.is_on(Effect::Tessellation) { skin.displacement } else { 0.0 };
        let hide = Hide {
            coat: Coat::new(&self.material, 0.0, ramps),
            steepness: STEEPEST * depth / skin.relief_size,
            veins: skin.veins,
            smear: self.material.smear,
            spare: 0.0,
        };
        stage.gpu.write(&self.hide, &[hide]);
    }
}

fn view(stage: &Stage, frame: &Frame) -> View {
    let (segment_pixels, highest_level) = stage.settings.quality.pick((10.0, 2), (6.0, 3), (4.0, 4));
    View {
        view_projection: frame.view_projection,
        eye: frame.eye,
        segments: frame.size.y / (2.0 * frame.half_height) / segment_pixels,
        highest_level: if stage.is_on(Effect::Tessellation) { highest_level } else { 0 },
        culls: true,
    }
}
