//! How a whole program uses its names, which shows where no dynamic binding can be seen.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::name::{Name, Names};

/// The bundled procedures that are known to call no procedure of the program's.
const FIRST_ORDER: &str = "+ - * / = < > <= >= abs atom? cadr car cddr cdr cons display eq? equal? eqv? \
    even? length list max min modulo newline not null? odd? pair? quotient remainder set-car! set-cdr! \
    sqrt symbol? vector-length vector-ref vector-set! zero?";

#[derive(Default)]
pub struct Usage {
    /// The names that occur outside the procedure that binds them.
    pub free: FxHashSet<Name>,
    pub assigned: FxHashSet<Name>,
    /// The names that the program binds or defines, and how often.
    pub own: FxHashMap<Name, u32>,
    /// One for each top-level form.
    pub forms: Vec<FormUsage>,
}

#[derive(Default)]
pub struct FormUsage {
    /// The procedure that it defines, if that makes no other and calls only globals.
    pub procedure: Option<Name>,
    pub is_opaque: bool,
    pub free: Vec<Name>,
    pub callees: Vec<Name>,
}

impl Usage {
    pub fn mentions(&self, spelling: &str, names: &Names) -> bool {
        names.find(spelling).is_some_and(|name| self.free.contains(&name))
    }

    /// Whether `name` always means what is bundled.
    pub fn is_bundled(&self, name: Name) -> bool {
        !self.own.contains_key(&name) && !self.assigned.contains(&name)
    }

    /// For each form, whether it defines a procedure during whose calls nothing looks a special up.
    /// Such a procedure can be left as it is.
    pub fn blind_forms(&self, is_special: impl Fn(Name) -> bool, names: &Names) -> Vec<bool> {
        // A handler runs within the bindings of whatever has failed.
        let has_handlers = self.mentions("with-exception-handler", names);
        let candidate = |form: &FormUsage| {
            let is_fixed =
                |name: &Name| self.own.get(name) == Some(&1) && !self.assigned.contains(name);
            let looks =
                has_handlers || form.is_opaque || form.free.iter().any(|&name| is_special(name));
            form.procedure.filter(|name| is_fixed(name) && !looks)
        };
        let mut blind: FxHashSet<Name> = self.forms.iter().filter_map(candidate).collect();
        let mut callers = FxHashMap::<Name, Vec<Name>>::default();
        for form in &self.forms {
            for &callee in &form.callees {
                callers.entry(callee).or_default().extend(form.procedure);
            }
        }
        let is_first_order = |name: Name| {
            self.is_bundled(name)
                && FIRST_ORDER.split(' ').any(|known| known == names.spelling(name))
        };
        let may_look = |name: &Name| !blind.contains(name) && !is_first_order(*name);
        let mut looking = Vec::from_iter(callers.keys().copied().filter(may_look));
        while let Some(callee) = looking.pop() {
            looking.extend(
                callers.remove(&callee).into_iter().flatten().filter(|caller| blind.remove(caller)),
            );
        }
        self.forms
            .iter()
            .map(|form| form.procedure.is_some_and(|name| blind.contains(&name)))
            .collect()
    }
}
