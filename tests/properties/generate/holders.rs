//! Objects that hold one value of any type, and the many ways to reach one object and change it.

use super::{Generator, Type, Variable};

#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    /// A list, by its first item.
    List,
    Vector,
    Record,
}

impl Holder {
    /// Templates that make one; `_` is what it holds.
    pub fn constructors(self) -> &'static [&'static str] {
        match self {
            Holder::List => &["(list _)", "(list _)", "(cons _ '())", "((lambda all all) _ A)"],
            Holder::Vector => &["(vector _)"],
            Holder::Record => &["(make-cell A _)"],
        }
    }

    fn read(self, holder: &str) -> String {
        match self {
            Holder::List => format!("(car {holder})"),
            Holder::Vector => format!("(vector-ref {holder} 0)"),
            Holder::Record => format!("(cell-item {holder})"),
        }
    }

    fn write(self, holder: &str, value: &str) -> String {
        match self {
            Holder::List => format!("(set-car! {holder} {value})"),
            Holder::Vector => format!("(vector-set! {holder} 0 {value})"),
            Holder::Record => format!("(set-cell-item! {holder} {value})"),
        }
    }
}

/// The variable, then what it holds, then what that holds.
fn paths(variable: &Variable) -> impl Iterator<Item = (String, Type)> + use<> {
    std::iter::successors(Some((variable.name.clone(), variable.of.clone())), |(path, of)| {
        let Type::Holder(holder, item) = of else { return None };
        Some((holder.read(path), (**item).clone()))
    })
}

impl Generator {
    pub(super) fn holder_of(&mut self, item: Type) -> Type {
        let holder = self.pick(&[Holder::List, Holder::List, Holder::Vector, Holder::Record]);
        Type::Holder(holder, Box::new(item))
    }

    /// A variable from `first` on in the scope, or a chain of reads from one, whose type passes.
    pub(super) fn path(
        &mut self,
        first: usize,
        test: impl Fn(&Type) -> bool,
    ) -> Option<(String, Type)> {
        let all = self.scope[first..].iter().flat_map(paths);
        let found: Vec<_> = all.filter(|(_, of)| test(of)).collect();
        (!found.is_empty()).then(|| self.pick(&found))
    }

    pub(super) fn read_from_holder(&mut self, of: &Type, depth: usize) -> String {
        let holder = self.pick(&[Holder::List, Holder::Vector, Holder::Record]);
        holder.read(&self.expression(&Type::Holder(holder, Box::new(of.clone())), depth - 1))
    }

    /// Changes an object that a variable from `first` on leads to.
    pub(super) fn change_holder(&mut self, first: usize, depth: usize) -> Option<String> {
        let (path, of) = self.path(first, |of| matches!(of, Type::Holder(..)))?;
        let Type::Holder(holder, item) = of else { unreachable!("it was chosen as one") };
        Some(holder.write(&path, &self.expression(&item, depth)))
    }

    /// Gives a few objects several names, changes one, and shows what each name then leads to.
    pub(super) fn aliases(&mut self, of: &Type, depth: usize) -> String {
        let bindings_and_effects = self.within(&[], |this| {
            let (first, count) = (this.scope.len(), 1 + this.below(4));
            let bindings = this.several(count, |this| {
                let (value, of) = this.next_alias(first);
                let variable = Variable { assignable: false, ..this.fresh(of) };
                let binding = format!("({} {value})", variable.name);
                this.scope.push(variable);
                binding
            });
            let change = this.change_holder(first, 0).expect("each is a holder");
            let views = this.scope[first..].iter().flat_map(paths).map(|(path, of)| match of {
                Type::Integer => format!(" (note {path})"),
                Type::Holder(Holder::List, item) if *item == Type::Integer && count < 3 => {
                    format!(" (if (memv 6 {path}) (note 'six))")
                }
                _ => String::new(),
            });
            format!("({bindings}) {change}{}", String::from_iter(views))
        });
        format!("(begin (let* {bindings_and_effects}) {})", self.expression(of, depth - 1))
    }

    /// A holder: a new one at `first`, and after that one that the latest variable leads to, or a
    /// new one around that.
    fn next_alias(&mut self, first: usize) -> (String, Type) {
        if self.scope.len() == first {
            let of = self.holder_of(Type::Integer);
            return (self.leaf(&of), of);
        }
        let latest = self.path(self.scope.len() - 1, |of| *of != Type::Integer);
        let (path, of) = latest.expect("each is a holder");
        if self.below(2) == 0 {
            return (path, of);
        }
        let around = self.holder_of(of);
        let Type::Holder(holder, _) = around else { unreachable!("it was made as one") };
        let template = self.pick(holder.constructors()).replace('_', &path);
        (self.fill(&template, &around, 0), around)
    }
}
