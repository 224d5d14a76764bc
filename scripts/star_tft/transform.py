# SPDX-License-Identifier: GPL-2.0-only
"""Fits the way from a touch panel's raw readings to pixels of the glass."""

from __future__ import annotations

import struct
from typing import NamedTuple

from . import Error

Point = tuple[int, int]

ONE = 1 << 16
# The worst miss allowed, as a share of the longer side
TOLERANCE = 0.02
# The least spread of the readings across their line of best fit, in raw counts
MIN_SPREAD = 20
# Likewise where only range and orientation can be set, and a finger presses
AXES_TOLERANCE = 0.04
# A range this near a usual one, as a share of it, is taken to be that one.
SNAP = 0.02
USUAL_SIZES = (480, 600, 800, 1024, 1792, 2048, 4096, 16384)
MIN_SIZE, MAX_SIZE = 2, 32768


class Axis(NamedTuple):
    """One of a sensor's axes."""

    size: int
    inverted: bool
    miss: float  # the worst, in pixels


def on_glass(point: Point, width: int, height: int, rotation: int) -> Point:
    """Where a point of a picture of this size lies when the picture is turned clockwise."""
    x, y = point
    return {0: (x, y), 90: (height - 1 - y, x), 180: (width - 1 - x, height - 1 - y),
            270: (y, width - 1 - x)}[rotation]


def median(samples: list[Point]) -> Point:
    x, y = (sorted(values)[len(values) // 2] for values in zip(*samples))
    return x, y


def fit_axis(raw: list[Point], wanted: list[int]) -> tuple[float, float, float]:
    """The a, b and c for which a * x + b * y + c is nearest to what is wanted."""
    mean_x, mean_y = (sum(values) / len(raw) for values in zip(*raw))
    xs, ys = [x - mean_x for x, _ in raw], [y - mean_y for _, y in raw]

    def dot(first: list[float], second: list[float] | list[int]) -> float:
        return sum(one * other for one, other in zip(first, second))

    xx, xy, yy = dot(xs, xs), dot(xs, ys), dot(ys, ys)
    determinant = xx * yy - xy * xy
    if determinant <= (xx + yy) * len(raw) * MIN_SPREAD**2:
        raise Error("the readings hardly change along one axis, so nothing was saved. Press each "
                    "cross, and check the touch panel's four-wire cable")
    a = (dot(xs, wanted) * yy - dot(ys, wanted) * xy) / determinant
    b = (dot(ys, wanted) * xx - dot(xs, wanted) * xy) / determinant
    return a, b, sum(wanted) / len(raw) - a * mean_x - b * mean_y


def fit(raw: list[Point], glass: list[Point], longer_side: int) -> tuple[str, float]:
    """The overlay's calibration parameter, and the worst miss in pixels."""
    axes = [fit_axis(raw, list(wanted)) for wanted in zip(*glass)]
    miss = max(abs(a * x + b * y + c - wanted) for (x, y), target in zip(raw, glass)
               for (a, b, c), wanted in zip(axes, target))
    cells = [round(value * ONE) for axis in axes for value in axis]
    if miss > TOLERANCE * longer_side or any(abs(cell) >> 31 for cell in cells):
        raise Error(f"the presses disagree by {miss:.0f} pixels, so nothing was saved. Try again "
                    "with a stylus, on the middle of each cross")
    return struct.pack(">6i", *cells).hex(), miss


def fit_size(raw: list[int], wanted: list[int], pixels: int, inverted: bool) -> Axis:
    """The range from 0 that puts these readings nearest to those pixels."""
    shares = [(pixels - 0.5 - at if inverted else at + 0.5) / pixels for at in wanted]
    size = (sum((value + 0.5) * share for value, share in zip(raw, shares))
            / sum(share * share for share in shares))
    usual = min((pixels, *USUAL_SIZES), key=lambda other: abs(other - size))
    whole = usual if abs(usual - size) <= SNAP * usual else round(size)
    whole = min(max(whole, MIN_SIZE), MAX_SIZE)
    miss = max(abs((value + 0.5) / whole - share) for value, share in zip(raw, shares))
    return Axis(whole, inverted, miss * pixels)


def fit_axes(raw: list[Point], glass: list[Point], size: Point) -> tuple[Axis, Axis, bool]:
    """The sensor's X and Y, and whether they are swapped against a glass of this size."""
    def best(axis: int, side: int) -> Axis:
        return min((fit_size([point[axis] for point in raw], [point[side] for point in glass],
                             size[side], inverted) for inverted in (False, True)),
                   key=lambda found: found.miss)

    x, y, swapped = min((best(0, 0), best(1, 1), False), (best(0, 1), best(1, 0), True),
                        key=lambda found: max(found[0].miss, found[1].miss))
    if (miss := max(x.miss, y.miss)) > AXES_TOLERANCE * max(size):
        raise Error(f"the presses disagree by {miss:.0f} pixels with any range and orientation, so "
                    "nothing was saved. Try again with one finger, on the middle of each cross")
    return x, y, swapped


def by_axes(point: Point, x: Axis, y: Axis, swapped: bool, size: Point) -> Point:
    """Where these axes put a reading on a glass of this size."""
    shares = [abs(axis.inverted - (value + 0.5) / axis.size) for value, axis in zip(point, (x, y))]
    across, down = reversed(shares) if swapped else shares
    return int(across * size[0]), int(down * size[1])


def for_driver(raw: list[Point], picture: list[Point], size: Point, ranges: list[Point]) -> str:
    """The text for an input device's "calibration" file, given the ranges of its axes."""
    numbers = []
    for wanted, pixels, (low, high) in zip(zip(*picture), size, ranges):
        units = (high - low + 1) / pixels
        a, b, c = fit_axis(raw, list(wanted))
        numbers += [a * units * ONE, b * units * ONE, low + (c + 0.5) * units - 0.5]
    return " ".join(str(round(number)) for number in numbers)


def axes_parameters(x: Axis, y: Axis, swapped: bool, size_name: str) -> list[str]:
    switches = {"invx": x.inverted, "invy": y.inverted, "swapxy": swapped}
    return [f"{size_name}x={x.size}", f"{size_name}y={y.size}",
            *(name for name, on in switches.items() if on)]
