//! Places that hold values, and the pointers that lead to them.

use pentad_bytecode::arith::Bits;
use pentad_bytecode::{Scalar, Type, with_scalar};

use crate::Trap;
use crate::heap::{self, Cell, Sequence};
use crate::layout::{Element, Layouts, SLOT_BYTES};

/// The address of a value that exists now. It is good until the next collection or resize.
#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub(crate) address: *mut u8,
    /// The value's type, if it is an element of a packed array rather than whole slots.
    pub(crate) packed: Option<Scalar>,
}

impl Location {
    pub(super) fn slots(first: *mut u64) -> Self {
        Self { address: first.cast(), packed: None }
    }

    /// # Safety
    /// The place holds a `ty`.
    pub(super) unsafe fn read(self, ty: Type) -> [u64; 2] {
        let slots = self.address.cast::<u64>();
        // SAFETY: promised by the caller; the place is packed exactly when `packed` says so.
        unsafe {
            match self.packed {
                Some(scalar) => [with_scalar!(scalar, T => slots.cast::<T>().read().to_slot()), 0],
                None => [slots.read(), if ty.slots() == 2 { slots.add(1).read() } else { 0 }],
            }
        }
    }

    /// # Safety
    /// The place takes a `ty`, and `value` is one.
    pub(super) unsafe fn write(self, ty: Type, value: [u64; 2]) {
        let slots = self.address.cast::<u64>();
        // SAFETY: as above.
        unsafe {
            match self.packed {
                Some(scalar) => {
                    with_scalar!(scalar, T => slots.cast::<T>().write(T::from_slot(value[0])))
                }
                None if ty.slots() == 2 => slots.cast::<[u64; 2]>().write(value),
                None => slots.write(value[0]),
            }
        }
    }
}

/// A pointer or borrow. It names its target by owner and offset rather than by address, so it keeps
/// the owner alive and survives a resize.
#[derive(Clone, Copy)]
pub(super) struct Pointer {
    /// An object or array; `None` for a local, a global or null.
    owner: Option<Cell>,
    /// Bytes from the start of the object or of the array's elements; else the address, or 0.
    offset: i64,
}

impl Pointer {
    /// # Safety
    /// The slots hold a pointer or borrow.
    pub(super) unsafe fn from_slots([owner, offset]: [u64; 2]) -> Self {
        // SAFETY: a pointer's first slot is traced as a reference.
        Self { owner: unsafe { Cell::from_slot(owner) }, offset: offset as i64 }
    }

    pub(super) fn to_slots(self) -> [u64; 2] {
        [self.owner.map_or(0, Cell::to_slot), self.offset as u64]
    }

    pub(super) fn to_global(global: *mut u64) -> Self {
        Self { owner: None, offset: global as i64 }
    }

    /// Points at an array's first element, whether or not it has one.
    pub(super) fn to_array(array: Sequence) -> Self {
        Self { owner: Some(array.cell()), offset: 0 }
    }

    /// Moves to a later member of the same target.
    pub(super) fn member(self, slot: u32) -> Result<Self, Trap> {
        if self.owner.is_none() && self.offset == 0 {
            return Err(Trap::Null);
        }
        self.moved(i64::from(slot * SLOT_BYTES))
    }

    pub(super) fn step(self, elements: i32, layouts: &Layouts) -> Result<Self, Trap> {
        match self.owner.and_then(|owner| layouts.element(owner.shape())) {
            Some(element) => self.moved(i64::from(elements) * element.stride() as i64),
            None if elements == 0 => Ok(self),
            None => Err(Trap::PointerStep),
        }
    }

    pub(super) fn distance_from(self, other: Self, layouts: &Layouts) -> i32 {
        match self
            .owner
            .filter(|_| self.owner == other.owner)
            .and_then(|owner| layouts.element(owner.shape()))
        {
            Some(element) => {
                (self.offset.wrapping_sub(other.offset) / element.stride() as i64) as i32
            }
            None => self.to_slots().cmp(&other.to_slots()) as i32,
        }
    }

    fn moved(self, bytes: i64) -> Result<Self, Trap> {
        Ok(Self { offset: self.offset.checked_add(bytes).ok_or(Trap::PointerStep)?, ..self })
    }

    /// Where the member at `slot` of the target is now.
    pub(super) fn locate(self, slot: u32, layouts: &Layouts) -> Result<Location, Trap> {
        let Self { owner, offset } = self.member(slot)?;
        if owner.is_none() {
            return Ok(Location::slots(offset as *mut u64));
        }
        let owner = heap::usable(owner)?;
        let Some(element) = layouts.element(owner.shape()) else {
            return Ok(Location::slots((owner.to_slot() + offset as u64) as *mut u64));
        };
        // SAFETY: its shape has elements.
        let array = unsafe { Sequence::new(owner) };
        let stride = element.stride() as i64;
        if !(0..i64::from(array.len()) * stride).contains(&offset) {
            return Err(Trap::Index { index: offset.div_euclid(stride), length: array.len() });
        }
        let packed = if let Element::Packed(scalar) = *element { Some(scalar) } else { None };
        Ok(Location { address: array.data().wrapping_add(offset as usize), packed })
    }
}

/// Copies `count` elements between two arrays of one type, each given with its first index.
pub(super) fn copy_elements(
    target: (Sequence, i32),
    source: (Sequence, i32),
    count: i32,
    layouts: &Layouts,
) -> Result<(), Trap> {
    let shape = target.0.cell().shape();
    assert!(shape == source.0.cell().shape());
    let stride = layouts.element(shape).expect("the shape is a sequence").stride();
    let start_of = |(array, first): (Sequence, i32)| {
        let Some(available) = array.len().checked_sub(first as u32) else {
            return Err(Trap::Index { index: first.into(), length: array.len() });
        };
        if count as u32 > available {
            return Err(Trap::Count { count, available });
        }
        Ok(array.data().wrapping_add(first as usize * stride))
    };
    let (target, source) = (start_of(target)?, start_of(source)?);
    // SAFETY: both ranges were checked just now, and hold elements of one type.
    unsafe { target.copy_from(source, count as usize * stride) };
    Ok(())
}
