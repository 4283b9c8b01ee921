//! Tracks what a run can reach, and checks it.
//!
//! A function is *needed* once checked code mentions it. A virtual method's code is needed only once
//! something calls the method and something makes an object of the class.

mod unreached;

use foldhash::{HashMap, HashSet};
use pentad_parser::Span;

use super::Checker;
use super::declarations::Primitive;
use crate::ir::{ClassId, Definition, FunctionId, MethodId};
pub(super) use unreached::{Checkpoint, Coverage, Outcome};

#[derive(Clone, Default)]
pub(super) struct Worklist {
    /// Needed, but not yet checked.
    pending: Vec<FunctionId>,
    checked: HashSet<FunctionId>,
    /// The place in the program's own code that first led to each function.
    needed_at: HashMap<FunctionId, Span>,
    called_methods: HashSet<MethodId>,
    /// The classes that have objects, of their own or of a descendant's.
    live_classes: HashSet<ClassId>,
    bound_interfaces: HashSet<(ClassId, MethodId)>,
    /// The functions that give globals their first values, in the order that they must run.
    pub(super) initialisers: Vec<FunctionId>,
    /// Whether the program has a `throw`.
    pub(super) throws: bool,
    /// Whether the embedder may call the program's functions, and it so needs no entry point.
    pub(super) is_open: bool,
    /// Whether all that is wanted is the verdict of the host application.
    pub(super) is_verdict_only: bool,
    /// How often the library has stood in for something of an absent host's.
    borrowings: usize,
}

impl Worklist {
    /// False if it has been marked before.
    pub(super) fn mark_checked(&mut self, function: FunctionId) -> bool {
        self.checked.insert(function)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    pub(super) fn needed_at(&self, function: FunctionId) -> Option<Span> {
        self.needed_at.get(&function).copied()
    }

    pub(super) fn is_called(&self, method: MethodId) -> bool {
        self.called_methods.contains(&method)
    }

    pub(super) fn is_live(&self, class: ClassId) -> bool {
        self.live_classes.contains(&class)
    }

    pub(super) fn live_count(&self) -> usize {
        self.live_classes.len()
    }
}

impl Checker<'_> {
    /// Makes sure that a function will be checked, and so can be emitted.
    pub(super) fn need(&mut self, function: FunctionId) {
        if matches!(self.program.functions[function].definition, Definition::Unneeded) {
            self.program.functions[function].definition = match self.primitive(function) {
                Some(Primitive::Native(name)) => Definition::Native(name.into()),
                _ => Definition::Needed,
            };
            self.worklist.pending.push(function);
            self.worklist.needed_at.extend(self.blame().map(|span| (function, span)));
        }
    }

    pub(crate) fn is_needed(&self, function: FunctionId) -> bool {
        !matches!(self.program.functions[function].definition, Definition::Unneeded)
    }

    /// Notes that the code being checked uses something of the host's that the library has too. Such
    /// code is written for the host, so if no run can reach it, its errors do not stop the program.
    pub(crate) fn note_borrowing(&mut self) {
        self.worklist.borrowings += 1;
    }

    pub(super) fn need_method(&mut self, method: MethodId) {
        if self.worklist.called_methods.insert(method) {
            let implementations = self.program.methods[method].implementations.clone();
            self.signature(implementations[0].1);
            for (class, function) in implementations {
                if self.worklist.is_live(class) {
                    self.need(function);
                }
            }
        }
    }

    pub(super) fn make_live(&mut self, class: ClassId) {
        let newly_live: Vec<_> =
            self.program.lineage(class).take_while(|&it| !self.worklist.is_live(it)).collect();
        for class in newly_live {
            self.worklist.live_classes.insert(class);
            for function in self.declarations.class(class).methods.clone() {
                if self.info(function).method.is_some_and(|method| self.worklist.is_called(method))
                {
                    self.need(function);
                }
            }
        }
    }

    /// Checks every function that is needed, and those that they need.
    pub(super) fn check_needed(&mut self) {
        loop {
            while let Some(function) = self.worklist.pending.pop() {
                self.check_function(function);
            }
            self.spend(self.program.classes.len());
            if self.is_exhausted() {
                break;
            }
            self.bind_interfaces();
            if self.will_run() {
                self.rules().complete(self);
            }
            self.lay_out_structs();
            if self.worklist.pending.is_empty() {
                break;
            }
        }
    }

    /// Binds each interface method that is called, in each class that has objects.
    fn bind_interfaces(&mut self) {
        for class in self.program.classes.indices() {
            let interfaces = self.program.classes[class]
                .interfaces
                .iter()
                .filter(|_| self.worklist.is_live(class));
            let declared: Vec<FunctionId> =
                interfaces.flat_map(|&it| &self.declarations.class(it).methods).copied().collect();
            self.spend(declared.len());
            if self.is_exhausted() {
                return;
            }
            for declared in declared {
                let Some(method) =
                    self.info(declared).method.filter(|&method| self.worklist.is_called(method))
                else {
                    continue;
                };
                if self.worklist.bound_interfaces.insert((class, method))
                    && let Some(function) = self.implementation(class, declared)
                {
                    self.check_override(function, declared);
                    self.program.methods[method].implementations.push((class, function));
                    self.need(function);
                }
            }
        }
    }
}
