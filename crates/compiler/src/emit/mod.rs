//! Writes a typed program as a module.
//!
//! A declaration gets its number in the module when something first mentions it, so what the roots
//! do not reach is left out, and the same program always gives the same module.

mod code;
mod tidy;

use std::path::Path;

use foldhash::HashMap;
use pentad_bytecode::{self as bytecode, ListId, Module, Origin, Signature, Type};
use pentad_parser::Privilege;

use crate::program::{
    Body, ClassId, ConstantId, Definition, FieldId, FunctionId, MethodId, Program,
};
use crate::types::{Interner, Ty};
use crate::{FileNames, SourceFile, Sources};

struct Emitter<'a> {
    program: &'a Program,
    sources: &'a Sources,
    module: Module,
    lists: Interner<ListId, Vec<Type>>,
    classes: HashMap<ClassId, bytecode::ClassId>,
    fields: HashMap<FieldId, bytecode::FieldId>,
    methods: HashMap<MethodId, bytecode::MethodId>,
    constants: HashMap<ConstantId, bytecode::ConstantId>,
    natives: HashMap<FunctionId, bytecode::NativeId>,
    functions: HashMap<FunctionId, bytecode::FunctionId>,
    /// Every function that has a number, in that order.
    numbered: Vec<(FunctionId, &'a Body)>,
}

pub(crate) fn emit(program: &Program, sources: &Sources, file_names: FileNames) -> Module {
    let mut emitter = Emitter {
        program,
        sources,
        module: Module::default(),
        lists: Interner::default(),
        classes: HashMap::default(),
        fields: HashMap::default(),
        methods: HashMap::default(),
        constants: HashMap::default(),
        natives: HashMap::default(),
        functions: HashMap::default(),
        numbered: Vec::new(),
    };
    for &root in &program.roots {
        emitter.function(root);
    }
    let entry = program.entry.map(|entry| emitter.function(entry));
    while let Some(&(id, body)) = emitter.numbered.get(emitter.module.functions.len()) {
        let function = code::emit(&mut emitter, id, body);
        emitter.module.functions.push(function);
    }

    let folder = match file_names {
        FileNames::AsGiven => None,
        FileNames::FromRoot => sources[Sources::ROOT].path.parent(),
    };
    let files = sources.iter().map(|source| file(source, folder)).collect();
    Module { files, entry, lists: emitter.lists.into_values(), ..emitter.module }
}

fn file(source: &SourceFile, folder: Option<&Path>) -> bytecode::File {
    let path =
        folder.and_then(|folder| source.path.strip_prefix(folder).ok()).unwrap_or(&source.path);
    let origin = match source.privilege {
        Privilege::Program => Origin::Program,
        Privilege::Library => Origin::Library,
    };
    bytecode::File { name: path.display().to_string(), origin }
}

impl Emitter<'_> {
    /// The type of a value; `None` for a type that has no values at run time.
    fn lower(&mut self, ty: Ty) -> Option<Type> {
        Some(match ty {
            Ty::Error => unreachable!("a program with errors is not emitted"),
            Ty::Void | Ty::Null => return None,
            Ty::Scalar(scalar) => Type::Scalar(scalar),
            Ty::Class(class) => Type::Object(self.class(class)),
            Ty::Array(element) => Type::Array(self.list(&[self.program.types.elements[element]])),
        })
    }

    fn value_type(&mut self, ty: Ty) -> Type {
        self.lower(ty).expect("the checker gives every value a type")
    }

    fn list(&mut self, types: &[Ty]) -> ListId {
        let lowered = types.iter().filter_map(|&ty| self.lower(ty)).collect();
        self.lists.intern(lowered)
    }

    fn signature(&mut self, params: &[Ty], result: Ty) -> Signature {
        Signature { params: self.list(params), results: self.list(&[result]) }
    }

    fn class(&mut self, id: ClassId) -> bytecode::ClassId {
        if let Some(&known) = self.classes.get(&id) {
            return known;
        }
        let class = &self.program.classes[id];
        let base = class.base.map(|base| self.class(base));
        let number = self.module.classes.push(bytecode::Class {
            name: class.name.clone(),
            kind: bytecode::ClassKind::Class,
            base,
            interfaces: Vec::new(),
            bindings: Vec::new(),
        });
        self.classes.insert(id, number);
        number
    }

    fn field(&mut self, id: FieldId) -> bytecode::FieldId {
        if let Some(&known) = self.fields.get(&id) {
            return known;
        }
        let field = &self.program.fields[id];
        let (owner, ty) = (self.class(field.owner), self.value_type(field.ty));
        let number =
            self.module.fields.push(bytecode::Field { name: field.name.clone(), owner, ty });
        self.fields.insert(id, number);
        number
    }

    fn method(&mut self, id: MethodId) -> bytecode::MethodId {
        if let Some(&known) = self.methods.get(&id) {
            return known;
        }
        let method = &self.program.methods[id];
        let (owner, first) = method.implementations[0];
        let first = &self.program.functions[first];
        let (owner, signature) =
            (self.class(owner), self.signature(&first.params[1..], first.result));
        let number = self.module.methods.push(bytecode::Method {
            name: method.name.clone(),
            owner,
            signature,
        });
        self.methods.insert(id, number);
        for &(class, function) in &method.implementations {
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
        *self.constants.entry(id).or_insert_with(|| {
            self.module.constants.push(bytecode::Constant { ty, bytes: constant.bytes.clone() })
        })
    }

    fn native(&mut self, id: FunctionId, name: &str) -> bytecode::NativeId {
        let function = &self.program.functions[id];
        let signature = self.signature(&function.params, function.result);
        *self.natives.entry(id).or_insert_with(|| {
            self.module.natives.push(bytecode::Native { name: name.into(), signature })
        })
    }

    fn function(&mut self, id: FunctionId) -> bytecode::FunctionId {
        *self.functions.entry(id).or_insert_with(|| {
            let Definition::Body(body) = &self.program.functions[id].definition else {
                unreachable!("the checker checks every function that is mentioned");
            };
            self.numbered.push((id, body));
            bytecode::FunctionId::new(self.numbered.len() - 1)
        })
    }
}
