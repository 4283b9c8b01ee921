//! Writes a typed program as a module.
//!
//! A declaration gets its number in the module when something first mentions it, so what the roots
//! do not reach is left out, and the same program always gives the same module.

mod code;
mod interface;
mod lower;
mod place;
mod session;

use std::path::{MAIN_SEPARATOR, Path};

use foldhash::HashMap;
use pentad_bytecode::{self as bytecode, Module, Origin, Type};
use pentad_parser::Privilege;

use crate::ir::{Body, ClassId, ConstantId, FieldId, FunctionId, GlobalId, MethodId, Program, Ty};
use crate::source::{SourceFile, Sources};
use crate::{FileNames, Optimisation, Options};
use lower::Lists;
pub(crate) use session::{Declared, emit_after};

/// The numbers of the declarations that a heap depends on.
#[derive(Clone, Default)]
struct Numbers {
    lists: Lists,
    classes: HashMap<ClassId, bytecode::ClassId>,
    /// A variable of several machine values takes that many numbers, from this one.
    fields: HashMap<FieldId, bytecode::FieldId>,
    globals: HashMap<GlobalId, bytecode::GlobalId>,
    constants: HashMap<ConstantId, bytecode::ConstantId>,
}

struct Emitter<'a> {
    program: &'a Program,
    sources: &'a Sources,
    module: Module,
    optimisation: Optimisation,
    numbers: Numbers,
    methods: HashMap<MethodId, bytecode::MethodId>,
    natives: HashMap<FunctionId, bytecode::NativeId>,
    functions: HashMap<FunctionId, bytecode::FunctionId>,
    /// Every function that has a number, in that order.
    numbered: Vec<(FunctionId, &'a Body)>,
}

/// The roots get the first function numbers, in order.
pub(crate) fn emit(program: &Program, sources: &Sources, options: &Options) -> Module {
    Emitter::run(program, sources, options, Module::default(), Numbers::default()).module
}

fn file(source: &SourceFile, folder: Option<&Path>) -> bytecode::File {
    let path =
        folder.and_then(|folder| source.path.strip_prefix(folder).ok()).unwrap_or(&source.path);
    let origin = match source.privilege {
        Privilege::Program | Privilege::Dependency => Origin::Program,
        Privilege::Library => Origin::Library,
    };
    // A file that is compiled on Windows has the same bytes as elsewhere.
    let name = path.display().to_string();
    bytecode::File {
        name: if folder.is_some() { name.replace(MAIN_SEPARATOR, "/") } else { name },
        origin,
    }
}

impl<'a> Emitter<'a> {
    /// Adds the program to a module whose declarations have these numbers.
    fn run(
        program: &'a Program,
        sources: &'a Sources,
        options: &Options,
        module: Module,
        numbers: Numbers,
    ) -> Self {
        let mut emitter = Emitter {
            program,
            sources,
            module,
            optimisation: options.optimisation,
            numbers,
            methods: HashMap::default(),
            natives: HashMap::default(),
            functions: HashMap::default(),
            numbered: Vec::new(),
        };
        for &root in &program.roots {
            emitter.function(root);
        }
        emitter.module.entry = program.entry_point.map(|entry| emitter.function(entry));
        emitter.module.interface.0 = program.interface.as_ref().map(|it| emitter.interface(it));
        while let Some(&(id, body)) = emitter.numbered.get(emitter.module.functions.len()) {
            let function = code::emit(&mut emitter, id, body);
            emitter.module.functions.push(function);
        }

        let folder = match options.file_names {
            FileNames::AsGiven => None,
            FileNames::FromRoot => sources[Sources::ROOT].path.parent(),
        };
        emitter.module.files = sources.iter().map(|source| file(source, folder)).collect();
        emitter
    }

    fn class(&mut self, id: ClassId) -> bytecode::ClassId {
        if let Some(&known) = self.numbers.classes.get(&id) {
            return known;
        }
        let class = &self.program.classes[id];
        let base = class.base.map(|base| self.class(base));
        let inherited = class.base.map_or(&[][..], |base| &self.program.classes[base].interfaces);
        let interfaces = class
            .interfaces
            .iter()
            .filter(|it| !inherited.contains(it))
            .map(|&it| self.class(it))
            .collect();
        let number = self.module.classes.push(bytecode::Class {
            name: class.name.clone(),
            kind: class.kind,
            base,
            interfaces,
            bindings: Vec::new(),
        });
        self.numbers.classes.insert(id, number);
        number
    }

    fn field(&mut self, id: FieldId) -> bytecode::FieldId {
        if let Some(&known) = self.numbers.fields.get(&id) {
            return known;
        }
        let field = &self.program.fields[id];
        let (owner, members) = (self.class(field.owner), self.members(&field.name, field.ty));
        self.numbers.fields.insert(id, self.module.fields.next_idx());
        self.module.fields.extend(members.map(|(name, ty)| bytecode::Field { name, owner, ty }));
        self.numbers.fields[&id]
    }

    fn global(&mut self, id: GlobalId) -> bytecode::GlobalId {
        if let Some(&known) = self.numbers.globals.get(&id) {
            return known;
        }
        let global = &self.program.globals[id];
        let members = self.members(&global.name, global.ty);
        self.numbers.globals.insert(id, self.module.globals.next_idx());
        self.module.globals.extend(members.map(|(name, ty)| bytecode::Global { name, ty }));
        self.numbers.globals[&id]
    }

    /// The name and type of each machine value of a variable.
    fn members<'n>(
        &mut self,
        name: &'n str,
        ty: Ty,
    ) -> impl Iterator<Item = (String, Type)> + use<'n> {
        let types = self.lower(ty);
        let is_whole = types.len() == 1;
        let named = move |(position, ty)| {
            (if is_whole { name.into() } else { format!("{name}.{position}") }, ty)
        };
        types.into_iter().enumerate().map(named)
    }

    fn method(&mut self, id: MethodId) -> bytecode::MethodId {
        if let Some(&known) = self.methods.get(&id) {
            return known;
        }
        let method = &self.program.methods[id];
        let (owner, first) = method.implementations[0];
        let first = &self.program.functions[first].signature;
        let (owner, signature) =
            (self.class(owner), self.signature(&first.params[1..], first.result));
        let number = self.module.methods.push(bytecode::Method {
            name: method.name.clone(),
            owner,
            signature,
        });
        self.methods.insert(id, number);
        for (class, function) in self.program.bindings(id) {
            let (class, function) = (self.class(class), self.function(function));
            self.module.classes[class]
                .bindings
                .push(bytecode::Binding { method: number, function });
        }
        number
    }

    fn constant(&mut self, id: ConstantId) -> bytecode::ConstantId {
        let constant = &self.program.constants[id];
        let ty = self.value_type(constant.ty);
        *self.numbers.constants.entry(id).or_insert_with(|| {
            self.module.constants.push(bytecode::Constant { ty, bytes: constant.bytes.clone() })
        })
    }

    fn native(&mut self, id: FunctionId, name: &str) -> bytecode::NativeId {
        let written = &self.program.functions[id].signature;
        let signature = self.signature(&written.params, written.result);
        *self.natives.entry(id).or_insert_with(|| {
            self.module.natives.push(bytecode::Native { name: name.into(), signature })
        })
    }

    fn function(&mut self, id: FunctionId) -> bytecode::FunctionId {
        *self.functions.entry(id).or_insert_with(|| {
            let body =
                self.program.body(id).expect("the checker checks every function that is mentioned");
            self.numbered.push((id, body));
            bytecode::FunctionId::new(self.numbered.len() - 1)
        })
    }
}
