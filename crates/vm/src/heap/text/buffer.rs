//! Long strings, and the buffers that they share.
//!
//! Strings never change, yet a loop that adds to one, or cuts from its ends, must not copy it each
//! time. So a slice that keeps most of its source is a view of the same buffer, and a join writes into
//! the spare room before or after the buffer's content.
//!
//! A join onto a string whose end was cut off has to overwrite what was cut. The strings that still
//! show those bytes are first *displaced*: each gets the part that stays, and a copy of the part that
//! goes, and is put together again only if it is ever read. To find them, a buffer lists its recent
//! views. A collection empties the list, and *fixes* the content so far against being overwritten.

use std::marker::PhantomData;
use std::ops::Range;

use super::{CodeUnit, SHORT_BYTES, Text, TextCell};
use crate::Trap;
use crate::heap::cell::{FIXED_HASH, GROWS_BOTH_WAYS, Header, SEEDED_HASH};
use crate::heap::{Cell, Heap};
use crate::machine::Meter;

/// Its bytes follow it. The positions count bytes.
#[repr(C)]
struct BufferCell {
    header: Header,
    capacity: u32,
    start: u32,
    end: u32,
    /// What lies before this is never overwritten.
    fixed: u32,
    /// Heads the list of all views that end after `fixed`, from the last end to the first.
    recent: Option<Cell>,
}

#[repr(C)]
struct LongCell {
    text: TextCell,
    /// The buffer; once displaced, a view of all that stayed in it.
    owner: Cell,
    /// The next in the buffer's list, if this is in it; once displaced, a string of what was
    /// overwritten. Its `hash` then says where it starts in those two, joined.
    link: Option<Cell>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Buffer(Cell);

impl Buffer {
    fn fields<'a>(self) -> &'a mut BufferCell {
        // SAFETY: as for `Cell::header`; one is made only of a cell that was allocated as a buffer.
        unsafe { self.0.0.cast().as_mut() }
    }

    fn at(self, position: usize) -> *mut u8 {
        self.0.0.cast::<BufferCell>().as_ptr().wrapping_add(1).cast::<u8>().wrapping_add(position)
    }

    fn fix(self) {
        let fields = self.fields();
        (fields.fixed, fields.recent) = (fields.end, None);
    }
}

/// A string that is known to be long.
#[derive(Clone, Copy)]
struct Long<U>(Cell, PhantomData<U>);

impl<U: CodeUnit> Long<U> {
    fn of(text: Text<U>) -> Option<Self> {
        text.0.filter(|_| text.is_long()).map(|cell| Self(cell, PhantomData))
    }

    fn text(self) -> Text<U> {
        Text(Some(self.0), PhantomData)
    }

    fn fields<'a>(self) -> &'a mut LongCell {
        // SAFETY: as for `Cell::header`; every long string has such a cell.
        unsafe { self.0.0.cast().as_mut() }
    }

    fn is_displaced(self) -> bool {
        self.fields().text.data.is_null()
    }

    fn buffer(self) -> Buffer {
        assert!(!self.is_displaced());
        Buffer(self.fields().owner)
    }

    /// Its bytes in its buffer.
    fn span(self) -> Range<usize> {
        let start = self.fields().text.data.addr() - self.buffer().at(0).addr();
        start..start + self.text().size()
    }

    fn next_recent(self) -> Option<Self> {
        self.fields().link.map(|cell| Self(cell, PhantomData))
    }

    /// Lists a new view, which ends no later than `source` does; gives the number of views passed.
    fn list_after(self, mut source: Self) -> usize {
        let (end, mut passed) = (self.span().end, 0);
        if end > self.buffer().fields().fixed as usize {
            while let Some(next) = source.next_recent().filter(|next| next.span().end > end) {
                (source, passed) = (next, passed + 1);
            }
            self.fields().link = source.fields().link.replace(self.0);
        }
        passed
    }

    /// Lists a new view that ends where its buffer's content does.
    fn list_first(self) {
        self.fields().link = self.buffer().fields().recent.replace(self.0);
    }
}

/// What a string keeps alive.
pub(in crate::heap) enum Holding {
    /// Only this many bytes of its own.
    Units(usize),
    /// A cell with room for this many bytes.
    Buffer(Cell, usize),
    Strings([Option<Cell>; 2]),
}

impl<U: CodeUnit> Text<U> {
    /// For a collection, which may free any of the views that the string's buffer lists.
    pub(in crate::heap) fn holding(self) -> Holding {
        match Long::of(self) {
            None => Holding::Units(self.size()),
            Some(long) if long.is_displaced() => {
                Holding::Strings([Some(long.fields().owner), long.fields().link])
            }
            Some(long) => {
                long.buffer().fix();
                Holding::Buffer(long.buffer().0, long.buffer().fields().capacity as usize)
            }
        }
    }

    /// Makes sure that a string that is not displaced never will be.
    #[inline]
    pub(crate) fn pin(self) {
        if let Some(long) = Long::of(self) {
            long.buffer().fix();
        }
    }

    /// Whether a slice of this length is better made as a view. One may keep a buffer alive that is
    /// twice its size.
    pub(crate) fn shares_slice(self, length: usize) -> bool {
        let size = length * size_of::<U>();
        let fills_half = |long: Long<U>| size >= long.buffer().fields().capacity as usize / 2;
        size > SHORT_BYTES && length >= self.len() / 8 * 7 && Long::of(self).is_some_and(fills_half)
    }

    /// How many bytes [`Heap::join`] would write or reserve now.
    pub(crate) fn cost_of_join(self, right: Self) -> usize {
        match Join::of(self, right) {
            Join::Append(left) => {
                left.buffer().fields().end as usize - left.span().end + right.size()
            }
            Join::Prepend(_) => self.size(),
            Join::Copy { before, after } => before + self.size() + right.size() + after,
        }
    }
}

enum Join<U> {
    /// Into the left string's buffer, perhaps over some of its content.
    Append(Long<U>),
    Prepend(Long<U>),
    /// Into a new cell, with this many bytes to spare.
    Copy {
        before: usize,
        after: usize,
    },
}

impl<U: CodeUnit> Join<U> {
    fn of(left: Text<U>, right: Text<U>) -> Self {
        let (size, is_append) = (left.size() + right.size(), left.len() >= right.len());
        let [long_left, long_right] = [left, right].map(Long::of);
        if let Some(left) = long_left
            && let (end, buffer) = (left.span().end, left.buffer().fields())
            && end >= buffer.fixed as usize
            && end + right.size() <= buffer.capacity as usize
            && long_right.is_none_or(|right| right.buffer() != left.buffer())
        {
            return Self::Append(left);
        } else if let Some(right) = long_right
            && let start = right.span().start
            && start == right.buffer().fields().start as usize
            && start >= left.size()
        {
            return Self::Prepend(right);
        }
        // One prefix is no sign of a loop, so it takes a second to get room in front.
        let longer = if is_append { long_left } else { long_right };
        let spare = (size / 2).min((u32::MAX as usize - 8).saturating_sub(size)) & !3;
        match longer.is_some_and(|it| it.buffer().0.header().flags & GROWS_BOTH_WAYS != 0) {
            true => Self::Copy { before: spare / 2, after: spare / 2 },
            false if is_append && size > SHORT_BYTES => Self::Copy { before: 0, after: spare },
            false => Self::Copy { before: 0, after: 0 },
        }
    }
}

impl Heap<'_> {
    /// A buffer whose content is `size` zero bytes.
    fn new_buffer(&mut self, before: usize, size: usize, after: usize) -> Result<Buffer, Trap> {
        let capacity = u32::try_from(before + size + after).map_err(|_| Trap::OutOfMemory)?;
        let buffer =
            Buffer(self.allocate((capacity as usize).saturating_add(size_of::<BufferCell>()))?);
        let fields = buffer.fields();
        (fields.capacity, fields.start, fields.end) =
            (capacity, before as u32, (before + size) as u32);
        Ok(buffer)
    }

    /// The caller must list it, unless it ends within what is fixed.
    fn view<U: CodeUnit>(&mut self, buffer: Buffer, span: Range<usize>) -> Result<Long<U>, Trap> {
        debug_assert!(span.len() > SHORT_BYTES && span.end <= buffer.fields().capacity as usize);
        i32::try_from(span.len() / size_of::<U>()).map_err(|_| Trap::OutOfMemory)?;
        let cell = self.allocate(size_of::<LongCell>())?;
        // SAFETY: the cell was made for this.
        Ok(unsafe { self.start_view(cell, buffer, span) })
    }

    /// # Safety
    /// The cell is fresh, and of a view's size.
    #[inline(always)]
    unsafe fn start_view<U: CodeUnit>(
        &self,
        cell: Cell,
        buffer: Buffer,
        span: Range<usize>,
    ) -> Long<U> {
        cell.header().shape = self.text_shapes[U::UNIT as usize];
        let (fields, length) = (cell.0.cast::<LongCell>().as_ptr(), span.len() / size_of::<U>());
        // SAFETY: promised by the caller.
        unsafe {
            ((*fields).text.length, (*fields).text.data) = (length as u32, buffer.at(span.start));
            (&raw mut (*fields).owner).write(buffer.0);
        }
        Long(cell, PhantomData)
    }

    /// A string with a buffer to itself, and the address of its units.
    pub(super) fn start_long<U: CodeUnit>(
        &mut self,
        length: usize,
    ) -> Result<(Text<U>, *mut U), Trap> {
        let size = length * size_of::<U>();
        let buffer = self.new_buffer(0, size, 0)?;
        buffer.fix();
        Ok((self.view(buffer, 0..size)?.text(), buffer.at(0).cast()))
    }

    /// For a slice that the string [shares](Text::shares_slice).
    pub(crate) fn share_slice<U: CodeUnit>(
        &mut self,
        text: Text<U>,
        units: Range<usize>,
        meter: &mut Meter,
    ) -> Result<Text<U>, Trap> {
        assert!(units.end <= text.len() && text.shares_slice(units.len()));
        let source = Long::of(text).expect("only a long string is shared");
        let [start, end] =
            [units.start, units.end].map(|it| source.span().start + it * size_of::<U>());
        let slice = self.view(source.buffer(), start..end)?;
        meter.charge(slice.list_after(source) * size_of::<LongCell>())?;
        Ok(slice.text())
    }

    /// The fast path for a long string that grows: a short one fits right after it, and a cell is ready.
    #[inline(always)]
    pub(crate) fn try_append<U: CodeUnit>(
        &mut self,
        left: Text<U>,
        right: Text<U>,
    ) -> Option<Text<U>> {
        let long = Long::of(left).filter(|it| !it.is_displaced() && !right.is_long())?;
        let (buffer, span) = (long.buffer(), long.span());
        let (fields, end) = (buffer.fields(), span.end + right.size());
        if span.end != fields.end as usize || end > fields.capacity.min(i32::MAX as u32) as usize {
            return None;
        }
        // SAFETY: the cell is of a view's size. The bytes are in the buffer, and no string shows them.
        let joined = unsafe {
            let cell = self.space.bump(size_of::<LongCell>())?;
            buffer
                .at(span.end)
                .cast::<U>()
                .copy_from_nonoverlapping(right.units().as_ptr(), right.len());
            self.start_view::<U>(cell, buffer, span.start..end)
        };
        fields.end = end as u32;
        joined.list_first();
        Some(joined.text())
    }

    /// Joins two strings that are not displaced.
    pub(crate) fn join<U: CodeUnit>(
        &mut self,
        left: Text<U>,
        right: Text<U>,
    ) -> Result<Text<U>, Trap> {
        let write = |text: Text<U>, buffer: Buffer, position: usize| {
            assert!(position + text.size() <= buffer.fields().capacity as usize);
            // SAFETY: the bytes are in the buffer, and no string shows them, so this one does not.
            unsafe {
                buffer
                    .at(position)
                    .cast::<U>()
                    .copy_from_nonoverlapping(text.units().as_ptr(), text.len())
            }
        };
        let size = left.size() + right.size();
        let joined = match Join::of(left, right) {
            Join::Append(long) => {
                let (buffer, span) = (long.buffer(), long.span());
                let joined = self.view(buffer, span.start..span.start + size)?;
                if span.end < buffer.fields().end as usize {
                    self.displace::<U>(buffer, span.end)?;
                }
                write(right, buffer, span.end);
                buffer.fields().end = (span.start + size) as u32;
                joined.list_first();
                joined
            }
            Join::Prepend(long) => {
                let (buffer, end) = (long.buffer(), long.span().end);
                let joined = self.view(buffer, end - size..end)?;
                write(left, buffer, end - size);
                buffer.fields().start = (end - size) as u32;
                joined.list_after(long);
                joined
            }
            Join::Copy { .. } if size <= SHORT_BYTES => {
                return self.text_with(left.len() + right.len(), |room| {
                    let (first, second) = room.split_at_mut(left.len());
                    first.copy_from_slice(left.units());
                    second.copy_from_slice(right.units());
                });
            }
            Join::Copy { before, after } => {
                let buffer = self.new_buffer(before, size, after)?;
                if before > 0 || left.len() < right.len() {
                    buffer.0.header().flags |= GROWS_BOTH_WAYS;
                }
                let joined = self.view(buffer, before..before + size)?;
                write(left, buffer, before);
                write(right, buffer, before + left.size());
                joined.list_first();
                joined
            }
        };
        Ok(joined.text())
    }

    /// Takes the content from `position` on away from the strings that show any of it.
    fn displace<U: CodeUnit>(&mut self, buffer: Buffer, position: usize) -> Result<(), Trap> {
        let BufferCell { start, end, .. } = *buffer.fields();
        let length = (end as usize - position) / size_of::<U>();
        // SAFETY: these bytes are content, and nothing writes them while they are copied.
        let lost = self
            .text::<U>(unsafe { std::slice::from_raw_parts(buffer.at(position).cast(), length) })?;
        let kept = self.view::<U>(buffer, start as usize..position)?;

        let recent = || buffer.fields().recent.map(|cell| Long::<U>(cell, PhantomData));
        while let Some(view) = recent().filter(|view| view.span().end > position) {
            let offset = view.span().start as u32 - start;
            let fields = view.fields();
            let next = std::mem::replace(&mut fields.link, lost.0);
            fields.text.header.flags &= !(FIXED_HASH | SEEDED_HASH);
            (fields.text.data, fields.text.hash, fields.owner) =
                (std::ptr::null_mut(), offset, kept.0);
            buffer.fields().recent = next;
        }
        kept.list_first();
        Ok(())
    }

    /// Gives a displaced string units again.
    ///
    /// A read cannot collect, so this may pass the limit on reachable bytes, until the next allocation.
    #[cold]
    pub(crate) fn restore<U: CodeUnit>(
        &mut self,
        text: Text<U>,
        meter: &mut Meter,
    ) -> Result<(), Trap> {
        let Some(whole) = Long::of(text).filter(|it| it.is_displaced()) else { return Ok(()) };
        meter.charge(text.size())?;
        let limit = std::mem::replace(&mut self.limits.heap_bytes, usize::MAX);
        let buffer = self.new_buffer(0, text.size(), 0);
        self.limits.heap_bytes = limit;
        let buffer = buffer?;
        buffer.fix();

        // SAFETY: the buffer is fresh, and was made for this many units.
        let mut missing: &mut [U] =
            unsafe { std::slice::from_raw_parts_mut(buffer.at(0).cast(), text.len()) };
        let (mut source, mut skipped) = (whole, 0);
        while source.is_displaced() {
            meter.charge(2 * size_of::<LongCell>())?;
            let LongCell { text: TextCell { hash: offset, .. }, owner, link } = *source.fields();
            (source, skipped) =
                (Long(owner, PhantomData), skipped + offset as usize / size_of::<U>());
            let kept = source.text().len();
            let (rest, lost) =
                missing.split_at_mut(kept.saturating_sub(skipped).min(missing.len()));
            if !lost.is_empty() {
                let all_lost = Text::<U>(link, PhantomData).units();
                lost.copy_from_slice(&all_lost[skipped.saturating_sub(kept)..][..lost.len()]);
            }
            missing = rest;
        }
        if !missing.is_empty() {
            missing.copy_from_slice(&source.text().units()[skipped..][..missing.len()]);
        }
        let fields = whole.fields();
        (fields.text.data, fields.owner, fields.link) = (buffer.at(0), buffer.0, None);
        Ok(())
    }
}
