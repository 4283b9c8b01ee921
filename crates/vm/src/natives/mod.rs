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

use index_vec::IndexVec;
use pentad_bytecode::{Form, HOST_PREFIX, ListId, Module, Native, NativeId};

use crate::plain::PlainForm;
use crate::{Gives, HostFunction, LinkError};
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
    Host(HostImport),
}

pub(crate) struct HostImport {
    pub(crate) function: HostFunction,
    pub(crate) params: Box<[HostForm]>,
    pub(crate) result: HostForm,
}

/// A form, with what each call would otherwise work out from it.
pub(crate) struct HostForm {
    pub(crate) form: Form,
    pub(crate) plain: PlainForm,
    pub(crate) slots: usize,
}

impl HostForm {
    fn new(form: Form, slots: usize) -> Self {
        Self { plain: PlainForm::of(&form), form, slots }
    }
}

pub(crate) fn resolve_all(
    module: &Module,
    host: &[HostFunction],
) -> Result<IndexVec<NativeId, Import>, LinkError> {
    let resolve = |import: &Native| {
        let wanted = import.name.strip_prefix(HOST_PREFIX);
        match host.iter().find(|function| Some(function.name()) == wanted) {
            Some(function) => host_import(module, import, function).map(Import::Host),
            None => built_in(module, import),
        }
    };
    let mut all: IndexVec<_, _> = module.natives.iter().map(resolve).collect::<Result<_, _>>()?;
    let Some(interface) = &module.interface.0 else { return Ok(all) };
    for described in &interface.imports {
        if let Import::Host(import) = &mut all[described.native] {
            let params = import.params.iter_mut().zip(&described.params);
            for (own, &form) in params.chain([(&mut import.result, &described.result)]) {
                *own = HostForm::new(interface.forms[form].clone(), own.slots);
            }
        }
    }
    Ok(all)
}

/// The values themselves are checked as they are converted.
fn host_import(
    module: &Module,
    import: &Native,
    function: &HostFunction,
) -> Result<HostImport, LinkError> {
    let [params, results] =
        [import.signature.params, import.signature.results].map(|it| &module.lists[it]);
    if params.len() != function.params
        || results.len() != usize::from(function.gives == Gives::Value)
    {
        return Err(LinkError::NativeSignature(import.name.clone()));
    }
    Ok(HostImport {
        function: function.clone(),
        params: params
            .iter()
            .map(|&ty| HostForm::new(Form::plain(ty, module), ty.slots() as usize))
            .collect(),
        result: HostForm::new(
            Form::plain_result(import.signature.results, module),
            results.iter().map(|ty| ty.slots() as usize).sum(),
        ),
    })
}

fn built_in(module: &Module, import: &Native) -> Result<Import, LinkError> {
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
