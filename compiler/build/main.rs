//! Indexes the Scheme under `lib/`, so that a compiler starts without looking at any of it.

mod cut;
#[path = "../src/system/layout.rs"]
#[allow(dead_code, reason = "the compiler uses the other half")]
mod layout;
mod libraries;
mod tables;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// A file that opens with this line, and then some words, stands for one copy for each word.
const TEMPLATE: &str = ";; For each @ in:";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lib");
    let mut text = String::new();
    append_folder(Path::new("lib"), &mut text)?;
    let first_release = fs::read_to_string("lib/first-release.txt")?;
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("index.rs"), tables::generate(&text, &first_release))?;
    fs::write(out.join("edition.txt"), format!("{:x}", layout::hash(&text)))?;
    fs::write(out.join("bundled.scm"), text)
}

fn append_folder(folder: &Path, text: &mut String) -> io::Result<()> {
    let entries = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            append_folder(&path, text)?;
        } else if path.extension().is_some_and(|extension| extension == "scm" || extension == "sld")
        {
            append_file(&fs::read_to_string(path)?.replace("\r\n", "\n"), text);
        }
    }
    Ok(())
}

fn append_file(file: &str, text: &mut String) {
    let Some((words, template)) =
        file.strip_prefix(TEMPLATE).and_then(|rest| rest.split_once('\n'))
    else {
        return text.extend(["\n", file, "\n"]);
    };
    for word in words.split_whitespace() {
        let parts = template.split(",@").map(|part| part.replace('@', word));
        append_file(&Vec::from_iter(parts).join(",@"), text);
    }
}
