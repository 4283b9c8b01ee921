//! Snapshots of what users read: compile errors, run-time errors and listings.

use std::fs;
use std::path::Path;

use crate::sandbox::*;

/// Each file under `diagnostics/` is compiled and, if that works, run with its source deleted.
#[test]
fn diagnostics() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/diagnostics");
    for language in fs::read_dir(folder).unwrap() {
        for entry in fs::read_dir(language.unwrap().path()).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap();
            let dir = Sandbox::new();
            let compiled = dir
                .write(name, fs::read(&path).unwrap())
                .pentad(&format!("compile {name} -o a.pbc"));
            fs::remove_file(dir.path(name)).unwrap();
            let report = compiled.errors
                + &if compiled.status == 0 { dir.vm("a.pbc").errors } else { String::new() };
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(name, report);
            });
        }
    }
}

#[test]
fn a_listing_shows_each_conversion_and_its_source_line() {
    let dir = Sandbox::new();
    let source = "class Shape {}\nclass Square extends Shape {\n    public class Shape mix(int i, float f, char c) {\n        i = i + f;\n        f = f * (2 + 3);\n        c += 1;\n        while (i < f and not (c == 0)) i += 1;\n        return this;\n    }\n}\n";
    dir.write("mix.jf", source.to_owned() + &jflat_main(""));
    let function = |arguments| {
        let listing = dir.pentad(arguments).output;
        listing
            .split("\n\n")
            .find(|part| part.starts_with("function Square.mix"))
            .unwrap()
            .to_owned()
    };
    insta::assert_snapshot!(function("disasm -O0 mix.jf"));
    assert!(function("disasm mix.jf").contains("const.f64 5.0"));
}

#[test]
fn colour_is_asked_for_and_never_reaches_a_pipe() {
    let root = pentad::Root::file("a.jf", b"class", pentad::Language::JFlat);
    assert!(pentad::Engine::new().check(root, &pentad::NoFiles).coloured().contains('\x1b'));

    let dir = Sandbox::new();
    dir.write("a.jf", "class \x1b[31m");
    let ran = dir.pentad("check a.jf");
    assert!(ran.errors.contains("U+001B") && !ran.errors.contains('\x1b'), "{ran:?}");
}
