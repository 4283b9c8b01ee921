//! Decides what is hot, and keeps what has been compiled.
//!
//! Fuel is spent at the starts of functions and loops, so the place where a ration ends is a fair sample
//! of where the work is. Compiling costs about as much as a few rations' worth of interpreting the same
//! code, so that is how long it waits.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use index_vec::IndexVec;
use pentad_bytecode::FunctionId;

use super::backend::{Backend, Refusal};
use super::limits::Allowance;
use super::region::{Region, RegionKind};
use super::stubs::Stubs;
use super::translate::{Surroundings, translate};
use crate::exec::{Instr, InterpretedStart};
use crate::machine::Machine;
use crate::{Jit, Program};

/// The samples that make code hot: these, and one more for each so many of its instructions.
const LEAST_SAMPLES: usize = 3;
const OPS_PER_SAMPLE: usize = 64;

/// What Cranelift is given of the native stack, whatever thread it is on.
const COMPILER_STACK_BYTES: usize = 1 << 20;

pub(crate) struct Tier {
    /// For each function that has been sampled, one for each of its linked instructions.
    spots: IndexVec<FunctionId, OnceLock<Box<[Spot]>>>,
    /// `None` if nothing can be compiled here.
    compiler: OnceLock<Option<Compiler>>,
}

struct Compiler {
    backend: Mutex<Backend>,
    stubs: Stubs,
    /// What compiled code calls for each function: its code, or the stub that interprets it.
    callees: IndexVec<FunctionId, AtomicUsize>,
}

#[derive(Default)]
struct Spot {
    samples: AtomicU8,
    /// How many it takes; 0 until that has been worked out.
    threshold: AtomicU8,
    entry: OnceLock<Entry>,
}

/// As a threshold: the place has been compiled, or never will be.
const SETTLED: u8 = u8::MAX;

/// A way into compiled code.
pub(super) struct Entry {
    pub(super) kind: RegionKind,
    pub(super) code: usize,
    pub(super) stubs: Stubs,
    interpreted: InterpretedStart,
}

impl Program {
    fn tier(&self) -> &Tier {
        self.tier.get_or_init(|| Tier {
            spots: self.code.functions.iter().map(|_| OnceLock::new()).collect(),
            compiler: OnceLock::new(),
        })
    }

    #[inline]
    fn spot(&self, index: usize) -> &Spot {
        let id = self.code.sources[index].0;
        let function = &self.code.functions[id];
        let make = || (function.start..function.body.end).map(|_| Spot::default()).collect();
        &self.tier().spots[id].get_or_init(make)[index - function.start]
    }

    /// Of an instruction that leads into compiled code.
    #[inline]
    pub(super) fn entry(&self, ip: *const Instr) -> &Entry {
        self.spot(self.index_of(ip)).entry.wait()
    }

    #[inline(never)]
    pub(crate) fn interpreted_start(&self, ip: *const Instr) -> InterpretedStart {
        self.entry(ip).interpreted
    }

    /// How many functions and loops have been compiled to machine code.
    #[doc(hidden)]
    pub fn compiled_count(&self) -> usize {
        let spots = self.tier().spots.iter().filter_map(OnceLock::get).flatten();
        spots.filter(|spot| spot.entry.get().is_some()).count()
    }

    /// Whether any sample has fallen on a function.
    pub(super) fn is_warm(&self, function: FunctionId) -> bool {
        self.tier().spots[function].get().is_some()
    }

    /// Notes that a ration ended at the start of a function or a loop.
    fn sample(&self, index: usize, machine: &Machine) {
        let spot = self.spot(index);
        let threshold = match spot.threshold.load(Ordering::Relaxed) {
            0 => Region::at(self, index)
                .map_or(SETTLED, |region| threshold(&region, machine.jit.mode)),
            known => known,
        };
        _ = spot.threshold.compare_exchange(0, threshold, Ordering::Relaxed, Ordering::Relaxed);
        if threshold != SETTLED && spot.samples.fetch_add(1, Ordering::Relaxed) >= threshold - 1 {
            self.compile(index, machine);
        }
    }

    /// Whatever goes wrong, the interpreter goes on.
    #[cold]
    fn compile(&self, index: usize, machine: &Machine) {
        let spot = self.spot(index);
        if spot.threshold.swap(SETTLED, Ordering::Relaxed) == SETTLED {
            return;
        }
        let allowance = Allowance::new(machine.heap.limit(), machine.heap.room());
        // A failure to allocate would end the process, so a tight limit on address space is found first.
        let mut probe = Vec::<u8>::new();
        if probe.try_reserve_exact(allowance.work_bytes).is_err() {
            return;
        }
        drop(std::hint::black_box(probe));
        let attempt = AssertUnwindSafe(|| {
            stacker::maybe_grow(COMPILER_STACK_BYTES, 2 * COMPILER_STACK_BYTES, || {
                self.new_entry(index, &machine.jit, allowance)
            })
        });
        match panic::catch_unwind(attempt) {
            Ok(Ok(entry)) => {
                spot.entry.get_or_init(|| entry);
                self.code.instrs[index].lead_into_compiled_code();
            }
            Err(panic) if cfg!(debug_assertions) => panic::resume_unwind(panic),
            Ok(Err(_)) | Err(_) => {}
        }
    }

    fn new_entry(
        &self,
        index: usize,
        state: &super::State,
        allowance: Allowance,
    ) -> Result<Entry, Refusal> {
        let region = Region::at(self, index).ok_or(Refusal::TooLarge)?;
        let compiler = self.tier().compiler.get_or_init(|| {
            let (backend, stubs) = Backend::new().ok()?;
            let callees = self.code.functions.iter().map(|_| stubs.interpret.into()).collect();
            Some(Compiler { backend: Mutex::new(backend), stubs, callees })
        });
        let Compiler { backend, stubs, callees } = compiler.as_ref().ok_or(Refusal::Unsupported)?;
        let mut backend = backend.lock().map_err(|_| Refusal::Unsupported)?;
        if backend.bytes() >= allowance.code_bytes {
            return Err(Refusal::TooLarge);
        }
        let code = backend.define(|builder, data| {
            translate(
                builder,
                &region,
                &mut Surroundings {
                    allowance: allowance.after(data.bytes()),
                    data,
                    stubs: *stubs,
                    callees,
                    own: (region.kind == RegionKind::Function).then_some(region.id),
                    mode: state.mode,
                    misses: &state.misses,
                },
            )
        })?;
        if region.kind == RegionKind::Function {
            callees[region.id].store(code, Ordering::Release);
        }
        let interpreted = self.code.instrs[index].interpreted_start();
        Ok(Entry { kind: region.kind, code, stubs: *stubs, interpreted })
    }
}

fn threshold(region: &Region, mode: Jit) -> u8 {
    match (mode, region.kind) {
        (Jit::Hasty, RegionKind::Loop) => 1,
        (Jit::Hasty, RegionKind::Function) => 2,
        _ => (LEAST_SAMPLES + region.len() / OPS_PER_SAMPLE).min(usize::from(SETTLED - 1)) as u8,
    }
}

impl Machine<'_> {
    /// The saved position is where a ration has just ended.
    pub(crate) fn take_sample(&mut self) {
        if self.jit.mode != Jit::Off {
            self.program.sample(self.program.index_of(self.saved.at.ip), self);
        }
    }

    /// Gets ready for a call from outside.
    #[inline]
    pub(crate) fn start_tier(&mut self) {
        (self.jit.stack_floor, self.jit.interpreter_depth) = (None, 0);
        if matches!(self.jit.mode, Jit::AtOnce | Jit::Literal) {
            let functions = self.program.code.functions.iter();
            functions.for_each(|function| self.program.compile(function.start, self));
        }
    }
}
