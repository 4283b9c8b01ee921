//! The modules `std` and `libc`.
//!
//! Importing one makes only its namespaces. Its parts are parsed if the program has a word that they
//! declare, so a program pays nothing for what it does not name.

use foldhash::HashSet;
use pentad_parser::Privilege;

use crate::Sources;
use crate::source::Library;

macro_rules! part {
    ($name:literal) => {
        Library {
            name: concat!("std/", $name, ".monkey2"),
            text: include_str!(concat!("library/std/", $name, ".monkey2")),
        }
    };
}

pub(super) const STD: Library = part!("namespaces");
pub(super) const LIBC: Library = Library { name: "libc.monkey2", text: "Namespace libc\n" };

#[rustfmt::skip]
const PARTS: &[Library] = &[
    part!("base64"), part!("calendar"), part!("clock"), part!("color"), part!("container"),
    part!("databuffer"), part!("deque"), part!("digest"), part!("filesystem"), part!("json"),
    part!("jsonreader"), part!("libc"), part!("list"), part!("map"), part!("natives"), part!("paths"), part!("process"),
    part!("random"), part!("rect"), part!("resource"), part!("stack"), part!("stream"),
    part!("stringio"), part!("textfile"), part!("vec2"), part!("vec3"), part!("vec4"),
];

/// What the original's `std` and `libc` have and ours lack: their own names, and those of their members.
#[rustfmt::skip]
const ABSENT: &[&str] = &[
    "AffineMat3", "AffineMat3f", "AffineMat4", "AffineMat4f", "AsyncEvent", "AudioData", "AudioFormat",
    "Axis", "Box", "Boxf", "BytesPerSample", "CheckPermission", "Confirm", "CreateAsyncCallback",
    "DestroyAsyncCallback", "ExternalDir", "ExtractZip", "Fiber", "Future", "InternalDir",
    "InvokeAsyncCallback", "IsAlphaPixelFormat", "IsDepthPixelFormat", "IsFloatPixelFormat", "JsonParser",
    "Line", "Linef", "LoadAudioData_OGG", "LoadPixmap", "Mat3", "Mat3f", "Mat4", "Mat4f", "Notify",
    "OpenCFile", "OpenUrl", "PixelFormat", "PixelFormatDepth", "Pixmap", "Plane", "Planef", "Proceed",
    "Process", "ProcessStream", "Quat", "Quatf", "RequestDir", "RequestFile", "RequestPermissions",
    "ResourceManager", "ResultType", "SDL_RWStream", "SavePixmap", "Socket", "SocketAddress",
    "SocketFlags", "SocketStream", "SocketType", "StbAudioData", "StbPixmap", "TimeParser", "Timer",
    "ToJson", "ToRecti", "TransformRecti", "TransformVec2i", "ZipFile",

    "Compress", "Decompress", "OpenFunc", "OpenFuncs", "Reopen", "SharedPath",

    "CLOCKS_PER_SEC", "DIR", "S_IFBLK", "S_IFCHR", "S_IFDIR", "S_IFIFO", "S_IFMT", "S_IFREG", "atexit",
    "chdir", "clock", "closedir", "difftime", "dirent", "getcwd", "gettimeofday", "gmtime", "localtime",
    "mkdir", "mktime", "mode_t", "opendir", "readdir", "realpath", "rename", "rmdir", "stat", "stat_t",
    "time", "time_t", "timeval", "timezone", "tm_t", "tolong", "wchar_t",
];

/// Likewise for what needs no import. Most of it is reflection.
#[rustfmt::skip]
const ABSENT_FROM_PRELUDE: &[&str] = &[
    "ArrayRank", "DeclInfo", "ElementType", "EnumValue", "ExtendsType", "FromWString", "GCFree", "GCMalloc",
    "GetArrayElement", "GetArrayLength", "GetDecl", "GetDecls", "GetType", "GetTypes",
    "InterfaceTypes", "MakeEnum", "NewArray", "ParamTypes", "PointeeType", "ReturnType",
    "SetArrayElement", "SuperType", "ToWString",
];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !(it.is_ascii_alphanumeric() || it == '_')).filter(|it| !it.is_empty())
}

/// What a part declares outside its classes. Only such a line starts without a tab.
fn declared(part: Library) -> impl Iterator<Item = &'static str> {
    let is_declaration = |line: &&str| {
        line.starts_with(char::is_uppercase)
            && !line.starts_with("Namespace")
            && !line.starts_with("Using")
    };
    part.text.lines().filter(is_declaration).filter_map(|line| words(line).nth(1))
}

fn is_imported(sources: &Sources, module: Library) -> bool {
    sources
        .iter()
        .any(|it| it.privilege == Privilege::Library && it.path.as_os_str() == module.name)
}

pub(super) fn has_module(sources: &Sources) -> bool {
    is_imported(sources, STD) || is_imported(sources, LIBC)
}

pub(super) fn needed_parts(sources: &Sources) -> Vec<Library> {
    if !has_module(sources) {
        return Vec::new();
    }
    let lent = sources.lent.iter().map(|&(file, _)| &sources[file]);
    let own = sources.iter().filter(|it| it.privilege != Privilege::Library).chain(lent);
    let mut named: HashSet<&str> = own.flat_map(|it| words(&it.text)).collect();
    let mut rest: Vec<(Library, Vec<&str>)> =
        PARTS.iter().map(|&part| (part, declared(part).collect())).collect();
    let mut needed = Vec::new();
    while let Some(next) =
        rest.iter().position(|(_, names)| names.iter().any(|it| named.contains(it)))
    {
        let (part, _) = rest.remove(next);
        let code = part.text.lines().filter(|line| !line.trim_start().starts_with('\''));
        named.extend(code.flat_map(words));
        needed.push(part);
    }
    // `libc` is written over `std`, and so brings its namespaces.
    needed.push(STD);
    needed
}

/// Every name that a module declares, whether or not its part has been loaded.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    PARTS.iter().copied().flat_map(declared).filter(|name| !name.starts_with('_'))
}

/// Whether the original has this name, for a program with these imports.
pub(super) fn is_absent(sources: &Sources, name: &str) -> bool {
    ABSENT_FROM_PRELUDE.contains(&name)
        || (has_module(sources) && (ABSENT.contains(&name) || name.starts_with("socket_")))
}
