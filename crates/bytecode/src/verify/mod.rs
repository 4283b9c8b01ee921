//! Decides whether a module is safe to run.
//!
//! We check the declarations, then walk each function once, tracking the type of every value on
//! the operand stack; paths that meet must agree. Success yields a [`Verified`], the only thing the
//! VM accepts, so its handlers check no types.
//!
//! Input is untrusted: any module gives `Ok` or a [`VerifyError`], never a panic. Null, deleted and
//! out-of-range accesses are left to run time, and so is termination.

mod code;
mod declarations;
mod hierarchy;
mod interface;
mod stack;
mod typing;

use index_vec::IndexVec;

use crate::{ClassId, FunctionId, ListId, Module, OpId};
use hierarchy::Hierarchy;
use stack::{LONG_LIST, Stacks};
pub use stack::{StackId, StackValue};

/// Bounds that keep the cost of verifying and linking close to the size of the file.
pub mod limits {
    /// Types in one list: parameters, results or members.
    pub const LIST_LENGTH: usize = 255;
    /// Slots in one frame: parameters, locals and operands.
    pub const FRAME_SLOTS: u32 = 1 << 20;
    /// Ancestors, fields and methods of all classes together, counting inherited ones again.
    pub const CLASS_MEMBERS: usize = 1 << 23;
    /// Distinct operand stacks in a module.
    pub const STACK_STATES: usize = 1 << 22;
    /// Inlined calls inside each other.
    pub const INLINE_DEPTH: usize = 16;
    /// Instructions in a module.
    pub const INSTRUCTIONS: usize = 1 << 24;
}

/// The first rule that a module breaks, and where.
#[derive(Debug, thiserror::Error)]
#[error("{place}: {reason}")]
#[non_exhaustive]
pub struct VerifyError {
    pub place: String,
    pub reason: String,
}

/// A failed check holds its reason; whoever knows the place adds it.
type Check<T = ()> = Result<T, String>;

macro_rules! ensure {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err(format!($($reason)+));
        }
    };
}
use ensure;

fn lookup<I: index_vec::Idx, T>(table: &IndexVec<I, T>, id: I) -> Check<&T> {
    table.get(id).ok_or_else(|| format!("index {} is out of range", id.index()))
}

/// What the verifier learnt about one function.
#[derive(Debug)]
pub struct Flow {
    /// The operand stack before each instruction.
    pub stacks: IndexVec<OpId, StackId>,
    /// Whether a jump or a catch leads to each instruction.
    pub is_target: IndexVec<OpId, bool>,
    /// Slots for parameters, locals and the deepest operand stack.
    pub frame_slots: u32,
}

/// A module that passed [`verify`], with the proof's findings.
#[derive(Debug)]
pub struct Verified {
    module: Module,
    hierarchy: Hierarchy,
    stacks: Stacks,
    flows: IndexVec<FunctionId, Flow>,
}

pub fn verify(module: Module) -> Result<Verified, VerifyError> {
    let hierarchy = declarations::check(&module)?;
    if let Some(Err(reason)) = module.interface.0.as_ref().map(|it| interface::check(&module, it)) {
        return Err(VerifyError { place: "interface".into(), reason });
    }
    let mut stacks = Stacks::default();
    let flows = (module.functions.iter())
        .map(|function| code::check(&module, &hierarchy, &mut stacks, function))
        .collect::<Result<_, _>>()?;
    Ok(Verified { module, hierarchy, stacks, flows })
}

impl Verified {
    pub fn module(&self) -> &Module {
        &self.module
    }

    pub fn flow(&self, function: FunctionId) -> &Flow {
        &self.flows[function]
    }

    /// The top value of a stack, or `None` if it is empty.
    #[inline]
    pub fn top(&self, stack: StackId) -> Option<StackValue> {
        self.stacks.top(stack)
    }

    /// The values of a stack, top first.
    #[inline]
    pub fn values(&self, stack: StackId) -> impl Iterator<Item = StackValue> {
        std::iter::successors(self.top(stack), |value| self.top(value.below))
    }

    /// What is left of a stack when a call or a return pops the values of `list`.
    pub fn without(&self, stack: StackId, list: ListId) -> StackId {
        let types = &self.module.lists[list];
        let known = (types.len() >= LONG_LIST).then(|| self.stacks.popped.get(&(stack, list)));
        known.flatten().copied().unwrap_or_else(|| {
            types.iter().fold(stack, |stack, _| self.top(stack).map_or(stack, |top| top.below))
        })
    }

    /// The slots that a stack's values take together.
    #[inline]
    pub fn height(&self, stack: StackId) -> u32 {
        self.stacks.height(stack)
    }

    /// Whether `class` is `ancestor`, descends from it or implements it.
    pub fn is_a(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.hierarchy.is_a(class, ancestor)
    }
}
