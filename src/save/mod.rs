//! The save module.
