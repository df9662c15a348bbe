//! The input is the body of a bytecode file. It gets a header with the right checksum, so that the
//! fuzzer reaches the decoder, the verifier and, with whatever verifies, the interpreter.
#![no_main]

use microlisp_bytecode::{FORMAT_VERSION, MAGIC, Verified, decode, disassemble};
use microlisp_fuzz::run;

fn with_header(body: &[u8]) -> Vec<u8> {
    let mut file = [&MAGIC[..], &[FORMAT_VERSION], &crc32fast::hash(body).to_le_bytes()].concat();
    let mut length = body.len();
    while length >= 0x80 {
        file.push(length as u8 | 0x80);
        length >>= 7;
    }
    [&file, &[length as u8][..], body].concat()
}

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    drop(decode(body));
    let Ok(Ok(verified)) = decode(&with_header(body)).map(Verified::new) else { return };
    assert!(!disassemble(&verified, &|_| None).is_empty());
    let program = verified.into();
    run(&program, false);
    run(&program, true);
});
