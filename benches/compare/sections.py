"""The measurements. Each section gives its tables."""

from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean

from report import Table
from systems import OURS, ROOT, Bench, Cost, build, find

PROGRAMS = ROOT / "benches/programs"
STARTS = 100


def ratio(ours: float | None, theirs: float | None) -> str:
    return f"{ours / theirs:.2f}" if ours and theirs else ""


def amount(value: float | None, digits: int = 2) -> str:
    return "" if value is None else f"{value:.{digits}f}"


def programs(bench: Bench) -> Iterator[Table]:
    costs: dict[str, dict[str, Cost]] = {}
    for source in sorted(path for path in PROGRAMS.iterdir() if path.suffix in (".scm", ".ss")):
        if bench.only and source.stem not in bench.only:
            continue
        row = costs[source.stem] = {}
        for system in bench.systems:
            program = source.with_suffix(".lua") if system.lua else source
            if program.exists() and (cost := bench.run(system, program)):
                row[system.name] = cost
        bench.seconds[source.stem] = {name: cost.seconds for name, cost in row.items()}
    peers = [system.name for system in bench.systems[1:]]

    def table(title: str, unit: str, figure: Callable[[Cost], float | None]) -> Table:
        rows = {name: {system: figure(cost) for system, cost in row.items()} for name, row in costs.items()}
        lines = [
            [name, amount(row.get(OURS)), *(ratio(row.get(OURS), row.get(peer)) for peer in peers)]
            for name, row in rows.items()
        ]
        means = []
        for peer in peers:
            ratios = [a / b for row in rows.values() if (a := row.get(OURS)) and (b := row.get(peer))]
            means.append(f"**{geometric_mean(ratios):.2f}**" if ratios else "")
        return Table(title, ["Program", f"{OURS}, {unit}", *peers], [*lines, ["**Geometric mean**", "", *means]])

    yield table("Time, as a multiple of each peer's", "s", lambda cost: cost.seconds)
    yield table("Peak memory, as a multiple of each peer's", "MB", lambda cost: cost.megabytes)


def startup(bench: Bench) -> Iterator[Table]:
    scheme = bench.write("line.scm", '(display "ok\\n")\n')
    lua = bench.write("line.lua", 'print("ok")\n')
    costs = {f"{OURS}, from source": bench.measure([bench.binaries / "mlvm", "run", scheme], b"ok\n", runs=STARTS)}
    for system in bench.systems:
        if cost := bench.run(system, lua if system.lua else scheme, STARTS):
            costs[f"{OURS}, from bytecode" if system.name == OURS else system.name] = cost
    base = costs["Lua 5.4"].seconds if "Lua 5.4" in costs else None
    rows = [
        [name, amount(cost.seconds * 1000), ratio(cost.seconds, base), amount(cost.megabytes, 1)]
        for name, cost in costs.items()
    ]
    yield Table("Start-up of a one-line program", ["System", "ms", "Times Lua 5.4", "Peak MB"], rows)


def generated(bench: Bench, lines: int) -> Path:
    """A program of ten-line procedures, each of which uses the one before."""
    count = lines // 10
    procedures = (
        f"""(define (step{n} items total)
  (let loop ((rest items) (sum total) (seen '()))
    (cond ((null? rest)
           (if (< sum {n}) (step{n - 1} (reverse seen) sum) (step{n - 1} seen (- sum {n}))))
          ((and (pair? (car rest)) (memq (caar rest) '(add{n} skip)))
           (loop (cdr rest) (+ sum (length (car rest))) seen))
          ((string? (car rest))
           (loop (cdr rest) sum (cons (string-append (car rest) "{n}") seen)))
          (else (let* ((x (* (car rest) {n % 7 + 2})) (y (modulo x 101)))
                  (loop (cdr rest) (+ sum y) (map (lambda (z) (if (eqv? z x) y z)) seen)))))))
"""
        for n in range(1, count + 1)
    )
    text = f"(define (step0 items total) total)\n{''.join(procedures)}(display (step{count} (read) 0))\n"
    return bench.write(f"lines{lines}.scm", text)


def compile_cost(bench: Bench, lines: int) -> Cost:
    return bench.measure([bench.binaries / "mlc", "compile", generated(bench, lines)])


def compile_time(bench: Bench) -> Iterator[Table]:
    costs = {"mlc compile": compile_cost(bench, 10_000)}
    if any(system.key == "guile" for system in bench.systems):
        costs["guild compile"] = bench.measure(["guild", "compile", "-o", "lines.go", generated(bench, 10_000)], runs=1)
    ours = costs["mlc compile"].seconds
    rows = [
        [f"`{name}`", amount(cost.seconds, 3), amount(cost.seconds / ours, 0), amount(cost.megabytes, 0)]
        for name, cost in costs.items()
    ]
    yield Table("Compiling 10,000 lines", ["Compiler", "s", "Times mlc", "Peak MB"], rows)


def scaling(bench: Bench) -> Iterator[Table]:
    def run(text: str) -> Cost:
        return bench.measure([bench.binaries / "mlvm", "run", bench.write("scaling.scm", text)], b"ok")

    def live_data(n: int) -> Cost:
        return run(
            f"""(define (rows n made) (if (= n 0) made (rows (- n 1) (cons (vector n (list n)) made))))
                (if (= {n} (length (rows {n} '()))) (display "ok"))"""
        )

    def recursion(n: int) -> Cost:
        return run(
            f"""(define (count-down n) (if (= n 0) '() (cons n (count-down (- n 1)))))
                (if (= {n} (length (count-down {n}))) (display "ok"))"""
        )

    checks: list[tuple[str, int, Callable[[int], Cost]]] = [
        ("Lines of source", 10_000, lambda lines: compile_cost(bench, lines)),
        ("Live rows of data", 1_000_000, live_data),
        ("Recursion depth", 1_000_000, recursion),
    ]
    rows = []
    for name, n, cost in checks:
        small, large = cost(n), cost(10 * n)
        growth = [ratio(large.seconds, small.seconds), ratio(large.megabytes, small.megabytes)]
        rows.append([name, f"{n:,} to {10 * n:,}", f"{small.seconds:.3f} to {large.seconds:.3f}", *growth])
    yield Table("Ten times the size", ["What grows", "Size", "s", "Times the time", "Times the memory"], rows)


def size(bench: Bench) -> Iterator[Table]:
    if not (luac := find("luac5.4")):
        return
    output = bench.scratch / "stripped"
    rows, ratios = [], []
    for twin in sorted(PROGRAMS.glob("*.lua")):
        build(bench.binaries / "mlc", "compile", "--strip", twin.with_suffix(".scm"), "-o", output)
        ours = output.stat().st_size
        build(luac, "-s", "-o", output, twin)
        theirs = output.stat().st_size
        rows.append([twin.stem, str(ours), str(theirs), ratio(ours, theirs)])
        ratios.append(ours / theirs)
    rows.append(["**Geometric mean**", "", "", f"**{geometric_mean(ratios):.2f}**"])
    yield Table("Stripped bytecode, in bytes", ["Program", "`mlc --strip`", "`luac -s`", "Ratio"], rows)
