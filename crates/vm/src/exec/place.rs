//! Where a handler finds an operand. Handlers are generic over these, so the choice costs nothing
//! at run time.

use pentad_bytecode::arith::Bits;

use super::Cpu;

pub(super) trait Place {
    /// # Safety
    /// The current instruction has an operand of type `T` in this place.
    unsafe fn read<T: Bits>(cpu: &Cpu) -> T;
}

/// The frame slot that operand `N` names.
pub(super) struct Slot<const N: usize>;

/// Operand `N` itself.
pub(super) struct Constant<const N: usize>;

/// The register for the operand's type.
pub(super) struct Register;

impl<const N: usize> Place for Slot<N> {
    #[inline(always)]
    unsafe fn read<T: Bits>(cpu: &Cpu) -> T {
        // SAFETY: the linker names only slots of the frame, which `call::enter` made room for.
        T::from_slot(unsafe { cpu.slot(cpu.instr().operands[N] as u32).read() })
    }
}

impl<const N: usize> Place for Constant<N> {
    #[inline(always)]
    unsafe fn read<T: Bits>(cpu: &Cpu) -> T {
        T::from_slot(cpu.instr().operands[N])
    }
}

impl Place for Register {
    #[inline(always)]
    unsafe fn read<T: Bits>(cpu: &Cpu) -> T {
        cpu.register()
    }
}
