#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's command: its arithmetic on a known trace, and its errors."""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PANEL = "eve-generic,width=320,height=240"
STRIDE = 320 * 4
BLACK = bytes(STRIDE * 240)
results = []


def check(name, ok, detail):
    results.append(ok)
    if not ok:
        print(f"# {detail!r}")
    print(f"{'ok' if ok else 'not ok'} {len(results)} {name}")


def bench(trace, panel=PANEL, profile="nominal", **environment):
    return subprocess.run([HERE / "bench.sh", panel, profile, *([trace] if trace else [])],
                          capture_output=True, text=True, env={**os.environ, **environment})


def figures(done):
    return dict(pair.split("=", 1) for pair in done.stdout.split())


def refused(name, done, words):
    check(f"refuses {name}", done.returncode and not done.stdout and words in done.stderr, done)


def known_traces(folder):
    dots = bytearray(BLACK)
    for x, y in (10, 5), (14, 5), (109, 24):
        dots[y * STRIDE + x * 4] = 0xff
    path = folder / "three dots $x.xrgb"
    path.write_bytes(BLACK + dots + BLACK)
    plain = bench(path)
    got = figures(plain)
    want = {"trace": "three_dots__x", "frames": "3", "box_bytes": "4000", "spans_bytes": "44",
            "bytes_per_frame": "15", "wrong_pixels": "0"}
    check("counts three pixels", not plain.returncode and want.items() <= got.items(), plain)
    check("charges 10 us a message", abs(1e6 / float(got["fps"]) - 14) < 0.1, got)

    subprocess.run(["zstd", "-q", path], check=True)
    packed = figures(bench(f"{path}.zst"))
    check("reads zstd", want.items() <= packed.items(), packed)

    chart = subprocess.run([HERE / "chart.py"], input=plain.stdout, capture_output=True, text=True)
    check("draws a chart", ">three_dots__x<" in chart.stdout and "</svg>" in chart.stdout, chart)

    path.write_bytes(BLACK + random.Random(1).randbytes(len(BLACK)))
    got = figures(bench(path))
    check("noise takes the wire's time", 24 < float(got["fps"]) < 3750000 / 153600, got)

    pi = figures(bench(path, PANEL + ",pi=5"))
    check("a Pi 5 has 25 MHz", 19.5 < float(pi["fps"]) < 3125000 / 153600, pi)
    for name in "3", "zero2":
        pi = figures(bench(path, f"{PANEL},pi={name}"))
        check(f"pi={name} has 28.6 MHz", 22.5 < float(pi["fps"]) < 3571429 / 153600, pi)
    check("gives no rate with the CPU unless it has counted", "fps_with_cpu" not in pi, pi)
    for rotation in 90, 180, 270:
        turned = bench(path, f"{PANEL},rotate={rotation}")
        check(f"turns by {rotation}", figures(turned).get("wrong_pixels") == "0", turned)
    return path


def motion(folder):
    path = folder / "film"
    path.write_bytes(random.Random(2).randbytes(4 * len(BLACK)))
    exact = figures(bench(path))
    lossy = figures(bench(path, PANEL + ",motion=on"))
    check("is exact unless asked", "psnr_db" not in exact and float(exact["fps"]) < 25, exact)
    check("noise in motion is fast, poor, and ends exact",
          float(lossy["fps"]) > 50 and 8 < float(lossy["psnr_db"]) < 16
          and 260 < int(lossy["settle_ms"]) < 300 and lossy["wrong_pixels"] == "0", lossy)
    check("counts the lossy frames", float(lossy["lossy_share"]) > 0.6, lossy)
    auto = figures(bench(path, PANEL + ",motion=auto"))
    check("takes motion=auto for on", auto.get("psnr_db") == lossy["psnr_db"], auto)


def install_spellings(trace):
    def rate(panel):
        return figures(bench(trace, panel)).get("fps")

    plain = rate(PANEL + ",speed=20000000,rotate=270")
    typed = rate("eve-generic,hactive=320px,VACTIVE=240,speed=20 MHz,rotate=-90,invx,reset_gpio=22")
    check("takes parameters as make install does", plain and typed == plain != rate(PANEL), typed)
    check("keeps to the chip's 30 MHz", rate(PANEL + ",speed=50MHz") == rate(PANEL), None)


def banding(folder):
    def level(grey):
        path = folder / "grey"
        row = b"".join(bytes([grey(x)] * 4) for x in range(320))
        path.write_bytes(BLACK + row * 240)
        return float(figures(bench(path, PANEL))["banding"])

    # RGB565 shows 0 to 3 as black, so the mean error is 1.
    stripes = level(lambda x: x % 2 * 2)
    check("banding is the blurred error", stripes == 1, stripes)
    check("but not in flat colour or at edges", level(lambda x: 3 + x // 32 % 2 * 8) == 0, None)


def encoders(folder):
    path = folder / "shades"
    row = b"".join(bytes([x // 2, 90, 200 - x // 2, 0]) for x in range(320))
    path.write_bytes(BLACK + row * 240)
    got = figures(bench(path, MEASURE="encoders"))
    check("puts astcenc beside our encoder", "astcenc_ms" in got and float(got["encode_ms"]) > 0
          and all(36 < float(got[key]) < 99 for key in ("psnr_db", "astcenc_psnr_db")), got)


def bad_input(folder, good):
    path = folder / "bad"
    refused("a missing file", bench(path), "cannot read")
    refused("a folder", bench(folder), "cannot read")
    path.write_bytes(BLACK)
    refused("a single frame", bench(path), "at least 2")
    path.write_bytes(BLACK * 2 + b"cut")
    refused("a cut frame", bench(path), "ends 3 bytes into frame 3")
    path = folder / "bad.zst"
    path.write_bytes(subprocess.check_output(["zstd", "-c", good])[:-9])
    refused("a cut archive", bench(path), "cut short")
    refused("an unknown panel", bench(good, "nonesuch"), "no panel 'nonesuch'")
    refused("an unknown profile", bench(good, profile="fast"), "no profile 'fast'")
    refused("an unknown parameter", bench(good, PANEL + ",colour=1"), "no parameter 'colour'")
    refused("a word for a number", bench(good, PANEL + ",speed=high"), "not a number")
    refused("an unknown Pi", bench(good, PANEL + ",pi=6"), "pi=6 is not")
    refused("a parameter that it cannot model", bench(good, PANEL + ",bus-width=4"), "'bus-width'")
    refused("a bad pin", bench(good, PANEL + ",reset-gpio=99"), "GPIOs go from")
    refused("an unknown measure", bench(good, MEASURE="heat"), "MEASURE=heat is not")
    refused("an unknown workload", bench(None, ONLY="nonesuch"), "no workload matches")
    refused("a slant", bench(good, PANEL + ",rotate=45"), "is not 0, 90")
    refused("a speed out of range", bench(good, PANEL + ",speed=5"), "is not from")


print("KTAP version 1")
with tempfile.TemporaryDirectory() as name:
    noise = known_traces(Path(name))
    install_spellings(noise)
    bad_input(Path(name), noise)
    banding(Path(name))
    motion(Path(name))
    encoders(Path(name))
print(f"1..{len(results)}")
sys.exit(not all(results))
