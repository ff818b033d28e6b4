//! A giant's bones and their animation. Hits use them, so all of this is deterministic.

use std::f32::consts::TAU;
use std::ops::Range;

use glam::{Affine3A, FloatExt, Mat3, Quat, Vec3, Vec4};

use super::giant::{Copies, Joint, LimbDef};
use super::patches::paint_weights;
use super::{GiantDef, Relief, SkinDef};

/// How many straight pieces stand for the curve between two joints.
const STEPS_PER_SPAN: usize = 12;
/// Radial copies are this share of a cycle apart. The golden ratio keeps any number of them out of step.
const STAGGER: f32 = 0.382;

/// A giant's limbs and bones, in its local space, which has the world's axes.
#[derive(Debug)]
pub struct Skeleton {
    pub skin: SkinDef,
    pub limbs: Vec<Limb>,
    /// Parents come before their children.
    bones: Vec<Bone>,
}

/// One copy of a limb, in the rest pose.
#[derive(Debug)]
pub struct Limb {
    /// Closely spaced cross-sections, from root to tip.
    sections: Vec<CrossSection>,
    /// The indices of its bones, which share its length equally.
    pub bones: Range<usize>,
    pub flatten: f32,
    pub flutes: (u32, f32),
    pub relief: Relief,
    pub softness: f32,
}

/// The shape of a limb at one distance along it.
#[derive(Clone, Copy, Debug)]
pub struct CrossSection {
    /// Its distance along the limb.
    pub along: f32,
    pub centre: Vec3,
    pub radius: f32,
    /// The weights of the base, trim, dark and glow colours.
    pub paint: Vec4,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoneCapsule {
    pub from: Vec3,
    pub to: Vec3,
    pub radius: f32,
}

#[derive(Debug)]
struct Bone {
    parent: Option<usize>,
    rest: BoneCapsule,
    solid: bool,
    /// The axis that it turns about to sway. Its length is the greatest turn, in radians.
    sway: Vec3,
    /// The axis that it turns about to lift, scaled in the same way.
    lift: Vec3,
    breath: f32,
    period: f32,
    phase: f32,
}

/// Where one copy of a limb lies, and how far its motion is out of step.
#[derive(Clone, Copy)]
struct Placement {
    turn: Mat3,
    phase: f32,
}

impl Skeleton {
    /// `def` must have passed its check.
    pub fn new(def: &GiantDef) -> Self {
        let mut skeleton = Self { skin: def.skin, limbs: Vec::new(), bones: Vec::new() };
        skeleton.grow(&def.limbs, 0..0, Placement { turn: Mat3::IDENTITY, phase: 0.0 });
        skeleton
    }

    /// The capsules that shots hit at a time in the animation. Their number and order never change.
    pub fn capsules(&self, seconds: f32) -> Vec<BoneCapsule> {
        let posed = self.bones.iter().zip(self.joint_poses(seconds));
        posed
            .filter(|(bone, _)| bone.solid)
            .map(|(bone, pose)| BoneCapsule {
                from: pose.transform_point3(bone.rest.from),
                to: pose.transform_point3(bone.rest.to),
                radius: bone.rest.radius * bone.swelling(seconds),
            })
            .collect()
    }

    /// The skinning matrix of each bone, from the rest pose to a time in the animation.
    pub fn skinning(&self, seconds: f32) -> Vec<Affine3A> {
        let posed = self.bones.iter().zip(self.joint_poses(seconds));
        posed.map(|(bone, pose)| pose * bone.swollen(seconds)).collect()
    }

    fn joint_poses(&self, seconds: f32) -> Vec<Affine3A> {
        let mut poses: Vec<Affine3A> = Vec::with_capacity(self.bones.len());
        for bone in &self.bones {
            let (sin, cos) = bone.cycle(seconds);
            let turn = Mat3::from_quat(Quat::from_scaled_axis(bone.sway * sin + bone.lift * cos));
            let bend = about(bone.rest.from, turn);
            poses.push(bone.parent.map_or(bend, |parent| poses[parent] * bend));
        }
        poses
    }

    fn grow(&mut self, defs: &[LimbDef], parents: Range<usize>, placement: Placement) {
        for def in defs {
            for copy in 0..def.copies.count() {
                let placement = placement.copy(def.copies, copy);
                let bones = self.add_limb(def, parents.clone(), placement);
                self.grow(&def.limbs, bones, placement);
            }
        }
    }

    fn add_limb(&mut self, def: &LimbDef, parents: Range<usize>, placement: Placement) -> Range<usize> {
        let bones = self.bones.len()..self.bones.len() + def.bones as usize;
        let limb = Limb {
            sections: sample_spline(&def.joints, placement.turn),
            bones: bones.clone(),
            flatten: def.flatten,
            flutes: def.flutes,
            relief: def.relief.unwrap_or(self.skin.relief),
            softness: def.softness,
        };
        let gap = |&bone: &usize| {
            let BoneCapsule { from, to, .. } = self.bones[bone].rest;
            from.midpoint(to).distance(limb.sections[0].centre)
        };
        let mut parent = parents.min_by(|one, other| gap(one).total_cmp(&gap(other)));
        let share = 1.0 / def.bones as f32;
        for index in 0..def.bones {
            let [from, middle, to] =
                [0.0, 0.5, 1.0].map(|part| limb.section((index as f32 + part) * share * limb.length()));
            let side = (to.centre - from.centre).cross(Vec3::Y).normalize_or(Vec3::X);
            self.bones.push(Bone {
                parent,
                rest: BoneCapsule { from: from.centre, to: to.centre, radius: middle.radius },
                solid: def.solid,
                // A mirrored copy sways the other way.
                sway: Vec3::Y * placement.turn.determinant() * def.sway.to_radians() * share,
                lift: side * def.lift.to_radians() * share,
                breath: def.breath,
                period: def.period,
                phase: def.phase + placement.phase - def.lag * index as f32 * share,
            });
            parent = Some(self.bones.len() - 1);
        }
        self.limbs.push(limb);
        bones
    }
}

impl Limb {
    /// The length without the rounded ends, which is 0 for a ball.
    pub fn length(&self) -> f32 {
        self.sections.last().map_or(0.0, |tip| tip.along)
    }

    /// The cross-section at a distance from the root, clamped to the ends.
    pub fn section(&self, along: f32) -> CrossSection {
        let next = self.sections.partition_point(|section| section.along < along);
        let before = self.sections[next.saturating_sub(1)];
        let Some(after) = self.sections.get(next).filter(|_| next > 0) else { return before };
        let share = (along - before.along) / (after.along - before.along);
        CrossSection {
            along,
            centre: before.centre.lerp(after.centre, share),
            radius: before.radius + (after.radius - before.radius) * share,
            paint: before.paint.lerp(after.paint, share),
        }
    }
}

impl Bone {
    fn cycle(&self, seconds: f32) -> (f32, f32) {
        libm::sincosf(TAU * (seconds / self.period + self.phase).fract())
    }

    fn swelling(&self, seconds: f32) -> f32 {
        1.0 + self.breath * self.cycle(seconds).0
    }

    /// Scales across the bone but not along it.
    fn swollen(&self, seconds: f32) -> Affine3A {
        let axis = (self.rest.to - self.rest.from).normalize_or_zero();
        let along = Mat3::from_cols(axis * axis.x, axis * axis.y, axis * axis.z);
        about(self.rest.from, along + (Mat3::IDENTITY - along) * self.swelling(seconds))
    }
}

impl Placement {
    fn copy(self, copies: Copies, index: u32) -> Self {
        match copies {
            Copies::Mirror if index == 1 => {
                Self { turn: self.turn * Mat3::from_diagonal(Vec3::new(-1.0, 1.0, 1.0)), ..self }
            }
            Copies::One | Copies::Mirror => self,
            Copies::Radial(count) => Self {
                turn: self.turn * Mat3::from_rotation_y(TAU * index as f32 / count as f32),
                phase: self.phase + STAGGER * index as f32,
            },
        }
    }
}

fn about(pivot: Vec3, linear: Mat3) -> Affine3A {
    Affine3A::from_mat3_translation(linear, pivot - linear * pivot)
}

/// Samples the Catmull-Rom spline through the joints' positions and radii.
fn sample_spline(joints: &[Joint], turn: Mat3) -> Vec<CrossSection> {
    let last = joints.len() - 1;
    let knot = |index: usize| (turn * joints[index].position()).extend(joints[index].radius);
    let slope = |index: usize| {
        let (before, after) = (index.saturating_sub(1), (index + 1).min(last));
        (knot(after) - knot(before)) / (after - before).max(1) as f32
    };
    let mut sections: Vec<CrossSection> = Vec::new();
    for step in 0..=last * STEPS_PER_SPAN {
        let (from, t) = (step / STEPS_PER_SPAN, (step % STEPS_PER_SPAN) as f32 / STEPS_PER_SPAN as f32);
        let to = (from + 1).min(last);
        let eased = t.smoothstep(0.0, 1.0);
        let point =
            knot(from).lerp(knot(to), eased) + (slope(from) * (1.0 - t) - slope(to) * t) * t * (1.0 - t);
        let centre = point.truncate();
        sections.push(CrossSection {
            along: sections.last().map_or(0.0, |before| before.along + before.centre.distance(centre)),
            centre,
            // The spline overshoots where a thick joint meets a thin one.
            radius: point.w.max(0.5 * joints[from].radius.min(joints[to].radius)),
            paint: paint_weights(joints[from].paint).lerp(paint_weights(joints[to].paint), eased),
        });
    }
    sections
}
