//! The properties and flags that a class declares, for `Default` blocks to set.

use crate::analysis::Category;
use std::rc::Rc;

use foldhash::HashMap;
use pentad_parser::ast::{HostItem, Name};
use pentad_parser::{Code, Diagnostic};

use crate::check::{Checker, Declared, Denotation, SymbolKind};
use crate::ir::{ClassId, FieldId};
use crate::languages::zscript::{ZScript, aliases, verdict};
use crate::source::Provenance;

/// By key, with the prefix.
#[derive(Default)]
pub(super) struct Settings {
    pub(super) properties: HashMap<String, Property>,
    pub(super) flags: HashMap<String, Flag>,
}

pub(super) struct Property {
    /// As it is written, with the prefix.
    pub(super) name: String,
    /// `None` for one that is unknown.
    pub(super) fields: Vec<Option<FieldId>>,
}

pub(super) struct Flag {
    pub(super) name: String,
    pub(super) is_deprecated: bool,
    /// The field that holds it, and its bit there.
    pub(super) storage: Option<(FieldId, u32)>,
}

impl ZScript {
    /// Those of a class and of its ancestors, nearest first.
    pub(super) fn inherited_settings(&self, c: &mut Checker, class: ClassId) -> Vec<Rc<Settings>> {
        let lineage: Vec<ClassId> = c.lineage(class).collect();
        lineage.into_iter().map(|it| self.settings(c, it)).collect()
    }

    /// Only the class's own.
    pub(super) fn settings(&self, c: &mut Checker, class: ClassId) -> Rc<Settings> {
        if let Some(known) = self.actors.borrow().settings.get(&class) {
            return known.clone();
        }
        let settings = Rc::new(declared_settings(c, class));
        self.actors.borrow_mut().settings.insert(class, settings.clone());
        settings
    }
}

fn declared_settings(c: &mut Checker, class: ClassId) -> Settings {
    let (mut settings, own) = (Settings::default(), c.class_ast(class).name);
    let (mut property_prefix, mut flag_prefix) = (own, own);
    let may_set_prefix = c.unit_of(own.span).origin == Provenance::Host;
    for item in c.host_items(class) {
        let (name, is_repeated) = match *item {
            HostItem::Property { name: Name { key: "prefix", .. }, fields } if may_set_prefix => {
                property_prefix = fields[0];
                continue;
            }
            HostItem::Flag { name: Name { key: "prefix", .. }, field, .. } if may_set_prefix => {
                flag_prefix = field;
                continue;
            }
            HostItem::Property { name, fields } => {
                let fields = fields.iter().map(|&field| property_field(c, class, field)).collect();
                let property = Property { name: prefixed(property_prefix, name), fields };
                (
                    name,
                    settings
                        .properties
                        .insert(property.name.to_ascii_lowercase(), property)
                        .is_some(),
                )
            }
            HostItem::Flag { name, field, bit } => {
                let has_storage = field.key != "none";
                let storage = aliases::storage(c, class, field).map(|field| (field, bit));
                if has_storage && storage.is_none() {
                    let rule = format!(
                        "`{}` must be an `int` or `uint` field of this class, to hold a flag",
                        field.text
                    );
                    verdict::refuse_declaration(c, field.span, rule);
                }
                let flag = Flag {
                    name: prefixed(flag_prefix, name),
                    is_deprecated: !has_storage && bit > 0,
                    storage,
                };
                (name, settings.flags.insert(flag.name.to_ascii_lowercase(), flag).is_some())
            }
            _ => continue,
        };
        if is_repeated {
            verdict::refuse(
                c,
                Diagnostic::new(
                    Code::Duplicate,
                    name.span,
                    format!("this class has a `{}` already", name.text),
                ),
            );
        }
    }
    settings
}

fn prefixed(prefix: Name, name: Name) -> String {
    if prefix.key == "none" { name.text.into() } else { format!("{}.{}", prefix.text, name.text) }
}

fn property_field(c: &mut Checker, class: ClassId, name: Name) -> Option<FieldId> {
    if let Some(Declared { denotation: Denotation::Field(field), name: declared, .. }) =
        c.nearest_member(class, name.key, &[SymbolKind::Value])
    {
        c.note_reference(name, declared, Category::Field, None);
        return Some(field);
    }
    let help = c.did_you_mean(name, || c.member_names(class, &[SymbolKind::Value]));
    let message = format!("`{}` has no field `{}`", c.class_name(class), name.text);
    verdict::refuse(c, Diagnostic::new(Code::UnknownName, name.span, message).maybe_help(help));
    None
}
