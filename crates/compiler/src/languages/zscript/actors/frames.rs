//! What a state shows, and for how long.

use pentad_parser::ast::{self, ExprKind, Frames, Invocation, Name};

use crate::check::Checker;
use crate::ir::{ClassId, Interner, ids};
use crate::languages::zscript::ZScript;
use crate::languages::zscript::actors::integer;

ids!(SpriteId);

#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) sprite: i32,
    /// 0 for `A`; -1 to keep the one before.
    pub(super) letter: i32,
    pub(super) tics: i32,
    /// How many tics chance may add.
    pub(super) tic_range: i32,
    /// A bit for each of the [`OPTIONS`].
    pub(super) options: i32,
    pub(super) offset: [i32; 2],
}

/// In the order of the library's `_StateOption`.
const OPTIONS: [&str; 5] = ["bright", "nodelay", "canraise", "fast", "slow"];

/// Their names, in upper case.
#[derive(Clone)]
pub(super) struct Sprites(Interner<SpriteId, String>);

impl Default for Sprites {
    /// The first shows nothing, and the next two keep the sprite before.
    fn default() -> Self {
        let mut names = Interner::default();
        ["TNT1", "----", "####"].into_iter().for_each(|name| _ = names.intern(name.to_owned()));
        Self(names)
    }
}

impl Sprites {
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.0.next_id().index()).map(|id| &*self.0[SpriteId::new(id)])
    }
}

impl Frame {
    pub(super) fn with_letter(self, letter: u8) -> Self {
        let letter = match letter {
            b'#' => -1,
            b'^' => i32::from(b'\\' - b'A'),
            _ => i32::from(letter & !0x20) - i32::from(b'A'),
        };
        Self { letter, ..self }
    }
}

/// One number, or the two bounds of a `random`.
pub(super) fn duration<'f, 'a>(frames: &'f Frames<'a>) -> &'f [ast::Expr<'a>] {
    match frames.duration.kind {
        ExprKind::Call {
            callee: &ast::Expr { kind: ExprKind::Name(Name { key: "random", .. }), .. },
            arguments: bounds @ [_, _],
        } => bounds,
        _ => std::slice::from_ref(&frames.duration),
    }
}

impl ZScript {
    /// What all the states of a line have in common.
    pub(super) fn frame_of<'a>(
        &self,
        c: &mut Checker<'a>,
        class: ClassId,
        frames: &Frames<'a>,
    ) -> Frame {
        let mut number = |written| integer(c, class, written).unwrap_or(0);
        let bounds: Vec<i32> =
            duration(frames).iter().map(|it| number(it).clamp(-1, i16::MAX.into())).collect();
        let (first, last) = (bounds[0], bounds[bounds.len() - 1]);
        let sprite = self
            .actors
            .borrow_mut()
            .sprites
            .0
            .intern(frames.sprite.text.to_ascii_uppercase())
            .raw() as i32;
        let mut frame = Frame {
            sprite,
            tics: first.min(last),
            tic_range: (first - last).abs(),
            ..Frame::default()
        };
        for Invocation { name, arguments } in frames.options {
            match (OPTIONS.iter().position(|&it| it == name.key), name.key, arguments) {
                (Some(bit), ..) => frame.options |= 1 << bit,
                (_, "offset", [x, y]) => frame.offset = [number(x), number(y)],
                _ => {}
            }
        }
        frame
    }
}
