//! The work on strings, arrays, maps, objects and calls that `pentad bench` times.

use pentad_bytecode::*;

use super::assembly::{Assembly, Operand, Operation};

const INT: Type = Type::I32;
const TEXT: Type = Type::Str(Unit::Byte);
/// How many keys a map or table has.
const KEYS: i32 = 100;

pub(super) fn instructions(assembly: &mut Assembly) -> Vec<Operation> {
    [strings, arrays, maps, tables, objects].into_iter().flat_map(|rows| rows(assembly)).collect()
}

fn row(name: &str, op: Op, operands: &[&Operand], result: impl Into<Option<Type>>) -> Operation {
    let operands = operands.iter().copied().cloned().collect();
    Operation { name: name.into(), op, operands, result: result.into() }
}

fn int(value: i32) -> Operand {
    Value::from(value).into()
}

fn constant(assembly: &mut Assembly, text: &str) -> ConstantId {
    assembly.module.constants.push(Constant { ty: TEXT, bytes: text.as_bytes().into() })
}

fn text(assembly: &mut Assembly, text: &str) -> Operand {
    Operand { ty: TEXT, code: vec![Op::Data(constant(assembly, text))] }
}

fn array(assembly: &mut Assembly, members: &[Type], length: i32) -> Operand {
    let members = assembly.list(members);
    Operand {
        ty: Type::Array(members),
        code: vec![Op::Const(length.into()), Op::ArrayNew(members)],
    }
}

fn strings(assembly: &mut Assembly) -> Vec<Operation> {
    let [a, b, part] = ["rocket launcher", "rocket lawnmower", "cher"].map(|it| text(assembly, it));
    let mut native = |name: &str, operands: &[&Operand], result: Type| {
        let params: Vec<Type> = operands.iter().map(|it| it.ty).collect();
        let signature = assembly.signature(&params, &[result]);
        let native = assembly.module.natives.push(Native { name: name.into(), signature });
        row(name, Op::CallNative(native), operands, result)
    };
    vec![
        row("str.len", Op::StrLen, &[&a], INT),
        row("str.at", Op::StrAt, &[&a, &int(3)], Type::from(Scalar::U8)),
        row("str.compare", Op::StrCompare, &[&a, &b], INT),
        row("str.concat", Op::StrConcat, &[&a, &b], TEXT),
        native("str8.slice", &[&a, &int(2), &int(9)], TEXT),
        native("str8.find", &[&a, &part, &int(0)], INT),
        native("str8.of_i64", &[&Value::from(1_000_003_i64).into()], TEXT),
    ]
}

fn arrays(assembly: &mut Assembly) -> Vec<Operation> {
    let (items, members) = (array(assembly, &[INT], 8), assembly.list(&[INT]));
    vec![
        row("array.len", Op::ArrayLen, &[&items], INT),
        row("array.get", Op::ArrayGet(0), &[&items, &int(3)], INT),
        row("array.set", Op::ArraySet(0), &[&items, &int(3), &int(1)], None),
        row("array.new", Op::ArrayNew(members), &[&int(8)], items.ty),
    ]
}

fn maps(assembly: &mut Assembly) -> Vec<Operation> {
    let numbers: Vec<Operand> = (0..KEYS).map(int).collect();
    let words = (0..KEYS).map(|key| text(assembly, &format!("key {key}"))).collect();
    let finding = |(name, keys): (&str, Vec<Operand>)| {
        let mut map = array(assembly, &[INT, keys[0].ty], 256);
        for key in &keys {
            map.code.extend([&[Op::Dup], &key.code[..], &[Op::HashAdd, Op::Drop]].concat());
        }
        row(name, Op::HashFind, &[&map, &keys[0]], INT)
    };
    [("hash.find i32", numbers), ("hash.find str8", words)].map(finding).into()
}

fn tables(assembly: &mut Assembly) -> Vec<Operation> {
    let read = assembly.idle_function(&[Type::Any; 2], &[Type::Any]);
    let write = assembly.idle_function(&[Type::Any; 3], &[]);
    let mut table = Operand { ty: Type::Any, code: vec![Op::Const(0.into()), Op::TableNew] };
    for key in 0..KEYS {
        let word = constant(assembly, &format!("key {key}"));
        for key in [Op::Const(i64::from(key).into()), Op::Data(word)] {
            table.code.extend([Op::Dup, key, Op::ToAny, Op::Dup, Op::TablePut]);
        }
    }
    let (index, word) = (Operand::from(Value::from(3_i64)), text(assembly, "key 3").to_any());
    let field = constant(assembly, "key 7");
    vec![
        row("table.get i64", Op::TableGet(read), &[&table, &index], Type::Any),
        row("table.get str8", Op::TableGet(read), &[&table, &word], Type::Any),
        row("table.field", Op::TableField(field, read), &[&table], Type::Any),
        row("table.set i64", Op::TableSet(write), &[&table, &index, &index], None),
        row("table.set str8", Op::TableSet(write), &[&table, &word, &index], None),
    ]
}

/// The calls are of functions that do nothing, and the method is overridden.
fn objects(assembly: &mut Assembly) -> Vec<Operation> {
    let (signature, owner) =
        (assembly.signature(&[INT], &[INT]), assembly.module.classes.next_idx());
    let method = assembly.module.methods.push(Method { name: "method".into(), owner, signature });
    let field = assembly.module.fields.push(Field { name: "field".into(), owner, ty: INT });
    for base in [None, Some(owner)] {
        let function = assembly.idle_function(&[Type::Object(owner), INT], &[INT]);
        assembly.module.classes.push(Class {
            name: "class".into(),
            kind: ClassKind::Class,
            base,
            interfaces: Vec::new(),
            bindings: vec![Binding { method, function }],
        });
    }
    let function = assembly.idle_function(&[INT], &[INT]);
    let object = Operand { ty: Type::Object(owner), code: vec![Op::New(owner)] };
    let value = Operand { ty: Type::Function(signature), code: vec![Op::FunctionNew(function)] };
    vec![
        row("new", Op::New(owner), &[], object.ty),
        row("field.get", Op::FieldGet(field), &[&object], INT),
        row("field.set", Op::FieldSet(field), &[&object, &int(1)], None),
        row("call", Op::Call(function), &[&int(1)], INT),
        row("call.method", Op::CallMethod(method), &[&object, &int(1)], INT),
        row("call.value", Op::CallValue(signature), &[&value, &int(1)], INT),
    ]
}
