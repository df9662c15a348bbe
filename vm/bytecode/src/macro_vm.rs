//! The one trait through which a compiler reaches a VM, to run the transformers of procedural macros.
//! It is the mirror of [`Evaluator`](crate::Evaluator).

use crate::{Constant, Datum, Image, Position, SourceFile};

/// A VM for macros, which can touch nothing outside itself. `microlisp_vm::macro_vm` makes one.
///
/// Its methods are a matter between this project's compiler and its VM, and may change.
pub trait MacroVm: Send {
    #[doc(hidden)]
    fn run(&mut self, task: MacroTask<'_>, limits: MacroLimits<'_>) -> MacroOutcome;

    /// Roughly the memory that it holds, in bytes.
    #[doc(hidden)]
    fn memory(&self) -> usize;
}

#[doc(hidden)]
pub enum MacroTask<'a> {
    /// Runs an image, whose linked globals stay for later tasks.
    Run(Image),
    /// Calls the global of a link name on one argument.
    Call(&'a str, &'a [Constant]),
}

#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct MacroLimits<'a> {
    pub steps: u64,
    /// In bytes.
    pub memory: usize,
    /// Is told the steps taken, in batches, and answers whether to go on.
    pub pay: &'a dyn Fn(usize) -> bool,
}

#[doc(hidden)]
pub struct MacroOutcome {
    pub result: Result<Datum, MacroFailure>,
    pub steps: u64,
    /// The start of what it printed.
    pub output: String,
    /// After a failure, the pending calls of the user's procedures, innermost first.
    pub backtrace: Vec<(String, SourceFile, Position)>,
}

#[doc(hidden)]
pub enum MacroFailure {
    Error(String),
    OutOfSteps,
    OutOfMemory,
    /// [`MacroLimits::pay`] said no.
    Stopped,
}
