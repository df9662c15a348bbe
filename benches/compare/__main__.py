"""Measures MicroLisp beside whichever peers are installed: python3 benches/compare [SECTION...]"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import sections
from report import chart
from systems import ROOT, Bench, installed_systems

SECTIONS = {
    "programs": sections.programs,
    "startup": sections.startup,
    "compile": sections.compile_time,
    "scaling": sections.scaling,
    "size": sections.size,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/compare", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; all by default")
    parser.add_argument("--bin", type=Path, help="where mlc and mlvm are; by default they are built")
    parser.add_argument("--runs", type=int, default=3, help="the best of this many runs counts (3)")
    parser.add_argument("--only", metavar="NAME,...", help="run just these programs")
    parser.add_argument("--peers", metavar="NAME,...", help="of interpreter, guile, guile-nojit, chez, steel, lua, luajit, luajit-joff")
    parser.add_argument("--markdown", type=Path, metavar="FILE", help="also write the tables here")
    parser.add_argument("--chart", type=Path, metavar="FILE", help="draw the programs' times as SVG")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    if options.bin is None:
        subprocess.run(["cargo", "build", "--release", "-p", "microlisp"], cwd=ROOT, check=True)
    binaries = (options.bin or ROOT / "target/release").resolve()

    pages = []
    with tempfile.TemporaryDirectory() as scratch:
        systems = installed_systems(binaries)
        if options.peers is not None:
            systems = [systems[0], *(peer for peer in systems[1:] if peer.key in options.peers.split(","))]
        bench = Bench(binaries, systems, Path(scratch), options.runs, options.only and options.only.split(","))
        for name in options.sections or SECTIONS:
            for table in SECTIONS[name](bench):
                pages.append(table.markdown())
                print(pages[-1], flush=True)
    if options.markdown:
        options.markdown.write_text("\n".join(pages))
    if options.chart and bench.seconds:
        options.chart.write_text(chart(bench.seconds))
    if bench.failures:
        sys.exit(f"MicroLisp failed: {', '.join(bench.failures)}")


main()
