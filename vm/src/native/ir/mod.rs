//! The intermediate representation: a graph of blocks in static single assignment form.
//!
//! Its instructions are those of any 64-bit machine, and a few that know how values are tagged. A
//! block has parameters in place of phis. An instruction that may not apply names a *snapshot*, from
//! which the interpreter's frames can be made.
//!
//! **Invariants**, which `validate` checks:
//! - A block that ends in a branch or a switch is the only way into each of its successors.
//! - Whatever is live across a call is in that call's snapshot. So it fits in the frame.

mod print;
mod snapshot;
mod types;
mod validate;

use std::ops::{Index, IndexMut};

pub use print::{mnemonic, print};
use smallvec::SmallVec;
pub use snapshot::{Cause, Held, Snapshot};
pub use types::{Mark, Type};
pub use validate::validate;

use crate::code::op::Slot;
use crate::primitives::Primitive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SnapshotId(pub u32);

#[derive(Default)]
pub struct Function {
    pub vars: Vec<Variable>,
    pub blocks: Vec<Block>,
    /// The blocks that can be reached. Each but an entry comes after one of its predecessors, and
    /// only a loop's header comes before any.
    pub order: Vec<BlockId>,
    /// Where control comes in, and where it brings the block's parameters. A procedure's first entry
    /// takes any values, and its last takes those of its signature.
    pub entries: Vec<(BlockId, Vec<Location>)>,
    pub snapshots: Vec<Snapshot>,
    /// The furthest slot at which a callee's frame starts, inlined or not.
    pub reach: Slot,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub class: Class,
    /// What it may be, if it is a value.
    pub of: Type,
    /// A constant has no instruction, and takes no register.
    pub constant: Option<Constant>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// A value, or a bare integer.
    Word,
    /// A raw float.
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Bits(u64),
    /// The value at this address. The collector may move its object, but not while native code runs.
    Cell(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Register(Class, u8),
    /// Counted from the frame of the procedure that is compiled.
    Slot(Slot),
    Constant(Constant),
}

/// The first arguments of a call are passed in the registers of their numbers, and the others in
/// their slots. The closure is in the next register, and the result in the first.
pub const REGISTER_ARGUMENTS: usize = 8;
pub const CLOSURE: Location = Location::Register(Class::Word, REGISTER_ARGUMENTS as u8);
pub const RESULT: Location = Location::Register(Class::Word, 0);

pub fn argument_location(index: usize, class: Class, frame: Slot) -> Location {
    match index {
        ..REGISTER_ARGUMENTS => Location::Register(class, index as u8),
        _ => Location::Slot(frame + index as Slot),
    }
}

#[derive(Default)]
pub struct Block {
    pub parameters: Vec<Var>,
    /// The last one leaves the block.
    pub insts: Vec<Inst>,
    pub successors: SmallVec<[BlockId; 2]>,
    /// How often it runs for each time that the function is entered.
    pub weight: f32,
}

#[derive(Clone)]
pub struct Inst {
    pub opcode: Opcode,
    pub operands: Operands,
    pub result: Option<Var>,
    pub snapshot: Option<SnapshotId>,
}

pub type Operands = SmallVec<[Var; 4]>;

#[derive(Clone, Debug, PartialEq)]
pub enum Opcode {
    /// Puts a constant in a register.
    Copy,
    /// With a snapshot, it exits on overflow.
    Binary(Binary),
    Float(FloatOperation),
    /// With a snapshot, it exits unless the operand is a float.
    Untag,
    /// Exits if the float needs a box, and there is no room.
    Tag,
    /// Gives a boolean.
    Truth(Test),
    /// Exits unless the test comes out so.
    Guard(Test, bool),

    /// From an address and perhaps an index.
    Load(Access),
    /// A word that needs no write barrier, at an address and perhaps an index.
    Store(Access),
    /// As `Store`, for a value. Exits if the barrier needs the machine.
    StoreValue(Access),
    /// Gives the address of the machine's registers.
    Registers,
    /// Exits unless the nursery has room for this many words.
    Reserve(u32),
    /// Gives an object with this tag, whose words are the operands. Its room has been reserved.
    Construct(u8),
    /// Exits unless the stack has room for `Function::reach`.
    CheckStack,
    /// Exits if the counter is used up.
    CountDown(Counter),

    /// The operands are the arguments, and then the closure if one is passed.
    Call(Call),
    /// With the operands in a row from this slot. Exits afterwards if the machine must help.
    CallPrimitive(PrimitiveRef, Slot),
    /// Whether a record's type descends from another, as a boolean. The operands are their headers.
    Inherits,

    /// Gives the operands to the parameters of the successor.
    Jump,
    /// To the first successor if the test holds.
    Branch(Test),
    /// The operand is an index into this table of successors. Past its end, the last successor.
    Switch(Box<[u32]>),
    TailCall(Call),
    Return,
    Exit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Binary {
    Add, Subtract, Multiply, And, Or, Xor,
    ShiftLeft, ShiftRight, ShiftRightUnsigned, RotateRight,
    /// The divisor is neither 0 nor -1.
    Quotient, Remainder,
    /// The upper word of the signed product.
    MultiplyHigh,
    /// Reverses the bytes of the left operand.
    SwapBytes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum FloatOperation {
    Add, Subtract, Multiply, Divide, Negate, Abs, Sqrt, Sin, Cos, Exp, FromInteger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Compare(Relation),
    /// False of NaN.
    CompareFloats(Relation),
    /// The operands have no bit in common.
    Disjoint,
    Overflows(Binary),
    /// The operand, which is `known` to have one of some types, has one of those `wanted`.
    Is { wanted: Type, known: Type },
    /// The word at this offset from the first operand is the second.
    HasWord(i32),
    /// The first operand is a record, and the second is its header.
    IsRecord,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Less,
    AtMost,
    /// Less, as unsigned numbers.
    Below,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub width: Width,
    pub offset: i32,
    /// The bytes for each unit of the index.
    pub scale: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Width { U8, S8, U16, S16, U32, S32, Word, F32, F64 }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counter {
    /// The meter's allowance.
    Fuel,
    /// Counts to the next exit that is forced for a test.
    Chaos,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub target: Target,
    pub arguments: u16,
    /// Where the callee's frame starts.
    pub frame: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// This function's last entry.
    Own,
    /// The entry that the `Link` at this address holds.
    Linked(usize),
    /// Whatever the closure is.
    Closure,
}

#[derive(Clone, Copy)]
pub struct PrimitiveRef(pub &'static Primitive);

impl PartialEq for PrimitiveRef {
    fn eq(&self, other: &PrimitiveRef) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl std::fmt::Debug for PrimitiveRef {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.0.signature.name)
    }
}

impl Opcode {
    pub fn has_successors(&self) -> bool {
        matches!(self, Opcode::Jump | Opcode::Branch(_) | Opcode::Switch(_))
    }

    /// Whether it leaves no register as it was.
    pub fn is_call(&self) -> bool {
        matches!(self, Opcode::Call(_) | Opcode::CallPrimitive(..))
    }
}

impl Inst {
    /// Whether it must stay even if its result is not used.
    pub fn has_effect(&self) -> bool {
        self.result.is_none() || self.snapshot.is_some() && self.opcode != Opcode::Tag
    }
}

impl Function {
    pub fn var(&mut self, class: Class, of: Type) -> Var {
        self.vars.push(Variable { class, of, constant: None });
        Var(self.vars.len() as u32 - 1)
    }

    pub fn block(&mut self, weight: f32) -> BlockId {
        self.blocks.push(Block { weight, ..Block::default() });
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// All that an instruction needs, for itself or for its exit. Constants are among them.
    pub fn uses<'a>(&'a self, inst: &'a Inst) -> impl Iterator<Item = Var> + 'a {
        let kept = inst.snapshot.into_iter().flat_map(|snapshot| self[snapshot].vars());
        inst.operands.iter().copied().chain(kept)
    }

    pub fn predecessors(&self) -> Vec<SmallVec<[BlockId; 2]>> {
        let mut predecessors = vec![SmallVec::new(); self.blocks.len()];
        for &block in &self.order {
            self[block].successors.iter().for_each(|next| predecessors[next.index()].push(block));
        }
        predecessors
    }

    pub fn size(&self) -> usize {
        self.order.iter().map(|&block| self[block].insts.len()).sum()
    }
}

impl Block {
    pub fn last(&self) -> &Inst {
        &self.insts[self.insts.len() - 1]
    }

    pub fn last_mut(&mut self) -> &mut Inst {
        let last = self.insts.len() - 1;
        &mut self.insts[last]
    }
}

macro_rules! indices {
    ($($index:ident: $field:ident of $item:ty;)*) => {$(
        impl $index {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$index> for Function {
            type Output = $item;

            fn index(&self, index: $index) -> &$item {
                &self.$field[index.index()]
            }
        }

        impl IndexMut<$index> for Function {
            fn index_mut(&mut self, index: $index) -> &mut $item {
                &mut self.$field[index.index()]
            }
        }
    )*};
}

indices! {
    Var: vars of Variable;
    BlockId: blocks of Block;
    SnapshotId: snapshots of Snapshot;
}
