//! Builds a giant's soft mesh from its skeleton: a cage of masses and springs, and the finer skin that follows
//! it.

use std::collections::BTreeSet;
use std::f32::consts::TAU;

use glam::{Mat3, UVec4, Vec2, Vec3, Vec4};

use super::records::{BoneBinding, Mass, Spring};
use super::tube::Tube;
use crate::field::TICK_SECONDS;
use crate::render::shader_structs::shader_structs;
use crate::scene::living::{Corner, Patches, Relief, Skeleton, SkinDef};

pub const MIN_MASSES: usize = 4096;
/// About how fast a ripple would cross a fully taut skin, in units a second.
const RIPPLE_SPEED: f32 = 14.0;
/// Stiffer springs than this would need more solver steps.
const MAX_STIFFNESS: f32 = 0.5;

shader_structs! {
    in "living/deform";

    /// `shaders/living/deform.wesl` says what the fields of these two mean.
    SkinPoint {
        binding: BoneBinding,
        neighbours: UVec4,
        masses: UVec4,
        weights: Vec4,
    }

    DeformedPoint {
        now: Vec4,
        before: Vec4,
    }
}

pub struct SoftMesh {
    pub masses: Vec<Mass>,
    pub springs: Vec<Spring>,
    /// There is one of these for each point of `skin`.
    pub skin_points: Vec<SkinPoint>,
    pub skin: Patches,
}

impl SoftMesh {
    /// The skin's points are `fineness` times as close together as the cage's.
    pub fn new(skeleton: &Skeleton, fineness: f32) -> Self {
        let (mut spacing, mut cage) = (4.0, Vec::new());
        loop {
            let count: usize = cage.iter().map(Tube::point_count).sum();
            if count >= MIN_MASSES {
                break;
            }
            spacing *= (count as f32 / MIN_MASSES as f32).sqrt().clamp(0.5, 0.98);
            cage = Tube::all(&skeleton.limbs, spacing, false);
        }
        let skin = Tube::all(&skeleton.limbs, spacing / fineness, true);
        let (masses, springs) = masses_and_springs(&cage);
        let skin_points = skin
            .iter()
            .zip(&cage)
            .flat_map(|(skin, cage)| skin.places().map(|place| skin_point(skin, cage, place)));
        Self { masses, springs, skin_points: skin_points.collect(), skin: patches(&skin, &skeleton.skin) }
    }
}

fn binding(tube: &Tube, place: (usize, usize)) -> BoneBinding {
    BoneBinding { rest: tube.position(place), bone: tube.rings[place.0].bone }
}

/// Puts a mass at each point of the cage, and a spring along each edge.
fn masses_and_springs(cage: &[Tube]) -> (Vec<Mass>, Vec<Spring>) {
    let mut masses = Vec::new();
    let mut edges = BTreeSet::new();
    for tube in cage {
        masses.extend(tube.places().map(|place| Mass {
            binding: binding(tube, place),
            anchor: tube.rings[place.0].anchor,
            softness: tube.limb.softness,
            ..Mass::default()
        }));
        // A closed surface has each edge once in each direction.
        for [a, b, c] in tube.triangles().map(|triangle| triangle.map(|place| tube.point(place))) {
            edges.extend([(a, b), (b, c), (c, a)]);
        }
    }
    let mut springs = Vec::with_capacity(edges.len());
    for (own, other) in edges {
        let length = masses[own as usize].binding.rest.distance(masses[other as usize].binding.rest);
        let mass = &mut masses[own as usize];
        if mass.end_spring == 0 {
            mass.first_spring = springs.len() as u32;
        }
        springs.push(Spring {
            other,
            stiffness: (RIPPLE_SPEED * TICK_SECONDS / length).powi(2).min(MAX_STIFFNESS),
        });
        mass.end_spring = springs.len() as u32;
    }
    (masses, springs)
}

/// Places a point of the skin in the tetrahedron between the cage's triangle there and the bone beneath.
fn skin_point(skin: &Tube, cage: &Tube, place: (usize, usize)) -> SkinPoint {
    let binding = binding(skin, place);
    let ring = &skin.rings[place.0];
    let triangle = cage.triangle_at(ring.station, place.1 as f32 / skin.sides as f32);
    let [a, b, c] = triangle.map(|corner| cage.position(corner) - ring.anchor);
    let weights = Mat3::from_cols(a, b, c).inverse() * (binding.rest - ring.anchor);
    // Inside a tight bend a tetrahedron may be flat, which makes its weights huge.
    let is_valid = weights.abs().cmplt(Vec3::splat(2.0)).all();
    let [a, b, c] = triangle.map(|corner| cage.point(corner));
    SkinPoint {
        binding,
        neighbours: skin.neighbours(place).into(),
        masses: UVec4::new(a, b, c, 0),
        weights: if is_valid { weights } else { Vec3::splat(1.0 / 3.0) }.extend(0.0),
    }
}

/// Normals are left for the GPU, which works them out afresh for each frame.
fn patches(tubes: &[Tube], skin: &SkinDef) -> Patches {
    let (mut corners, mut triangles) = (Vec::new(), Vec::new());
    for tube in tubes {
        let (first, columns) = (corners.len(), tube.sides + 1);
        let widest = tube.rings.iter().map(|ring| ring.radius).fold(0.0, f32::max);
        let tiles = (TAU * widest * (1.0 + tube.limb.flatten) / 2.0 / skin.relief_size).round().max(1.0);
        let mut v = 0.0;
        for (index, ring) in tube.rings.iter().enumerate() {
            // The relief shrinks along the limb as it does round it, and so keeps its shape.
            let step = tube.position((index, 0)).distance(tube.position((index.saturating_sub(1), 0)));
            v += step * widest / ring.radius.max(0.4 * widest) / skin.relief_size;
            corners.extend((0..columns).map(|side| Corner {
                point: tube.point((index, side)),
                position: tube.position((index, side)),
                normal: Vec3::ZERO,
                geometry_normal: Vec3::ZERO,
                uv: Vec2::new(tiles * side as f32 / tube.sides as f32, v),
                paint: ring.paint.lerp(Vec4::Z, (3.0 * tube.limb.flutes.1).min(0.8) * tube.furrow(side)),
                relief: tube.limb.relief,
                depth: (TAU * ring.radius / (tiles * skin.relief_size)).min(1.0),
            }));
        }
        let corner = |(ring, side)| (first + ring * columns + side) as u32;
        triangles.extend(tube.triangles().map(|triangle| triangle.map(corner)));
    }
    // The mesh's own relief says only whether any of it is displaced.
    let relief = tubes.iter().map(|tube| tube.limb.relief).find(|&relief| relief != Relief::Smooth);
    Patches::connect(&SkinDef { relief: relief.unwrap_or_default(), ..*skin }, corners, &triangles)
}
