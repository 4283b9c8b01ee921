//! Keeps the documentation true. With `UPDATE_DOCS=1`, rewrites its generated parts instead.

use std::fmt::Write;
use std::process::Command;
use std::{env, fs};

use pentad_bytecode::INSTRUCTIONS;
use pentad_parser::Level;
use pentad_parser::jflat::Dialect;

use crate::sandbox::*;

/// Checks the text between `<!-- NAME -->` and the `<!-- end -->` after it.
fn check_generated(page: &str, name: &str, wanted: &str) {
    let path = repository().join(page);
    let text = fs::read_to_string(&path).unwrap();
    let opening = format!("<!-- {name} -->\n");
    let (before, rest) = text.split_once(&opening).expect("the page has the section");
    let (found, after) = rest.split_once("<!-- end -->").expect("the section ends");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, format!("{before}{opening}{wanted}<!-- end -->{after}")).unwrap();
    } else {
        assert_eq!(found, wanted, "{page} is stale; run `UPDATE_DOCS=1 cargo test documentation`");
    }
}

#[test]
fn the_bytecode_reference_is_current() {
    let mut table = String::from("| Opcode | Instruction | Stack | Meaning |\n|---|---|---|---|\n");
    for row in INSTRUCTIONS {
        let (mut opcode, mut name) = (format!("{:02X}", row.opcode), row.mnemonic.to_owned());
        let mut doc = row.doc.to_owned();
        if let [_, more @ ..] = row.types {
            if !more.is_empty() {
                write!(opcode, "-{:02X}", usize::from(row.opcode) + more.len()).unwrap();
            }
            name += ".T";
            let types: Vec<_> = row.types.iter().map(ToString::to_string).collect();
            write!(doc, " T: {}.", types.join(" ")).unwrap();
        }
        for (immediate, ty) in row.immediates {
            write!(name, " {immediate}:{ty}").unwrap();
        }
        writeln!(table, "| {opcode} | `{name}` | `{}` | {doc} |", row.effect).unwrap();
    }
    check_generated("docs/bytecode.md", "instructions", &table);

    let mut table = String::from("| Native | Meaning |\n|---|---|\n");
    for native in pentad_vm::natives() {
        writeln!(table, "| `{}{}` | {} |", native.name, native.signature(), native.doc).unwrap();
    }
    check_generated("docs/bytecode.md", "natives", &table);
}

fn precedence(levels: &[Level]) -> String {
    let mut table = String::from("| Operators, tightest first | Grouping |\n|---|---|\n");
    for level in levels {
        let grouping = match level {
            Level::Prefix(_) => "prefix",
            Level::Left(_) => "left",
            Level::Right(_) | Level::Conditional => "right",
        };
        writeln!(table, "| `{}` | {grouping} |", level.spellings().join("` `").replace('|', "\\|"))
            .unwrap();
    }
    table
}

#[test]
fn the_precedence_tables_are_the_parsers() {
    check_generated("docs/languages/jflat.md", "jflat", &precedence(Dialect::JFlat.precedence()));
    check_generated("docs/languages/jflat.md", "dice", &precedence(Dialect::Dice.precedence()));
    check_generated(
        "docs/languages/zscript.md",
        "precedence",
        &precedence(pentad_parser::zscript::PRECEDENCE),
    );
}

/// A `console` block holds one `$ cargo run` command, then what it prints.
#[test]
fn the_readme_shows_real_output() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    let blocks: Vec<_> = readme
        .split("```console\n$ ")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let (command, shown) = block.split_once('\n').unwrap();
        let arguments = command.strip_prefix("cargo run -q --release -- ").unwrap().split(' ');
        let ran = Ran::of(Command::new(PENTAD).args(arguments).current_dir(repository()));
        assert_eq!(ran.output + &ran.errors, shown, "{command}");
    }
}
