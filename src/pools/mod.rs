//! The pools module.
