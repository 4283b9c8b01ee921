//! Hints for what programmers bring from other languages.

use super::expression::TYPE_KEYWORDS;
use crate::syntax::{Construct, Habits, MAX_OPEN_ANGLES, Mistake};

#[rustfmt::skip]
pub const HABITS: &Habits = &Habits {
    words: &[
        ("break", "to leave a loop, write `Exit`"),
        ("println printf puts cout System", "to print, write `Print \"text\"`"),
        ("def fn func sub", "write `Function Name:Type( x:Type )`, and close it with `End`"),
        ("elif", "write `Else If`"),
        ("nil None nullptr", "write `Null`"),
        ("this", "write `Self`"),
        ("switch", "write `Select`"),
        ("foreach", "write `For Local x:=Eachin values`"),
        ("boolean", "the type is `Bool`"),
        ("len strlen", "write `value.Length`"),
        ("import include require", "write `#Import \"file\"`"),
        ("let dim auto var", "write `Local x:=value`"),
        ("char", "the types of text are `String`, and `Int` for one character"),
        ("do then begin", "a block starts on the next line, and closes with `End`"),
        ("str tostring", "write `String( value )`"),
        ("Math", "the functions, such as `Sqrt`, need no prefix"),
        ("ArrayList vector", "use `Stack<T>`, from `std`"),
        ("HashMap dict", "use `Map<K,V>`, from `std`"),
    ],
    members: &[
        ("len size count", "write `.Length`, or `.Count()` of a `Map` or a `List`"),
        ("append push_back", "a `Stack` grows by `Add`; an array has a fixed length"),
        ("substring substr", "write `Slice`"),
        ("indexOf", "write `Find`"),
    ],
    symbols: &[
        ("^", "a power is written `Pow( a,b )`, and exclusive or `~`"),
        ("**", "a power is written `Pow( a,b )`"),
        ("%", "the remainder is written `Mod`"),
        ("!=", "inequality is written `<>`"),
        ("!", "logical not is written `Not`"),
        ("==", "equality is written `=`"),
        ("&&", "logical and is written `And`"),
        ("||", "logical or is written `Or`"),
        ("++", "there is no `++`; write `+=1`"),
        ("--", "there is no `--`; write `-=1`"),
        ("..", "text is joined with `+`"),
        ("<< >>", "the shifts are written `Shl` and `Shr`"),
        ("{ }", "a block has no braces, and closes with `End`"),
        (";", "a statement ends with its line, and needs no semicolon"),
    ],
    constructs: &[
        (Construct::Comment, "a comment starts with `'`"),
        (Construct::Cast, "a cast is written as a call: `Int( x )`"),
        (Construct::Conditional, "write `test ? a Else b`"),
        (Construct::ForEach, "write `For Local x:=Eachin values`"),
        (Construct::List, "write `New Int[]( 1,2,3 )`"),
    ],
};

pub(super) fn advise(m: Mistake) -> Option<&'static str> {
    let starts = |word| m.first_word().eq_ignore_ascii_case(word);
    let is_type = |word: &str| TYPE_KEYWORDS.iter().any(|it| it.eq_ignore_ascii_case(word));
    let angles = |text: &str| text.matches('<').count();
    let is_statement = !m.word().is_empty()
        && !m.word().eq_ignore_ascii_case("end")
        && HABITS.instead_of_word(m.word()).is_none();
    Some(match () {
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
        _ if is_type(m.statement().trim_end()) && !m.word().is_empty() => {
            "the type follows the name: `Local x:Int=1`"
        }
        _ if m.wanted == Some("an expression") && m.line().matches('\'').count() == 2 => {
            "a string takes double quotes; `'` starts a comment"
        }
        _ if m.word().eq_ignore_ascii_case("new") && starts("function") => {
            "a constructor is `Method New()`"
        }
        _ => return None,
    })
}
