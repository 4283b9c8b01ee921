//! The functions that the engine's compiler knows by name, and the arguments of variadic natives.

use std::ops::RangeInclusive;

use pentad_parser::ast::{self, ExprKind};
use pentad_parser::{Code, Diagnostic};

use super::{class, is_present, tables};
use crate::check::{Checker, SymbolKind};
use crate::ir::{Build, ClassId, Expr, FunctionId, Kind};
use crate::languages::zscript::runtime::{self, Audience, Draw};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, classes};

pub(super) const NAMES: [&str; 8] = [
    "Random",
    "FRandom",
    "Random2",
    "RandomPick",
    "FRandomPick",
    "SetRandomSeed",
    "GetDefaultByType",
    "CallACS",
];

enum Intrinsic {
    Random(Draw),
    DefaultsByType,
    Script,
    Special(RangeInclusive<usize>),
}

impl Intrinsic {
    fn named(key: &str) -> Option<Self> {
        Some(match key {
            "getdefaultbytype" => Self::DefaultsByType,
            "callacs" | "acs_namedexecutewithresult" => Self::Script,
            // `Actor` has a `Teleport` of its own.
            "teleportspecial" => return Self::named("teleport"),
            _ => match Draw::named(key) {
                Some(draw) => Self::Random(draw),
                None => Self::Special(tables::SPECIALS.get(key)?.arguments.clone()?),
            },
        })
    }

    fn takes(&self, count: usize) -> Result<(), String> {
        let allowed = match self {
            Self::Random(Draw::Between(INT)) if count == 0 => return Ok(()),
            Self::Random(Draw::Between(_)) => 2..=2,
            Self::Random(Draw::Difference) => 0..=1,
            Self::Random(Draw::Pick(_)) => 1..=usize::MAX,
            Self::Random(Draw::Seed) | Self::DefaultsByType => 1..=1,
            Self::Script => 1..=5,
            Self::Special(allowed) => allowed.clone(),
        };
        Err(match allowed.clone().into_inner() {
            _ if allowed.contains(&count) => return Ok(()),
            (least, usize::MAX) => format!("at least {least}"),
            (least, most) if least == most => least.to_string(),
            (least, most) => format!("{least} to {most}"),
        })
    }
}

/// Whether a state may name this as its action, though it is no method.
pub(crate) fn is_special(key: &str) -> bool {
    key == "acs_namedexecutewithresult" || tables::SPECIALS.contains_key(key)
}

impl ZScript {
    /// `None` if the callee is no intrinsic, or a method hides it.
    pub(crate) fn intrinsic<'a>(
        &self,
        c: &mut Checker<'a>,
        callee: &ast::Expr<'a>,
        arguments: &[ast::Expr<'a>],
    ) -> Option<Expr> {
        let (name, generator) = match callee.kind {
            ExprKind::Name(name) => (name, None),
            ExprKind::Index {
                target: &ast::Expr { kind: ExprKind::Name(name), .. },
                indices: &[ast::Expr { kind: ExprKind::Name(generator), .. }],
                ..
            } => (name, Some(generator)),
            _ => return None,
        };
        let intrinsic = Intrinsic::named(name.key).filter(|it| {
            matches!(it, Intrinsic::Random(_)) || (generator.is_none() && is_present(c))
        })?;
        let hiding: &[_] = if is_present(c) {
            &[SymbolKind::Function]
        } else {
            &[SymbolKind::Function, SymbolKind::Type]
        };
        if name.key != "acs_namedexecutewithresult" && c.is_declared(name, hiding) {
            return None;
        } else if !is_present(c) {
            c.note_borrowing();
        }
        let arguments = c.arguments(arguments);
        let mut values = c.plain_values(arguments);
        if let Err(wanted) = intrinsic.takes(values.len()) {
            let message = format!("`{}` takes {wanted} arguments, not {}", name.text, values.len());
            return Some(c.fail(Diagnostic::new(Code::Arguments, name.span, message)));
        } else if values.iter().any(Expr::is_error) {
            return Some(c.poison());
        }
        Some(match intrinsic {
            Intrinsic::Random(draw) => {
                let generator =
                    self.generator(c, generator.map(|it| it.text), Audience::of(name.key));
                draw.from(c, generator, values)
            }
            Intrinsic::DefaultsByType => self.defaults_by_type(c, values.remove(0)),
            Intrinsic::Script | Intrinsic::Special(_) => {
                let first = if let Intrinsic::Script = intrinsic { NAME } else { INT };
                let types = std::iter::once(first).chain(std::iter::repeat(INT));
                let steps =
                    values.into_iter().zip(types).map(|(value, ty)| c.coerce(value, ty)).collect();
                let failure = c.abort(
                    &format!("`{}` acts on a map or its scripts, and there is none", name.text),
                    INT,
                );
                c.after(steps, failure)
            }
        })
    }

    /// The defaults of a class that is known to descend from `bound`.
    pub(super) fn default_object(&self, c: &mut Checker, class: Expr, bound: ClassId) -> Expr {
        let ty = self.branded(c.types_mut(), Brand::ReadOnly(bound));
        runtime::call(c, "#defaultsof", [class], ty)
            .wrap(ty, |object| Kind::Downcast(Box::new(object)))
    }

    fn defaults_by_type(&self, c: &mut Checker, argument: Expr) -> Expr {
        let actor = class(c, "actor").expect("an engine declares it");
        let (bound, any_actor) =
            (self.class_bound(argument.ty), self.branded(c.types_mut(), Brand::ClassValue(actor)));
        let span = argument.span();
        let class_value = c.coerce(argument, any_actor);
        match bound.or_else(|| classes::constant_class(&class_value)) {
            _ if class_value.is_error() => class_value,
            Some(class) => self.default_object(c, class_value, class),
            None => {
                let error = Diagnostic::new(
                    Code::Mismatch,
                    span,
                    "this must be a class, or the name of one as a constant",
                );
                c.fail(error.help("cast it: `(class<Actor>)(name)`"))
            }
        }
    }

    /// What a variadic native gets for its last parameter.
    pub(crate) fn gather_extra_arguments(
        &self,
        c: &mut Checker,
        function: FunctionId,
        last: Expr,
        rest: Vec<Expr>,
    ) -> Expr {
        let is_pattern = last.ty == STRING && !c.ast(function).name.key.starts_with("draw");
        if last.ty == LABEL {
            if rest.is_empty() {
                return last;
            }
            let generator = self.generator(c, Some("CustomJump"), Audience::AllPlayers);
            return Draw::Pick(LABEL).from(
                c,
                generator,
                std::iter::once(last).chain(rest).collect(),
            );
        } else if is_pattern {
            let refusal = Diagnostic::new(
                Code::Arguments,
                c.span(),
                "one of these arguments cannot be formatted",
            );
            let text = self.format(c, std::iter::once(last).chain(rest).collect());
            return text.unwrap_or_else(|| c.fail(refusal));
        }
        // The rest are the tags of a drawing function.
        let mut steps = Vec::new();
        let last = c.save(last, &mut steps);
        steps.extend(rest);
        c.after(steps, last)
    }
}
