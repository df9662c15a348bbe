//! Numbers the constants, imports and globals of an image as the code asks for them.

use crate::core::{ConstantId, Global, Program};
use microlisp_bytecode::{Constant, Image, Import, Instruction, Signature};
use rustc_hash::FxHashMap;

pub struct Tables<'p, 'a> {
    program: &'p Program<'a>,
    pub image: Image,
    /// The image's number for each of the program's globals.
    pub globals: Vec<Option<u32>>,
    constants: Vec<Option<u32>>,
    imports: FxHashMap<(&'static str, usize), u32>,
    primitives: FxHashMap<&'static str, u32>,
}

fn append<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}

impl<'p, 'a> Tables<'p, 'a> {
    pub fn new(program: &'p Program<'a>) -> Self {
        Tables {
            program,
            image: Image::default(),
            globals: vec![None; program.globals.len()],
            constants: vec![None; program.constants.nodes().len()],
            imports: FxHashMap::default(),
            primitives: FxHashMap::default(),
        }
    }

    /// The instruction that pushes a constant.
    pub fn constant(&mut self, id: ConstantId) -> Instruction {
        match self.program.constants[id] {
            Constant::Boolean(false) => Instruction::False,
            Constant::Boolean(true) => Instruction::True,
            Constant::Null => Instruction::Null,
            Constant::Unspecified => Instruction::Unspecified,
            Constant::Integer(value) if i32::try_from(value).is_ok() => {
                Instruction::Integer(value as i32)
            }
            _ => Instruction::Constant(self.copy_with_parts(id)),
        }
    }

    fn copy_with_parts(&mut self, id: ConstantId) -> u32 {
        let mut next = self.image.constants.len();
        let number = self.copy(id.0);
        // The nodes from `next` on still name their parts by the program's numbers.
        while let Some(node) = self.image.constants.get_mut(next) {
            let mut node = std::mem::replace(node, Constant::Null);
            match &mut node {
                Constant::List { items, tail } => {
                    items.iter_mut().chain(tail).for_each(|part| *part = self.copy(*part))
                }
                Constant::Vector(items) => {
                    items.iter_mut().for_each(|part| *part = self.copy(*part))
                }
                _ => {}
            }
            self.image.constants[next] = node;
            next += 1;
        }
        number
    }

    fn copy(&mut self, id: u32) -> u32 {
        let node = &self.program.constants[ConstantId(id)];
        *self.constants[id as usize]
            .get_or_insert_with(|| append(&mut self.image.constants, node.clone()))
    }

    /// The instruction that pushes a primitive as a value.
    pub fn primitive(&mut self, signature: &'static Signature) -> Instruction {
        let add = || append(&mut self.image.constants, Constant::Primitive(signature.name.into()));
        Instruction::Constant(*self.primitives.entry(signature.name).or_insert_with(add))
    }

    pub fn import(&mut self, signature: &'static Signature, operands: usize) -> u32 {
        *self.imports.entry((signature.name, operands)).or_insert_with(|| {
            append(
                &mut self.image.imports,
                Import { name: signature.name.into(), operands: operands as u32 },
            )
        })
    }

    pub fn global(&mut self, global: Global) -> u32 {
        let info = self.program.globals[global.index()];
        *self.globals[global.index()].get_or_insert_with(|| {
            let entry = microlisp_bytecode::Global {
                name: info.name.into(),
                link: info.link.map(String::from),
            };
            append(&mut self.image.globals, entry)
        })
    }
}
