//! Source as people save it means the same as clean source, in every language.

use pentad::Language;

use crate::{LANGUAGES, compile, program, run};

fn greeting(language: Language) -> String {
    let statements = match language {
        Language::ZScript => "// café €\nConsole.Printf(\"é€\");",
        Language::Monkey2 => "' café €\nPrint \"é€\"",
        Language::Joao => "## café €\nprint(\"é€\");",
        Language::Butter => "// café €\nprs (\"é€\\n\");",
        _ => "(* café € *)\nprint(\"é€\\n\");",
    };
    program(language, statements)
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for language in LANGUAGES {
        let clean = greeting(language);
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{clean}").encode_utf16().flat_map(bytes).collect()
        };
        let windows_1252 =
            clean.chars().map(|it| if it == '€' { 0x80 } else { it as u8 }).collect();
        let texts = [
            format!("\u{feff}{clean}"),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.trim_end().into(),
            format!("#!/usr/bin/env pentad\n{clean}"),
        ];
        for bytes in texts.map(String::into_bytes).into_iter().chain([
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            windows_1252,
        ]) {
            assert_eq!(run(language, &bytes), "é€\n", "{language}: {}", bytes.escape_ascii());
        }
    }
}

#[test]
fn a_pasted_character_is_named_at_its_column() {
    for language in LANGUAGES {
        for (pasted, name) in [('“', "curly quotation mark"), ('\u{a0}', "no-break space")] {
            let compilation = compile(language, program(language, &format!("\t\"é\" {pasted}")));
            let (error, file) =
                (&compilation.diagnostics[0], compilation.sources.iter().next().unwrap());
            assert!(error.message.contains(name), "{language}: {}", error.message);
            assert_eq!((file.line_of(error.span.start), file.column_of(error.span.start)), (2, 6));
        }
    }
}
