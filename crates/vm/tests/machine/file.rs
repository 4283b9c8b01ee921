//! The `.pbc` container.

use pentad_bytecode::{INSTRUCTIONS, LoadError, Op, Scalar, Value, Verified, verify};

use crate::assembler::*;

fn sample() -> Vec<u8> {
    let a = Assembler::new();
    verify(a.finish(&[], &[int(-300), a.show])).unwrap().encode()
}

#[test]
fn no_two_instructions_share_an_opcode() {
    let mut rows: Vec<_> = INSTRUCTIONS.iter().collect();
    rows.sort_by_key(|row| row.opcode);
    for pair in rows.windows(2) {
        let end = usize::from(pair[0].opcode) + pair[0].types.len().max(1);
        assert!(
            end <= usize::from(pair[1].opcode),
            "{} runs into {}",
            pair[0].mnemonic,
            pair[1].mnemonic
        );
    }
}

#[test]
fn constants_round_trip_at_their_extremes() {
    let patterns =
        [0, 1, 0x7f, 0x80, 0x8000, 1 << 31, u32::MAX.into(), 1 << 63, u64::MAX >> 1, u64::MAX];
    let values =
        Scalar::ALL.into_iter().flat_map(|ty| patterns.map(|bits| Value::from_bits(ty, bits)));
    let module = Assembler::new().finish(&[], &values.map(Op::Const).collect::<Vec<_>>());
    assert_eq!(
        Verified::decode(&verify(module.clone()).unwrap().encode()).unwrap().module(),
        &module
    );
}

#[test]
fn every_truncation_and_every_flipped_bit_is_refused() {
    let file = sample();
    for length in 0..file.len() {
        let error = Verified::decode(&file[..length]).unwrap_err();
        assert!(matches!(error, LoadError::NotBytecode | LoadError::Truncated), "{error}");
    }
    for bit in 0..file.len() * 8 {
        let mut damaged = file.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert!(Verified::decode(&damaged).is_err(), "bit {bit}");
    }
    assert!(matches!(
        Verified::decode(&[&file[..], &[0]].concat()),
        Err(LoadError::Malformed { .. })
    ));
}

#[test]
fn a_newer_file_is_refused_by_its_version() {
    let mut file = sample();
    file[4] = 3;
    let error = Verified::decode(&file).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the file has format version 3, but this Pentad reads versions 1 to 2"
    );
}

#[test]
fn a_file_has_the_oldest_version_that_can_hold_it() {
    assert_eq!(sample()[4..6], [1, 0]);

    let mut a = Assembler::new();
    let slots = a.list(&[INT, INT]);
    let module = a.finish(&[], &[int(1), Op::ArrayNew(slots), int(7), Op::HashFind]);
    let mut file = verify(module).unwrap().encode();
    assert_eq!(file[4..6], [2, 0]);
    Verified::decode(&file).unwrap();
    file[4] = 1;
    assert!(matches!(Verified::decode(&file), Err(LoadError::Malformed { .. })));
}
