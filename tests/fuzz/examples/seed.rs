//! Fills `corpus/` with the small test programs: as source, and compiled for the loader.

use std::path::Path;
use std::{fs, io};

use microlisp_bytecode::encode;
use microlisp_compiler::Options;
use microlisp_fuzz::compiler;

const LARGEST_SEED: usize = 3000;
/// The magic, the version and the checksum; the length follows.
const FIXED_HEADER: usize = 9;
/// Lets the source itself say what its dialect is.
const NO_CHOICES: u8 = 7;

fn main() -> io::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for topic in fs::read_dir(root.join("../programs"))? {
        for entry in fs::read_dir(topic?.path())? {
            let path = entry?.path();
            if path.is_file() && path.extension().is_some_and(|extension| extension != "out") {
                seed(&root.join("corpus"), &path)?;
            }
        }
    }
    Ok(())
}

fn seed(corpus: &Path, path: &Path) -> io::Result<()> {
    let save = |target: &str, bytes: &[u8]| {
        fs::create_dir_all(corpus.join(target))?;
        let name = format!("{:08x}", crc32fast::hash(bytes));
        fs::write(corpus.join(target).join(name), &bytes[..bytes.len().min(LARGEST_SEED)])
    };
    let source = fs::read(path)?;
    save("reader", &source)?;
    let opening: &[u8] = match path.extension().and_then(|extension| extension.to_str()) {
        Some("ss") => b"#lang microlisp\n",
        Some("ombra") => b"#lang ombra\n",
        _ => b"",
    };
    save("compiler", &[&[NO_CHOICES], opening, &source].concat())?;
    for strip in [false, true] {
        let options = Options { strip, optimise: strip, ..Options::default() };
        let Some(image) = compiler(options).compile(path, &source).image else { continue };
        let file = encode(&image);
        let length = file[FIXED_HEADER..].iter().take_while(|&&byte| byte >= 0x80).count() + 1;
        if file.len() <= LARGEST_SEED {
            save("loader", &file[FIXED_HEADER + length..])?;
        }
    }
    Ok(())
}
