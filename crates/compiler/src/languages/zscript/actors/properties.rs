//! The values of the properties that are built into the engine.

use pentad_bytecode::Scalar;
use pentad_parser::ast::{self, Modifier, Name};
use pentad_parser::{Code, Diagnostic, Span};

use super::{constant, converted};
use crate::check::Checker;
use crate::ir::{ClassId, Expr};
use crate::languages::zscript::engine::tables::{Demand, Parameter, Property};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, classes, engine, verdict};

/// The class that a value names, if it names one. It must descend from `bound`.
pub(super) fn check_class_name(
    c: &mut Checker,
    class: ClassId,
    value: Expr,
    bound: ClassId,
) -> Option<ClassId> {
    let name = converted(c, class, value.clone(), STRING)?;
    let name = Expr { site: value.site, ..name };
    classes::constant_class(
        &c.within(class, value.span(), |c| classes::class_literal(c, &name, bound)),
    )
}

impl ZScript {
    pub(super) fn check_built_in<'a>(
        &self,
        c: &mut Checker<'a>,
        class: ClassId,
        span: Span,
        property: &Property,
        written: &[ast::Expr<'a>],
    ) {
        let refuse = |c: &mut Checker, code, problem: &str| {
            c.report(Diagnostic::new(code, span, format!("`{}` {problem}", c.source_text(span))));
        };
        if !property.ancestors.iter().any(|it| engine::is_a(c, class, &it.to_ascii_lowercase())) {
            return refuse(
                c,
                Code::Declaration,
                &format!("is only for a `{}`", property.ancestors.join("` or a `")),
            );
        }
        match property.demand {
            Demand::Refused => {
                return refuse(
                    c,
                    Code::Declaration,
                    "is DECORATE's; in a ZScript mod, MAPINFO does its job",
                );
            }
            Demand::PlainActor if adds_fields(c, class) => {
                return refuse(
                    c,
                    Code::Declaration,
                    "is only for a class that has no fields but `Actor`'s",
                );
            }
            // Such a property does not look at what it is given.
            _ if property.parameters.is_empty() => return,
            _ => {}
        }
        let Some(values) =
            written.iter().map(|it| constant(c, class, it)).collect::<Option<Vec<_>>>()
        else {
            return;
        };
        let is_left_out = property.parameters[0] == Parameter::LeadingText
            && values.first().is_none_or(|it| it.ty != STRING);
        let skipped = usize::from(is_left_out);
        let (parameters, least) = (&property.parameters[skipped..], property.required - skipped);
        if values.len() < least {
            return refuse(
                c,
                Code::Arguments,
                &format!("needs {least} value{}", if least == 1 { "" } else { "s" }),
            );
        } else if values.len() > parameters.len() {
            return refuse(c, Code::Arguments, &format!("takes no more than {}", parameters.len()));
        }
        for (position, (value, parameter)) in values.into_iter().zip(parameters).enumerate() {
            let site = value.site;
            let ty = match parameter {
                Parameter::IntOrText if value.ty != STRING => INT,
                Parameter::Int => INT,
                Parameter::Double => DOUBLE,
                _ => STRING,
            };
            let value = converted(c, class, value, ty).map(|it| Expr { site, ..it });
            if let Some(value) =
                value.filter(|_| position == 0 || matches!(property.demand, Demand::Class(_)))
            {
                self.check_demand(c, class, &property.demand, value);
            }
        }
    }

    fn check_demand(&self, c: &mut Checker, class: ClassId, demand: &Demand, value: Expr) {
        let span = value.span();
        let text =
            String::from_utf8_lossy(c.string_constant(&value).unwrap_or_default()).into_owned();
        let key = text.to_ascii_lowercase();
        let (name, number) = (
            Name { text: &text, key: &key, span },
            value.constant().map(|it| it.convert(Scalar::F64).get::<f64>()),
        );
        let bad = |problem: String| Diagnostic::new(Code::Arguments, span, problem);
        let report = match demand {
            Demand::Range(range) if number.is_some_and(|it| !range.contains(&it)) => {
                bad(match (*range.start(), *range.end()) {
                    (f64::MIN_POSITIVE, _) => "this must be above 0".into(),
                    (least, f64::INFINITY) => format!("this must be at least {least}"),
                    (least, most) => format!("this must be from {least} to {most}"),
                })
            }
            Demand::Word(words)
                if !words
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(key.trim_start_matches("style_"))) =>
            {
                bad(format!("`{text}` is none of this property's words"))
                    .help(format!("they are {}", words.join(", ")))
            }
            Demand::Length(length) if ![0, *length].contains(&text.len()) => {
                bad(format!("this must have {length} characters, or none"))
            }
            Demand::IntegerVariable
                if self.console_variable(c, &key).is_none_or(|it| it.ty != INT) =>
            {
                bad(format!("there is no `int` console variable `{text}`"))
            }
            Demand::Item if !matches!(&*key, "" | "none") && find_class(c, &key).is_none() => {
                let warning = Diagnostic::new(
                    Code::Doubtful,
                    span,
                    format!("there is no class `{text}` to drop"),
                );
                warning.maybe_help(classes::suggest_class(c, name))
            }
            Demand::Class(ancestor) | Demand::EarlierClass(ancestor) => {
                let bound = engine::class(c, &ancestor.to_ascii_lowercase());
                let named = bound.and_then(|bound| check_class_name(c, class, value, bound));
                let must_be_earlier = matches!(demand, Demand::EarlierClass(_));
                return named
                    .filter(|_| must_be_earlier)
                    .into_iter()
                    .for_each(|it| verdict::check_class_visibility(c, it, span));
            }
            _ => return,
        };
        c.report(report);
    }
}

fn adds_fields(c: &mut Checker, class: ClassId) -> bool {
    let below_actor: Vec<_> =
        c.lineage(class).take_while(|&it| Some(it) != engine::class(c, "actor")).collect();
    let fields: Vec<_> = below_actor.into_iter().flat_map(|it| c.fields_of(it)).collect();
    fields
        .into_iter()
        .map(|it| c.field_ast(it).modifiers)
        .any(|it| !it.has(Modifier::PerClass) && !it.has(Modifier::Implied))
}
