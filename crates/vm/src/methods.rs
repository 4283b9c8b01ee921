//! Works out which function each class runs for each method.

use index_vec::{IndexVec, index_vec};
use pentad_bytecode::{ClassId, ClassKind, FunctionId, MethodId, Module};

use crate::layout::ShapeId;

#[derive(Clone, Default)]
struct ClassMethods {
    /// A method has the same position in every class that has it.
    by_position: Vec<Option<FunctionId>>,
    /// Sorted by method.
    of_interfaces: Vec<(MethodId, FunctionId)>,
}

/// What a call of one method can reach.
#[derive(Clone, Copy)]
pub(crate) struct Callees {
    /// `None` for a method of an interface.
    pub(crate) position: Option<u32>,
    /// The function, if it is the same for every receiver.
    pub(crate) sole: Option<FunctionId>,
}

pub(crate) struct MethodTables {
    classes: IndexVec<ClassId, ClassMethods>,
    pub(crate) callees: IndexVec<MethodId, Callees>,
}

impl MethodTables {
    pub(crate) fn new(module: &Module) -> Self {
        let mut declared: IndexVec<ClassId, Vec<MethodId>> =
            index_vec![vec![]; module.classes.len()];
        for (id, method) in module.methods.iter_enumerated() {
            if module.classes[method.owner].kind == ClassKind::Class {
                declared[method.owner].push(id);
            }
        }

        let mut callees = index_vec![Callees { position: None, sole: None }; module.methods.len()];
        let mut classes = IndexVec::<ClassId, ClassMethods>::new();
        for (id, class) in module.classes.iter_enumerated() {
            let mut table = class.base.map(|base| classes[base].clone()).unwrap_or_default();
            for &method in &declared[id] {
                callees[method].position = Some(table.by_position.len() as u32);
                table.by_position.push(None);
            }
            let mut of_interfaces = Vec::new();
            for binding in &class.bindings {
                let callees: &mut Callees = &mut callees[binding.method];
                // A method's owner comes before its descendants, so any override undoes this.
                callees.sole =
                    (module.methods[binding.method].owner == id).then_some(binding.function);
                match callees.position {
                    Some(position) => table.by_position[position as usize] = Some(binding.function),
                    None => of_interfaces.push((binding.method, binding.function)),
                }
            }
            // The sort is stable, so the class's own bindings win over the inherited ones.
            of_interfaces.append(&mut table.of_interfaces);
            of_interfaces.sort_by_key(|&(method, _)| method);
            of_interfaces.dedup_by_key(|&mut (method, _)| method);
            classes.push(ClassMethods { of_interfaces, ..table });
        }
        Self { classes, callees }
    }

    /// For a class that has the method.
    #[cfg(jit)]
    pub(crate) fn find(&self, class: ShapeId, method: MethodId) -> Option<FunctionId> {
        match self.callees[method].position {
            Some(position) => self.by_position(class, position as usize),
            None => self.by_interface(class, method),
        }
    }

    #[inline(always)]
    pub(crate) fn by_position(&self, class: ShapeId, position: usize) -> Option<FunctionId> {
        *self.classes.get(class.index())?.by_position.get(position)?
    }

    #[inline(always)]
    pub(crate) fn by_interface(&self, class: ShapeId, method: MethodId) -> Option<FunctionId> {
        let bindings = &self.classes.get(class.index())?.of_interfaces;
        let found = bindings.binary_search_by_key(&method, |&(method, _)| method).ok()?;
        Some(bindings[found].1)
    }
}
