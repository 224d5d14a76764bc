#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""input.py cec|mouse|keyboard: an input device, until killed. SIGUSR1 taps its first key.

"cec" has the name, bus, property and axes of the one that a Raspberry Pi's HDMI port has.
"""

import fcntl
import os
import signal
import struct
import sys

CREATE, SETUP = 0x5501, 0x405C5503
SET_EVENT, SET_KEY, SET_RELATIVE, SET_PROPERTY = 0x40045564, 0x40045565, 0x40045566, 0x4004556E
EV_KEY, EV_REL, BUS_USB, BUS_CEC, POINTING_STICK = 1, 2, 3, 0x1E, 5
SHIFT, BUTTONS, REMOTE_KEYS = 42, [0x110, 0x111], [103, 105, 106, 108, 114, 115, 116, 0x160]
# The name, bus, keys, relative axes and properties
KINDS: dict[str, tuple[bytes, int, list[int], list[int], list[int]]] = {
    "cec": (b"vc4-hdmi-0", BUS_CEC, REMOTE_KEYS, [0, 1], [POINTING_STICK]),
    "mouse": (b"mouse", BUS_USB, BUTTONS, [0, 1], []),
    "keyboard": (b"keyboard", BUS_USB, [SHIFT, *range(1, 58)], [], []),
}


def main() -> None:
    name, bus, keys, axes, properties = KINDS[sys.argv[1]]
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])
    device = os.open("/dev/uinput", os.O_WRONLY)
    for request, bits in ((SET_EVENT, [EV_KEY, EV_REL] if axes else [EV_KEY]), (SET_KEY, keys),
                          (SET_RELATIVE, axes), (SET_PROPERTY, properties)):
        for bit in bits:
            fcntl.ioctl(device, request, bit)
    fcntl.ioctl(device, SETUP, struct.pack("4H80sI", bus, 0, 0, 1, name, 0))
    fcntl.ioctl(device, CREATE)
    while signal.sigwait([signal.SIGUSR1]):
        for event in ((EV_KEY, keys[0], 1), (0, 0, 0), (EV_KEY, keys[0], 0), (0, 0, 0)):
            os.write(device, struct.pack("llHHi", 0, 0, *event))


if __name__ == "__main__":
    main()
