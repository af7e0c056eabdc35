"""What every part of the benchmark needs: the programs under test, the sizes, and the points for the plot."""

from __future__ import annotations

import json
import resource
import subprocess
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from threading import Timer

from .families import Json
from .figures import best_of

#: No run of isostat comes near this. It is here so that a hang ends.
PATIENCE_SECONDS = 120


@dataclass
class Bench:
    binary: str
    pebble_game: str
    folder: Path
    #: Every size is divided by this. Above 1 the figures show only that the benchmark works.
    shrink: int
    peer_timeout: float
    #: For each family and program, the seconds taken at each size.
    curves: dict[tuple[str, str], dict[int, float]] = field(default_factory=lambda: defaultdict(dict))

    def scaled(self, count: int) -> int:
        return max(count // self.shrink, 10)

    def write(self, content: Json) -> Path:
        path = self.folder / "input.isostat.json"
        path.write_text(json.dumps(content))
        return path

    def check(self, path: Path, *flags: str) -> tuple[float, Json]:
        """The seconds that a whole `isostat check --json` takes, from process start to last byte, and the report."""
        command = [self.binary, "check", str(path), "--json", *flags]
        runs = 3 if path.stat().st_size > 2**20 else 10
        seconds, ended = best_of(runs, lambda: run_to_end(command))
        if ended.returncode not in (0, 1):
            raise RuntimeError(f"isostat check ended with {ended.returncode}: {ended.stderr.decode()}")
        return seconds, json.loads(ended.stdout)

    def processor_time(self, path: Path) -> float:
        """The least of three whole checks, over all their threads."""

        def spent() -> float:
            usage = resource.getrusage(resource.RUSAGE_CHILDREN)
            return usage.ru_utime + usage.ru_stime

        def once() -> float:
            before = spent()
            run_to_end([self.binary, "check", str(path), "--json"])
            return spent() - before

        return min(once() for _ in range(3))


def run_to_end(command: list[str]) -> subprocess.CompletedProcess[bytes]:
    """A timeout in `subprocess.run` would poll for the exit, and add its naps to the time."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        watchdog = Timer(PATIENCE_SECONDS, process.kill)
        watchdog.start()
        output, errors = process.communicate()
        watchdog.cancel()
    return subprocess.CompletedProcess(command, process.returncode, output, errors)


def build(profile: str) -> dict[str, str]:
    """Builds the binary and the pebble game's timer, and returns their paths by name."""
    targets = ["--bin", "isostat", "--bench", "pebble"]
    command = ["cargo", "build", "--profile", profile, *targets, "--message-format", "json-render-diagnostics"]
    messages = map(json.loads, subprocess.check_output(command).splitlines())
    return {message["target"]["name"]: message["executable"] for message in messages if message.get("executable")}
