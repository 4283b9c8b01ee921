//! `compile -o` loses nothing.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use pentad_bytecode::MAGIC;

use crate::sandbox::*;

fn with_program() -> Sandbox {
    let dir = Sandbox::new();
    dir.write("a.jf", jflat_main(""));
    dir
}

#[test]
fn no_source_is_overwritten_even_if_it_was_not_read() {
    let dir = with_program();
    dir.write("b.zs", "mine").write("ZSCRIPT.txt", "mine");
    symlink("b.zs", dir.path("link.pbc")).unwrap();
    for name in ["b.zs", "ZSCRIPT.txt", "link.pbc"] {
        dir.pentad(&format!("compile a.jf -o {name}")).fails(2, "would overwrite a source file");
        assert_eq!(dir.read(name), b"mine");
    }
    // The second time, it exists but is no source.
    (0..2).for_each(|_| _ = dir.pentad("compile a.jf -o new.zs").succeeds());
}

#[test]
fn an_output_keeps_its_permissions_and_its_links() {
    let dir = with_program();
    dir.write("old.pbc", "");
    fs::set_permissions(dir.path("old.pbc"), Permissions::from_mode(0o750)).unwrap();
    for (link, target) in [("to_old", "old.pbc"), ("to_new", "new.pbc")] {
        symlink(target, dir.path(link)).unwrap();
        dir.pentad(&format!("compile a.jf -o {link}")).succeeds();
        assert!(dir.path(link).is_symlink() && dir.read(target).starts_with(&MAGIC));
    }
    assert_eq!(fs::metadata(dir.path("old.pbc")).unwrap().permissions().mode() & 0o777, 0o750);

    symlink("ring", dir.path("ring")).unwrap();
    dir.pentad("compile a.jf -o ring").fails(2, "ring: cannot write it: too many levels");
}

#[test]
fn standard_output_is_a_stream_by_any_name() {
    let dir = with_program();
    dir.write("log", "earlier").pentad("compile a.jf").succeeds();
    let log = File::options().append(true).open(dir.path("log")).unwrap();
    Ran::of(dir.command(PENTAD, "compile a.jf -o /dev/stdout").stdout(log)).succeeds();
    assert_eq!(dir.read("log"), [b"earlier".to_vec(), dir.read("a.pbc")].concat());
}
