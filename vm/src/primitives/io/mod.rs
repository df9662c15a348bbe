//! Primitives that reach outside the program: ports, reading and printing, files and the clock.

mod input;
mod labels;
mod output;
mod ports;
mod printer;
mod reader;
mod reading;
mod system;
mod world;
mod writing;

pub use input::Source;
pub use output::{Buffering, Sink};
pub use printer::abbreviate;
pub use reading::read_standard_line;
pub use world::{Permission, Standard, World, flush_output, flush_standard, is_mid_line};

use super::Primitive;

pub static TABLES: &[&[Primitive]] =
    &[ports::PRIMITIVES, reading::PRIMITIVES, writing::PRIMITIVES, system::PRIMITIVES];
