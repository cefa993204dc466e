//! Looks for a scene's faults on other threads, while the window goes on drawing.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use rayon::ThreadPoolBuilder;

use crate::error::{Error, Result};
use crate::faults::{self, Findings};
use crate::scene::Scene;

#[derive(Default)]
pub struct FaultSearch {
    thread: Option<JoinHandle<Result<Findings>>>,
}

impl FaultSearch {
    pub fn start(&mut self, scene: Arc<Scene>) {
        self.thread = Some(thread::spawn(move || find_aside(&scene)));
    }

    pub fn is_over(&self) -> bool {
        self.thread.as_ref().is_some_and(JoinHandle::is_finished)
    }

    /// Gives what was found, once.
    pub fn take_outcome(&mut self) -> Option<Result<Findings>> {
        let thread = self.thread.take_if(|thread| thread.is_finished())?;
        let failure = |_| Err(Error::new("the search for faults failed"));
        Some(thread.join().unwrap_or_else(failure))
    }
}

/// Frames are blended on rayon's global pool, and would wait there behind the search's long jobs.
fn find_aside(scene: &Scene) -> Result<Findings> {
    let spare_threads = (rayon::current_num_threads() - 1).max(1);
    let pool = ThreadPoolBuilder::new().num_threads(spare_threads).build();
    pool.map_err(Error::new)?
        .install(|| faults::find(scene, &[]))
}
