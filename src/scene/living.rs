//! Water, curved skins and soft-bodied giants.

/// Everything in a scene that is simulated or subdivided on the GPU for show.
#[derive(Clone, Default)]
pub struct Living {}
