//! Keeps every pipeline that a device has built, so that a new level, a seek or a resize compiles nothing. It also
//! keeps the failures, and what the player is to be told of them.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Mutex;

use pollster::block_on;
use wgpu::ErrorFilter;

use super::pipeline::{ComputeKey, RenderKey};
use super::{Gpu, lock};

#[derive(Clone, Debug, thiserror::Error)]
#[error("the graphics driver rejected the shader {pipeline}: {cause}")]
pub struct PipelineError {
    /// The shader and its entry point, such as `render/bloom:blur`.
    pub pipeline: String,
    pub cause: String,
}

type Built<K, P> = Mutex<HashMap<K, Result<P, PipelineError>>>;

#[derive(Default)]
pub(super) struct PipelineCache {
    pub render: Built<RenderKey, wgpu::RenderPipeline>,
    pub compute: Built<ComputeKey, wgpu::ComputePipeline>,
    /// Pipelines are keyed by their layouts' identity, so equal layouts must be the same object.
    pub layouts: Mutex<HashMap<Vec<wgpu::BindGroupLayoutEntry>, wgpu::BindGroupLayout>>,
    notices: Mutex<Notices>,
    /// The pipelines whose names start with one of these are made to fail.
    #[cfg(test)]
    broken: Mutex<Vec<String>>,
}

#[derive(Default)]
struct Notices {
    all: Vec<String>,
    /// How many of them `take_notices` has handed out.
    taken: usize,
}

impl Gpu {
    /// `create` is given the name of a missing entry point when a test wants wgpu to reject the pipeline.
    pub(super) fn cached<K: Clone + Eq + Hash, P: Clone>(
        &self,
        built: &Built<K, P>,
        key: &K,
        name: &str,
        create: impl FnOnce(Option<&'static str>) -> P,
    ) -> Result<P, PipelineError> {
        #[cfg(test)]
        if lock(&self.shared.pipelines.broken).iter().any(|start| name.starts_with(start)) {
            return self.catch_errors(name, || create(Some("missing")));
        }
        if let Some(known) = lock(built).get(key) {
            return known.clone();
        }
        let pipeline = self.catch_errors(name, || create(None));
        // The game would carry on without it, and a test might not notice.
        #[cfg(test)]
        if let (Err(error), false) = (&pipeline, self.is_lost()) {
            panic!("{error}");
        }
        lock(built).insert(key.clone(), pipeline.clone());
        pipeline
    }

    /// Running out of memory is no fault of the pipeline's, so that is left to the device's own handler.
    fn catch_errors<P>(&self, name: &str, create: impl FnOnce() -> P) -> Result<P, PipelineError> {
        let [outer, inner] =
            [ErrorFilter::Internal, ErrorFilter::Validation].map(|kind| self.device.push_error_scope(kind));
        let pipeline = create();
        let (invalid, internal) = (block_on(inner.pop()), block_on(outer.pop()));
        match internal.or(invalid) {
            Some(error) => Err(PipelineError { pipeline: name.to_owned(), cause: error.to_string() }),
            None => Ok(pipeline),
        }
    }

    /// For a part that the game can do without. If building it failed, this logs why and queues a notice that
    /// names `part`.
    pub fn optional<T>(&self, part: &str, built: Result<T, PipelineError>) -> Option<T> {
        let error = match built {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        let notice = format!("{part}: off, because the graphics driver rejected a shader");
        let mut notices = lock(&self.shared.pipelines.notices);
        if !self.is_lost() && !notices.all.contains(&notice) {
            crate::crash::note(format_args!("facetfall: {part}: off, because {error}"));
            notices.all.push(notice);
        }
        None
    }

    /// Like `optional`, for a part that has a simpler stand-in.
    pub fn with_fallback<T>(
        &self,
        part: &str,
        built: Result<T, PipelineError>,
        fallback: impl FnOnce() -> Result<T, PipelineError>,
    ) -> Result<T, PipelineError> {
        self.optional(part, built).map_or_else(fallback, Ok)
    }

    /// Returns the short messages for the player that no earlier call has returned.
    pub fn take_notices(&self) -> Vec<String> {
        let mut notices = lock(&self.shared.pipelines.notices);
        let Notices { all, taken } = &mut *notices;
        all[std::mem::replace(taken, all.len())..].to_vec()
    }

    /// Makes the pipelines whose names start with any of these fail from now on, and forgets earlier notices.
    #[cfg(test)]
    pub fn break_pipelines(&self, starts: &[&str]) {
        *lock(&self.shared.pipelines.broken) = starts.iter().map(ToString::to_string).collect();
        *lock(&self.shared.pipelines.notices) = Notices::default();
    }

    /// The name of each pipeline that has been built, with one entry for each of its variants.
    #[cfg(test)]
    pub fn pipeline_names(&self) -> Vec<String> {
        let PipelineCache { render, compute, .. } = &self.shared.pipelines;
        let mut names: Vec<_> = lock(render).keys().map(RenderKey::name).collect();
        names.extend(lock(compute).keys().map(|(shader, entry, _)| format!("{shader}:{entry}")));
        names.sort();
        names
    }
}
