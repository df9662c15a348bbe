//! The two traversals on which every pass is built. Both make room on the native stack.

use super::{Binding, Expr, Function, Kind, Lambda, Node};
use crate::deep;
use bumpalo::Bump;
use smallvec::SmallVec;
use std::ptr;

impl<'a> Node<'a> {
    /// Visits the expressions directly inside this one, in the order of the text.
    pub fn for_each_child(&self, mut visit: impl FnMut(Expr<'a>)) {
        if self.is_leaf() {
            return;
        }
        deep(|| match self.kind {
            Kind::Constant(_) | Kind::Local(_) | Kind::Global(_) | Kind::Primitive(_) => {}
            Kind::SetLocal(_, value) | Kind::SetGlobal(_, value) | Kind::DefineGlobal(_, value) => {
                visit(value)
            }
            Kind::If(test, then, otherwise) => [test, then, otherwise].into_iter().for_each(visit),
            Kind::Sequence(effects, last) => effects.iter().copied().chain([last]).for_each(visit),
            Kind::Lambda(lambda) => visit(lambda.body),
            Kind::CaseLambda(clauses) => clauses.iter().for_each(|clause| visit(clause.body)),
            Kind::Call(operator, operands) => {
                [operator].iter().chain(operands).copied().for_each(visit)
            }
            Kind::Operation(_, operands) | Kind::Goto(_, operands) => {
                operands.iter().copied().for_each(visit)
            }
            Kind::Let(bindings, body) | Kind::Letrec(bindings, body) => {
                bindings.iter().map(|binding| binding.value).chain([body]).for_each(visit);
            }
            Kind::Fix(functions, body) | Kind::Labels(functions, body) => {
                functions.iter().map(|function| function.lambda.body).chain([body]).for_each(visit);
            }
        });
    }

    /// Rewrites the expressions directly inside this one, in the order of the text. If none
    /// changes, the result is this node itself.
    pub fn map_children(
        &'a self,
        arena: &'a Bump,
        mut rewrite: impl FnMut(Expr<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let mut children = SmallVec::<[Expr<'a>; 8]>::new();
        let mut has_changed = false;
        self.for_each_child(|child| {
            let new = rewrite(child);
            has_changed |= !ptr::eq(new, child);
            children.push(new);
        });
        if has_changed {
            arena.alloc(Node { kind: self.kind.with_children(arena, &children), ..*self })
        } else {
            self
        }
    }

    /// As [`Self::for_each_child`], with the index of each.
    pub fn for_each_numbered_child(&self, mut visit: impl FnMut(usize, Expr<'a>)) {
        let mut index = 0;
        self.for_each_child(|child| {
            visit(index, child);
            index += 1;
        });
    }

    /// As [`Self::map_children`], with the index of each.
    pub fn map_numbered_children(
        &'a self,
        arena: &'a Bump,
        mut rewrite: impl FnMut(usize, Expr<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        let mut count = 0;
        self.map_children(arena, |child| {
            count += 1;
            rewrite(count - 1, child)
        })
    }

    /// For a form that binds or branches, the first of the children that may give its result.
    pub fn first_result(&self) -> Option<usize> {
        match self.kind {
            Kind::Labels(..) => Some(0),
            Kind::If(..) => Some(1),
            Kind::Sequence(effects, _) => Some(effects.len()),
            Kind::Let(bindings, _) | Kind::Letrec(bindings, _) => Some(bindings.len()),
            Kind::Fix(functions, _) => Some(functions.len()),
            _ => None,
        }
    }

    /// Whether the result of the child with this index is the result of this form.
    pub fn is_result(&self, child: usize) -> bool {
        self.first_result().is_some_and(|first| child >= first)
    }

    /// The forms of a sequence, with the sequences among them opened out; or else just this one.
    pub fn forms(&'a self) -> Vec<Expr<'a>> {
        let (mut forms, mut pending) = (Vec::new(), vec![self]);
        while let Some(form) = pending.pop() {
            match form.kind {
                Kind::Sequence(effects, last) => {
                    pending.extend([last].iter().chain(effects.iter().rev()))
                }
                _ => forms.push(form),
            }
        }
        forms
    }

    pub fn is_leaf(&self) -> bool {
        matches!(
            self.kind,
            Kind::Constant(_) | Kind::Local(_) | Kind::Global(_) | Kind::Primitive(_)
        )
    }
}

impl<'a> Kind<'a> {
    /// The same form around other expressions, given as `for_each_child` orders them.
    fn with_children(self, arena: &'a Bump, children: &[Expr<'a>]) -> Kind<'a> {
        let Some((&last, leading)) = children.split_last() else { return self };
        let rebind = |bindings: &[Binding<'a>]| {
            let pairs = bindings.iter().zip(leading);
            &*arena
                .alloc_slice_fill_iter(pairs.map(|(binding, value)| Binding { value, ..*binding }))
        };
        let redefine = |functions: &[Function<'a>]| {
            &*arena.alloc_slice_fill_iter(functions.iter().zip(leading).map(|(function, body)| {
                Function { lambda: function.lambda.with_body(arena, body), ..*function }
            }))
        };
        match self {
            Kind::Constant(_) | Kind::Local(_) | Kind::Global(_) | Kind::Primitive(_) => self,
            Kind::SetLocal(variable, _) => Kind::SetLocal(variable, last),
            Kind::SetGlobal(global, _) => Kind::SetGlobal(global, last),
            Kind::DefineGlobal(global, _) => Kind::DefineGlobal(global, last),
            Kind::If(..) => Kind::If(children[0], children[1], last),
            Kind::Sequence(..) => Kind::Sequence(arena.alloc_slice_copy(leading), last),
            Kind::Lambda(lambda) => Kind::Lambda(lambda.with_body(arena, last)),
            Kind::CaseLambda(clauses) => Kind::CaseLambda(arena.alloc_slice_fill_iter(
                clauses.iter().zip(children).map(|(clause, body)| clause.with_body(arena, body)),
            )),
            Kind::Call(..) => Kind::Call(children[0], arena.alloc_slice_copy(&children[1..])),
            Kind::Operation(primitive, _) => {
                Kind::Operation(primitive, arena.alloc_slice_copy(children))
            }
            Kind::Goto(label, _) => Kind::Goto(label, arena.alloc_slice_copy(children)),
            Kind::Let(bindings, _) => Kind::Let(rebind(bindings), last),
            Kind::Letrec(bindings, _) => Kind::Letrec(rebind(bindings), last),
            Kind::Fix(functions, _) => Kind::Fix(redefine(functions), last),
            Kind::Labels(functions, _) => Kind::Labels(redefine(functions), last),
        }
    }
}

impl<'a> Lambda<'a> {
    pub fn with_body(&'a self, arena: &'a Bump, body: Expr<'a>) -> &'a Lambda<'a> {
        if ptr::eq(body, self.body) { self } else { arena.alloc(Lambda { body, ..*self }) }
    }
}
