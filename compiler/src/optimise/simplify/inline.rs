//! Simplifies calls, and decides which are replaced by the body of their procedure.

use super::{Context, Facts, Known, Scene, Simplifier, Stage};
use crate::core::{Binding, ConstantId, Expr, Kind, Lambda, Site, Variable};
use crate::optimise::census::{Measure, ROOMY_FRAME, SPECIALISED, Usage, count, measure};
use crate::optimise::copy::copy_for_call;
use microlisp_bytecode::{Constant, Effect};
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
            Kind::Primitive(signature) if signature.name == "apply" => self.spread(operands, site),
            Kind::Primitive(signature)
                if signature.effect != Effect::Control
                    && signature.accepts(operands.len() as u32) =>
            {
                return self.operation(signature, operands, site, context);
            }
            Kind::Local(variable) => {
                if let Some(lambda) = self.choose(variable, operands) {
                    return self.inline(lambda, self.known(callee), operands, site, context);
                }
                self.facts[variable.index()].is_called = true;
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
        let Known::Procedure(lambda, stage) = self.facts[index].known else { return };
        let scene = match stage {
            Stage::Waiting(scene) => scene,
            Stage::InProgress { .. } => {
                self.facts[index].known =
                    Known::Procedure(lambda, Stage::InProgress { is_recursive: true });
                return;
            }
            Stage::Done(_) => return,
        };
        self.facts[index].known =
            Known::Procedure(lambda, Stage::InProgress { is_recursive: false });
        let is_in_small_procedure = self.is_first_round
            && self.usage[index].references > 1
            && measure(lambda, SMALL).is_some();
        let lambda =
            self.lambda(lambda, Scene { is_run_once: false, is_in_small_procedure, ..scene });
        let is_recursive = matches!(
            self.facts[index].known,
            Known::Procedure(_, Stage::InProgress { is_recursive: true })
        );
        let size = measure(lambda, SPECIALISED)
            .filter(|_| !is_recursive && !self.is_deeply_inlined(lambda.body));
        self.facts[index].known = Known::Procedure(lambda, Stage::Done(size));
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
        let Known::Procedure(lambda, stage) = self.facts[variable.index()].known else {
            return None;
        };
        if !lambda.accepts(operands.len()) || self.scene.nesting >= DEEPEST_NESTING {
            return None;
        }
        if let Stage::Waiting(home) = stage
            && self.usage[variable.index()].references == 1
        {
            let limit = match (home.is_run_once && home.depth == 0, self.scene.is_run_once) {
                _ if self.scene.is_in_small_procedure => SMALL,
                (true, true) => SMALL,
                (true, false) => MOVED,
                (false, _) => MOVED_LOCALLY,
            };
            if measure(lambda, limit).is_some_and(|size| self.has_room_for(size)) {
                return Some(lambda);
            }
        }
        self.demand(variable);
        let Known::Procedure(lambda, Stage::Done(Some(size))) = self.facts[variable.index()].known
        else {
            return None;
        };
        let calls_known_procedure =
            lambda.parameters.iter().zip(operands).any(|(parameter, operand)| {
                self.facts[parameter.index()].is_called && self.is_known_procedure(operand)
            });
        let limit = match lambda.body.kind {
            _ if calls_known_procedure => SPECIALISED,
            Kind::Operation(signature, _) if signature.effect == Effect::Raises => TINY,
            _ if self.scene.is_run_once => TINY,
            _ => SMALL,
        };
        (size.nodes <= limit && self.has_room_for(size)).then_some(lambda)
    }

    fn has_room_for(&self, size: Measure) -> bool {
        size.nodes < self.fuel
            && (size.nodes <= TINY || self.scene.depth + size.slots <= ROOMY_FRAME)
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
        let is_moved = matches!(callee, Known::Procedure(_, Stage::Waiting(_)));
        let first = if is_moved { self.program.variables.len() } else { 0 };
        let (copy, inlinings) = copy_for_call(self.program, lambda, site);
        self.usage.resize(self.program.variables.len(), Usage::default());
        self.facts.resize(self.program.variables.len(), Facts::default());
        self.fuel = self.fuel.saturating_sub(count(copy.body, first, &mut self.usage) + inlinings);
        let body = self.bind_arguments(copy, operands, site);
        self.scene.nesting += 1;
        let body = self.expr(body, context);
        self.scene.nesting -= 1;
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
                [] => self.program.node(Kind::Constant(ConstantId::NULL), site),
                _ => self.program.call_primitive("list", &items, site),
            };
            bindings.push(Binding { variable: lambda.parameters[required.len()], value });
        }
        let bindings = self.program.in_parallel(self.program.slice(&bindings));
        self.usage.resize(self.program.variables.len(), Usage { references: 1, inspections: 0 });
        self.facts.resize(self.program.variables.len(), Facts::default());
        self.program.node(Kind::Let(bindings, lambda.body), site)
    }

    /// Binds each operand to a temporary, and returns references to those.
    pub(super) fn name_operands(
        &mut self,
        operands: &[Expr<'a>],
        bindings: &mut Bindings<'a>,
    ) -> SmallVec<[Expr<'a>; 8]> {
        let name = |&value: &Expr<'a>| {
            let variable = self.temporary(2);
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
            (Kind::Operation(signature, items), _) if signature.name == "list" => {
                Some(call(self, items))
            }
            (Kind::Operation(signature, &[values]), Known::Procedure(lambda, _))
                if signature.name == "%values->list" && leading.is_empty() && !lambda.rest =>
            {
                let wanted = lambda.required() as u32;
                let integer = |this: &mut Self, n: u32| {
                    this.program.constant(Constant::Integer(n.into()), site)
                };
                let operands = [values, integer(self, wanted)];
                let value = self.program.call_primitive("%values-check", &operands, site);
                let variable = self.temporary(wanted);
                let items: Vec<_> = (0..wanted)
                    .map(|index| {
                        let operands = [self.program.local(variable, site), integer(self, index)];
                        self.program.call_primitive("%values-ref", &operands, site)
                    })
                    .collect();
                Some(self.program.let_(&[Binding { variable, value }], call(self, &items), site))
            }
            _ => None,
        }
    }
}

pub(super) type Bindings<'a> = SmallVec<[Binding<'a>; 8]>;
