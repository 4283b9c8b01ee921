//! Finds, loads, names and parses the files of a compilation.
//!
//! Each language says where its includes lead through a [`Frontend`]. Nothing here knows types.

mod files;
mod frontend;
mod load;
mod loader;

pub use files::{SourceFile, Sources};
pub(crate) use frontend::{Frontend, Included, Inclusion, Library, c_parameters};
pub use load::MAX_FILE_BYTES;
pub(crate) use load::{Loaded, ParsedFile, load};
pub use loader::{Loader, NoFiles};
