//! The border between a script and the Rust program around it: calls and values, both ways.
//!
//! Converting a value may allocate, but never collects. Whoever starts a conversion makes room first.

mod handles;
#[allow(unsafe_code)]
mod host_call;
#[allow(unsafe_code)]
mod inbound;
#[allow(unsafe_code)]
mod invoke;
#[allow(unsafe_code)]
mod outbound;
mod target;

use std::any::{Any, TypeId};

use foldhash::HashMap;
use pentad_bytecode::{Form, FormId};

use super::Machine;
use crate::error::Stop;
use crate::{ConversionError, Program, Trap};
pub use handles::Handle;
pub(crate) use handles::{Referent, Roots};
pub use host_call::HostCall;
pub(crate) use host_call::call_host;
pub(crate) use invoke::Ending;
pub use invoke::{Access, Invocation, Remainder};
pub use target::Target;

/// How deep one value may lie inside another. It also ends a walk round a cycle.
const MAX_DEPTH: usize = 128;

/// The host's values that belong to one machine, one of each type.
pub type States = HashMap<TypeId, Box<dyn Any + Send>>;

#[derive(Default)]
pub(crate) struct Border {
    pub(super) roots: Roots,
    states: States,
    /// How many calls were in progress when the innermost callback began. No throw passes them.
    pub(super) outer_depth: usize,
    /// How many callbacks are in progress.
    callbacks: usize,
    /// What has ended a callback, and must end the call around it whatever the host function does.
    fatal: Option<Stop>,
}

/// Why a value did not cross.
enum Refusal {
    Misfit(ConversionError),
    Trap(Trap),
}

impl From<Trap> for Refusal {
    fn from(trap: Trap) -> Self {
        Self::Trap(trap)
    }
}

impl From<ConversionError> for Refusal {
    fn from(misfit: ConversionError) -> Self {
        Self::Misfit(misfit)
    }
}

impl Refusal {
    fn map(self, change: impl FnOnce(ConversionError) -> ConversionError) -> Self {
        if let Self::Misfit(misfit) = self { change(misfit).into() } else { self }
    }

    /// `subject` says which value it was, such as an argument.
    #[cold]
    fn about(self, subject: impl FnOnce() -> String) -> Trap {
        match self {
            Self::Misfit(misfit) => misfit.about(&subject()),
            Self::Trap(trap) => trap,
        }
    }
}

/// The depth of the parts of a value that lies at `depth`.
fn deeper(depth: usize) -> Result<usize, ConversionError> {
    let problem = || format!("it holds itself, or values more than {MAX_DEPTH} deep");
    if depth < MAX_DEPTH { Ok(depth + 1) } else { Err(ConversionError::new(problem())) }
}

fn unsupported(name: &str) -> Refusal {
    ConversionError::new(format!("`{name}` cannot pass between a script and Rust")).into()
}

impl<'a> Machine<'a> {
    /// A form that is part of another. Only a module's own interface has such forms.
    fn part(&self, form: FormId) -> &'a Form {
        let program: &'a Program = self.program;
        &program.exports().interface.forms[form]
    }
}
