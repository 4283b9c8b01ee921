//! WADs, alone and inside other archives.

use std::io::Cursor;

use super::seven_zip::solid;
use super::*;

fn wad_with(number: fn(u32) -> [u8; 4], lumps: &[(&str, &str)]) -> Vec<u8> {
    let (mut data, mut directory) = (Vec::new(), Vec::new());
    for (name, text) in lumps {
        directory.extend([12 + data.len(), text.len()].map(|it| number(it as u32)).concat());
        directory.extend(format!("{name:\0<8}").bytes());
        data.extend(text.bytes());
    }
    let header = [*b"PWAD", number(lumps.len() as u32), number(12 + data.len() as u32)];
    [header.concat(), data, directory].concat()
}

fn wad(lumps: &[(&str, &str)]) -> Vec<u8> {
    wad_with(u32::to_le_bytes, lumps)
}

fn global(names: &str) -> String {
    listing(&open(wad(&names.split(' ').map(|name| (name, "")).collect::<Vec<_>>())), "")
}

#[test]
fn a_wad_is_a_folder_of_its_lumps() {
    let lumps = [("zscript", "one"), ("EIGHT888", "two")];
    let iwad = [b"I", &wad(&lumps)[1..]].concat();
    for archive in [wad(&lumps), iwad, wad_with(u32::to_be_bytes, &lumps)].map(open) {
        assert_eq!(listing(&archive, ""), "EIGHT888 ZSCRIPT");
        assert_eq!([text(&archive, "ZSCRIPT"), text(&archive, "EIGHT888")], ["one", "two"]);
    }
}

#[test]
fn earlier_lumps_of_a_name_are_numbered() {
    let archive = open(wad(&[("A", "1"), ("a", "2"), ("A.1", "x"), ("A/B", "x"), ("A", "3")]));
    assert_eq!(listing(&archive, ""), "A A.1 A.2");
    assert_eq!(["A.1", "A.2", "A"].map(|name| text(&archive, name)), ["1", "2", "3"]);
}

#[test]
fn lumps_in_a_namespace_are_left_out() {
    for prefix in ["S", "SS", "F", "FF", "C", "A", "V", "TX", "HI", "VX"] {
        assert_eq!(global(&format!("A {prefix}_START A B {prefix}_END C")), "A C");
    }
    assert_eq!(global("SS_START A S_END B S_START C S_END"), "B");
    assert_eq!(global("S_START A S_START B S_END C S_END D"), "D");
    assert_eq!(global("A F_START B S_END C"), "A");
    assert_eq!(global("A F_END B"), "A B F_END");
    assert_eq!(global("P_START A P_END"), "A P_END P_START");
    assert_eq!(global("A S_SKIN1 B"), "");
}

#[test]
fn a_wad_that_is_cut_short_is_refused() {
    let whole = wad(&[("A", "text")]);
    let cut = |length| refusal(Cursor::new(&whole[..length])).unwrap();
    (6..12).for_each(|length| assert_has(cut(length), "ends inside its header"));
    (12..whole.len()).for_each(|length| assert_has(cut(length), "ends before its directory"));
}

#[test]
fn a_lump_that_cannot_be_read_says_why() {
    let changed = |at: usize, byte| {
        let mut bytes = wad(&[("A", "")]);
        bytes[at] = byte;
        read(&open(bytes), "A").map(|it| it.len()).map_err(|error| error.to_string())
    };
    assert_eq!(changed(16, 16), Ok(16));
    assert_has(changed(16, 17).unwrap_err(), "ends before the lump does");
    assert_has(changed(20, b'A' | 0x80).unwrap_err(), "compressed lump is not supported");
}

#[test]
fn a_wad_may_have_500_000_lumps() {
    let having = |count: u32| {
        let header = [*b"PWAD", count.to_le_bytes(), 12_u32.to_le_bytes()].concat();
        refusal(Cursor::new([header, vec![0; 16 * count as usize]].concat()))
    };
    assert_eq!(having(500_000), None);
    assert_has(having(500_001).unwrap(), "500000 files");
}

#[test]
fn lumps_may_take_256_mib() {
    let bytes = wad(&[("MIB", &" ".repeat(1 << 20)), ("BYTE", " ")]);
    for (archive, folder) in [(open(stored_zip(&[("w.wad", &bytes)])), "w.wad/"), (open(bytes), "")]
    {
        assert!((0..256).all(|_| read(&archive, &format!("{folder}MIB")).is_ok()));
        assert_has(text(&archive, &format!("{folder}BYTE")), "sources take more than 256 MiB");
    }
}

#[test]
fn a_wad_at_the_top_level_is_a_file_and_a_folder() {
    let bytes = wad(&[("ZSCRIPT", "one"), ("ZSCRIPT", "two")]);
    let files = [("m/x.WAD", &bytes[..]), ("m/maps/y.wad", &bytes), ("m/b.dat", &bytes)];
    for archive in [stored_zip(&files), solid(&files)].map(open) {
        assert_eq!(listing(&archive, "x.WAD"), "ZSCRIPT ZSCRIPT.1");
        assert_eq!(text(&archive, "x.WAD/ZSCRIPT"), "two");
        assert_eq!(read(&archive, "x.WAD").unwrap(), bytes);
        for path in ["maps/y.wad/ZSCRIPT", "b.dat/ZSCRIPT", "x.WAD/OTHER"] {
            assert_eq!(read(&archive, path).unwrap_err().kind(), io::ErrorKind::NotFound);
        }
    }
}

#[test]
fn a_damaged_wad_fails_only_when_it_is_looked_into() {
    let archive = open(stored_zip(&[("cut.wad", &wad(&[("A", "")])[..20]), ("text.wad", b"text")]));
    assert_eq!(
        listing(&archive, "cut.wad"),
        "in `cut.wad`: the WAD ends before its directory does"
    );
    assert_eq!(listing(&archive, "text.wad"), "in `text.wad`: this is not a WAD");
    assert_eq!(text(&archive, "text.wad"), "text");
}

#[test]
fn embedded_wads_may_take_256_mib() {
    let padded = |size: usize| {
        let mut bytes = vec![0; size];
        bytes[..28].copy_from_slice(&wad(&[("A", "")]));
        bytes
    };
    let (large, small, one_more) = (padded((256 << 20) - 28), padded(28), padded(29));
    let files = [("large.wad", &large[..]), ("more.wad", &one_more), ("small.wad", &small)];
    let archive = open(stored_zip(&files));
    assert_eq!(listing(&archive, "large.wad"), "A");
    assert_has(listing(&archive, "more.wad"), "WADs in the archive take more than 256 MiB");
    assert_eq!(listing(&archive, "small.wad"), "A");
}
