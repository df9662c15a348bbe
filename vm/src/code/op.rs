//! The slot-addressed operations that `lower` makes of stack code, and a back end runs.

use smallvec::SmallVec;

use crate::memory::Value;

/// A position on the operand stack, and so a slot of the frame.
pub type Slot = u16;
/// A bit for each of the first slots.
pub type SlotSet = u64;
/// The index of a stack instruction, or a larger number for a place that lowering has added.
pub type Label = u32;

/// How many slots a `SlotSet` covers. Lowering takes no liberties with the others: each holds a
/// value whenever it is below the top of the stack. That keeps every analysis linear.
pub const TRACKED: Slot = SlotSet::BITS as Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Slot(Slot),
    Immediate(Value),
    /// A constant of the image that lives in the heap.
    Pooled(u32),
    /// The one closure of a procedure that captures nothing.
    Procedure(u32),
}

/// What tools can watch for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A procedure has been entered.
    Enter = 1,
    /// The value on top of the frame is about to be returned.
    Return = 2,
    /// A tail call is about to be made.
    TailCall = 4,
    /// The code of another stretch of source is about to run.
    Step = 8,
    /// Profiled code offers a sample.
    Probe = 16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Label(Label),
    Move,
    /// The operand is the running closure.
    Captured(u32),
    SetCaptured(u32),
    Global(u32),
    SetGlobal(u32),
    DefineGlobal(u32),
    Closure(u32),
    Box,
    Unbox,
    SetBox,
    /// With a `branch`, it is a test that gives no value.
    Primitive(u32),
    /// A primitive that is taken to work on floats, and whether its result is left raw.
    Float {
        import: u32,
        raw: bool,
    },
    /// Copies a float, and leaves it raw or makes it a value.
    Convert {
        raw: bool,
    },
    /// The operand is the callee. The arguments are in the slots after `frame`.
    Call {
        frame: Slot,
        count: Slot,
    },
    /// The operand is the callee. The arguments are in the first slots.
    TailCall {
        count: Slot,
    },
    Return,
    /// Branches on the truth of its operand.
    Test,
    /// Always takes its `branch`.
    Jump,
    Tick,
    /// Where the frame may pass to native code.
    Hotspot,
    Observe(Event),
}

#[derive(Clone, Debug)]
pub struct Op {
    /// The tracked slots that hold values still needed afterwards, the result aside.
    pub live: SlotSet,
    /// The slots that hold raw floats beforehand.
    pub raw: SlotSet,
    /// The depth of the stack without the operands and the result.
    pub kept: Slot,
    pub action: Action,
    pub operands: SmallVec<[Source; 2]>,
    pub result: Option<Slot>,
    /// Where it jumps, and on which truth.
    pub branch: Option<(Label, bool)>,
    /// The index of the stack instruction that it comes from.
    pub origin: u32,
    /// Its index, or that of the operation it serves, in the general version of the procedure.
    pub index: u32,
    /// Whether a frame of another version can go on here, at `index`.
    pub is_entry: bool,
}

pub fn only(slot: Slot) -> SlotSet {
    1u64.checked_shl(slot.into()).unwrap_or(0)
}

pub fn below(slot: Slot) -> SlotSet {
    only(slot).wrapping_sub(1)
}

#[inline(always)]
pub fn members(mut slots: SlotSet) -> impl Iterator<Item = Slot> {
    std::iter::from_fn(move || {
        let slot = (slots != 0).then(|| slots.trailing_zeros() as Slot);
        slots &= slots.wrapping_sub(1);
        slot
    })
}

impl Source {
    pub fn slot(self) -> Option<Slot> {
        match self {
            Source::Slot(slot) => Some(slot),
            _ => None,
        }
    }

    pub fn immediate(self) -> Option<Value> {
        match self {
            Source::Immediate(value) => Some(value),
            _ => None,
        }
    }
}

impl Op {
    pub fn new(action: Action) -> Op {
        Op {
            live: 0,
            raw: 0,
            kept: 0,
            action,
            operands: SmallVec::new(),
            result: None,
            branch: None,
            origin: 0,
            index: 0,
            is_entry: false,
        }
    }

    pub fn reads(&self) -> SlotSet {
        let arguments = match self.action {
            Action::Call { frame, count } => below(frame + 1 + count) & !below(frame + 1),
            Action::TailCall { count } => below(count),
            _ => 0,
        };
        let slots = self.operands.iter().filter_map(|operand| operand.slot());
        slots.fold(arguments, |reads, slot| reads | only(slot))
    }

    pub fn writes(&self) -> SlotSet {
        match self.action {
            Action::Call { frame, .. } => !below(frame),
            _ => self.result.map_or(0, only),
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self.action, Action::Jump | Action::Return | Action::TailCall { .. })
    }

    /// The slots of a frame that waits here.
    pub fn frame_size(&self) -> usize {
        usize::from(self.kept).max((SlotSet::BITS - self.live.leading_zeros()) as usize)
    }

    /// Whether a frame can wait here.
    pub fn is_safe_point(&self) -> bool {
        use Action::{Captured, Jump, Label, Move, Return, Test};
        !matches!(self.action, Label(_) | Move | Captured(_) | Return | Test | Jump)
    }

    /// Every slot that the collector must visit while the frame waits here.
    #[inline(always)]
    pub fn live_slots(&self) -> impl Iterator<Item = usize> {
        members(self.live & !self.raw).chain(TRACKED..self.kept).map(usize::from)
    }
}
