//! Tells a name that belongs to the engine from one that is simply wrong.

use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic};

use crate::check::Checker;

/// The engine's best-known types, globals and functions, in lower case. A mod that needs the engine
/// at all is sure to use one.
const WELL_KNOWN: &str = "actor thinker inventory weapon ammo armor basicarmor basicarmorpickup \
    basicarmorbonus health key powerup powerupgiver custominventory stateprovider backpackitem \
    playerpawn playerinfo playerchunk doomplayer doomweapon fastprojectile randomspawner psprite \
    eventhandler staticeventhandler worldevent renderevent playerevent consoleevent inputevent \
    uievent replaceevent basestatusbar hudfont screen font texman wads cvar stringtable menu \
    optionmenu genericmenu listmenu optionmenuitem level levellocals levelinfo levelpostprocessor \
    sector line side vertex secplane flinetracedata linetracer thinkeriterator actoriterator \
    blockthingsiterator blocklinesiterator service serviceiterator visualthinker dictionary shape2d \
    sound state statelabel spriteid textureid translationid voidptr quat fvector2 fvector3 fvector4 \
    players consoleplayer playeringame multiplayer netgame deathmatch gametic gameinfo skill \
    maxplayers allclasses allactorclasses random frandom random2 randompick frandompick crandom \
    setrandomseed getdefaultbytype deltaangle absangle normalize180 angletovector rotatevector \
    s_sound s_startsound midprint printfex";

pub(super) fn explain(c: &Checker, name: Name, report: Diagnostic) -> Diagnostic {
    let foreign = |why: String| {
        let error =
            Diagnostic::new(Code::Foreign, name.span, format!("`{}` needs the engine", name.text))
                .here(why);
        error.help("Pentad runs only code that is independent of GZDoom; pass in what it needs as plain values")
    };
    let engine_base = c.enclosing_classes().find_map(|class| c.unknown_base(class));
    if WELL_KNOWN.split(' ').any(|known| known == name.key) || name.key.starts_with("a_") {
        foreign("this is part of GZDoom, not of the language".into())
    } else if let Some(base) = engine_base {
        foreign(format!(
            "not declared in this program, so taken for a member of `{}`",
            c.source_text(base.span)
        ))
    } else if report.help.is_none() && report.code == Code::UnknownName {
        report.help("if it is one of GZDoom's own, it needs the engine")
    } else {
        report
    }
}
