/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the SSD1963 model share.
 */

#ifndef MODEL_SSD1963_STATE_H
#define MODEL_SSD1963_STATE_H

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "ssd1963.h"

#define SSDM_COLUMNS		864
#define SSDM_ROWS		480
#define SSDM_MAX_PARAMS		9

enum ssdm_pin {
	SSDM_CS, SSDM_DC, SSDM_WR, SSDM_RD, SSDM_RST, SSDM_BL_E, SSDM_D0,
};

enum ssdm_command {
	SSDM_NOP		= 0x00,
	SSDM_SOFT_RESET		= 0x01,
	SSDM_GET_POWER		= 0x0a,
	SSDM_GET_ADDRESS_MODE	= 0x0b,
	SSDM_GET_DISPLAY_MODE	= 0x0d,
	SSDM_GET_TEAR		= 0x0e,
	SSDM_SLEEP		= 0x10,
	SSDM_WAKE		= 0x11,
	SSDM_PARTIAL		= 0x12,
	SSDM_NORMAL		= 0x13,
	SSDM_INVERT_OFF		= 0x20,
	SSDM_INVERT_ON		= 0x21,
	SSDM_GAMMA		= 0x26,
	SSDM_DISPLAY_OFF	= 0x28,
	SSDM_DISPLAY_ON		= 0x29,
	SSDM_COLUMN		= 0x2a,
	SSDM_PAGE		= 0x2b,
	SSDM_WRITE		= 0x2c,
	SSDM_READ		= 0x2e,
	SSDM_PARTIAL_AREA	= 0x30,
	SSDM_SCROLL_AREA	= 0x33,
	SSDM_TEAR_OFF		= 0x34,
	SSDM_TEAR_ON		= 0x35,
	SSDM_ADDRESS_MODE	= 0x36,
	SSDM_SCROLL_START	= 0x37,
	SSDM_IDLE_OFF		= 0x38,
	SSDM_IDLE_ON		= 0x39,
	SSDM_OLD_FORMAT		= 0x3a,
	SSDM_WRITE_MORE		= 0x3c,
	SSDM_READ_MORE		= 0x3e,
	SSDM_TEAR_LINE		= 0x44,
	SSDM_GET_SCAN_LINE	= 0x45,
	SSDM_GET_ID		= 0xa1,
	SSDM_LCD_MODE		= 0xb0,
	SSDM_HORIZONTAL		= 0xb4,
	SSDM_VERTICAL		= 0xb6,
	SSDM_GPIO_CONFIG	= 0xb8,
	SSDM_GPIO_VALUE		= 0xba,
	SSDM_GET_GPIO		= 0xbb,
	SSDM_POST_PROCESS	= 0xbc,
	SSDM_PWM		= 0xbe,
	SSDM_DBC		= 0xd0,
	SSDM_DBC_THRESHOLDS	= 0xd4,
	SSDM_PLL		= 0xe0,
	SSDM_PLL_MN		= 0xe2,
	SSDM_GET_PLL_STATUS	= 0xe4,
	SSDM_DEEP_SLEEP		= 0xe5,
	SSDM_PIXEL_CLOCK	= 0xe6,
	SSDM_FORMAT		= 0xf0,
};

enum ssdm_format {
	SSDM_FORMAT_8, SSDM_FORMAT_12, SSDM_FORMAT_16, SSDM_FORMAT_565,
	SSDM_FORMAT_18, SSDM_FORMAT_24, SSDM_FORMAT_9,
};

#define SSDM_MODE_FLIP_Y	BIT(0)
#define SSDM_MODE_FLIP_X	BIT(1)
#define SSDM_MODE_BGR		BIT(3)
#define SSDM_MODE_PAGE_FIRST	BIT(5)
#define SSDM_MODE_COLUMNS_BACK	BIT(6)
#define SSDM_MODE_PAGES_BACK	BIT(7)

#define SSDM_PLL_ON		BIT(0)
#define SSDM_PLL_SELECTED	BIT(1)

enum ssdm_cycle { SSDM_NO_CYCLE, SSDM_WRITE_CYCLE, SSDM_READ_CYCLE };

enum ssdm_wait {
	SSDM_WAIT_RESET, SSDM_WAIT_SOFT_RESET, SSDM_WAIT_SLEEP, SSDM_WAIT_WAKE, SSDM_WAIT_LOCK,
	SSDM_WAIT_ACCESS, SSDM_WAIT_COUNT
};

enum ssdm_write_more { SSDM_MORE_WORKS, SSDM_MORE_RESTARTS, SSDM_MORE_IS_LOST };

#define SSDM_SITE(command, byte)	((command) << 8 | (byte))
#define SSDM_SITE_NO_REPLY		SSDM_SITE(SSDM_NOP, 0)
#define SSDM_SITE_HIGH_BYTE		SSDM_SITE(SSDM_NOP, 1)

struct ssdm_switches {
	u32 ref_hz, width, height, pclk_min_hz, pclk_max_hz;
	u32 glass_18bit, bgr, flip_x, flip_y;
	u32 clock_edge, hsync, vsync, h_start, v_start;
	u32 gpio_high, gpio_low, light, blank_colour, warm;
	u32 reset_us, lock_us, widen, read_high_byte, on_wakes, soft_reset_keeps;
	u32 order_swaps, gpio0_asleep, scan_from_visible, scan_latched, scan_when_off;
	u32 bl_e_pwm, tolerant;
	u32 misread_byte, misread_bits, odd_command, odd_bits, lock_needs_select;
	u32 access_ns, memory_access_ns, read_pause_us, write_more, pll_stop_shows;
};

struct ssdm_counters {
	u64 write_cycles, read_cycles, pixel_bytes, pixels, windows;
	u64 resets, soft_resets, pll_starts, junk_shown, system_hz, pclk_hz;
	u64 went_dark, pll_stops_shown, continued;
};

struct ssdm_bus {
	u32 high;		/* a bit for each pin */
	u32 driven;		/* by the host */
	u32 grounded;		/* by the chip, being outside the pixel format */
	enum ssdm_cycle cycle, last_cycle;
	bool corrupt;		/* the cycle under way will be lost */
	u16 out;
	u32 write_ns, read_low_ns, read_high_ns;
	u64 cs_at, dc_at, data_at, rst_at, began_at, ended_at;
	u64 last_low_ns;
	u64 free_at;		/* end of the high time after the last cycle */
	u64 ready_at;		/* end of the wait after a reset or a sleep command */
	u64 deaf_until;		/* later than that, in a slow chip */
	u64 valid_at;		/* when the data of this read cycle is right */
};

/* Walks the window along one axis, then steps along the other. */
struct ssdm_cursor {
	bool valid;
	u32 left, run, run_left;
	s32 at, step, turn;
	u32 part;		/* bytes of a pixel that has not wholly crossed the bus */
	u32 part_len;
};

/* What a soft reset clears, besides the registers. */
struct ssdm_modes {
	bool awake, on, partial, scrolling, inverted, idle, tear;
	bool unchecked;		/* the host changed the panel's timing */
	u8 command, params[SSDM_MAX_PARAMS], reply[SSDM_MAX_PARAMS];
	u8 done;		/* parameters taken, or bytes of the reply given */
	bool excused;		/* this command has had its violation */
	struct ssdm_cursor writer, reader;
	u64 scan_from;
	u64 readable_at;	/* end of the pause after a command to read memory */
};

struct ssdm {
	struct model model;
	struct ssdm_switches sw;
	struct ssdm_counters count;
	struct ssdm_bus bus;
	struct ssdm_modes mode;
	bool powered, was_powered, never_locks;
	u32 wake_reads;		/* still needed to leave deep sleep */
	u32 pll_hz;
	u64 locked_at;
	u64 bl_rose_at, bl_period_ns, bl_high_ns;
	u64 bl_dark_at;		/* when a low BL_E can no longer be PWM; else MODEL_NEVER */
	bool showing;		/* the glass is lit and has a picture */
	u8 reg[256][SSDM_MAX_PARAMS];	/* by the command that sets them */

	/* A pixel is written if its top byte is the epoch, so forgetting is cheap. */
	u32 epoch;
	u32 unwritten;		/* pixels under the glass */
	bool junk_lit, junk_excused;
	u32 memory[SSDM_COLUMNS * SSDM_ROWS];
};

static inline struct ssdm *to_ssdm(struct model *m)
{
	return container_of(m, struct ssdm, model);
}

static inline u32 ssdm_word(const struct ssdm *s, u8 command, unsigned int at)
{
	return s->reg[command][at] << 8 | s->reg[command][at + 1];
}

static inline u32 ssdm_columns(const struct ssdm *s)
{
	return ssdm_word(s, SSDM_LCD_MODE, 2) + 1;
}

static inline u32 ssdm_rows(const struct ssdm *s)
{
	return ssdm_word(s, SSDM_LCD_MODE, 4) + 1;
}

#define ssdm_violation(s, ...)	model_violation(&(s)->model, __VA_ARGS__)

/* One violation for a command, however many cycles of data follow it. */
#define ssdm_violation_once(s, ...) ({			\
	struct ssdm *chip = (s);			\
							\
	if (!chip->mode.excused)			\
		ssdm_violation(chip, __VA_ARGS__);	\
	chip->mode.excused = true;			\
})

/* ssd1963-bus.c */
void ssdm_pin_write(struct model *m, unsigned int pin, int level);
int ssdm_pin_read(struct model *m, unsigned int pin);
u64 ssdm_next_event(struct model *m);
void ssdm_bus_configure(struct ssdm *s);
void ssdm_bus_pause(struct ssdm *s, enum ssdm_wait wait, u64 ns);

/* ssd1963-commands.c */
void ssdm_reset(struct ssdm *s, bool hard);
void ssdm_command(struct ssdm *s, u8 command);
void ssdm_parameter(struct ssdm *s, u8 byte);
u8 ssdm_reply(struct ssdm *s);

/* ssd1963-clock.c */
void ssdm_clocks_update(struct ssdm *s);
void ssdm_pll_control(struct ssdm *s, u8 value);
bool ssdm_pll_locked(const struct ssdm *s);
u32 ssdm_scan_line(const struct ssdm *s);

/* ssd1963-memory.c */
void ssdm_memory_forget(struct ssdm *s);
u32 ssdm_memory_get(const struct ssdm *s, u32 at);
void ssdm_memory_put(struct ssdm *s, u32 at, u32 rgb);
void ssdm_memory_begin(struct ssdm *s, struct ssdm_cursor *c, bool resume);
void ssdm_memory_end(struct ssdm *s);
void ssdm_memory_write(struct ssdm *s, u16 word);
u16 ssdm_memory_read(struct ssdm *s);

/* ssd1963-glass.c */
u8 ssdm_gpio_levels(const struct ssdm *s);
void ssdm_bl_e_changed(struct ssdm *s, bool high);
void ssdm_check_panel(struct ssdm *s);
void ssdm_watch_glass(struct ssdm *s);
void ssdm_advance(struct model *m);
void ssdm_check_light(struct ssdm *s);
void ssdm_glass(struct model *m, struct model_glass *glass);

/* ssd1963-lie.c */
extern const char *const ssdm_waits[];
extern const u8 ssdm_id[5];
u8 ssdm_tell(struct ssdm *s, u32 site, u8 byte);
void ssdm_site_name(struct model *m, u32 site, char *buf, size_t size);
bool ssdm_site_is_id(struct model *m, u32 site);
u32 ssdm_lie_harms(struct model *m);

#endif
