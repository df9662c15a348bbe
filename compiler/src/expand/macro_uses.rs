//! Defines macros, and expands their uses until a form shows what kind it is.

use super::environment::{Binding, Resolution};
use super::rules::Macro;
use super::shape::{identifier, list, split};
use super::{Expander, Failed, Outcome, code};
use crate::name::Scope;
use crate::reader::read_library_form;
use crate::source::Span;
use crate::syntax::Syntax;
use crate::system::Special;
use crate::system::{Source, SystemId};
use std::sync::Arc;

/// What stands at the start of a form, once that is not a macro.
pub enum Head {
    Special(Special),
    Variable(Resolution),
    /// The form is an atom, or does not start with an identifier.
    Other,
}

impl<'a> Expander<'a, '_> {
    /// Expands `form` until it is not the use of a macro.
    pub(super) fn expand_head(&mut self, mut form: Syntax<'a>) -> Outcome<(Syntax<'a>, Head)> {
        loop {
            let Some(name) = split(form).0.first().copied().and_then(identifier) else {
                return Ok((form, Head::Other));
            };
            let resolution = self.cx.env.resolve_use(name, true);
            let definition = match resolution.binding {
                Some(Binding::Macro(definition)) => definition,
                Some(Binding::System(id)) => match self.cx.env.world.system.source(id) {
                    Source::Special(special) => return Ok((form, Head::Special(special))),
                    Source::Macro(snippet) => self.system_macro(id, snippet.text())?,
                    _ => return Ok((form, Head::Variable(resolution))),
                },
                _ => return Ok((form, Head::Variable(resolution))),
            };
            let is_bundled = definition.scope() == Scope::SYSTEM;
            self.cx.budget.charge_macro_use(name, form.span, is_bundled)?;
            form = definition.apply(&mut self.cx, form)?;
        }
    }

    fn system_macro(&mut self, id: SystemId, text: &str) -> Outcome<Arc<Macro>> {
        if let Some(definition) = self.cx.env.world.system_macro(id) {
            return Ok(definition.clone());
        }
        let form = read_library_form(text, self.cx.arena, &mut self.cx.env.world.names);
        let [_, rules] = self.cx.exactly(Special::DefineSyntax, form, "a name and rules")?;
        let definition = Arc::new(Macro::parse(&mut self.cx, rules, Scope::SYSTEM, Span::NONE)?);
        self.cx.env.world.cache_system_macro(id, definition.clone());
        Ok(definition)
    }

    /// What `define-syntax` and its kin bind the `keyword` to, given the form after it.
    /// A faulty definition gives a macro whose uses cause no more errors.
    pub(super) fn transformer(&mut self, keyword: Syntax<'a>, form: Syntax<'a>) -> Binding {
        let meaning = self.try_transformer(keyword, form);
        meaning.unwrap_or_else(|Failed| Binding::Macro(Arc::new(Macro::faulty())))
    }

    fn try_transformer(&mut self, keyword: Syntax<'a>, form: Syntax<'a>) -> Outcome<Binding> {
        let (form, head) = self.expand_head(form)?;
        if let (Head::Special(Special::SyntaxRules), Some(_)) = (head, list(form)) {
            let scope = self.cx.env.scope();
            let definition = Macro::parse(&mut self.cx, form, scope, keyword.span)?;
            return Ok(Binding::Macro(Arc::new(definition)));
        }
        let other_keyword = identifier(form).and_then(|name| self.cx.env.resolve(name).binding);
        other_keyword.filter(|binding| !self.cx.env.is_variable(binding)).ok_or_else(|| {
            let found = self.cx.keyword_of(form);
            let message = format!("a macro is defined by `syntax-rules`, not by `{found}`");
            self.cx.fail(code::BAD_MACRO, form.span, message)
        })
    }
}
