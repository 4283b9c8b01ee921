//! Builds and runs small modules.

use std::io::Write;

use pentad_bytecode::*;
use pentad_vm::{Collection, Fusion, Host, Instance, Jit, Limits, Program, RuntimeError};

pub(crate) const INT: Type = Type::I32;
pub(crate) const BYTES: Type = Type::Str(Unit::Byte);

pub(crate) fn int(value: i32) -> Op {
    Op::Const(value.into())
}

pub(crate) fn get(local: usize) -> Op {
    Op::LocalGet(local.into())
}

pub(crate) fn set(local: usize) -> Op {
    Op::LocalSet(local.into())
}

pub(crate) const ADD: Op = Op::Binary(BinaryOp::Add, Scalar::I32);
pub(crate) const BOOL_TO_INT: Op = Op::Convert(Scalar::Bool, Scalar::I32);

pub(crate) struct Assembler {
    pub(crate) module: Module,
    /// Pops an `i32` and writes it, then a space.
    pub(crate) show: Op,
}

impl Assembler {
    pub(crate) fn new() -> Self {
        let mut it = Self { module: Module::default(), show: Op::Drop };
        it.module.files.push(File { name: "test".into(), origin: Origin::Program });
        let number = it.native("print.i32", &[INT], &[]);
        let byte = it.native("print.byte", &[Scalar::U8.into()], &[]);
        let show = [get(0), number, Op::Const(b' '.into()), byte, Op::Return];
        it.show = Op::Call(it.function(&[INT], &[], &[], &show));
        it
    }

    pub(crate) fn list(&mut self, types: &[Type]) -> ListId {
        let known = self.module.lists.position(|list| list == types);
        known.unwrap_or_else(|| self.module.lists.push(types.into()))
    }

    pub(crate) fn signature(&mut self, params: &[Type], results: &[Type]) -> Signature {
        Signature { params: self.list(params), results: self.list(results) }
    }

    pub(crate) fn native(&mut self, name: &str, params: &[Type], results: &[Type]) -> Op {
        let signature = self.signature(params, results);
        Op::CallNative(self.module.natives.push(Native { name: name.into(), signature }))
    }

    pub(crate) fn class(
        &mut self,
        kind: ClassKind,
        base: Option<ClassId>,
        interfaces: &[ClassId],
    ) -> ClassId {
        let name = format!("C{}", self.module.classes.len());
        self.module.classes.push(Class {
            name,
            kind,
            base,
            interfaces: interfaces.into(),
            bindings: Vec::new(),
        })
    }

    pub(crate) fn plain_class(&mut self) -> ClassId {
        self.class(ClassKind::Class, None, &[])
    }

    pub(crate) fn field(&mut self, owner: ClassId, ty: Type) -> FieldId {
        self.module.fields.push(Field { name: "field".into(), owner, ty })
    }

    pub(crate) fn global(&mut self, ty: Type) -> GlobalId {
        self.module.globals.push(Global { name: "global".into(), ty })
    }

    /// A method that takes nothing and gives an `i32`.
    pub(crate) fn method(&mut self, owner: ClassId) -> MethodId {
        let signature = self.signature(&[], &[INT]);
        self.module.methods.push(Method { name: "method".into(), owner, signature })
    }

    /// Makes a class answer a method with a constant.
    pub(crate) fn bind(&mut self, class: ClassId, method: MethodId, answer: i32) {
        let function =
            self.function(&[Type::Object(class)], &[INT], &[], &[int(answer), Op::Return]);
        self.module.classes[class].bindings.push(Binding { method, function });
    }

    pub(crate) fn data(&mut self, ty: Type, bytes: &[u8]) -> Op {
        Op::Data(self.module.constants.push(Constant { ty, bytes: bytes.into() }))
    }

    pub(crate) fn function(
        &mut self,
        params: &[Type],
        results: &[Type],
        locals: &[Type],
        code: &[Op],
    ) -> FunctionId {
        let signature = self.signature(params, results);
        self.module.functions.push(Function {
            name: format!("f{}", self.module.functions.len()),
            file: FileId::new(0),
            signature,
            locals: locals.into(),
            code: code.into(),
            catches: Vec::new(),
            inlined: Default::default(),
            lines: vec![LineRun {
                count: code.len() as u32,
                line: Line { number: 1, inside: None },
            }],
        })
    }

    /// The module, with an entry function made of this code and a `return`.
    pub(crate) fn finish(&self, locals: &[Type], code: &[Op]) -> Module {
        let mut copy = Self { module: self.module.clone(), show: self.show };
        copy.module.entry = Some(copy.function(&[], &[], locals, &[code, &[Op::Return]].concat()));
        copy.module
    }

    /// What the code prints, followed by its trap if it has one. Every way to run it must agree.
    pub(crate) fn run(&self, locals: &[Type], code: &[Op]) -> String {
        let module = self.finish(locals, code);
        let file = verify(module.clone()).unwrap().encode();
        assert_eq!(Verified::decode(&file).unwrap().module(), &module);

        let ways = [
            (Fusion::On, Collection::Paced, Jit::Off),
            (Fusion::On, Collection::Constant, Jit::Off),
            (Fusion::Off, Collection::Constant, Jit::Off),
            (Fusion::On, Collection::Constant, Jit::AtOnce),
            (Fusion::Off, Collection::Paced, Jit::Hasty),
        ];
        let [first, others @ ..] = ways.map(|(fusion, collection, jit)| {
            let mut limits = Limits::default();
            (limits.collection, limits.jit) = (collection, jit);
            transcript(module.clone(), fusion, limits)
        });
        others.iter().for_each(|other| assert_eq!(other, &first));
        first
    }
}

pub(crate) fn run_to(
    output: &mut dyn Write,
    module: Module,
    fusion: Fusion,
    limits: Limits,
) -> Result<i32, RuntimeError> {
    let mut host = Host::default();
    host.output = output;
    Program::link(verify(module).unwrap(), fusion, &[]).unwrap().run(host, limits)
}

pub(crate) fn transcript(module: Module, fusion: Fusion, limits: Limits) -> String {
    let mut output = Vec::new();
    let trap =
        run_to(&mut output, module, fusion, limits).err().map(|error| error.trap.to_string());
    (String::from_utf8(output).unwrap() + &trap.unwrap_or_default()).trim_end().into()
}

pub(crate) fn limits_with(jit: Jit) -> Limits {
    let mut limits = Limits::default();
    limits.jit = jit;
    limits
}

/// All that can be seen of a run: its output, and its whole report or the fuel that it spent.
pub(crate) fn record(program: &Program, limits: Limits) -> String {
    let (mut output, mut host) = (Vec::new(), Host::default());
    host.output = &mut output;
    let ending = Instance::new(program, host, limits).and_then(|mut instance| {
        instance.run().map(|status| format!("status {status}, {} fuel", instance.fuel_spent()))
    });
    format!("{}\n{}", output.escape_ascii(), ending.unwrap_or_else(|error| error.to_string()))
}

/// Runs a module in the interpreter and in each way of compiling it, which must all agree.
#[track_caller]
pub(crate) fn tiers_agree(module: &Module, mut limits: Limits) -> String {
    let [interpreted, compiled @ ..] = [Jit::Off, Jit::AtOnce, Jit::Hasty].map(|jit| {
        limits.jit = jit;
        record(&Program::link(verify(module.clone()).unwrap(), Fusion::On, &[]).unwrap(), limits)
    });
    assert_eq!(compiled, [&*interpreted; 2]);
    interpreted
}

/// An index of whatever kind is wanted.
pub(crate) fn id<I: From<usize>>(index: usize) -> I {
    index.into()
}
