//! The guard of the format: files that were once written must load and print the same for ever.
//!
//! They are never made again. Their sources are beside them only to be read.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use pentad::{Engine, Host, Limits};
use pentad_bytecode::{INSTRUCTIONS, Op, Verified};

use crate::LANGUAGES;

#[test]
fn files_of_every_format_still_run_and_use_every_instruction() {
    let mut unused: BTreeSet<&str> = INSTRUCTIONS.iter().map(|row| row.mnemonic).collect();
    let first = LANGUAGES.map(|language| format!("format_1/{}", language.name()));
    for name in first.into_iter().chain(["format_2/zscript", "format_2/monkey2"].map(String::from))
    {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/api").join(&name);
        let [bytes, wanted] =
            ["pbc", "out"].map(|extension| fs::read(path.with_extension(extension)).unwrap());
        let (mut output, mut host) = (Vec::new(), Host::default());
        host.output = &mut output;
        Engine::new().load(&bytes).unwrap().start(host, Limits::default()).unwrap();
        assert_eq!(String::from_utf8(output), String::from_utf8(wanted), "{name}");

        let module = Verified::decode(&bytes).unwrap().module().clone();
        for &op in module.functions.iter().flat_map(|function| &function.code) {
            let listed = module.show_op(op);
            let word = listed.split(' ').next().unwrap();
            unused.remove(match op {
                Op::Convert(..) => "convert",
                Op::Const(_) | Op::Binary(..) | Op::Compare(..) | Op::Unary(..) => {
                    word.rsplit_once('.').unwrap().0
                }
                _ => word,
            });
        }
    }
    assert_eq!(unused, BTreeSet::new());
}

/// The files above use each instruction in only some of its types, and only some of the natives.
#[test]
fn every_opcode_and_native_of_format_1_remains() {
    let mut known: BTreeSet<String> =
        pentad_vm::natives().map(|it| format!("{}{}", it.name, it.signature())).collect();
    for row in INSTRUCTIONS {
        let typed = row.types.iter().map(|ty| format!("{}.{ty}", row.mnemonic));
        let names = typed.chain(row.types.is_empty().then(|| row.mnemonic.into()));
        known.extend(names.zip(row.opcode..).map(|(name, opcode)| format!("{opcode:02X} {name}")));
    }
    let released = include_str!("format_1/vocabulary.txt").lines();
    assert_eq!(released.filter(|&it| !known.contains(it)).collect::<Vec<_>>(), [""; 0]);
}
