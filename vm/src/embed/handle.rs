//! Values that the host owns.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::fault::{Fault, Result};
use crate::memory::{Heap, Root, Value};

/// Keeps a Scheme value alive and follows it when it moves.
///
/// It borrows nothing, and may be cloned, sent to other threads and kept longer than its VM. Any
/// other VM refuses it with an error.
#[derive(Clone)]
pub struct Handle(Arc<Held>);

struct Held {
    root: Root,
    owner: Handles,
}

/// The roots of one VM whose handles are gone. Its address is also that VM's identity, which is not
/// reused while a handle lives.
#[derive(Clone, Default)]
pub struct Handles(Arc<Mutex<Vec<Root>>>);

impl Handles {
    fn dropped(&self) -> MutexGuard<'_, Vec<Root>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn hold(&self, heap: &mut Heap, value: Value) -> Handle {
        self.release_dropped(heap);
        Handle(Arc::new(Held { root: heap.root(value), owner: self.clone() }))
    }

    pub fn value(&self, heap: &Heap, handle: &Handle) -> Result<Value> {
        if !Arc::ptr_eq(&self.0, &handle.0.owner.0) {
            return Err(Fault::error("the handle belongs to another VM", &[]));
        }
        Ok(heap.rooted(handle.0.root))
    }

    pub fn release_dropped(&self, heap: &mut Heap) {
        self.dropped().drain(..).for_each(|root| heap.release(root));
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.owner.dropped().push(self.root);
    }
}

impl std::fmt::Debug for Handle {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Handle").field(&self.0.root).finish()
    }
}
