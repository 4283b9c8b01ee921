//! Which classes descend from which, and so which types fit which.

use foldhash::HashSet;
use index_vec::IndexVec;

use super::{Check, ensure, limits, lookup};
use crate::{Class, ClassId, ClassKind, Module, Type};

#[derive(Debug, Default)]
pub(super) struct Hierarchy {
    classes: IndexVec<ClassId, Lineage>,
    /// What counts against [`limits::CLASS_MEMBERS`] so far.
    total_members: usize,
}

#[derive(Debug)]
struct Lineage {
    /// The class itself, its bases and all their interfaces.
    ancestors: HashSet<ClassId>,
    /// Its fields, methods and bindings, with those of its bases.
    members: usize,
}

impl Hierarchy {
    /// Adds the next class. Its parents must be known already, which rules out cycles.
    pub(super) fn add(&mut self, module: &Module, class: &Class, own_members: usize) -> Check {
        let mut ancestors = HashSet::from_iter([self.classes.next_idx()]);
        let base = class.base.iter().map(|&base| (base, ClassKind::Class));
        let interfaces = class.interfaces.iter().map(|&parent| (parent, ClassKind::Interface));
        for (parent, kind) in base.chain(interfaces) {
            let inherited = &lookup(&self.classes, parent)?.ancestors;
            ensure!(module.classes[parent].kind == kind, "parent {parent} is of the wrong kind");
            ancestors.extend(inherited);
            self.charge(inherited.len())?;
        }
        let members = own_members + class.base.map_or(0, |base| self.classes[base].members);
        self.classes.push(Lineage { ancestors, members });
        self.charge(members)
    }

    fn charge(&mut self, members: usize) -> Check {
        self.total_members += members;
        ensure!(self.total_members <= limits::CLASS_MEMBERS, "the classes are too large");
        Ok(())
    }

    #[inline]
    pub(super) fn is_a(&self, class: ClassId, ancestor: ClassId) -> bool {
        class == ancestor || self.classes[class].ancestors.contains(&ancestor)
    }

    /// Whether a value of type `found` may be used as a `wanted`.
    #[inline]
    pub(super) fn fits(&self, found: Type, wanted: Type) -> bool {
        match (found, wanted) {
            (Type::Object(class), Type::Object(ancestor)) => self.is_a(class, ancestor),
            _ => found == wanted,
        }
    }
}
