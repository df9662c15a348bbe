//! Chez Scheme's ways to keep values while expanding: `meta` and `define-property`.

use super::runtime::Slot;
use super::wire::Use;
use super::{Style, Transformer};
use crate::core::Expr;
use crate::expand::body::{Forms, Item};
use crate::expand::environment::{Binding, TopLevel};
use crate::expand::macros::Macro;
use crate::expand::shape::{identifier, join, split};
use crate::expand::{Expander, Outcome};
use crate::name::Name;
use crate::syntax::Syntax;
use crate::system::Special;

/// A value that `define-property` has attached to a binding, under the binding of a key.
#[derive(Debug)]
pub struct Property {
    owner: Binding,
    key: Binding,
    value: Slot,
}

impl<'a> Expander<'a, '_> {
    /// Runs the form after `meta` in the macro VM. What it defines exists only there.
    pub(in crate::expand) fn meta(&mut self, form: Syntax<'a>) -> Outcome<()> {
        self.cx.first_and_rest(Special::Meta, form, "a form")?;
        let (items, tail) = split(form);
        let inner = self.cx.arena.alloc([join(self.cx.arena, &items[1..], tail, form.span)]);
        let (mut forms, mut steps) = (Forms::new(inner), Vec::new());
        while let Some(item) = self.next_item(&mut forms) {
            match item {
                Item::Definition(ref definition, ..) => {
                    let names = definition.names.iter().copied().filter_map(identifier);
                    let variables = Vec::from_iter(names.map(|name| self.meta_variable(name)));
                    steps.push((item, variables));
                }
                Item::Expression(_) => steps.push((item, Vec::new())),
                Item::Keyword(name, meaning) => self.cx.env.bind(name, meaning),
                Item::Declaration(Special::Import, form) => self.import_here(form),
                Item::Declaration(keyword, form) => _ = self.cx.misplaced(form, Some(keyword)),
                Item::Faulty => {}
            }
        }
        let code = |this: &mut Self| {
            let mut code = Vec::new();
            for (item, variables) in steps {
                let global = |&variable| this.linker().user_global(variable);
                let globals = Vec::from_iter(variables.iter().map(global));
                match item {
                    Item::Definition(definition, ..) => {
                        code.extend(this.define_globals(&definition, &globals));
                    }
                    Item::Expression(form) => code.push(this.expression(form)),
                    _ => {}
                }
            }
            code.push(this.program.unspecified(form.span));
            this.program.sequence(&code, form.span)
        };
        self.value_for_macros(form, code).map(drop)
    }

    /// Even a local one outlives the image that defines it, so it is a hidden top-level variable.
    fn meta_variable(&mut self, name: Name) -> TopLevel {
        let env = &mut self.cx.env;
        let own_name = if env.locals.depth() == 0 { name } else { env.world.names.alias(name) };
        let variable = env.world.define_variable(env.module, own_name);
        env.bind(name, Binding::TopLevel(variable));
        variable
    }

    fn value_for_macros(
        &mut self,
        form: Syntax<'a>,
        expand: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Outcome<Slot> {
        let mut cause = Use::definition(&mut self.cx, split(form).0[0], form);
        self.start_macro_vm(&mut cause)?;
        Ok(self.evaluate_for_macros(&mut cause, "%register-value!", expand)?.0)
    }

    pub(in crate::expand) fn define_property(&mut self, form: Syntax<'a>) -> Outcome<()> {
        let keyword = Special::DefineProperty;
        let [owner, key, value] = self.cx.exactly(keyword, form, "a name, a key and a value")?;
        let [owner, key] = [owner, key].map(|name| self.cx.expect_name(keyword, name));
        let [owner, key] = [owner?, key?].map(|name| self.cx.env.resolve(name).meaning());
        let value = self.value_for_macros(form, |this| this.expression(value))?;
        let (property, env) = (Property { owner, key, value }, &mut self.cx.env);
        match env.locals.depth() {
            0 => env.world.macro_runtime.properties.push(property),
            _ => env.locals.properties.push(property),
        }
        Ok(())
    }

    /// Where the VM keeps that property of `owner`; or without a key, its compile-time value.
    pub(super) fn look_up(&self, owner: Name, key: Option<Name>) -> Option<i64> {
        let env = &self.cx.env;
        let owner = env.resolve(owner).meaning();
        let Some(key) = key.map(|key| env.resolve(key).meaning()) else {
            let Binding::Macro(definition) = owner else { return None };
            let Macro::Procedural(Transformer { slot, style: Style::Value, .. }) = &*definition
            else {
                return None;
            };
            return Some(slot.number());
        };
        let mut all = env.world.macro_runtime.properties.iter().chain(&env.locals.properties);
        all.rfind(|each| each.owner == owner && each.key == key).map(|each| each.value.number())
    }
}
