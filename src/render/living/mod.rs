//! Living surfaces: tessellated skins, water and soft-bodied giants. `docs/surfaces.md` explains them.
//!
//! Waves and soft bodies are stepped once per tick and only read by frames, so they move alike at any frame
//! rate.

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
use super::constants::WORKGROUP_SIZE;
use super::context::RenderContext;
use super::frame::Frame;
use super::material::Ramps;
use super::phase::Phase;
use crate::gpu::{Binding, Gpu};
use crate::scene::Scene;
use crate::scene::living::{Giant, Patches, Skin};

/// A giant fills much of the screen and is hit many times a second, so in full its flash would strobe.
const GIANT_FLASH: f32 = 0.2;

pub struct Living {
    maps: HeightMaps,
    meshes: Vec<(Weak<Patches>, ControlMesh)>,
    skins: Skins,
    /// This is `None` if its pipelines failed, and giants are then not drawn.
    soft_bodies: Option<SoftBodies>,
    water: Option<Water>,
    shows_water: bool,
}

impl Living {
    pub fn new(context: &mut RenderContext) -> Self {
        let maps = HeightMaps::new(&context.gpu, context.settings.quality);
        // The water's buffers are large and most levels are dry. Building it once and dropping it leaves its
        // pipelines in the device's cache.
        context.build_effect(Effect::Water, |context| Water::new(context, &maps));
        let fineness = context.settings.quality.pick(1.05, 1.3, 1.6);
        Self {
            skins: Skins::new(context, &maps),
            soft_bodies: context.gpu.optional("Giants", SoftBodies::new(&context.gpu, fineness)),
            maps,
            meshes: Vec::new(),
            water: None,
            shows_water: false,
        }
    }

    /// Steps the waves and the soft bodies. `scene` is that of a tick which has just been run.
    pub fn advance(&mut self, context: &RenderContext, scene: &Scene) {
        let sea = sea(context, scene);
        let wobbles = context.is_on(Effect::SoftBody) && !scene.living.giants.is_empty();
        if sea.is_none() && !wobbles {
            return;
        }
        let mut encoder = context.gpu.encoder("living surfaces");
        if let Some(input) = sea
            && let Some(water) = self.water(context)
        {
            water.waves.step(&mut encoder, input, &scene.living.ripples);
        }
        self.pose(&scene.living.giants);
        if let Some(bodies) = self.soft_bodies.as_mut().filter(|_| wobbles) {
            bodies.step(
                &mut context.gpu.compute_pass(&mut encoder, "soft bodies"),
                SolverInput::new(&scene.living.blasts),
            );
        }
        context.gpu.submit(encoder);
    }

    /// Records all the compute work of a frame.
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
        if let Some(input) = sea
            && let Some(water) = self.water(context)
        {
            water.waves.update_map(encoder, input);
        }
        let (figures, giants) = (&scene.living.skins, &scene.living.giants);
        let any_skin = !figures.is_empty() || !giants.is_empty();
        self.pose(giants);
        let meshes = self.upload(&context.gpu, figures);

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
        self.skins.prepare(context, frame, ramps, &figures.chain(giants).collect::<Vec<_>>());
        if any_skin {
            let pass = &mut context.gpu.compute_pass(encoder, "tessellation");
            if let Some(bodies) = &self.soft_bodies {
                bodies.update_control_points(pass, scene.tick_fraction);
            }
            self.skins.subdivide(pass);
        }
    }

    pub fn draw(&self, pass: &mut RenderPass, phase: Phase) {
        self.skins.draw(pass, phase);
        if let Some(water) = self.water.as_ref().filter(|_| self.shows_water) {
            water.draw(pass, phase);
        }
    }

    fn water(&mut self, context: &RenderContext) -> Option<&mut Water> {
        if self.water.is_none() {
            self.water = Water::new(context, &self.maps).ok();
        }
        self.water.as_mut()
    }

    fn pose(&mut self, giants: &[Giant]) {
        if let Some(bodies) = &mut self.soft_bodies {
            bodies.pose(giants);
        }
    }

    /// Uploads the control meshes that are new, and returns each skin's index in `meshes`.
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
