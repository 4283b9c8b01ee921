//! The functions that modules import from the VM. Languages build their libraries on these.
//!
//! A native's name, signature and meaning are part of the file format: one is never changed.

#[allow(unsafe_code)]
mod abi;
mod decimal;
mod files;
mod parse;
mod print;
mod printf;
mod system;
mod text;

use pentad_bytecode::{ListId, Module, Native};

use crate::LinkError;
use abi::Kind;
pub use abi::NativeInfo;
pub(crate) use abi::Output;
pub(crate) use system::System;

/// Every native that this VM provides.
pub fn natives() -> impl Iterator<Item = &'static NativeInfo> {
    [
        print::NATIVES,
        system::NATIVES,
        files::NATIVES,
        text::NATIVES,
        parse::NATIVES,
        printf::NATIVES,
    ]
    .into_iter()
    .flatten()
}

pub(crate) fn resolve(module: &Module, import: &Native) -> Result<&'static NativeInfo, LinkError> {
    let native = natives()
        .find(|native| native.name == import.name)
        .ok_or_else(|| LinkError::UnknownNative(import.name.clone()))?;
    let has_kinds = |list: ListId, kinds: &[Kind]| {
        module.lists[list]
            .iter()
            .map(|&ty| Kind::of(ty, module))
            .eq(kinds.iter().copied().map(Some))
    };
    if has_kinds(import.signature.params, native.params)
        && has_kinds(import.signature.results, native.result.as_slice())
    {
        Ok(native)
    } else {
        Err(LinkError::NativeSignature(import.name.clone()))
    }
}
