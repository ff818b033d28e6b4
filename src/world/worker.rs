//! A thread that does jobs in order. A result is only ever waited for, never polled, so how long a job took
//! cannot reach the game.

use std::sync::mpsc::{Receiver, SendError, Sender, channel};
use std::thread;

type Job = Box<dyn FnOnce() + Send>;

/// Its thread ends when this is dropped.
pub struct Worker(Sender<Job>);

pub struct Pending<T>(Receiver<T>);

impl Worker {
    pub fn new(name: &str) -> Self {
        let (sender, jobs) = channel::<Job>();
        // If the system has no thread to give, `jobs` is dropped and `run` does the work itself.
        let _detached =
            thread::Builder::new().name(name.into()).spawn(|| jobs.into_iter().for_each(|job| job()));
        Self(sender)
    }

    pub fn run<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Pending<T> {
        let (sender, result) = channel();
        // Nobody may want the result by the time it is ready.
        let job = Box::new(move || drop(sender.send(work())));
        if let Err(SendError(job)) = self.0.send(job) {
            job();
        }
        Pending(result)
    }
}

impl<T> Pending<T> {
    pub fn wait(self) -> T {
        self.0.recv().expect("a job on a worker thread panicked")
    }
}
