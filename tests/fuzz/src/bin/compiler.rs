//! The first byte chooses the dialect and the options, and the rest is source. It must give either
//! errors that render, or an image that survives encoding, verifies, loads and runs.
#![no_main]

use std::ops::Range;
use std::path::Path;

use microlisp_bytecode::encode;
use microlisp_compiler::{DIALECTS, Options, Style};
use microlisp_fuzz::{compiler, pick, run};
use microlisp_vm::{ErrorKind, Program};

/// Where the lists and atoms seem to be. Strings and comments may mislead it, which does no harm.
fn data(input: &[u8]) -> Vec<Range<usize>> {
    let (mut found, mut open, mut atom) = (Vec::new(), Vec::new(), None);
    for (at, &byte) in input.iter().enumerate().skip(1) {
        if byte.is_ascii_whitespace() || b"()".contains(&byte) {
            found.extend(atom.take().map(|start| start..at));
        } else {
            atom.get_or_insert(at);
        }
        match byte {
            b'(' => open.push(at),
            b')' => found.extend(open.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    found
}

/// Puts a datum of `donor` in the place of one of `host`, or before it. Unlike a changed byte that
/// keeps the brackets balanced, so the result often gets past the reader to the later passes.
fn graft(host: &[u8], donor: &[u8], seed: u32) -> Option<Vec<u8>> {
    let (places, scions) = (data(host), data(donor));
    let place = &places[pick(seed, 0, places.len())?];
    let scion = &donor[scions[pick(seed, 1, scions.len())?].clone()];
    let rest = if pick(seed, 2, 4)? == 0 { place.start } else { place.end };
    Some([&host[..place.start], scion, b" ", &host[rest..]].concat())
}

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let input = &data[..size];
    match (!seed.is_multiple_of(4)).then(|| graft(input, input, seed)).flatten() {
        Some(mutant) if mutant.len() <= max_size => {
            data[..mutant.len()].copy_from_slice(&mutant);
            mutant.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
});

libfuzzer_sys::fuzz_crossover!(|host: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
    let mutant = graft(host, donor, seed).filter(|mutant| mutant.len() <= out.len());
    let mutant = mutant.unwrap_or_default();
    out[..mutant.len()].copy_from_slice(&mutant);
    mutant.len()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [choices, source @ ..] = bytes else { return };
    let chosen = |bit: u8| choices & 1 << bit != 0;
    let options = Options {
        lang: DIALECTS.get(usize::from(choices & 7)),
        optimise: !chosen(3),
        exact: chosen(4),
        late_bound: chosen(5),
        ..Options::default()
    };
    let mut compiled = compiler(options).compile(Path::new("input"), source);
    assert_eq!(compiled.image.is_none(), compiled.report.has_errors());
    compiled.report.diagnostics.truncate(5);
    compiled.report.render(Style::Plain);
    let Some(image) = compiled.image else { return };
    let program = Program::from_bytes(&encode(&image)).expect("the compiler's output is refused");
    if let Some(error) = run(&program, chosen(6)) {
        assert!(!matches!(error.kind(), ErrorKind::BadProgram(_)), "{error}");
    }
});
