//! The input is the body of a bytecode file. It gets a header with the right checksum, so that the
//! fuzzer reaches the decoder, the verifier and, with whatever verifies, the interpreter.
#![no_main]

use microlisp_bytecode::{FORMAT_VERSION, Image, MAGIC, Verified, decode, disassemble, encode};
use microlisp_fuzz::{pick, run};

fn load(body: &[u8]) -> Option<Verified> {
    let mut file = [&MAGIC[..], &[FORMAT_VERSION], &crc32fast::hash(body).to_le_bytes()].concat();
    let mut length = body.len();
    while length >= 0x80 {
        file.push(length as u8 | 0x80);
        length >>= 7;
    }
    Verified::new(decode(&[&file, &[length as u8][..], body].concat()).ok()?).ok()
}

fn body(image: &Image) -> Vec<u8> {
    let mut rest = encode(image).into_iter().skip(MAGIC.len() + 1 + size_of::<u32>());
    rest.find(|&byte_of_length| byte_of_length < 0x80);
    rest.collect()
}

/// Puts in the place of one instruction another with the same effect on the stack. Unlike a changed
/// byte that often verifies, and is then code that no compiler would make.
fn transplant(verified: &Verified, seed: u32) -> Option<Image> {
    let original = verified.image();
    let mut image = original.clone();
    let mut places: Vec<_> = image.procedures.iter_mut().flat_map(|each| &mut each.code).collect();
    let place = places.swap_remove(pick(seed, 0, places.len())?);
    places.retain(|other| other.stack_effect(original) == place.stack_effect(original));
    *place = *places[pick(seed, 1, places.len())?];
    Some(image)
}

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let verified = seed.is_multiple_of(2).then(|| load(&data[..size])).flatten();
    match verified.and_then(|verified| transplant(&verified, seed)).map(|image| body(&image)) {
        Some(mutant) if mutant.len() <= max_size => {
            data[..mutant.len()].copy_from_slice(&mutant);
            mutant.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
});

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    drop(decode(body));
    let Some(verified) = load(body) else { return };
    assert!(!disassemble(&verified, &|_| None).is_empty());
    let program = verified.into();
    run(&program, false);
    run(&program, true);
});
