//! Making instructions that give values, with constant folding and value numbering on the way.

use super::Builder;
use super::state::Region;
use crate::memory::{Field, TAG_BITS, Value, WORD};
use crate::native::ir::{
    Access, Binary, Cause, Class, Constant, FloatOperation, Inst, Opcode, Operands, SnapshotId,
    Type, Var, Variable, Width,
};

/// Where a load or a store goes.
#[derive(Clone, Copy)]
pub struct Place {
    pub object: Var,
    pub index: Option<Var>,
    pub access: Access,
    pub region: Region,
}

impl Place {
    /// A word of an object that has this tag, counting the header.
    pub fn word(object: Var, tag: u64, word: usize, region: Region) -> Place {
        let access = Access { width: Width::Word, offset: word_offset(tag, word), scale: 1 };
        Place { object, index: None, access, region }
    }
}

pub fn word_offset(tag: u64, word: usize) -> i32 {
    (word * WORD) as i32 - tag as i32
}

impl Builder<'_> {
    fn intern(&mut self, class: Class, of: Type, constant: Constant) -> Var {
        let vars = &mut self.function.vars;
        let var = *self.constants.entry((class, constant)).or_insert_with(|| {
            vars.push(Variable { class, of, constant: Some(constant) });
            Var(vars.len() as u32 - 1)
        });
        // The same bits may have been met first as a bare integer.
        self.function[var].of = self.function[var].of & of;
        var
    }

    /// A bare integer.
    pub fn integer(&mut self, integer: i64) -> Var {
        let of = if integer.trailing_zeros() >= TAG_BITS { Type::FIXNUM } else { Type::ANY };
        self.intern(Class::Word, of, Constant::Bits(integer as u64))
    }

    /// A value that is no pointer.
    pub fn immediate(&mut self, value: Value) -> Var {
        let var = self.intern(Class::Word, Type::of(value), Constant::Bits(value.bits()));
        self.values.insert(var, value);
        var
    }

    /// The value of a field that will not change while this code exists.
    pub fn constant(&mut self, field: Field) -> Var {
        let value = field.get();
        if !value.is_pointer() {
            return self.immediate(value);
        }
        let cell = Constant::Cell(field.address() as usize);
        let var = self.intern(Class::Word, Type::of(value).lasting(), cell);
        self.values.insert(var, value);
        var
    }

    pub fn float(&mut self, float: f64) -> Var {
        self.intern(Class::Float, Type::FLOAT, Constant::Bits(float.to_bits()))
    }

    pub fn bits(&self, var: Var) -> Option<i64> {
        match self.function[var].constant {
            Some(Constant::Bits(bits)) => Some(bits as i64),
            _ => None,
        }
    }

    /// That of a constant. No collection happens during a compilation.
    pub fn value(&self, var: Var) -> Option<Value> {
        let fixnum = || Value::fixnum(self.bits(var)? >> TAG_BITS);
        match self.values.get(&var) {
            None if self.function[var].of == Type::FIXNUM => fixnum(),
            value => value.copied(),
        }
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.path.state.type_of(&self.function, var)
    }

    pub fn is_raw(&self, var: Var) -> bool {
        self.function[var].class == Class::Float
    }

    pub fn push(
        &mut self,
        opcode: Opcode,
        operands: &[Var],
        result: Option<Var>,
        snapshot: Option<SnapshotId>,
    ) {
        self.size += 1;
        let inst = Inst { opcode, operands: operands.into(), result, snapshot };
        self.function[self.path.block].insts.push(inst);
    }

    /// Adds an instruction that has no result, and may exit.
    pub fn check(&mut self, opcode: Opcode, operands: &[Var], cause: Cause) {
        let snapshot = self.snapshot(cause);
        self.push(opcode, operands, None, Some(snapshot));
    }

    /// Adds an instruction, unless one like it has given a result that still holds.
    pub fn compute(
        &mut self,
        opcode: Opcode,
        operands: &[Var],
        (class, of): (Class, Type),
        region: Region,
        exit: Option<Cause>,
    ) -> Var {
        if let Some(known) = self.path.state.find(&opcode, operands).and_then(|fact| fact.result) {
            return known;
        }
        let (result, snapshot) = (self.function.var(class, of), exit.map(|it| self.snapshot(it)));
        self.path.state.learn(opcode.clone(), operands, Some(result), region);
        self.push(opcode, operands, Some(result), snapshot);
        result
    }

    pub fn pure(&mut self, opcode: Opcode, operands: &[Var], of: Type) -> Var {
        self.compute(opcode, operands, (Class::Word, of), Region::Pure, None)
    }

    pub fn float_operation(&mut self, operation: FloatOperation, operands: &[Var]) -> Var {
        let opcode = Opcode::Float(operation);
        self.compute(opcode, operands, (Class::Float, Type::FLOAT), Region::Pure, None)
    }

    /// On bare integers. It wraps around.
    pub fn binary(&mut self, binary: Binary, left: Var, right: Var) -> Var {
        use Binary::*;
        let folded = match (binary, self.bits(left), self.bits(right)) {
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, _, Some(0)) => return left,
            (Add | Multiply | And | Or | Xor, Some(_), None) => {
                return self.binary(binary, right, left);
            }
            (Add, Some(left), Some(right)) => left.wrapping_add(right),
            (Subtract, Some(left), Some(right)) => left.wrapping_sub(right),
            (And, Some(left), Some(right)) => left & right,
            (Or, Some(left), Some(right)) => left | right,
            (Xor, Some(left), Some(right)) => left ^ right,
            (ShiftLeft, Some(left), Some(right)) => left.wrapping_shl(right as u32),
            (ShiftRight, Some(left), Some(right)) => left.wrapping_shr(right as u32),
            _ => return self.pure(Opcode::Binary(binary), &[left, right], Type::ANY),
        };
        self.integer(folded)
    }

    pub fn with(&mut self, binary: Binary, left: Var, right: i64) -> Var {
        let right = self.integer(right);
        self.binary(binary, left, right)
    }

    /// Notes that the way in which a word was made gives it a type.
    pub fn typed(&mut self, var: Var, of: Type) -> Var {
        if !self.type_of(var).is_within(of) {
            self.path.state.narrow(&self.function, var, of);
        }
        var
    }

    /// The bare integer of a fixnum.
    pub fn untag_fixnum(&mut self, fixnum: Var) -> Var {
        self.with(Binary::ShiftRight, fixnum, TAG_BITS.into())
    }

    /// The fixnum of a bare integer that fits in one.
    pub fn tag_fixnum(&mut self, integer: Var) -> Var {
        let fixnum = self.with(Binary::ShiftLeft, integer, TAG_BITS.into());
        let (untag, bits) = (Opcode::Binary(Binary::ShiftRight), self.integer(TAG_BITS.into()));
        self.path.state.learn(untag, &[fixnum, bits], Some(integer), Region::Pure);
        self.typed(fixnum, Type::FIXNUM)
    }

    /// The variable as a value: a raw float is tagged.
    pub fn tagged(&mut self, var: Var) -> Var {
        if !self.is_raw(var) {
            return var;
        }
        let constant = self.bits(var).map(|bits| f64::from_bits(bits as u64));
        if let Some(value) = constant.and_then(Value::immediate_float) {
            return self.immediate(value);
        }
        let (of, exit) = ((Class::Word, Type::FLOAT), Some(Cause::Allocation));
        let value = self.compute(Opcode::Tag, &[var], of, Region::Pure, exit);
        self.path.state.learn(Opcode::Untag, &[value], Some(var), Region::Pure);
        value
    }

    /// The raw float of a variable, which must be a float.
    pub fn untagged(&mut self, var: Var) -> Var {
        if self.is_raw(var) {
            return var;
        }
        if let Some(float) = self.value(var).and_then(Value::as_float) {
            return self.float(float);
        }
        if self.misses.is_some() || !self.type_of(var).meets(Type::FLOAT) {
            self.require_type(var, Type::FLOAT);
        }
        let exit = (!self.type_of(var).is_within(Type::FLOAT)).then_some(self.cause);
        let raw = self.compute(Opcode::Untag, &[var], (Class::Float, Type::FLOAT), Region::Pure, exit);
        self.path.state.learn(Opcode::Tag, &[raw], Some(var), Region::Pure);
        self.typed(var, Type::FLOAT);
        raw
    }

    /// The operands that give the address of a place, and how they give it.
    fn address(&mut self, Place { object, index, mut access, .. }: Place) -> (Operands, Access) {
        let base = match self.function[object].constant {
            Some(Constant::Cell(_)) => self.pure(Opcode::Copy, &[object], Type::ANY),
            _ => object,
        };
        let displaced = |index: i64| {
            i32::try_from(index).ok()?.checked_mul(access.scale.into())?.checked_add(access.offset)
        };
        let index = match index.and_then(|index| displaced(self.bits(index)?)) {
            Some(offset) => {
                (access.offset, access.scale) = (offset, 1);
                None
            }
            None => index.map(|index| match self.function[index].constant {
                Some(_) => self.pure(Opcode::Copy, &[index], Type::ANY),
                None => index,
            }),
        };
        ([base].into_iter().chain(index).collect(), access)
    }

    pub fn load(&mut self, place: Place) -> Var {
        let (operands, access) = self.address(place);
        let of = match access.width {
            Width::F32 | Width::F64 => (Class::Float, Type::FLOAT),
            _ => (Class::Word, Type::ANY),
        };
        self.compute(Opcode::Load(access), &operands, of, place.region, None)
    }

    /// Stores what needs no write barrier.
    pub fn store_plain(&mut self, place: Place, word: Var) {
        let (mut operands, access) = self.address(place);
        self.path.state.overwrite(place.region, access, &operands);
        operands.insert(0, word);
        self.push(Opcode::Store(access), &operands, None, None);
    }

    pub fn store(&mut self, place: Place, value: Var) {
        let value = self.tagged(value);
        let (address, access) = self.address(place);
        if self.type_of(value).meets(Type::TRACED) {
            let operands: Operands = [value].into_iter().chain(address.clone()).collect();
            self.check(Opcode::StoreValue(access), &operands, Cause::Routine);
            self.path.state.overwrite(place.region, access, &address);
        } else {
            self.store_plain(place, value);
        }
        self.path.state.learn(Opcode::Load(access), &address, Some(value), place.region);
    }

    /// A new object of these words. `region` gives that of each word which may be loaded again.
    pub fn construct(
        &mut self,
        tag: u64,
        of: Type,
        words: &[Var],
        region: impl Fn(usize) -> Option<Region>,
    ) -> Var {
        /// Loads of the first few words are forwarded.
        const FORWARDED: usize = 10;
        let words: Operands = words.iter().map(|&word| self.tagged(word)).collect();
        self.check(Opcode::Reserve(words.len() as u32), &[], Cause::Allocation);
        let object = self.function.var(Class::Word, of);
        self.push(Opcode::Construct(tag as u8), &words, Some(object), None);
        for (index, &word) in words.iter().enumerate().take(FORWARDED) {
            let Some(region) = region(index) else { continue };
            let load = Opcode::Load(Place::word(object, tag, index, region).access);
            self.path.state.learn(load, &[object], Some(word), region);
        }
        object
    }
}
