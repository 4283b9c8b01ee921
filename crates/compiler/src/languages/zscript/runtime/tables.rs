//! Constant tables, as the code that reads them. Each takes one or two constants however long it is,
//! so a run starts no slower for it.

use std::collections::BTreeMap;

use crate::check::Checker;
use crate::ir::Expr;
use crate::languages::zscript::types::{INT, STRING};

pub(crate) fn integers(c: &mut Checker, values: Vec<i32>) -> Expr {
    let ty = c.types_mut().array_of(INT);
    c.data(ty, values.into_iter().flat_map(i32::to_le_bytes).collect())
}

/// The texts one after another, and where each starts. The last is followed by where it ends.
fn packed(c: &mut Checker, texts: impl IntoIterator<Item: AsRef<[u8]>>) -> [Expr; 2] {
    let (mut bytes, mut starts) = (Vec::new(), vec![0]);
    for text in texts {
        bytes.extend(text.as_ref());
        starts.push(bytes.len() as i32);
    }
    [c.data(STRING, bytes), integers(c, starts)]
}

/// The text at the position that is the only parameter.
pub(crate) fn row(
    c: &mut Checker,
    texts: impl IntoIterator<Item: AsRef<[u8]>>,
    mut params: Vec<Expr>,
) -> Expr {
    let [text, starts] = packed(c, texts);
    c.call_helper("#row", [text, starts, params.remove(0)])
}

/// The value of the key that is the only parameter, or -1. Of equal keys, the last counts.
pub(crate) fn look_up<'k>(
    c: &mut Checker,
    entries: impl IntoIterator<Item = (&'k [u8], i32)>,
    mut params: Vec<Expr>,
) -> Expr {
    let sorted: BTreeMap<&[u8], i32> = entries.into_iter().collect();
    let ([text, starts], values) =
        (packed(c, sorted.keys()), integers(c, sorted.values().copied().collect()));
    c.call_helper("#lookup", [text, starts, values, params.remove(0)])
}
