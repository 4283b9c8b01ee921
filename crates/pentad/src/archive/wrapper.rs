//! Finds the folder that wraps a whole mod, as in a repository's download, by GZDoom's rule.

use super::tree::{Entry, Node, SEPARATORS};

/// A folder is a mod if a path in it starts or ends with one of these.
const MARKS_OF_A_MOD: [&str; 16] = [
    "animdefs", "complvl", "decorate", "gameinfo", "gldefs", "iwadinfo", "mapinfo", "maps/",
    "menudef", "sbarinfo", "sndinfo", "sndseq", "terrain", "umapinfo", "zmapinfo", "zscript",
];

/// A folder's path, folded and with a `/` at its end.
pub(super) struct Wrapper(String);

impl Wrapper {
    /// The first file's own folder if that holds every file, or else the outermost one around it.
    pub(super) fn find(entries: &[Entry]) -> Option<Self> {
        let files = entries.iter().filter(|entry| entry.node != Node::Folder);
        let mut paths: Vec<_> =
            files.map(|entry| folded(&entry.name)).filter(|path| !is_ignored(path)).collect();
        paths.sort_unstable();
        let first = paths.first()?;
        let (outermost, mut folder) = (&first[..=first.find('/')?], &first[..=first.rfind('/')?]);
        let mut is_mod = false;
        for path in &paths {
            if !path.starts_with(folder) {
                folder = outermost;
            }
            let inside = path.strip_prefix(folder)?;
            is_mod |=
                MARKS_OF_A_MOD.iter().any(|it| inside.starts_with(it) || inside.ends_with(it));
        }
        (is_mod && outermost != "filter/").then(|| Self(folder.into()))
    }

    /// The rest of a path that is inside. Only folders and ignored files can be outside.
    pub(super) fn strip<'a>(&self, path: &'a str) -> Option<&'a str> {
        self.0.split_terminator('/').try_fold(path, |path, folder| {
            let (first, rest) = path.split_once(SEPARATORS)?;
            (folded(first) == folder).then_some(rest)
        })
    }
}

fn folded(path: &str) -> String {
    path.chars().flat_map(char::to_lowercase).map(|c| if c == '\\' { '/' } else { c }).collect()
}

/// Programs and macOS's metadata do not count as part of a mod.
fn is_ignored(path: &str) -> bool {
    path.is_empty()
        || path.ends_with(".bat")
        || path.ends_with(".exe")
        || path.starts_with("__macosx/")
        || path.contains("/__macosx/")
}
