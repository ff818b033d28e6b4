//! A smooth curve through a list of points, walked at an even pace.

use glam::Vec2;

/// Each span between two points is drawn as this many straight segments. At 12 a turn shows no corners.
const SEGMENTS: usize = 12;

#[derive(Debug)]
pub struct Path {
    /// Points of the curve, each after its distance along the path.
    samples: Vec<(f32, Vec2)>,
}

impl Path {
    /// Makes a Catmull-Rom spline through one or more points.
    pub fn through(points: &[Vec2]) -> Self {
        let point = |index: usize| points.get(index).or(points.last()).copied().unwrap_or_default();
        let mut samples = vec![(0.0, point(0))];
        for span in 1..points.len() {
            let controls = [span.saturating_sub(2), span - 1, span, span + 1].map(point);
            for segment in 1..=SEGMENTS {
                let next = catmull_rom(controls, segment as f32 / SEGMENTS as f32);
                let (travelled, last) = samples[samples.len() - 1];
                samples.push((travelled + last.distance(next), next));
            }
        }
        Self { samples }
    }

    pub fn length(&self) -> f32 {
        self.samples[self.samples.len() - 1].0
    }

    /// The point at a distance along the path, clamped to its ends.
    pub fn at(&self, distance: f32) -> Vec2 {
        let next = self.samples.partition_point(|(travelled, _)| *travelled <= distance);
        let (start, from) = self.samples[next.saturating_sub(1)];
        match self.samples.get(next) {
            Some(&(end, to)) if next > 0 => from.lerp(to, (distance - start) / (end - start)),
            _ => from,
        }
    }
}

fn catmull_rom([before, from, to, after]: [Vec2; 4], t: f32) -> Vec2 {
    let square = 2.0 * before - 5.0 * from + 4.0 * to - after;
    let cube = 3.0 * (from - to) + after - before;
    from + 0.5 * t * (to - before + t * (square + t * cube))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unevenly_spaced_points_are_walked_at_an_even_pace() {
        let path = Path::through(&[Vec2::ZERO, Vec2::new(0.0, 4.0), Vec2::new(0.0, 10.0)]);
        assert!((path.length() - 10.0).abs() < 1e-4);
        for distance in [0.0, 1.5, 4.0, 7.25] {
            assert!(path.at(distance).distance(Vec2::new(0.0, distance)) < 1e-4);
        }
        assert_eq!(path.at(-1.0), Vec2::ZERO);
        assert_eq!(path.at(99.0), Vec2::new(0.0, 10.0));
    }

    #[test]
    fn repeated_points_give_a_path_of_no_length() {
        let path = Path::through(&[Vec2::ONE, Vec2::ONE]);
        assert_eq!((path.length(), path.at(0.0)), (0.0, Vec2::ONE));
    }
}
