"""Time against size, beside the peers."""

from __future__ import annotations

from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from .figures import duration

FRAME_SECONDS = 1 / 60
MARKERS = "osD^vP<>X*h"
OUR_COLOURS = ("#1f62c9", "#00808c", "#6a4fc4", "#1a7a45", "#5b6676", "#0b2f66", "#5aa0e0", "#55b083", "#a58be0")
PEER_COLOURS = {"pyondsel": "#c3291f", "slvs": "#b57400", "pyrigi": "#c3291f"}


def draw(curves: dict[tuple[str, str], dict[int, float]], path: Path) -> None:
    # Text stays text, and the same figures give the same file.
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "isostat", "font.size": 9})
    figure = Figure(figsize=(9.6, 4.6), layout="constrained")
    checks, games = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    checks.set(title="A whole check, and a peer's solver alone", xlabel="Bodies")
    games.set(title="The bare (6,6) pebble game", xlabel="Vertices")

    for axes in (checks, games):
        own = [key for key in curves if (key[0] == "pebble game") == (axes is games)]
        for index, (family, program) in enumerate(own):
            sizes, seconds = zip(*sorted(curves[family, program].items()), strict=True)
            style = f"{MARKERS[index % len(MARKERS)]}{'--' if program in PEER_COLOURS else '-'}"
            colour = PEER_COLOURS.get(program, OUR_COLOURS[index % len(OUR_COLOURS)])
            label = program if axes is games else f"{program}, {family}"
            axes.loglog(sizes, seconds, style, color=colour, label=label, markersize=4, linewidth=1.4)
        axes.axhline(FRAME_SECONDS, color="#7b8797", linestyle=":", linewidth=1, label="a frame at 60 Hz")
        axes.xaxis.set_major_formatter(FuncFormatter(lambda size, _: f"{size:,.0f}"))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda seconds, _: duration(seconds)))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_minor_locator(NullLocator())
        axes.grid(color="#e8ebef")
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3, frameon=False)

    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
