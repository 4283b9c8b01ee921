//! Chooses how handlers reach each other.
//!
//! Stable Rust does not promise tail calls, so we rely on them only where the optimiser is known to
//! make them: optimised builds for targets that pass every handler argument in a register.

use std::env;

fn main() {
    let setting = |name| env::var(name).unwrap_or_default();
    let is_set = |name| env::var_os(name).is_some();

    let optimised =
        matches!(&*setting("OPT_LEVEL"), "2" | "3") && !is_set("CARGO_CFG_DEBUG_ASSERTIONS");
    let known_target = matches!(&*setting("CARGO_CFG_TARGET_ARCH"), "x86_64" | "aarch64")
        && is_set("CARGO_CFG_UNIX");

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    if optimised && known_target && !is_set("CARGO_FEATURE_PLAIN_LOOP") {
        println!("cargo::rustc-cfg=threaded");
    }
}
