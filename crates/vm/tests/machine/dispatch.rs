//! Runs every instance of the generic handlers: each operator and type, with its operands in each
//! place, and its result both stored and not. Each must compute what the folder computes, and none
//! may leave anything on the native stack.

use std::io::{self, Write};

use pentad_bytecode::Op::*;
use pentad_bytecode::{
    BinaryOp, ClassKind, CompareOp, GlobalId, Module, Op, Scalar, Type, UnaryOp, Unit, Value,
};
use pentad_vm::{Fusion, Jit, Limits};

use crate::assembler::*;

#[derive(Clone, Copy)]
enum Place {
    Constant,
    Slot,
    Register,
}
const PLACES: [Place; 3] = [Place::Constant, Place::Slot, Place::Register];

struct Script {
    a: Assembler,
    locals: Vec<Type>,
    code: Vec<Op>,
    wrong: Op,
}

impl Script {
    fn local(&mut self, ty: Type) -> usize {
        self.locals.push(ty);
        self.locals.len() - 1
    }

    fn global(&mut self, ty: Type, value: &[Op]) -> GlobalId {
        let global = self.a.global(ty);
        self.code.extend(value);
        self.code.push(GlobalSet(global));
        global
    }

    /// Code that pushes a value so that it will be read from `place`.
    fn operand(&mut self, ty: Type, value: &[Op], place: Place) -> Op {
        let global = self.global(ty, value);
        match (place, value) {
            (Place::Constant, &[constant @ Const(_)]) => constant,
            (Place::Register, _) => GlobalGet(global),
            _ => {
                let local = self.local(ty);
                // The jump is a place where paths meet, so no register is left holding the local.
                self.code.extend([
                    GlobalGet(global),
                    set(local),
                    Jump((self.code.len() + 3).into()),
                ]);
                get(local)
            }
        }
    }

    fn scalar(&mut self, value: Value, place: Place) -> Op {
        self.operand(value.ty().into(), &[Const(value)], place)
    }

    /// Aborts unless the `bool` on the stack is `wanted`.
    fn require(&mut self, wanted: bool) {
        let next = (self.code.len() + 3).into();
        self.code.extend([if wanted { JumpIf(next) } else { JumpUnless(next) }, self.wrong, Abort]);
    }

    /// Checks a result twice: taken from its register, and stored in a local.
    fn expect(&mut self, code: &[Op], wanted: Value) {
        let (ty, local) = (wanted.ty(), self.local(wanted.ty().into()));
        let wide = if CompareOp::Lt.types().contains(&ty) { ty } else { Scalar::I32 };
        for store in [&[][..], &[set(local), get(local)]] {
            let test =
                [Convert(ty, wide), Const(wanted.convert(wide)), Compare(CompareOp::Eq, wide)];
            self.code.extend([code, store, &test].concat());
            self.require(true);
        }
    }

    fn arithmetic(&mut self, ty: Scalar, left: Place, right: Place) {
        let [x, y] = [-29, 3].map(|number| Value::from(number).convert(ty));
        let (a, b) = (self.scalar(x, left), self.scalar(y, right));
        for &op in BinaryOp::ALL.iter().filter(|op| op.types().contains(&ty)) {
            self.expect(&[a, b, Binary(op, ty)], x.binary(op, y).unwrap());
        }
        for &op in CompareOp::ALL.iter().filter(|op| op.types().contains(&ty)) {
            for (code, holds) in
                [([a, b], x.compare(op, y)), ([b, a], y.compare(op, x)), ([a, a], x.compare(op, x))]
            {
                let code = [code[0], code[1], Compare(op, ty)];
                self.expect(&code, holds.into());
                self.code.extend(code);
                self.require(holds);
                // The other arm: a jump that is not taken.
                let at = self.code.len();
                let not_taken =
                    if holds { JumpUnless((at + 5).into()) } else { JumpIf((at + 5).into()) };
                self.code.extend(
                    [&code[..], &[not_taken, Jump((at + 7).into()), self.wrong, Abort]].concat(),
                );
            }
        }
        // In the domain of every function.
        let half = if ty.is_float() { Value::from(0.5).convert(ty) } else { x };
        let fraction = self.scalar(half, left);
        for &op in UnaryOp::ALL.iter().filter(|op| op.types().contains(&ty)) {
            self.expect(&[fraction, Unary(op, ty)], half.unary(op));
        }
        for to in Scalar::ALL {
            self.expect(&[a, Convert(ty, to)], x.convert(to));
        }
    }

    fn counting_loops(&mut self, ty: Scalar, step: Place, limit: Place) {
        let number = |number: i32| Value::from(number).convert(ty);
        use CompareOp::*;
        const START: i32 = 10;
        for (op, by, bound, last) in [
            (Lt, 2, 6, 6),
            (Le, 2, 6, 8),
            (Gt, -2, -6, -6),
            (Ge, -2, -6, -8),
            (Ne, 2, 6, 6),
            (Eq, 2, 2, 4),
        ] {
            let (step, limit) =
                (self.scalar(number(by), step), self.scalar(number(START + bound), limit));
            let i = self.local(ty.into());
            self.code.extend([Const(number(START)), set(i)]);
            let top = self.code.len().into();
            self.code.extend([
                get(i),
                step,
                Binary(BinaryOp::Add, ty),
                set(i),
                get(i),
                limit,
                Compare(op, ty),
                JumpIf(top),
            ]);
            self.expect(&[get(i)], number(START + last));
        }
    }

    fn memory(&mut self, ty: Scalar, first: Place, second: Place) {
        let (class, list) = (self.a.plain_class(), self.a.list(&[ty.into()]));
        let (field, wanted) = (self.a.field(class, ty.into()), Value::from(-3).convert(ty));
        let object = self.operand(Type::Object(class), &[New(class)], first);
        let array = self.operand(Type::Array(list), &[int(2), ArrayNew(list)], first);
        let (index, value) = (self.scalar(1.into(), first), self.scalar(wanted, second));
        let other_index = self.scalar(1.into(), second);
        self.code.extend([object, value, FieldSet(field), array, index, value, ArraySet(0)]);
        self.expect(&[object, FieldGet(field)], wanted);
        self.expect(&[array, other_index, ArrayGet(0)], wanted);
        self.expect(&[array, ArrayLen], 2.into());
        self.expect(&[object, New(class), SameRef], false.into());

        let global = self.global(ty.into(), &[value]);
        let results = [Const(wanted), get(0), GlobalGet(global)];
        let function =
            self.a.function(&[ty.into()], &[ty.into()], &[INT], &[results[first as usize], Return]);
        self.expect(&[value, Call(function)], wanted);
    }

    /// Short and long strings of either unit, and a hash array of each kind of key.
    fn strings(&mut self, first: Place, second: Place) {
        for (unit, length) in
            [Unit::Byte, Unit::Wide].into_iter().flat_map(|it| [(it, 6), (it, 600)])
        {
            let (ty, units) = (Type::Str(unit), (length / unit.scalar().size() as usize) as i32);
            let [low, twin, high] = [1, 1, 2].map(|byte| self.a.data(ty, &vec![byte; length]));
            let a = self.operand(ty, &[low], first);
            let [same, b] = [twin, high].map(|it| self.operand(ty, &[it], second));
            let index = self.scalar(1.into(), second);
            self.expect(&[a, index, StrAt], Value::from(0x101).convert(unit.scalar()));
            self.expect(&[a, b, StrConcat, StrLen], (2 * units).into());
            self.expect(&[a, b, StrCompare], (-1).into());
            self.expect(&[a, b, StrCompare, Convert(Scalar::I32, Scalar::Bool)], true.into());
            self.expect(&[a, same, StrCompare], 0.into());
            self.hashes(ty, [same, b], first);
        }
        let keys = [5, 6].map(|key| self.scalar(key.into(), second));
        self.hashes(INT, keys, first);
    }

    fn hashes(&mut self, ty: Type, [present, absent]: [Op; 2], place: Place) {
        let slots = self.a.list(&[INT, ty]);
        let array = self.operand(Type::Array(slots), &[int(1), ArrayNew(slots)], place);
        self.expect(&[array, present, HashFind], (-1).into());
        self.code.extend([array, present, HashAdd, Drop]);
        self.expect(&[array, present, HashFind], 0.into());
        self.expect(&[array, absent, HashFind], (-1).into());
        self.expect(&[array, absent, HashAdd], (-1).into());
        for length in [2, 3, 1] {
            let length_operand = self.scalar(length.into(), place);
            self.code.extend([array, length_operand, ArrayResize]);
            self.expect(&[array, ArrayLen], length.into());
        }
    }

    /// Keys of each kind in a table with no buckets and in one with them, and the fallbacks.
    fn tables(&mut self, first: Place, second: Place) {
        let long = Scalar::I64;
        let read = self.a.function(
            &[Type::Any; 2],
            &[Type::Any],
            &[],
            &[Const((-1_i64).into()), ToAny, Return],
        );
        let write = self.a.function(&[Type::Any; 3], &[], &[], &[Return]);
        let test =
            self.a.function(&[Type::Any; 2], &[Type::BOOL], &[], &[Const(true.into()), Return]);
        let table = self.operand(Type::Any, &[int(0), TableNew], Place::Slot);
        for round in 0..4_i64 {
            let wanted = Value::from(round + 10);
            let value = self.scalar(wanted, second);
            let mut keys = [round, 100 + round].map(|key| self.scalar(key.into(), first)).to_vec();
            for length in [3, 300] {
                let [text, name] =
                    [0, 1].map(|half| self.a.data(BYTES, &vec![round as u8 * 2 + half; length]));
                let (Data(field), key) = (name, self.operand(Type::Any, &[text, ToAny], first))
                else {
                    unreachable!()
                };
                self.code.extend([table, value, TableSetField(field, write)].repeat(2));
                self.expect(&[table, TableField(field, read), AnyTo(long.into())], wanted);
                self.expect(&[key, name, ToAny, AnyCompare(CompareOp::Lt, test)], true.into());
                keys.push(key);
            }
            for key in keys {
                self.expect(&[table, key, TableGet(read), AnyIsEmpty], true.into());
                self.code.extend([table, key, value, TableSet(write)].repeat(2));
                self.expect(&[table, key, TableGet(read), AnyTo(long.into())], wanted);
                self.expect(
                    &[Zero(Type::Any), key, TableGet(read), AnyTo(long.into())],
                    (-1_i64).into(),
                );
            }
            self.expect(&[table, TableCopy, TableLen], (round + 1).into());
        }
    }

    fn calls(&mut self, receiver: Place) {
        let interface = self.a.class(ClassKind::Interface, None, &[]);
        let base = self.a.class(ClassKind::Class, None, &[interface]);
        let child = self.a.class(ClassKind::Class, Some(base), &[]);
        let object = self.operand(Type::Object(child), &[New(child)], receiver);
        for (owner, implementer) in [(base, base), (base, child), (interface, child)] {
            let method = self.a.method(owner);
            self.a.bind(implementer, method, 7);
            self.expect(&[object, CallMethod(method)], 7.into());
        }
        let pair = self.a.function(&[], &[INT, INT], &[INT; 20], &[int(1), int(2), Return]);
        let signature = self.a.module.functions[pair].signature;
        self.expect(&[FunctionNew(pair), CallValue(signature), ADD], 3.into());
        let (local, list) = (self.local(INT), self.a.list(&[INT]));
        self.expect(&[LocalAddress(local.into(), list), PointerGet(0)], 0.into());
    }
}

/// Each module prints `0 `, runs some of the instances, and prints `0 ` again. They are small enough to be
/// compiled, too.
fn every_handler() -> Vec<Module> {
    let mut all = Vec::new();
    for first in PLACES {
        all.push(module_of(|script| script.calls(first)));
        for second in PLACES {
            all.push(module_of(|script| script.strings(first, second)));
            all.push(module_of(|script| script.tables(first, second)));
            all.extend(Scalar::ALL.map(|ty| {
                module_of(|script| {
                    script.arithmetic(ty, first, second);
                    script.memory(ty, first, second);
                    if BinaryOp::Shl.types().contains(&ty) {
                        script.counting_loops(ty, first, second);
                    }
                })
            }));
        }
    }
    all
}

fn module_of(write: impl FnOnce(&mut Script)) -> Module {
    let mut a = Assembler::new();
    let (wrong, mark) = (a.data(BYTES, b"wrong result"), [int(0), a.show]);
    let mut script = Script { a, locals: Vec::new(), code: mark.into(), wrong };
    write(&mut script);
    script.code.extend(mark);
    script.a.finish(&script.locals, &script.code)
}

#[test]
fn every_handler_agrees_with_the_folder() {
    for module in every_handler() {
        for (fusion, jit) in
            [(Fusion::On, Jit::Off), (Fusion::Off, Jit::Off), (Fusion::On, Jit::AtOnce)]
        {
            assert_eq!(transcript(module.clone(), fusion, limits_with(jit)), "0 0");
        }
    }
}

/// Notes how deep the native stack is at each write.
pub(crate) struct StackDepths(pub(crate) Vec<usize>);

impl Write for StackDepths {
    #[inline(never)]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let local = 0_u8;
        self.0.push(std::hint::black_box(&raw const local) as usize);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn no_handler_grows_the_native_stack() {
    for module in every_handler() {
        let mut depths = StackDepths(Vec::new());
        run_to(&mut depths, module, Fusion::On, limits_with(Jit::Off)).unwrap();
        assert_eq!(depths.0.len(), 4);
        assert_eq!(depths.0[..2], depths.0[2..]);
    }
}

#[test]
fn deep_recursion_and_collection_fit_a_small_native_stack() {
    let mut a = Assembler::new();
    let node = a.plain_class();
    let (next, this) = (a.field(node, Type::Object(node)), a.module.functions.next_idx());
    // Builds a list as long as the recursion is deep, with enough garbage to force collections.
    let garbage = a.list(&[INT]);
    let chain = [
        get(0),
        int(0),
        Compare(CompareOp::Eq, Scalar::I32),
        JumpUnless(id(6)),
        Zero(Type::Object(node)),
        Return,
        New(node),
        Dup,
        get(0),
        int(-1),
        ADD,
        Call(this),
        FieldSet(next),
        int(40),
        ArrayNew(garbage),
        Drop,
        Return,
    ];
    a.function(&[INT], &[Type::Object(node)], &[], &chain);
    let count = [
        int(100_000),
        Call(this),
        set(0),
        get(0),
        FieldGet(next),
        set(0),
        get(1),
        int(1),
        ADD,
        set(1),
        get(0),
        IsNull,
        JumpUnless(id(3)),
        get(1),
        a.show,
    ];
    let module = a.finish(&[Type::Object(node), INT], &count);
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let run = thread.spawn(|| transcript(module, Fusion::On, Limits::default()));
    assert_eq!(run.unwrap().join().unwrap(), "100000");
}
