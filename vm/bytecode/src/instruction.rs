//! The instruction set, as one table from which encoding, verifying and listing derive.
//!
//! A procedure starts with its parameters on the stack, then, if it captures anything, its own
//! closure. "Local `n`" is the stack position `n`, counted from the first parameter.

use crate::Image;
use std::ops::Range;

/// What an instruction's operand stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// An index into `Image::constants`.
    Constant,
    /// A signed number.
    Integer,
    /// A stack position.
    Local,
    /// An index into the running closure's captured values.
    Capture,
    /// An index into the captured values of a closure on the stack.
    Field,
    /// An index into `Image::globals`.
    Global,
    /// An index into `Image::procedures`; the procedure's captures are popped too.
    Procedure,
    /// An index into `Image::imports`; the import's operands are popped too.
    Import,
    /// A number of values that are popped too.
    Count,
    /// The index of an instruction.
    Target,
}

/// Where control goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    /// To the next instruction or to the target.
    Branch,
    /// To the target.
    Jump,
    /// Out of the procedure.
    Leave,
}

/// One row of the instruction table.
#[derive(Debug)]
pub struct Description {
    pub mnemonic: &'static str,
    pub opcode: u8,
    /// Further opcodes, which stand for the operands 0, 1, 2... with no byte after them.
    pub short_forms: Range<u8>,
    pub operand: Option<Operand>,
    /// The values popped, besides those that the operand stands for.
    pub pops: u32,
    pub pushes: u32,
    pub flow: Flow,
    make: fn(u32) -> Instruction,
}

impl Description {
    /// This row's instruction, given the bits of its operand.
    pub fn instruction(&self, operand: u32) -> Instruction {
        (self.make)(operand)
    }
}

/// Expands to `$then` if anything is in the brackets, and to `$otherwise` if not.
macro_rules! when {
    ([] $then:tt $otherwise:tt) => {
        $otherwise
    };
    ([$($present:tt)+] $then:tt $otherwise:tt) => {
        $then
    };
}

/// Stands for `$name`, inside a repetition that `$driver` controls.
macro_rules! pattern {
    ($driver:ty, $name:ident) => {
        $name
    };
}

macro_rules! instructions {
    ($(
        $(#[$doc:meta])*
        $name:ident $(($type:ty: $operand:ident))? = $opcode:literal $(| $first:literal..$end:literal)?,
        $mnemonic:literal, $pops:literal => $pushes:literal, $flow:ident;
    )*) => {
        /// One stack instruction. A jump names the index of its target in the procedure's code.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Instruction {
            $($(#[$doc])* $name $(($type))?,)*
        }

        /// Every instruction, in the order of the opcodes.
        #[allow(unused_parens)]
        pub static INSTRUCTIONS: &[Description] = &[$(Description {
            mnemonic: $mnemonic,
            opcode: $opcode,
            short_forms: when!([$($first)?] ($($first..$end)?) (0..0)),
            operand: when!([$($operand)?] ($(Some(Operand::$operand))?) None),
            pops: $pops,
            pushes: $pushes,
            flow: Flow::$flow,
            make: |_bits| Instruction::$name $((_bits as $type))?,
        },)*];

        impl Instruction {
            /// The instruction's row, and the bits of its operand (0 if it has none).
            #[inline]
            #[allow(unused_parens)]
            pub fn describe(self) -> (&'static Description, u32) {
                match self {
                    $(Instruction::$name $((pattern!($type, bits)))? => {
                        (&INSTRUCTIONS[$opcode], when!([$($type)?] (bits as u32) 0))
                    })*
                }
            }
        }
    };
}

// Name(operand) = opcode | short forms, mnemonic, pops => pushes, flow.
// Files hold these opcodes, so rows are only ever added.
instructions! {
    /// Pushes a constant of the image.
    Constant(u32: Constant) = 0x00 | 0x20..0x38, "constant", 0 => 1, Next;
    /// Pushes a small exact integer.
    Integer(i32: Integer) = 0x01 | 0x38..0x50, "integer", 0 => 1, Next;
    /// Pushes `#f`.
    False = 0x02, "false", 0 => 1, Next;
    /// Pushes `#t`.
    True = 0x03, "true", 0 => 1, Next;
    /// Pushes the empty list.
    Null = 0x04, "null", 0 => 1, Next;
    /// Pushes the value of forms that have none.
    Unspecified = 0x05, "unspecified", 0 => 1, Next;
    /// Pushes a copy of a local.
    Local(u32: Local) = 0x06 | 0x50..0x70, "local", 0 => 1, Next;
    /// Pops a value into a local that lies below it and is not the closure's own slot.
    SetLocal(u32: Local) = 0x07 | 0x70..0x80, "set-local", 1 => 0, Next;
    /// Pushes one of the running closure's captured values.
    Captured(u32: Capture) = 0x08 | 0x80..0x88, "captured", 0 => 1, Next;
    /// Pushes a global; it is an error if the global is not defined yet.
    Global(u32: Global) = 0x09 | 0x88..0x98, "global", 0 => 1, Next;
    /// Pops a value into a global; it is an error if the global is not defined yet.
    SetGlobal(u32: Global) = 0x0a, "set-global", 1 => 0, Next;
    /// Pops a value into a global, defined or not.
    DefineGlobal(u32: Global) = 0x0b | 0x98..0xa0, "define-global", 1 => 0, Next;
    /// Pops a procedure's captured values, first one deepest, and pushes its closure. A procedure
    /// that captures nothing has one closure, made at load time, and calls to it are direct.
    Closure(u32: Procedure) = 0x0c | 0xa0..0xb0, "closure", 0 => 1, Next;
    /// Pops a value, then a closure, and stores the value as that capture: ties `letrec` knots.
    SetCaptured(u32: Field) = 0x0d, "set-captured", 2 => 0, Next;
    /// Replaces the top value with a new box that holds it.
    Box = 0x0e, "box", 1 => 1, Next;
    /// Replaces a box with its contents.
    Unbox = 0x0f, "unbox", 1 => 1, Next;
    /// Pops a value, then a box, and stores the value in the box.
    SetBox = 0x10, "set-box", 2 => 0, Next;
    /// Pops the operands of an entry of `Image::imports`, and pushes the primitive's result.
    Primitive(u32: Import) = 0x11 | 0xb0..0xd0, "primitive", 0 => 1, Next;
    /// Pops that many arguments and the procedure below them, and pushes the result of the call.
    Call(u32: Count) = 0x12 | 0xd0..0xd8, "call", 1 => 1, Next;
    /// As `Call`, but the callee takes over the frame and returns for this procedure.
    TailCall(u32: Count) = 0x13 | 0xd8..0xe0, "tail-call", 1 => 0, Leave;
    /// Returns the top value.
    Return = 0x14, "return", 1 => 0, Leave;
    /// Goes on at the target.
    Jump(u32: Target) = 0x15, "jump", 0 => 0, Jump;
    /// Pops a value, and jumps if it is `#f`.
    JumpIfFalse(u32: Target) = 0x16, "jump-if-false", 1 => 0, Branch;
    /// Pops a value, and jumps unless it is `#f`.
    JumpIfTrue(u32: Target) = 0x17, "jump-if-true", 1 => 0, Branch;
    /// Pops that many values.
    Pop(u32: Count) = 0x18 | 0xe0..0xe4, "pop", 0 => 0, Next;
    /// Keeps the top value, and drops that many from beneath it.
    Slide(u32: Count) = 0x19 | 0xe4..0xe8, "slide", 1 => 1, Next;
}

impl Instruction {
    /// How many values it pops and pushes. `None` if it names nothing in the image.
    #[inline]
    pub fn stack_effect(self, image: &Image) -> Option<(u32, u32)> {
        let (row, operand) = self.describe();
        let more = match row.operand {
            Some(Operand::Count) => operand,
            Some(Operand::Procedure) => image.procedures.get(operand as usize)?.captures,
            Some(Operand::Import) => image.imports.get(operand as usize)?.operands,
            _ => 0,
        };
        Some((row.pops.saturating_add(more), row.pushes))
    }

    pub fn flow(self) -> Flow {
        self.describe().0.flow
    }

    /// Where it may jump to.
    pub fn target(self) -> Option<u32> {
        let (row, operand) = self.describe();
        (row.operand == Some(Operand::Target)).then_some(operand)
    }

    /// The same instruction with another operand.
    pub fn with_operand(self, operand: u32) -> Instruction {
        self.describe().0.instruction(operand)
    }
}
