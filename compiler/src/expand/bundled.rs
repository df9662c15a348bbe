//! Expands the bundled definitions that a program turns out to use.

use super::macros::Head;
use super::shape::identifier;
use super::{Expander, Outcome};
use crate::name::ModuleId;
use crate::reader::read_library_form;
use crate::system::Snippet;

impl Expander<'_, '_> {
    pub(super) fn expand_bundled_definitions(&mut self) {
        while let Some(snippet) = self.linker().next_wanted() {
            if self.cx.env.phase == 0 {
                self.cx.budget.start_form();
            }
            // A failure has been reported, and the other definitions can still be checked.
            _ = self.at_top_level(ModuleId::SYSTEM, |this| this.bundled_definition(snippet));
        }
    }

    fn bundled_definition(&mut self, snippet: Snippet) -> Outcome<()> {
        let form = read_library_form(snippet.text(), self.cx.arena, &mut self.cx.env.world.names);
        let (form, Head::Special(keyword)) = self.expand_head(form)? else {
            unreachable!("a bundled form is a definition: {:.60}", snippet.text());
        };
        let definition = self.definition(keyword, form)?;
        let values = self.initialisers(&definition).values;
        for (name, value) in definition.names.into_iter().filter_map(identifier).zip(values) {
            self.linker().define_bundled(name, value);
        }
        Ok(())
    }
}
