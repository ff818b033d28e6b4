//! What is only seen and heard: the camera, the look, and the feedback on each event. It reads the simulation
//! after each tick, and nothing flows back.

mod camera;
mod comfort;
mod feedback;
mod framing;
mod glow;
mod scene;
mod state;

pub use comfort::Comfort;
pub use scene::describe;
pub use state::Presentation;
