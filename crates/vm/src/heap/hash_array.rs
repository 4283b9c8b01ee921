//! Arrays that are used as hash tables, with linear probing.
//!
//! An element starts with its key's hash, which is 0 if it is free, and then the key. A program may
//! write anything to either, so a search relies on nothing but their types.

use super::{Cell, CodeUnit, Sequence, Text};

/// Set in every stored hash, so that none is 0.
pub(super) const IN_USE: u32 = 1 << 31;

/// The steps of an integer's hash: its upper half is folded in, and the sum is mixed and shifted.
pub(super) const FOLD: u32 = 0x85EB_CA6B;
pub(super) const MIX: u32 = 0x9E37_79B1;
pub(super) const SHIFT: u32 = 15;

/// The slot of an integer, or a [`Text`].
pub(crate) trait Key: Copy {
    /// # Safety
    /// `slot` holds a key of this type, which stays reachable while this is in use.
    unsafe fn from_slot(slot: u64) -> Self;
    fn to_slot(self) -> u64;
    /// `None` if that takes work.
    fn quick_hash(self) -> Option<u32>;
    fn quick_eq(self, other: Self) -> Option<bool>;
}

impl Key for u64 {
    #[inline(always)]
    unsafe fn from_slot(slot: u64) -> Self {
        slot
    }

    #[inline(always)]
    fn to_slot(self) -> u64 {
        self
    }

    #[inline(always)]
    fn quick_hash(self) -> Option<u32> {
        let folded = (self as u32).wrapping_add(((self >> 32) as u32).wrapping_mul(FOLD));
        let mixed = folded.wrapping_mul(MIX);
        Some(mixed ^ mixed >> SHIFT)
    }

    #[inline(always)]
    fn quick_eq(self, other: Self) -> Option<bool> {
        Some(self == other)
    }
}

impl<U: CodeUnit> Key for Text<U> {
    #[inline(always)]
    unsafe fn from_slot(slot: u64) -> Self {
        // SAFETY: promised by the caller.
        unsafe { Text::from_slot(slot) }
    }

    #[inline(always)]
    fn to_slot(self) -> u64 {
        Text::to_slot(self)
    }

    #[inline(always)]
    fn quick_hash(self) -> Option<u32> {
        self.known_fixed_hash()
    }

    #[inline(always)]
    fn quick_eq(self, other: Self) -> Option<bool> {
        Text::quick_eq(self, other)
    }
}

/// Evaluates an expression with a name bound to the [`Key`] of a type.
macro_rules! with_key {
    ($ty:expr, $K:ident => $body:expr) => {
        match $ty {
            pentad_bytecode::Type::Str(unit) => $crate::heap::with_unit!(unit, U => {
                type $K = $crate::heap::Text<U>;
                $body
            }),
            _ => {
                type $K = u64;
                $body
            }
        }
    };
}
pub(crate) use with_key;

/// What a search finds in one element.
pub(crate) enum Probe<K> {
    Free,
    /// It has the hash that is sought.
    Candidate(K),
    Other,
}

#[derive(Clone, Copy)]
pub(crate) struct HashArray<K> {
    first: *mut u64,
    length: u32,
    element_slots: u32,
    key: std::marker::PhantomData<K>,
}

impl<K: Key> HashArray<K> {
    /// How many elements a search looks at for free.
    pub(crate) const FREE_PROBES: u32 = 8;

    const QUICK_PROBES: u32 = 4;

    /// `None` if there are no elements.
    ///
    /// # Safety
    /// The elements have this many slots, and start with an `i32` and a `K`. The array is not resized
    /// while this is in use.
    #[inline(always)]
    pub(crate) unsafe fn new(array: Option<Cell>, element_slots: u32) -> Option<Self> {
        // SAFETY: promised by the caller.
        let array = unsafe { Sequence::new(array?) };
        let (first, length) = (array.data().cast(), array.len());
        (length > 0).then_some(Self { first, length, element_slots, key: Default::default() })
    }

    pub(crate) fn len(self) -> u32 {
        self.length
    }

    /// The position of a search's look number `step`.
    #[inline(always)]
    pub(crate) fn position(self, hash: u32, step: u32) -> u32 {
        hash.wrapping_add(step) & (self.length - 1)
    }

    #[inline(always)]
    fn element(self, hash: u32, step: u32) -> *mut u64 {
        self.first.wrapping_add(self.position(hash, step) as usize * self.element_slots as usize)
    }

    #[inline(always)]
    pub(crate) fn probe(self, hash: u32, step: u32) -> Probe<K> {
        let element = self.element(hash, step);
        // SAFETY: a position is less than the length, and `new` was promised these two members.
        unsafe {
            match element.read() as u32 {
                0 => Probe::Free,
                found if found == hash | IN_USE => {
                    Probe::Candidate(K::from_slot(element.add(1).read()))
                }
                _ => Probe::Other,
            }
        }
    }

    #[inline(always)]
    pub(crate) fn fill(self, hash: u32, step: u32, key: K) {
        // SAFETY: as above.
        unsafe {
            self.element(hash, step)
                .cast::<[u64; 2]>()
                .write([(hash | IN_USE).into(), key.to_slot()])
        }
    }

    /// The position of a key or -1, if a few looks settle that.
    #[inline(always)]
    pub(crate) fn quick_find(self, key: K) -> Option<i32> {
        let hash = key.quick_hash()?;
        for step in 0..Self::QUICK_PROBES {
            match self.probe(hash, step) {
                Probe::Free => return Some(-1),
                Probe::Candidate(found) if found.quick_eq(key)? => {
                    return Some(self.position(hash, step) as i32);
                }
                _ => {}
            }
        }
        None
    }
}
