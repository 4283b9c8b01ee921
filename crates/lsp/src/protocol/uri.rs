//! Converts between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Unix,
    Windows,
}

const OWN: Style = if cfg!(windows) { Style::Windows } else { Style::Unix };

/// Any other kind of URI, such as that of a file with no name yet, is taken as it is.
pub(super) fn to_path(uri: &str) -> PathBuf {
    path_text(uri, OWN).into()
}

pub(super) fn from_path(path: &Path) -> String {
    uri_text(&path.to_string_lossy(), OWN)
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

fn path_text(uri: &str, style: Style) -> String {
    let Some(rest) = uri.strip_prefix("file://") else { return uri.into() };
    let path =
        percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).decode_utf8_lossy();
    match (style, path.strip_prefix('/')) {
        (Style::Unix, _) => path.into(),
        (_, Some(local)) if has_drive(local) => local.replace('/', "\\"),
        (_, Some(_)) => path.replace('/', "\\"),
        (_, None) => format!("//{path}").replace('/', "\\"),
    }
}

fn uri_text(path: &str, style: Style) -> String {
    let path = match style {
        Style::Unix => path.into(),
        Style::Windows => {
            let plain = path.strip_prefix(r"\\?\").map(|it| it.replacen(r"UNC\", r"\\", 1));
            let path = plain.as_deref().unwrap_or(path).replace('\\', "/");
            path.strip_prefix("//")
                .map_or_else(|| format!("/{}", path.trim_start_matches('/')), Into::into)
        }
    };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_go_both_ways() {
        for (style, uri, path) in [
            (Style::Unix, "file:///my%20mod/%C3%A9%23.zs", "/my mod/é#.zs"),
            (Style::Windows, "file:///C:/Doom/my%20mod/a.zs", r"C:\Doom\my mod\a.zs"),
            (Style::Windows, "file://server/share/a.zs", r"\\server\share\a.zs"),
        ] {
            assert_eq!((&*path_text(uri, style), &*uri_text(path, style)), (path, uri));
        }
        assert_eq!(path_text("file:///c%3A/a.zs", Style::Windows), r"c:\a.zs");
        assert_eq!(uri_text(r"\\?\C:\a.zs", Style::Windows), "file:///C:/a.zs");
        assert_eq!(uri_text(r"\\?\UNC\server\a.zs", Style::Windows), "file://server/a.zs");
    }
}
