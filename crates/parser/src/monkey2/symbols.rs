//! What `#If` can test.

use super::preprocessor::truth;

/// The symbols that the user has set, each with its value. The others are those of a debug build for 64-bit
/// Linux, or follow from the ones that are set.
#[derive(Clone, Copy, Default)]
pub struct Symbols<'a>(pub &'a [(String, String)]);

impl<'a> Symbols<'a> {
    pub fn get(self, name: &str) -> Option<&'a str> {
        if let Some((_, value)) = self.0.iter().rfind(|(known, _)| known == name) {
            return Some(value);
        }
        let is_among =
            |name, values: &[&str]| self.get(name).is_some_and(|it| values.contains(&it));
        Some(match name {
            "__TARGET__" | "__HOSTOS__" => "linux",
            "__HOST__" => return self.get("__HOSTOS__"),
            "__CONFIG__" => "debug",
            "__ARCH__" => "x64",
            "__DEBUG__" => truth(is_among("__CONFIG__", &["debug"])),
            "__RELEASE__" => truth(is_among("__CONFIG__", &["release"])),
            "__DESKTOP_TARGET__" => {
                truth(is_among("__TARGET__", &["linux", "macos", "raspbian", "windows"]))
            }
            "__MOBILE_TARGET__" => truth(is_among("__TARGET__", &["android", "ios"])),
            "__WEB_TARGET__" => truth(is_among("__TARGET__", &["emscripten"])),
            "__MAKEDOCS__" | "__THREADS__" => "false",
            _ => return None,
        })
    }

    pub fn holds(self, name: &str) -> bool {
        self.get(name).is_some_and(super::preprocessor::is_true)
    }
}
