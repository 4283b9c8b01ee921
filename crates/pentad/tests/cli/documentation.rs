//! Keeps the documentation true. With `UPDATE_DOCS=1`, rewrites its generated parts instead.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use pentad_bytecode::INSTRUCTIONS;
use pentad_parser::Level;
use pentad_parser::jflat::Dialect;

use crate::sandbox::*;

/// Checks the text between `<!-- NAME -->` and the `<!-- end -->` after it.
pub(crate) fn check_generated(page: &str, name: &str, wanted: &str) {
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
        writeln!(table, "| {} | {grouping} |", spelled(level)).unwrap();
    }
    table
}

#[test]
fn the_precedence_tables_are_the_parsers() {
    use pentad_parser::{butter, joao, monkey2, zscript};
    check_generated("docs/languages/jflat.md", "jflat", &precedence(Dialect::JFlat.precedence()));
    check_generated("docs/languages/jflat.md", "dice", &precedence(Dialect::Dice.precedence()));
    let others = [
        ("zscript", zscript::PRECEDENCE),
        ("monkey2", monkey2::PRECEDENCE),
        ("joao", joao::PRECEDENCE),
        ("butter", butter::PRECEDENCE),
    ];
    for (language, levels) in others {
        check_generated(
            &format!("docs/languages/{language}.md"),
            "precedence",
            &precedence(levels),
        );
    }

    let all = [&[("jflat", Dialect::JFlat.precedence())], &others[..]].concat();
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut table = row(all.iter().map(|(name, _)| name.to_string()).collect())
        + &"|---".repeat(all.len())
        + "|\n";
    for rank in 0..all.iter().map(|(_, levels)| levels.len()).max().unwrap() {
        table += &row(all
            .iter()
            .map(|(_, levels)| levels.get(rank).map(spelled).unwrap_or_default())
            .collect());
    }
    check_generated("docs/operators.md", "precedence", &table);
}

fn spelled(level: &Level) -> String {
    format!("`{}`", level.spellings().join("` `").replace('|', "\\|"))
}

/// A `console` block holds `$ pentad` commands, each followed by what it prints.
#[test]
fn the_commands_shown_have_real_output() {
    for page in ["README.md", "docs/cli.md", "docs/operators.md"] {
        let text = fs::read_to_string(repository().join(page)).unwrap();
        let blocks =
            text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        let runs: Vec<_> = blocks.flat_map(|block| block.split("$ pentad ").skip(1)).collect();
        assert!(!runs.is_empty());
        for run in runs {
            let (command, shown) = run.split_once('\n').unwrap();
            // Every other piece was in quotes.
            let words = |(position, piece): (usize, &str)| -> Vec<String> {
                if position % 2 == 1 {
                    vec![piece.into()]
                } else {
                    piece.split_whitespace().map(Into::into).collect()
                }
            };
            let arguments = command.split('\'').enumerate().flat_map(words);
            let ran = Ran::of(Command::new(PENTAD).args(arguments).current_dir(repository()));
            assert_eq!(ran.errors + &ran.output, shown, "{page}: {command}");
        }
    }
}

fn engine() -> PathBuf {
    repository().join("spec-tests/engine")
}

/// The language and the text of each fenced block.
fn fenced(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

#[test]
fn each_code_is_explained_with_an_example_that_gives_it() {
    let read = |path| fs::read_to_string(repository().join(path)).unwrap();
    let manual = read("crates/pentad/src/bin/pentad/codes.md");
    check_generated("docs/messages.md", "codes", &manual);
    let (dir, source) = (Sandbox::new(), read("crates/parser/src/diagnostic.rs"));
    let variants = source.split("pub enum Code {").nth(1).unwrap().split('}').next().unwrap();
    assert_eq!(manual.matches("\n## ").count(), variants.matches(" = ").count());
    let mut wrong = Vec::new();
    for section in manual.split("\n## ").skip(1) {
        let (code, heading) = (&section[..5], section.lines().next().unwrap());
        assert!(dir.pentad(&format!("explain {code}")).succeeds().starts_with(heading));
        // No program should cause an internal error.
        assert_eq!(fenced(section).count(), usize::from(code != "E0999"), "{code}");
        for (language, example) in fenced(section) {
            let command = match code {
                "E0107" | "E0110" => "run".into(),
                "W1006" | "W1007" => format!("check --engine {}", engine().display()),
                _ => "check".into(),
            };
            let arguments = format!("{command} a --lang {language} --message-format short");
            let errors = dir.write("a", example).pentad(&arguments).errors;
            if !errors.contains(&format!("[{code}]")) {
                wrong.push((code, errors));
            }
        }
    }
    assert_eq!(wrong, []);
}

/// In a tour, each program is followed by what it prints.
#[test]
fn the_programs_of_the_tours_print_what_is_shown() {
    let dir = Sandbox::new();
    for language in ["zscript", "monkey2", "joao", "jflat", "butter"] {
        let page = fs::read_to_string(repository().join(format!("docs/tours/{language}.md")));
        let page = page.unwrap();
        let blocks: Vec<_> = fenced(&page).collect();
        assert!(blocks.len() >= 6 && blocks.len() % 2 == 0, "{language}");
        for pair in blocks.chunks(2) {
            let ran = dir.write("a", pair[0].1).pentad(&format!("run a --lang {language}"));
            assert_eq!(ran.errors + &ran.output, pair[1].1, "{}", pair[0].1);
        }
    }
}

/// A block on a language's page is a whole file. If it is a mod's, its tests pass.
#[test]
fn the_programs_of_the_language_pages_are_accepted() {
    let (dir, mut count) = (Sandbox::new(), 0);
    for page in repository().join("docs/languages").read_dir().unwrap() {
        for (language, example) in fenced(&fs::read_to_string(page.unwrap().path()).unwrap()) {
            let command = match language {
                "zscript" => format!("test --engine {}", engine().display()),
                _ => format!("check --lang {language}"),
            };
            dir.write("a.zs", example)
                .pentad(&format!("{command} --deny-warnings a.zs"))
                .succeeds();
            count += 1;
        }
    }
    assert!(count >= 2);
}

/// In a `repl` block, what follows a prompt is typed, and the other lines are printed.
#[test]
fn the_session_shown_has_real_output() {
    let page = fs::read_to_string(repository().join("docs/cli.md")).unwrap();
    let block = page.split("```repl\n").nth(1).unwrap().split("```").next().unwrap();
    let (prompted, printed): (Vec<_>, Vec<_>) =
        block.split_inclusive('\n').partition(|it| it.contains("> "));
    let typed: String = prompted.iter().map(|line| line.split_once("> ").unwrap().1).collect();
    let arguments = format!("--lang {}", block.split_once('>').unwrap().0);
    assert_eq!(crate::repl::feed(&Sandbox::new(), &arguments, &typed).succeeds(), printed.concat());
}
