//! The types of element that numeric vectors have, as in `#f64(1.5 2.5)`.

use super::{NumberRef, RealRef};

/// A type of element, and the numbers that it can store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ElementType {
    name: &'static str,
    domain: Domain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Domain {
    /// Exact integers of this many bits.
    Unsigned(u8),
    Signed(u8),
    /// Stored as the nearest floats.
    Reals,
    Numbers,
}

const MARK_PREFIX: &str = "#!";

impl ElementType {
    pub const ALL: [ElementType; 12] = [
        ElementType { name: "u8", domain: Domain::Unsigned(8) },
        ElementType { name: "s8", domain: Domain::Signed(8) },
        ElementType { name: "u16", domain: Domain::Unsigned(16) },
        ElementType { name: "s16", domain: Domain::Signed(16) },
        ElementType { name: "u32", domain: Domain::Unsigned(32) },
        ElementType { name: "s32", domain: Domain::Signed(32) },
        ElementType { name: "u64", domain: Domain::Unsigned(64) },
        ElementType { name: "s64", domain: Domain::Signed(64) },
        ElementType { name: "f32", domain: Domain::Reals },
        ElementType { name: "f64", domain: Domain::Reals },
        ElementType { name: "c64", domain: Domain::Numbers },
        ElementType { name: "c128", domain: Domain::Numbers },
    ];

    pub fn named(name: &str) -> Option<ElementType> {
        ElementType::ALL.into_iter().find(|each| each.name.eq_ignore_ascii_case(name))
    }

    /// The type that `word` gives a literal. Chez Scheme has `#vfx(` and `#vfl(`.
    pub(crate) fn after_hash(word: &str) -> Option<ElementType> {
        ElementType::named(match word {
            "vfx" => "s64",
            "vfl" => "f64",
            name => name,
        })
    }

    /// The type of a token such as `#f64(`, unless it opens a bytevector.
    pub fn of_opener(token: &str) -> Option<ElementType> {
        let named = ElementType::after_hash(token.strip_prefix('#')?.strip_suffix('(')?);
        named.filter(|each| each.domain != Domain::Unsigned(8))
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    /// Bytecode has no constant for a numeric vector, so a literal is compiled as an ordinary
    /// vector of the symbol with this name, such as `#!f64`, and then the elements.
    pub fn mark(self) -> String {
        format!("{MARK_PREFIX}{}", self.name)
    }

    pub fn of_mark(symbol: &str) -> Option<ElementType> {
        ElementType::named(symbol.strip_prefix(MARK_PREFIX)?)
    }

    pub fn is_exact(self) -> bool {
        self.limits().is_some()
    }

    pub fn can_store(self, z: NumberRef<'_>) -> bool {
        let Some((least, greatest)) = self.limits() else {
            return self.domain == Domain::Numbers || z.is_real();
        };
        let integer = match z.as_real() {
            Some(RealRef::Small(n)) => Some(i128::from(n)),
            Some(RealRef::Big(n)) => n.try_into().ok(),
            _ => None,
        };
        integer.is_some_and(|n| (least..=greatest).contains(&n))
    }

    /// What it can store, for messages: "a real number".
    pub fn expected(self) -> String {
        match self.limits() {
            Some((least, greatest)) => format!("an exact integer from {least} to {greatest}"),
            None if self.domain == Domain::Reals => "a real number".into(),
            None => "a number".into(),
        }
    }

    fn limits(self) -> Option<(i128, i128)> {
        match self.domain {
            Domain::Unsigned(bits) => Some((0, (1 << bits) - 1)),
            Domain::Signed(bits) => Some((-1 << (bits - 1), (1 << (bits - 1)) - 1)),
            Domain::Reals | Domain::Numbers => None,
        }
    }
}
