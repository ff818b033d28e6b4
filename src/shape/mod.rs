//! Polyhedra: building, cutting, edge data and terrain.
//!
//! Every solid is a set of convex polyhedra. Convexity keeps a cut to one capped loop, makes each piece its
//! own collider, and lets overlapping parts stand in for a true union.

mod bevel;
mod cut;
mod hull;
mod language;
mod mesh;
mod meteor;
mod model;
mod polyhedron;
pub mod terrain;
#[cfg(test)]
pub mod tests;

pub use cut::Plane;
pub use language::{ShapeDef, build_models};
pub use mesh::{BevelEdge, Mesh, MeshId, Paint, Triangle};
pub use meteor::{meteor, random_direction};
pub use model::Model;
pub use polyhedron::Polyhedron;
pub use terrain::TerrainDef;
