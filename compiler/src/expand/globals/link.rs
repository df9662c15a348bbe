//! Links in the bundled definitions that a program uses, and names the globals that it shares.
//!
//! A program that cannot reach the compiler shares nothing, so the optimiser sees all of it. One
//! that can shares its libraries' variables, so that each library has one instance.

use crate::core::{Global, Kind};
use crate::expand::environment::Binding;
use crate::expand::lookup::Head;
use crate::expand::shape::identifier;
use crate::expand::{Expander, Outcome, Place};
use crate::name::ModuleId;
use crate::reader::read_library_form;
use crate::system::{Source, SystemId};
use rustc_hash::FxHashSet;

fn system_link_name(name: &str) -> String {
    format!("(microlisp) {name}")
}

impl Expander<'_, '_> {
    /// Whether an earlier image of the session has defined the global of this link name.
    pub(in crate::expand) fn is_defined(&self, link: &str) -> bool {
        self.job.is_defined.is_some_and(|is_defined| is_defined(link))
    }

    /// Notes what a use of `binding`, perhaps as a call with so many operands, lets the program do.
    pub(super) fn note_reach(&mut self, binding: &Binding, operands: Option<usize>) {
        let &Binding::System(id) = binding else { return };
        let (system, reach) = (&self.world.system, &mut self.globals.reach);
        // `eval` names the interaction environment only as the default for its second argument.
        let within_eval = self.globals.expanding.is_some_and(|user| system.name(user) == "eval");
        match system.name(id) {
            "%eval" => reach.compiler = true,
            "%load" => (reach.compiler, reach.load) = (true, true),
            "%interaction-environment" => reach.interaction |= !within_eval,
            "eval" => reach.interaction |= operands != Some(2),
            _ => {}
        }
    }

    pub(in crate::expand) fn expand_system_definitions(&mut self) {
        let mut expanded = FxHashSet::default();
        while let Some(id) = self.globals.wanted.pop() {
            let is_linked = || self.is_defined(&system_link_name(self.world.system.name(id)));
            if let Source::Variable(snippet) = self.world.system.source(id)
                && !(self.job.is_defined.is_some() && is_linked())
                && expanded.insert(snippet.text().as_ptr())
            {
                self.budget.start_form();
                self.globals.expanding = Some(id);
                // A failure has been reported, and the other definitions can still be checked.
                _ = self.in_module(ModuleId::SYSTEM, |this| this.system_definition(snippet.text()));
            }
        }
    }

    fn system_definition(&mut self, text: &str) -> Outcome<()> {
        let form = read_library_form(text, self.arena, &mut self.world.names);
        let (form, Head::Special(keyword)) = self.expand_head(form)? else {
            unreachable!("a bundled form is a definition: {text:.60}");
        };
        let definition = self.definition(keyword, form)?;
        let values = self.initialisers(&definition).values;
        for (name, value) in definition.names.into_iter().filter_map(identifier).zip(values) {
            let id: Option<SystemId> = self.world.system.find(self.spelling(name));
            let global = self.system_global(id.expect("the index holds every bundled definition"));
            self.program.define_library_global(global, value);
        }
        Ok(())
    }

    pub(in crate::expand) fn link_globals(&mut self) {
        if !(self.globals.reach.compiler || self.job.late_bound) {
            return;
        }
        // Code that is compiled later can assign a library's variable only through its macros.
        let names = &self.world.names;
        let in_macros: FxHashSet<_> = match self.job.place {
            Place::Program(_) => {
                let introduced = self.world.macros().flat_map(|each| each.introduced_names());
                introduced.map(|name| names.plain(name)).collect()
            }
            Place::Interaction | Place::Imports(_) => FxHashSet::default(),
        };
        let mut links: Vec<(Global, String, bool)> = Vec::new();
        for (&variable, &global) in &self.globals.user {
            let late_bound = match self.job.place {
                Place::Program(program) if variable.module != program => {
                    in_macros.contains(&names.plain(variable.name))
                }
                Place::Program(_) if !self.job.late_bound => continue,
                _ => true,
            };
            links.push((global, self.world.link_name(variable), late_bound));
        }
        // Likewise a bundled variable may be assigned by a procedure that this image leaves out.
        let is_fixed = |kind| matches!(kind, Kind::Lambda(_) | Kind::CaseLambda(_));
        let fixed =
            self.program.library.iter().filter(|definition| is_fixed(definition.value.kind));
        let fixed: FxHashSet<_> = fixed.map(|definition| definition.global).collect();
        for (&id, &global) in &self.globals.system {
            let link = system_link_name(self.world.system.name(id));
            links.push((global, link, !fixed.contains(&global)));
        }
        for (global, link, late_bound) in links {
            let info = &mut self.program.globals[global.index()];
            (info.link, info.late_bound) = (Some(&*self.arena.alloc_str(&link)), late_bound);
        }
    }
}
