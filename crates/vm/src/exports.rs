//! Finds what a module exports, by its name or by the value that it belongs to.

use std::borrow::Cow;

use foldhash::HashMap;
use pentad_bytecode::{ClassId, Export, ExportId, Form, Interface, LetterCase, Module, Role};

use crate::machine::Referent;
use crate::{Handle, Program};

pub struct Exports {
    pub interface: Interface,
    /// By name, in lower case if that does not matter. Those without one are under the empty name.
    by_name: HashMap<String, Vec<ExportId>>,
}

impl Exports {
    fn new(module: &Module) -> Self {
        let interface = module.interface.0.clone().unwrap_or_else(|| Interface::inferred(module));
        let mut exports = Self { interface, by_name: HashMap::default() };
        for (id, export) in exports.interface.exports.iter_enumerated() {
            let key = exports.key(export.name.as_deref().unwrap_or_default()).into_owned();
            exports.by_name.entry(key).or_default().push(id);
        }
        exports
    }

    fn key<'a>(&self, name: &'a str) -> Cow<'a, str> {
        match self.interface.letter_case {
            LetterCase::Matters => name.into(),
            LetterCase::Ignored => name.to_ascii_lowercase().into(),
        }
    }

    pub(crate) fn is_same(&self, name: &str, other: &str) -> bool {
        match self.interface.letter_case {
            LetterCase::Matters => name == other,
            LetterCase::Ignored => name.eq_ignore_ascii_case(other),
        }
    }

    /// Those with this name, then those that stand for every name.
    fn named(&self, name: &str, role: Role) -> impl Iterator<Item = (ExportId, &Export)> {
        let all = |key: &str| self.by_name.get(key).into_iter().flatten().copied();
        let own = (!name.is_empty()).then(|| all(&self.key(name))).into_iter().flatten();
        let found = own.chain(all("")).map(|id| (id, &self.interface.exports[id]));
        found.filter(move |(_, export)| export.role == role)
    }

    /// Whether `qualifier` is the export's class, after as much of its namespace as it likes.
    fn is_in(&self, export: &Export, qualifier: &str) -> bool {
        let parts = |path| str::rsplit(path, '.').filter(|it: &&str| !it.is_empty());
        let mut own = parts(&export.owner).chain(parts(&export.namespace));
        parts(qualifier).count() >= parts(&export.owner).count()
            && parts(qualifier).all(|part| own.next().is_some_and(|it| self.is_same(it, part)))
    }
}

impl Program {
    #[inline]
    pub fn exports(&self) -> &Exports {
        self.exports.get_or_init(|| Exports::new(self.verified.module()))
    }

    /// The overloads of `name`, `Class.name` or `namespace.name`, in the order of their declarations.
    pub fn find(&self, path: &str, role: Role) -> Vec<ExportId> {
        let (exports, classes) = (self.exports(), &self.verified.module().classes);
        let (qualifier, name) = path.rsplit_once('.').unwrap_or(("", path));
        let needs_no_object =
            |it: &Export| it.receiver.is_none() || (role == Role::Call && it.name.is_some());
        let within = |qualifier: &str| -> Vec<ExportId> {
            let found = exports.named(name, role).filter(|(_, it)| needs_no_object(it));
            found.filter(|(_, it)| exports.is_in(it, qualifier)).map(|(id, _)| id).collect()
        };
        let own = within(qualifier);
        if !own.is_empty() {
            return own;
        }
        let class = classes.position(|class| exports.is_same(&class.name, qualifier));
        let bases = class.into_iter().flat_map(|class| self.class_and_bases(class).skip(1));
        bases.flat_map(|base| within(&classes[base].name)).collect()
    }

    /// The overloads of a member of a handle's value, those of the nearest class first. The handle
    /// may be of any program.
    pub fn find_member(&self, handle: &Handle, name: &str, role: Role) -> Vec<ExportId> {
        let exports = self.exports();
        let taking = |wanted: Form| {
            let takes = move |it: &Export| {
                it.receiver.is_some_and(|form| exports.interface.forms[form] == wanted)
            };
            exports.named(name, role).filter(move |(_, it)| takes(it)).map(|(id, _)| id)
        };
        match handle.referent() {
            Referent::Object(class) => {
                self.class_and_bases(class).flat_map(|it| taking(Form::Object(it))).collect()
            }
            Referent::Function(_) => Vec::new(),
            Referent::Dynamic => taking(Form::Dynamic).collect(),
        }
    }

    /// The export that calls a function which an `any` holds.
    pub(crate) fn dynamic_caller(&self) -> Option<ExportId> {
        let (exports, forms) = (self.exports(), &self.exports().interface.forms);
        let takes_any = |it: &Export| it.receiver.is_some_and(|form| forms[form] == Form::Dynamic);
        exports.named("", Role::Apply).find(|(_, it)| takes_any(it)).map(|(id, _)| id)
    }

    /// How far the class of a handle's object is from this one; `None` if it is not an instance.
    pub fn generations(&self, handle: &Handle, ancestor: ClassId) -> Option<usize> {
        let Referent::Object(class) = handle.referent() else { return None };
        let is_instance =
            class < self.verified.module().classes.len() && self.verified.is_a(class, ancestor);
        is_instance.then(|| self.class_and_bases(class).take_while(|&it| it != ancestor).count())
    }

    pub(crate) fn class_and_bases(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let classes = &self.verified.module().classes;
        std::iter::successors(Some(class), |&class| classes.get(class)?.base)
    }
}
