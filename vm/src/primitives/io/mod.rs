//! Primitives that reach outside the program: ports, reading and printing, files and the clock.

mod choice;
mod clock;
mod compound;
mod decoder;
mod encoder;
mod failure;
mod files;
mod get_put;
mod input;
mod json;
mod labels;
mod output;
mod ports;
mod positions;
#[cfg(unix)]
mod posix;
mod printer;
mod reader;
mod reading;
mod sink;
mod source;
mod system;
mod transcoder;
mod waiting;
mod world;
mod writing;

pub use labels::{Labelling, Labels, find as find_labels};
pub use printer::{Style, Target, abbreviate, print};
pub use reading::read_standard_line;
pub use sink::{Buffering, Sink};
pub use source::Source;
pub use world::{Permission, Standard, World, flush_output, flush_standard, is_mid_line};

use super::Primitive;

pub static TABLES: &[&[Primitive]] = &[
    ports::PRIMITIVES,
    reading::PRIMITIVES,
    writing::PRIMITIVES,
    system::PRIMITIVES,
    files::PRIMITIVES,
    get_put::PRIMITIVES,
    transcoder::PRIMITIVES,
    positions::PRIMITIVES,
    compound::PRIMITIVES,
    clock::PRIMITIVES,
    json::PRIMITIVES,
    #[cfg(unix)]
    posix::error_names::PRIMITIVES,
    #[cfg(unix)]
    posix::file_system::PRIMITIVES,
    #[cfg(unix)]
    posix::open::PRIMITIVES,
    #[cfg(unix)]
    posix::process::PRIMITIVES,
];
