//! Turns the tree's types into the machine's.

use foldhash::HashMap;
use pentad_bytecode::{ListId, Signature, Type};
use smallvec::{SmallVec, smallvec};

use super::Emitter;
use crate::ir::Ty;

pub(super) type Lowered = SmallVec<[Type; 4]>;

#[derive(Clone, Default)]
pub(super) struct Lists {
    /// `None` while a list is being made, until it turns out to mention itself.
    by_source: HashMap<Vec<Ty>, Option<ListId>>,
    by_content: HashMap<Vec<Type>, ListId>,
}

impl Emitter<'_> {
    /// The machine values that make up a value of this type.
    pub(super) fn lower(&mut self, ty: Ty) -> Lowered {
        let types = &self.program.types;
        let only = match types.unbranded(ty) {
            Ty::Error | Ty::Branded(_) | Ty::Struct(_) => {
                unreachable!("the checker has resolved every type")
            }
            Ty::Void | Ty::Null => return Lowered::new(),
            Ty::Tuple(tuple) => {
                return types[tuple].iter().flat_map(|&member| self.lower(member)).collect();
            }
            Ty::Scalar(scalar) => Type::Scalar(scalar),
            Ty::Str(unit) => Type::Str(unit),
            Ty::Any => Type::Any,
            Ty::Class(class) => Type::Object(self.class(class)),
            Ty::Array(element) => Type::Array(self.list(&[types[element]])),
            Ty::Pointer(target) => Type::Pointer(self.list(&[types[target]])),
            Ty::Borrow(target) => Type::Borrow(self.list(&[types[target]])),
            Ty::Function(signature) => {
                let signature = &types[signature];
                Type::Function(self.signature(&signature.params, signature.result))
            }
        };
        smallvec![only]
    }

    /// The type of something that is one machine value.
    pub(super) fn value_type(&mut self, ty: Ty) -> Type {
        self.lower(ty)[0]
    }

    pub(super) fn list(&mut self, types: &[Ty]) -> ListId {
        if let Some(known) = self.numbers.lists.by_source.get_mut(types) {
            // A struct may hold an array of itself, whose list then needs its number early.
            return *known.get_or_insert_with(|| self.module.lists.push(Vec::new()));
        }
        self.numbers.lists.by_source.insert(types.into(), None);
        // Structs that each hold an array of the next make a chain of any length.
        let lower_all = || types.iter().flat_map(|&ty| self.lower(ty)).collect();
        let content: Vec<Type> = stacker::maybe_grow(4 << 20, 16 << 20, lower_all);
        let known = self.numbers.lists.by_source[types]
            .or_else(|| self.numbers.lists.by_content.get(&content).copied());
        let list = known.unwrap_or_else(|| self.module.lists.push(Vec::new()));
        self.module.lists[list].clone_from(&content);
        self.numbers.lists.by_content.entry(content).or_insert(list);
        self.numbers.lists.by_source.insert(types.into(), Some(list));
        list
    }

    pub(super) fn signature(&mut self, params: &[Ty], result: Ty) -> Signature {
        Signature { params: self.list(params), results: self.list(&[result]) }
    }
}
