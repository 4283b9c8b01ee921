//! Finds, loads, names and parses the files of a compilation.
//!
//! Each language says where its includes lead through a [`Frontend`]. Nothing here knows types.

mod assets;
mod environment;
mod files;
mod frontend;
mod host_source;
mod include;
mod inventory;
mod load;
mod loader;
mod package;
pub(crate) mod tolerance;

pub(crate) use files::{Provenance, Resource, TranslationUnit};
pub use files::{SourceFile, Sources};
pub(crate) use frontend::{FileRole, Frontend, Included, Inclusion, Library};
pub use load::MAX_FILE_BYTES;
pub(crate) use load::{Loaded, ParsedFile, load};
pub use loader::{Loader, NoFiles};
pub(crate) use package::Contents;

pub(crate) use host_source::{Heading, HostMember, HostSyntax};
pub(crate) use inventory::PackagedFile;
