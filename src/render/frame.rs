//! The uniform that every pass reads. `shaders/render/frame.wesl` says what each field means.

use glam::{Mat4, UVec2, Vec2, Vec3, Vec4};

use super::Settings;
use super::constants::MAX_LIGHTS;
use super::flash::GlobalLight;
use super::shader_structs::shader_structs;
use crate::field::ARENA;
use crate::scene::{Camera, Colour, Light, LightKind, Scene};

/// The share of a spot light's cone, by cosine, over which its edge fades.
const SPOT_SOFTNESS: f32 = 0.5;

shader_structs! {
    in "render/solid";

    Frame {
        view_projection: Mat4,
        inverse_view_projection: Mat4,
        previous_view_projection: Mat4,
        eye: Vec3,
        time: f32,
        right: Vec3,
        scroll: f32,
        up: Vec3,
        half_height: f32,
        forward: Vec3,
        focus: f32,
        size: Vec2,
        output_size: Vec2,
        arena: Vec2,
        tick_fraction: f32,
        scenery: f32,
        lighting: Lighting,
        shadows: ShadowView,
        sky: Sky,
        ground: Ground,
        lens: Lens,
    }

    Lighting {
        sun_direction: Vec3,
        light_count: u32,
        sun: Vec3,
        daylight: f32,
        above: Vec3,
        haze_start: f32,
        below: Vec3,
        haze_end: f32,
        haze: Vec3,
        mist: f32,
        mist_floor: f32,
        mist_ceiling: f32,
        below_plane: f32,
        line_glow: f32,
        line: Vec4,
        lights: [LocalLight; MAX_LIGHTS as usize],
    }

    LocalLight {
        position: Vec3,
        inverse_range_squared: f32,
        colour: Vec3,
        cone_offset: f32,
        axis: Vec4,
    }

    ShadowView {
        to_light: Mat4,
        cascades: [Cascade; 3],
    }

    Cascade {
        scale: Vec3,
        far_depth: f32,
        offset: Vec3,
        texel: f32,
    }

    Sky {
        zenith: Vec3,
        clouds: f32,
        horizon: Vec3,
        stars: f32,
        nadir: Vec4,
        cloud: Vec4,
        wisp: Vec4,
        planet_direction: Vec3,
        planet_size: f32,
        land: Vec4,
        sea: Vec4,
        air: Vec4,
        drift: Vec4,
    }

    Ground {
        valley: Vec3,
        low: f32,
        slope: Vec3,
        high: f32,
        ridge: Vec4,
        peak: Vec4,
        cliff: Vec4,
        veins: Vec4,
    }

    Lens {
        palette: Mat4,
        exposure: f32,
        local_exposure: f32,
        bloom: f32,
        bloom_threshold: f32,
        blur_radius: f32,
        focus_range: f32,
        shutter: f32,
        saturation: f32,
        vignette: f32,
        flash: f32,
        near: f32,
        far: f32,
    }
}

impl Frame {
    /// Fills in everything but `shadows`, which are then fitted to this frame's view.
    pub fn new(
        scene: &Scene,
        global_light: &GlobalLight,
        settings: &Settings,
        size: UVec2,
        output_size: UVec2,
    ) -> Self {
        let aspect = output_size.x as f32 / output_size.y as f32;
        // Both cameras get the same shake, so that shaking causes no motion blur.
        let shake = scene.shake * settings.shake;
        let [camera, previous] = [scene.camera, scene.previous_camera].map(|camera| Camera {
            eye: camera.eye + shake,
            target: camera.target + shake,
            ..camera
        });
        let view = camera.view();
        let view_projection = camera.projection(aspect) * view;
        Self {
            view_projection,
            inverse_view_projection: view_projection.as_dmat4().inverse().as_mat4(),
            previous_view_projection: previous.projection(aspect) * previous.view(),
            eye: camera.eye,
            time: scene.time,
            right: view.row(0).truncate(),
            scroll: scene.scroll,
            up: view.row(1).truncate(),
            half_height: camera.half_height(aspect),
            forward: -view.row(2).truncate(),
            focus: camera.eye.distance(camera.target),
            size: size.as_vec2(),
            output_size: output_size.as_vec2(),
            arena: ARENA,
            tick_fraction: scene.tick_fraction,
            scenery: 1.0 - 0.85 * settings.background_dimming,
            lighting: Lighting::new(
                global_light,
                &scene.lights[..scene.lights.len().min(settings.quality.pick(2, 8, MAX_LIGHTS as usize))],
            ),
            shadows: ShadowView::default(),
            sky: Sky::new(global_light, scene.scroll),
            ground: Ground::new(global_light),
            lens: Lens::new(global_light, settings),
        }
    }

    /// Returns the same frame from another point of view.
    pub fn seen_through(&self, view_projection: Mat4) -> Self {
        let axis = |row| view_projection.row(row).truncate().normalize();
        Self {
            view_projection,
            inverse_view_projection: view_projection.inverse(),
            right: axis(0),
            up: axis(1),
            forward: axis(2),
            ..*self
        }
    }
}

impl Lighting {
    fn new(global_light: &GlobalLight, lights: &[Light]) -> Self {
        let (look, daylight) = (&global_light.look, global_light.daylight());
        let ambient = look.hemisphere.intensity * daylight.sqrt();
        Self {
            sun_direction: look.sun.direction(),
            light_count: lights.len() as u32,
            sun: look.sun.colour.0 * look.sun.intensity * daylight,
            daylight,
            above: look.hemisphere.above.0 * ambient,
            haze_start: look.haze.start,
            below: look.hemisphere.below.0 * ambient,
            haze_end: look.haze.end,
            haze: look.haze.colour.0 * daylight,
            mist: look.haze.mist,
            mist_floor: look.haze.floor,
            mist_ceiling: look.haze.ceiling,
            below_plane: look.plane.below,
            line_glow: look.plane.glow,
            line: padded(look.plane.line),
            lights: std::array::from_fn(|index| {
                lights
                    .get(index)
                    .map(|light| LocalLight::new(light, global_light.light_gain))
                    .unwrap_or_default()
            }),
        }
    }
}

impl LocalLight {
    /// The strength of a usual sun, which `Light::intensity` is measured against.
    const UNIT: f32 = 2.0;

    fn new(light: &Light, gain: f32) -> Self {
        let (axis, cone_offset) = match light.kind {
            LightKind::Point => (Vec3::ZERO, 1.0),
            LightKind::Spot { direction, half_angle } => {
                let edge = half_angle.to_radians().cos();
                let steepness = 1.0 / ((1.0 - edge) * SPOT_SOFTNESS).max(1e-4);
                (direction.normalize_or_zero() * steepness, -edge * steepness)
            }
        };
        Self {
            position: light.position,
            inverse_range_squared: light.range.max(1e-3).powi(-2),
            colour: light.colour.0 * light.intensity * gain * Self::UNIT,
            cone_offset,
            axis: axis.extend(0.0),
        }
    }
}

impl Sky {
    /// The sky's rotation in radians per unit of scroll: first for clouds, then for stars and planets.
    const DRIFT: [f32; 2] = [0.0016, 0.0007];

    fn new(global_light: &GlobalLight, scroll: f32) -> Self {
        let [near, far] = Self::DRIFT.map(|rate| Vec2::from_angle(scroll * rate));
        let sky = &global_light.look.sky;
        Self {
            zenith: sky.zenith.0,
            clouds: sky.clouds,
            horizon: sky.horizon.0,
            stars: sky.stars,
            nadir: padded(sky.nadir),
            cloud: padded(sky.cloud),
            wisp: padded(sky.wisp),
            planet_direction: sky.planet.direction(),
            planet_size: sky.planet.size.to_radians().sin(),
            land: padded(sky.planet.land),
            sea: padded(sky.planet.sea),
            air: padded(sky.planet.air),
            drift: Vec4::from((near, far)),
        }
    }
}

impl Ground {
    fn new(global_light: &GlobalLight) -> Self {
        let terrain = &global_light.look.terrain;
        Self {
            valley: terrain.valley.0,
            low: terrain.low,
            slope: terrain.slope.0,
            high: terrain.high,
            ridge: padded(terrain.ridge),
            peak: padded(terrain.peak),
            cliff: padded(terrain.cliff),
            veins: padded(terrain.veins) * terrain.glow,
        }
    }
}

impl Lens {
    fn new(global_light: &GlobalLight, settings: &Settings) -> Self {
        let lens = &global_light.look.lens;
        Self {
            palette: Mat4::from_mat3(settings.palette.matrix()),
            exposure: lens.exposure,
            local_exposure: lens.local_exposure,
            bloom: lens.bloom,
            bloom_threshold: lens.bloom_threshold,
            blur_radius: lens.depth_of_field / 100.0,
            focus_range: lens.focus_range,
            shutter: lens.motion_blur,
            saturation: lens.saturation,
            vignette: lens.vignette,
            // The flash is squared, because the eye sees a faint veil of white as a strong one.
            flash: global_light.flash * global_light.flash,
            near: Camera::NEAR,
            far: Camera::FAR,
        }
    }
}

fn padded(colour: Colour) -> Vec4 {
    colour.0.extend(0.0)
}
