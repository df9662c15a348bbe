"""Measures the collector: resident size, pauses, time beside another build, and scaling."""

import argparse
import math
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
MIB = 1 << 20
SHAPES = ["lists", "vector", "table", "mixed"]


@dataclass
class Run:
    output: str
    seconds: float
    peak_mib: float


def run(mlvm: Path, *arguments: object, stdin: Path | None = None, fails: bool = False) -> Run:
    """Times are the processor's, so that other work on the machine counts for little."""
    with open(stdin or os.devnull) as source:
        command = [str(part) for part in (mlvm, "run", *arguments)]
        child = subprocess.Popen(command, stdin=source, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert child.stdout
    output = child.stdout.read().decode()
    _, status, usage = os.wait4(child.pid, 0)
    if ("ran out of memory" not in output) if fails else status != 0:
        raise SystemExit(f"{' '.join(command)} ended with status {status}:\n{output}")
    return Run(output.strip(), usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def steady(mlvm: Path, shape: str, mib: int, rounds: int, limit: str = "8G") -> Run:
    return run(mlvm, "--max-heap", limit, HERE / "steady.scm", shape, mib, rounds)


def resident(options: argparse.Namespace) -> None:
    """Peak resident size over --max-heap"""
    for kind in ["pairs", "bignums", "mixed", "holes"]:
        for mib in [16, 64, 256, 1024]:
            filled = run(options.mlvm, "--max-heap", f"{mib}M", HERE / "fill.scm", kind, mib * MIB, fails=True)
            print(f"{kind}, {mib}M filled: {filled.peak_mib:.0f} MiB, {filled.peak_mib / mib:.2f}")
    peak = steady(options.mlvm, "lists", 640, 2, "900M").peak_mib
    print(f"640 MiB of lists under 900M: {peak:.0f} MiB, {peak / 900:.2f}")


def pauses(options: argparse.Namespace) -> None:
    """Longest pause with 1 GiB live and old data dying steadily"""
    for shape in SHAPES:
        result = steady(options.mlvm, shape, 1024, 3)
        print(f"{shape}: {result.output} ms, in a run of {result.seconds:.1f} s and {result.peak_mib:.0f} MiB")


def speed(options: argparse.Namespace) -> None:
    """Time beside the baseline, each the best of three"""
    if not options.baseline:
        return print("skipped, as there is no --baseline")
    ratios = []
    for program in [HERE.parent / "programs/trees.scm", *options.program]:
        given = program.with_suffix(".input")
        builds = (options.mlvm, options.baseline)
        turns = [[run(mlvm, program, stdin=given if given.exists() else None) for mlvm in builds] for _ in range(3)]
        ours, theirs = (min(runs, key=lambda one: one.seconds) for runs in zip(*turns))
        ratios.append(ours.seconds / theirs.seconds)
        memory = f"{ours.peak_mib:.0f} MiB beside {theirs.peak_mib:.0f}"
        print(f"{program.stem}: {ours.seconds:.2f} s beside {theirs.seconds:.2f}, {ratios[-1]:.2f}; {memory}")
    print(f"geometric mean: {math.prod(ratios) ** (1 / len(ratios)):.2f}")


def scaling(options: argparse.Namespace) -> None:
    """Time and memory at 1,000 MiB live, over those at 100"""
    for shape in SHAPES:
        small, large = (steady(options.mlvm, shape, mib, 3) for mib in (100, 1000))
        print(f"{shape}: time {large.seconds / small.seconds:.1f}, memory {large.peak_mib / small.peak_mib:.1f}")


def reuse(options: argparse.Namespace) -> None:
    """Resident size after the live data shrinks, and after a long run with mixed sizes"""
    before, after, _ = run(options.mlvm, HERE / "shrink.scm", 1024).output.split()
    print(f"a hundredth of 1 GiB kept: from {before} MiB to {after}")
    for rounds in [10, 100]:
        print(f"50 MiB replaced {rounds} times: {steady(options.mlvm, 'mixed', 50, rounds).peak_mib:.0f} MiB")


def main() -> None:
    measures = {measure.__name__: measure for measure in (resident, pauses, speed, scaling, reuse)}
    parser = argparse.ArgumentParser(prog="benches/heap", description=__doc__)
    parser.add_argument("--only", action="append", choices=list(measures), help="take this measure")
    parser.add_argument("--mlvm", type=Path, default=HERE.parent.parent / "target/release/mlvm")
    parser.add_argument("--baseline", type=Path, help="another mlvm, to compare times with")
    parser.add_argument("program", type=Path, nargs="*", help="more to time; NAME.input is its input")
    options = parser.parse_args()
    for name in options.only or measures:
        print(f"\n{measures[name].__doc__}", flush=True)
        measures[name](options)


main()
