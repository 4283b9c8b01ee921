//! What the engine builds in, as of the version that [`LATEST`](pentad_parser::zscript::LATEST) names.
//! Each table is a file of tab-separated columns under a line of headings.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use foldhash::HashMap;
use pentad_parser::ast::Version;
use pentad_parser::zscript::OLDEST;

fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table.lines().skip(1).map(|line| {
        let mut cells = line.split('\t');
        std::array::from_fn(|_| cells.next().unwrap_or_default())
    })
}

/// Each console variable's name, its type, `yes` if every player has one of their own, and its default.
pub(super) fn cvars() -> impl Iterator<Item = [&'static str; 4]> {
    rows(include_str!("tables/cvars.tsv"))
}

/// The names that the engine has before it reads a script, as it spells them.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    rows(include_str!("tables/names.tsv")).map(|[name]| name)
}

pub(crate) struct Special {
    pub(super) name: &'static str,
    pub(super) number: i32,
    /// `None` if it cannot be called.
    pub(crate) arguments: Option<RangeInclusive<usize>>,
}

/// The action specials, by key.
pub(crate) static SPECIALS: LazyLock<HashMap<String, Special>> = LazyLock::new(|| {
    let special = |[name, number, least, most]: [&'static str; 4]| {
        let arguments = least.parse().ok().zip(most.parse().ok()).map(|(least, most)| least..=most);
        let number = number.parse().expect("the table has numbers there");
        (name.to_ascii_lowercase(), Special { name, number, arguments })
    };
    rows(include_str!("tables/specials.tsv")).map(special).collect()
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FlagField {
    Absent,
    ReadOnly,
    Writable,
}

pub(crate) struct Flag {
    pub(crate) name: &'static str,
    /// Whether a `Default` block may name it.
    pub(crate) is_settable: bool,
    pub(crate) field: FlagField,
    pub(crate) deprecated_from: Option<Version>,
}

/// The flags of `Actor`, by key.
pub(crate) static FLAGS: LazyLock<BTreeMap<String, Flag>> = LazyLock::new(|| {
    let flag = |[name, is_settable, field, deprecated]: [&'static str; 4]| {
        let field = match field {
            "yes" => FlagField::Writable,
            "readonly" => FlagField::ReadOnly,
            _ => FlagField::Absent,
        };
        let deprecated_from =
            (!deprecated.is_empty()).then(|| Version::parse(deprecated).unwrap_or(OLDEST));
        (
            name.to_ascii_lowercase(),
            Flag { name, is_settable: is_settable == "yes", field, deprecated_from },
        )
    };
    rows(include_str!("tables/flags.tsv")).map(flag).collect()
});

/// What one value of a property may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parameter {
    Int,
    Double,
    Text,
    /// Text, which may be left out although more follows.
    LeadingText,
    IntOrText,
}

/// What else a property demands of its values.
pub(crate) enum Demand {
    Nothing,
    /// It is DECORATE's alone.
    Refused,
    /// Of the first value.
    Range(RangeInclusive<f64>),
    Word(Vec<&'static str>),
    /// Of text that is not empty.
    Length(usize),
    /// Each value names a class, somewhere, that descends from this one.
    Class(&'static str),
    /// Likewise, but in this unit or an earlier one.
    EarlierClass(&'static str),
    /// The first value should name a class.
    Item,
    IntegerVariable,
    /// The class has no fields but `Actor`'s.
    PlainActor,
}

pub(crate) struct Property {
    /// The class must descend from one of these.
    pub(crate) ancestors: Vec<&'static str>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) required: usize,
    pub(crate) demand: Demand,
}

/// The built-in properties, by key.
pub(crate) static PROPERTIES: LazyLock<HashMap<&str, Property>> = LazyLock::new(|| {
    let property = |[key, ancestors, required, optional, rule]: [&'static str; 5]| {
        let property = Property {
            ancestors: ancestors.split(' ').collect(),
            parameters: parameters(required).chain(parameters(optional)).collect(),
            required: parameters(required).count(),
            demand: demand(rule),
        };
        (key, property)
    };
    rows(include_str!("tables/properties.tsv")).map(property).collect()
});

/// `kind*n` stands for n of a kind.
fn parameters(cell: &str) -> impl Iterator<Item = Parameter> {
    cell.split_whitespace().flat_map(|word| {
        let (kind, count) = word.split_once('*').unwrap_or((word, "1"));
        let parameter = match kind {
            "int" => Parameter::Int,
            "double" => Parameter::Double,
            "string" => Parameter::Text,
            "[string]" => Parameter::LeadingText,
            "int|string" => Parameter::IntOrText,
            _ => unreachable!("the table has no `{kind}`"),
        };
        std::iter::repeat_n(parameter, count.parse().expect("a count follows the star"))
    })
}

fn demand(cell: &'static str) -> Demand {
    let number = |text: &str| text.parse::<f64>().expect("the table has a number there");
    match cell.split_whitespace().collect::<Vec<_>>()[..] {
        [] => Demand::Nothing,
        ["refused"] => Demand::Refused,
        ["positive"] => Demand::Range(f64::MIN_POSITIVE..=f64::INFINITY),
        ["range", least] => Demand::Range(number(least)..=f64::INFINITY),
        ["range", least, most] => Demand::Range(number(least)..=number(most)),
        ["word", ref words @ ..] => Demand::Word(words.into()),
        ["length", length] => Demand::Length(number(length) as usize),
        ["class", ancestor] => Demand::Class(ancestor),
        ["earlier", ancestor] => Demand::EarlierClass(ancestor),
        ["item"] => Demand::Item,
        ["cvar"] => Demand::IntegerVariable,
        ["plain"] => Demand::PlainActor,
        _ => unreachable!("the table has no rule `{cell}`"),
    }
}

pub(crate) fn is_built_in(key: &str) -> bool {
    FLAGS.contains_key(key) || PROPERTIES.contains_key(key)
}
