//! Modules that would be unsafe to run, each refused for its own reason.

use pentad_bytecode::Op::*;
use pentad_bytecode::{
    BinaryOp, Binding, Catch, ClassKind, Module, Scalar, Type, Unit, limits, verify,
};

use crate::assembler::*;

#[track_caller]
fn refuses(module: Module, reason: &str) {
    let error = verify(module).expect_err("the module was accepted").to_string();
    assert!(error.contains(reason), "{error}");
}

#[test]
fn operands_must_be_there_and_have_the_right_type() {
    let mut a = Assembler::new();
    let [mine, other] = [(); 2].map(|()| a.plain_class());
    let (field, ints, floats) = (a.field(mine, INT), a.list(&[INT]), a.list(&[Scalar::F32.into()]));
    let interface = a.class(ClassKind::Interface, None, &[]);
    let cases: &[(&[_], &str)] = &[
        (&[Drop], "the operand stack is empty"),
        (&[int(1), Const(1.0.into()), ADD], "expected i32, found f64"),
        (&[Const(1.0.into()), Dup, Binary(BinaryOp::Shl, Scalar::F64)], "no form for f64"),
        (&[int(8), FieldGet(field)], "expected C0, found i32"),
        (&[New(other), FieldGet(field)], "expected C0, found C1"),
        (&[New(other), Upcast(mine)], "expected C0, found C1"),
        (&[New(interface)], "no instances"),
        (&[Zero(BYTES), int(0), Const(0_u8.into()), ArraySet(0)], "expected an array, found str8"),
        (&[Zero(BYTES), Zero(Type::Str(Unit::Wide)), StrConcat], "expected str16, found str8"),
        (&[Zero(Type::Array(ints)), int(0), ArrayGet(1)], "no member 1"),
        (
            &[
                Zero(Type::Array(ints)),
                int(0),
                Zero(Type::Array(floats)),
                int(0),
                int(0),
                ArrayCopy,
            ],
            "expected [f32]",
        ),
        (&[LocalAddress(id(0), floats)], "other types"),
        (&[LocalAddress(id(0), ints), ToAny], "only a scalar or a reference"),
        (&[get(1)], "out of range"),
        (&[Call(id(9))], "out of range"),
        (&[Zero(Type::Object(id(9)))], "out of range"),
    ];
    for (code, reason) in cases {
        refuses(a.finish(&[INT], code), reason);
    }
}

#[test]
fn control_must_stay_in_the_code_and_paths_must_agree() {
    let mut a = Assembler::new();
    refuses(a.finish(&[], &[Jump(id(2))]), "out of range");
    refuses(a.finish(&[], &[int(1), Jump(id(0))]), "different operand stacks");
    refuses(
        a.finish(&[], &[Const(true.into()), JumpIf(id(3)), int(1)]),
        "different operand stacks",
    );

    let mut catching = a.finish(&[], &[int(1), Drop]);
    catching.functions.last_mut().unwrap().catches.push(Catch {
        start: id(0),
        end: id(1),
        target: id(1),
    });
    refuses(catching, "different operand stacks");

    a.function(&[], &[], &[], &[int(1)]);
    refuses(a.finish(&[], &[]), "runs off the end");
}

#[test]
fn a_borrow_cannot_outlive_its_frame() {
    let escapes: [fn(&mut Assembler, Type); 4] = [
        |a, borrow| _ = a.global(borrow),
        |a, borrow| _ = a.function(&[], &[borrow], &[], &[Zero(borrow), Return]),
        |a, borrow| {
            let class = a.plain_class();
            a.field(class, borrow);
        },
        |a, borrow| {
            let members = a.list(&[borrow]);
            a.list(&[Type::Borrow(members)]);
        },
    ];
    for escape in escapes {
        let mut a = Assembler::new();
        let target = a.list(&[INT]);
        escape(&mut a, Type::Borrow(target));
        refuses(a.finish(&[], &[]), "a borrow cannot be stored or returned");
    }
}

#[test]
fn declarations_must_be_well_formed() {
    let with = |change: fn(&mut Assembler)| {
        let mut a = Assembler::new();
        change(&mut a);
        a.finish(&[], &[])
    };
    refuses(with(|a| _ = a.class(ClassKind::Class, Some(id(0)), &[])), "out of range");
    refuses(with(|a| _ = a.list(&[Type::Array(id(99))])), "out of range");
    refuses(with(|a| _ = a.data(Type::Str(Unit::Wide), b"odd")), "incomplete");
    refuses(with(|a| _ = a.data(Type::Any, b"")), "not a string or an array of scalars");
    refuses(with(|a| a.module.functions[0].lines[0].count += 1), "line table");

    // A base class must not run a function that takes only its subclass.
    let too_narrow = with(|a| {
        let base = a.plain_class();
        let (child, method) = (a.class(ClassKind::Class, Some(base), &[]), a.method(base));
        a.bind(child, method, 1);
        let function = a.module.functions.last_idx();
        a.module.classes[base].bindings.push(Binding { method, function });
    });
    refuses(too_narrow, "does not fit method");

    assert!(verify(with(|a| _ = a.list(&[INT; limits::LIST_LENGTH]))).is_ok());
    refuses(with(|a| _ = a.list(&[INT; limits::LIST_LENGTH + 1])), "more than 255 types");
}
