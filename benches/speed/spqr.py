"""SuiteSparseQR's rank of a design's rigidity matrix, through the system's own library (Debian's `libspqr`).

It takes designs of hinges, sliders and bars whose bodies stand at the origin.
"""

from __future__ import annotations

import ctypes
import math
import os
import sys
from collections.abc import Iterator
from ctypes.util import find_library
from itertools import accumulate, chain
from time import process_time

from .families import AXES, Json, Point

DEFAULT_ORDERING = 7
REAL = 1
TOLERANCE = 1e-8
#: Room for a `cholmod_common`, which is some kilobytes, and which only the library reads.
COMMON_BYTES = 1 << 16


class Sparse(ctypes.Structure):
    """The first fields of a `cholmod_sparse`."""

    _fields_ = (
        ("rows", ctypes.c_size_t),
        ("columns", ctypes.c_size_t),
        ("room", ctypes.c_size_t),
        ("starts", ctypes.POINTER(ctypes.c_int64)),
        ("indices", ctypes.POINTER(ctypes.c_int64)),
        ("counts", ctypes.c_void_p),
        ("values", ctypes.POINTER(ctypes.c_double)),
    )


def cross(a: Point, b: Point) -> Point:
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def minus(a: Point, b: Point) -> Point:
    return [x - y for x, y in zip(a, b, strict=True)]


def unit(vector: Point) -> Point:
    return [x / math.hypot(*vector) for x in vector]


def wrenches(constraint: Json) -> Iterator[tuple[Point, Point]]:
    """Each row as a couple, and a force through the first element's point."""
    first, second = constraint["geometry"]
    none = (0, 0, 0)
    if constraint["kind"] == "point-point-distance":
        yield none, unit(minus(first["point"], second["point"]))
        return
    axis = unit(first["direction"])
    across = unit(max((cross(axis, other) for other in AXES), key=lambda vector: math.hypot(*vector)))
    square = (across, cross(axis, across))
    couples, forces = (AXES, square) if constraint["kind"] == "slider" else (square, AXES)
    yield from ((couple, none) for couple in couples)
    yield from ((none, force) for force in forces)


def columns_of(design: Json) -> tuple[int, list[list[tuple[int, float]]]]:
    """How many rows there are, and each column's entries. A body turns about its first joint, in units of 10."""
    joints = reversed(design["constraints"])
    centres = {body: at["point"] for it in joints for body, at in zip(it["bodies"], it["geometry"], strict=True)}
    free: dict[str, list[list[tuple[int, float]]]] = {
        body["id"]: [[] for _ in range(6)] for body in design["bodies"] if not body.get("grounded")
    }
    rows = [(constraint, *wrench) for constraint in design["constraints"] for wrench in wrenches(constraint)]
    for row, (constraint, couple, force) in enumerate(rows):
        for body, sign in zip(constraint["bodies"], (1, -1), strict=True):
            moment = cross(minus(constraint["geometry"][0]["point"], centres[body]), force)
            entries = [*(own + lever / 10 for own, lever in zip(couple, moment, strict=True)), *force]
            for column, entry in zip(free.get(body, ()), entries, strict=False):
                if entry:
                    column.append((row, sign * entry))
    return len(rows), list(chain.from_iterable(free.values()))


def freedoms(design: Json) -> tuple[float, object]:
    """The processor time of the factorisation alone, on one thread, and the degrees of freedom."""
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    library = ctypes.CDLL(find_library("spqr") or sys.exit("libspqr is not installed"))
    library.cholmod_l_allocate_sparse.restype = ctypes.POINTER(Sparse)
    library.SuiteSparseQR_C.restype = ctypes.c_int64
    common = ctypes.create_string_buffer(COMMON_BYTES)
    library.cholmod_l_start(common)

    rows, columns = columns_of(design)
    starts = list(accumulate(map(len, columns), initial=0))
    sizes = map(ctypes.c_size_t, (rows, len(columns), starts[-1]))
    is_sorted, is_packed, symmetry = 1, 1, 0
    matrix = library.cholmod_l_allocate_sparse(*sizes, is_sorted, is_packed, symmetry, REAL, common)
    filled = matrix.contents
    for place, start in enumerate(starts):
        filled.starts[place] = start
    for place, (row, value) in enumerate(chain.from_iterable(columns)):
        filled.indices[place], filled.values[place] = row, value

    # No right-hand side is given, and none of the seven factors and products is asked for.
    options, nothing = (DEFAULT_ORDERING, ctypes.c_double(TOLERANCE), ctypes.c_int64(0), 0), 9 * [None]
    start_time = process_time()
    rank = library.SuiteSparseQR_C(*options, matrix, *nothing, common)
    return process_time() - start_time, len(columns) - rank
