//! Chooses how handlers reach each other, and whether there is a compiled tier.
//!
//! Stable Rust does not promise tail calls, so we rely on them only where the optimiser is known to
//! make them: optimised builds for targets that pass every handler argument in a register, with no
//! flag that we do not know to be harmless.
//!
//! Cargo may not tell a build script about debug assertions, so the crate checks those for itself.

#[path = "build/flags.rs"]
mod flags;

use std::env;

fn main() {
    let setting = |name| env::var(name).unwrap_or_default();
    let is_set = |name| env::var_os(name).is_some();

    let optimised =
        flags::keep_tail_calls(&setting("OPT_LEVEL"), &setting("CARGO_ENCODED_RUSTFLAGS"));
    let known_processor = matches!(&*setting("CARGO_CFG_TARGET_ARCH"), "x86_64" | "aarch64")
        && setting("CARGO_CFG_TARGET_POINTER_WIDTH") == "64";
    let has_system_v = is_set("CARGO_CFG_WINDOWS") && setting("CARGO_CFG_TARGET_ARCH") == "x86_64";
    let known_target = known_processor && (is_set("CARGO_CFG_UNIX") || has_system_v);
    // `cargo llvm-cov` instruments by way of a wrapper, whose flags we cannot see.
    let is_instrumented = is_set("CARGO_LLVM_COV");

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=CARGO_LLVM_COV");
    println!("cargo::rustc-check-cfg=cfg(tail_calls, jit)");
    if known_processor && is_set("CARGO_FEATURE_JIT") {
        println!("cargo::rustc-cfg=jit");
    }
    if optimised && known_target && !is_instrumented && !is_set("CARGO_FEATURE_PLAIN_LOOP") {
        println!("cargo::rustc-cfg=tail_calls");
    }
}
