//! Hints for what programmers bring from other languages.

use crate::syntax::{Habits, MAX_OPEN_ANGLES, Mistake, instead_of};

#[rustfmt::skip]
pub const HABITS: Habits = &[
    ("break", "to leave a loop, write `Exit`"),
    ("println printf puts cout System", "to print, write `Print \"text\"`"),
    ("def fn func sub", "write `Function Name:Type( x:Type )`, and close it with `End`"),
    ("let dim auto", "write `Local x:=value`"),
    ("elif", "write `Else If`"),
    ("nil None nullptr", "write `Null`"),
    ("this", "write `Self`"),
    ("switch", "write `Select`"),
    ("foreach", "write `For Local x:=Eachin values`"),
    ("boolean", "the type is `Bool`"),
    ("len strlen", "write `value.Length`"),
    ("import include require", "write `#Import \"file\"`"),
];

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let starts = |word| m.first_word().eq_ignore_ascii_case(word);
    let angles = |text: &str| text.matches('<').count();
    let is_statement = !m.word().is_empty()
        && !m.word().eq_ignore_ascii_case("end")
        && instead_of(HABITS, m.word()).is_none();
    Some(match () {
        _ if m.is_at("^") => "exclusive or is written `~`",
        _ if m.is_at("%") => "the remainder is written `Mod`",
        _ if m.is_at("!=") => "inequality is written `<>`",
        _ if m.is_at("!") => "logical not is written `Not`",
        _ if m.is_at("=") && m.before.ends_with('=') => "equality is written `=`",
        _ if m.is_at("&") && m.before.ends_with('&') => "logical and is written `And`",
        _ if m.is_at("|") && m.before.ends_with('|') => "logical or is written `Or`",
        _ if m.is_at("//") => "a comment starts with `'`",
        _ if m.is_at("{") => "a block has no braces, and closes with `End`",
        _ if angles(m.line()) + angles(m.rest_of_line()) > MAX_OPEN_ANGLES => {
            "type arguments nest too deeply for an expression; name the inner ones with `Alias`"
        }
        _ if m.is_at(">=") && m.line().contains('<') => {
            "after type arguments, put a space before `=`"
        }
        _ if m.is_at("=") && starts("local") => "write `Local x:=value` or `Local x:Type=value`",
        _ if m.line().trim_end().eq_ignore_ascii_case("operator") => {
            "`Not`, `And`, `Or` and assignment cannot be overloaded"
        }
        _ if m.word().eq_ignore_ascii_case("operator") => {
            "an operator belongs in a class or struct"
        }
        _ if m.is_at(":") && m.follows(")") && (starts("function") || starts("method")) => {
            "the result type follows the name: `Function Name:Int( x:Int )`"
        }
        _ if m.is_at(",") && starts("print") => "`Print` takes one value; join several with `+`",
        _ if m.wanted == Some("a declaration") && m.word().eq_ignore_ascii_case("local") => {
            "outside a function, a variable is `Global`"
        }
        _ if m.wanted == Some("a declaration") && is_statement => {
            "statements go in `Function Main()`"
        }
        _ => return None,
    })
}
