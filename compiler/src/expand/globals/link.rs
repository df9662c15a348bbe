//! Links in the bundled definitions that a program uses, and names the globals that it shares.
//!
//! A program that cannot reach the compiler shares nothing, so the optimiser sees all of it. One
//! that can shares its libraries' variables, so that each library has one instance.

use super::Linker;
use crate::core::{Expr, Global, Kind};
use crate::expand::Place;
use crate::name::Name;
use crate::system::{Snippet, Source, SystemId};
use rustc_hash::FxHashSet;

impl<'a> Linker<'_, 'a, '_> {
    /// A bundled definition that the program uses, and that neither it nor an earlier image has.
    pub fn next_wanted(&mut self) -> Option<Snippet> {
        while let Some(id) = self.globals.wanted.pop() {
            let world = &self.cx.env.world;
            let is_linked = match self.job.is_defined {
                _ if self.globals.is_for_macros => world.macro_runtime.linked.contains(&id),
                Some(is_defined) => is_defined(&self.system_link_name(id)),
                None => false,
            };
            if let Source::Variable(snippet) = self.cx.env.world.system.source(id)
                && !is_linked
                && self.globals.expanded.insert(snippet.text().as_ptr())
            {
                self.globals.expanding = Some(id);
                return Some(snippet);
            }
        }
        None
    }

    fn system_link_name(&self, id: SystemId) -> String {
        let system = &self.cx.env.world.system;
        match system.source(id) {
            Source::Variable(snippet) if !self.globals.is_for_macros => {
                snippet.link_name(system.name(id))
            }
            _ => format!("(microlisp) {}", system.name(id)),
        }
    }

    pub fn define_bundled(&mut self, name: Name, value: Expr<'a>) {
        let id = self.cx.env.world.system.find(self.cx.spelling(name));
        let global = self.system_global(id.expect("the index holds every bundled definition"));
        self.program.define_library_global(global, value);
    }

    pub fn link_globals(&mut self) {
        let is_for_macros = self.globals.is_for_macros;
        if !(self.globals.reach.compiler || self.job.late_bound || is_for_macros) {
            return;
        }
        // Code that is compiled later can assign a library's variable only through its macros.
        let names = &self.cx.env.world.names;
        let in_macros: Option<FxHashSet<_>> = match self.job.place {
            Place::Program(_) if !is_for_macros => {
                let introduced = self.cx.env.world.macros().map(|each| each.introduced_names());
                let introduced = introduced.collect::<Option<Vec<_>>>();
                introduced
                    .map(|all| all.into_iter().flatten().map(|name| names.plain(name)).collect())
            }
            _ => None,
        };
        let mut links: Vec<(Global, String, bool)> = Vec::new();
        for (&variable, &global) in &self.globals.user {
            let late_bound = match self.job.place {
                _ if is_for_macros => true,
                Place::Program(program) if variable.module != program => in_macros
                    .as_ref()
                    .is_none_or(|known| known.contains(&names.plain(variable.name))),
                Place::Program(_) if !self.job.late_bound => continue,
                _ => true,
            };
            links.push((global, self.cx.env.world.link_name(variable), late_bound));
        }
        // Likewise a bundled variable may be assigned by a procedure that this image leaves out.
        let is_fixed = |kind| matches!(kind, Kind::Lambda(_) | Kind::CaseLambda(_));
        let fixed =
            self.program.library.iter().filter(|definition| is_fixed(definition.value.kind));
        let fixed: FxHashSet<_> = fixed.map(|definition| definition.global).collect();
        for (&id, &global) in &self.globals.system {
            let link = self.system_link_name(id);
            links.push((global, link, !fixed.contains(&global)));
        }
        for (global, link, late_bound) in links {
            let info = &mut self.program.globals[global.index()];
            (info.link, info.late_bound) = (Some(&*self.cx.arena.alloc_str(&link)), late_bound);
        }
    }
}
