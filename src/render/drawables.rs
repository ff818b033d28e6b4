//! Every kind of thing that is drawn as geometry, and the phases that draw each.

use glam::Mat4;
use wgpu::{CommandEncoder, RenderPass};

use super::capsules::Capsules;
use super::context::RenderContext;
use super::frame::Frame;
use super::living::Living;
use super::material::Ramps;
use super::phase::Phase;
use super::sky::Skybox;
use super::solids::Solids;
use super::sprites::Sprites;
use super::strings::Strings;
use crate::pools::Pools;
use crate::scene::{Look, Scene};

pub struct Drawables {
    pub living: Living,
    ramps: Ramps,
    solids: Solids,
    capsules: Capsules,
    skybox: Skybox,
    sprites: Sprites,
    strings: Strings,
}

impl Drawables {
    pub fn new(context: &mut RenderContext, ramps: Ramps) -> Self {
        Self {
            living: Living::new(context),
            ramps,
            solids: Solids::new(context),
            capsules: Capsules::new(context),
            skybox: Skybox::new(context),
            sprites: Sprites::new(context),
            strings: Strings::new(context),
        }
    }

    /// Uploads this frame's instances, and records the compute work that they need. `look` is the scene's, unless
    /// the flash limiter is holding that back.
    pub fn prepare(
        &mut self,
        encoder: &mut CommandEncoder,
        context: &RenderContext,
        scene: &Scene,
        look: &Look,
        frame: &Frame,
    ) {
        self.ramps.start_frame();
        self.skybox.prepare(look);
        self.solids.prepare(scene, look, frame, &mut self.ramps);
        self.living.prepare(encoder, context, scene, frame, &mut self.ramps);
        self.capsules.prepare(scene);
        self.strings.prepare(scene, look);
    }

    /// Solids outside the frustum of the matrix `frustum` are skipped.
    pub fn draw(&self, pass: &mut RenderPass, phase: Phase, frustum: Mat4, pools: &Pools) {
        match phase {
            Phase::Shadow | Phase::Prepass | Phase::Main | Phase::Motion => {
                self.living.draw(pass, phase);
                self.solids.draw(pass, phase, frustum);
                self.capsules.draw(pass, phase);
                self.skybox.draw(pass, phase);
            }
            Phase::Glow => {
                self.sprites.draw(pass, phase, pools);
                self.strings.draw(pass, phase);
            }
            Phase::Danger => {
                self.strings.draw(pass, phase);
                self.sprites.draw(pass, phase, pools);
                self.capsules.draw(pass, phase);
            }
        }
    }
}
