//! Imports point one way: among the top-level modules of the VM, and of the compiler.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each may use only those before it. `docs/architecture.md` gives their jobs.
const VM_LAYERS: &[&str] = &[
    "memory",
    "fault",
    "primitives",
    "code",
    "lower",
    "frames",
    "runtime",
    "interpreter",
    "native",
    "machine",
    "embed",
];

/// What a layer must not know, although it comes before.
const VM_STRANGERS: &[(&str, &str)] = &[("frames", "lower"), ("native", "interpreter")];

/// For each top-level module, the others that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// The first name of each path that starts at the crate's root, in a file this many modules down.
fn roots_named(source: &str, depth: usize) -> BTreeSet<String> {
    let code: String = source.lines().flat_map(|line| line.split("//").next()).collect();
    let name = |text: &str| -> String {
        text.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let mut names = BTreeSet::new();
    for root in ["crate::".to_owned(), "super::".repeat(depth)] {
        for path in code.split(&root).skip(1) {
            names.insert(name(path));
            let mut braces = 0;
            for (at, character) in path.char_indices() {
                braces += i32::from(character == '{') - i32::from(character == '}');
                match (braces, character) {
                    (..=0, _) => break,
                    (1, '{' | ',') => drop(names.insert(name(&path[at + 1..]))),
                    _ => {}
                }
            }
        }
    }
    names
}

fn roots_named_under(path: &Path, depth: usize) -> BTreeSet<String> {
    let Ok(entries) = fs::read_dir(path) else {
        let depth = depth - usize::from(path.ends_with("mod.rs"));
        return roots_named(&fs::read_to_string(path).unwrap(), depth);
    };
    entries.flat_map(|entry| roots_named_under(&entry.unwrap().path(), depth + 1)).collect()
}

fn imports(folder: &str) -> Imports {
    let mut imports = Imports::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap() {
        let path = entry.unwrap().path();
        if !path.ends_with("lib.rs") {
            let module = path.file_stem().unwrap().to_str().unwrap().to_owned();
            imports.entry(module).or_default().extend(roots_named_under(&path, 1));
        }
    }
    let modules: BTreeSet<_> = imports.keys().cloned().collect();
    for (module, used) in &mut imports {
        used.retain(|name| name != module && modules.contains(name));
    }
    imports
}

/// What is left when all that lies on no path from a circle to a circle is taken away.
fn circles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.retain(|module, used| {
            used.retain(|name| before.contains_key(name));
            !used.is_empty() && before.values().any(|others| others.contains(module))
        });
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn each_layer_of_the_vm_uses_only_those_before_it() {
    let rank = |module: &str| {
        let rank = VM_LAYERS.iter().position(|&layer| layer == module);
        rank.unwrap_or_else(|| panic!("`{module}` has no place among the layers"))
    };
    let imports = imports("vm/src");
    assert_eq!(imports.len(), VM_LAYERS.len(), "{:?}", imports.keys());
    for (module, used) in &imports {
        for name in used {
            let is_stranger = VM_STRANGERS.contains(&(module, name));
            assert!(rank(name) < rank(module) && !is_stranger, "`{module}` uses `{name}`");
        }
    }
}

#[test]
fn the_compiler_has_no_circle_of_imports() {
    let imports = imports("compiler/src");
    assert!(imports["driver"].contains("expand"));
    assert_eq!(circles(imports), Imports::new());
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let source = "use crate::a::X; use crate::{b::{y, z},\n c}; // crate::d\n super::super::e::f()";
    let names: Vec<_> =
        roots_named(source, 2).into_iter().filter(|name| !name.is_empty()).collect();
    assert_eq!(names, ["a", "b", "c", "e"]);
}

#[test]
fn a_circle_is_found() {
    let graph = |edges: &[(&str, &str)]| -> Imports {
        edges.iter().map(|&(from, to)| (from.into(), [to.into()].into())).collect()
    };
    let circle = [("b", "c"), ("c", "b")];
    assert_eq!(circles(graph(&[("a", "b"), circle[0], circle[1]])), graph(&circle));
}
