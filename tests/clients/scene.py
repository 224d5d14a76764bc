#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The picture of scene.c, for SDL 2. The constants are those of SDL's headers."""

import ctypes
import struct
import sys

INIT_VIDEO, FULLSCREEN_DESKTOP = 0x20, 0x1001
QUIT, WINDOW_EVENT, FINGER_UP = 0x100, 0x200, 0x701
QUARTERS = ((255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255))
SQUARE = 40

sdl = ctypes.CDLL("libSDL2-2.0.so.0")


def create(name: str, *arguments: object) -> ctypes.c_void_p:
    sdl.SDL_GetError.restype = ctypes.c_char_p
    function = getattr(sdl, name)
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*arguments) or sys.exit(f"{name}: {sdl.SDL_GetError()}"))


def draw(renderer: ctypes.c_void_p, tap: tuple[float, ...]) -> None:
    def fill(colour: tuple[int, int, int], *rectangle: int) -> None:
        sdl.SDL_SetRenderDrawColor(renderer, *colour, 255)
        sdl.SDL_RenderFillRect(renderer, struct.pack("4i", *rectangle))

    size = ctypes.c_int(), ctypes.c_int()
    sdl.SDL_GetRendererOutputSize(renderer, *map(ctypes.byref, size))
    width, height = size[0].value // 2, size[1].value // 2
    for index, colour in enumerate(QUARTERS):
        fill(colour, index % 2 * width, index // 2 * height, width, height)
    if tap:
        x, y = (round(part * whole.value) - SQUARE // 2 for part, whole in zip(tap, size))
        fill((0, 0, 0), x, y, SQUARE, SQUARE)
    sdl.SDL_RenderPresent(renderer)


def main() -> None:
    sdl.SDL_Init(INIT_VIDEO)
    window = create("SDL_CreateWindow", b"scene", 0, 0, 0, 0, FULLSCREEN_DESKTOP)
    renderer = create("SDL_CreateRenderer", window, -1, 0)
    sdl.SDL_ShowCursor(0)
    event = ctypes.create_string_buffer(56)
    tap: tuple[float, ...] = ()
    kind = WINDOW_EVENT
    while kind != QUIT:
        if kind == FINGER_UP:
            tap = struct.unpack_from("2f", event, 24)
        if kind in (WINDOW_EVENT, FINGER_UP):
            draw(renderer, tap)
        while not sdl.SDL_PollEvent(event):
            sdl.SDL_Delay(50)
        kind = struct.unpack_from("I", event)[0]


if __name__ == "__main__":
    main()
