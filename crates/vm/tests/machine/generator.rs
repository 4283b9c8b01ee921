//! Turns any bytes into a module that verifies and ends. The fuzz target `generated` uses it too.

use pentad_bytecode::Op::{self, *};
use pentad_bytecode::{
    BinaryOp, Catch, CompareOp, ConstantId, FieldId, FunctionId, GlobalId, Module, OpId, Scalar,
    Type, UnaryOp, Value,
};

use crate::assembler::{ADD, Assembler, BYTES, INT, get, id, int, set};

const LONG: Type = Type::Scalar(Scalar::I64);
const DOUBLE: Type = Type::Scalar(Scalar::F64);
/// The types that have variables. The commonest come twice.
const TYPES: [Type; 12] = [
    INT,
    INT,
    LONG,
    LONG,
    DOUBLE,
    DOUBLE,
    Type::Scalar(Scalar::F32),
    Type::Scalar(Scalar::U32),
    Type::Scalar(Scalar::U64),
    Type::BOOL,
    Type::Any,
    BYTES,
];
const LENGTH: i32 = 4;
const MAX_DEPTH: usize = 4;

/// Every place that can hold a value of one type.
#[derive(Clone, Copy)]
struct Homes {
    local: usize,
    global: GlobalId,
    field: FieldId,
    /// The locals that hold an array of these, and one whose elements have an `i32` first.
    arrays: [usize; 2],
    identity: FunctionId,
}

struct Generator<'a> {
    choices: std::slice::Iter<'a, u8>,
    a: Assembler,
    locals: Vec<Type>,
    code: Vec<Op>,
    homes: Vec<Homes>,
    object: usize,
    table: usize,
    keys: Vec<ConstantId>,
    /// By what they give: `any`, `bool`, nothing, `i64` and `f64`.
    fallbacks: [FunctionId; 5],
    /// Makes a string of an `i64`.
    digits: Op,
    hash: Op,
    /// Gives a copy of a string, after it has made garbage.
    copy: Op,
    /// Throws an `any` from two calls down, past a frame that allocates and rethrows.
    throw: Op,
    /// Innermost first.
    catches: Vec<Catch>,
}

pub(crate) fn module(choices: &[u8]) -> Module {
    let mut g = Generator::new(choices);
    while g.choices.len() > 0 {
        g.statement(0);
    }
    for (home, ty) in TYPES.into_iter().enumerate() {
        g.code.push(get(g.homes[home].local));
        g.show(ty);
    }
    let mut module = g.a.finish(&g.locals, &g.code);
    module.functions.last_mut().expect("it has an entry").catches = g.catches;
    module
}

impl<'a> Generator<'a> {
    fn new(choices: &'a [u8]) -> Self {
        let mut a = Assembler::new();
        let class = a.plain_class();
        // Each fallback shows that it ran, and those of two operands that they arrived.
        let mut fallback = |params, results: &[Type], result: &[Op]| {
            let code = [
                &[get(params - 1), AnyTruth, Convert(Scalar::Bool, Scalar::I32), a.show],
                result,
                &[Return],
            ]
            .concat();
            a.function(&vec![Type::Any; params], results, &[], &code)
        };
        let fallbacks = [
            fallback(2, &[Type::Any], &[get(1)]),
            fallback(2, &[Type::BOOL], &[get(0), AnyTruth]),
            fallback(3, &[], &[]),
            fallback(1, &[LONG], &[Const(7_i64.into())]),
            fallback(1, &[DOUBLE], &[Const(0.5.into())]),
        ];
        let keys = (b'a'..b'm')
            .map(|key| {
                a.module.constants.push(pentad_bytecode::Constant {
                    ty: BYTES,
                    bytes: vec![key; usize::from(key - b'a').pow(2)],
                })
            })
            .collect();
        let digits = a.native("str8.of_i64", &[LONG], &[BYTES]);
        let hash = a.native("str8.hash", &[BYTES], &[INT]);
        let garbage = [Const(1_i64.into()), digits, Drop];
        let reverse = a.native("str8.reverse", &[BYTES], &[BYTES]);
        let copy = [&[get(0), reverse], &garbage[..], &[reverse, Return]].concat();
        let copy = Call(a.function(&[BYTES], &[BYTES], &[], &copy));
        let inner = a.function(&[Type::Any], &[], &[], &[&garbage[..], &[get(0), Throw]].concat());
        let outer = [&[get(0), Call(inner), Return], &garbage[..], &[Rethrow]].concat();
        let outer = a.function(&[Type::Any], &[], &[], &outer);
        a.module.functions[outer].catches.push(Catch { start: id(1), end: id(2), target: id(3) });
        let code = vec![New(class), set(0), int(0), TableNew, set(1)];
        let locals = vec![Type::Object(class), Type::Any];
        let mut g = Self {
            choices: choices.iter(),
            a,
            locals,
            code,
            homes: Vec::new(),
            object: 0,
            table: 1,
            keys,
            fallbacks,
            digits,
            hash,
            copy,
            throw: Call(outer),
            catches: Vec::new(),
        };
        for ty in TYPES {
            let arrays = [&[ty][..], &[INT, ty]].map(|members| {
                let list = g.a.list(members);
                let local = g.local(Type::Array(list));
                g.code.extend([int(LENGTH), ArrayNew(list), set(local)]);
                local
            });
            let identity = g.a.function(&[ty], &[ty], &[], &[get(0), Return]);
            let homes = Homes {
                local: g.local(ty),
                global: g.a.global(ty),
                field: g.a.field(class, ty),
                arrays,
                identity,
            };
            g.homes.push(homes);
        }
        g
    }

    fn local(&mut self, ty: Type) -> usize {
        self.locals.push(ty);
        self.locals.len() - 1
    }

    fn below(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn pick<T: Copy>(&mut self, all: impl IntoIterator<Item = T>) -> T {
        let all: Vec<T> = all.into_iter().collect();
        all[self.below(all.len())]
    }

    fn homes(&mut self, ty: Type) -> Homes {
        let home = self.pick((0..TYPES.len()).filter(|&home| TYPES[home] == ty));
        self.homes[home]
    }

    fn show(&mut self, ty: Type) {
        match ty {
            Type::Scalar(scalar) => self.code.push(Convert(scalar, Scalar::I32)),
            Type::Any => self.code.extend([
                AnyNumber(Scalar::F64, self.fallbacks[4]),
                Convert(Scalar::F64, Scalar::I32),
            ]),
            _ => {
                // Every byte is read, so that a string which was freed too soon is noticed.
                self.code.push(self.hash);
            }
        }
        self.code.push(self.a.show);
    }

    /// Emits a jump, then what `skipped` emits, and aims the jump past that.
    fn skipping(&mut self, jump: fn(OpId) -> Op, skipped: impl FnOnce(&mut Self)) {
        let at = self.code.len();
        self.code.push(Drop);
        skipped(self);
        self.code[at] = jump(self.code.len().into());
    }

    fn index(&mut self, depth: usize) {
        self.value(INT, depth + 1);
        self.code.extend([int(LENGTH - 1), Binary(BinaryOp::And, Scalar::I32)]);
        if self.below(2) == 0 {
            let local = self.local(INT);
            self.code.extend([set(local), get(local)]);
        }
    }

    fn mixed(&mut self, depth: usize) -> Type {
        let ty = self.pick([Type::Any, LONG, DOUBLE]);
        self.value(ty, depth + 1);
        ty
    }

    fn mixed_pair(&mut self, depth: usize) {
        match self.mixed(depth) {
            Type::Any => _ = self.mixed(depth),
            _ => self.value(Type::Any, depth + 1),
        }
    }

    fn statement(&mut self, depth: usize) {
        if depth == 0 && self.below(6) == 0 {
            return self.catching();
        }
        let ty = self.pick(TYPES);
        let (homes, member) = (self.homes(ty), self.below(2));
        let finish = match self.below(if depth < MAX_DEPTH { 11 } else { 8 }) {
            0 | 1 => set(homes.local),
            2 => GlobalSet(homes.global),
            3 => {
                self.code.push(get(self.object));
                FieldSet(homes.field)
            }
            4 | 5 => {
                self.code.push(get(homes.arrays[member]));
                self.index(depth);
                ArraySet(member as u8)
            }
            6 => {
                self.value(ty, depth);
                return self.show(ty);
            }
            7 => return self.table_statement(depth),
            8 | 9 => {
                self.value(Type::BOOL, depth);
                let jump = self.pick([JumpIf, JumpUnless]);
                return self.skipping(jump, |g| g.statement(depth + 1));
            }
            _ => {
                let (counter, op) = (self.local(INT), self.pick([CompareOp::Lt, CompareOp::Le]));
                self.code.extend([int(0), set(counter)]);
                let top = self.code.len().into();
                self.statement(depth + 1);
                return self.code.extend([
                    get(counter),
                    int(1),
                    ADD,
                    set(counter),
                    get(counter),
                    int(2),
                    Compare(op, Scalar::I32),
                    JumpIf(top),
                ]);
            }
        };
        self.value(ty, depth);
        self.code.push(finish);
    }

    /// Perhaps throws, with values on the stack. That must start empty, as a catch leaves it so.
    fn catching(&mut self) {
        let (start, held) = (self.code.len().into(), self.pick([BYTES, Type::Any, INT]));
        self.statement(1);
        self.value(held, 1);
        self.value(Type::BOOL, 1);
        self.skipping(JumpIf, |g| {
            g.value(Type::Any, 1);
            let throw = g.pick([g.throw, Throw]);
            g.code.push(throw);
        });
        self.show(held);
        self.skipping(Jump, |g| {
            let end = g.code.len().into();
            g.catches.push(Catch { start, end, target: end });
            g.statement(MAX_DEPTH);
            let home = g.homes(Type::Any).local;
            g.code.push(set(home));
        });
    }

    fn table_statement(&mut self, depth: usize) {
        let (key, fallback) = (self.pick(self.keys.clone()), self.fallbacks[2]);
        let op = self.pick([
            TableSet(fallback),
            TableSet(fallback),
            TableSetField(key, fallback),
            TableRemove,
            TableInsert,
            TableCopy,
            TableKeys,
        ]);
        self.code.push(get(self.table));
        match op {
            TableCopy | TableKeys => return self.code.extend([op, set(self.table)]),
            TableRemove => self.value(Type::Any, depth + 1),
            TableInsert => {
                self.value(LONG, depth + 1);
                self.code.push(ToAny);
                self.value(Type::Any, depth + 1);
            }
            TableSet(_) => _ = [self.mixed(depth), self.mixed(depth)],
            _ => _ = self.mixed(depth),
        }
        self.code.push(op);
    }

    fn value(&mut self, ty: Type, depth: usize) {
        let (homes, member) = (self.homes(ty), self.below(2));
        let last = match self.below(if depth < MAX_DEPTH { 19 } else { 5 }) {
            0 | 1 => get(homes.local),
            2 => match ty {
                Type::Scalar(scalar) => {
                    Const(Value::from(self.below(13) as f64 * 0.75 - 2.0).convert(scalar))
                }
                BYTES => Data(self.pick(self.keys.clone())),
                _ => Zero(ty),
            },
            3 => GlobalGet(homes.global),
            4 => {
                self.code.push(get(self.object));
                FieldGet(homes.field)
            }
            5 | 6 => {
                self.code.push(get(homes.arrays[member]));
                self.index(depth);
                ArrayGet(member as u8)
            }
            7 => {
                self.value(ty, depth + 1);
                Call(homes.identity)
            }
            8 => {
                self.value(ty, depth + 1);
                self.code.push(Dup);
                set(homes.local)
            }
            9 => {
                // Paths meet with values on the stack.
                self.value(ty, depth + 1);
                self.value(Type::BOOL, depth + 1);
                return self.skipping(JumpIf, |g| g.statement(MAX_DEPTH));
            }
            10 | 11 => {
                // The value waits on the stack through any statement: a call, a loop, an allocation.
                self.value(ty, depth + 1);
                return self.statement(depth + 1);
            }
            12..=15 if ty == BYTES || ty == Type::Any => {
                // Nothing but the stack refers to this string.
                let (from, make) = self.pick([(LONG, self.digits), (BYTES, self.copy)]);
                self.value(from, depth + 1);
                self.code.push(make);
                return self.code.extend((ty == Type::Any).then_some(ToAny));
            }
            _ => self.operation(ty, depth),
        };
        self.code.push(last);
    }

    /// Emits the operands of an instruction that gives a `ty`, and returns the instruction.
    fn operation(&mut self, ty: Type, depth: usize) -> Op {
        use BinaryOp::*;
        let (other, [any, test, _, long, double]) = (self.pick(TYPES), self.fallbacks);
        let (operands, op): (&[Type], _) = match (ty, other, self.below(5)) {
            (BYTES, ..) => (&[BYTES], Data(self.pick(self.keys.clone()))),
            (Type::Any, _, 0) => {
                self.mixed_pair(depth);
                (&[], AnyBinary(self.pick([Add, Sub, Mul, Div, Rem]), any))
            }
            (Type::Any, _, 1) => {
                self.code.push(get(self.table));
                self.mixed(depth);
                (&[], TableGet(any))
            }
            (Type::Any, Type::Any, _) | (Type::Any, _, 2) => {
                self.code.push(get(self.table));
                (&[], TableField(self.pick(self.keys.clone()), any))
            }
            (Type::Any, ..) => (&[other], ToAny),
            (Type::BOOL, Type::Any, 0) => {
                (&[other], self.pick([AnyTruth, AnyIsEmpty, AnyIs(LONG), AnyIs(BYTES)]))
            }
            (Type::BOOL, Type::Any | BYTES, _) => {
                self.mixed_pair(depth);
                (&[], AnyCompare(self.pick(CompareOp::ALL.iter().copied()), test))
            }
            (Type::BOOL, Type::Scalar(of), _) => (
                &[other; 2],
                Compare(
                    self.pick(CompareOp::ALL.iter().copied().filter(|op| op.types().contains(&of))),
                    of,
                ),
            ),
            (LONG, Type::Any, _) => (&[other], self.pick([AnyNumber(Scalar::I64, long), TableLen])),
            (DOUBLE, Type::Any, _) => (&[other], AnyNumber(Scalar::F64, double)),
            (INT, BYTES, _) => (&[BYTES; 2], StrCompare),
            (Type::Scalar(to), Type::Scalar(from), 0) => (&[other], Convert(from, to)),
            (Type::Scalar(of), BYTES, _) => (&[ty], Unary(UnaryOp::Neg, of)),
            (Type::Scalar(of), Type::BOOL, _) => {
                self.value(ty, depth + 1);
                self.code.push(Const(Value::from(3).convert(of)));
                (&[], Binary(self.pick([Div, Rem]), of))
            }
            (Type::Scalar(of), ..) => (
                &[ty; 2],
                Binary(
                    self.pick(
                        [Add, Add, Sub, Mul, And, Xor, Shr]
                            .into_iter()
                            .filter(|op| op.types().contains(&of)),
                    ),
                    of,
                ),
            ),
            _ => unreachable!("no variable has another type"),
        };
        operands.iter().for_each(|&operand| self.value(operand, depth + 1));
        // A string grows by a constant, so that a loop cannot double it.
        if let Data(_) = op {
            self.code.push(op);
            return StrConcat;
        }
        op
    }
}
