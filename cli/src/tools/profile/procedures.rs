//! The rows of a profile: one for each procedure of the source, however often it was inlined.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use microlisp_bytecode::{Image, Position, Procedure, Verified};

use microlisp_vm::inspect::Call;

use crate::tools::{outline, show};

pub type RowId = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Label {
    pub name: String,
    /// The file and line, or what stands for them.
    pub place: String,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Calls {
    pub count: u64,
    /// The optimiser may have moved or removed the start of an inlined body, where it is counted.
    pub is_estimate: bool,
}

/// The rows of one compiled procedure.
struct Rows {
    own: RowId,
    inlined: Vec<RowId>,
    /// The calls that begin at each instruction.
    starts: HashMap<u32, Vec<RowId>>,
}

#[derive(Default)]
pub struct Procedures {
    pub labels: Vec<Label>,
    pub calls: Vec<Calls>,
    ids: HashMap<Label, RowId>,
    /// By address. Holding each image keeps its address from being used again.
    images: HashMap<*const Verified, (Arc<Verified>, Vec<Rows>)>,
}

impl Procedures {
    /// The calls that an instruction is in, innermost first.
    pub fn at<'p>(&'p mut self, call: Call<'p>, instruction: u32) -> impl Iterator<Item = RowId> {
        let rows = &self.rows(call.program())[call.index() as usize];
        let inlined = outline::inlined_at(call.procedure(), instruction);
        inlined.map(|(index, _)| rows.inlined[index]).chain([rows.own])
    }

    /// Adds the passes of a probe to the calls that begin there.
    pub fn count(
        &mut self,
        program: &Arc<Verified>,
        procedure: u32,
        instruction: u32,
        passes: u64,
    ) {
        let begun = self.rows(program)[procedure as usize].starts.get(&instruction).cloned();
        begun.into_iter().flatten().for_each(|row| self.calls[row].count += passes);
    }

    fn rows(&mut self, program: &Arc<Verified>) -> &[Rows] {
        let address = Arc::as_ptr(program);
        if !self.images.contains_key(&address) {
            let rows = self.add_image(program.image());
            self.images.insert(address, (program.clone(), rows));
        }
        &self.images[&address].1
    }

    fn add_image(&mut self, image: &Image) -> Vec<Rows> {
        // An inlined body has the lines of its procedure, but does not say where that is defined.
        let mut definitions = HashMap::new();
        for Procedure { debug, .. } in &image.procedures {
            for at in
                debug.places.iter().filter(|it| it.within.is_none()).filter_map(|it| it.position)
            {
                definitions.insert((&*debug.name, at.file, at.line), debug.position);
            }
        }
        let bodies: HashSet<u32> = outline::bodies(image).map(|(index, _)| index).collect();
        let mut all = Vec::new();
        for (index, procedure) in (0..).zip(&image.procedures) {
            let own = self.row(own_label(image, index, procedure));
            let mut rows = Rows { own, inlined: Vec::new(), starts: HashMap::new() };
            if !bodies.contains(&index) {
                rows.starts.insert(0, vec![own]);
            }
            let extents =
                outline::inlined_starts(procedure).into_iter().zip(first_lines(procedure));
            for (call, (start, first)) in procedure.debug.inlined.iter().zip(extents) {
                let defined =
                    first.and_then(|at| *definitions.get(&(&*call.name, at.file, at.line))?);
                let position = defined.or(first);
                let row = self.row(label(image, show::name_at(&call.name, position), position));
                rows.inlined.push(row);
                start.into_iter().for_each(|start| rows.starts.entry(start).or_default().push(row));
            }
            self.mark_estimates(procedure, &rows);
            all.push(rows);
        }
        all
    }

    /// The passes of a loop's head are exactly the turns of the innermost call that begins there.
    fn mark_estimates(&mut self, procedure: &Procedure, rows: &Rows) {
        let jumps =
            (0..).zip(&procedure.code).filter_map(|(at, it)| it.target().filter(|&to| to <= at));
        let mut is_loop = vec![false; rows.inlined.len()];
        for head in jumps.collect::<HashSet<_>>() {
            if let Some((innermost, _)) = outline::inlined_at(procedure, head).next() {
                is_loop[innermost] |=
                    rows.starts.get(&head).is_some_and(|it| it.contains(&rows.inlined[innermost]));
                self.calls[rows.own].is_estimate |= head == 0;
            }
        }
        for (&row, is_loop) in rows.inlined.iter().zip(is_loop) {
            self.calls[row].is_estimate |= !is_loop;
        }
    }

    fn row(&mut self, label: Label) -> RowId {
        *self.ids.entry(label).or_insert_with_key(|label| {
            self.labels.push(label.clone());
            self.calls.push(Calls::default());
            self.labels.len() - 1
        })
    }
}

fn label(image: &Image, name: String, position: Option<Position>) -> Label {
    let place = position.and_then(|at| show::place(image, at));
    Label { name, place: place.unwrap_or_else(|| "(bundled)".into()) }
}

fn own_label(image: &Image, index: u32, procedure: &Procedure) -> Label {
    let debug = &procedure.debug;
    if index == 0 {
        Label { name: show::TOP_LEVEL.into(), place: String::new() }
    } else if debug.library || debug.position.is_some() {
        label(image, show::name(procedure), debug.position)
    } else if debug.name.is_empty() {
        // The number that `mlc disasm` gives it.
        Label { name: format!("procedure {index}"), place: String::new() }
    } else {
        Label { name: show::name(procedure), place: "(eval)".into() }
    }
}

/// The earliest position in the body of each inlined call.
fn first_lines(procedure: &Procedure) -> Vec<Option<Position>> {
    let mut firsts: Vec<Option<Position>> = vec![None; procedure.debug.inlined.len()];
    for place in &procedure.debug.places {
        if let Some(first) = place.within.and_then(|index| firsts.get_mut(index as usize)) {
            *first = first.iter().chain(&place.position).copied().min_by_key(|at| at.line);
        }
    }
    firsts
}
