//! Constructors of core expressions. Each takes a `Span` (or a `Site`) last.

use super::{
    Binding, Builtin, ConstantId, Expr, Global, Kind, Lambda, Node, Program, Site, Variable,
};
use crate::name::Names;
use crate::source::Span;
use crate::syntax::Syntax;
use microlisp_bytecode::{Constant, Signature};

impl<'a> Program<'a> {
    pub fn node(&self, kind: Kind<'a>, site: impl Into<Site>) -> Expr<'a> {
        self.arena.alloc(Node { kind, site: site.into() })
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    pub fn constant(&mut self, constant: Constant, site: impl Into<Site>) -> Expr<'a> {
        let id = self.constants.add(constant);
        self.node(Kind::Constant(id), site)
    }

    pub fn quote(&mut self, datum: &Syntax<'_>, names: &Names) -> Expr<'a> {
        let id = self.constants.quote(datum, names);
        self.node(Kind::Constant(id), datum.span)
    }

    pub(crate) fn integer(&mut self, value: usize, site: Site) -> Expr<'a> {
        self.constant(Constant::Integer(value as i64), site)
    }

    pub(crate) fn null(&self, site: Site) -> Expr<'a> {
        self.node(Kind::Constant(ConstantId::NULL), site)
    }

    pub fn symbol(&mut self, name: &str, site: impl Into<Site>) -> Expr<'a> {
        self.constant(Constant::Symbol(name.into()), site)
    }

    pub fn boolean(&self, value: bool, site: impl Into<Site>) -> Expr<'a> {
        self.node(Kind::Constant(ConstantId::boolean(value)), site)
    }

    pub fn unspecified(&self, site: impl Into<Site>) -> Expr<'a> {
        self.node(Kind::Constant(ConstantId::UNSPECIFIED), site)
    }

    pub fn local(&self, variable: Variable, site: impl Into<Site>) -> Expr<'a> {
        self.node(Kind::Local(variable), site)
    }

    /// Also marks the variable as assigned. The result is unspecified.
    pub fn set_local(
        &mut self,
        variable: Variable,
        value: Expr<'a>,
        site: impl Into<Site>,
    ) -> Expr<'a> {
        self.variables[variable.index()].assigned = true;
        self.node(Kind::SetLocal(variable, value), site)
    }

    pub fn get_global(&self, global: Global, site: impl Into<Site>) -> Expr<'a> {
        self.node(Kind::Global(global), site)
    }

    pub fn set_global(&self, global: Global, value: Expr<'a>, site: impl Into<Site>) -> Expr<'a> {
        self.node(Kind::SetGlobal(global, value), site)
    }

    /// An anonymous procedure takes the name of the global.
    pub fn define_global(
        &self,
        global: Global,
        value: Expr<'a>,
        site: impl Into<Site>,
    ) -> Expr<'a> {
        let value = self.named(value, self.globals[global.index()].name);
        self.node(Kind::DefineGlobal(global, value), site)
    }

    /// Adds a definition from the bundled libraries.
    pub fn define_library_global(&mut self, global: Global, value: Expr<'a>) {
        let value = self.named(value, self.globals[global.index()].name);
        self.library.push(super::Definition { global, value });
    }

    pub fn primitive(&self, signature: &'static Signature, site: impl Into<Site>) -> Expr<'a> {
        self.node(Kind::Primitive(self.mention(signature)), site)
    }

    pub fn if_(
        &self,
        test: Expr<'a>,
        then: Expr<'a>,
        otherwise: Expr<'a>,
        site: impl Into<Site>,
    ) -> Expr<'a> {
        self.node(Kind::If(test, then, otherwise), site)
    }

    /// `(or first second)`.
    pub fn or(&mut self, first: Expr<'a>, second: Expr<'a>, site: impl Into<Site>) -> Expr<'a> {
        let (site, variable) = (site.into(), self.variable(""));
        let value = self.local(variable, site);
        self.let_(&[Binding { variable, value: first }], self.if_(value, value, second, site), site)
    }

    /// Any number of forms; with none, the result is unspecified.
    pub fn sequence(&self, forms: &[Expr<'a>], site: impl Into<Site>) -> Expr<'a> {
        match forms {
            [] => self.unspecified(site),
            [only] => only,
            [effects @ .., last] => self.node(Kind::Sequence(self.slice(effects), last), site),
        }
    }

    /// A `Let`, `Fix` or `Sequence` like `form`, which ends in `result` instead.
    pub(crate) fn with_result(&self, form: Expr<'a>, result: Expr<'a>) -> Expr<'a> {
        let kind = match form.kind {
            Kind::Let(bindings, _) => Kind::Let(bindings, result),
            Kind::Fix(functions, _) => Kind::Fix(functions, result),
            Kind::Sequence(effects, _) => Kind::Sequence(effects, result),
            _ => unreachable!("only these forms have one result"),
        };
        self.node(kind, form.site)
    }

    /// A clause for [`Self::lambda`] or [`Self::case_lambda`].
    pub fn clause(
        &self,
        required: &[Variable],
        rest: Option<Variable>,
        body: Expr<'a>,
        span: Span,
    ) -> &'a Lambda<'a> {
        let all = required.len() + usize::from(rest.is_some());
        let mut parameters = bumpalo::collections::Vec::with_capacity_in(all, self.arena);
        parameters.extend(required.iter().copied().chain(rest));
        let parameters = parameters.into_bump_slice();
        self.arena.alloc(Lambda { name: "", parameters, rest: rest.is_some(), body, span })
    }

    pub fn lambda(&self, clause: &'a Lambda<'a>) -> Expr<'a> {
        self.node(Kind::Lambda(clause), clause.span)
    }

    pub fn case_lambda(&self, clauses: &[&'a Lambda<'a>], site: impl Into<Site>) -> Expr<'a> {
        match clauses {
            [only] => self.lambda(only),
            _ => self.node(Kind::CaseLambda(self.slice(clauses)), site),
        }
    }

    /// Gives `name` to `value` if that is an anonymous procedure.
    pub fn named(&self, value: Expr<'a>, name: &'a str) -> Expr<'a> {
        let rename = |lambda: &Lambda<'a>| &*self.arena.alloc(Lambda { name, ..*lambda });
        let kind = match value.kind {
            Kind::Lambda(lambda) if lambda.name.is_empty() => Kind::Lambda(rename(lambda)),
            Kind::CaseLambda(clauses @ [first, ..]) if first.name.is_empty() => Kind::CaseLambda(
                self.arena.alloc_slice_fill_iter(clauses.iter().map(|c| rename(c))),
            ),
            _ => return value,
        };
        self.node(kind, value.site)
    }

    /// Any call. One of a primitive becomes an `Operation` where it can.
    pub fn call(
        &self,
        operator: Expr<'a>,
        operands: &[Expr<'a>],
        site: impl Into<Site>,
    ) -> Expr<'a> {
        let operands = self.slice(operands);
        let kind = match operator.kind {
            Kind::Primitive(primitive) if primitive.is_operation(operands.len()) => {
                Kind::Operation(primitive, operands)
            }
            _ => Kind::Call(operator, operands),
        };
        self.node(kind, site)
    }

    /// A call of the primitive `name`. If the host lacks it, that is an error at run time.
    pub fn call_primitive(
        &mut self,
        name: &str,
        operands: &[Expr<'a>],
        site: impl Into<Site>,
    ) -> Expr<'a> {
        let site = site.into();
        let operator = match self.find_primitive(name) {
            Some(primitive) => Kind::Primitive(primitive),
            None => Kind::Global(self.global(name, None, false)),
        };
        self.call(self.node(operator, site), operands, site)
    }

    pub(crate) fn call_builtin(
        &mut self,
        builtin: Builtin,
        operands: &[Expr<'a>],
        site: Site,
    ) -> Expr<'a> {
        self.call_primitive(builtin.name(), operands, site)
    }

    /// A record type, once it has been told the name of each field and whether that can change.
    pub fn with_field_names(&mut self, descriptor: Expr<'a>, fields: &[(&str, bool)]) -> Expr<'a> {
        let (site, constants) = (descriptor.site, &mut self.constants);
        let specifiers = fields.iter().map(|&(name, is_mutable)| {
            let words = [if is_mutable { "mutable" } else { "immutable" }, name];
            let items = words.map(|word| constants.add(Constant::Symbol(word.into())).0).into();
            constants.add(Constant::List { items, tail: None }).0
        });
        let specifiers = Constant::Vector(specifiers.collect());
        let specifiers = self.constants.add(specifiers);
        self.field_names.insert(specifiers);
        // It has no parent, and is neither nongenerative, sealed nor opaque.
        let (no, specifiers) =
            (self.boolean(false, site), self.node(Kind::Constant(specifiers), site));
        self.call_builtin(
            Builtin::DescribeRecordType,
            &[descriptor, no, no, no, no, specifiers],
            site,
        )
    }

    /// `let*`. Anonymous procedures take the names of their variables.
    pub fn let_(
        &self,
        bindings: &[Binding<'a>],
        body: Expr<'a>,
        site: impl Into<Site>,
    ) -> Expr<'a> {
        match (self.bindings(bindings), body.kind) {
            ([], _) => body,
            // This is how a macro gives a procedure a name.
            ([only], Kind::Local(result))
                if only.variable == result && only.value.is_procedure() =>
            {
                only.value
            }
            (bindings, _) => self.node(Kind::Let(bindings, body), site),
        }
    }

    /// `let` itself, which a continuation can tell from `let*`. Expand the body first.
    pub fn parallel_let(
        &mut self,
        bindings: &[Binding<'a>],
        body: Expr<'a>,
        site: impl Into<Site>,
    ) -> Expr<'a> {
        let bindings = self.in_parallel(self.bindings(bindings));
        self.let_(bindings, body, site)
    }

    /// A temporary for the result of `producer`, which must be `count` values, and the code that
    /// reads each of those.
    pub(crate) fn receive_values(
        &mut self,
        producer: Expr<'a>,
        count: usize,
        site: Site,
    ) -> (Binding<'a>, &'a [Expr<'a>]) {
        let (variable, operands) = (self.variable(""), [producer, self.integer(count, site)]);
        let value = self.call_builtin(Builtin::ValuesCheck, &operands, site);
        let values = self.arena.alloc_slice_fill_with(count, |index| {
            let operands = [self.local(variable, site), self.integer(index, site)];
            self.call_builtin(Builtin::ValuesRef, &operands, site)
        });
        (Binding { variable, value }, values)
    }

    /// Binds each variable to its value as a call would, without naming any procedure.
    pub(crate) fn bind_as_call(
        &mut self,
        variables: &[Variable],
        values: &[Expr<'a>],
        body: Expr<'a>,
        site: Site,
    ) -> Expr<'a> {
        let bindings =
            variables.iter().zip(values).map(|(&variable, &value)| Binding { variable, value });
        match self.in_parallel(self.arena.alloc_slice_fill_iter(bindings)) {
            [] => body,
            bindings => self.node(Kind::Let(bindings, body), site),
        }
    }

    /// The same bindings, arranged so that each return from a value makes fresh locations for all.
    ///
    /// ```text
    /// ((a (f)) (b (g)))   =>   ((t (f)) (b (g)) (a t))      if `a` is assigned
    /// ```
    pub(crate) fn in_parallel(&mut self, bindings: &'a [Binding<'a>]) -> &'a [Binding<'a>] {
        let last_call = bindings.iter().rposition(|binding| binding.value.may_return_twice());
        let earlier = &bindings[..last_call.unwrap_or(0)];
        if !earlier.iter().any(|binding| self.is_assigned(binding.variable)) {
            return bindings;
        }
        let mut arranged = bindings.to_vec();
        for (index, &Binding { variable, value }) in earlier.iter().enumerate() {
            if self.is_assigned(variable) {
                let temporary = self.variable("");
                arranged[index].variable = temporary;
                arranged.push(Binding { variable, value: self.local(temporary, value.site) });
            }
        }
        self.slice(&arranged)
    }

    /// `letrec*`. An expression between definitions is bound to a temporary.
    pub fn letrec(
        &self,
        bindings: &[Binding<'a>],
        body: Expr<'a>,
        site: impl Into<Site>,
    ) -> Expr<'a> {
        if bindings.is_empty() {
            body
        } else {
            self.node(Kind::Letrec(self.bindings(bindings), body), site)
        }
    }

    /// `letrec` itself, which a continuation can tell from `letrec*`.
    pub fn parallel_letrec(
        &mut self,
        bindings: &[Binding<'a>],
        body: Expr<'a>,
        site: impl Into<Site>,
    ) -> Expr<'a> {
        bindings
            .iter()
            .for_each(|binding| self.variables[binding.variable.index()].parallel = true);
        self.letrec(bindings, body, site)
    }

    fn bindings(&self, bindings: &[Binding<'a>]) -> &'a [Binding<'a>] {
        self.arena.alloc_slice_fill_iter(bindings.iter().map(|&Binding { variable, value }| {
            Binding { variable, value: self.named(value, self.variables[variable.index()].name) }
        }))
    }
}
