//! Makes one program's machine code, and owns it with all that it points at.
//!
//! Each piece is written to fresh pages, which are then made executable and never written again.

use std::mem::ManuallyDrop;

use cranelift_codegen::ir::UserExternalName;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, isa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, ModuleError, default_libcall_names};

use super::stubs::{self, Stubs};
use super::translate::{Builder, Data};

const PAGE_BYTES: usize = 4 << 10;

/// Why something was not compiled.
#[derive(Debug)]
pub(super) enum Refusal {
    TooLarge,
    /// Cranelift or the system would not do it.
    Unsupported,
}

pub(super) struct Backend {
    module: ManuallyDrop<JITModule>,
    pub(super) data: Data,
    code_bytes: usize,
}

// SAFETY: it owns its memory. The addresses in its data are of the program's instructions, which any
// thread may read.
unsafe impl Send for Backend {}

impl Drop for Backend {
    fn drop(&mut self) {
        // SAFETY: it goes with its program, which every machine that could run the code borrows.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

fn host_isa() -> Option<isa::OwnedTargetIsa> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", "speed"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_pinned_reg", "true"),
        // See `abi::NATIVE_FRAME_BYTES`.
        ("preserve_frame_pointers", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).expect("Cranelift has this setting");
    }
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

impl Backend {
    /// Fails if Cranelift lacks this processor, or the system refuses executable memory.
    pub(super) fn new() -> Result<(Self, Stubs), Refusal> {
        let isa = host_isa().ok_or(Refusal::Unsupported)?;
        let module = JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()));
        let mut this =
            Self { module: ManuallyDrop::new(module), data: Data::default(), code_bytes: 0 };
        let mut stub = |write: fn(&mut Builder)| {
            this.define(|builder, _| {
                write(builder);
                Ok(())
            })
        };
        let stubs = Stubs {
            enter: stub(stubs::enter)?,
            interpret: stub(stubs::interpret)?,
            perform_cold: stub(stubs::perform_cold)?,
        };
        Ok((this, stubs))
    }

    /// Of the code and its data.
    pub(super) fn bytes(&self) -> usize {
        self.code_bytes + self.data.bytes()
    }

    /// Compiles the function that `write` writes; gives its address.
    pub(super) fn define(
        &mut self,
        write: impl FnOnce(&mut Builder, &mut Data) -> Result<(), Refusal>,
    ) -> Result<usize, Refusal> {
        let (mut context, mut scratch) = (Context::new(), FunctionBuilderContext::new());
        let number = self.module.declarations().get_functions().count() as u32;
        let function = FunctionBuilder::new(&mut context.func, &mut scratch);
        let mut builder =
            Builder::new(function, self.module.target_config(), UserExternalName::new(0, number));
        write(&mut builder, &mut self.data)?;
        builder.finish();

        let id = self.module.declare_anonymous_function(&context.func.signature)?;
        assert_eq!(id.as_u32(), number, "functions are numbered in order");
        self.module.define_function(id, &mut context)?;
        let bytes = context.compiled_code().map_or(0, |code| code.code_buffer().len());
        self.code_bytes += bytes.next_multiple_of(PAGE_BYTES);
        self.module.finalize_definitions()?;
        Ok(self.module.get_finalized_function(id).expose_provenance())
    }
}

impl From<ModuleError> for Refusal {
    fn from(error: ModuleError) -> Self {
        debug_assert!(!matches!(error, ModuleError::Compilation(_)), "{error:?}");
        Self::Unsupported
    }
}
