//! Searches hash arrays, within the limits.

use super::Machine;
use crate::Trap;
use crate::heap::{CodeUnit, HashArray, Key, Probe, Text};

/// A key, with the work on it that may be charged.
pub(crate) trait ChargedKey: Key {
    fn hash(self, machine: &mut Machine) -> Result<u32, Trap>;
    fn equals(self, other: Self, machine: &mut Machine) -> Result<bool, Trap>;
}

impl ChargedKey for u64 {
    #[inline(always)]
    fn hash(self, _: &mut Machine) -> Result<u32, Trap> {
        Ok(self.quick_hash().expect("hashing an integer takes no work"))
    }

    #[inline(always)]
    fn equals(self, other: Self, _: &mut Machine) -> Result<bool, Trap> {
        Ok(self == other)
    }
}

impl<U: CodeUnit> ChargedKey for Text<U> {
    #[inline(always)]
    fn hash(self, machine: &mut Machine) -> Result<u32, Trap> {
        machine.fixed_hash(self)
    }

    #[inline(always)]
    fn equals(self, other: Self, machine: &mut Machine) -> Result<bool, Trap> {
        self.quick_eq(other).map_or_else(|| Ok(machine.order(self, other)?.is_eq()), Ok)
    }
}

impl Machine<'_> {
    /// `hash.find`; `None` if the machine stops.
    #[inline]
    pub(crate) fn find_key<K: ChargedKey>(&mut self, array: HashArray<K>, key: K) -> Option<i32> {
        let found = key.hash(self).and_then(|hash| {
            self.search(array, hash, |machine, step, probe| {
                Ok(match probe {
                    Probe::Free => Some(-1),
                    Probe::Candidate(found) if found.equals(key, machine)? => {
                        Some(array.position(hash, step) as i32)
                    }
                    _ => None,
                })
            })
        });
        self.or_stop(found)
    }

    /// `hash.add`.
    #[inline]
    pub(super) fn add_key<K: ChargedKey>(
        &mut self,
        array: HashArray<K>,
        key: K,
    ) -> Result<i32, Trap> {
        let hash = key.hash(self)?;
        self.search(array, hash, |_, step, probe| {
            Ok(matches!(probe, Probe::Free).then(|| {
                array.fill(hash, step, key);
                array.position(hash, step) as i32
            }))
        })
    }

    /// Looks at one element after another until `answer` gives something; -1 if it never does.
    #[inline(always)]
    fn search<K: Key>(
        &mut self,
        array: HashArray<K>,
        hash: u32,
        answer: impl Fn(&mut Self, u32, Probe<K>) -> Result<Option<i32>, Trap>,
    ) -> Result<i32, Trap> {
        for step in 0..array.len() {
            if step > 0 && step % HashArray::<K>::FREE_PROBES == 0 {
                self.meter.spend(1)?;
            }
            if let Some(answer) = answer(self, step, array.probe(hash, step))? {
                return Ok(answer);
            }
        }
        Ok(-1)
    }
}
