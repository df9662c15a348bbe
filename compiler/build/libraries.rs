//! Works out what each bundled library exports.

use std::collections::{BTreeMap, HashSet};

use crate::cut::{Form, Tree};
use crate::layout::unqualified;

pub type Declarations<'t> = BTreeMap<String, Form<'t>>;

/// Each export's name inside the system environment, and its name outside. Of two with one name
/// outside, the first wins.
pub fn exports<'t>(title: &str, declarations: &Declarations<'t>) -> Vec<(&'t str, &'t str)> {
    let mut all = Vec::new();
    let form = declarations.get(title).unwrap_or_else(|| panic!("no library is named {title}"));
    for declaration in &form.operands()[1..] {
        match declaration.items() {
            [Tree::Word("export"), names @ ..] => all.extend(names.iter().map(export)),
            [Tree::Word("re-export"), others @ ..] => {
                all.extend(others.iter().flat_map(|other| re_exports(other, declarations)));
            }
            _ => panic!("{title} may have only `export` and `re-export`"),
        }
    }
    let mut seen = HashSet::new();
    all.retain(|&(_, outer)| seen.insert(outer));
    all
}

/// `other` is the name of a library, or `(except library name ...)`.
fn re_exports<'t>(other: &Tree<'t>, declarations: &Declarations<'t>) -> Vec<(&'t str, &'t str)> {
    let [Tree::Word("except"), library, left_out @ ..] = other.items() else {
        return exports(&other.title(), declarations);
    };
    let mut kept = exports(&library.title(), declarations);
    kept.retain(|&(_, outer)| left_out.iter().all(|name| name.word() != Some(outer)));
    kept
}

fn export<'t>(name: &Tree<'t>) -> (&'t str, &'t str) {
    match (name.word(), name.items()) {
        (Some(name), _) => (name, unqualified(name)),
        (_, &[Tree::Word("rename"), Tree::Word(inner), Tree::Word(outer)]) => (inner, outer),
        _ => panic!("{} is not an export", name.title()),
    }
}
