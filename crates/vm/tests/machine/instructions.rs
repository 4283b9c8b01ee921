//! What each instruction does. The scalar ones are in `dispatch`.

use pentad_bytecode::Op::*;
use pentad_bytecode::{BinaryOp, Catch, ClassKind, Scalar, Type, Unit, Value};

use crate::assembler::*;

#[test]
fn scalar_edge_cases() {
    let binary = |op, a: Value, b: Value| a.binary(op, b);
    assert_eq!(binary(BinaryOp::Div, i32::MIN.into(), (-1).into()), Some(i32::MIN.into()));
    assert_eq!(binary(BinaryOp::Rem, i64::MIN.into(), (-1_i64).into()), Some(0_i64.into()));
    assert_eq!(binary(BinaryOp::Rem, (-7.5).into(), 2.0.into()), Some((-1.5).into()));
    assert_eq!(binary(BinaryOp::Div, 1_u32.into(), 0_u32.into()), None);
    assert_eq!(binary(BinaryOp::Shl, 1.into(), 33.into()), Some(2.into()));
    assert_eq!(binary(BinaryOp::Shr, (-8).into(), 1.into()), Some((-4).into()));
    assert_eq!(binary(BinaryOp::Shr, u32::MAX.into(), 31_u32.into()), Some(1_u32.into()));
    assert_eq!(Value::from(1e30).convert(Scalar::I32), i32::MAX.into());
    assert_eq!(Value::from(f64::NAN).convert(Scalar::I64), 0_i64.into());
    assert_eq!(Value::from(f32::NAN).convert(Scalar::Bool), true.into());
    assert_eq!(
        Value::from(200_u8).convert(Scalar::I8).convert(Scalar::U64),
        (u64::MAX - 55).into()
    );
    assert_eq!(Value::from(16_777_217).convert(Scalar::F32), 16_777_216_f32.into());
}

#[test]
fn several_results_come_back_in_order() {
    let mut a = Assembler::new();
    let code = [int(9), get(1), get(0), ToAny, get(0), Return];
    let three = a.function(&[INT, INT], &[INT, Type::Any, INT], &[], &code);
    let show = a.show;
    assert_eq!(
        a.run(&[], &[int(7), int(1), int(2), Call(three), show, AnyTo(INT), show, show, show]),
        "1 1 2 7"
    );
}

#[test]
fn methods_are_found_by_class_and_by_interface() {
    let mut a = Assembler::new();
    let shape = a.class(ClassKind::Interface, None, &[]);
    let base = a.class(ClassKind::Class, None, &[shape]);
    let [child, heir] = [(); 2].map(|()| a.class(ClassKind::Class, Some(base), &[]));
    let (area, name, missing) = (a.method(shape), a.method(base), a.method(base));
    for (class, method, answer) in
        [(base, area, 1), (child, area, 2), (base, name, 3), (child, name, 4)]
    {
        a.bind(class, method, answer);
    }
    let show = a.show;
    let calls =
        |class| [New(class), Dup, Upcast(shape), CallMethod(area), show, CallMethod(name), show];
    assert_eq!(a.run(&[], &[base, child, heir].map(calls).concat()), "1 3 2 4 1 3");
    assert!(a.run(&[], &[New(child), CallMethod(missing)]).contains("does not implement"));

    let is_a = |class, wanted| [New(class), Downcast(wanted), IsNull, BOOL_TO_INT, show];
    assert_eq!(
        a.run(&[], &[is_a(child, shape), is_a(child, base), is_a(heir, child)].concat()),
        "0 0 1"
    );
}

#[test]
fn function_values_take_their_environment_first() {
    let mut a = Assembler::new();
    let class = a.plain_class();
    let field = a.field(class, INT);
    let add = a.function(
        &[Type::Object(class), INT],
        &[INT],
        &[],
        &[get(0), FieldGet(field), get(1), ADD, Return],
    );
    let double = a.function(&[INT], &[INT], &[], &[get(0), Dup, ADD, Return]);
    let (unary, other) = (a.signature(&[INT], &[INT]), a.signature(&[], &[]));
    let show = a.show;
    let bound =
        [New(class), Dup, int(40), FieldSet(field), ClosureNew(add, unary), New(class), Drop];
    assert_eq!(a.run(&[], &[&bound[..], &[int(2), CallValue(unary), show]].concat()), "42");
    assert_eq!(a.run(&[], &[FunctionNew(double), int(4), CallValue(unary), show]), "8");
    assert_eq!(
        a.run(&[], &[Zero(Type::Function(unary)), int(4), CallValue(unary)]),
        "use of a null reference"
    );
    let is = |signature| {
        [FunctionNew(double), ToAny, AnyIs(Type::Function(signature)), BOOL_TO_INT, show]
    };
    assert_eq!(a.run(&[], &[is(unary), is(other)].concat()), "1 0");
}

#[test]
fn a_throw_unwinds_to_the_innermost_catch() {
    let mut a = Assembler::new();
    let show = a.show;
    let thrower = a.function(&[], &[], &[], &[int(5), ToAny, Throw]);
    let mut catcher = |callee, then: &[_]| {
        let code =
            [&[int(1), set(0), int(99), Call(callee), Return, AnyTo(INT), get(0), ADD], then]
                .concat();
        let function = a.function(&[], &[], &[INT], &code);
        a.module.functions[function].catches.push(Catch {
            start: id(0),
            end: id(4),
            target: id(5),
        });
        function
    };
    let rethrower = catcher(thrower, &[ToAny, Throw]);
    let outer = catcher(rethrower, &[show, Return]);
    assert_eq!(a.run(&[], &[int(3), Call(outer), show]), "7 3");
    assert_eq!(a.run(&[], &[Call(rethrower)]), "a thrown value was not caught");
    let message = a.data(BYTES, b"stop\x1b");
    assert_eq!(a.run(&[], &[message, Abort]), "stop\\u{1b}");
}

#[test]
fn arrays_resize_copy_and_hold_several_members() {
    let mut a = Assembler::new();
    let (ints, pairs) = (a.list(&[INT]), a.list(&[INT, Type::Any]));
    let (show, locals) = (a.show, [Type::Array(ints), Type::Array(pairs)]);
    let data = a.data(locals[0], &[1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0]);
    let at = |index| [get(0), int(index), ArrayGet(0), show];
    let resize = |length| [get(0), int(length), ArrayResize];
    let copy = |count| [get(0), int(1), get(0), int(0), int(count), ArrayCopy];
    let code = [
        &[data, set(0)][..],
        &copy(2),
        &resize(500),
        &at(2),
        &at(499),
        &resize(1),
        &resize(3),
        &at(1),
        &copy(3),
    ];
    assert_eq!(a.run(&locals, &code.concat()), "2 0 0 a count of 3 is out of range: at most 2 fit");

    let store =
        [get(1), int(1), int(2), ArrayNew(ints), ToAny, ArraySet(1), int(9), ArrayNew(ints), Drop];
    let load = |index| [get(1), int(index), ArrayGet(1), AnyTo(locals[0]), ArrayLen, show];
    let code = [&[int(2), ArrayNew(pairs), set(1)][..], &store, &load(1), &load(2)];
    assert_eq!(a.run(&locals, &code.concat()), "2 index 2 is out of range: the length is 2");
}

#[test]
fn strings_of_both_widths() {
    let mut a = Assembler::new();
    let (show, print) = (a.show, a.native("print.str", &[BYTES], &[]));
    let (ab, c) = (a.data(BYTES, b"ab"), a.data(BYTES, b"\xff"));
    assert_eq!(
        a.run(&[], &[ab, Zero(BYTES), StrConcat, ab, StrConcat, Dup, print, StrLen, show]),
        "abab4"
    );
    assert_eq!(a.run(&[], &[ab, c, StrCompare, show, ab, Zero(BYTES), StrCompare, show]), "-1 1");
    assert_eq!(a.run(&[], &[ab, int(2), StrAt]), "index 2 is out of range: the length is 2");

    let (low, high) =
        (a.data(Type::Str(Unit::Wide), &[0xff, 0]), a.data(Type::Str(Unit::Wide), &[0, 1]));
    let unit = [low, high, StrConcat, int(1), StrAt, Convert(Scalar::U16, Scalar::I32), show];
    assert_eq!(a.run(&[], &[&unit[..], &[low, high, StrCompare, show]].concat()), "256 -1");
}

#[test]
fn an_any_gives_back_only_what_it_holds() {
    let mut a = Assembler::new();
    let class = a.plain_class();
    let (object, field, global, show) =
        (Type::Object(class), a.field(class, Type::Any), a.global(Type::Any), a.show);
    let test = |value, test| [value, ToAny, test, BOOL_TO_INT, show];
    let tests = [
        test(int(0), AnyIs(INT)),
        test(int(0), AnyIs(Scalar::U32.into())),
        test(Zero(BYTES), AnyIs(BYTES)),
        test(New(class), AnyIs(object)),
        test(Zero(object), AnyIs(object)),
        test(Zero(object), AnyIsEmpty),
    ];
    assert_eq!(a.run(&[], &tests.concat()), "1 0 1 1 0 1");
    assert_eq!(a.run(&[], &[Zero(Type::Any), AnyTo(object), IsNull, BOOL_TO_INT, show]), "1");
    assert!(a.run(&[], &[int(8), ToAny, AnyTo(object)]).contains("does not have the type"));

    let store = [
        New(class),
        Dup,
        int(6),
        ToAny,
        FieldSet(field),
        ToAny,
        GlobalSet(global),
        New(class),
        Drop,
    ];
    let load = [GlobalGet(global), AnyTo(object), FieldGet(field), AnyTo(INT), show];
    assert_eq!(a.run(&[], &[&store[..], &load].concat()), "6");
}

#[test]
fn a_borrow_reaches_locals_globals_fields_and_elements() {
    let mut a = Assembler::new();
    let (one, two) = (a.list(&[INT]), a.list(&[INT, INT]));
    let bump = [get(0), get(0), PointerGet(0), int(1), ADD, PointerSet(0), Return];
    let bump = Call(a.function(&[Type::Borrow(one)], &[], &[], &bump));
    let class = a.plain_class();
    let ([first, second], global, show) =
        ([(); 2].map(|()| a.field(class, INT)), a.global(INT), a.show);

    // The local is read before the call changes it.
    assert_eq!(a.run(&[INT], &[get(0), LocalAddress(id(0), one), bump, show, get(0), show]), "0 1");
    assert_eq!(
        a.run(&[], &[GlobalAddress(global, one), ToBorrow, bump, GlobalGet(global), show]),
        "1"
    );
    let field = [
        New(class),
        Dup,
        FieldAddress(first, two),
        PointerNarrow(1, one),
        ToBorrow,
        bump,
        FieldGet(second),
        show,
    ];
    assert_eq!(a.run(&[], &field), "1");
    let element = [
        int(2),
        ArrayNew(one),
        Dup,
        int(1),
        ElementAddress(0, one),
        ToBorrow,
        bump,
        int(1),
        ArrayGet(0),
        show,
    ];
    assert_eq!(a.run(&[], &element), "1");
    assert_eq!(a.run(&[], &[Zero(Type::Borrow(one)), bump]), "use of a null reference");
    assert!(
        a.run(&[], &[New(class), FieldAddress(first, one), int(1), PointerStep])
            .contains("outside its target")
    );
}

#[test]
fn a_pointer_survives_a_resize_and_notices_a_delete() {
    let mut a = Assembler::new();
    let small = a.list(&[Scalar::I8.into()]);
    let (show, locals) = (a.show, [Type::Array(small), Type::Pointer(small)]);
    let start = [
        int(1),
        ArrayNew(small),
        set(0),
        get(0),
        int(0),
        ElementAddress(0, small),
        int(2),
        PointerStep,
        set(1),
    ];
    let read = [get(1), PointerGet(0), Convert(Scalar::I8, Scalar::I32), show];
    let grow = [get(0), int(999), ArrayResize, get(1), Const((-5_i8).into()), PointerSet(0)];
    assert_eq!(
        a.run(&locals, &[&start[..], &read].concat()),
        "index 2 is out of range: the length is 1"
    );
    let forget = [Zero(locals[0]), set(0), int(999), ArrayNew(small), Drop];
    assert_eq!(a.run(&locals, &[&start[..], &grow, &forget, &read].concat()), "-5");
    assert_eq!(
        a.run(&locals, &[&start[..], &grow, &[get(0), Delete], &read].concat()),
        "use of a deleted object or array"
    );
}

#[test]
fn a_large_object_keeps_its_fields() {
    let mut a = Assembler::new();
    let class = a.plain_class();
    let last = [(); 100].map(|()| a.field(class, Type::Object(class)))[99];
    let code = [
        New(class),
        Dup,
        New(class),
        FieldSet(last),
        New(class),
        Drop,
        FieldGet(last),
        FieldGet(last),
        IsNull,
    ];
    assert_eq!(a.run(&[], &[&code[..], &[BOOL_TO_INT, a.show]].concat()), "1");
}
