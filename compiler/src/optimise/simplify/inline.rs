//! Simplifies calls, and decides which are replaced by the body of their procedure.

use super::{Context, Known, Progress, Simplifier, Surroundings};
use crate::core::{Binding, Builtin, ConstantId, Expr, Kind, Lambda, Site, Variable};
use crate::optimise::copy::copy_for_call;
use crate::optimise::size::{ROOMY_FRAME, SPECIALISED, frame_size, node_count};
use microlisp_bytecode::Effect;
use smallvec::SmallVec;

// The most nodes of a procedure that is inlined...
/// ...even where the code runs once, as it is no larger than the call.
const TINY: u32 = 6;
/// ...at any other call.
const SMALL: u32 = 40;
/// ...at its only call, if it is defined at top level. The VM lowers and specialises procedures
/// one by one, so a large one is best left apart.
const MOVED: u32 = 200;
/// ...at its only call, if that saves making a closure.
const MOVED_LOCALLY: u32 = 600;

/// The most inlined calls around one another that a round will make.
const DEEPEST_NESTING: u32 = 12;

impl<'a> Simplifier<'_, 'a> {
    pub(super) fn call(
        &mut self,
        operator: Expr<'a>,
        operands: &'a [Expr<'a>],
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        let callee = self.resolve(operator);
        let rewritten = match callee.kind {
            Kind::Lambda(lambda) if lambda.accepts(operands.len()) => {
                Some(self.bind_arguments(lambda, operands, site))
            }
            Kind::Let(_, result) | Kind::Fix(_, result) | Kind::Sequence(_, result) => Some(
                self.program
                    .with_result(callee, self.program.node(Kind::Call(result, operands), site)),
            ),
            Kind::Primitive(primitive) if primitive.builtin == Builtin::Apply => {
                self.spread(operands, site)
            }
            Kind::Primitive(primitive) if primitive.is_operation(operands.len()) => {
                return self.operation(primitive, operands, site, context);
            }
            Kind::Local(variable) => {
                if let Some(lambda) = self.choose(variable, operands) {
                    return self.inline(lambda, self.known(callee), operands, site, context);
                }
                self.knowledge[variable.index()].is_called = true;
                None
            }
            _ => None,
        };
        if let Some(rewritten) = rewritten {
            return self.expr(rewritten, context);
        }
        let operator = self.expr(operator, Context::Value);
        let operands = self.operands(operands, Context::Value);
        self.program.node(Kind::Call(operator, operands), site)
    }

    /// Simplifies the procedure that `variable` names, if that is still to do.
    pub(super) fn demand(&mut self, variable: Variable) {
        let index = variable.index();
        let Known::Procedure(lambda, progress) = self.knowledge[index].known else { return };
        let around = match progress {
            Progress::Waiting(around) => around,
            Progress::Started { .. } => {
                self.knowledge[index].known =
                    Known::Procedure(lambda, Progress::Started { is_recursive: true });
                return;
            }
            Progress::Done(_) => return,
        };
        self.knowledge[index].known =
            Known::Procedure(lambda, Progress::Started { is_recursive: false });
        let is_in_small_procedure = self.is_first_round
            && self.input_uses.references(variable) > 1
            && node_count(lambda, SMALL).is_some();
        let lambda = self
            .lambda(lambda, Surroundings { is_run_once: false, is_in_small_procedure, ..around });
        let is_recursive = matches!(
            self.knowledge[index].known,
            Known::Procedure(_, Progress::Started { is_recursive: true })
        );
        let size = node_count(lambda, SPECIALISED)
            .filter(|_| !is_recursive && !self.is_deeply_inlined(lambda.body));
        self.knowledge[index].known = Known::Procedure(lambda, Progress::Done(size));
    }

    /// Whether a copy would bring a long chain of inlined calls into the debug information.
    fn is_deeply_inlined(&self, expr: Expr<'a>) -> bool {
        let mut calls =
            std::iter::successors(expr.site.within, |&call| self.program.inlining(call).1.within);
        let mut is_deep = calls.nth(DEEPEST_NESTING as usize).is_some();
        expr.for_each_child(|child| is_deep = is_deep || self.is_deeply_inlined(child));
        is_deep
    }

    /// The procedure to put in place of this call, if any.
    fn choose(&mut self, variable: Variable, operands: &[Expr<'a>]) -> Option<&'a Lambda<'a>> {
        let Known::Procedure(lambda, progress) = self.knowledge[variable.index()].known else {
            return None;
        };
        if !lambda.accepts(operands.len()) || self.around.nesting >= DEEPEST_NESTING {
            return None;
        }
        if let Progress::Waiting(home) = progress
            && self.input_uses.references(variable) == 1
        {
            let limit = match (home.is_run_once && home.depth == 0, self.around.is_run_once) {
                _ if self.around.is_in_small_procedure => SMALL,
                (true, true) => SMALL,
                (true, false) => MOVED,
                (false, _) => MOVED_LOCALLY,
            };
            if node_count(lambda, limit).is_some_and(|size| self.has_room_for(lambda, size)) {
                return Some(lambda);
            }
        }
        self.demand(variable);
        let Known::Procedure(lambda, Progress::Done(Some(size))) =
            self.knowledge[variable.index()].known
        else {
            return None;
        };
        let calls_known_procedure =
            lambda.parameters.iter().zip(operands).any(|(parameter, operand)| {
                self.knowledge[parameter.index()].is_called && self.is_known_procedure(operand)
            });
        let limit = match lambda.body.kind {
            _ if calls_known_procedure => SPECIALISED,
            Kind::Operation(primitive, _) if primitive.effect() == Effect::Raises => TINY,
            _ if self.around.is_run_once => TINY,
            _ => SMALL,
        };
        (size <= limit && self.has_room_for(lambda, size)).then_some(lambda)
    }

    fn has_room_for(&self, lambda: &Lambda<'a>, nodes: u32) -> bool {
        nodes < self.growth
            && (nodes <= TINY || self.around.depth + frame_size(lambda) <= ROOMY_FRAME)
            && self.program.meter.status().is_ok()
    }

    fn is_known_procedure(&self, operand: Expr<'a>) -> bool {
        let operand = self.resolve(operand);
        matches!(operand.kind, Kind::Lambda(_) | Kind::Primitive(_))
            || matches!(self.known(operand), Known::Procedure(..))
    }

    fn inline(
        &mut self,
        lambda: &'a Lambda<'a>,
        callee: Known<'a>,
        operands: &[Expr<'a>],
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        // A procedure that is moved, not copied, adds no references to the variables around it.
        let is_moved = matches!(callee, Known::Procedure(_, Progress::Waiting(_)));
        let earlier = if is_moved { self.program.variables.len() } else { 0 };
        let (copy, inlinings) = copy_for_call(self.program, lambda, site);
        let nodes = self.input_uses.add_from(earlier, copy.body);
        self.growth = self.growth.saturating_sub(nodes + inlinings);
        self.deserves_another_round = true;
        let body = self.bind_arguments(copy, operands, site);
        self.around.nesting += 1;
        let body = self.expr(body, context);
        self.around.nesting -= 1;
        body
    }

    /// The `Let` that does what this call does.
    fn bind_arguments(
        &mut self,
        lambda: &Lambda<'a>,
        operands: &[Expr<'a>],
        site: Site,
    ) -> Expr<'a> {
        let (required, more) = operands.split_at(lambda.required());
        let pairs = lambda.parameters.iter().zip(required);
        let mut bindings: Bindings =
            pairs.map(|(&variable, &value)| Binding { variable, value }).collect();
        if lambda.rest {
            let items = self.name_operands(more, &mut bindings);
            let value = match more {
                [] => self.program.null(site),
                _ => self.program.call_builtin(Builtin::List, &items, site),
            };
            self.admit(value);
            bindings.push(Binding { variable: lambda.parameters[required.len()], value });
        }
        let arranged = self.program.in_parallel(self.program.slice(&bindings));
        arranged[bindings.len()..].iter().for_each(|added| self.admit(added.value));
        self.make_room_for_variables();
        self.program.node(Kind::Let(arranged, lambda.body), site)
    }

    /// Binds each operand to a temporary, and returns references to those, which the caller admits
    /// with the code that it puts them in.
    pub(super) fn name_operands(
        &mut self,
        operands: &[Expr<'a>],
        bindings: &mut Bindings<'a>,
    ) -> SmallVec<[Expr<'a>; 8]> {
        let name = |&value: &Expr<'a>| {
            let variable = self.program.variable("");
            bindings.push(Binding { variable, value });
            self.program.local(variable, value.site)
        };
        operands.iter().map(name).collect()
    }

    /// `apply` as a plain call, where the length of its list is known or can be checked first.
    fn spread(&mut self, operands: &[Expr<'a>], site: Site) -> Option<Expr<'a>> {
        let [procedure, leading @ .., list] = operands else { return None };
        let call = |this: &Self, more: &[Expr<'a>]| {
            this.program
                .node(Kind::Call(procedure, this.program.slice(&[leading, more].concat())), site)
        };
        match (self.resolve(list).kind, self.known(self.resolve(procedure))) {
            (Kind::Constant(ConstantId::NULL), _) => Some(call(self, &[])),
            (Kind::Operation(primitive, items), _) if primitive.builtin == Builtin::List => {
                Some(call(self, items))
            }
            (Kind::Operation(primitive, &[values]), Known::Procedure(lambda, _))
                if primitive.builtin == Builtin::ValuesToList
                    && leading.is_empty()
                    && !lambda.rest =>
            {
                let (tuple, items) = self.program.receive_values(values, lambda.required(), site);
                items.iter().for_each(|item| self.admit(item));
                self.make_room_for_variables();
                Some(self.program.let_(&[tuple], call(self, items), site))
            }
            _ => None,
        }
    }
}

pub(super) type Bindings<'a> = SmallVec<[Binding<'a>; 8]>;
