//! A limb as a closed grid: rings of equally many sides, from a pole at its root to a pole at its tip.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Vec2, Vec3, Vec4};

use crate::scene::living::Limb;

pub struct Tube<'a> {
    pub limb: &'a Limb,
    /// The first and the last have no radius, and are one point each.
    pub rings: Vec<Ring>,
    pub sides: usize,
    /// The index of its first point among those of all the giant's tubes.
    first: u32,
    fluted: bool,
}

#[derive(Clone, Copy)]
pub struct Ring {
    /// The position along the tube: 0 to 1 over the root's cap, 1 to 2 along the limb, and 2 to 3 over the
    /// tip's cap.
    pub station: f32,
    pub centre: Vec3,
    pub radius: f32,
    /// The nearest point of the bones.
    pub anchor: Vec3,
    /// The whole part is the bone's index, and the fraction is the next bone's weight.
    pub bone: f32,
    pub paint: Vec4,
    tangent: Vec3,
    across: Vec3,
}

impl<'a> Tube<'a> {
    /// Builds a tube for each limb, with points about `spacing` apart. Only the drawn skin is `fluted`.
    pub fn all(limbs: &'a [Limb], spacing: f32, fluted: bool) -> Vec<Self> {
        let mut first = 0;
        let tube = |limb| {
            let tube = Self::new(limb, spacing, fluted, first);
            first += tube.point_count() as u32;
            tube
        };
        limbs.iter().map(tube).collect()
    }

    fn new(limb: &'a Limb, spacing: f32, fluted: bool, first: u32) -> Self {
        let least = if fluted { 3 } else { 2 };
        let cap = |along| ((FRAC_PI_2 * limb.section(along).radius / spacing).ceil() as usize).max(least);
        let parts = [cap(0.0), (limb.length() / spacing).ceil() as usize, cap(limb.length())];
        let stations = (0..3).flat_map(|part| {
            (0..parts[part]).map(move |step| part as f32 + step as f32 / parts[part] as f32)
        });
        let mut rings: Vec<_> = stations.chain([3.0]).map(|station| Ring::new(limb, station)).collect();
        // Each ring turns as little as it can from the one before, so that the tube does not twist.
        let mut across = rings[0].tangent.cross(Vec3::Y).normalize_or(Vec3::X);
        for ring in &mut rings {
            across = across
                .reject_from_normalized(ring.tangent)
                .normalize_or(ring.tangent.any_orthonormal_vector());
            ring.across = across;
        }
        let mean_radius = rings.iter().map(|ring| ring.radius).sum::<f32>() / (rings.len() - 2) as f32;
        let girth = TAU * mean_radius * (1.0 + limb.flatten) / 2.0;
        let sides = ((1.15 * girth / spacing).ceil() as usize).max(2 * least + 2);
        let per_flute = if fluted { 4 * limb.flutes.0 as usize } else { 0 };
        Self { limb, rings, sides: sides.next_multiple_of(per_flute.max(2)), first, fluted }
    }

    pub fn point_count(&self) -> usize {
        (self.rings.len() - 2) * self.sides + 2
    }

    /// Yields the ring and the side of each point, in the order of their indices.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rings.len()).flat_map(|ring| {
            (0..if self.is_pole(ring) { 1 } else { self.sides }).map(move |side| (ring, side))
        })
    }

    pub fn is_pole(&self, ring: usize) -> bool {
        ring == 0 || ring == self.rings.len() - 1
    }

    /// Returns the index of the point at a ring and a side. Sides wrap round.
    pub fn point(&self, (ring, side): (usize, usize)) -> u32 {
        let side = if self.is_pole(ring) { 0 } else { side % self.sides };
        self.first + ring.checked_sub(1).map_or(0, |whole| 1 + whole * self.sides + side) as u32
    }

    /// Side 0 is underneath, where a seam is least seen.
    pub fn position(&self, (ring, side): (usize, usize)) -> Vec3 {
        let ring = &self.rings[ring];
        let angle = TAU * (side % self.sides) as f32 / self.sides as f32;
        let Vec2 { x: down, y: across } = Vec2::from_angle(angle);
        let spoke = ring.tangent.cross(ring.across) * (down * self.limb.flatten) - ring.across * across;
        ring.centre + spoke * ring.radius * (1.0 - self.limb.flutes.1 * self.furrow(side))
    }

    /// Returns 0 on a ridge, and 1 at the bottom of the furrow between two.
    pub fn furrow(&self, side: usize) -> f32 {
        let flutes = if self.fluted { self.limb.flutes.0 } else { 0 };
        let from_top = (side % self.sides) as f32 / self.sides as f32 - 0.5;
        (0.5 - 0.5 * (TAU * from_top * flutes as f32).cos()).powi(2)
    }

    /// Yields the ring and side of each triangle's corners, anticlockwise from outside.
    pub fn triangles(&self) -> impl Iterator<Item = [(usize, usize); 3]> {
        let cells = (0..self.rings.len() - 1).flat_map(|ring| (0..self.sides).map(move |side| (ring, side)));
        cells.flat_map(|cell| self.halves(cell)).flatten()
    }

    /// Returns the triangle at a station and a share of a turn.
    pub fn triangle_at(&self, station: f32, turn: f32) -> [(usize, usize); 3] {
        let ring =
            self.rings.partition_point(|ring| ring.station <= station).clamp(1, self.rings.len() - 1) - 1;
        let [from, to] = [ring, ring + 1].map(|ring| self.rings[ring].station);
        let side = turn * self.sides as f32;
        match self.halves((ring, side as usize)) {
            [Some(near), Some(_)] if (station - from) / (to - from) + side.fract() <= 1.0 => near,
            [near, far] => far.or(near).expect("no two poles are next to each other"),
        }
    }

    /// Beside a pole, one half of a cell has no area.
    fn halves(&self, (ring, side): (usize, usize)) -> [Option<[(usize, usize); 3]>; 2] {
        [
            (!self.is_pole(ring)).then_some([(ring, side), (ring, side + 1), (ring + 1, side)]),
            (!self.is_pole(ring + 1)).then_some([(ring, side + 1), (ring + 1, side + 1), (ring + 1, side)]),
        ]
    }

    /// Returns two pairs of opposite neighbours. The cross product of their differences is the point's normal.
    pub fn neighbours(&self, (ring, side): (usize, usize)) -> [u32; 4] {
        let (half, quarter) = (self.sides / 2, self.sides / 4);
        let places = match ring {
            0 => [0, half, quarter + half, quarter].map(|side| (1, side)),
            _ if self.is_pole(ring) => [0, half, quarter, quarter + half].map(|side| (ring - 1, side)),
            _ => [(ring, side + self.sides - 1), (ring, side + 1), (ring - 1, side), (ring + 1, side)],
        };
        places.map(|place| self.point(place))
    }
}

impl Ring {
    fn new(limb: &Limb, station: f32) -> Self {
        let share = (station - 1.0).clamp(0.0, 1.0);
        let section = limb.section(share * limb.length());
        let [behind, ahead] = [-0.02, 0.02].map(|step| limb.section((share + step) * limb.length()).centre);
        let tangent = (ahead - behind).normalize_or(Vec3::NEG_Z);
        let (beyond, girth) = ((station - 1.0 - share) * FRAC_PI_2).sin_cos();
        let bones = limb.bones.len() as f32;
        Self {
            station,
            centre: section.centre + tangent * (section.radius * beyond),
            radius: if station % 3.0 == 0.0 { 0.0 } else { section.radius * girth },
            anchor: section.centre,
            bone: limb.bones.start as f32 + (share * bones - 0.5).clamp(0.0, bones - 1.0),
            paint: section.paint,
            tangent,
            across: Vec3::X,
        }
    }
}
