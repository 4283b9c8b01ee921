//! Reads and makes strings on behalf of instructions and natives, within the limits.
//!
//! Each operation has a fast path for short strings, whose work is bounded. Work on a long one is
//! charged.

use std::cmp::Ordering;
use std::ops::Range;

use super::Machine;
use crate::Trap;
use crate::heap::{Any, CodeUnit, Text};

impl Machine<'_> {
    /// The units of a string. The caller charges for those that it reads.
    #[inline(always)]
    pub(crate) fn units<'a, U: CodeUnit>(&mut self, text: Text<U>) -> Result<&'a [U], Trap> {
        match text.try_units() {
            Some(units) => Ok(units),
            None => self.heap.restore(text, &mut self.meter).map(|()| text.units()),
        }
    }

    /// Likewise, but all are charged for here.
    #[inline(always)]
    pub(crate) fn read<'a, U: CodeUnit>(&mut self, text: Text<U>) -> Result<&'a [U], Trap> {
        if !text.is_long() {
            return Ok(text.units());
        }
        self.meter.charge(text.size())?;
        self.units(text)
    }

    /// Makes a value ready to be looked up in a table.
    #[inline(always)]
    pub(crate) fn read_key(&mut self, key: Any) -> Result<(), Trap> {
        key.text().map_or(Ok(()), |text| self.read(text).map(drop))
    }

    #[inline(always)]
    pub(crate) fn fixed_hash<U: CodeUnit>(&mut self, text: Text<U>) -> Result<u32, Trap> {
        text.known_fixed_hash().map_or_else(|| self.read(text).map(|_| text.fixed_hash()), Ok)
    }

    /// For handlers: [reads](Self::read) a string; false if the machine stops.
    #[cold]
    #[inline(never)]
    pub(crate) fn prepare<U: CodeUnit>(&mut self, text: Text<U>) -> bool {
        let read = self.read(text);
        self.or_stop(read).is_some()
    }

    /// `None` if the machine stops.
    #[inline(never)]
    pub(crate) fn compare_long<U: CodeUnit>(
        &mut self,
        left: Text<U>,
        right: Text<U>,
    ) -> Option<Ordering> {
        let order = self.order(left, right);
        self.or_stop(order)
    }

    /// Charges for the start that they have in common.
    pub(crate) fn order<U: CodeUnit>(
        &mut self,
        left: Text<U>,
        right: Text<U>,
    ) -> Result<Ordering, Trap> {
        const PIECE: usize = 1 << 10;
        let (left, right) = (self.units(left)?, self.units(right)?);
        for (left, right) in left.chunks(PIECE).zip(right.chunks(PIECE)) {
            self.meter.charge(size_of_val(left).min(size_of_val(right)))?;
            if left != right {
                return Ok(left.cmp(right));
            }
        }
        Ok(left.len().cmp(&right.len()))
    }

    /// The operands need not be roots. `None` if the machine stops.
    #[inline(never)]
    pub(crate) fn concatenate<U: CodeUnit>(
        &mut self,
        left: Text<U>,
        right: Text<U>,
    ) -> Option<Text<U>> {
        self.try_concatenate(left, right).or_else(|| {
            let joined = self.join(left, right);
            self.or_stop(joined)
        })
    }

    /// Joins two strings, if that is free and takes no collection.
    #[inline(always)]
    pub(crate) fn try_concatenate<U: CodeUnit>(
        &mut self,
        left: Text<U>,
        right: Text<U>,
    ) -> Option<Text<U>> {
        let short = match [left, right].map(Text::try_units) {
            [Some([]), _] => Some(right),
            [_, Some([])] => Some(left),
            [Some(left), Some(right)] => self.heap.try_text([left, right]),
            _ => None,
        };
        short.or_else(|| self.heap.try_append(left, right))
    }

    #[inline(never)]
    fn join<U: CodeUnit>(&mut self, left: Text<U>, right: Text<U>) -> Result<Text<U>, Trap> {
        self.units(left)?;
        self.units(right)?;
        // A collection fixes a buffer's content, and so can make the join a longer one.
        let mut paid = None;
        while let Some(cost) = Some(left.cost_of_join(right)).filter(|&cost| Some(cost) > paid) {
            paid = Some(cost);
            if !self.make_room_keeping(cost, &[left.into(), right.into()])? {
                break;
            }
        }
        self.heap.join(left, right)
    }

    /// A string of `length` units, which `fill` writes. What it reads must be a root.
    #[inline]
    pub(crate) fn new_text_with<U: CodeUnit>(
        &mut self,
        length: usize,
        fill: impl FnOnce(&mut [U]),
    ) -> Result<Text<U>, Trap> {
        self.make_room(length.saturating_mul(size_of::<U>()))?;
        self.heap.text_with(length, fill)
    }

    /// A copy of units that are outside the heap, or in a root.
    #[inline]
    pub(crate) fn new_text<U: CodeUnit>(&mut self, units: &[U]) -> Result<Text<U>, Trap> {
        let quick = match *units {
            [] => Some(Text::EMPTY),
            [unit] => self.heap.known_letter(unit),
            _ => self.heap.try_text([units]),
        };
        quick.map_or_else(|| self.new_text_slowly(units), Ok)
    }

    #[inline(never)]
    fn new_text_slowly<U: CodeUnit>(&mut self, units: &[U]) -> Result<Text<U>, Trap> {
        let text = self.new_text_with(units.len(), |room| room.copy_from_slice(units))?;
        if units.len() == 1 {
            self.heap.note_letter(text);
        }
        Ok(text)
    }

    /// Part of a string that is a root.
    #[inline]
    pub(crate) fn slice<U: CodeUnit>(
        &mut self,
        text: Text<U>,
        range: Range<usize>,
    ) -> Result<Text<U>, Trap> {
        if range.len() == text.len() {
            return Ok(text);
        }
        let units = &self.units(text)?[range.clone()];
        if text.is_long() && text.shares_slice(range.len()) {
            self.make_room(0)?;
            return self.heap.share_slice(text, range, &mut self.meter);
        }
        self.new_text(units)
    }
}
