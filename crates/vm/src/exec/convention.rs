//! How a handler is called. The registers of a [`Cpu`](super::Cpu) are separate arguments, so that they
//! stay in machine registers.
//!
//! Windows passes only four arguments that way, so there handlers have the System V convention.

#[cfg(not(all(windows, target_arch = "x86_64")))]
pub(super) use own::{Handler, handler, like_a_handler};
#[cfg(all(windows, target_arch = "x86_64"))]
pub(super) use system_v::{Handler, handler, handler_of, like_a_handler};

#[cfg(not(all(windows, target_arch = "x86_64")))]
mod own {
    use crate::exec::{Flow, Instr, Machine};

    pub(in crate::exec) type Handler =
        unsafe fn(*const Instr, *mut u64, u64, u64, &mut Machine, f32, f64) -> Flow;

    /// Wraps a function of a `Cpu` as a [`Handler`].
    macro_rules! handler {
        ($run:expr) => {
            (|ip, fp, integer, fuel, machine, single, double| {
                let at = $crate::exec::Position { ip, fp };
                let registers = $crate::exec::Registers { at, integer, fuel, single, double };
                // SAFETY: whoever calls a handler keeps the contract in the header of `exec`.
                unsafe { $run($crate::exec::Cpu { registers, machine }) }
            }) as $crate::exec::Handler
        };
    }

    /// Declares a function that handlers can call as they call each other.
    macro_rules! like_a_handler {
        ($(#[$meta:meta])* unsafe fn $($rest:tt)*) => { $(#[$meta])* unsafe fn $($rest)* };
        ($(#[$meta:meta])* fn $($rest:tt)*) => { $(#[$meta])* fn $($rest)* };
    }

    pub(in crate::exec) use {handler, like_a_handler};
}

#[cfg(all(windows, target_arch = "x86_64"))]
mod system_v {
    use crate::exec::{Cpu, Flow, Instr, Machine, Position, Registers};

    pub(in crate::exec) type Handler = unsafe extern "sysv64-unwind" fn(
        *const Instr,
        *mut u64,
        u64,
        u64,
        &mut Machine,
        f32,
        f64,
    ) -> Flow;

    /// A closure cannot have a convention, so it is called from a function that is made for its type.
    pub(in crate::exec) fn handler_of<F: Fn(Cpu) -> Flow + Copy>(_: F) -> Handler {
        const { assert!(size_of::<F>() == 0) };
        unsafe extern "sysv64-unwind" fn call<F: Fn(Cpu) -> Flow + Copy>(
            ip: *const Instr,
            fp: *mut u64,
            integer: u64,
            fuel: u64,
            machine: &mut Machine,
            single: f32,
            double: f64,
        ) -> Flow {
            let registers = Registers { at: Position { ip, fp }, integer, fuel, single, double };
            // SAFETY: the type has no bytes and is `Copy`, and `handler_of` was given a value of it.
            let run: F = unsafe { std::mem::zeroed() };
            run(Cpu { registers, machine })
        }
        call::<F>
    }

    macro_rules! handler {
        ($run:expr) => {
            $crate::exec::convention::handler_of(
                #[inline(always)]
                // SAFETY: whoever calls a handler keeps the contract in the header of `exec`.
                |cpu| unsafe { $run(cpu) },
            )
        };
    }

    macro_rules! like_a_handler {
        ($(#[$meta:meta])* unsafe fn $($rest:tt)*) => {
            $(#[$meta])* unsafe extern "sysv64-unwind" fn $($rest)*
        };
        ($(#[$meta:meta])* fn $($rest:tt)*) => { $(#[$meta])* extern "sysv64-unwind" fn $($rest)* };
    }

    pub(in crate::exec) use {handler, like_a_handler};
}
