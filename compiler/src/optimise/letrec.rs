//! Replaces each `Letrec` with plain bindings and with one `Fix` for each strongly connected
//! component of its procedures, placed as late as it can be.
//!
//! ```text
//! (letrec* ((f (lambda () (g n)))         (let ((n (read)))
//!           (g (lambda (x) x))       =>     (fix ((g (lambda (x) x)))
//!           (n (read)))                       (fix ((f (lambda () (g n))))
//!   (f))                                        (f))))
//! ```
//!
//! Only a variable that may be used before its definition pays for that: it starts out unassigned,
//! and its early uses are checked.

use super::schedule::Schedule;
use crate::core::{Binding, Builtin, Expr, Function, Kind, Program, Site, Variable};
use crate::deep;

pub fn sort<'a>(program: &mut Program<'a>, expr: Expr<'a>) -> Expr<'a> {
    let members = vec![None; program.variables.len()];
    let mut sorter = Sorter { program, members, groups: Vec::new() };
    sorter.survey(expr);
    sorter.rewrite(expr)
}

struct Sorter<'p, 'a> {
    program: &'p mut Program<'a>,
    /// For a variable of a `Letrec`, its group and its item there.
    members: Vec<Option<(u32, u32)>>,
    groups: Vec<LetrecGroup>,
}

/// One `Letrec`. Its items are its bindings, then its body.
struct LetrecGroup {
    /// The item that is being visited.
    current: u32,
    uses: Vec<Vec<u32>>,
    schedule: Option<Schedule>,
}

/// One layer of what a `Letrec` becomes.
enum Layer<'a> {
    Bind(Binding<'a>),
    Perform(Expr<'a>),
    Fix(&'a [Function<'a>]),
}

impl<'a> Sorter<'_, 'a> {
    fn member(&self, variable: Variable) -> Option<(usize, u32)> {
        let (group, item) = (*self.members.get(variable.index())?)?;
        Some((group as usize, item))
    }

    fn is_function(&self, binding: &Binding<'a>) -> bool {
        matches!(binding.value.kind, Kind::Lambda(_)) && !self.program.is_assigned(binding.variable)
    }

    fn survey(&mut self, expr: Expr<'a>) {
        match expr.kind {
            Kind::Letrec(bindings, _) => {
                let group = self.groups.len();
                let uses = vec![Vec::new(); bindings.len() + 1];
                self.groups.push(LetrecGroup { current: 0, uses, schedule: None });
                for (item, binding) in (0..).zip(bindings) {
                    self.members[binding.variable.index()] = Some((group as u32, item));
                }
                expr.for_each_child(|child| {
                    self.survey(child);
                    self.groups[group].current += 1;
                });
                let is_deferred = |item| bindings.get(item).is_some_and(|b| self.is_function(b));
                self.groups[group].schedule =
                    Some(Schedule::new(&self.groups[group].uses, is_deferred));
                self.groups[group].current = 0;
                return;
            }
            Kind::Local(variable) | Kind::SetLocal(variable, _) => {
                if let Some((group, item)) = self.member(variable) {
                    let LetrecGroup { current, uses, .. } = &mut self.groups[group];
                    uses[*current as usize].push(item);
                }
            }
            _ => {}
        }
        expr.for_each_child(|child| self.survey(child));
    }

    fn rewrite(&mut self, expr: Expr<'a>) -> Expr<'a> {
        match expr.kind {
            Kind::Letrec(bindings, _) => self.letrec(expr, bindings),
            Kind::Local(variable) if !self.is_ready(variable) => {
                let name = self.program.name_of(variable);
                let name = self.program.symbol(name, expr.site);
                self.program.call_builtin(Builtin::Assigned, &[expr, name], expr.site)
            }
            _ => expr.map_children(self.program.arena, |child| self.rewrite(child)),
        }
    }

    fn is_ready(&self, variable: Variable) -> bool {
        self.member(variable).is_none_or(|(group, item)| {
            let group = &self.groups[group];
            group.is_ready(group.current, item)
        })
    }

    fn letrec(&mut self, expr: Expr<'a>, bindings: &[Binding<'a>]) -> Expr<'a> {
        let (group, _) = self.member(bindings[0].variable).expect("the survey saw every letrec");
        let mut values = Vec::with_capacity(bindings.len() + 1);
        expr.for_each_child(|child| {
            values.push(self.rewrite(child));
            self.groups[group].current += 1;
        });
        let layers = self.arrange(group, bindings, &values);
        wrap(self.program, layers, values[bindings.len()], expr.site)
    }

    fn arrange(
        &mut self,
        group: usize,
        bindings: &[Binding<'a>],
        values: &[Expr<'a>],
    ) -> Vec<Layer<'a>> {
        let mut is_early = vec![false; values.len()];
        let (mut is_used, mut is_used_by_binding) = (is_early.clone(), is_early.clone());
        for (user, uses) in self.groups[group].uses.iter().enumerate() {
            for &used in uses {
                is_early[used as usize] |= !self.groups[group].is_ready(user as u32, used);
                is_used[used as usize] = true;
                is_used_by_binding[used as usize] |= user < bindings.len() && user != used as usize;
            }
        }
        let functions: Vec<_> = (bindings.iter().zip(values).zip(&is_early))
            .map(|((binding, value), is_early)| match value.kind {
                Kind::Lambda(lambda) if self.is_function(binding) && !is_early => {
                    Some(Function { variable: binding.variable, lambda })
                }
                _ => None,
            })
            .collect();
        let in_turn = || (0..bindings.len()).filter(|&item| functions[item].is_none());
        // A continuation can tell that `letrec` assigns only after all its values are computed.
        // Where those values need each other, it is kinder to treat it as `letrec*`.
        let is_parallel = self.program.variables[bindings[0].variable.index()].parallel
            && in_turn().any(|item| !matches!(values[item].kind, Kind::Constant(_)))
            && in_turn().all(|item| !is_used_by_binding[item]);

        let mut layers = Vec::new();
        for item in in_turn().filter(|&item| is_early[item] || is_parallel) {
            let value = self.program.call_builtin(Builtin::Unassigned, &[], values[item].site);
            layers.push(Layer::Bind(Binding { variable: bindings[item].variable, value }));
        }
        let uses = std::mem::take(&mut self.groups[group].uses);
        let mut components = Components::new(&uses, &functions);
        let mut assignments = Vec::new();
        for item in in_turn() {
            components.place_uses(item, self.program, &mut layers);
            let (variable, value) = (bindings[item].variable, values[item]);
            layers.push(if is_parallel {
                let temporary = self.program.variable("");
                let saved = self.program.local(temporary, value.site);
                assignments
                    .push(Layer::Perform(self.program.set_local(variable, saved, value.site)));
                Layer::Bind(Binding { variable: temporary, value })
            } else if is_early[item] {
                Layer::Perform(self.program.set_local(variable, value, value.site))
            } else if is_used[item] || !self.program.name_of(variable).is_empty() {
                Layer::Bind(Binding { variable, value })
            } else {
                Layer::Perform(value)
            });
        }
        layers.append(&mut assignments);
        components.place_uses(bindings.len(), self.program, &mut layers);
        layers
    }
}

impl LetrecGroup {
    fn is_ready(&self, user: u32, used: u32) -> bool {
        self.schedule.as_ref().is_some_and(|schedule| schedule.is_ready(user, used))
    }
}

/// Nests the layers around `body`, joining neighbours of one kind.
fn wrap<'a>(
    program: &Program<'a>,
    layers: Vec<Layer<'a>>,
    mut body: Expr<'a>,
    site: Site,
) -> Expr<'a> {
    let are_alike = |a: &Layer, b: &Layer| {
        matches!((a, b), (Layer::Bind(_), Layer::Bind(_)) | (Layer::Perform(_), Layer::Perform(_)))
    };
    for run in layers.chunk_by(are_alike).rev() {
        let (mut bindings, mut effects) = (Vec::new(), Vec::new());
        for layer in run {
            match *layer {
                Layer::Bind(binding) => bindings.push(binding),
                Layer::Perform(effect) => effects.push(effect),
                Layer::Fix(functions) => body = program.node(Kind::Fix(functions, body), site),
            }
        }
        effects.push(program.let_(&bindings, body, site));
        body = program.sequence(&effects, site);
    }
    body
}

/// Tarjan's search for strongly connected components, among the procedures of one group.
struct Components<'g, 'a> {
    uses: &'g [Vec<u32>],
    functions: &'g [Option<Function<'a>>],
    /// Each item's place on `stack`, counted from 1; 0 before that, and `PLACED` after.
    heights: Vec<u32>,
    stack: Vec<usize>,
}

impl<'g, 'a> Components<'g, 'a> {
    const PLACED: u32 = u32::MAX;

    fn new(uses: &'g [Vec<u32>], functions: &'g [Option<Function<'a>>]) -> Self {
        let heights =
            functions.iter().map(|f| if f.is_some() { 0 } else { Self::PLACED }).collect();
        Components { uses, functions, heights, stack: Vec::new() }
    }

    /// Adds a layer for each component that `item` needs. Returns the lowest height that it reaches.
    fn place_uses(
        &mut self,
        item: usize,
        program: &Program<'a>,
        layers: &mut Vec<Layer<'a>>,
    ) -> u32 {
        let uses = self.uses;
        let reach = |&used: &u32| match self.heights[used as usize] {
            0 => deep(|| self.place(used as usize, program, layers)),
            height => height,
        };
        uses[item].iter().map(reach).min().unwrap_or(Self::PLACED)
    }

    fn place(&mut self, item: usize, program: &Program<'a>, layers: &mut Vec<Layer<'a>>) -> u32 {
        self.stack.push(item);
        let height = self.stack.len() as u32;
        self.heights[item] = height;
        let lowest = self.place_uses(item, program, layers);
        if lowest < height {
            return lowest;
        }
        let mut component = self.stack.split_off(height as usize - 1);
        component.sort_unstable();
        component.iter().for_each(|&member| self.heights[member] = Self::PLACED);
        let functions: Vec<_> =
            component.iter().filter_map(|&member| self.functions[member]).collect();
        layers.push(Layer::Fix(program.slice(&functions)));
        Self::PLACED
    }
}
