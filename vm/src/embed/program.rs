//! Bytecode that has been verified.

use std::sync::Arc;

use microlisp_bytecode::{Image, Verified, decode};

use super::{Error, ErrorKind, Result};

/// A verified image. Clones share it, so any number of VMs on any threads can run one copy.
#[derive(Clone, Debug)]
pub struct Program(Arc<Verified>);

fn bad_program(reason: impl ToString) -> Error {
    ErrorKind::BadProgram(reason.to_string()).into()
}

impl Program {
    /// Verifies what a compiler has made.
    pub fn new(image: Image) -> Result<Program> {
        Verified::new(image).map(Program::from).map_err(bad_program)
    }

    /// Decodes and verifies the contents of a bytecode file, which need not be trusted.
    pub fn from_bytes(bytes: &[u8]) -> Result<Program> {
        Program::new(decode(bytes).map_err(bad_program)?)
    }

    /// What it holds.
    pub fn image(&self) -> &Image {
        self.0.image()
    }

    pub(super) fn verified(&self) -> Arc<Verified> {
        self.0.clone()
    }
}

impl From<Verified> for Program {
    fn from(verified: Verified) -> Program {
        Program(Arc::new(verified))
    }
}
