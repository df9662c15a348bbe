"""The systems under comparison: how each one compiles and runs a program, and what a run costs."""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OURS = "MicroLisp"
#: A system that needs more seconds than this for a program is left out of its row.
PATIENCE = 120
Command = Sequence[str | Path]


@dataclass(frozen=True)
class System:
    key: str
    name: str
    #: Compiles a source file, writing only to the second path, and gives the command that runs it.
    prepare: Callable[[Path, Path], Command]
    lua: bool = False
    environment: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float | None


def build(*command: str | Path) -> None:
    subprocess.run(command, check=True, capture_output=True, stdin=subprocess.DEVNULL)


def without_imports(source: Path) -> str:
    return re.sub(r"^\(import .*$", "", source.read_text(), flags=re.MULTILINE)


def find(*names: str) -> str | None:
    return next(filter(None, map(shutil.which, names)), None)


def installed_systems(binaries: Path) -> list[System]:
    """MicroLisp, then the peers that are on the PATH."""

    def ours(source: Path, output: Path) -> Command:
        build(binaries / "mlc", "compile", source, "-o", output)
        return [binaries / "mlvm", "run", output]

    def interpreted(source: Path, output: Path) -> Command:
        return [*ours(source, output)[:-1], "--native", "never", output]

    def guile(source: Path, output: Path) -> Command:
        build("guild", "compile", "--r7rs", "-o", output, source)
        return ["guile", "--r7rs", "-c", f'(load-compiled "{output}")']

    systems = [System("microlisp", OURS, ours), System("interpreter", "Its interpreter", interpreted)]
    if find("guile") and find("guild"):
        systems.append(System("guile", "Guile", guile))
        systems.append(System("guile-nojit", "Guile, no JIT", guile, environment={"GUILE_JIT_THRESHOLD": "-1"}))
    if chez := find("chezscheme", "chez"):

        def chez_program(source: Path, output: Path) -> Command:
            text = output.with_suffix(".sps")
            text.write_text((ROOT / "benches/peers/chez.scm").read_text() + without_imports(source))
            script = output.with_suffix(".build")
            script.write_text(f'(compile-program "{text}" "{output}")')
            build(chez, "--script", script)
            return [chez, "--program", output]

        systems.append(System("chez", "Chez", chez_program))
    if steel := find("steel"):

        def steel_program(source: Path, output: Path) -> Command:
            output.write_text(without_imports(source))
            return [steel, output]

        systems.append(System("steel", "Steel", steel_program))
    if lua := find("lua5.4"):
        systems.append(System("lua", "Lua 5.4", lambda source, _: [lua, source], lua=True))
    if luajit := find("luajit"):
        systems.append(System("luajit", "LuaJIT", lambda source, _: [luajit, source], lua=True))
        systems.append(System("luajit-joff", "LuaJIT -joff", lambda source, _: [luajit, "-joff", source], lua=True))
    return systems


@dataclass
class Bench:
    binaries: Path
    systems: list[System]
    scratch: Path
    runs: int
    only: list[str] | None
    #: By program, then by system.
    seconds: dict[str, dict[str, float]] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text)
        return path

    def run(self, system: System, source: Path, runs: int | None = None) -> Cost | None:
        """The cost of a program that prints `ok`, or None if the system cannot run it."""
        try:
            command = system.prepare(source, self.scratch / f"{source.stem}.{system.key}")
            return self.measure(command, b"ok\n", system.environment, runs, PATIENCE)
        except (subprocess.CalledProcessError, ValueError) as problem:
            print(f"{system.name}, {source.name}: {problem}", file=sys.stderr)
            if system.name == OURS:
                self.failures.append(source.name)
            return None

    def measure(
        self,
        command: Command,
        expected: bytes | None = None,
        environment: dict[str, str] | None = None,
        runs: int | None = None,
        patience: int | None = None,
    ) -> Cost:
        """The least wall time of several whole-process runs, and the peak memory of one more."""
        variables = os.environ | (environment or {})

        def once(words: Command) -> float:
            start = time.perf_counter()
            done = subprocess.run(words, capture_output=True, stdin=subprocess.DEVNULL, cwd=self.scratch, env=variables)
            seconds = time.perf_counter() - start
            done.check_returncode()
            if expected is not None and done.stdout != expected:
                raise ValueError(f"printed {done.stdout[:100]!r}")
            return seconds

        # A child's peak counts the process that forked it, so the parent must be as small as GNU time.
        megabytes = None
        if sys.platform == "linux" and (gnu_time := find("time")):
            peak = self.scratch / "peak"
            limit = ["timeout", str(patience)] if patience else []
            once([*limit, gnu_time, "--format=%M", f"--output={peak}", *command])
            megabytes = int(peak.read_text()) / 1024
        return Cost(min(once(command) for _ in range(runs or self.runs)), megabytes)
