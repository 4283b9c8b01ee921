//! What compiled code points at. Nothing here moves or goes before the code does.

use foldhash::HashMap;
use pentad_bytecode::{ClassId, MethodId};

use crate::Program;
use crate::jit::helpers::{NO_FUNCTION, Site};
use crate::layout::ShapeId;

/// What a table says of each class.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ClassFact {
    /// The number of the function that it runs.
    Method(MethodId),
    /// 1 or 0.
    IsA(ClassId),
}

#[derive(Default)]
pub(in crate::jit) struct Data {
    #[expect(clippy::vec_box, reason = "the code holds their addresses")]
    sites: Vec<Box<Site>>,
    tables: HashMap<ClassFact, Vec<u32>>,
    table_bytes: usize,
}

impl Data {
    pub(in crate::jit) fn bytes(&self) -> usize {
        self.sites.len() * size_of::<Site>() + self.table_bytes
    }

    pub(super) fn keep(&mut self, site: Site) -> *const Site {
        self.sites.push(Box::new(site));
        &raw const *self.sites[self.sites.len() - 1]
    }

    pub(super) fn class_table(&mut self, program: &Program, fact: ClassFact) -> *const u32 {
        let of_class = |class: ClassId| match fact {
            ClassFact::Method(method) => program
                .methods
                .find(ShapeId::new(class.index()), method)
                .map_or(NO_FUNCTION, |it| it.raw()),
            ClassFact::IsA(ancestor) => program.verified.is_a(class, ancestor).into(),
        };
        let classes = &program.verified.module().classes;
        let table = self.tables.entry(fact).or_insert_with(|| {
            self.table_bytes += classes.len() * size_of::<u32>();
            classes.indices().map(of_class).collect()
        });
        table.as_ptr()
    }
}
