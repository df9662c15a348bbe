//! The top levels and libraries that a compiler knows, and the names that they use.
//!
//! A session keeps one `World` for all its requests. Changes are journalled, so that a failed
//! request leaves no trace, and names that nothing here holds are dropped after each request.

use super::{Binding, Kept, Seen, TopLevel};
use crate::expand::macros::Macro;
use crate::expand::procedural::MacroRuntime;
use crate::name::{ModuleId, Name, Names};
use crate::system::{DEFAULT_LIBRARY, System, SystemId};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

pub struct World {
    pub system: Arc<System>,
    pub names: Names,
    /// Counts the requests, as spans and foreign values only mean something within their own.
    pub request: u64,
    /// Whether some code that has been compiled lets any call lead to `eval` or `load`.
    pub has_indirect_evaluation: bool,
    pub macro_runtime: MacroRuntime,
    /// How many forms have ever been kept for it.
    kept_count: u64,
    modules: Vec<Module>,
    /// Users' libraries, by their written names.
    libraries: BTreeMap<String, Arc<Library>>,
    system_macros: FxHashMap<SystemId, Arc<Macro>>,
    /// The environments of `eval` that were used last, by the text of their import sets.
    environments: Vec<(String, ModuleId)>,
    journal: Vec<Undo>,
    /// How many names the modules and libraries need; and how many the system's macros and the macro VM need.
    names_held: usize,
    names_held_by_system: usize,
    /// Roughly the memory that the bindings hold, in bytes.
    binding_bytes: usize,
}

#[derive(Default)]
struct Module {
    /// What the link names of its variables start with.
    link_prefix: String,
    bindings: FxHashMap<Name, Binding>,
    fallback: Fallback,
    /// The number of variables that macros have introduced.
    hidden_variables: u32,
    /// The source of its variables; and for a library, that of the other forms of its body.
    definitions: FxHashMap<TopLevel, Arc<Kept>>,
    expressions: Vec<Arc<Kept>>,
    /// Whether it is a library whose body has been seen to its end.
    is_complete: bool,
}

/// What a top level holds without importing or defining it.
#[derive(Clone, Default)]
pub struct Fallback {
    /// The names that a dialect supplies.
    pub dialect: FxHashMap<&'static str, SystemId>,
    /// Whether the default environment lies beneath those.
    pub default: bool,
}

/// Names and their meanings, as a library or an import set offers them.
pub type Exports = FxHashMap<Name, Binding>;

pub struct Library {
    pub exports: Exports,
    pub version: Vec<i64>,
    /// The link name of a global that is defined once the library's body has run to its end. Only a
    /// library that a session loaded from a file has one.
    pub completion_flag: Option<String>,
    /// The request that expanded it.
    pub request: u64,
}

enum Undo {
    Binding(ModuleId, Name, Option<Binding>),
    Library(String, Option<Arc<Library>>),
    HiddenVariable(ModuleId),
    Fallback(ModuleId, Fallback),
    Environment(ModuleId),
    Definition(TopLevel, Option<Arc<Kept>>),
}

/// A state of the world to go back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    journal: usize,
    modules: usize,
    names_held: usize,
    binding_bytes: usize,
}

impl World {
    /// The program's own top level, which is also the interaction environment.
    pub const PROGRAM: ModuleId = ModuleId(1);

    pub fn new(system: Arc<System>) -> Self {
        World {
            system,
            names: Names::default(),
            request: 0,
            has_indirect_evaluation: false,
            macro_runtime: MacroRuntime::default(),
            kept_count: 0,
            modules: vec![Module::default(), Module::default()],
            libraries: BTreeMap::new(),
            system_macros: FxHashMap::default(),
            environments: Vec::new(),
            journal: Vec::new(),
            names_held: 0,
            names_held_by_system: 0,
            binding_bytes: 0,
        }
    }

    /// A new, empty top level. `label` goes into the link names of its variables.
    pub fn add_module(&mut self, label: &str) -> ModuleId {
        let id = ModuleId(self.modules.len() as u32);
        let is_taken = self.libraries.contains_key(label);
        let link_prefix = if is_taken { format!("{label}#{} ", id.0) } else { format!("{label} ") };
        self.modules.push(Module { link_prefix, ..Module::default() });
        id
    }

    fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0 as usize]
    }

    fn module_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self.modules[id.0 as usize]
    }

    pub fn lookup(&self, module: ModuleId, name: Name) -> Option<Binding> {
        let bound = self.binding(module, name).cloned();
        bound.or_else(|| self.fallback_binding(module, name).map(Binding::System))
    }

    /// What `module` has imported or defined as `name`.
    pub fn binding(&self, module: ModuleId, name: Name) -> Option<&Binding> {
        self.module(module).bindings.get(&name)
    }

    pub fn fallback_binding(&self, module: ModuleId, name: Name) -> Option<SystemId> {
        if self.names.plain(name) != name {
            return None;
        }
        let spelling = self.names.spelling(name);
        if module == ModuleId::SYSTEM {
            return self.system.find(spelling).or_else(|| self.system.find_public(spelling));
        }
        let Fallback { dialect, default } = &self.module(module).fallback;
        let supplied = dialect.get(spelling).copied();
        supplied.or_else(|| default.then(|| self.system.find_public(spelling))?)
    }

    pub fn fallback(&self, module: ModuleId) -> &Fallback {
        &self.module(module).fallback
    }

    pub fn set_fallback(&mut self, module: ModuleId, fallback: Fallback) {
        let old = std::mem::replace(&mut self.module_mut(module).fallback, fallback);
        self.journal.push(Undo::Fallback(module, old));
    }

    pub fn bind(&mut self, module: ModuleId, name: Name, binding: Binding) {
        self.hold(name, &binding);
        self.binding_bytes += binding.memory();
        let old = self.module_mut(module).bindings.insert(name, binding);
        self.binding_bytes -= old.as_ref().map_or(0, Binding::memory);
        self.journal.push(Undo::Binding(module, name, old));
    }

    /// Makes `name` a variable of `module`, unless it is one already.
    pub fn define_variable(&mut self, module: ModuleId, name: Name) -> TopLevel {
        if let Some(&Binding::TopLevel(variable)) = self.binding(module, name)
            && variable.module == module
        {
            return variable;
        }
        let mut variable = TopLevel { module, name, serial: 0 };
        if self.names.plain(name) != name {
            self.module_mut(module).hidden_variables += 1;
            self.journal.push(Undo::HiddenVariable(module));
            variable.serial = self.module(module).hidden_variables;
        }
        self.bind(module, name, Binding::TopLevel(variable));
        variable
    }

    /// The name under which images share `variable`.
    pub fn link_name(&self, variable: TopLevel) -> String {
        let prefix = &self.module(variable.module).link_prefix;
        let name = self.names.spelling(variable.name);
        match variable.serial {
            0 => format!("{prefix}{name}"),
            serial => format!("{prefix}{name} #{serial}"),
        }
    }

    /// Every name that a program could write in `module`, in order.
    pub fn visible_names(&self, module: ModuleId) -> Vec<&str> {
        let Module { bindings, fallback, .. } = self.module(module);
        let written = bindings.keys().filter(|&&name| self.names.plain(name) == name);
        let mut names: Vec<&str> = written.map(|&name| self.names.spelling(name)).collect();
        names.extend(fallback.dialect.keys());
        if fallback.default {
            let default = self.system.library(DEFAULT_LIBRARY).into_iter();
            names.extend(default.flat_map(|each| self.system.exports(each)).map(|(name, _)| name));
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The documentation of what `name` means in the program, if that is bundled; or of what a
    /// bundled library would make it mean.
    pub fn documentation(&mut self, spelling: &str) -> Option<String> {
        let name = self.names.intern(spelling);
        match self.lookup(Self::PROGRAM, name) {
            Some(Binding::System(id)) => Some(self.system.documentation(id)),
            None if self.fallback(Self::PROGRAM).default => {
                let title = self.system.exporter(spelling)?;
                let exports = self.system.exports(self.system.library(title)?);
                let (_, id) = exports.into_iter().find(|&(name, _)| name == spelling)?;
                Some(format!("{}\nIt needs `(import {title})`.", self.system.documentation(id)))
            }
            _ => None,
        }
    }

    /// The macros that users have defined at any top level.
    pub fn macros(&self) -> impl Iterator<Item = &Macro> {
        self.modules.iter().flat_map(|module| module.bindings.values()).filter_map(|binding| {
            if let Binding::Macro(definition) = binding { Some(&**definition) } else { None }
        })
    }

    pub fn libraries(&self) -> &BTreeMap<String, Arc<Library>> {
        &self.libraries
    }

    pub fn add_library(&mut self, name: &str, library: Arc<Library>) {
        for (name, binding) in &library.exports {
            self.hold(*name, binding);
            self.binding_bytes += binding.memory();
        }
        self.environments.iter_mut().for_each(|(imports, _)| imports.clear());
        let old = self.libraries.insert(name.into(), library);
        self.journal.push(Undo::Library(name.into(), old));
    }

    /// The environment that the import sets written `imports` made before.
    pub fn environment(&self, imports: &str) -> Option<ModuleId> {
        self.environments.iter().find(|(known, _)| known == imports).map(|&(_, module)| module)
    }

    /// Makes an environment of `eval`. Only a few are kept, and the oldest makes room.
    pub fn add_environment(&mut self, imports: String, bindings: Exports) -> ModuleId {
        const MOST_ENVIRONMENTS: usize = 16;
        let module = if self.environments.len() < MOST_ENVIRONMENTS {
            self.add_module("(environment)")
        } else {
            self.environments.remove(0).1
        };
        bindings.iter().for_each(|(&name, binding)| self.hold(name, binding));
        self.module_mut(module).bindings = bindings;
        self.environments.push((imports, module));
        self.journal.push(Undo::Environment(module));
        module
    }

    pub fn has_module(&self, id: ModuleId) -> bool {
        (id.0 as usize) < self.modules.len()
    }

    pub fn complete(&mut self, library: ModuleId) {
        self.module_mut(library).is_complete = true;
    }

    /// Keeps the source of a top-level form, for transformers.
    pub fn keep(&mut self, seen: Seen<'_>) {
        self.kept_count += 1;
        let variables = seen.variables.clone();
        let kept = Kept::new(seen, self.kept_count, self.request).map(Arc::new);
        if let Some(kept) = &kept {
            self.names_held =
                self.names_held.max(kept.last_name.map_or(0, |name| name.index() + 1));
            if kept.keyword.is_none() {
                self.binding_bytes += kept.memory();
                self.module_mut(kept.module).expressions.push(kept.clone());
            }
        }
        for variable in variables {
            let old = self.set_definition(variable, kept.clone());
            self.journal.push(Undo::Definition(variable, old));
        }
    }

    fn set_definition(&mut self, variable: TopLevel, kept: Option<Arc<Kept>>) -> Option<Arc<Kept>> {
        let share = |kept: &Arc<Kept>| kept.memory() / kept.variables.len();
        self.binding_bytes += kept.as_ref().map_or(0, share);
        let definitions = &mut self.module_mut(variable.module).definitions;
        let old = match kept {
            Some(kept) => definitions.insert(variable, kept),
            None => definitions.remove(&variable),
        };
        self.binding_bytes -= old.as_ref().map_or(0, share);
        old
    }

    pub fn kept_count(&self) -> u64 {
        self.kept_count
    }

    pub fn definition_of(&self, variable: TopLevel) -> Option<&Arc<Kept>> {
        self.modules.get(variable.module.0 as usize)?.definitions.get(&variable)
    }

    /// The forms of a library's body that define nothing, once it is complete.
    pub fn expressions_of(&self, library: ModuleId) -> Option<&[Arc<Kept>]> {
        let module = self.module(library);
        module.is_complete.then_some(&module.expressions)
    }

    pub fn system_macro(&self, id: SystemId) -> Option<&Arc<Macro>> {
        self.system_macros.get(&id).or_else(|| self.macro_runtime.system_macros.get(&id))
    }

    pub fn cache_system_macro(&mut self, id: SystemId, definition: Arc<Macro>) {
        self.names_held_by_system = self.names_held_by_system.max(definition.names_needed());
        match *definition {
            Macro::Procedural(_) => self.macro_runtime.system_macros.insert(id, definition),
            _ => self.system_macros.insert(id, definition),
        };
    }

    /// Keeps every name so far beyond the end of the request.
    pub fn hold_all_names(&mut self) {
        self.names_held = self.names.count();
    }

    /// Likewise, and even if the request fails, as the macro VM may have them by then.
    pub fn hold_names_for_macros(&mut self) {
        self.names_held_by_system = self.names.count();
    }

    fn hold(&mut self, name: Name, binding: &Binding) {
        self.names_held = self.names_held.max(binding.names_needed()).max(name.index() + 1);
    }

    pub fn checkpoint(&self) -> Checkpoint {
        let World { names_held, binding_bytes, .. } = *self;
        Checkpoint {
            journal: self.journal.len(),
            modules: self.modules.len(),
            names_held,
            binding_bytes,
        }
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        for undo in self.journal.split_off(checkpoint.journal).into_iter().rev() {
            match undo {
                Undo::Binding(module, name, Some(old)) => {
                    self.module_mut(module).bindings.insert(name, old);
                }
                Undo::Binding(module, name, None) => {
                    self.module_mut(module).bindings.remove(&name);
                }
                Undo::Library(name, Some(old)) => drop(self.libraries.insert(name, old)),
                Undo::Library(name, None) => drop(self.libraries.remove(&name)),
                Undo::Environment(module) => {
                    self.module_mut(module).bindings.clear();
                    let entry = self.environments.iter_mut().find(|entry| entry.1 == module);
                    entry.into_iter().for_each(|(imports, _)| imports.clear());
                }
                Undo::Definition(variable, old) => _ = self.set_definition(variable, old),
                Undo::HiddenVariable(module) => self.module_mut(module).hidden_variables -= 1,
                Undo::Fallback(module, old) => self.module_mut(module).fallback = old,
            }
        }
        self.modules.truncate(checkpoint.modules);
        self.macro_runtime.forget_modules(checkpoint.modules);
        self.environments.retain(|(_, module)| (module.0 as usize) < checkpoint.modules);
        (self.names_held, self.binding_bytes) = (checkpoint.names_held, checkpoint.binding_bytes);
    }

    /// Makes the changes so far permanent, and drops the names that only the request needed.
    pub fn end_request(&mut self) {
        self.journal.clear();
        self.macro_runtime.end_request();
        self.names.truncate(self.names_held.max(self.names_held_by_system));
        self.request += 1;
    }

    /// Roughly the memory that is held, in bytes.
    pub fn memory(&self) -> usize {
        self.names.memory()
            + self.macro_runtime.memory()
            + self.binding_bytes
            + self.modules.len() * size_of::<Module>()
    }
}
