//! An instance that owns its program and its surroundings, and so borrows nothing.

use std::io::{self, Read, Write};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::{Access, CommandAccess, FileAccess, Host, Instance, Limits, Program, RuntimeError};

/// A [`Host`] that owns its parts, and that can move to another thread.
#[non_exhaustive]
pub struct OwnedHost {
    pub input: Box<dyn Read + Send>,
    pub output: Box<dyn Write + Send>,
    pub errors: Box<dyn Write + Send>,
    pub arguments: Vec<Vec<u8>>,
    pub files: FileAccess,
    pub commands: CommandAccess,
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for OwnedHost {
    fn default() -> Self {
        Self {
            input: Box::new(io::empty()),
            output: Box::new(io::sink()),
            errors: Box::new(io::sink()),
            arguments: Vec::new(),
            files: FileAccess::Denied,
            commands: CommandAccess::Denied,
            interrupt: None,
        }
    }
}

/// A box that is only pointed at, so that moving it says nothing about the borrows of its content.
struct Lender(NonNull<(Arc<Program>, OwnedHost)>);

impl Drop for Lender {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and the instance that borrowed it has gone.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

pub struct OwnedInstance {
    /// It borrows from the lender, and is never lent out in a way that would let it be moved.
    instance: ManuallyDrop<Box<Instance<'static>>>,
    _lender: Lender,
}

// SAFETY: the machine's pointers lead only into its own heap and stack, and into the program, which is
// `Sync`. All that it borrows from the host is `Send`, as are its states and attached values. What it
// knows of the native stack, it finds anew with each call.
unsafe impl Send for OwnedInstance {}

impl OwnedInstance {
    pub fn new(
        program: Arc<Program>,
        host: OwnedHost,
        limits: Limits,
    ) -> Result<Self, RuntimeError> {
        let lender = Lender(NonNull::from(Box::leak(Box::new((program, host)))));
        // SAFETY: nothing else uses the content, which lasts until the instance has been dropped.
        let (program, host) = unsafe { &mut *lender.0.as_ptr() };
        let host = Host {
            input: &mut host.input,
            output: &mut host.output,
            errors: &mut host.errors,
            arguments: &host.arguments,
            files: host.files,
            commands: host.commands,
            interrupt: host.interrupt.as_deref(),
        };
        let instance = Box::new(Instance::new(program, host, limits)?);
        Ok(Self { instance: ManuallyDrop::new(instance), _lender: lender })
    }

    /// Runs the entry point; gives the exit status.
    pub fn run(&mut self) -> Result<i32, RuntimeError> {
        self.instance.run()
    }

    #[inline]
    pub fn access(&mut self) -> &mut dyn Access {
        &mut **self.instance
    }
}

impl Drop for OwnedInstance {
    fn drop(&mut self) {
        // SAFETY: it is not used again, and the lender goes only afterwards.
        unsafe { ManuallyDrop::drop(&mut self.instance) };
    }
}
