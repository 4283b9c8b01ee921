//! Calls of `Random` and its relatives. The generators themselves are in `prelude/services/random.zs`.

use crate::check::Checker;
use crate::ir::{Build, Expr, Ty};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, engine};

#[derive(Clone, Copy)]
pub(crate) enum Draw {
    Between(Ty),
    Difference,
    Pick(Ty),
    Seed,
}

/// Whose machines draw from a generator. The two kinds are apart even where their names are the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Audience {
    AllPlayers,
    OnePlayer,
}

impl Audience {
    /// That of the function with this key.
    pub(crate) fn of(key: &str) -> Self {
        if key.starts_with('c') { Self::OnePlayer } else { Self::AllPlayers }
    }
}

impl Draw {
    pub(crate) fn named(key: &str) -> Option<Self> {
        Some(match key.strip_prefix('c').unwrap_or(key) {
            "random" => Self::Between(INT),
            "frandom" => Self::Between(DOUBLE),
            "random2" => Self::Difference,
            "randompick" => Self::Pick(INT),
            "frandompick" => Self::Pick(DOUBLE),
            "setrandomseed" => Self::Seed,
            _ => return None,
        })
    }

    /// The arguments must be as many as it takes.
    pub(crate) fn from(self, c: &mut Checker, generator: Expr, arguments: Vec<Expr>) -> Expr {
        let ty = if let Self::Between(ty) | Self::Pick(ty) = self { ty } else { INT };
        let arguments: Vec<Expr> = arguments.into_iter().map(|it| c.coerce(it, ty)).collect();
        if arguments.iter().any(Expr::is_error) {
            return c.poison();
        } else if let Self::Pick(_) = self {
            return pick(c, generator, arguments);
        }
        let mut arguments = arguments.into_iter();
        let mut next = |default: i32| arguments.next().unwrap_or(c.constant(default));
        let [first, second] = [next(if let Self::Difference = self { 255 } else { 0 }), next(255)];
        match self {
            Self::Between(INT) => c.call_library_method("between", [generator, first, second]),
            Self::Difference => c.call_library_method("difference", [generator, first]),
            Self::Seed => c.call_library_method("seed", [generator, first]),
            _ => c.call_library_method("realbetween", [generator, first, second]),
        }
    }
}

/// Only the chosen one is evaluated.
fn pick(c: &mut Checker, generator: Expr, mut choices: Vec<Expr>) -> Expr {
    let (mut steps, last) = (Vec::new(), choices.pop().expect("there is one at least"));
    let position = c.call_library_method(
        "between",
        [generator, c.constant(0), c.constant(choices.len() as i32)],
    );
    let position = c.save(position, &mut steps);
    let mut cases: Vec<_> = (0..).zip(choices).collect();
    let zero = c.zero(last.ty);
    cases.push((cases.len() as i32, last));
    c.after(steps, c.search(&position, &cases, &|_, choice| choice.clone(), &zero))
}

impl ZScript {
    /// A generator starts from a checksum of its name, as the engine first saw that spelt.
    pub(crate) fn generator(
        &self,
        c: &mut Checker,
        name: Option<&str>,
        audience: Audience,
    ) -> Expr {
        let spelling = match name.filter(|it| !it.eq_ignore_ascii_case("none")) {
            // Finding a spelling means reading every file again.
            _ if !c.will_run() => Vec::new(),
            Some(name) => {
                engine::tables::names().find(|known| known.eq_ignore_ascii_case(name)).map_or_else(
                    || {
                        let name = self.name_constant(c, name.as_bytes());
                        let text = self.string_from_name(c, name);
                        c.string_constant(&text).unwrap_or_default().into()
                    },
                    Into::into,
                )
            }
            None if audience == Audience::AllPlayers => "EX_Random".into(),
            None => Vec::new(),
        };
        let identity = (crc32fast::hash(&spelling), audience);
        let known = &mut self.runtime.borrow_mut().generators;
        c.spend(known.len());
        let position = known.iter().position(|&it| it == identity).unwrap_or_else(|| {
            known.push(identity);
            known.len() - 1
        });
        c.call_helper("#generatorat", [c.constant(position as i32), c.constant(identity.0)])
    }
}
