//! The host's values that a script holds. Each is attached to an object, and lives as long.

use foldhash::HashMap;

use super::{Any, Cell, Heap};
use crate::{HostValue, Trap};

#[derive(Default)]
pub(super) struct Attachments {
    values: HashMap<Cell, HostValue>,
    /// The other way round, by the value's address.
    stand_ins: HashMap<usize, Any>,
}

impl Attachments {
    /// Gives the values whose objects are dead, and the size of the rest.
    pub(super) fn take_dead(&mut self, is_live: impl Fn(&Cell) -> bool) -> (Vec<HostValue>, usize) {
        self.stand_ins.retain(|_, any| any.cell().as_ref().is_some_and(&is_live));
        let dead = self.values.extract_if(|cell, _| !is_live(cell)).map(|(_, it)| it).collect();
        self.values.shrink_to(2 * self.values.len());
        self.stand_ins.shrink_to(2 * self.stand_ins.len());
        (dead, self.values.values().map(HostValue::footprint).sum())
    }
}

impl Heap<'_> {
    /// `object` holds a new object or table.
    pub(crate) fn attach(&mut self, object: Any, value: HostValue) -> Result<(), Trap> {
        self.refusal(value.footprint()).map_or(Ok(()), Err)?;
        self.space.used_bytes += value.footprint();
        let Attachments { values, stand_ins } = &mut self.space.attachments;
        stand_ins.insert(value.address(), object);
        values.extend(object.cell().map(|cell| (cell, value)));
        Ok(())
    }

    #[inline]
    pub(crate) fn attached_to(&self, object: Cell) -> Option<&HostValue> {
        self.space.attachments.values.get(&object)
    }

    /// The object that a value is attached to, unless the script has destroyed it.
    pub(crate) fn stand_in_for(&self, value: &HostValue) -> Option<Any> {
        let known = self.space.attachments.stand_ins.get(&value.address()).copied();
        known.filter(|any| any.cell().is_some_and(|it| !it.is_deleted() && !it.is_retired()))
    }
}
