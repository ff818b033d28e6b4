//! Polyhedra: building, cutting, edge data and terrain.

mod mesh;

pub use mesh::{BevelEdge, Mesh, MeshId, Paint, Triangle};
