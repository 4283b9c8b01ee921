//! Names that the engine looks up among the other lumps: fonts and colours.

use pentad_parser::{Code, Diagnostic, zscript};

use super::is_present;
use crate::check::Checker;
use crate::ir::Expr;
use crate::languages::zscript::{files, verdict};

/// The texts of the lumps that have this short name, in the order that they load.
pub(super) fn lumps<'c>(c: &'c Checker, short_name: &str) -> impl Iterator<Item = &'c str> {
    let named = c
        .sources()
        .resources
        .iter()
        .filter(move |it| files::short_name(it.name.as_ref()) == short_name);
    named.map(|it| &*it.text)
}

/// The fonts that the engine makes itself, if their names are too long for a lump.
const OWN_FONTS: [&str; 12] = [
    "smallfont",
    "smallfont2",
    "consolefont",
    "newconsolefont",
    "newsmallfont",
    "indexfont",
    "originalsmallfont",
    "originalbigfont",
    "alternativesmallfont",
    "alternativebigfont",
    "intermissionfont",
    "defsmallfont",
];

/// Any lump or picture can be a font, the game's own too. So only a name that is too long for a
/// lump, and is no path, can be ruled out.
pub(super) fn check_font(c: &mut Checker, name: &Expr) {
    let text = String::from_utf8_lossy(c.string_constant(name).unwrap_or_default()).into_owned();
    let key = text.to_lowercase();
    let mut definitions =
        lumps(c, "fontdefs").chain(lumps(c, "textures")).flat_map(zscript::lexemes);
    let may_exist = key.len() <= 8
        || key.contains(['/', '.'])
        || OWN_FONTS.contains(&&*key)
        || c.sources().resources.iter().any(|it| it.name.strip_prefix("fonts/") == Some(&key))
        || definitions.any(|word| word.text.eq_ignore_ascii_case(&key));
    drop(definitions);
    if !may_exist {
        // A mod's pictures are often kept in a package of their own, which may not have been named.
        let code = if files::is_in_mod(c.sources(), name.span().file) {
            Code::Doubtful
        } else {
            Code::UnknownName
        };
        let report = Diagnostic::new(code, name.span(), format!("unknown font `{text}`"));
        c.report(report.help("a font is defined in FONTDEFS, or by a folder in `fonts/`"));
    }
}

/// Each name that the engine has for a colour, and its red, green and blue.
pub(crate) fn named_colours<'c>(c: &'c Checker) -> impl Iterator<Item = (&'c str, i32)> {
    lumps(c, "x11r6rgb").last().unwrap_or_default().lines().filter_map(|line| {
        let (numbers, name) = line.split_at(line.find(char::is_alphabetic)?);
        let append = |rgb: i32, part: &str| Some(rgb << 8 | i32::from(part.parse::<u8>().ok()?));
        Some((name.trim_end(), numbers.split_whitespace().take(3).try_fold(0, append)?))
            .filter(|_| !numbers.is_empty())
    })
}

/// Warns of a constant that is neither the name of a colour nor hexadecimal.
pub(crate) fn check_colour(c: &mut Checker, text: &Expr) {
    let Some(colour) =
        c.string_constant(text).filter(|_| is_present(c) && c.is_program(text.span()))
    else {
        return;
    };
    let colour = String::from_utf8_lossy(colour).into_owned();
    let is_hex = |part: &str| part.chars().take(2).all(|it| it.is_ascii_hexdigit());
    let is_named = || named_colours(c).any(|(name, _)| name.eq_ignore_ascii_case(&colour));
    if !(colour.starts_with('#') || colour.split_whitespace().take(3).all(is_hex) || is_named()) {
        verdict::doubt(
            c,
            text.span(),
            format!("`{colour}` is not a colour; write it as `\"rr gg bb\"`"),
        );
    }
}
