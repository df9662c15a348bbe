//! The instruction set.
//!
//! A procedure starts with its parameters on the stack, then, if it captures anything, its own
//! closure. "Local `n`" is the stack position `n`, counted from the first parameter.

/// One stack instruction. A jump names the index of its target in the procedure's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Pushes a constant of the image.
    Constant(u32),
    /// Pushes a small exact integer.
    Integer(i32),
    /// Pushes `#f`.
    False,
    /// Pushes `#t`.
    True,
    /// Pushes the empty list.
    Null,
    /// Pushes the value of forms that have none.
    Unspecified,
    /// Pushes a copy of a local.
    Local(u32),
    /// Pops a value into a local that lies below it and is not the closure's own slot.
    SetLocal(u32),
    /// Pushes one of the running closure's captured values.
    Captured(u32),
    /// Pushes a global; it is an error if the global is not defined yet.
    Global(u32),
    /// Pops a value into a global; it is an error if the global is not defined yet.
    SetGlobal(u32),
    /// Pops a value into a global, defined or not.
    DefineGlobal(u32),
    /// Pops a procedure's captured values, first one deepest, and pushes its closure. A procedure
    /// that captures nothing has one closure, made at load time, and calls to it are direct.
    Closure(u32),
    /// Pops a value, then a closure, and stores the value as that capture: ties `letrec` knots.
    SetCaptured(u32),
    /// Replaces the top value with a new box that holds it.
    Box,
    /// Replaces a box with its contents.
    Unbox,
    /// Pops a value, then a box, and stores the value in the box.
    SetBox,
    /// Pops the operands of an entry of `Image::imports`, and pushes the primitive's result.
    Primitive(u32),
    /// Pops that many arguments and the procedure below them, and pushes the result of the call.
    Call(u32),
    /// As `Call`, but the callee takes over the frame and returns for this procedure.
    TailCall(u32),
    /// Returns the top value.
    Return,
    /// Goes on at the target.
    Jump(u32),
    /// Pops a value, and jumps if it is `#f`.
    JumpIfFalse(u32),
    /// Pops a value, and jumps unless it is `#f`.
    JumpIfTrue(u32),
    /// Pops that many values.
    Pop(u32),
    /// Keeps the top value, and drops that many from beneath it.
    Slide(u32),
}
