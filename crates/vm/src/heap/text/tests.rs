//! Checks strings that share buffers against plain vectors.

use pentad_bytecode::Module;
use proptest::prelude::*;

use super::{CodeUnit, Text};
use crate::heap::{Heap, Marker, Space};
use crate::layout::Layouts;
use crate::machine::{Meter, Watch};
use crate::{Collection, Limits};

#[derive(Clone, Debug)]
enum Step {
    Append(usize),
    Prepend(usize),
    Cut {
        front: usize,
        back: usize,
    },
    /// Joins with the string that is this many steps old.
    Double(usize),
    /// Goes on from the string that is this many steps old.
    Return(usize),
    Pin,
    Collect,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let step = prop_oneof![
        12 => (1..40_usize).prop_map(Step::Append),
        4 => (1..40_usize).prop_map(Step::Prepend),
        8 => (0..30_usize).prop_map(|back| Step::Cut { front: 0, back }),
        4 => (0..30_usize, 0..9_usize).prop_map(|(front, back)| Step::Cut { front, back }),
        3 => (0..12_usize).prop_map(Step::Return),
        1 => prop_oneof![(0..5_usize).prop_map(Step::Double), Just(Step::Pin), Just(Step::Collect)],
    ];
    prop::collection::vec(step, 0..120)
}

/// Gives how many strings were found displaced at the end.
fn follow<U: CodeUnit + std::fmt::Debug>(steps: &[Step]) -> usize {
    let (layouts, limits) = (Layouts::new(&Module::default()), Limits::default());
    let mut heap = Heap::new(Space::new(Collection::Paced), &layouts, limits);
    let meter = &mut Meter::new(limits, None);
    let mut counter = 0_u8;
    let mut fresh = |heap: &mut Heap, length: usize| {
        let mut next = || {
            counter = (counter + 1) % 251;
            U::from(counter)
        };
        let units: Vec<U> = (0..length).map(|_| next()).collect();
        (heap.text(&units).unwrap(), units)
    };
    let (mut made, mut pinned) = (vec![fresh(&mut heap, 600)], Vec::new());
    for step in steps {
        let mut earlier = |age: usize| {
            let (text, units) = made[made.len().saturating_sub(1 + age)].clone();
            heap.restore(text, meter).unwrap();
            (text, units)
        };
        let last = earlier(0);
        let (left, right) = match *step {
            Step::Append(length) => (last, fresh(&mut heap, length)),
            Step::Prepend(length) => (fresh(&mut heap, length), last),
            Step::Double(age) if last.1.len() < 5000 => (last, earlier(age)),
            Step::Cut { front, back } if last.1.len() > 60 => {
                let range = front..last.1.len() - back;
                let slice = match last.0.shares_slice(range.len()) {
                    true => heap.share_slice(last.0, range.clone(), meter),
                    false => heap.text(&last.0.units()[range.clone()]),
                };
                made.push((slice.unwrap(), last.1[range].into()));
                continue;
            }
            Step::Return(age) => {
                let again = earlier(age);
                made.push(again);
                continue;
            }
            Step::Pin => {
                last.0.pin();
                pinned.push(last);
                continue;
            }
            _ => {
                made = made.into_iter().step_by(2).collect();
                made.push(last);
                let roots = |marker: &mut Marker| {
                    made.iter()
                        .chain(&pinned)
                        .for_each(|(text, _)| marker.visit_any((*text).into()));
                    0
                };
                heap.collect(&Watch::default(), roots, drop).unwrap();
                continue;
            }
        };
        made.push((heap.join(left.0, right.0).unwrap(), [left.1, right.1].concat()));
    }
    pinned.iter().for_each(|(text, units)| assert_eq!(text.units(), units));
    let displaced = made.iter().filter(|(text, _)| text.try_units().is_none()).count();
    for (text, units) in made {
        heap.restore(text, meter).unwrap();
        assert_eq!(text.units(), units);
    }
    displaced
}

proptest! {
    #[test]
    fn no_string_ever_changes(steps in steps()) {
        follow::<u8>(&steps);
        follow::<u16>(&steps);
    }
}

#[test]
fn a_join_after_a_cut_displaces_rather_than_copies() {
    let round = [Step::Append(3), Step::Cut { front: 0, back: 1 }];
    let steps: Vec<_> = std::iter::repeat_n(round, 20).flatten().collect();
    assert_eq!(follow::<u8>(&steps), 19);
}

#[test]
fn short_strings_order_as_their_units_do() {
    let layouts = Layouts::new(&Module::default());
    let mut heap = Heap::new(Space::new(Collection::Paced), &layouts, Limits::default());
    let endings: [&[u16]; 7] = [&[], &[0], &[0, 0], &[1], &[0x100], &[0xFF, 2], &[1, 0xFFFF]];
    let all: Vec<Vec<u16>> =
        (0..6).flat_map(|length| endings.map(|end| [&vec![1; length], end].concat())).collect();
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        let [x, y]: [Text<u16>; 2] = [a, b].map(|units| heap.text(units).unwrap());
        assert_eq!((x.quick_cmp(y), x.quick_eq(y)), (Some(a.cmp(b)), Some(a == b)));
        let [a, b] =
            [a, b].map(|it| it.iter().flat_map(|it| it.to_le_bytes()).collect::<Vec<u8>>());
        let [x, y] = [&a, &b].map(|units| heap.text(units).unwrap());
        assert_eq!((x.quick_cmp(y), x.quick_eq(y)), (Some(a.cmp(&b)), Some(a == b)));
    }
}
