//! Copies a procedure for inlining: its variables are made afresh, and its code remembers the call.

use crate::core::{Binding, Expr, Function, Inlining, Kind, Lambda, Program, Site, Variable};
use crate::deep;
use crate::source::Span;
use rustc_hash::FxHashMap;

/// The copy, and the number of inlined calls that it brought along.
pub fn copy_for_call<'a>(
    program: &mut Program<'a>,
    lambda: &'a Lambda<'a>,
    call: Site,
) -> (&'a Lambda<'a>, u32) {
    // Library code is not shown in backtraces; it takes the place of the user's call. Nor is a
    // nameless procedure that one use of a macro both makes and calls.
    let is_hidden =
        lambda.span == Span::NONE || (lambda.name.is_empty() && lambda.span == call.span);
    let within =
        if is_hidden { call.within } else { Some(program.add_inlining(lambda.name, call)) };
    let mut copier = Copier {
        program,
        variables: FxHashMap::default(),
        inlinings: FxHashMap::default(),
        default: Site { span: call.span, within },
        nodes: 0,
    };
    let copy = copier.lambda(lambda, copier.default);
    let Copier { nodes, inlinings, .. } = copier;
    program.meter.add_nodes(nodes);
    // The meter remembers a refusal, and the callers ask it before they copy again.
    _ = program.charge(nodes, inlinings.len() * size_of::<(&str, Site)>());
    (copy, inlinings.len() as u32)
}

struct Copier<'p, 'a> {
    program: &'p mut Program<'a>,
    variables: FxHashMap<Variable, Variable>,
    inlinings: FxHashMap<Inlining, Inlining>,
    /// What fills the gaps in the sites of the code in hand.
    default: Site,
    nodes: usize,
}

impl<'a> Copier<'_, 'a> {
    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let kind = deep(|| match expr.kind {
            Kind::Local(variable) => Kind::Local(self.renamed(variable)),
            Kind::SetLocal(variable, value) => {
                Kind::SetLocal(self.renamed(variable), self.expr(value))
            }
            // A closure may be called from anywhere, so this call says nothing about its code.
            Kind::Lambda(lambda) => Kind::Lambda(self.lambda(lambda, Site::default())),
            Kind::Let(bindings, body) => Kind::Let(self.bindings(bindings), self.expr(body)),
            Kind::Letrec(bindings, body) => Kind::Letrec(self.bindings(bindings), self.expr(body)),
            Kind::CaseLambda(clauses) => {
                let clauses: Vec<_> =
                    clauses.iter().map(|clause| self.lambda(clause, Site::default())).collect();
                Kind::CaseLambda(self.program.slice(&clauses))
            }
            Kind::Fix(functions, body) => Kind::Fix(self.functions(functions), self.expr(body)),
            _ => expr.map_children(self.program.arena, |child| self.expr(child)).kind,
        });
        let site = self.site(expr.site);
        self.nodes += 1;
        self.program.node(kind, site)
    }

    fn bindings(&mut self, bindings: &[Binding<'a>]) -> &'a [Binding<'a>] {
        let arena = self.program.arena;
        bindings.iter().for_each(|binding| _ = self.rename(binding.variable));
        arena.alloc_slice_fill_iter(bindings.iter().map(|&Binding { variable, value }| Binding {
            variable: self.renamed(variable),
            value: self.expr(value),
        }))
    }

    fn functions(&mut self, functions: &[Function<'a>]) -> &'a [Function<'a>] {
        let arena = self.program.arena;
        functions.iter().for_each(|function| _ = self.rename(function.variable));
        arena.alloc_slice_fill_iter(functions.iter().map(|function| {
            let lambda = self.lambda(function.lambda, self.default.span.into());
            Function { variable: self.renamed(function.variable), lambda }
        }))
    }

    fn lambda(&mut self, lambda: &Lambda<'a>, default: Site) -> &'a Lambda<'a> {
        let arena = self.program.arena;
        let parameters =
            arena.alloc_slice_fill_iter(lambda.parameters.iter().map(|&p| self.rename(p)));
        let outside = std::mem::replace(&mut self.default, default);
        let body = self.expr(lambda.body);
        self.default = outside;
        arena.alloc(Lambda { parameters, body, ..*lambda })
    }

    fn rename(&mut self, variable: Variable) -> Variable {
        let fresh = self.program.add_variable(self.program.variables[variable.index()]);
        self.variables.insert(variable, fresh);
        fresh
    }

    fn renamed(&self, variable: Variable) -> Variable {
        self.variables.get(&variable).copied().unwrap_or(variable)
    }

    fn site(&mut self, site: Site) -> Site {
        Site {
            span: if site.is_library() { self.default.span } else { site.span },
            within: site.within.map(|inlining| self.inlining(inlining)).or(self.default.within),
        }
    }

    fn inlining(&mut self, original: Inlining) -> Inlining {
        if let Some(&copy) = self.inlinings.get(&original) {
            return copy;
        }
        let (name, call) = self.program.inlining(original);
        let call = deep(|| self.site(call));
        let copy = self.program.add_inlining(name, call);
        self.inlinings.insert(original, copy);
        copy
    }
}
