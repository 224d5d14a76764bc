/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pictures on a board: the tests' stand-in for the display core.
 */

#ifndef SSD1963_SCREEN_H
#define SSD1963_SCREEN_H

#include "board.h"
#include "ktap.h"

extern struct star_update screen;

/* A panel that is quick to fill, yet takes more than one buffer of words. */
struct ssd1963_panel screen_small_panel(unsigned int bus_width);

/* Build a board whose glass wants the panel's pixel clock and data start. */
void screen_open(const struct board_wiring *wiring, const struct ssd1963_panel *panel);
void screen_switch(const char *name, u32 value);
/* Give the chip power, start it and show noise. */
void screen_power_on(void);
void screen_close(void);

/* Start the chip, send the whole picture and light it. */
void screen_start(void);
void screen_scribble(unsigned int x, unsigned int y, unsigned int width, unsigned int height);
void screen_flush(void);
/* The same, but returns an error instead of bailing out. */
int screen_try_flush(void);

u32 screen_light(void);
bool screen_exact(void);
/* And at full brightness, with the right pixel clock. */
bool screen_whole(void);
/* Check that the picture is exact and lit, and that no rule was broken. */
void screen_check(void);
u64 screen_counter(const char *name);

#endif
