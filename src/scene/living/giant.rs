//! How a level describes a giant: limbs that grow from limbs, in the field's axes (x right, y forward, z up).

use glam::Vec3;
use serde::Deserialize;

use super::{Relief, SkinDef};
use crate::shape::Paint;
use crate::source::within;

/// The limits on limbs and bones count every copy.
const MAX_LIMBS: u32 = 128;
const MAX_BONES: u32 = 1024;
const MAX_JOINTS: usize = 32;

/// A soft-bodied creature, made as a tree of limbs. It has at most 128 limbs and 1,024 bones, counting
/// copies.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GiantDef {
    /// How its surface is drawn. It takes the fields of a skin, but ignores `crease`.
    #[serde(default)]
    pub skin: SkinDef,
    /// The limbs that grow from its centre.
    pub limbs: Vec<LimbDef>,
}

/// A tube with rounded ends, along a smooth curve through its joints.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LimbDef {
    /// From 1 to 32 joints, from root to tip. One alone makes a ball.
    pub joints: Vec<Joint>,
    /// How many equal bones the curve is divided into, from 1 to 32.
    pub bones: u32,
    /// Its height as a share of its width, from 0.1 to 4. A fin or a shell is below 1.
    pub flatten: f32,
    /// How many ridges run along it, up to 24, and the depth of the furrows as a share of its radius, up to
    /// 0.6.
    pub flutes: (u32, f32),
    /// Another height map for this limb. Default: the skin's.
    pub relief: Option<Relief>,
    /// At 0 it follows the bones exactly, and at 1 it is jelly.
    pub softness: f32,
    /// Whether shots hit it.
    pub solid: bool,
    /// How many times it appears.
    pub copies: Copies,
    /// How far its whole length bends to each side, in degrees.
    pub sway: f32,
    /// How far its whole length bends up and down, in degrees.
    pub lift: f32,
    /// How much it swells and shrinks, as a share of its radius, up to 0.5.
    pub breath: f32,
    /// The time that one cycle of those motions takes, in seconds, from 0.2 to 120.
    pub period: f32,
    /// How many cycles the tip lags behind the root, from -8 to 8. It sends waves down the limb.
    pub lag: f32,
    /// Where in the cycle it starts, from 0 to 1.
    pub phase: f32,
    /// The limbs that grow from this one. Each is carried by the bone that is nearest to its root.
    pub limbs: Vec<LimbDef>,
}

/// A point that a limb passes through.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Joint {
    /// Its place as `(right, forward, up)` from the giant's centre, in field units, each within 60.
    pub at: (f32, f32, f32),
    /// The limb's radius there, in field units, from 0.02 to 20.
    pub radius: f32,
    /// The limb's paint there, which blends into the next joint's.
    #[serde(default)]
    pub paint: Paint,
}

/// How many times a limb appears.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Copies {
    /// It appears once.
    One,
    /// It appears with its mirror image.
    Mirror,
    /// Up to 32 stand evenly round the upright axis and move out of step, as in `Radial(5)`.
    Radial(u32),
}

impl Default for LimbDef {
    fn default() -> Self {
        Self {
            joints: Vec::new(),
            bones: 1,
            flatten: 1.0,
            flutes: (0, 0.0),
            relief: None,
            softness: 0.6,
            solid: true,
            copies: Copies::One,
            sway: 0.0,
            lift: 0.0,
            breath: 0.0,
            period: 4.0,
            lag: 0.7,
            phase: 0.0,
            limbs: Vec::new(),
        }
    }
}

impl GiantDef {
    pub fn check(&self) -> Result<(), String> {
        self.skin.check()?;
        if self.limbs.is_empty() {
            return Err("`limbs` is empty, but a giant needs at least one".into());
        }
        check_limbs(&self.limbs, 1, &mut Totals::default())
    }
}

#[derive(Default)]
struct Totals {
    limbs: u32,
    bones: u32,
}

fn check_limbs(limbs: &[LimbDef], parents: u32, totals: &mut Totals) -> Result<(), String> {
    for (index, limb) in limbs.iter().enumerate() {
        let placed = |cause| format!("limb {}: {cause}", index + 1);
        limb.check().map_err(placed)?;
        let copies = parents * limb.copies.count();
        totals.limbs += copies;
        totals.bones += copies * limb.bones;
        if totals.limbs > MAX_LIMBS || totals.bones > MAX_BONES {
            return Err(placed(format!(
                "a giant has at most {MAX_LIMBS} `limbs` and {MAX_BONES} `bones`, counting every copy"
            )));
        }
        check_limbs(&limb.limbs, copies, totals).map_err(placed)?;
    }
    Ok(())
}

impl LimbDef {
    fn check(&self) -> Result<(), String> {
        if !(1..=MAX_JOINTS).contains(&self.joints.len()) {
            return Err(format!("`joints` must list from 1 to {MAX_JOINTS} joints"));
        }
        for joint in &self.joints {
            <[f32; 3]>::from(joint.at).into_iter().try_for_each(|part| within("at", part, -60.0..=60.0))?;
            within("radius", joint.radius, 0.02..=20.0)?;
        }
        if self.joints.windows(2).any(|pair| pair[0].position().distance(pair[1].position()) < 0.05) {
            return Err("two `joints` in a row are at the same place".into());
        }
        within("bones", self.bones, 1..=32)?;
        within("copies", self.copies.count(), 1..=32)?;
        within("flatten", self.flatten, 0.1..=4.0)?;
        within("flutes", self.flutes.0, 0..=24)?;
        within("flutes", self.flutes.1, 0.0..=0.6)?;
        within("softness", self.softness, 0.0..=1.0)?;
        within("sway", self.sway, -360.0..=360.0)?;
        within("lift", self.lift, -360.0..=360.0)?;
        within("breath", self.breath, 0.0..=0.5)?;
        within("period", self.period, 0.2..=120.0)?;
        within("lag", self.lag, -8.0..=8.0)?;
        within("phase", self.phase, 0.0..=1.0)
    }
}

impl Joint {
    /// The joint's place in the world's axes.
    pub fn position(&self) -> Vec3 {
        let (right, forward, up) = self.at;
        Vec3::new(right, up, -forward)
    }
}

impl Copies {
    pub fn count(self) -> u32 {
        match self {
            Self::One => 1,
            Self::Mirror => 2,
            Self::Radial(count) => count,
        }
    }
}
