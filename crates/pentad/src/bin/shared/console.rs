//! What a Windows console needs that other terminals do not.

use std::io::{self, IsTerminal, Write};

use encoding_rs::{Decoder, UTF_8};

/// Switches escape sequences on, where they start off. False if the console has none.
pub(super) fn enable_colours() -> bool {
    anstyle_query::windows::enable_ansi_colors().unwrap_or(true)
}

/// A stream that takes any bytes. A Windows console refuses those that are not UTF-8, so there they
/// become U+FFFD.
pub(crate) struct AnyBytes<W> {
    stream: W,
    decoder: Option<Decoder>,
}

impl<W: IsTerminal> AnyBytes<W> {
    pub(crate) fn new(stream: W) -> Self {
        let needs_text = cfg!(windows) && stream.is_terminal();
        Self { stream, decoder: needs_text.then(|| UTF_8.new_decoder_without_bom_handling()) }
    }
}

impl<W: Write> Write for AnyBytes<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(decoder) = &mut self.decoder else { return self.stream.write(bytes) };
        let mut text = String::with_capacity(4 << 10);
        let (_, taken, _) = decoder.decode_to_string(bytes, &mut text, false);
        self.stream.write_all(text.as_bytes()).map(|()| taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_character_survives_and_a_stray_byte_is_replaced() {
        let decoder = Some(UTF_8.new_decoder_without_bom_handling());
        let (mut console, long) = (AnyBytes { stream: Vec::new(), decoder }, "é".repeat(5000));
        for piece in [&b"Jo\xC3"[..], b"\xA3o \xE9", b"!", long.as_bytes()] {
            console.write_all(piece).unwrap();
        }
        assert_eq!(console.stream, format!("João \u{FFFD}!{long}").as_bytes());
    }
}
