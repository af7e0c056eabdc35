"""Measures isostat by itself and beside its peers, checks every answer, and prints Markdown."""

from __future__ import annotations

import gc
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from . import cold, conflict, live, peers, plot, stroke
from .bench import Bench, build
from .figures import hardware

PARTS = {
    "cold": cold.run,
    "edits": live.run_edits,
    "drag": live.run_drag,
    "conflict": conflict.run,
    "beside": live.run_beside,
    "peers": peers.run,
    "stroke": stroke.run,
    "rank": peers.run_rank,
}
PLOT = Path("docs/images/speed.svg")


def main() -> None:
    parser = ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--quick", action="store_true", help="a debug build at a thirtieth of the sizes, as a trial")
    parser.add_argument("--peer-timeout", type=float, default=90, metavar="SECONDS", help="90 by default")
    parser.add_argument("--plot", type=Path, metavar="FILE", help=f"by default {PLOT}, when cold and peers run in full")
    arguments = parser.parse_args()
    parts = arguments.parts or list(PARTS)
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"no part is called {unknown[0]}; the parts are {', '.join(PARTS)}")

    programs = build("dev" if arguments.quick else "release")
    print(hardware() + (" A trial: these figures mean nothing." if arguments.quick else ""))
    # The collector would pause the client in the middle of an edit, and flatter a check beside `json.loads`.
    gc.disable()
    with TemporaryDirectory() as folder:
        shrink = 30 if arguments.quick else 1
        bench = Bench(programs["isostat"], programs["pebble"], Path(folder), shrink, arguments.peer_timeout)
        for part in parts:
            PARTS[part](bench)
            gc.collect()

    in_full = {"cold", "peers"} <= set(parts) and not arguments.quick
    if bench.curves and (path := arguments.plot or (PLOT if in_full else None)):
        plot.draw(bench.curves, path)
        print(f"\nThe plot is in {path}.")


if __name__ == "__main__":
    main()
