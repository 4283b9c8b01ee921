//! Without the engine: tells a name that belongs to it from one that is simply wrong.

use pentad_parser::ast::Name;
use pentad_parser::zscript::STATE_CODE;
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::Checker;

/// The engine's best-known classes, in lower case. A mod that needs the engine at all is sure to use
/// one of these or of the next.
const CLASSES: &str = "\
    actor thinker inventory weapon ammo armor basicarmor basicarmorpickup basicarmorbonus health \
    key powerup powerupgiver custominventory stateprovider backpackitem playerpawn playerchunk \
    doomplayer doomweapon fastprojectile randomspawner psprite eventhandler staticeventhandler \
    basestatusbar hudfont menu optionmenu genericmenu listmenu optionmenuitem levelpostprocessor \
    linetracer thinkeriterator actoriterator blockthingsiterator blocklinesiterator service \
    serviceiterator visualthinker shape2d";

/// Its best-known other types, globals and functions.
const OTHERS: &str = "\
    playerinfo worldevent renderevent playerevent consoleevent inputevent uievent replaceevent \
    screen font texman wads cvar stringtable level levellocals levelinfo sector line side vertex \
    secplane flinetracedata sound state statelabel spriteid textureid translationid voidptr \
    players consoleplayer playeringame multiplayer netgame deathmatch \
    gametic gameinfo skill maxplayers allclasses allactorclasses \
    getdefaultbytype deltaangle absangle \
    normalize180 angletovector rotatevector s_sound s_startsound midprint printfex";

pub(crate) fn is_well_known_class(key: &str) -> bool {
    CLASSES.split(' ').any(|known| known == key)
}

pub(crate) fn needs_engine(name: Name, why: String) -> Diagnostic {
    let error =
        Diagnostic::new(Code::Foreign, name.span, format!("`{}` needs the engine", name.text));
    error.here(why).help("add `--engine PATH`, with the path of gzdoom.pk3")
}

pub(super) fn explain(c: &Checker, name: Name, report: Diagnostic) -> Diagnostic {
    let foreign = |why| needs_engine(name, why);
    let engine_base = c.enclosing_classes().find_map(|class| c.unknown_base(class));
    let is_well_known = is_well_known_class(name.key) || OTHERS.split(' ').any(|it| it == name.key);
    let is_capitalised = name.text.starts_with(char::is_uppercase);
    if is_well_known || name.key.starts_with("a_") || name.key == STATE_CODE {
        foreign("this is part of GZDoom, not of the language".into())
    } else if report.help.is_none() && is_parent(c, name) {
        foreign("not declared in this program, so taken for one of GZDoom's classes".into())
    } else if let Some(base) = engine_base {
        foreign(format!(
            "not declared in this program, so taken for a member of `{}`",
            c.source_text(base.span)
        ))
    } else if report.help.is_none() && report.code == Code::UnknownName && is_capitalised {
        report.help("if it is one of GZDoom's own, it needs the engine")
    } else {
        report
    }
}

fn is_parent(c: &Checker, name: Name) -> bool {
    let before = c.source_text(Span { start: 0, end: name.span.start, ..name.span });
    c.current_function().is_none() && before.trim_end().ends_with(':')
}
