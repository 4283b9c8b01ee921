//! References that Rust holds to a script's objects and function values.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use pentad_bytecode::{ClassId, ExportId};

use crate::{ConversionError, Target};

/// Keeps a value of one VM alive, until it and its clones are dropped. Two are equal if they refer
/// to the same value.
#[derive(Clone, PartialEq, Eq)]
pub struct Handle(Arc<Root>);

#[derive(PartialEq, Eq)]
struct Root {
    machine: u64,
    /// Those of an `any`.
    slots: [u64; 2],
    referent: Referent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Referent {
    Object(ClassId),
    /// With the export that calls it.
    Function(ExportId),
    /// Only running code can tell what it has.
    Dynamic,
}

impl Handle {
    pub(crate) fn referent(&self) -> Referent {
        self.0.referent
    }

    /// `machine` is as [`Access::id`](crate::Access::id) gives it.
    #[doc(hidden)]
    pub fn require_of(&self, machine: u64) -> Result<(), ConversionError> {
        require_same(self.0.machine, machine)
    }

    /// `None` unless it is a function value.
    #[doc(hidden)]
    pub fn as_target(&self) -> Option<Target> {
        let Referent::Function(export) = self.0.referent else { return None };
        Some(Target::new(self.0.machine, export, Some(self.clone())))
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").finish_non_exhaustive()
    }
}

/// The handles that one machine has given out.
pub(crate) struct Roots {
    /// No other machine of this process has had it.
    pub(crate) machine: u64,
    given: Vec<Weak<Root>>,
}

impl Default for Roots {
    fn default() -> Self {
        static MACHINES: AtomicU64 = AtomicU64::new(0);
        Self { machine: MACHINES.fetch_add(1, Ordering::Relaxed), given: Vec::new() }
    }
}

impl Roots {
    pub(super) fn add(&mut self, slots: [u64; 2], referent: Referent) -> Handle {
        if self.given.len() == self.given.capacity() {
            self.given.retain(|root| root.strong_count() > 0);
            self.given.reserve(self.given.len());
        }
        let root = Arc::new(Root { machine: self.machine, slots, referent });
        self.given.push(Arc::downgrade(&root));
        Handle(root)
    }

    /// The slots of each value that a handle still refers to.
    pub(crate) fn live(&self) -> impl Iterator<Item = [u64; 2]> {
        self.given.iter().filter_map(|root| Some(root.upgrade()?.slots))
    }

    /// The slots of a handle's value, which [`Self::live`] has given to every collection so far.
    pub(crate) fn slots(&self, handle: &Handle) -> Result<[u64; 2], ConversionError> {
        handle.require_of(self.machine).map(|()| handle.0.slots)
    }
}

#[inline]
pub(super) fn require_same(machine: u64, other: u64) -> Result<(), ConversionError> {
    if machine == other { Ok(()) } else { Err(ConversionError::new("it belongs to another VM")) }
}
