//! Where a chunk crosses the plane of play: its exact outline, and a coarse grid of distances to it.

use glam::{UVec2, Vec2, Vec3, Vec4};

use crate::field::to_plane;
use crate::shape::Triangle;

/// The grid knows distances up to this.
pub const REACH: f32 = 6.0;

/// Its points are in the chunk's own plane coordinates.
pub struct Contour {
    /// Open ends lie only on the chunk's borders.
    outline: Vec<[Vec2; 2]>,
    /// The triangles that rise above the plane.
    raised: Vec<[Vec3; 3]>,
    /// The grid has a node at every whole coordinate from `origin` on; distances inside are negative.
    origin: Vec2,
    size: UVec2,
    distances: Vec<f32>,
}

impl Contour {
    pub fn new(triangles: &[Triangle]) -> Self {
        let rises = |corners: &[Vec3; 3]| corners.iter().any(|corner| corner.y > 0.0);
        let raised: Vec<_> = triangles.iter().map(|triangle| triangle.corners).filter(rises).collect();
        let points = || raised.iter().flatten().map(|&corner| to_plane(corner));
        let origin = (points().reduce(Vec2::min).unwrap_or_default() - REACH).floor();
        let size = (points().reduce(Vec2::max).unwrap_or_default() + REACH - origin).ceil().as_uvec2() + 1;
        let outline = raised.iter().filter_map(waterline).collect();
        let mut contour = Self { outline, raised, origin, size, distances: Vec::new() };
        contour.distances = contour.signed_distances();
        contour
    }

    fn signed_distances(&self) -> Vec<f32> {
        let mut distances = vec![REACH; self.size.element_product() as usize];
        for &segment in &self.outline {
            for (index, node) in self.nodes_near(&segment, REACH) {
                distances[index] = distances[index].min(distance_to(segment, node));
            }
        }
        let mut windings = vec![0; distances.len()];
        for corners in &self.raised {
            for (index, node) in self.nodes_near(&corners.map(to_plane), 0.0) {
                windings[index] += winding(corners, node);
            }
        }
        let signed = |(distance, winding): (f32, i32)| if winding > 0 { -distance } else { distance };
        distances.into_iter().zip(windings).map(signed).collect()
    }

    /// The nodes within `margin` of the box round some points.
    fn nodes_near(&self, points: &[Vec2], margin: f32) -> impl Iterator<Item = (usize, Vec2)> {
        let low = points.iter().copied().fold(Vec2::MAX, Vec2::min) - margin - self.origin;
        let high = points.iter().copied().fold(Vec2::MIN, Vec2::max) + margin - self.origin;
        let (low, high) = (low.ceil().as_uvec2(), high.as_uvec2().min(self.size - 1));
        let node = move |x, y| ((y * self.size.x + x) as usize, self.origin + UVec2::new(x, y).as_vec2());
        (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| node(x, y)))
    }

    /// The distances at the four nodes round a point: the lower two, then the upper two.
    pub fn cell(&self, point: Vec2) -> Vec4 {
        let (x, y) = (point.x.floor() - self.origin.x, point.y.floor() - self.origin.y);
        if !(x >= 0.0 && y >= 0.0 && x < (self.size.x - 1) as f32 && y < (self.size.y - 1) as f32) {
            return Vec4::splat(REACH);
        }
        let width = self.size.x as usize;
        let nodes = &self.distances[y as usize * width + x as usize..];
        Vec4::new(nodes[0], nodes[1], nodes[width], nodes[width + 1])
    }

    pub fn touches(&self, point: Vec2, radius: f32) -> bool {
        // The grid only rules a touch out quickly. It looks two nodes each way to get past the chunk's jagged border.
        let slack = radius + 1.0;
        let is_far =
            slack < REACH && self.nodes_near(&[point], 2.0).all(|(index, _)| self.distances[index] > slack);
        !is_far
            && (self.outline.iter().any(|&segment| distance_to(segment, point) <= radius)
                || self.raised.iter().map(|corners| winding(corners, point)).sum::<i32>() > 0)
    }

    /// How far a ray runs to the outline. `direction` is a unit vector.
    pub fn raycast(&self, from: Vec2, direction: Vec2) -> Option<f32> {
        let crossing = |&[a, b]: &[Vec2; 2]| {
            let (side_a, side_b) = (direction.perp_dot(a - from), direction.perp_dot(b - from));
            let point = ((side_a > 0.0) != (side_b > 0.0)).then(|| a.lerp(b, side_a / (side_a - side_b)))?;
            Some(direction.dot(point - from)).filter(|&distance| distance >= 0.0)
        };
        self.outline.iter().filter_map(crossing).reduce(f32::min)
    }
}

/// Where a triangle crosses the plane.
fn waterline(&[a, b, c]: &[Vec3; 3]) -> Option<[Vec2; 2]> {
    let mut crossings = [(a, b), (b, c), (c, a)].into_iter().filter_map(|(from, to)| {
        // Always from the lower end, so that the triangles on both sides of an edge get the same point.
        let (low, high) = if from.y < to.y { (from, to) } else { (to, from) };
        (low.y <= 0.0 && high.y > 0.0).then(|| to_plane(low.lerp(high, low.y / (low.y - high.y))))
    });
    Some([crossings.next()?, crossings.next()?])
}

/// What a triangle counts for on the collision map: 1 if it lies above the point facing up, -1 facing down.
fn winding(corners: &[Vec3; 3], point: Vec2) -> i32 {
    let [a, b, c] = corners.map(|corner| to_plane(corner) - point);
    let weights = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
    let facing = weights.element_sum().signum();
    let weights = weights * facing;
    let is_above = weights.dot(Vec3::from(corners.map(|corner| corner.y))) > 0.0;
    if weights.min_element() >= 0.0 && is_above { facing as i32 } else { 0 }
}

fn distance_to([from, to]: [Vec2; 2], point: Vec2) -> f32 {
    let along = to - from;
    let share = ((point - from).dot(along) / along.length_squared().max(1e-12)).clamp(0.0, 1.0);
    point.distance(from + along * share)
}
