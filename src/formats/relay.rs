//! Moves an XML observer to a second thread once a file turns out to be large.
//!
//! Validating takes a third of the time of reading, and nothing waits for it until the end. The observer is
//! told the same things in the same order, wherever it runs. It hears of no comments.

use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{Builder, JoinHandle};

use super::xml::{Element, Elements, Observer};

/// A file with fewer elements than this does not repay a thread.
const MOVED_AFTER: usize = 4000;
/// A batch is sent once it has this many events, or tags of this many bytes.
const BATCH_EVENTS: usize = 4000;
const BATCH_BYTES: usize = 1 << 18;
/// The reader waits while this many batches do, which limits their memory.
const WAITING_BATCHES: usize = 4;

enum Event<O> {
    /// The batch's next element starts.
    Open,
    Close,
    Other(Box<dyn FnOnce(&mut O) + Send>),
}

struct Batch<O> {
    events: Vec<Event<O>>,
    elements: Elements,
}

impl<O> Default for Batch<O> {
    fn default() -> Self {
        Self { events: Vec::new(), elements: Elements::default() }
    }
}

pub struct Relay<O> {
    /// It stands in for the real one after that has moved.
    observer: O,
    opened: usize,
    remote: Option<Remote<O>>,
}

struct Remote<O> {
    batch: Batch<O>,
    sender: SyncSender<Batch<O>>,
    thread: JoinHandle<O>,
}

impl<O> Remote<O> {
    fn push(&mut self, event: Event<O>) {
        self.batch.events.push(event);
        if self.batch.events.len() >= BATCH_EVENTS || self.batch.elements.bytes() >= BATCH_BYTES {
            self.flush();
        }
    }

    /// Sending fails only if the thread has panicked, which joining it reports.
    fn flush(&mut self) {
        _ = self.sender.send(std::mem::take(&mut self.batch));
    }
}

fn observe<O: Observer + Default>(batches: &Receiver<Batch<O>>) -> O {
    let mut observer = O::default();
    for Batch { events, elements } in batches {
        let mut elements = elements.iter();
        for event in events {
            match event {
                Event::Open => elements.next().iter().for_each(|element| observer.open(element)),
                Event::Close => observer.close(),
                Event::Other(tell) => tell(&mut observer),
            }
        }
    }
    observer
}

impl<O: Observer + Default + Send + 'static> Relay<O> {
    pub fn new() -> Self {
        Self { observer: O::default(), opened: 0, remote: None }
    }

    /// Calls `tell` with the observer, once that has seen everything so far.
    pub fn tell(&mut self, tell: impl FnOnce(&mut O) + Send + 'static) {
        match &mut self.remote {
            Some(remote) => remote.push(Event::Other(Box::new(tell))),
            None => tell(&mut self.observer),
        }
    }

    /// Returns the observer, once it has seen everything.
    pub fn finish(self) -> O {
        let Some(mut remote) = self.remote else { return self.observer };
        remote.flush();
        drop(remote.sender);
        remote.thread.join().unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// Only a caller in a pool of several threads has said that it can spare one.
    fn move_away(&mut self) {
        if rayon::current_thread_index().is_none() || rayon::current_num_threads() < 2 {
            return;
        }
        let (sender, batches) = sync_channel(WAITING_BATCHES);
        if let Ok(thread) = Builder::new().spawn(move || observe(&batches)) {
            self.remote = Some(Remote { batch: Batch::default(), sender, thread });
            let so_far = std::mem::take(&mut self.observer);
            self.tell(|observer| *observer = so_far);
        }
    }
}

impl<O: Observer + Default + Send + 'static> Observer for Relay<O> {
    fn open(&mut self, element: &Element) {
        self.opened += 1;
        if self.opened == MOVED_AFTER {
            self.move_away();
        }
        let Some(remote) = &mut self.remote else { return self.observer.open(element) };
        remote.batch.elements.push(element);
        remote.push(Event::Open);
    }

    fn close(&mut self) {
        match &mut self.remote {
            Some(remote) => remote.push(Event::Close),
            None => self.observer.close(),
        }
    }

    fn stray_ampersand(&mut self, line: u32, written: &str) {
        // Messages quote only its start, and a batch must stay small.
        let written: String = written.chars().take(200).collect();
        self.tell(move |observer| observer.stray_ampersand(line, &written));
    }
}
