"""The peers on the same inputs as isostat, with the answers compared."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from random import Random
from typing import NamedTuple

from .bench import PATIENCE_SECONDS, Bench
from .families import generate, tangled_edges
from .figures import at_least, at_most, duration, expect, print_table

COLUMNS = ("Peer", "Bodies", "Peer's time", "isostat's time", "Times as fast", "Answers")
LADDER_SIZES = (10, 30, 100, 300)
GRAPH_SIZES = (30, 100, 300, 1_000)
RANK_BODIES = 3_000
#: For a peer and a size, how many times as fast isostat is to be.
TARGETS = {("pyondsel", 100): 500, ("slvs", 100): 100, ("pyrigi", 1_000): 1_000}


class Result(NamedTuple):
    seconds: float
    answer: object


def run(bench: Bench) -> None:
    print_table(
        "Solvers on `ladder`",
        "isostat's time is a whole `check`, process start included, and the best of 10. A peer's is the best of 3 "
        "calls of its solver on a model already built, or one call if that takes over a second. `slvs` is not asked "
        f"which constraints are redundant, and `pyondsel` only assembles. Each is stopped at {bench.peer_timeout:g} s.",
        COLUMNS,
        (row for size in sizes(bench, LADDER_SIZES) for row in on_a_ladder(bench, size)),
    )
    print_table(
        "The bare (6,6) pebble game",
        "Six random spanning trees and a twentieth more edges, shuffled. Both times are of the game alone.",
        COLUMNS,
        (on_a_graph(bench, size) for size in sizes(bench, GRAPH_SIZES)),
    )


def run_rank(bench: Bench) -> None:
    def measure(family: str) -> list[str]:
        assembly = generate(family, bench.scaled(RANK_BODIES))
        path = bench.write(assembly.design())
        expect(f"the freedoms of {family}", bench.check(path)[1]["dof"], assembly.dof)
        ours, theirs = bench.processor_time(path), ask(bench, "spqr", path)
        head = [f"`{family}`", f"{len(assembly.bodies):,}"]
        if isinstance(theirs, str):
            return [*head, theirs, duration(ours), "", ""]
        answers = "agree" if theirs.answer == assembly.dof else f"**differ**: {theirs.answer} and {assembly.dof}"
        return [*head, duration(theirs.seconds), duration(ours), at_most(ours / theirs.seconds, 1), answers]

    print_table(
        "Beside SuiteSparseQR",
        "Processor time, the best of 3. SuiteSparseQR only finds the rank of a matrix already built, in its own order "
        "of rows. isostat's time is a whole `check` on all its threads, with every redundancy and what it repeats.",
        ("Design", "Bodies", "SuiteSparseQR", "isostat", "isostat ÷ SuiteSparseQR", "Freedoms"),
        map(measure, ("scissor", "miura", "lattice")),
    )


def sizes(bench: Bench, full: tuple[int, ...]) -> list[int]:
    return sorted({bench.scaled(size) for size in full})


def on_a_ladder(bench: Bench, size: int) -> Iterator[list[str]]:
    assembly = generate("ladder", size)
    bodies, path = len(assembly.bodies), bench.write(assembly.design())
    seconds, report = bench.check(path)
    state = report["placed"]["state"]
    expect(f"ladder {size}", (report["dof"], state), (assembly.dof, "assembled"))
    yield compare(bench, "slvs", "ladder", bodies, path, Result(seconds, report["dof"]), f"{report['dof']} freedoms")
    yield compare(bench, "pyondsel", "ladder", bodies, path, Result(seconds, state), "assembled as it stands")


def on_a_graph(bench: Bench, size: int) -> list[str]:
    edges = [(u, v) for u, v, _ in tangled_edges(size, Random(size))]
    path = bench.write({"vertices": size, "edges": edges})
    ours = json.loads(subprocess.check_output([bench.pebble_game, path], timeout=PATIENCE_SECONDS))
    rejected = len(edges) - 6 * (size - 1)
    expect(f"the edges rejected of a graph of {size}", len(ours["answer"]), rejected)
    return compare(bench, "pyrigi", "pebble game", size, path, Result(**ours), f"the same {rejected} edges rejected")


def compare(bench: Bench, peer: str, family: str, bodies: int, path: Path, ours: Result, agreed: str) -> list[str]:
    bench.curves[family, "isostat"][bodies] = ours.seconds
    head, theirs = [f"`{peer}` {version(peer)}", f"{bodies:,}"], ask(bench, peer, path)
    if isinstance(theirs, str):
        return [*head, theirs, duration(ours.seconds), "", ""]
    bench.curves[family, peer][bodies] = theirs.seconds
    ratio, target = theirs.seconds / ours.seconds, TARGETS.get((peer, bodies))
    speed = at_least(ratio, target) if target else f"{ratio:,.1f}"
    answers = f"agree: {agreed}" if theirs.answer == ours.answer else f"**differ**: {theirs.answer} and {ours.answer}"
    return [*head, duration(theirs.seconds), duration(ours.seconds), speed, answers]


def ask(bench: Bench, peer: str, path: Path) -> Result | str:
    """The peer's quickest result, or why it has none."""
    command = [sys.executable, "-m", "speed.peer", peer, str(path)]
    results: list[Result] = []
    while len(results) < 3 and all(result.seconds < 1 for result in results):
        try:
            ended = subprocess.run(command, capture_output=True, text=True, timeout=bench.peer_timeout, check=False)
        except subprocess.TimeoutExpired:
            return f"stopped at {bench.peer_timeout:g} s"
        if ended.returncode != 0:
            return f"fails: {(ended.stderr.strip().splitlines() or ['no message'])[-1]}"
        results.append(Result(**json.loads(ended.stdout.splitlines()[-1])))
    return min(results, key=lambda result: result.seconds)
