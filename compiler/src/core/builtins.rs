//! All that the passes know of particular primitives, beyond their signatures.
//!
//! A primitive is looked up here by name once, when an expression is built. The passes then match
//! on its [`Builtin`] or its [`Family`]. One that has no row is compiled as its signature says.

use microlisp_bytecode::{Effect, Signature};

/// A primitive of the host's VM.
#[derive(Clone, Copy, Debug)]
pub struct Primitive {
    pub signature: &'static Signature,
    pub builtin: Builtin,
}

impl Primitive {
    pub fn new(signature: &'static Signature) -> Self {
        Primitive { signature, builtin: Builtin::named(signature.name) }
    }

    pub fn effect(self) -> Effect {
        self.signature.effect
    }

    /// Whether a call with so many operands can be an `Operation`.
    pub fn is_operation(self, operands: usize) -> bool {
        self.effect() != Effect::Control && self.signature.accepts(operands as u32)
    }

    /// A primitive that takes control is assumed to, unless it is known not to.
    pub fn may_capture_continuation(self) -> bool {
        self.effect() == Effect::Control && self.builtin != Builtin::Apply
    }

    pub fn makes_custom_port(self) -> bool {
        matches!(self.builtin, Builtin::CustomInput | Builtin::CustomOutput)
    }

    /// Whether it may be given a port, and so call the procedures of a custom one.
    pub fn may_use_port(self) -> bool {
        self.builtin.family() == Family::Output
            || self.builtin == Builtin::Unknown && self.effect() == Effect::Writes
    }
}

/// What the primitives of one family have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// It gives a number, and `(f a b c)` is `(f (f a b) c)`.
    Arithmetic,
    /// It gives a boolean, and `(f a b c)` is `(and (f a b) (f b c))`.
    Comparison,
    /// It gives a boolean.
    Predicate,
    /// It only reads a field, which its first three operands name.
    Accessor,
    /// It only changes a field.
    Mutator,
    /// It writes to a port, and gives no value.
    Output,
    Other,
}

macro_rules! builtins {
    ($($family:ident { $($builtin:ident $name:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin {
            /// It has no row.
            Unknown,
            $($($builtin,)*)*
        }

        impl Builtin {
            /// All but `Unknown`.
            pub const ALL: &[Builtin] = &[$($(Builtin::$builtin,)*)*];

            fn named(name: &str) -> Builtin {
                match name {
                    $($($name => Builtin::$builtin,)*)*
                    _ => Builtin::Unknown,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    Builtin::Unknown => "",
                    $($(Builtin::$builtin => $name,)*)*
                }
            }

            pub fn family(self) -> Family {
                match self {
                    Builtin::Unknown => Family::Other,
                    $($(Builtin::$builtin)|* => Family::$family,)*
                }
            }
        }
    };
}

builtins! {
    Arithmetic {
        Add "+", Subtract "-", Multiply "*", Divide "/",
        FixnumAdd "fx+", FixnumSubtract "fx-", FixnumMultiply "fx*",
        FixnumAnd "fxand", FixnumOr "fxior", FixnumXor "fxxor",
        FlonumAdd "fl+", FlonumSubtract "fl-", FlonumMultiply "fl*", FlonumDivide "fl/",
    }
    Comparison {
        Equal "=", Less "<", Greater ">", AtMost "<=", AtLeast ">=",
        CharEqual "char=?", CharLess "char<?", CharGreater "char>?",
        CharAtMost "char<=?", CharAtLeast "char>=?", StringEqual "string=?", StringLess "string<?",
        FixnumEqual "fx=?", FixnumLess "fx<?", FixnumGreater "fx>?",
        FixnumAtMost "fx<=?", FixnumAtLeast "fx>=?",
        FlonumEqual "fl=?", FlonumLess "fl<?", FlonumGreater "fl>?",
        FlonumAtMost "fl<=?", FlonumAtLeast "fl>=?",
    }
    Predicate {
        Not "not", IsEq "eq?", IsEqv "eqv?", IsEqual "equal?",
        IsNull "null?", IsPair "pair?", IsList "list?", IsSymbol "symbol?", IsBoolean "boolean?",
        IsChar "char?", IsString "string?", IsVector "vector?", IsProcedure "procedure?",
        IsRecord "%record?", IsEof "eof-object?", IsNumber "number?", IsInteger "integer?",
        IsZero "zero?", IsPositive "positive?", IsNegative "negative?", IsEven "even?", IsOdd "odd?",
        IsAlphabetic "char-alphabetic?", IsNumeric "char-numeric?", IsWhitespace "char-whitespace?",
        IsFixnum "fixnum?", IsFlonum "flonum?", FixnumIsZero "fxzero?",
        FloatEqual "%fl=", FloatLess "%fl<", FloatGreater "%fl>",
        FloatAtMost "%fl<=", FloatAtLeast "%fl>=",
    }
    Accessor {
        Car "car", Cdr "cdr", Caar "caar", Cadr "cadr", Cdar "cdar", Cddr "cddr", Caddr "caddr",
        VectorRef "vector-ref", StringRef "string-ref", RecordRef "%record-ref",
    }
    Mutator {
        SetCar "set-car!", SetCdr "set-cdr!", VectorSet "vector-set!", StringSet "string-set!",
        BytevectorSet "bytevector-u8-set!", RecordSet "%record-set!",
    }
    Output {
        Display "display", Write "write", WriteString "write-string", Newline "newline",
        Flush "flush-output-port",
    }
    Other {
        Quotient "quotient", Remainder "remainder", Expt "expt", CharToInteger "char->integer",
        FloatAdd "%fl+", FloatSubtract "%fl-", FloatMultiply "%fl*", FloatDivide "%fl/",
        FloatNegate "%flneg",
        Cons "cons", List "list", Length "length", Memq "memq", Memv "memv",
        Values "values", ValuesCheck "%values-check", ValuesRef "%values-ref",
        ValuesToList "%values->list",
        DescribeRecordType "%describe-record-type", FieldNames "record-type-field-names",
        IsFieldMutable "record-field-mutable?",
        CustomInput "%custom-input", CustomOutput "%custom-output",
        Apply "apply", CallWithContinuation "call-with-current-continuation",
        SetRegister "%set-register!", Error "%error", Unassigned "%unassigned", Assigned "%assigned",
    }
}

impl Builtin {
    pub fn gives_boolean(self) -> bool {
        matches!(self.family(), Family::Comparison | Family::Predicate)
    }

    /// Whether it looks inside a pair or a tuple, its first operand, and hands that to nobody: not
    /// even to the handler of an error, as `cadr` might.
    pub fn only_inspects(self) -> bool {
        use Builtin::{Car, Cdr, IsNull, IsPair, ValuesRef};
        matches!(self, Car | Cdr | IsNull | IsPair | ValuesRef)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_agrees_with_the_signature_that_the_vm_declares() {
        for &builtin in Builtin::ALL {
            let name = builtin.name();
            let signature = microlisp_vm::signatures().find(|signature| signature.name == name);
            let signature = signature.unwrap_or_else(|| panic!("the VM has no `{name}`"));
            let is_pure = matches!(signature.effect, Effect::Total | Effect::Reads);
            let agrees = match builtin.family() {
                Family::Arithmetic | Family::Comparison => {
                    is_pure && signature.accepts(2) && signature.accepts(3)
                }
                Family::Predicate | Family::Accessor => is_pure,
                Family::Mutator | Family::Output => signature.effect == Effect::Writes,
                Family::Other => match builtin {
                    Builtin::Apply | Builtin::CallWithContinuation => {
                        signature.effect == Effect::Control
                    }
                    Builtin::SetRegister | Builtin::DescribeRecordType => {
                        signature.effect == Effect::Writes
                    }
                    Builtin::Error => signature.effect == Effect::Raises,
                    _ => is_pure,
                },
            };
            assert!(agrees, "{builtin:?} does not fit {signature:?}");
        }
    }
}
