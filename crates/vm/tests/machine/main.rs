//! Tests of the verifier and the VM, on modules that are assembled here rather than compiled.

mod accounting;
mod assembler;
mod build_flags;
mod dispatch;
mod file;
mod fusion;
mod generated;
mod generator;
mod instructions;
mod limits;
mod session;
mod stopping;
#[cfg(jit)]
mod tiers;
mod verifier;
