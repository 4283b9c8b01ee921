//! Compiled code, and a run of it.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use pentad_bytecode::{FunctionId, Origin, Type, Verified};
use pentad_vm::{Fusion, HostFunction, Instance, Program};

use crate::{Error, Host, Limits, LinkError, Report, Value};

/// Compiled code. It never changes, so any number of threads can each start it.
pub struct Script {
    module: Arc<Verified>,
    host_functions: Vec<HostFunction>,
    warnings: Report,
    /// A script that is only saved needs neither of these.
    program: OnceLock<Program>,
    functions: OnceLock<HashMap<String, Vec<FunctionId>>>,
}

impl Script {
    pub(crate) fn new(module: Verified, host_functions: &[HostFunction], warnings: Report) -> Self {
        Self {
            module: module.into(),
            host_functions: host_functions.into(),
            warnings,
            program: OnceLock::new(),
            functions: OnceLock::new(),
        }
    }

    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// The bytes of a `.pbc` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.module.encode()
    }

    /// Gives the globals their values on a fresh heap, and runs the entry point if there is one.
    pub fn start<'a, 'host: 'a>(
        &'a self,
        host: Host<'host>,
        limits: Limits,
    ) -> Result<Vm<'a>, Error> {
        let mut instance = Instance::new(self.program()?, host, limits)?;
        let status = instance.run()?;
        Ok(Vm { script: self, instance, status })
    }

    pub(crate) fn program(&self) -> Result<&Program, LinkError> {
        if let Some(program) = self.program.get() {
            return Ok(program);
        }
        let program = Program::link(self.module.clone(), Fusion::On, &self.host_functions)?;
        Ok(self.program.get_or_init(|| program))
    }

    fn function(&self, name: &str, arguments: usize) -> Option<FunctionId> {
        let module = self.module.module();
        let by_name = self.functions.get_or_init(|| {
            let mut by_name = HashMap::<_, Vec<_>>::new();
            for (id, function) in module.functions.iter_enumerated() {
                if module.files[function.file].origin == Origin::Program {
                    by_name.entry(function.name.clone()).or_default().push(id);
                }
            }
            by_name
        });
        let misfit = |&id: &FunctionId| {
            let params = &module.lists[module.functions[id].signature.params];
            let receivers = usize::from(matches!(params[..], [Type::Object(_), ..]));
            params.len().abs_diff(receivers + arguments)
        };
        by_name.get(name)?.iter().copied().min_by_key(misfit)
    }
}

/// A script that has been started. Its globals last from one call to the next, also after an error.
pub struct Vm<'a> {
    script: &'a Script,
    pub(crate) instance: Instance<'a>,
    status: i32,
}

impl Vm<'_> {
    /// The exit status of the entry point.
    pub fn status(&self) -> i32 {
        self.status
    }

    /// Calls `name` or `Class.name`; of several, the first with as many parameters. A method runs on
    /// a zeroed object.
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let function = self.script.function(name, arguments.len());
        let function = function.ok_or_else(|| Error::NoSuchFunction(name.into()))?;
        Ok(self.instance.call(function, arguments)?)
    }
}
