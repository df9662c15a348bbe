//! The first byte chooses the dialect and the options, and the rest is source. It must give either
//! errors that render, or an image that survives encoding, verifies, loads and runs.
#![no_main]

use std::cell::Cell;
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

use libfuzzer_sys::Corpus;
use microlisp_bytecode::{Environment, Evaluator, Input, Refusal, Request, encode};
use microlisp_compiler::{Compiler, DIALECTS, Options, Session, Style};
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

fn compiler_for(choices: u8) -> &'static Compiler {
    static COMPILERS: [OnceLock<Compiler>; 64] = [const { OnceLock::new() }; 64];
    let chosen = |bit: u8| choices & 1 << bit != 0;
    COMPILERS[usize::from(choices) % COMPILERS.len()].get_or_init(|| {
        compiler(Options {
            lang: DIALECTS.get(usize::from(choices & 7)),
            optimise: !chosen(3),
            exact: chosen(4),
            late_bound: chosen(5),
            ..Options::default()
        })
    })
}

/// Whether the source has macros that may never stop. The compiler's own limits end them only after
/// the work of thousands of inputs, so they are first tried as `eval` would, on little fuel.
fn runs_away(compiler: &Compiler, source: &[u8]) -> bool {
    let text = &String::from_utf8_lossy(source);
    if !["syntax", "macro"].iter().any(|word| text.to_ascii_lowercase().contains(word)) {
        return false;
    }
    let spent = Cell::new(0);
    let request = Request {
        input: Input::Text { name: "input", text },
        environment: Environment::Interaction,
        may_read_files: false,
        memory_limit: 16 << 20,
        pay: &|steps| spent.replace(spent.get() + steps) < 100_000,
    };
    let outcome = Session::new(compiler.clone()).compile(request, &|_| false);
    matches!(outcome, Err(Refusal::Stopped | Refusal::OutOfMemory))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let &[choices, ref source @ ..] = bytes else { return Corpus::Reject };
    let compiler = compiler_for(choices);
    if runs_away(compiler, source) {
        return Corpus::Reject;
    }
    let mut compiled = compiler.compile(Path::new("input"), source);
    assert_eq!(compiled.image.is_none(), compiled.report.has_errors());
    compiled.report.diagnostics.truncate(5);
    compiled.report.render(Style::Plain);
    let Some(image) = compiled.image else { return Corpus::Keep };
    let program = Program::from_bytes(&encode(&image)).expect("the compiler's output is refused");
    if let Some(error) = run(&program, choices & 1 << 6 != 0) {
        assert!(!matches!(error.kind(), ErrorKind::BadProgram(_)), "{error}");
    }
    Corpus::Keep
});
