//! Runs the steps of a level's shapes, within limits on their size and on the work that they take.

use std::collections::BTreeMap;

use glam::{Affine3A, Mat3, Vec3};

use super::solids::{self, LARGEST, SMALLEST};
use super::{Point, ShapeDef, Step};
use crate::shape::{Model, Paint, Plane, Polyhedron, meteor};
use crate::source::{Name, Problems, Span, Spanned, within};

const MAX_FACES: usize = 8192;
/// Lists may be nested this deep, counting those that `Use` reaches.
const MAX_DEPTH: usize = 16;
/// This many faces may be handled over all the shapes of a level, which is enough for hundreds of bosses.
const MAX_WORK: usize = 4_000_000;
/// Finding a face of a hull takes about this many times as long as moving one.
const HULL_WORK: usize = 16;

/// Turns the authors' axes into the world's.
const TO_WORLD: Mat3 = Mat3::from_cols(Vec3::X, Vec3::NEG_Z, Vec3::Y);

/// Builds every shape. A faulty one is reported and comes back as a cube, so that what uses it raises no
/// further error.
pub fn build_models<'a>(
    shapes: impl IntoIterator<Item = (&'a Name, &'a ShapeDef)>,
    problems: &mut Problems,
) -> BTreeMap<String, Model> {
    let shapes: BTreeMap<_, _> = shapes.into_iter().collect();
    let mut builder = Builder { shapes: &shapes, problems, using: Vec::new(), depth: 0, work: 0 };
    let model = |&name: &&'a Name| {
        let parts = builder.named(name).unwrap_or_else(|_| vec![Polyhedron::cuboid(Vec3::ONE)]);
        let parts = parts.into_iter().map(|part| part.transformed(Affine3A::from_mat3(TO_WORLD)));
        (name.value.clone(), Model::new(parts.collect()))
    };
    shapes.keys().map(model).collect()
}

type Parts = Vec<Polyhedron>;

enum StepError {
    /// The message is yet to be reported, by the caller that knows the step's place.
    New(String),
    Reported,
}

impl From<String> for StepError {
    fn from(message: String) -> Self {
        Self::New(message)
    }
}

struct Builder<'a, 'b> {
    shapes: &'b BTreeMap<&'a Name, &'a ShapeDef>,
    problems: &'b mut Problems,
    /// The named shapes that are being built, outermost first.
    using: Vec<&'a str>,
    depth: usize,
    work: usize,
}

impl<'a> Builder<'a, '_> {
    fn named(&mut self, name: &'a Name) -> Result<Parts, StepError> {
        let Some(shape) = self.shapes.get(name) else {
            self.problems.unknown("shape", name, self.shapes.keys());
            return Err(StepError::Reported);
        };
        if self.using.contains(&name.as_str()) {
            return Err(format!("the shape `{name}` uses itself").into());
        }
        self.using.push(name);
        let parts = self.group(shape);
        self.using.pop();
        parts.map_err(|error| self.report(error, name.span))
    }

    fn group(&mut self, shape: &'a ShapeDef) -> Result<Parts, StepError> {
        let parts = self.run(shape, Vec::new())?;
        if parts.is_empty() { Err("this shape has no solid in it".to_owned().into()) } else { Ok(parts) }
    }

    fn run(&mut self, shape: &'a ShapeDef, parts: Parts) -> Result<Parts, StepError> {
        if self.work > MAX_WORK {
            return Err(StepError::Reported);
        }
        if self.depth == MAX_DEPTH {
            return Err(format!("shapes are nested more than {MAX_DEPTH} deep").into());
        }
        self.depth += 1;
        let parts = shape.0.iter().try_fold(parts, |parts, Spanned { value, span }| {
            self.step(value, parts)
                .and_then(|parts| self.check_limits(parts))
                .map_err(|error| self.report(error, *span))
        });
        self.depth -= 1;
        parts
    }

    fn report(&mut self, error: StepError, span: Span) -> StepError {
        if let StepError::New(message) = error {
            self.problems.error(span, message);
        }
        StepError::Reported
    }

    fn add_work(&mut self, work: usize) -> Result<(), StepError> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK {
            return Err("the level's shapes take too much work to build; use fewer or simpler ones"
                .to_owned()
                .into());
        }
        Ok(())
    }

    fn check_limits(&mut self, parts: Parts) -> Result<Parts, StepError> {
        self.add_work(face_count(&parts))?;
        check_face_count(face_count(&parts))?;
        if parts.iter().any(|part| part.radius() > 2.0 * LARGEST) {
            return Err(format!("the shape now reaches further than {} units", 2.0 * LARGEST).into());
        }
        if parts.iter().any(|part| part.volume() < SMALLEST.powi(3) / 8.0) {
            return Err("this leaves a part too small to see".to_owned().into());
        }
        Ok(parts)
    }

    fn step(&mut self, step: &'a Step, mut parts: Parts) -> Result<Parts, StepError> {
        if let Some(solid) = solid(step)? {
            self.add_work(HULL_WORK * solid.faces.len())?;
            parts.push(solid);
            return Ok(parts);
        }
        match step {
            Step::Group(shape) => parts.extend(self.group(shape)?),
            Step::Use(name) => parts.extend(self.named(name)?),
            _ if parts.is_empty() => {
                return Err("there is no solid before this step to change".to_owned().into());
            }
            Step::Repeat { count, each } => return self.repeat(*count, each, parts),
            Step::Chamfer { width, paint } => return self.chamfer(*width, paint.unwrap_or_default(), &parts),
            _ => return Ok(changed(step, parts)?),
        }
        Ok(parts)
    }

    fn repeat(&mut self, count: u32, each: &'a ShapeDef, mut parts: Parts) -> Result<Parts, StepError> {
        within("count", count, 1..=64)?;
        let mut copy = parts.clone();
        for _ in 1..count {
            copy = self.run(each, copy)?;
            parts.extend_from_slice(&copy);
            check_face_count(face_count(&parts))?;
        }
        Ok(parts)
    }

    fn chamfer(&mut self, width: f32, paint: Paint, parts: &[Polyhedron]) -> Result<Parts, StepError> {
        solids::size("width", width)?;
        // A part with n faces needs a cut for each of about 2n edges, and each cut visits up to 3n faces.
        self.add_work(parts.iter().map(|part| 6 * part.faces.len().pow(2)).sum())?;
        let chamfered: Option<Parts> = parts.iter().map(|part| part.chamfered(width, paint)).collect();
        Ok(chamfered.ok_or_else(|| format!("a chamfer {width} wide shaves a whole part away"))?)
    }
}

fn face_count(parts: &[Polyhedron]) -> usize {
    parts.iter().map(|part| part.faces.len()).sum()
}

fn check_face_count(faces: usize) -> Result<(), String> {
    if faces > MAX_FACES {
        Err(format!("the shape now has {faces} faces; the most is {MAX_FACES}"))
    } else {
        Ok(())
    }
}

/// The polyhedron that a step adds, if it is a solid.
fn solid(step: &Step) -> Result<Option<Polyhedron>, String> {
    Ok(Some(match *step {
        Step::Box(x, y, z) => Polyhedron::cuboid(solids::half_size(x, y, z)?),
        Step::Wedge(x, y, z) => solids::wedge(solids::half_size(x, y, z)?)?,
        Step::Prism { sides, radius, height } => solids::frustum(sides, radius, radius, height)?,
        Step::Frustum { sides, radius, top, height } => solids::frustum(sides, radius, top, height)?,
        Step::Pyramid { sides, radius, height } => solids::pyramid(sides, radius, height)?,
        Step::Bipyramid { sides, radius, height } => solids::bipyramid(sides, radius, height)?,
        Step::Gem { sides, radius, height } => solids::gem(sides, radius, height)?,
        Step::Octahedron(radius) => solids::bipyramid(4, solids::size("radius", radius)?, 2.0 * radius)?,
        Step::Icosahedron(radius) => solids::icosahedron(radius)?,
        Step::Rock { radius, seed } => meteor(seed, solids::size("radius", radius)?),
        Step::Shard(ref bar) => bar.shard()?,
        Step::Rod(ref bar) => bar.rod()?,
        Step::Plate { ref outline, height, top } => solids::plate(outline, height, top)?,
        Step::Hull(ref points) => solids::hull(points, &[1.0])?,
        Step::MirroredHull(ref points) => solids::hull(points, &[1.0, -1.0])?,
        _ => return Ok(None),
    }))
}

/// Applies a step that cuts, paints, moves or copies the parts.
fn changed(step: &Step, mut parts: Parts) -> Result<Parts, String> {
    match *step {
        Step::Cut { facing, at, paint } => {
            within("at", at, -LARGEST..=LARGEST)?;
            let plane = Plane { normal: direction(facing)?, offset: at };
            parts = parts.iter().filter_map(|part| part.clip(plane, paint.unwrap_or_default())).collect();
            if parts.is_empty() {
                return Err("this cut takes the whole shape away; it keeps what lies behind the plane".into());
            }
        }
        Step::Paint(paint) => parts.iter_mut().for_each(|part| part.paint(paint, |_| true)),
        Step::PaintFacing { facing, within: angle, paint } => {
            within("within", angle, 0.0..=180.0)?;
            let (facing, least) = (direction(facing)?, libm::cosf(angle.to_radians()) - 1e-4);
            parts.iter_mut().for_each(|part| part.paint(paint, |normal| normal.dot(facing) >= least));
        }
        _ => {
            let transforms = transforms(step)?;
            check_face_count(transforms.len() * face_count(&parts))?;
            let copy = |&transform| parts.iter().map(move |part| part.clone().transformed(transform));
            parts = transforms.iter().flat_map(copy).collect();
        }
    }
    Ok(parts)
}

/// The transform of each copy of the parts that a step leaves.
fn transforms(step: &Step) -> Result<Vec<Affine3A>, String> {
    let turn = |axis: Vec3, degrees: f32| {
        within("the angle", degrees, -360.0..=360.0)
            .map(|()| Affine3A::from_axis_angle(axis, degrees.to_radians()))
    };
    let factor = |value: f32| within("the factor", value, 0.01..=100.0).map(|()| value);
    Ok(match *step {
        Step::Move(x, y, z) => vec![Affine3A::from_translation(solids::point("the distance", [x, y, z])?)],
        Step::Turn(degrees) => vec![turn(Vec3::NEG_Z, degrees)?],
        Step::Pitch(degrees) => vec![turn(Vec3::X, degrees)?],
        Step::Roll(degrees) => vec![turn(Vec3::Y, degrees)?],
        Step::Scale(all) => vec![Affine3A::from_scale(Vec3::splat(factor(all)?))],
        Step::Stretch(x, y, z) => vec![Affine3A::from_scale(Vec3::new(factor(x)?, factor(y)?, factor(z)?))],
        Step::Mirror => vec![Affine3A::IDENTITY, Affine3A::from_scale(Vec3::new(-1.0, 1.0, 1.0))],
        Step::Radial(count) => {
            within("the count", count, 1..=64)?;
            (0..count)
                .map(|copy| turn(Vec3::NEG_Z, 360.0 * copy as f32 / count as f32))
                .collect::<Result<_, _>>()?
        }
        _ => vec![Affine3A::IDENTITY],
    })
}

fn direction(facing: Point) -> Result<Vec3, String> {
    solids::point("facing", facing)?.try_normalize().ok_or_else(|| "`facing` must not be (0, 0, 0)".into())
}
