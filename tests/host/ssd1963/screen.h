/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pictures on a board: the tests' stand-in for the display core.
 */

#ifndef SSD1963_SCREEN_H
#define SSD1963_SCREEN_H

#include "board.h"
#include "ktap.h"

extern struct star_update screen;

/* A panel that is quick to fill. */
struct ssd1963_panel screen_small_panel(unsigned int bus_width);

/* Build a board whose glass requires the panel's pixel clock and data start. */
void screen_open(const struct board_wiring *wiring, const struct ssd1963_panel *panel);
void screen_switch(const char *name, u32 value);
/* Give the chip power, start it and show noise. */
void screen_power_on(void);
void screen_close(void);

/* Start the chip, send the whole picture and switch the backlight on. */
void screen_start(void);
void screen_scribble(unsigned int x, unsigned int y, unsigned int width, unsigned int height);
void screen_flush(void);
/* Like screen_flush(), but returns an error instead of bailing out. */
int screen_try_flush(void);

u32 screen_brightness(void);
/* Whether the glass shows the last frame, with the backlight on. */
bool screen_exact(void);
/* Like screen_exact(), and also at full brightness and with the right pixel clock. */
bool screen_intact(void);
/* Check that screen_exact() holds, and that the model saw no violation. */
void screen_check(void);
u64 screen_counter(const char *name);

#endif
