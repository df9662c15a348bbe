//! Turning a value into the graph of constants that a compiler reads.

use microlisp_bytecode::{Constant, Datum};
use microlisp_datum::number::Cost;
use rustc_hash::FxHashMap;

use super::Machine;
use crate::fault::Result;
use crate::memory::{Fields, Value, View};
use crate::primitives::number;

/// What a node costs here and in the compiler's syntax tree.
const NODE_BYTES: usize = 128;

#[derive(Default)]
struct Numbering {
    indices: FxHashMap<Value, u32>,
    values: Vec<Value>,
}

impl Numbering {
    fn index(&mut self, value: Value) -> u32 {
        *self.indices.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}

impl Machine {
    /// The nodes, and the value of each: any of them can pass through the compiler by its index.
    pub fn datum(&mut self, value: Value) -> Result<(Datum, Vec<Value>)> {
        let shared = self.shared_pairs(value)?;
        let (mut numbering, mut nodes) = (Numbering::default(), Vec::new());
        numbering.index(value);
        while let Some(&value) = numbering.values.get(nodes.len()) {
            nodes.push(match value.view() {
                View::Fixnum(integer) => Constant::Integer(integer),
                View::Float(float) => Constant::Float(float),
                View::Boolean(truth) => Constant::Boolean(truth),
                View::Null => Constant::Null,
                View::Char(character) => Constant::Character(character),
                View::Symbol(symbol) => {
                    // No program can write `#:name`, so a symbol from `gensym` stays apart.
                    let heap = &mut self.runtime.context.heap;
                    let name = heap.name(symbol).to_owned();
                    Constant::Symbol(if heap.intern(&name) == symbol {
                        name
                    } else {
                        format!("#:{name}")
                    })
                }
                View::String(string) => Constant::String(string.text(&self.runtime.context.heap)),
                View::Bytes(bytes) => {
                    Constant::Bytevector(bytes.as_slice(&self.runtime.context.heap).to_vec())
                }
                View::Vector(vector) => Constant::Vector(
                    vector
                        .items(&self.runtime.context.heap)
                        .iter()
                        .map(|&item| numbering.index(item))
                        .collect(),
                ),
                View::Pair(first) => {
                    let (mut items, mut rest) = (vec![numbering.index(first.car())], first.cdr());
                    while let Some(pair) = rest.as_pair().filter(|_| !shared[&rest]) {
                        items.push(numbering.index(pair.car()));
                        rest = pair.cdr();
                    }
                    Constant::List {
                        items,
                        tail: (rest != Value::NULL).then(|| numbering.index(rest)),
                    }
                }
                _ => match number::to_number(&self.runtime.context.heap, value) {
                    Some(number) => {
                        number::afford(&self.runtime.context, Cost::printing(number.view(), 10))?;
                        Constant::Number(number.to_string())
                    }
                    None => Constant::Foreign(nodes.len() as u32),
                },
            });
        }
        Ok((nodes, numbering.values))
    }

    /// For each pair and vector in the value, whether it is reached in more than one way.
    fn shared_pairs(&self, value: Value) -> Result<FxHashMap<Value, bool>> {
        let (mut shared, mut pending, mut nodes) = (FxHashMap::default(), vec![value], 0);
        while let Some(value) = pending.pop() {
            nodes += 1;
            self.runtime.context.meter.charge(1)?;
            self.runtime.context.heap.reserve(nodes * NODE_BYTES)?;
            let mut is_new =
                || !*shared.entry(value).and_modify(|again| *again = true).or_insert(false);
            match value.view() {
                View::Pair(pair) if is_new() => pending.extend([pair.cdr(), pair.car()]),
                View::Vector(vector) if is_new() => {
                    pending.extend(vector.items(&self.runtime.context.heap))
                }
                _ => {}
            }
        }
        Ok(shared)
    }
}
