//! Loading an image: finding its primitives and building its constants.

use std::sync::Arc;

use microlisp_bytecode::{Constant, Effect, Verified};
use microlisp_datum::number::{self as syntax, Number, Real};

use super::Machine;
use crate::code::{Callee, Import, Routine};
use crate::fault::{Fault, Result};
use crate::interpreter;
use crate::memory::{Fields, Value};
use crate::primitives::control::new_record_type;
use crate::primitives::numeric_vector::NumericVector;
use crate::primitives::{self, Primitive, number};

/// Keeps the distance of every branch within 32 bits.
const MAX_INSTRUCTIONS: usize = 1 << 22;

fn unloadable(reason: String) -> Fault {
    Fault::error(reason, &[]).named("")
}

fn primitive(name: &str) -> Result<&'static Primitive> {
    primitives::find(name).ok_or_else(|| {
        unloadable(format!("the program needs the primitive `{name}`, which this version lacks"))
    })
}

impl Machine {
    /// Gives the procedure that runs the image. `foreign` fills its `Constant::Foreign` nodes.
    pub fn load(&mut self, verified: Arc<Verified>, foreign: &[Value]) -> Result<Value> {
        let image = verified.image();
        if image.procedures.iter().any(|procedure| procedure.code.len() > MAX_INSTRUCTIONS) {
            return Err(unloadable(format!(
                "a procedure has over {MAX_INSTRUCTIONS} instructions"
            )));
        }
        let imports = image.imports.iter().map(|import| match primitive(&import.name)? {
            control if control.signature.effect == Effect::Control => {
                Err(unloadable(format!("the primitive `{}` can only be called", import.name)))
            }
            primitive => Ok(Import { primitive, operands: import.operands }),
        });
        let imports = imports.collect::<Result<_>>()?;
        let constants = self.build_constants(&image.constants, foreign)?;
        if !image.session.is_empty() {
            self.unresumed.push(image.session.clone());
        }
        let stub = |routine: &Routine| {
            let entry = interpreter::stub(routine);
            self.tier.as_ref().inspect(|tier| tier.open(entry));
            entry
        };
        Ok(self.code.add(&mut self.runtime.context.heap, verified, imports, &constants, stub))
    }

    /// Makes every node first and fills in its parts afterwards, since they may form cycles.
    pub fn build_constants(&mut self, nodes: &[Constant], foreign: &[Value]) -> Result<Vec<Value>> {
        let mut values =
            nodes.iter().map(|node| self.shell(node, foreign)).collect::<Result<Vec<_>>>()?;
        // Numeric vectors hold only atoms, and must be in place before anything refers to them.
        for (index, node) in nodes.iter().enumerate() {
            let Constant::Vector(items) = node else { continue };
            let items = items.iter().map(|&item| values[item as usize]);
            if let Some(vector) = NumericVector::of_literal(&mut self.runtime.context, items)? {
                values[index] = vector.into();
            }
        }
        for (node, &value) in nodes.iter().zip(&values) {
            if let (Constant::Vector(items), Some(vector)) = (node, value.as_vector()) {
                for (index, &item) in items.iter().enumerate() {
                    vector.set(&mut self.runtime.context.heap, index, values[item as usize]);
                }
            } else if let Constant::List { items, tail } = node {
                let pairs = std::iter::successors(value.as_pair(), |pair| pair.cdr().as_pair());
                let mut last = None;
                for (&item, pair) in items.iter().zip(pairs) {
                    pair.set_car(&mut self.runtime.context.heap, values[item as usize]);
                    last = Some(pair);
                }
                if let (Some(last), Some(tail)) = (last, tail) {
                    last.set_cdr(&mut self.runtime.context.heap, values[*tail as usize]);
                }
            }
        }
        Ok(values)
    }

    fn shell(&mut self, node: &Constant, foreign: &[Value]) -> Result<Value> {
        Ok(match node {
            Constant::Boolean(truth) => Value::boolean(*truth),
            Constant::Null => Value::NULL,
            Constant::Unspecified => Value::UNSPECIFIED,
            Constant::Eof => Value::EOF,
            Constant::Integer(integer) => {
                number::from_number(&self.runtime.context.heap, Number::Real(Real::Small(*integer)))
            }
            Constant::Float(float) => self.runtime.context.heap.float(*float),
            Constant::Number(text) => match syntax::parse(text, 10) {
                Some(parsed) => number::from_number(&self.runtime.context.heap, parsed),
                None => return Err(unloadable("a constant is not the number it should be".into())),
            },
            Constant::Character(character) => Value::char(*character),
            Constant::String(text) => self.runtime.context.heap.string(text),
            Constant::Symbol(name) => self.runtime.context.heap.intern(name).into(),
            Constant::Bytevector(bytes) => self.runtime.context.heap.bytes(bytes),
            Constant::List { items, .. } => self
                .runtime
                .context
                .heap
                .list_with_tail(items.iter().map(|_| Value::ZERO), Value::NULL),
            Constant::Vector(items) => {
                self.runtime.context.heap.make_vector(items.len(), Value::ZERO)?.into()
            }
            Constant::Primitive(name) => self.primitive_value(primitive(name)?),
            Constant::RecordType { name, fields } => {
                new_record_type(&mut self.runtime.context, name, *fields as usize)?.into()
            }
            Constant::Foreign(index) => *foreign
                .get(*index as usize)
                .ok_or_else(|| unloadable("a constant refers to a value of another run".into()))?,
        })
    }

    /// The one closure of a primitive.
    pub fn primitive_value(&mut self, primitive: &'static Primitive) -> Value {
        if let Some(&root) = self.primitive_closures.get(primitive.signature.name) {
            return self.runtime.context.heap.rooted(root);
        }
        let entry = interpreter::builtin_entry(&self.code.arena, Callee::Primitive(primitive));
        let closure = self.opened(entry).closure(self.heap(), &[]);
        self.primitive_closures
            .insert(primitive.signature.name, self.runtime.context.heap.root(closure));
        closure
    }
}
