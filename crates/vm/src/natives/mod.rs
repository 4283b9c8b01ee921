//! The functions that modules import from the VM. Languages build their libraries on these.
//!
//! A native's name, signature and meaning are part of the file format: one is never changed.

#[allow(unsafe_code)]
mod abi;
mod command;
mod decimal;
mod files;
mod parse;
mod paths;
mod print;
mod printf;
mod scratch;
mod search;
mod system;
mod text;

use pentad_bytecode::{HOST_PREFIX, ListId, Module, Native, ValueKind};

use crate::{HostFunction, LinkError};
use abi::Kind;
pub use abi::NativeInfo;
pub(crate) use scratch::Scratch;
pub(crate) use system::{Process, System};

/// Every native that this VM provides.
pub fn natives() -> impl Iterator<Item = &'static NativeInfo> {
    [
        print::NATIVES,
        system::NATIVES,
        system::MACHINE_NATIVES,
        files::NATIVES,
        paths::NATIVES,
        command::NATIVES,
        text::NATIVES,
        parse::NATIVES,
        printf::NATIVES,
    ]
    .into_iter()
    .flatten()
}

pub(crate) enum Import {
    BuiltIn(&'static NativeInfo),
    Host(HostFunction),
}

pub(crate) fn resolve(
    module: &Module,
    import: &Native,
    host: &[HostFunction],
) -> Result<Import, LinkError> {
    let wanted = import.name.strip_prefix(HOST_PREFIX);
    if let Some(function) = host.iter().find(|function| Some(function.name()) == wanted) {
        // The values themselves are checked as they are converted.
        let [params, results] = [import.signature.params, import.signature.results]
            .map(|list| module.lists[list].len());
        let fits = params == function.params().len()
            && results == usize::from(function.result() != ValueKind::Nothing);
        return fits
            .then(|| Import::Host(function.clone()))
            .ok_or_else(|| LinkError::NativeSignature(import.name.clone()));
    }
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
        Ok(Import::BuiltIn(native))
    } else {
        Err(LinkError::NativeSignature(import.name.clone()))
    }
}
