//! Writes `.pbc` files that are as costly to load as we know how to make them, and that do nothing.
//!
//!     cargo run -p pentad-vm --example costly_files FOLDER

#[path = "../tests/machine/assembler.rs"]
#[expect(dead_code, reason = "the VM's own tests use the rest")]
mod assembler;

use std::path::PathBuf;
use std::{env, fs, io};

use assembler::{Assembler, INT, get};
use pentad_bytecode::Op::{self, *};
use pentad_bytecode::{BinaryOp, ClassKind, Type, limits, verify};

/// The size of each file that can be made any size.
const BYTES: usize = 2 << 20;
const WIDE: usize = limits::LIST_LENGTH;

/// A function that is never run.
fn add(a: &mut Assembler, locals: &[Type], code: &[Op]) {
    a.function(&[], &[], locals, &[code, &[Return]].concat());
}

fn call_of(a: &mut Assembler, params: &[Type], results: &[Type]) -> Op {
    Call(a.function(params, results, &[], &[Zero(Type::Any), Throw]))
}

fn wide_calls(a: &mut Assembler) {
    let (make, pass) = (call_of(a, &[], &[INT; WIDE]), call_of(a, &[INT; WIDE], &[INT; WIDE]));
    add(a, &[], &[vec![make], vec![pass; BYTES / 2]].concat());
}

/// No two calls find the same stack and take the same list, and each argument is of a subclass.
fn unlike_wide_calls(a: &mut Assembler) {
    let root = a.plain_class();
    let leaf = (0..100).fold(root, |base, _| a.class(ClassKind::Class, Some(base), &[]));
    let [root, leaf] = [root, leaf].map(|class| [Type::Object(class); WIDE]);
    let mut code = vec![call_of(a, &[], &leaf)];
    let calls: Vec<_> =
        (WIDE - 60..WIDE).map(|count| call_of(a, &root[..count], &leaf[..count])).collect();
    code.extend([&calls[..], &[Dup]].concat().repeat(BYTES / 2 / calls.len()));
    add(a, &[], &code);
}

fn wide_functions(a: &mut Assembler) {
    (0..BYTES / 20).for_each(|_| _ = a.function(&[Type::Any; WIDE], &[], &[], &[Return]));
}

fn wide_locals(a: &mut Assembler) {
    let wide = Type::Array(a.list(&[INT; WIDE]));
    add(a, &vec![wide; BYTES / 2], &[]);
}

fn slow_instructions(a: &mut Assembler) {
    add(a, &[Type::Any], &[vec![get(0)], vec![TableKeys; BYTES]].concat());
}

fn fallbacks(a: &mut Assembler) {
    let fallback = a.function(&[Type::Any; 2], &[Type::Any], &[], &[get(0), Return]);
    let sums = [Dup, AnyBinary(BinaryOp::Add, fallback)].repeat(BYTES / 4);
    add(a, &[Type::Any], &[vec![get(0)], sums].concat());
}

/// Small, but near the limits on operand stacks and on the members of classes.
fn fixed_limits(a: &mut Assembler) {
    for ty in [INT, Type::BOOL, assembler::BYTES, Type::Scalar(pentad_bytecode::Scalar::F64)] {
        let make = call_of(a, &[], &[ty; WIDE]);
        add(a, &[], &vec![make; limits::FRAME_SLOTS as usize / WIDE - 1]);
    }
    let base = a.plain_class();
    (0..2800).for_each(|_| _ = a.field(base, Type::Any));
    (0..2900).for_each(|_| _ = a.class(ClassKind::Class, Some(base), &[]));
}

fn main() -> io::Result<()> {
    let folder = env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?;
    let write = |name: &str, fill: fn(&mut Assembler)| {
        let mut a = Assembler::new();
        fill(&mut a);
        let module = verify(a.finish(&[], &[])).map_err(io::Error::other)?;
        fs::write(PathBuf::from(&folder).join(name).with_extension("pbc"), module.encode())
    };
    write("wide_calls", wide_calls)?;
    write("unlike_wide_calls", unlike_wide_calls)?;
    write("wide_functions", wide_functions)?;
    write("wide_locals", wide_locals)?;
    write("slow_instructions", slow_instructions)?;
    write("fallbacks", fallbacks)?;
    write("fixed_limits", fixed_limits)
}
