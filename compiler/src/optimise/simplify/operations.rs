//! Rewrites calls of primitives into cheaper ones that do the same (strength reduction).
//!
//! ```text
//! (+ a b c)                  =>   (+ (+ a b) c)
//! (if (memv x '(1 a)) ...)   =>   (if (or (eq? x 1) (eq? x 'a)) ...)
//! ```

use super::inline::Bindings;
use super::literals::exposed_lists;
use super::{Context, Known, Simplifier};
use crate::core::{Builtin, ConstantId, Expr, Family, Kind, Primitive, Site};
use crate::optimise::fold::{fold, is_immediate};
use microlisp_bytecode::{Constant, Effect};

/// The most operands of arithmetic that is split into steps of two.
const MOST_OPERANDS: usize = 16;
/// The longest literal list whose search becomes a chain of comparisons.
const LONGEST_SEARCH: usize = 64;

impl<'a> Simplifier<'_, 'a> {
    pub(super) fn operation(
        &mut self,
        primitive: Primitive,
        operands: &[Expr<'a>],
        site: Site,
        context: Context,
    ) -> Expr<'a> {
        if let Some(expansion) = self.expand(primitive, operands, site, context) {
            return self.expr(expansion, context);
        }
        let was_run_once = self.around.is_run_once;
        self.around.is_run_once |= primitive.effect() == Effect::Raises;
        let operands = self.operands(
            operands,
            if primitive.builtin == Builtin::Not { Context::Test } else { Context::Value },
        );
        self.around.is_run_once = was_run_once;

        let (primitive, operands) =
            self.cheaper_equality(primitive, operands).unwrap_or((primitive, operands));
        let folded = fold(&mut self.program.constants, primitive.builtin, operands);
        self.program.node(folded.map_or(Kind::Operation(primitive, operands), Kind::Constant), site)
    }

    /// Other input that means the same, for operands that are not simplified yet.
    fn expand(
        &mut self,
        primitive: Primitive,
        operands: &[Expr<'a>],
        site: Site,
        context: Context,
    ) -> Option<Expr<'a>> {
        let builtin = primitive.builtin;
        let apply = |this: &Self, left, right| {
            this.program.node(Kind::Operation(primitive, this.program.slice(&[left, right])), site)
        };
        // Naming the operands first keeps their effects ahead of any error in the first step.
        let mut bindings = Bindings::new();
        let body = match (builtin, operands) {
            (_, [_, _, _, ..])
                if builtin.family() == Family::Arithmetic && operands.len() <= MOST_OPERANDS =>
            {
                let operands = self.name_operands(operands, &mut bindings);
                operands.into_iter().reduce(|left, right| apply(self, left, right))?
            }
            (_, [_, _, _]) if builtin.family() == Family::Comparison => {
                let operands = self.name_operands(operands, &mut bindings);
                let (first, second) =
                    (apply(self, operands[0], operands[1]), apply(self, operands[1], operands[2]));
                // The last operand must be of the right type, whatever the first two are.
                let checked =
                    self.program.sequence(&[second, self.program.boolean(false, site)], site);
                self.program.if_(first, second, checked, site)
            }
            (Builtin::Memq | Builtin::Memv, &[key, list]) if context == Context::Test => {
                let items = self.literal_items(list)?;
                let key = self.name_operands(&[key], &mut bindings)[0];
                let equality =
                    if builtin == Builtin::Memq { Builtin::IsEq } else { Builtin::IsEqv };
                items.into_iter().rev().fold(
                    self.program.boolean(false, site),
                    |otherwise, item| {
                        let item = self.program.node(Kind::Constant(ConstantId(item)), site);
                        let test = self.program.call_builtin(equality, &[key, item], site);
                        self.program.if_(test, self.program.boolean(true, site), otherwise, site)
                    },
                )
            }
            (Builtin::Values, [_]) => self.name_operands(operands, &mut bindings)[0],
            (Builtin::List, []) => return Some(self.program.null(site)),
            (_, &[value]) => self.inspect(builtin, self.resolve(value), site)?,
            _ => return None,
        };
        self.admit(body);
        if bindings.is_empty() {
            return Some(body);
        }
        Some(self.program.node(Kind::Let(self.program.slice(&bindings), body), site))
    }

    /// The items of a short literal list that cannot change.
    fn literal_items(&mut self, list: Expr<'a>) -> Option<Vec<u32>> {
        let Kind::Constant(id) = self.resolve(list).kind else { return None };
        let Constant::List { items, tail: None } = &self.program.constants[id] else { return None };
        if items.len() > LONGEST_SEARCH {
            return None;
        }
        let find = || exposed_lists(self.program, self.input);
        let is_exposed = self.exposed_lists.get_or_insert_with(find).contains(&id);
        // What exposes it may be gone by then.
        self.deserves_another_round |= is_exposed;
        (!is_exposed).then(|| items.clone())
    }

    /// Answers a question about a procedure or a list that was made here, such as a rest list.
    fn inspect(&self, builtin: Builtin, value: Expr<'a>, site: Site) -> Option<Expr<'a>> {
        if builtin == Builtin::IsProcedure
            && (matches!(value.kind, Kind::Primitive(_))
                || matches!(self.known(value), Known::Procedure(..)))
        {
            return Some(self.program.boolean(true, site));
        }
        let Known::List(items) = self.known(value) else { return None };
        let is_unchanged = self.input_uses.is_only_inspected(value.as_local()?);
        let kind = match (builtin, items) {
            (Builtin::IsNull, _) => Kind::Constant(ConstantId::FALSE),
            (Builtin::IsPair, _) => Kind::Constant(ConstantId::TRUE),
            (Builtin::Car, [first, ..]) if is_unchanged => first.kind,
            (Builtin::Cdr, [_]) if is_unchanged => Kind::Constant(ConstantId::NULL),
            _ => return None,
        };
        Some(self.program.node(kind, site))
    }

    /// A comparison with an immediate constant needs no more than `eq?`.
    fn cheaper_equality(
        &self,
        primitive: Primitive,
        operands: &'a [Expr<'a>],
    ) -> Option<(Primitive, &'a [Expr<'a>])> {
        let (Builtin::IsEq | Builtin::IsEqv | Builtin::IsEqual, &[left, right]) =
            (primitive.builtin, operands)
        else {
            return None;
        };
        let immediate = |operand: Expr<'a>| match operand.kind {
            Kind::Constant(id) if is_immediate(&self.program.constants[id]) => Some(id),
            _ => None,
        };
        let (other, constant) =
            if immediate(right).is_some() { (left, right) } else { (right, left) };
        let (cheaper, operands): (_, &[_]) = match immediate(constant)? {
            ConstantId::FALSE => (Builtin::Not, &[other]),
            ConstantId::NULL => (Builtin::IsNull, &[other]),
            _ => (Builtin::IsEq, &[other, constant]),
        };
        Some((self.program.find_primitive(cheaper.name())?, self.program.slice(operands)))
    }
}
