//! What a machine has that can outlast it.

use std::cell::Cell as Shared;

use crate::heap::Space;
use crate::natives::Process;
use crate::{Collection, FileAccess};

pub(super) struct Memory {
    pub(super) space: Space,
    /// They never move, since pointers hold their addresses.
    pub(super) globals: Box<[Shared<u64>]>,
    pub(super) process: Process,
}

impl Memory {
    pub(super) fn new(global_slots: u32, files: FileAccess, collection: Collection) -> Self {
        Self {
            space: Space::new(collection),
            globals: vec![Shared::new(0); global_slots as usize].into(),
            process: Process::new(files),
        }
    }
}
