//! Living surfaces: tessellated skins, water and soft-bodied giants. `docs/surfaces.md` explains them.
//!
//! Waves and flesh are stepped once a tick and only read by frames, so they move alike at any frame rate.
//! Each part is built when a scene first has a use for it.

mod height_maps;
mod skins;
mod soft_body;
mod tessellation;
mod water;

use std::sync::{Arc, Weak};

use glam::Affine3A;
use wgpu::{CommandEncoder, RenderPass};

use self::height_maps::HeightMaps;
use self::skins::{Instance, Skins};
use self::soft_body::{SoftBodies, SolverInput};
use self::tessellation::{ControlMesh, Placement};
use self::water::{Water, WaterInput};
use super::Effect;
use super::context::{Phase, RenderContext};
use super::frame::Frame;
use super::material::Ramps;
use crate::gpu::{Binding, Gpu};
use crate::scene::Scene;
use crate::scene::living::{Giant, Patches, Skin};

/// The threads in a workgroup of every shader here that works through a list.
const GROUP: u32 = 64;
/// A giant fills much of the screen and is hit many times a second, so in full its flash would strobe.
const GIANT_FLASH: f32 = 0.2;

#[derive(Default)]
pub struct Living {
    maps: Option<HeightMaps>,
    meshes: Vec<(Weak<Patches>, ControlMesh)>,
    skins: Option<Skins>,
    soft_bodies: Option<SoftBodies>,
    water: Option<Water>,
    shows_water: bool,
}

impl Living {
    /// `scene` is that of a tick which has just been run.
    pub fn advance(&mut self, context: &RenderContext, scene: &Scene) {
        let sea = sea(context, scene);
        let wobbles = context.is_on(Effect::SoftBody) && !scene.living.giants.is_empty();
        if sea.is_none() && !wobbles {
            return;
        }
        let mut encoder = context.gpu.encoder("living surfaces");
        if let Some(input) = sea {
            self.water(context).waves.step(&mut encoder, input, &scene.living.ripples);
        }
        self.pose(context, &scene.living.giants);
        if let Some(bodies) = self.soft_bodies.as_mut().filter(|_| wobbles) {
            bodies.step(
                &mut context.gpu.compute_pass(&mut encoder, "soft bodies"),
                SolverInput::new(&scene.living.blasts),
            );
        }
        context.gpu.submit(encoder);
    }

    /// All the compute work of a frame.
    pub fn prepare(
        &mut self,
        encoder: &mut CommandEncoder,
        context: &RenderContext,
        scene: &Scene,
        frame: &Frame,
        ramps: &mut Ramps,
    ) {
        let sea = sea(context, scene);
        self.shows_water = sea.is_some();
        if let Some(input) = sea {
            self.water(context).waves.update_map(encoder, input);
        }
        let (figures, giants) = (&scene.living.skins, &scene.living.giants);
        let any_skin = !figures.is_empty() || !giants.is_empty();
        if any_skin && self.skins.is_none() {
            self.skins = Some(Skins::new(
                context,
                self.maps.get_or_insert_with(|| HeightMaps::new(&context.gpu, context.settings.quality)),
            ));
        }
        self.pose(context, giants);
        let meshes = self.upload(&context.gpu, figures);
        let Some(skins) = &mut self.skins else { return };

        let figures = figures.iter().zip(meshes).map(|(skin, mesh)| Instance {
            mesh: &self.meshes[mesh].1,
            material: &skin.material,
            placement: Placement::new(skin.pose, skin.previous_pose, skin.flash),
        });
        let giants = giants.iter().zip(self.soft_bodies.iter().flat_map(SoftBodies::meshes));
        let giants = giants.map(|(giant, mesh)| Instance {
            mesh,
            material: &giant.material,
            placement: in_world(giant),
        });
        skins.prepare(context, frame, ramps, &figures.chain(giants).collect::<Vec<_>>());
        if any_skin {
            let pass = &mut context.gpu.compute_pass(encoder, "tessellation");
            if let Some(bodies) = &self.soft_bodies {
                bodies.update_control_points(pass, scene.tick_fraction);
            }
            skins.subdivide(pass);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        if let Some(skins) = &self.skins {
            skins.draw(pass, phase);
        }
        if let Some(water) = self.water.as_ref().filter(|_| self.shows_water) {
            water.draw(pass, phase);
        }
    }

    fn water(&mut self, context: &RenderContext) -> &mut Water {
        let maps = self.maps.get_or_insert_with(|| HeightMaps::new(&context.gpu, context.settings.quality));
        self.water.get_or_insert_with(|| Water::new(context, maps))
    }

    fn pose(&mut self, context: &RenderContext, giants: &[Giant]) {
        if !giants.is_empty() || self.soft_bodies.is_some() {
            let fineness = context.settings.quality.pick(1.05, 1.3, 1.6);
            self.soft_bodies.get_or_insert_with(|| SoftBodies::new(&context.gpu, fineness)).pose(giants);
        }
    }

    /// Gives each skin's place in `meshes`.
    fn upload(&mut self, gpu: &Gpu, skins: &[Skin]) -> Vec<usize> {
        self.meshes.retain(|(patches, _)| patches.strong_count() > 0);
        let place = |skin: &Skin| {
            let found =
                self.meshes.iter().position(|(patches, _)| patches.as_ptr() == Arc::as_ptr(&skin.patches));
            found.unwrap_or_else(|| {
                self.meshes.push((Arc::downgrade(&skin.patches), ControlMesh::new(gpu, &skin.patches)));
                self.meshes.len() - 1
            })
        };
        skins.iter().map(place).collect()
    }
}

fn sea<'a>(context: &RenderContext, scene: &'a Scene) -> Option<WaterInput<'a>> {
    let water = scene.living.water.as_ref().filter(|_| context.is_on(Effect::Water))?;
    Some(WaterInput { water, solids: &scene.solids, time: scene.time, scroll: scene.scroll })
}

/// A giant's control mesh is already posed, so only its displacement is left to scale.
fn in_world(giant: &Giant) -> Placement {
    let scale = giant.pose.matrix3.x_axis.length();
    Placement { scale, ..Placement::new(Affine3A::IDENTITY, Affine3A::IDENTITY, giant.flash * GIANT_FLASH) }
}

fn compute_layout(gpu: &Gpu, bindings: &[Binding]) -> wgpu::BindGroupLayout {
    gpu.layout("living surfaces", wgpu::ShaderStages::COMPUTE, bindings)
}
