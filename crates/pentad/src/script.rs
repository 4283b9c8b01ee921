//! Compiled code, and a run of it.

use std::sync::{Arc, OnceLock};

use pentad_bytecode::Verified;
use pentad_vm::{Access, Fusion, HostFunction, Instance, OwnedInstance, Program};

use crate::embed::HasAccess;
use crate::{Error, Host, Limits, LinkError, OwnedHost, Report, Runtime, Value};

/// Compiled code. It never changes, so any number of threads can each start it. Clones share it.
#[derive(Clone)]
pub struct Script(Arc<Compiled>);

struct Compiled {
    module: Arc<Verified>,
    host_functions: Vec<HostFunction>,
    warnings: Report,
    /// A script that is only saved does not need it.
    program: OnceLock<Arc<Program>>,
}

impl Script {
    pub(crate) fn new(
        module: Verified,
        host_functions: Vec<HostFunction>,
        warnings: Report,
    ) -> Self {
        let (module, program) = (module.into(), OnceLock::new());
        Self(Arc::new(Compiled { module, host_functions, warnings, program }))
    }

    pub fn warnings(&self) -> &Report {
        &self.0.warnings
    }

    /// The bytes of a `.pbc` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.module.encode()
    }

    /// Gives the globals their values on a fresh heap, and runs the entry point if there is one.
    pub fn start<'a, 'host: 'a>(
        &'a self,
        host: Host<'host>,
        limits: Limits,
    ) -> Result<Vm<'a>, Error> {
        let mut instance = Instance::new(self.program()?, host, limits)?;
        let status = instance.run()?;
        Ok(Vm { instance, status })
    }

    /// Like [`Self::start`], for a VM that borrows nothing.
    pub fn start_owned(&self, host: OwnedHost, limits: Limits) -> Result<OwnedVm, Error> {
        let mut instance = OwnedInstance::new(self.program()?.clone(), host, limits)?;
        let status = instance.run()?;
        Ok(OwnedVm { instance, status })
    }

    pub(crate) fn program(&self) -> Result<&Arc<Program>, LinkError> {
        let Compiled { module, host_functions, program, .. } = &*self.0;
        if let Some(program) = program.get() {
            return Ok(program);
        }
        let linked = Program::link(module.clone(), Fusion::On, host_functions)?;
        Ok(program.get_or_init(|| linked.into()))
    }
}

/// A script that has been started. Its globals last from one call to the next, also after an error.
///
/// It borrows its script and its [`Host`]. Most of what it can do is in [`Runtime`].
pub struct Vm<'a> {
    pub(crate) instance: Instance<'a>,
    status: i32,
}

impl Vm<'_> {
    /// The exit status of the entry point.
    pub fn status(&self) -> i32 {
        self.status
    }

    /// The same as [`Runtime::call`].
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        Runtime::call(self, name, arguments)
    }
}

impl HasAccess for Vm<'_> {
    #[inline]
    fn access(&mut self) -> &mut dyn Access {
        &mut self.instance
    }
}

/// Like a [`Vm`], but it owns all that it needs. It can be kept in a struct, and moved to another
/// thread.
pub struct OwnedVm {
    instance: OwnedInstance,
    status: i32,
}

impl OwnedVm {
    /// The exit status of the entry point.
    pub fn status(&self) -> i32 {
        self.status
    }
}

impl HasAccess for OwnedVm {
    #[inline]
    fn access(&mut self) -> &mut dyn Access {
        self.instance.access()
    }
}
