//! Writes values to standard output.

use super::System;
use super::abi::{NativeInfo, table};
use crate::error::Stop;

pub(super) const NATIVES: &[NativeInfo] = table! {
    System;
    "print.str" (&[u8]) -> (), "Writes a string's bytes.",
        |system, text| system.print(text);
    "print.line" (&[u8]) -> (), "Writes a string's bytes, then a newline.",
        |system, text| system.print(text).and_then(|()| system.print(b"\n"));
    "print.byte" (u8) -> (), "Writes one byte.",
        |system, byte| system.print(&[byte]);
    "print.terminated" (&mut [u8]) -> (), "Writes the bytes before the first 0, or all if there is none.",
        |system, text| system.print(terminated(text));
    "print.i32" (i32) -> (), "Writes in decimal.",
        |system, number| system.print(number.to_string().as_bytes());
    "print.f64" (f64) -> (), "Writes as C's `%f` does, with `inf`, `-inf` and an unsigned `nan`.",
        |system, number| system.print(fixed(number).as_bytes());
};

pub(super) fn terminated(text: &[u8]) -> &[u8] {
    text.split(|&byte| byte == 0).next().unwrap_or(text)
}

pub(super) fn fixed(number: f64) -> String {
    if number.is_nan() { "nan".into() } else { format!("{number:.6}") }
}
