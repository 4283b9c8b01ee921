//! A heap goes on to another module only where that is safe.

use pentad_bytecode::*;
use pentad_vm::{Collection, FileAccess, Host, Limits, Session, SessionError};

use crate::assembler::*;

/// Goes on to the module, and gives what this code then prints.
fn advance(session: &mut Session, a: &Assembler, code: &[Op]) -> Result<String, SessionError> {
    let module = a.finish(&[], code);
    let (entry, mut output, mut host) = (module.entry.unwrap(), Vec::new(), Host::default());
    session.advance(verify(module).unwrap())?;
    host.output = &mut output;
    let mut limits = Limits::default();
    limits.collection = Collection::Constant;
    session.call(entry, host, limits).unwrap();
    Ok(String::from_utf8(output).unwrap())
}

/// A session whose globals hold an object, a function value and a string.
fn started() -> (Session, Assembler) {
    let mut a = Assembler::new();
    let (class, function) = (a.plain_class(), a.function(&[], &[INT], &[], &[int(5), Op::Return]));
    let (field, text) = (a.field(class, INT), a.data(BYTES, b"abc"));
    let types = [Type::Object(class), Type::Function(a.signature(&[], &[INT])), BYTES];
    let [object, value, string] = types.map(|ty| a.global(ty));
    #[rustfmt::skip]
    let code = [
        Op::New(class), Op::GlobalSet(object),
        Op::GlobalGet(object), int(4), Op::FieldSet(field),
        Op::FunctionNew(function), Op::GlobalSet(value),
        text, text, Op::StrConcat, Op::GlobalSet(string),
    ];
    a.list(&[Type::Any]);
    let mut session = Session::new(FileAccess::Denied, Collection::Constant);
    advance(&mut session, &a, &code).unwrap();
    (session, a)
}

fn read_back(session: &mut Session, mut a: Assembler) -> Result<String, SessionError> {
    let signature = a.signature(&[], &[INT]);
    #[rustfmt::skip]
    let code = [
        Op::GlobalGet(id(0)), Op::FieldGet(id(0)), a.show,
        Op::GlobalGet(id(1)), Op::CallValue(signature), a.show,
        Op::GlobalGet(id(2)), Op::Data(id(0)), Op::StrConcat, Op::StrLen, a.show,
    ];
    advance(session, &a, &code)
}

#[test]
fn values_survive_additions() {
    let (mut session, mut a) = started();
    let class = a.plain_class();
    a.field(class, BYTES);
    a.list(&[BYTES, BYTES]);
    a.global(Type::Any);
    a.data(BYTES, b"more");
    assert_eq!(read_back(&mut session, a).unwrap(), "4 5 9 ");
}

#[test]
fn what_would_change_a_value_is_refused_and_harms_nothing() {
    let changes: [fn(&mut Assembler); 7] = [
        |a| _ = a.field(id(0), BYTES),
        |a| a.module.fields.raw[0].ty = BYTES,
        |a| a.module.globals.raw[2].ty = Type::Object(id(0)),
        |a| a.module.constants.clear(),
        |a| _ = a.module.functions.pop(),
        |a| {
            let other = a.function(&[INT], &[INT], &[], &[get(0), Op::Return]);
            a.module.functions.swap(id(1), other);
        },
        |a| a.module.lists.last_mut().unwrap().push(INT),
    ];
    for change in changes {
        let (mut session, mut a) = started();
        change(&mut a);
        assert!(matches!(advance(&mut session, &a, &[]), Err(SessionError::Discontinuous)));
        assert_eq!(read_back(&mut session, started().1).unwrap(), "4 5 9 ");
    }
}
