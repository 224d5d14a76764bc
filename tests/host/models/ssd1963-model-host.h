/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A slow and correct 8080 host, for testing the SSD1963 model.
 */

#ifndef SSD1963_MODEL_HOST_H
#define SSD1963_MODEL_HOST_H

#include "model-checks.h"
#include "models/ssd1963.h"

#define WIDTH		8
#define HEIGHT		6

enum pin { CS, DC, WR, RD, RST, BL_E, D0 };

/* A command and its parameters. */
#define SEND(...) \
	send_bytes((const u8 []){ __VA_ARGS__ }, sizeof((const u8 []){ __VA_ARGS__ }))

void pin(enum pin which, int level);
/* Drive the data lines, or release them with MODEL_FLOATING. */
void data(int word);
u16 sample(void);
void strobe(enum pin which, u32 low_ns, u32 high_ns);
void put(u16 word);
u16 get(void);
void send_bytes(const u8 *bytes, size_t len);
/* Send a command and read that many bytes, the first being the highest. */
u64 ask(u8 command, unsigned int len);
void window(u32 x0, u32 y0, u32 x1, u32 y1);
void put_rgb(u32 rgb);

/* These follow one another, from a new chip with tiny glass to a lit picture. */
void plug(void);
void power_up(void);
void start_pll(void);
void configure(void);
/* Pixel (x, y) becomes pattern(x, y). */
void fill(void);
void light_up(void);

/* All of them, with one switch set before power. */
void boot_with(const char *name, u32 value);
void boot(void);

static inline u32 pattern(u32 x, u32 y)
{
	return 0xc50000 | x << 8 | y;
}

#endif
