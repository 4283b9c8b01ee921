//! Gives the interface the numbers that its functions and types have in the module.

use pentad_bytecode::{self as bytecode, Export, Form, HostInstance, Import, Type};

use super::Emitter;
use crate::ir::{Definition, HostClass, Interface, Ty};

impl Emitter<'_> {
    pub(super) fn interface(&mut self, interface: &Interface) -> bytecode::Interface {
        let mut numbered = bytecode::Interface::new(interface.letter_case);
        for (form, carrier) in &interface.forms {
            numbered.forms.push(self.form(form, *carrier));
        }
        for (export, function) in &interface.exports {
            numbered.exports.push(Export { function: self.function(*function), ..export.clone() });
        }
        for (native, params, result) in &interface.imports {
            if let Definition::Native(name) = &self.program.functions[*native].definition {
                let native = self.native(*native, name);
                numbered.imports.push(Import { native, params: params.clone(), result: *result });
            }
        }
        for &(name, class) in &interface.host_classes {
            let instance = match class {
                HostClass::Class(class) => HostInstance::Object(self.class(class)),
                HostClass::Stored(instance) => instance,
            };
            numbered.host_classes.push(bytecode::HostClass { name: name.into(), instance });
        }
        numbered
    }

    fn form(&mut self, form: &Form, carrier: Ty) -> Form {
        match (form, self.lower(carrier).first()) {
            (Form::TerminatedText(_), Some(&Type::Array(bytes))) => Form::TerminatedText(bytes),
            (&Form::Scalars(_, extent), Some(&Type::Array(element))) => {
                Form::Scalars(element, extent)
            }
            (Form::Object(_), Some(&Type::Object(class))) => Form::Object(class),
            (&Form::Function(_, caller), Some(&Type::Function(signature))) => {
                Form::Function(signature, caller)
            }
            _ => form.clone(),
        }
    }
}
