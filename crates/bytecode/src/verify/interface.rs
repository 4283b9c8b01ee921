//! Checks that what is exported and imported has the types that its forms travel as.

use super::declarations::check_type;
use super::{Check, ensure, lookup};
use crate::{
    ClassKind, Form, FormId, HostInstance, Interface, Module, Role, Scalar, Signature, Type, Unit,
};

pub(super) fn check(module: &Module, interface: &Interface) -> Check {
    interface.forms.iter().try_for_each(|form| check_form(module, interface, form))?;
    let carrier = |form: FormId| {
        lookup(&interface.forms, form)?.carrier().ok_or("a parameter has no value".to_owned())
    };
    let fits = |signature: Signature, params: Vec<Type>, result: FormId| {
        let result = lookup(&interface.forms, result)?.carrier();
        let is_same = module.lists[signature.params] == params
            && module.lists[signature.results] == result.as_slice();
        ensure!(is_same, "a function does not have the types of its forms");
        Ok(())
    };
    for export in &interface.exports {
        let takes_name = export.name.is_none() && export.role != Role::Apply;
        let params = (export.receiver.map(carrier).into_iter())
            .chain(takes_name.then_some(Ok(Type::Str(Unit::Byte))))
            .chain(export.params.iter().map(|param| carrier(param.form)))
            .chain(export.has_optional_params().then_some(Ok(Type::I32)));
        let signature = lookup(&module.functions, export.function)?.signature;
        fits(signature, params.collect::<Check<_>>()?, export.result)?;
    }
    for import in &interface.imports {
        let params = import.params.iter().map(|&form| carrier(form)).collect::<Check<_>>()?;
        fits(lookup(&module.natives, import.native)?.signature, params, import.result)?;
    }
    for class in &interface.host_classes {
        match class.instance {
            HostInstance::Object(class) => {
                let kind = lookup(&module.classes, class)?.kind;
                ensure!(kind == ClassKind::Class, "an interface has no objects");
            }
            HostInstance::Table(kind) => {
                ensure!((1..=i32::MAX as u32).contains(&kind), "{kind} is no kind of object")
            }
        }
    }
    Ok(())
}

fn check_form(module: &Module, interface: &Interface, form: &Form) -> Check {
    form.carrier().map_or(Ok(()), |ty| check_type(module, ty))?;
    let exists = |&form: &FormId| lookup(&interface.forms, form).map(drop);
    let element = form.carrier().and_then(|ty| module.packed_element(ty));
    match form {
        Form::TerminatedText(_) => ensure!(element == Some(Scalar::U8), "text is made of bytes"),
        Form::Scalars(..) => ensure!(element.is_some(), "the elements are not scalars"),
        Form::List(element, _) => exists(element)?,
        Form::Map(key, value, _) => [key, value].into_iter().try_for_each(exists)?,
        Form::Record(fields) => fields.iter().map(|it| &it.form).try_for_each(exists)?,
        Form::Tuple(members) => members.iter().try_for_each(exists)?,
        Form::Function(_, caller) => _ = lookup(&interface.exports, *caller)?,
        _ => {}
    }
    Ok(())
}
