//! Collects one procedure's instructions, tracks the depth of the stack, and resolves labels.

use microlisp_bytecode::{Flow, Instruction};

/// A place in the code. Until `finish`, a jump's operand is the number of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(u32);

impl Label {
    pub fn number(self) -> u32 {
        self.0
    }
}

#[derive(Default)]
pub struct Assembler {
    code: Vec<Instruction>,
    /// For each label, the index of the instruction after it, and the depth there.
    labels: Vec<(u32, u32)>,
    depth: u32,
}

impl Assembler {
    pub fn start(&mut self, depth: u32) {
        self.code.clear();
        self.labels.clear();
        self.depth = depth;
    }

    pub fn len(&self) -> u32 {
        self.code.len() as u32
    }

    pub fn depth(&self) -> u32 {
        self.depth
    }

    pub fn push(&mut self, instruction: Instruction, (pops, pushes): (u32, u32)) {
        self.code.push(instruction);
        self.depth = self.depth - pops + pushes;
    }

    /// A new label, at which the stack will have this depth.
    pub fn label(&mut self, depth: u32) -> Label {
        self.labels.push((0, depth));
        Label(self.labels.len() as u32 - 1)
    }

    pub fn depth_at(&self, label: Label) -> u32 {
        self.labels[label.0 as usize].1
    }

    pub fn place(&mut self, label: Label) {
        let here = self.len();
        let (index, depth) = &mut self.labels[label.0 as usize];
        (*index, self.depth) = (here, *depth);
    }

    /// The finished code, without what is unreachable and without needless jumps. With it comes
    /// the new index of each instruction that was pushed (of the next one, if it is gone), and of
    /// the end.
    pub fn finish(&mut self) -> (Vec<Instruction>, Vec<u32>) {
        for instruction in &mut self.code {
            if let Some(label) = instruction.target() {
                *instruction = instruction.with_operand(self.labels[label as usize].0);
            }
        }
        self.thread_jumps();
        let (mut is_kept, is_target) = self.reachable();
        self.drop_short_jumps(&mut is_kept, &is_target);

        let mut positions = Vec::with_capacity(self.code.len() + 1);
        let length = is_kept.iter().fold(0, |next, &is_kept| {
            positions.push(next);
            next + u32::from(is_kept)
        });
        positions.push(length);
        let relocate = |instruction: Instruction| match instruction.target() {
            Some(target) => instruction.with_operand(positions[target as usize]),
            None => instruction,
        };
        let kept = self.code.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
        (kept.map(|(&instruction, _)| relocate(instruction)).collect(), positions)
    }

    /// Sends a jump that lands on a `Jump` straight on. Going backwards collapses whole chains.
    fn thread_jumps(&mut self) {
        for index in (0..self.code.len()).rev() {
            let instruction = self.code[index];
            match instruction.target().map(|target| self.code[target as usize]) {
                Some(Instruction::Jump(further)) => {
                    self.code[index] = instruction.with_operand(further)
                }
                Some(Instruction::Return) if instruction.flow() == Flow::Jump => {
                    self.code[index] = Instruction::Return;
                }
                _ => {}
            }
        }
    }

    /// Which instructions control reaches, and which it reaches by a jump.
    fn reachable(&self) -> (Vec<bool>, Vec<bool>) {
        let (mut is_reached, mut is_target) =
            (vec![false; self.code.len()], vec![false; self.code.len()]);
        let mut pending = vec![0];
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut is_reached[index], true) {
                continue;
            }
            if let Some(target) = self.code[index].target() {
                is_target[target as usize] = true;
                pending.push(target as usize);
            }
            if matches!(self.code[index].flow(), Flow::Next | Flow::Branch) {
                pending.push(index + 1);
            }
        }
        (is_reached, is_target)
    }

    /// Drops each jump to the next instruction, and turns round each branch that only skips a jump.
    fn drop_short_jumps(&mut self, is_kept: &mut [bool], is_target: &[bool]) {
        // The first instruction after `index` that stays.
        let mut next = self.code.len();
        for index in (0..self.code.len()).rev() {
            if !is_kept[index] {
                continue;
            }
            if let Instruction::Jump(target) = self.code[index] {
                let comes_next = |target: u32| (index + 1..=next).contains(&(target as usize));
                let turned = match self.code[index.saturating_sub(1)] {
                    _ if is_target[index] => None,
                    Instruction::JumpIfFalse(skip) if comes_next(skip) => {
                        Some(Instruction::JumpIfTrue(target))
                    }
                    Instruction::JumpIfTrue(skip) if comes_next(skip) => {
                        Some(Instruction::JumpIfFalse(target))
                    }
                    _ => None,
                };
                if let Some(branch) = turned {
                    self.code[index - 1] = branch;
                }
                is_kept[index] = turned.is_none() && !comes_next(target);
            }
            if is_kept[index] {
                next = index;
            }
        }
    }
}
