//! Addresses in a back end's code, and the one thing that all back ends agree on: the word before.
//!
//! ```text
//!             the word before       the address
//! entry       [ Callee ]            [ the procedure's first instruction ...
//! return      [ &SafePoint ]        [ the instruction after the call ...
//! ```
//!
//! Before an entry's `Callee` comes one more word: where native code jumps to call it.
//!
//! So closures and frames can be traced, named and walked without knowing how their code runs.

use super::{Routine, SafePoint};
use crate::memory::{CLOSURE_TAG, Closure, Heap, Value};
use crate::primitives::Primitive;

/// Somewhere that execution can go on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Address(usize);

impl Address {
    /// # Safety
    /// A back end has put an instruction there.
    #[inline(always)]
    pub unsafe fn new<T>(instruction: *const T) -> Address {
        Address(instruction as usize)
    }

    #[inline(always)]
    pub fn pointer<T>(self) -> *const T {
        self.0 as *const T
    }

    pub fn bits(self) -> u64 {
        self.0 as u64
    }

    /// # Safety
    /// The address is an entry or a return address.
    #[inline(always)]
    unsafe fn word_before(self) -> usize {
        // SAFETY: the caller vouches that the word is there.
        unsafe { *self.pointer::<u64>().sub(1) as usize }
    }
}

/// Where the code of a closure starts.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Entry(pub(super) Address);

impl Entry {
    /// From the entry to its native word, in bytes.
    pub const NATIVE_OFFSET: i32 = -16;

    /// # Safety
    /// The address is a multiple of eight. It follows a spare word, and then the `Callee::word` of its
    /// code.
    pub unsafe fn new(address: Address) -> Entry {
        Entry(address)
    }

    #[inline(always)]
    pub fn of(closure: Closure) -> Entry {
        Entry(Address(closure.entry()))
    }

    #[inline(always)]
    pub fn address(self) -> Address {
        self.0
    }

    #[inline(always)]
    pub fn callee<'a>(self) -> Callee<'a> {
        // SAFETY: `new` was promised this word.
        unsafe { Callee::from_word(self.0.word_before() as u64) }
    }

    fn native_word(self) -> *mut usize {
        self.0.0.wrapping_add_signed(Entry::NATIVE_OFFSET as isize) as *mut usize
    }

    pub fn native(self) -> usize {
        // SAFETY: `new` was promised this word.
        unsafe { self.native_word().read() }
    }

    pub fn set_native(self, address: usize) {
        // SAFETY: `new` was promised this word, and no code is running.
        unsafe { self.native_word().write(address) }
    }

    /// A new closure of this code. Panics if compiled code is given the wrong number of captures.
    #[inline]
    pub fn closure(self, heap: &Heap, captures: &[Value]) -> Value {
        if let Callee::Compiled(routine) = self.callee() {
            assert_eq!(captures.len(), routine.procedure().captures as usize);
        }
        // SAFETY: this is an entry, and its code reads no more captures than these.
        unsafe { heap.closure(self.0.0, captures) }
    }
}

/// Where a waiting frame goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ReturnAddress(Address);

impl ReturnAddress {
    /// # Safety
    /// The address follows that of a `SafePoint`, and is even.
    #[inline(always)]
    pub unsafe fn new(address: Address) -> ReturnAddress {
        ReturnAddress(address)
    }

    #[inline(always)]
    pub fn address(self) -> Address {
        self.0
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0.0 as u64
    }

    #[inline(always)]
    pub fn safe_point<'a>(self) -> &'a SafePoint {
        // SAFETY: `new` was promised this word.
        unsafe { &*(self.0.word_before() as *const SafePoint) }
    }
}

/// What a closure is a closure of.
#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Compiled(&'a Routine),
    Primitive(&'static Primitive),
    /// Captures the host's function.
    Host,
    /// Captures frames, and the dynamic environment.
    Continuation,
}

// In a word, the variant takes the low bits of the address that it holds.
const VARIANT: u64 = 3;
const COMPILED: u64 = 0;
const PRIMITIVE: u64 = 1;
const HOST: u64 = 2;
const CONTINUATION: u64 = 3;
const _: () = assert!(align_of::<Routine>() > 3 && align_of::<Primitive>() > 3);

impl<'a> Callee<'a> {
    #[inline(always)]
    pub fn of(closure: Closure) -> Callee<'a> {
        Entry::of(closure).callee()
    }

    #[inline(always)]
    pub fn routine(closure: Closure) -> Option<&'a Routine> {
        match Callee::of(closure) {
            Callee::Compiled(routine) => Some(routine),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn word(self) -> u64 {
        match self {
            Callee::Compiled(routine) => &raw const *routine as u64 + COMPILED,
            Callee::Primitive(primitive) => &raw const *primitive as u64 + PRIMITIVE,
            Callee::Host => HOST,
            Callee::Continuation => CONTINUATION,
        }
    }

    /// # Safety
    /// `word` made it, of code that is still loaded.
    #[inline(always)]
    pub unsafe fn from_word(word: u64) -> Callee<'a> {
        // SAFETY: the caller vouches for the address.
        unsafe {
            match word & VARIANT {
                COMPILED => Callee::Compiled(&*((word - COMPILED) as *const Routine)),
                PRIMITIVE => Callee::Primitive(&*((word - PRIMITIVE) as *const Primitive)),
                HOST => Callee::Host,
                _ => Callee::Continuation,
            }
        }
    }
}

impl Routine {
    /// Makes a closure of an earlier version enter the latest. Panics if it is another routine's.
    #[inline]
    pub fn update(&self, closure: Closure) {
        assert!(Callee::routine(closure).is_some_and(|routine| std::ptr::eq(routine, self)));
        let word = Value::from(closure).untagged(CLOSURE_TAG).wrapping_add(1);
        // SAFETY: this is the closure's entry, and all versions take the same captures.
        unsafe { word.cast::<u64>().write(self.entry().0.0 as u64) }
    }
}
