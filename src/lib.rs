//! Facetfall, a 3D shoot-'em-up. `docs/architecture.md` shows how the modules fit together.
//!
//! What users rely on is the command line and the file formats, so almost nothing here is public.

// Only `platform` allows it again.
#![deny(unsafe_code)]

mod app;
mod audio;
mod bench;
mod bulletml;
mod check;
mod cli;
mod controls;
mod crash;
mod event;
mod field;
mod game;
mod gpu;
mod input;
mod interpolated;
mod level;
mod lsp;
mod music;
#[cfg(test)]
mod mutation_tests;
mod orders;
mod pattern;
mod platform;
mod pool_tuning;
mod pools;
mod render;
mod replay;
mod report;
mod save;
mod scene;
mod session;
mod shape;
mod source;
mod status;
mod trace;
mod ui;
mod world;

#[doc(hidden)]
pub use bench::workloads;
pub use cli::run;
