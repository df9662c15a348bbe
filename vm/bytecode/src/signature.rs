//! What a compiler knows about a primitive. The VM derives these from its declarations.

/// What a primitive may do besides giving a result or raising an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing, and it accepts any operands: an unused call can be dropped.
    Total,
    /// It reads or allocates, and may raise an error, but changes nothing.
    Reads,
    /// It changes data or does I/O.
    Writes,
    /// It never returns.
    Raises,
    /// It calls procedures or captures the continuation, so it is reached by `Call` alone.
    Control,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    pub name: &'static str,
    pub min_operands: u32,
    /// `None` if there is no upper bound.
    pub max_operands: Option<u32>,
    pub effect: Effect,
    /// The declaration's doc comment.
    pub doc: &'static str,
}

impl Signature {
    #[inline]
    pub fn accepts(&self, operands: u32) -> bool {
        operands >= self.min_operands && self.max_operands.is_none_or(|max| operands <= max)
    }
}
