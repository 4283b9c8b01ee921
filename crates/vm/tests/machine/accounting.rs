//! Walks the tables of instructions and natives. The work of each must be bounded, or be charged.

use std::collections::BTreeSet;

use pentad_bytecode::Op::{self, *};
use pentad_bytecode::{Catch, CompareOp, INSTRUCTIONS, Module, Scalar, Type, Unit, Value};
use pentad_vm::{Fusion, Limits, NativeInfo, Trap};

use crate::assembler::*;

/// Those whose work is constant, or is bounded by a limit of the verifier. The rows for arithmetic
/// are too. A new instruction belongs here only if no operand can make it slower.
const BOUNDED: &str = "const.zero const.data drop dup local.get local.set global.get global.set
    jump jump.if jump.unless return abort abort.thrown function.new closure.new closure.environment
    function.eq field.get field.set delete ref.is_null ref.eq ref.to ref.as ref.retire ref.weaken
    ref.check ref.order array.len array.get array.set array.count str.len str.at to.any any.is
    any.to any.is_empty any.binary any.number any.truth local.address global.address field.address
    array.address pointer.narrow pointer.step pointer.get pointer.set pointer.to.borrow
    pointer.diff pose weak.set weak.get table.new table.kind table.len convert";

/// The length of a long operand.
const LONG: usize = 1 << 16;
/// Less than the work on one, and more than a few instructions spend otherwise.
const LITTLE_FUEL: u64 = 200;

fn ending(module: &Module, fuel: u64) -> Result<i32, Trap> {
    let mut limits = Limits::default();
    (limits.fuel, limits.heap_bytes) = (fuel, 8 << 20);
    run_to(&mut std::io::sink(), module.clone(), Fusion::On, limits).map_err(|it| it.trap)
}

/// The least fuel that a module finishes on.
fn fuel_of(module: &Module) -> u64 {
    let (mut short, mut enough) = (0, 1 << 20);
    ending(module, enough).unwrap();
    while short < enough {
        let fuel = (short + enough) / 2;
        if ending(module, fuel).is_ok() { enough = fuel } else { short = fuel + 1 }
    }
    enough
}

/// For each instruction that is charged: code that makes long operands, and then the instruction.
fn probes(a: &mut Assembler) -> Vec<(Vec<Op>, Op)> {
    let (ints, long) = (a.list(&[INT]), int(LONG as i32));
    let (text @ Data(key), twin) = (a.data(BYTES, &[1; LONG]), a.data(BYTES, &[1; LONG])) else {
        unreachable!()
    };
    let [read, test, write] =
        [(2, &[Type::Any][..]), (2, &[Type::BOOL]), (3, &[])].map(|(count, gives)| {
            a.function(&vec![Type::Any; count], gives, &[], &[Zero(BYTES), Abort])
        });
    let class = a.plain_class();
    (0..LONG / 8).for_each(|_| _ = a.field(class, INT));
    let (locals, this) = ([INT; LONG / 8], Type::Object(class));
    let roomy = a.function(&[], &[], &locals, &[Return]);
    let method = a.method(class);
    let function = a.function(&[this], &[INT], &locals, &[int(0), Return]);
    a.module.classes[class].bindings.push(pentad_bytecode::Binding { method, function });

    let (empty, zero) = ([int(0), TableNew], [Const(0_i64.into()), ToAny]);
    let keyed = [&empty[..], &[text, ToAny]].concat();
    let table_of = |first: i64| {
        let put = |key: i64| [Dup, Const(key.into()), ToAny, Dup, TablePut];
        empty.into_iter().chain((first..first + 2000).flat_map(put)).collect::<Vec<_>>()
    };
    let array = [long, ArrayNew(ints)];
    // A hash array with no free element.
    let (slots, texts) = (a.list(&[INT, INT]), a.list(&[INT, BYTES]));
    let fill = (0..4096).flat_map(|at| [Dup, int(at), int(1), ArraySet(0)]);
    let full: Vec<_> =
        [int(4096), ArrayNew(slots)].into_iter().chain(fill).chain([int(7)]).collect();
    vec![
        (vec![], Call(roomy)),
        (vec![New(class)], CallMethod(method)),
        (vec![FunctionNew(roomy)], CallValue(a.signature(&[], &[]))),
        (vec![text], a.native("str8.hash", &[BYTES], &[INT])),
        (vec![], New(class)),
        (vec![long], ArrayNew(ints)),
        (vec![int(0), ArrayNew(ints), long], ArrayResize),
        ([&array[..], &[int(0)]].concat(), ArrayResize),
        ([&array[..], &[int(0)], &array, &[int(0), long]].concat(), ArrayCopy),
        (full.clone(), HashFind),
        (full, HashAdd),
        (vec![int(8), ArrayNew(texts), text], HashFind),
        (vec![int(8), ArrayNew(texts), text], HashAdd),
        (
            vec![
                int(8),
                ArrayNew(texts),
                Dup,
                twin,
                HashAdd,
                Drop,
                Dup,
                text,
                HashFind,
                Drop,
                text,
            ],
            HashFind,
        ),
        (vec![text, twin], StrConcat),
        (vec![text, twin], StrCompare),
        (vec![text, ToAny, twin, ToAny], AnyCompare(CompareOp::Eq, test)),
        (table_of(0), TableCopy),
        (table_of(1), TableKeys),
        (keyed.clone(), TableGet(read)),
        (keyed.clone(), TableFind),
        (keyed.clone(), TableHas),
        (keyed.clone(), TableRemove),
        ([&keyed[..], &zero].concat(), TableSet(write)),
        ([&keyed[..], &zero].concat(), TablePut),
        ([&keyed[..], &zero].concat(), TableInsert),
        ([&table_of(0)[..], &zero].concat(), TableRemove),
        ([&table_of(0)[..], &zero, &zero].concat(), TableInsert),
        (empty.into(), TableField(key, read)),
        ([empty, zero].concat(), TableSetField(key, write)),
    ]
}

/// A module that calls down 4,000 deep and then leaves by `exit`, to a catch if that is a throw.
fn leaving_a_deep_stack(exit: Op) -> Module {
    let mut a = Assembler::new();
    let this = a.module.functions.next_idx();
    let is_bottom = [get(0), Convert(Scalar::I32, Scalar::Bool), JumpIf(id(5))];
    let deeper = [get(0), int(-1), ADD, Call(this), Return];
    a.function(&[INT], &[], &[], &[&is_bottom[..], &[Zero(Type::Any), exit], &deeper].concat());
    let mut module = a.finish(&[], &[int(4000), Call(this), Zero(Type::Any)]);
    let catch = Catch { start: id(0), end: id(2), target: id(3) };
    module.functions.last_mut().unwrap().catches.push(catch);
    module
}

#[test]
fn every_instruction_is_bounded_or_charged() {
    let mut a = Assembler::new();
    let mut pairs: Vec<_> = (probes(&mut a).into_iter())
        .map(|(operands, op)| {
            let finish = |op: &[Op]| a.finish(&[], &[&operands[..], op].concat());
            (op, finish(&[]), finish(&[op]))
        })
        .collect();
    pairs.extend(
        [Throw, Rethrow].map(|op| (op, leaving_a_deep_stack(Return), leaving_a_deep_stack(op))),
    );

    let mut accounted: BTreeSet<String> = BOUNDED.split_whitespace().map(Into::into).collect();
    for (op, without, with) in pairs {
        let ending = ending(&with, fuel_of(&without) + LITTLE_FUEL);
        assert!(matches!(ending, Err(Trap::OutOfFuel)), "{op:?} is not charged: {ending:?}");
        tiers_agree(&with, Limits::default());
        accounted.insert(with.show_op(op).split(' ').next().unwrap().into());
    }
    let rows = INSTRUCTIONS.iter().filter(|row| row.types.is_empty());
    assert_eq!(rows.map(|row| row.mnemonic.into()).collect::<BTreeSet<_>>(), accounted);
}

/// A call in which the first number is `number` and any later one `later`, and each string or array is
/// `length` long.
fn call_of(native: &NativeInfo, [mut number, later]: [i32; 2], length: usize) -> Module {
    let mut a = Assembler::new();
    let array = Type::Array(a.list(&[Scalar::U8.into()]));
    let named = |name: &str| match name {
        "str8" => BYTES,
        "str16" => Type::Str(Unit::Wide),
        "[u8]" => array,
        _ => (*Scalar::ALL.iter().find(|it| it.to_string() == name).expect("a known type")).into(),
    };
    let types = |list: &str| -> Vec<Type> {
        list.split(['(', ')', ',', ' ']).filter(|it| !it.is_empty()).map(named).collect()
    };
    let signature = native.signature();
    let (params, results) = signature.split_once("->").unwrap_or((&signature, ""));
    let (params, results) = (types(params), types(results));
    let mut code: Vec<_> = params
        .iter()
        .map(|&ty| match ty {
            Type::Scalar(scalar) => {
                Const(Value::from(std::mem::replace(&mut number, later)).convert(scalar))
            }
            _ => a.data(ty, &vec![b'1'; length]),
        })
        .collect();
    code.push(a.native(native.name, &params, &results));
    a.finish(&[], &code)
}

/// In a debug build, the machine also asserts that each long result was counted as it was made.
#[test]
fn every_native_is_charged_for_what_it_takes_and_counted_for_what_it_makes() {
    // A sleep is bounded by the clock alone.
    for native in pentad_vm::natives().filter(|it| it.name != "process.sleep") {
        let takes_a_sequence = ["str8", "str16", "[u8]"]
            .iter()
            .any(|name| native.signature().split("->").next().unwrap().contains(name));
        let starved = ending(&call_of(native, [1, LONG as i32 / 2], 2 * LONG), LITTLE_FUEL);
        assert_eq!(matches!(starved, Err(Trap::OutOfFuel)), takes_a_sequence, "{}", native.name);

        for (number, length) in
            [(0, LONG), (1, LONG), (LONG as i32, 2), (i32::MAX, LONG), (-1, LONG)]
        {
            let ending = ending(&call_of(native, [number; 2], length), u64::MAX);
            let is_refused = matches!(ending, Err(Trap::OutOfMemory));
            let is_huge = native.name.ends_with(".repeat") && number == i32::MAX;
            assert_eq!(is_refused, is_huge, "{} of {number}: {ending:?}", native.name);
        }
    }
}
