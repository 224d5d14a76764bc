# SPDX-License-Identifier: GPL-2.0-only
"""The facts that no datasheet gives, from the manual's symptom tables, and what settles each."""

from __future__ import annotations

from typing import NamedTuple


class Fact(NamedTuple):
    """Each field but the title and the hint is a list of words."""

    title: str
    parameters: str = ""  # those that the manual offers, should the assumption be wrong
    steps: str = ""  # of selftest, which must all pass
    given_up: str = ""  # what the driver gives up if it is wrong
    keys: str = ""  # statistics to record
    hint: str = ""  # how to test it, if selftest did not


FACTS = {
    "eve": [
        Fact("The chip answers", "checks", "chip", "reads coprocessor", "chip"),
        Fact("The backlight's polarity", "backlight-active", "dimming"),
        Fact("The backlight's PWM rate suits it", "backlight-hz", "steady"),
        Fact("The clock suits the glass", "crystal", "lit steady stripes", "",
             "clock_source pixel_clock_khz"),
        Fact("MISO has enough margin", "drive-ma read-speed", "repairs", "read_clock",
             "spi_read_hz recovered_reads"),
        Fact("The driver's checks agree with the chip", "checks", "repairs",
             "register_check video_check pixel_check"),
        Fact("The co-processor copies as in the driver's test", "raw_updates", "scroll", "copies",
             "planner overlap_down overlap_up"),
        Fact("ASTC is drawn right, and fast enough", "motion", "lossy", "motion", "frames_lossy",
             "too few lossy frames were shown"),
        Fact("The chip turns a picture fast enough", "raw_updates", "turned", "", "chip_turns",
             "set rotate=90, and test again"),
        Fact("The screen stays dark while blanked", hint="blank it for a minute, and look"),
        Fact("The screen stays dark when the Pi halts", hint="halt the Pi, and look"),
    ],
    "resistive": [
        Fact("The touch panel's range and direction", "calibration", "aim"),
        Fact("The touch threshold", "touch-threshold", "ghosts hold drag"),
    ],
    "ssd1963": [
        Fact("How the glass is enabled", "gpio-levels ttl-mode", "lit"),
        Fact("The reference clock and the pixel clock", "reference-hz clock-frequency",
             "lit steady", "pll_lock", "pll_hz pixel_hz"),
        Fact("The porches", "hbp vbp", "edges"),
        Fact("The pixel clock's edge", "pixelclk-active", "stripes"),
        Fact("The glass's depth", "panel-bits", "colours shades"),
        Fact("The order of red and blue", "bgr", "colours"),
        Fact("The scan direction", "flip-x flip-y", "upright"),
        Fact("The write cycle is long enough", "cycle-ns backend", "scroll video repairs",
             "write_speed", "backend measured_cycle_ns recovered_pixels"),
        Fact("The chip reads back", "checks", "chip repairs",
             "read_speed read_back reads registers", "readable"),
        Fact("What lights the backlight", "backlight-pwm-hz", "lit dimming"),
        Fact("Restarting the PLL does not blink", "relock-ms", keys="relocks",
             hint="without RD, set relock-ms=30000, and watch for a minute"),
    ],
    "wf57m": [
        Fact("The time that the module takes to start", "boot-ms", "chip", "", "resets"),
        Fact("It answers commands", "checks", "chip lit", "pacing", "link"),
        Fact("It erases its icon layer", "pixels-only", "lit", "icon_erase"),
        Fact("It answers in time", "timeout-ms ack-pause-ms", "repairs", "", "recovered_silence"),
        Fact("It takes the shapes that are sent", "fill lines", "counter edges repairs", "",
             "recovered_refusal fills lines outlines"),
        Fact("It draws outlines as assumed", "pixels-only", "counter stripes shades"),
        Fact("The SPI mode, pauses and busy bit",
             "spi-mode speed byte-gap-us busy-delay-us delay-us", "spi counter shades",
             hint="the module is on the UART"),
        Fact("The touch poll", "touch", "ghosts aim", "", "touch_reports"),
        Fact("The range of touch positions", "sizex sizey", "aim", "touch_range",
             "touch_largest_x touch_largest_y"),
        Fact("The time between touch reports", "touch-release-ms", "hold drag"),
        Fact("The last point is repeated after a lift", hint="tap once after a boot, under evtest"),
        Fact("The PWM pin's scale is linear", hint="measure its frequency"),
    ],
    "touch": [
        Fact("How the sensor is mounted, and its range", "invx invy swapxy", "aim",
             "range touch_range", "largest_x largest_y"),
        Fact("Idle reads do no harm", "touch-idle-reads", "ghosts repairs", "idle_reads"),
        Fact("The driver's checks agree with the touch chip", "checks", "drag",
             "checksums count read_back", "bad_reports unconfirmed"),
        Fact("A resting finger is reported again", "touch-release-ms", "hold"),
        Fact("The protocol, the report format and the firmware", "", "aim",
             "protocol format fingers", "chip foreign_reports"),
        Fact("No report is missed", "touch-poll-ms", "drag", "irq", "irq polls"),
        Fact("Fingers beyond ten register", hint="WF50F: put down eleven, under evtest"),
        Fact("A finger that is down at the start counts", hint="hold one down during a boot"),
    ],
}


def judge(fact: Fact, verdicts: dict[str, str], degraded: dict[str, str],
          stats: dict[str, str]) -> tuple[str, str]:
    """holds, doubted or open, and the evidence."""
    steps = fact.steps.split()
    against = [f"'{step}' failed" for step in steps if verdicts.get(step) == "FAIL"]
    against += [f"{name}: {degraded[name]}" for name in fact.given_up.split() if name in degraded]
    untested = [step for step in steps if verdicts.get(step) not in ("ok", "note")]
    figures = [f"{key}={stats[key]}" for key in fact.keys.split() if key in stats]
    if against:
        return "doubted", "; ".join(against + figures)
    if fact.given_up and "checks" in degraded:
        return "open", "; ".join(["checks=off is set", *figures])
    if untested or not steps:
        return "open", "; ".join([fact.hint or f"not tested: {', '.join(untested)}", *figures])
    return "holds", "; ".join(figures)
