//! Reads the compiler's flags, for the build script and its tests.

/// The `-C` options that leave the code of a function as the optimiser made it.
const HARMLESS: &str = "code-model codegen-units collapse-macro-debuginfo control-flow-guard \
    debug-assertions debuginfo default-linker-libraries dlltool dwarf-version embed-bitcode \
    extra-filename force-frame-pointers force-unwind-tables incremental link-arg link-args \
    link-dead-code link-self-contained linker linker-flavor linker-features lto metadata no-redzone \
    panic prefer-dynamic profile-use relocation-model relro-level remark rpath save-temps \
    split-debuginfo strip symbol-mangling-version target-cpu target-feature";

/// `flags` is as in `CARGO_ENCODED_RUSTFLAGS`, and overrides the profile's `level` of optimisation.
pub(crate) fn keep_tail_calls<'a>(mut level: &'a str, flags: &'a str) -> bool {
    let mut flags = flags.split('\x1f');
    while let Some(flag) = flags.next() {
        let option = match flag {
            "-O" => Some("opt-level=3"),
            "-C" | "--codegen" => flags.next(),
            // Sanitizers are among these, and a response file may hold anything.
            _ if flag.starts_with("-Z") || flag.starts_with('@') => return false,
            _ => flag.strip_prefix("-C").or_else(|| flag.strip_prefix("--codegen=")),
        };
        let Some(option) = option else { continue };
        let (name, value) = option.split_once('=').unwrap_or((option, ""));
        match &*name.replace('_', "-") {
            "opt-level" => level = value,
            name if HARMLESS.split(' ').any(|it| it == name) => {}
            _ => return false,
        }
    }
    matches!(level, "2" | "3")
}
