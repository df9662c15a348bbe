//! From a tree to a program for the backtracking matcher.
//!
//! ```text
//! (or "a" (+ "bc"))   =>   0 Split 1, 3     3 Join      6 Split 7, 8
//!                          1 Char a         4 Char b    7 Jump 3
//!                          2 Jump 8         5 Char c    8 Join
//! ```
//!
//! Wherever two paths meet there is a `Join`, which lets each position pass only once. That makes
//! matching linear. A back-reference makes what follows depend on the path, so then there are none.

use std::ops::Range;
use std::sync::Arc;

use super::Budget;
use super::assertion::Assertion;
use super::tree::{Backref, Node, Pattern, Repetition, Submatches};
use crate::fault::Result;
use crate::memory::Native;
use crate::primitives::text::char_set::{CharSet, Latin1Set};

pub enum Instruction {
    Char(char),
    Class(Arc<CharSet>),
    /// Steps backward over a member.
    ClassBefore(Arc<CharSet>),
    /// Steps over as many members as there are, and gives them back one by one. It is a loop, so it
    /// has the mark of a join.
    Run(Arc<CharSet>, Option<usize>),
    /// Goes to the first, and to the second if that fails.
    Split(usize, usize),
    Jump(usize),
    /// Fails if this mark is set at the position, and else sets it.
    Join(usize),
    /// A join in a look-around, which is run many times. The next mark says that it led to success.
    LookJoin(usize),
    /// Stores the position in a slot.
    Save(usize),
    /// Fails if the position is the one in the slot, which ends a loop that has no join.
    Progress(usize),
    Assert(Assertion),
    /// Its body follows, up to an `Accept`.
    Look(Box<Look>),
    Backref {
        to: Arc<Backref>,
        backward: bool,
    },
    Accept,
    Match,
}

pub struct Look {
    pub negated: bool,
    /// The instruction after the body.
    pub next: usize,
    /// Marks that must be cleared after a success, if it cannot be remembered: because the body
    /// sets submatches, or has a loop that may fail only for meeting itself.
    pub forgets: Option<Range<usize>>,
}

pub struct Program {
    pub instructions: Vec<Instruction>,
    pub submatches: Submatches,
    /// Two for the match and for each submatch, and then those of `Progress`.
    pub slots: usize,
    /// How many marks each position has.
    pub marks: usize,
    pub looks_behind: bool,
    pub is_anchored: bool,
    /// The characters below U+0100 at which a match may start.
    pub starters: Latin1Set,
    bytes: usize,
}

impl Native for Program {
    const NAME: &'static str = "compiled pattern";

    fn footprint(&self) -> usize {
        self.bytes
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Main,
    LookAhead,
    LookBehind,
}

struct Compiler<'a, 'vm> {
    budget: &'a mut Budget<'vm>,
    program: Program,
    has_joins: bool,
    /// Counts what would keep a look-around from remembering its success.
    obstacles: usize,
}

pub fn compile(pattern: Pattern, budget: &mut Budget<'_>) -> Result<Program> {
    let Pattern { root, submatches, has_backrefs } = pattern;
    let mut starters = Latin1Set::default();
    if add_starters(&root, &mut starters) {
        starters = Latin1Set::FULL;
    }
    let program = Program {
        instructions: Vec::new(),
        slots: 2 * (submatches.count() + 1),
        submatches,
        marks: 0,
        looks_behind: false,
        is_anchored: root.is_anchored(),
        starters,
        bytes: 0,
    };
    let mut compiler = Compiler { budget, program, has_joins: !has_backrefs, obstacles: 0 };
    compiler.node(&root, Place::Main)?;
    compiler.emit(Instruction::Match)?;
    Ok(Program { bytes: compiler.budget.bytes, ..compiler.program })
}

/// Adds the characters that `node` may start with, and says whether it may be empty.
fn add_starters(node: &Node, starters: &mut Latin1Set) -> bool {
    match node {
        Node::Char(character) => starters.insert(*character as u32..*character as u32 + 1),
        Node::Class(set) => starters.extend(&set.latin1),
        Node::Sequence(nodes) => return nodes.iter().all(|node| add_starters(node, starters)),
        Node::Alternatives(nodes) => {
            return nodes.iter().filter(|node| add_starters(node, starters)).count() > 0;
        }
        Node::Repeat(body, times) => return add_starters(body, starters) || times.least == 0,
        Node::Submatch(body, _) => return add_starters(body, starters),
        Node::Backref(_) => *starters = Latin1Set::FULL,
        Node::Assert(_) | Node::LookAround { .. } => {}
    }
    node.may_be_empty()
}

impl Compiler<'_, '_> {
    fn here(&self) -> usize {
        self.program.instructions.len()
    }

    fn emit(&mut self, instruction: Instruction) -> Result<()> {
        self.budget.spend(2 * size_of::<Instruction>())?;
        self.program.instructions.push(instruction);
        Ok(())
    }

    /// Room for an instruction whose target is not known yet.
    fn hole(&mut self) -> Result<usize> {
        self.emit(Instruction::Accept).map(|()| self.here() - 1)
    }

    /// Fills a hole with a choice between going on and skipping to here.
    fn fill_with_split(&mut self, hole: usize, prefers_going_on: bool) {
        let (on, past) = (hole + 1, self.here());
        self.program.instructions[hole] = if prefers_going_on {
            Instruction::Split(on, past)
        } else {
            Instruction::Split(past, on)
        };
    }

    fn new_marks(&mut self, count: usize) -> usize {
        self.program.marks += count;
        self.program.marks - count
    }

    fn join(&mut self, place: Place) -> Result<()> {
        let join = match place {
            _ if !self.has_joins => return Ok(()),
            Place::Main => Instruction::Join(self.new_marks(1)),
            _ => Instruction::LookJoin(self.new_marks(2)),
        };
        self.emit(join)
    }

    fn node(&mut self, node: &Node, place: Place) -> Result<()> {
        // Repeating what is empty emits nothing, but must not be free.
        self.budget.spend(1)?;
        let backward = place == Place::LookBehind;
        match node {
            Node::Char(character) if backward => {
                self.budget.spend(2 * size_of::<CharSet>())?;
                self.emit(Instruction::ClassBefore(CharSet::of([*character]).into()))
            }
            Node::Class(set) if backward => self.emit(Instruction::ClassBefore(set.clone())),
            Node::Char(character) => self.emit(Instruction::Char(*character)),
            Node::Class(set) => self.emit(Instruction::Class(set.clone())),
            Node::Sequence(nodes) if backward => {
                nodes.iter().rev().try_for_each(|node| self.node(node, place))
            }
            Node::Sequence(nodes) => nodes.iter().try_for_each(|node| self.node(node, place)),
            Node::Alternatives(nodes) => self.alternatives(nodes, place),
            Node::Repeat(body, repetition) => self.repeat(body, *repetition, place),
            Node::Submatch(body, number) => {
                self.obstacles += 1;
                self.emit(Instruction::Save(2 * number + usize::from(backward)))?;
                self.node(body, place)?;
                self.emit(Instruction::Save(2 * number + usize::from(!backward)))
            }
            Node::Assert(assertion) => self.emit(Instruction::Assert(*assertion)),
            Node::LookAround { body, behind, negated } => self.look_around(body, *behind, *negated),
            Node::Backref(to) => self.emit(Instruction::Backref { to: to.clone(), backward }),
        }
    }

    fn alternatives(&mut self, nodes: &[Node], place: Place) -> Result<()> {
        let mut exits = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let choice = (index + 1 < nodes.len()).then(|| self.hole()).transpose()?;
            self.node(node, place)?;
            if let Some(choice) = choice {
                exits.push(self.hole()?);
                self.fill_with_split(choice, true);
            }
        }
        let end = self.here();
        exits.into_iter().for_each(|exit| self.program.instructions[exit] = Instruction::Jump(end));
        self.join(place)
    }

    fn repeat(&mut self, body: &Node, repetition: Repetition, place: Place) -> Result<()> {
        let Repetition { least, most, greedy } = repetition;
        let may_run = most.is_none() && greedy && place == Place::Main;
        if let Some(set) = body.as_set().filter(|_| may_run) {
            (0..least).try_for_each(|_| self.node(body, place))?;
            let mark = self.has_joins.then(|| self.new_marks(1));
            return self.emit(Instruction::Run(set, mark));
        }
        // Without a most, the last copy of the body is a loop.
        let copies = most.unwrap_or(least.max(1));
        let mut choices = Vec::new();
        for copy in 1..=copies {
            if copy > least {
                choices.push(self.hole()?);
            }
            match most {
                None if copy == copies => self.one_or_more(body, greedy, place)?,
                _ => self.node(body, place)?,
            }
        }
        choices.iter().for_each(|&choice| self.fill_with_split(choice, greedy));
        if choices.is_empty() { Ok(()) } else { self.join(place) }
    }

    fn one_or_more(&mut self, body: &Node, greedy: bool, place: Place) -> Result<()> {
        let (top, may_be_empty) = (self.here(), body.may_be_empty());
        self.obstacles += usize::from(may_be_empty);
        self.join(place)?;
        let slot = (may_be_empty && !self.has_joins).then_some(self.program.slots);
        if let Some(slot) = slot {
            self.program.slots += 1;
            self.emit(Instruction::Save(slot))?;
        }
        self.node(body, place)?;
        let choice = self.hole()?;
        if let Some(slot) = slot {
            self.emit(Instruction::Progress(slot))?;
        }
        self.emit(Instruction::Jump(top))?;
        self.fill_with_split(choice, greedy);
        Ok(())
    }

    fn look_around(&mut self, body: &Node, behind: bool, negated: bool) -> Result<()> {
        let (hole, first_mark, obstacles) = (self.hole()?, self.program.marks, self.obstacles);
        self.program.looks_behind |= behind;
        self.budget.spend(size_of::<Look>())?;
        self.node(body, if behind { Place::LookBehind } else { Place::LookAhead })?;
        self.emit(Instruction::Accept)?;
        let forgets = (self.obstacles > obstacles).then_some(first_mark..self.program.marks);
        let look = Look { negated, next: self.here(), forgets };
        self.program.instructions[hole] = Instruction::Look(look.into());
        Ok(())
    }
}
