//! Calls and returns.
//!
//! A callee that is a constant, or the only one that its site has seen, is *known*. It is inlined if
//! it is small for how often it is called, and otherwise called at its typed entry. An inlined frame
//! has the slots that the interpreter would give it, so a snapshot can name them like any others.

use std::ptr;
use std::rc::Rc;

use super::{Builder, fixnums};
use super::operations::Outcome;
use super::control::Scope;
use super::state::Region;
use super::values::word_offset;
use crate::code::op::{Action, Op, Slot, TRACKED};
use crate::code::{Callee, ReturnAddress, Routine};
use crate::memory::{CLOSURE_TAG, Value};
use crate::native::catalogue::{Dependency, Signature};
use crate::native::ir::{Call, Cause, Class, Opcode, Operands, Target, Test, Type, Var};
use crate::primitives::Domain;

/// Sizes, in operations: of a callee that is always inlined, of the largest that is inlined at a call
/// which is made once for each entry, and of all that is inlined into one function.
const TINY: usize = 8;
const SMALL: usize = 60;
const BUDGET: usize = 300;
/// A call that is made less often, for each entry, is not worth the time to inline.
const RARE: f32 = 0.01;
const DEEPEST: usize = 8;
/// How often a procedure may be inlined within itself.
const UNROLLED: usize = 2;

/// A call whose callee has been dealt with.
struct Site {
    /// Where the callee's frame starts.
    frame: Slot,
    arguments: Operands,
    closure: Var,
    /// `None` for a tail call.
    returns_to: Option<ReturnAddress>,
}

impl<'a> Builder<'a> {
    pub fn call(&mut self, op: &Op, count: Slot) {
        let (first, returns_to) = match op.action {
            Action::Call { frame, .. } => (frame + 1, self.site().map(|site| site.resumes_at())),
            _ => (0, None),
        };
        let closure = self.read(op.operands[0]);
        let arguments = (first..first + count).map(|slot| self.slot(slot)).collect();
        let mut site = Site { frame: self.scope.frame + first, arguments, closure, returns_to };
        if returns_to.is_some() {
            self.function.reach = self.function.reach.max(site.frame);
            self.check_stack();
        }
        self.require_type(closure, Type::CLOSURE);
        self.try_intrinsic(op, &site);
        if self.path.is_dead {
            return;
        }
        let Some(callee) = self.identify(closure, count) else {
            site.arguments.iter_mut().for_each(|argument| *argument = self.tagged(*argument));
            return self.transfer(op, site, Target::Closure, true);
        };
        let procedure = callee.procedure();
        if procedure.rest {
            let mut list = self.immediate(Value::NULL);
            for item in site.arguments.drain(procedure.required as usize..).rev() {
                list = self.cons(item, list);
            }
            site.arguments.push(list);
        }
        if self.path.is_dead {
        } else if returns_to.is_none() && ptr::eq(callee, self.scope.routine) {
            self.pass_arguments(callee, &site);
            self.go_to(0);
        } else if self.is_worth_inlining(callee, &site) {
            self.inline(op, callee, site);
        } else {
            let (target, signature) = self.link(callee);
            self.fit(signature, &mut site.arguments);
            self.transfer(op, site, target, procedure.captures > 0);
        }
    }

    /// Exits if any frame of this function would overflow the stack. The interpreter then finds out
    /// exactly which does, so the limit is met at the same call in both tiers.
    pub fn check_stack(&mut self) {
        if self.path.state.find(&Opcode::CheckStack, &[]).is_none() {
            self.check(Opcode::CheckStack, &[], Cause::Routine);
            self.path.state.learn(Opcode::CheckStack, &[], None, Region::Check);
        }
    }

    /// A constant that is a primitive, as in `(define add +)`, gets its fast path. The present path is
    /// left as the one on which that does not apply.
    fn try_intrinsic(&mut self, op: &Op, site: &Site) {
        let callee = self.value(site.closure).and_then(Value::as_closure).map(Callee::of);
        let Some(Callee::Primitive(primitive)) = callee else { return };
        let (marks, operands, at) = (primitive.marks, &site.arguments[..], self.at);
        // The interpreter would call the body, which may take steps.
        let applies = !self.catalogue.instrumentation.metered
            && marks.service.is_none()
            && marks.domain != Domain::Flonums
            && primitive.signature.accepts(operands.len() as u32);
        let Some(intrinsic) = marks.intrinsic.filter(|_| applies) else { return };
        self.misses = Some(Vec::new());
        let outcome = match marks.domain != Domain::Chars && fixnums::is_supported(intrinsic, operands.len()) {
            true => Some(self.on_fixnums(intrinsic, operands)),
            false => self.on_data(intrinsic, marks.domain, operands),
        };
        let misses = self.misses.take().unwrap_or_default();
        let result = match outcome {
            Some(Outcome::Value(value)) => value,
            Some(Outcome::Truth(truth)) => self.truth(truth),
            Some(Outcome::Done) => self.immediate(Value::UNSPECIFIED),
            None => return,
        };
        if site.returns_to.is_some() {
            self.path.state.slots.truncate(site.frame.into());
            self.path.state.set(site.frame - 1, result);
            self.go_to(self.scope.body.block_at(op.index as usize + 1));
        } else {
            self.return_value(result);
        }
        self.at = at;
        self.join(misses);
        self.begin(at);
    }

    /// The routine of a closure, if it is known or can be guessed, and takes that many arguments.
    fn identify(&mut self, closure: Var, count: Slot) -> Option<&'a Routine> {
        let constant = self.value(closure).and_then(Value::as_closure).map(Callee::of);
        let known = constant.or_else(|| Some(Callee::Compiled(self.closures.get(&closure)?)));
        let Callee::Compiled(routine) = known.or_else(|| self.site()?.feedback.only_callee())? else {
            return None;
        };
        let (required, count) = (routine.procedure().required, u32::from(count));
        routine.profile()?;
        if count < required || count > required && !routine.procedure().rest {
            return None;
        }
        if known.is_none() {
            let entry = self.integer(routine.entry().address().bits() as i64);
            self.require(self.test(Test::HasWord(word_offset(CLOSURE_TAG, 1)), closure, entry));
        }
        self.depend_on(Dependency::Unit(routine.unit()));
        Some(routine)
    }

    fn link(&mut self, callee: &Routine) -> (Target, Signature) {
        match self.request.start {
            super::Start::Call(own) if ptr::eq(callee, self.request.routine) => (Target::Own, own),
            _ => {
                let link = self.catalogue.link(callee, Signature::of(callee));
                let (address, signature) = (ptr::from_ref(link), link.signature);
                self.depend_on(Dependency::Link(address));
                (Target::Linked(address as usize), signature)
            }
        }
    }

    /// Gives arguments the types and the representations that a typed entry takes.
    pub fn fit(&mut self, signature: Signature, arguments: &mut [Var]) {
        for (index, argument) in arguments.iter_mut().enumerate() {
            *argument = match signature.parameter(index) {
                (Class::Float, _) => self.untagged(*argument),
                (Class::Word, of) => {
                    self.require_type(*argument, of);
                    self.tagged(*argument)
                }
            };
        }
    }

    /// The return addresses while the callee runs. Drops the slots that do not outlast the call.
    fn suspend(&mut self, op: &Op, site: &Site) -> Rc<[(Slot, ReturnAddress)]> {
        self.keep_slots(op.live);
        self.path.state.slots.truncate(site.frame.saturating_sub(1).into());
        match site.returns_to {
            Some(address) => {
                self.scope.returns.iter().copied().chain([(site.frame - 1, address)]).collect()
            }
            None => self.scope.returns.clone(),
        }
    }

    /// A real call. A tail call from an inlined frame is one too, but makes no frame of its own.
    fn transfer(&mut self, op: &Op, site: Site, target: Target, passes_closure: bool) {
        let call = Call { target, arguments: site.arguments.len() as u16, frame: site.frame };
        let returns = self.suspend(op, &site);
        let mut operands = site.arguments;
        operands.extend(passes_closure.then_some(site.closure));
        if returns.is_empty() {
            self.push(Opcode::TailCall(call), &operands, None, None);
            return drop(self.take_path());
        }
        let (snapshot, result) = (self.snapshot(Cause::Waiting), self.function.var(Class::Word, Type::ANY));
        (self.function[snapshot].returns, self.function[snapshot].frame) = (returns, site.frame);
        self.push(Opcode::Call(call), &operands, Some(result), Some(snapshot));
        self.path.state.pass_call(site.frame);
        match site.returns_to {
            Some(_) => self.path.state.set(site.frame - 1, result),
            None => self.return_value(result),
        }
    }

    pub fn return_value(&mut self, result: Var) {
        if self.scope.returns.is_empty() {
            let result = self.tagged(result);
            self.push(Opcode::Return, &[result], None, None);
            return drop(self.take_path());
        }
        self.path.state.slots.truncate(self.scope.frame.into());
        self.path.state.set(self.scope.frame - 1, result);
        let path = self.take_path();
        self.scope.returned.push(path);
    }

    fn pass_arguments(&mut self, callee: &Routine, site: &Site) {
        self.path.state.slots.truncate(site.frame.into());
        let closure = (callee.procedure().captures > 0).then_some(&site.closure);
        for (slot, &var) in (site.frame..).zip(site.arguments.iter().chain(closure)) {
            self.path.state.set(slot, var);
        }
    }

    fn is_worth_inlining(&mut self, callee: &Routine, site: &Site) -> bool {
        let Some(profile) = callee.profile().filter(|profile| profile.count(0) > 0) else {
            return false;
        };
        let lineage = &self.scope.lineage;
        let recursions = lineage.iter().filter(|&&outer| ptr::eq(outer, callee)).count();
        let fits = callee.unit().verified.max_depth(callee.index) + 2 <= TRACKED.into()
            && site.frame <= 4 * TRACKED
            && lineage.len() <= DEEPEST
            && recursions <= UNROLLED;
        // Without pruning, what has never run is compiled too.
        let length = callee.procedure().code.len();
        if !fits || length > if self.request.prunes { 20 * SMALL } else { 3 * SMALL } {
            return false;
        }
        let size = self.catalogue.body(callee).size(profile);
        let weight = self.function[self.path.block].weight.min(2.0);
        let allowed = (SMALL as f32 * weight.sqrt()) as usize >> recursions;
        if size <= TINY && recursions == 0 && weight >= RARE {
            self.inlined + size <= 2 * BUDGET
        } else {
            weight >= RARE && size <= allowed && self.inlined + size <= BUDGET
        }
    }

    fn inline(&mut self, op: &Op, callee: &'a Routine, site: Site) {
        let returns = self.suspend(op, &site);
        let Some(mut scope) = Scope::new(callee, self.catalogue, site.frame, returns) else { return };
        let (key, next) = ((self.scope.id, self.at, self.scope.is_peeling), self.history.scopes.len());
        scope.id = *self.history.scopes.entry(key).or_insert(next as u32 + 1);
        scope.lineage.extend(&self.scope.lineage);
        self.inlined += scope.body.size(scope.profile);
        self.pass_arguments(callee, &site);

        let caller = std::mem::replace(&mut self.scope, scope);
        self.follow(0);
        let returned = std::mem::replace(&mut self.scope, caller).returned;
        if site.returns_to.is_none() {
            return self.scope.returned.extend(returned);
        }
        for path in returned {
            self.path = path;
            self.go_to(self.scope.body.block_at(op.index as usize + 1));
        }
    }
}
