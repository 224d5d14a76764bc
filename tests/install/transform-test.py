#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The arithmetic of star-tft calibrate."""

import itertools
import os
import random
import struct

from ktap import contains, equal, main
from star_tft import Error, calibrate, transform

TARGETS = [(80, 48), (720, 48), (720, 432), (80, 432), (400, 240)]


def refusal(raw):
    try:
        return transform.fit(raw, TARGETS, 800)
    except Error as error:
        return str(error)


def random_panel(chance):
    """Mirrored, swapped, skewed and short of the converter's range."""
    spans = [chance.sample([chance.randrange(200), chance.randrange(824, 1024)], 2) for _ in "xy"]
    skew, order = chance.uniform(-0.03, 0.03), chance.choice([1, -1])

    def read(x, y):
        shares = (x / 800 + skew * y / 480, y / 480)
        return tuple(round(a + share * (b - a)) for share, (a, b) in zip(shares, spans))[::order]

    return read


def test_any_panel_is_met_within_two_pixels():
    chance = random.Random(int(os.environ.get("SEED") or 1))
    for _ in range(200):
        read = random_panel(chance)
        value, _ = transform.fit([read(*target) for target in TARGETS], TARGETS, 800)
        a, b, c, d, e, f = struct.unpack(">6i", bytes.fromhex(value))
        point = chance.randrange(800), chance.randrange(480)
        x, y = read(*point)
        got = (a * x + b * y + c) / 65536, (d * x + e * y + f) / 65536
        assert max(abs(one - other) for one, other in zip(got, point)) < 2, (point, got)


def test_a_stray_press_is_refused():
    contains(refusal([(100, 100), (900, 100), (900, 900), (100, 900), (560, 500)]), "disagree")


def test_a_dead_axis_is_refused():
    contains(refusal([(100, 500), (900, 502), (900, 499), (100, 501), (500, 500)]), "one axis")
    contains(refusal([(7, 7)] * 5), "one axis")


def sensor(glass, sizes, invx, invy, swap):
    """What a sensor reads at a pixel, if the driver is to invert and then swap."""
    def read(point):
        shares = [(at + 0.5) / pixels for at, pixels in zip(point, glass)][::-1 if swap else 1]
        return tuple(int((1 - share if inverted else share) * size)
                     for share, inverted, size in zip(shares, (invx, invy), sizes))

    return read


def crosses(glass, rotation):
    width, height = glass[::-1] if rotation % 180 else glass
    return [transform.on_glass((width * x // 10, height * y // 10), width, height, rotation)
            for x, y in calibrate.TARGETS]


def every_mounting():
    return itertools.product(itertools.product((False, True), repeat=3), (0, 90, 180, 270))


def test_range_and_all_eight_orientations_are_found_under_any_rotation():
    for compatible, name, glass, sizes in (
            ("raystar,rff500q", "size", (800, 480), (1792, 1024)),
            ("raystar,rff500q", "size", (800, 480), (480, 800)),
            ("winstar,wf50f", "range", (800, 480), (16384, 16384)),
            ("winstar,wf57m", "size", (320, 240), (800, 480))):
        for switches, rotation in every_mounting():
            read, targets = sensor(glass, sizes, *switches), crosses(glass, rotation)
            found, miss = calibrate.solve(calibrate.KINDS[compatible], list(map(read, targets)),
                                          targets, glass)
            equal(found, [f"{name}x={sizes[0]}", f"{name}y={sizes[1]}",
                          *itertools.compress(("invx", "invy", "swapxy"), switches)])
            assert miss < 1, miss


def test_a_finger_need_not_be_exact():
    chance = random.Random(int(os.environ.get("SEED") or 1))
    for switches, rotation in every_mounting():
        sizes = chance.randrange(300, 4096), chance.randrange(300, 4096)
        read, targets = sensor((800, 480), sizes, *switches), crosses((800, 480), rotation)
        raw = [read([at + chance.randint(-8, 8) for at in target]) for target in targets]
        x, y, swapped = transform.fit_axes(raw, targets, (800, 480))
        equal((x.inverted, y.inverted, swapped), switches)
        assert max(abs(x.size / sizes[0] - 1), abs(y.size / sizes[1] - 1)) < 0.045, (x, y, sizes)


def test_an_unusual_range_is_not_rounded():
    read = sensor((800, 480), (1400, 900), False, False, False)
    x, y, _ = transform.fit_axes(list(map(read, TARGETS)), TARGETS, (800, 480))
    assert abs(x.size - 1400) <= 1 and abs(y.size - 900) <= 1, (x, y)


def test_presses_that_no_range_explains_are_refused():
    for raw in (TARGETS[:4] + [(460, 240)], [(x, 200) for x, _ in TARGETS], [(0, 0)] * 5,
                [(x + 400, y) for x, y in TARGETS], [(x * 80, y) for x, y in TARGETS]):
        try:
            found = transform.fit_axes(raw, TARGETS, (800, 480))
        except Error as error:
            found = error
        contains(str(found), "disagree")


def test_rotation_turns_clockwise():
    equal([transform.on_glass((10, 20), *size, rotation) for rotation, size in
           ((0, (800, 480)), (90, (480, 800)), (180, (800, 480)), (270, (480, 800)))],
          [(10, 20), (779, 10), (789, 459), (20, 469)])


main(globals())
