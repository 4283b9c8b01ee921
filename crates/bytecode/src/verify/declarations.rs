//! Checks everything in a module but its code. Afterwards every index in a declaration is in range.

use index_vec::{Idx, IndexVec, index_vec};

use super::{Check, Hierarchy, VerifyError, ensure, limits, lookup};
use crate::{
    Binding, ClassId, ClassKind, Constant, Function, InlinedId, ListId, Module, Signature, Type,
};

pub(super) fn check(module: &Module) -> Result<Hierarchy, VerifyError> {
    each("list", &module.lists, |_, list| {
        ensure!(list.len() <= limits::LIST_LENGTH, "more than {} types", limits::LIST_LENGTH);
        list.iter().try_for_each(|&ty| check_type(module, ty))
    })?;
    each("global", &module.globals, |_, global| check_storable(module, global.ty))?;
    each("constant", &module.constants, |_, constant| check_constant(module, constant))?;
    each("native", &module.natives, |_, native| check_signature(module, native.signature))?;

    let mut instructions = 0;
    each("function", &module.functions, |id, function| {
        instructions += function.code.len();
        ensure!(instructions <= limits::INSTRUCTIONS, "the module has too many instructions");
        check_function(module, function)?;
        let Signature { params, results } = function.signature;
        let is_bare = module.lists[params].is_empty() && module.lists[results].is_empty();
        ensure!(is_bare || module.entry != Some(id), "the entry has parameters or results");
        Ok(())
    })?;
    if let Some(Err(reason)) = module.entry.map(|entry| lookup(&module.functions, entry)) {
        return Err(VerifyError { place: "entry".into(), reason });
    }
    check_classes(module)
}

fn each<I: Idx, T>(
    what: &str,
    table: &IndexVec<I, T>,
    mut check: impl FnMut(I, &T) -> Check,
) -> Result<(), VerifyError> {
    table.iter_enumerated().try_for_each(|(id, item)| {
        check(id, item)
            .map_err(|reason| VerifyError { place: format!("{what} {}", id.index()), reason })
    })
}

pub(super) fn check_type(module: &Module, ty: Type) -> Check {
    let list = |id: ListId| lookup(&module.lists, id);
    match ty {
        Type::Scalar(_) | Type::Str(_) | Type::Any => Ok(()),
        Type::Object(class) => lookup(&module.classes, class).map(drop),
        Type::Array(members) | Type::Pointer(members) | Type::Borrow(members) => {
            ensure!(!list(members)?.is_empty(), "list {members} has no members");
            forbid_borrows(list(members)?)
        }
        Type::Function(Signature { params, results }) => {
            list(params)?;
            forbid_borrows(list(results)?)
        }
    }
}

fn forbid_borrows(types: &[Type]) -> Check {
    let escapes = types.iter().any(|ty| matches!(ty, Type::Borrow(_)));
    ensure!(!escapes, "a borrow cannot be stored or returned");
    Ok(())
}

fn check_storable(module: &Module, ty: Type) -> Check {
    check_type(module, ty)?;
    forbid_borrows(&[ty])
}

fn check_signature(module: &Module, signature: Signature) -> Check {
    check_type(module, Type::Function(signature))
}

fn check_constant(module: &Module, constant: &Constant) -> Check {
    check_type(module, constant.ty)?;
    let Some(element) = module.packed_element(constant.ty) else {
        return Err("not a string or an array of scalars".into());
    };
    let size = element.size() as usize;
    ensure!(constant.bytes.len().is_multiple_of(size), "the last element is incomplete");
    let holds_bools = element == crate::Scalar::Bool;
    ensure!(!holds_bools || constant.bytes.iter().all(|&byte| byte <= 1), "a bool is not 0 or 1");
    Ok(())
}

fn check_function(module: &Module, function: &Function) -> Check {
    lookup(&module.files, function.file)?;
    check_signature(module, function.signature)?;
    function.locals.iter().try_for_each(|&ty| check_type(module, ty))?;
    let mut depths = IndexVec::<InlinedId, usize>::new();
    for inlined in &function.inlined {
        lookup(&module.files, inlined.file)?;
        let depth = inlined.called_at.inside.map_or(Ok(&0), |outer| lookup(&depths, outer))? + 1;
        ensure!(depth <= limits::INLINE_DEPTH, "inlined calls nest too deeply");
        depths.push(depth);
    }
    function
        .lines
        .iter()
        .filter_map(|run| run.line.inside)
        .try_for_each(|it| lookup(&depths, it).map(drop))?;
    let covered: u64 = function.lines.iter().map(|run| u64::from(run.count)).sum();
    ensure!(covered == function.code.len() as u64, "the line table does not match the code");
    Ok(())
}

fn check_classes(module: &Module) -> Result<Hierarchy, VerifyError> {
    let mut own_members: IndexVec<ClassId, usize> = index_vec![0; module.classes.len()];
    each("field", &module.fields, |_, field| {
        let owner = lookup(&module.classes, field.owner)?;
        ensure!(owner.kind == ClassKind::Class, "an interface has no fields");
        own_members[field.owner] += 1;
        check_storable(module, field.ty)
    })?;
    each("method", &module.methods, |_, method| {
        lookup(&module.classes, method.owner)?;
        own_members[method.owner] += 1;
        check_signature(module, method.signature)
    })?;

    let mut hierarchy = Hierarchy::default();
    each("class", &module.classes, |id, class| {
        if class.kind == ClassKind::Interface {
            ensure!(class.base.is_none(), "an interface has no base class");
            ensure!(class.bindings.is_empty(), "an interface binds no methods");
        }
        hierarchy.add(module, class, own_members[id] + class.bindings.len())
    })?;
    each("class", &module.classes, |id, class| {
        class.bindings.iter().try_for_each(|binding| check_binding(module, &hierarchy, id, binding))
    })?;
    Ok(hierarchy)
}

/// A bound function must accept whatever a call of the method passes, and return what it promises.
fn check_binding(
    module: &Module,
    hierarchy: &Hierarchy,
    class: ClassId,
    binding: &Binding,
) -> Check {
    let method = lookup(&module.methods, binding.method)?;
    let bound = lookup(&module.functions, binding.function)?.signature;
    ensure!(hierarchy.is_a(class, method.owner), "it does not have method {}", binding.method);

    let takes_arguments = match module.lists[bound.params].split_first() {
        Some((&receiver, params)) => {
            hierarchy.fits(Type::Object(class), receiver)
                && params == module.lists[method.signature.params]
        }
        None => false,
    };
    let (given, promised) = (&module.lists[bound.results], &module.lists[method.signature.results]);
    let gives_results = given.len() == promised.len()
        && given.iter().zip(promised).all(|(&given, &promised)| hierarchy.fits(given, promised));
    ensure!(
        takes_arguments && gives_results,
        "function {} does not fit method {}",
        binding.function,
        binding.method
    );
    Ok(())
}
