#!/usr/bin/env python3
"""Fills `corpus/` from the tests, examples and benchmarks. Usage: seed.py PATH-OF-MLC"""

import re
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.resolve().parent.parent
PROGRAMS = ["tests/programs/*/*", "examples/*", "benches/programs/*"]
# An input takes time in proportion to its length, and few faults need a long one.
LARGEST_SOURCE = 400
LARGEST_BYTECODE = 3000
# The magic, the version and the checksum; the length of the body follows, as a varint.
FIXED_HEADER = 9
# As the first byte of the compiler's input, it lets the source say what its dialect is.
NO_CHOICES = b"\x07"
# The first byte of the reader's input says what reads the rest.
READ, JSON, DECODE = b"\x00", b"\x01", b"\x02"
JSON_SEED = rb'{"a": [1, -2.5e3, true, false, null, "\n\u03bb\ud834\udd1e"], "": {}}'
OPENINGS = {".scm": b"", ".ss": b"#lang microlisp\n", ".ombra": b"#lang ombra\n"}


def save(target: str, seed: bytes) -> None:
    folder = HERE / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{zlib.crc32(seed):08x}").write_bytes(seed)


def pieces(source: bytes) -> list[bytes]:
    """Runs of whole top-level forms, less those that may name a file: the target has none."""
    runs = [b""]
    for form in re.split(rb"(?m)^(?=\()", source):
        if form.startswith((b"(include", b"(import")):
            continue
        if len(runs[-1] + form) > LARGEST_SOURCE:
            runs.append(b"")
        runs[-1] += form
    return [run for run in runs if 0 < len(run) <= 2 * LARGEST_SOURCE]


def compiled_body(mlc: str, program: Path, flag: str) -> bytes | None:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "seed.mlbc"
        subprocess.run([mlc, "compile", flag, program, "-o", output], capture_output=True)
        if not output.exists():
            return None
        rest = output.read_bytes()[FIXED_HEADER:]
    return rest[next(at for at, byte in enumerate(rest) if byte < 0x80) + 1 :]


def main(mlc: str) -> None:
    save("reader", JSON + JSON_SEED)
    for encoding in ["utf-8", "utf-16"]:
        save("reader", DECODE + "aλ𝄞\r\n\x85".encode(encoding))
    for program in sorted(path for pattern in PROGRAMS for path in ROOT.glob(pattern)):
        if program.suffix not in OPENINGS:
            continue
        source = program.read_bytes()
        for piece in pieces(source):
            save("reader", READ + piece)
            save("compiler", NO_CHOICES + OPENINGS[program.suffix] + piece)
        for flag in ["--strip", "-O0"] if len(source) <= LARGEST_BYTECODE else []:
            body = compiled_body(mlc, program, flag)
            if body and len(body) <= LARGEST_BYTECODE:
                save("loader", body)


if __name__ == "__main__":
    main(sys.argv[1])
