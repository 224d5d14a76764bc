/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The EVE model's state, shared by its files.
 */

#ifndef EVE_MODEL_CHIP_H
#define EVE_MODEL_CHIP_H

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>
#include <linux/unaligned.h>

#include "eve-astc.h"
#include "eve.h"

#define EVEM_RAM_SIZE		0x100000
#define EVEM_CHIP_ID		0x0c0000
#define EVEM_DL			0x300000
#define EVEM_DL_WORDS		2048
#define EVEM_REGS		0x302000
#define EVEM_RING		0x308000
#define EVEM_VARS		0x309000
#define EVEM_PATCH_WORD		0x309160
#define EVEM_PAGE		0x1000
#define EVEM_MAX_SIDE		2048
#define EVEM_COMMAND_WORDS	5
#define EVEM_SAMPLES		16

#define EVEM_MS(ms)		((u64)(ms) * NSEC_PER_MSEC)

/* Registers, as indices of words from EVEM_REGS. */
enum evem_reg {
	R_ID, R_FRAMES, R_CLOCK, R_FREQUENCY,
	R_CPURESET = 0x020 / 4,
	R_HCYCLE = 0x02c / 4, R_HOFFSET, R_HSIZE, R_HSYNC0, R_HSYNC1,
	R_VCYCLE, R_VOFFSET, R_VSIZE, R_VSYNC0, R_VSYNC1,
	R_DLSWAP, R_ROTATE, R_OUTBITS, R_DITHER, R_SWIZZLE, R_CSPREAD, R_PCLK_POL, R_PCLK,
	R_VOL_PB = 0x080 / 4, R_VOL_SOUND, R_SOUND, R_PLAY,
	R_GPIO_DIR, R_GPIO, R_GPIOX_DIR, R_GPIOX,
	R_INT_FLAGS = 0x0a8 / 4, R_INT_EN, R_INT_MASK,
	R_PB_START, R_PB_LENGTH, R_PB_READPTR, R_PB_FREQ, R_PB_FORMAT, R_PB_LOOP, R_PB_PLAY,
	R_PWM_HZ, R_PWM_DUTY, R_MACRO_0, R_MACRO_1,
	R_CMD_READ = 0x0f8 / 4, R_CMD_WRITE, R_CMD_DL,
	R_TOUCH_MODE, R_ADC_MODE, R_CHARGE, R_SETTLE, R_OVERSAMPLE, R_RZTHRESH,
	R_RAW_XY, R_RZ, R_SCREEN_XY,
	R_TOUCH_A = 0x150 / 4, R_TOUCH_B, R_TOUCH_C, R_TOUCH_D, R_TOUCH_E, R_TOUCH_F,
	R_TOUCH_CONFIG,
	R_SPI_WIDTH = 0x188 / 4, R_DIRECT_XY, R_DIRECT_Z,
	R_CMDB_SPACE = 0x574 / 4, R_CMDB_WRITE, R_ADAPTIVE,
	R_FLASH_STATUS = 0x5f0 / 4,
	R_UNDERRUN = 0x60c / 4,
	R_PCLK_FREQ = 0x614 / 4, R_PCLK_2X,
	R_COUNT
};

#define EVEM_INT_SWAP		0x01
#define EVEM_INT_TOUCH		0x02
#define EVEM_INT_CMDEMPTY	0x20
#define EVEM_INT_CMDFLAG	0x40
#define EVEM_INT_CONVERTED	0x80

enum evem_state { EVEM_OFF, EVEM_POWERDOWN, EVEM_SLEEP, EVEM_STANDBY, EVEM_ACTIVE };

enum evem_wait {
	EVEM_WAIT_POWER_UP, EVEM_WAIT_BOOT, EVEM_WAIT_WAKE, EVEM_WAIT_SWAP, EVEM_WAIT_RESTART,
	EVEM_WAIT_FILL, EVEM_WAIT_COPY, EVEM_WAIT_CRC, EVEM_WAIT_WRITE, EVEM_WAIT_INFLATE,
	EVEM_WAIT_COMMAND, EVEM_WAIT_CONVERSION, EVEM_WAIT_SNAPSHOT, EVEM_WAIT_COUNT
};

struct evem_switches {
	u32 chip, crystal, oscillator, boot_ms, boot_quiet_ms, idle_miso;
	u32 reset_stays_active, reset_needs_clock, sleep_keeps_ram, touch_reset_stuck;
	u32 bad_write_hz, bad_read_hz, bad_every, drive_gain_hz, reserved_ones;
	u32 bad_copy_writing, bad_copy_queue, bad_copy_video;
	u32 true_pclk, unclocked_ms, midframe_shows;
	u32 profile, crc_slowdown, overlap, memcpy_broken, restart_ms;
	u32 swap_without_video, rotate_at_once, rotate_reversed;
	u32 sample_centre, across_clocks, watch_swaps;
	u32 astc_order, astc_broken, astc_rounding, astc_clocks, astc_strict, adaptive_works;
	u32 snapshot_broken, snapshot_needs_stop, snapshot_blinks, snapshot_row_us;
	u32 snapshot_rounds, snapshot_alpha;
	u32 backlight_active_low, pd_pull_works;
	u32 width, height, pclk_min_khz, pclk_max_khz;
	u32 hcycle_min, hcycle_max, vcycle_min, vcycle_max;
	u32 porches, pclk_pol, cspread, swizzle;
	u32 raw_left, raw_right, raw_top, raw_bottom, raw_swap;
	u32 touch_rz, touch_noise, touch_irq_repeats, convert_when_idle;
};

struct evem_counters {
	u64 pixel_bytes, header_bytes, command_bytes, list_bytes, register_bytes, read_bytes;
	u64 copied_bytes, filled_bytes, crc_bytes, inflated_bytes;
	u64 copro_commands, copro_busy_ns, copro_resets, swaps, resets;
	u64 junk_shown, scanned_writes, midframe_changes, pd_pulses, touch_gap_us;
	u64 went_dark, unclocked, unclocked_us, midframe_swaps, bad_copies, clockless_boots;
	u64 astc_torn, astc_errors, astc_swaps, astc_entered, astc_left, astc_shown, snapshots;
	u64 swap_step, enter_step, leave_step;
	u64 awake, light, lanes, spi_hz, clock_hz, pclk_hz, touch_mode, on_crystal, spi_drive_ma;
};

struct evem_power {
	enum evem_state state;
	bool ever_powered;
	bool unannounced;	/* power was lost, and the host cannot know yet */
	bool pd_low;
	u64 pd_fell;
	bool external;		/* host commands' settings, which outlast a reset */
	u32 multiplier;
	u32 spi_drive;		/* in steps of 5 mA above 5 mA */
	bool light_pulled_up;
	bool booted;
	u64 answers_from;	/* during boot */
	u64 boot_due;
	u64 commands_from;	/* host commands are too early before this */
	u64 access_from;	/* likewise reads and writes */
	u64 deaf_until;		/* later than either, in a slow chip */
	u32 clock_hz;		/* as it really runs; 0 while stopped */
	u64 clock_since;
	u64 clock_base;
};

enum evem_phase { EVEM_HEADER, EVEM_DUMMY, EVEM_READ, EVEM_WRITE, EVEM_HOST, EVEM_IGNORE };

struct evem_spi {
	bool selected;
	enum evem_phase phase;
	u8 header[3];
	u32 count;		/* of header or dummy bytes so far */
	u32 width;		/* REG_SPI_WIDTH at the start */
	u32 address;
	bool to_queue;
	bool writing_ram;	/* bytes for RAM_G are on the wire */
	u32 room;		/* in the queue, as far as the host could know */
	u32 word;		/* being assembled, or latched for reading */
	u32 fill;		/* bytes of it so far */
	u32 clean_bytes;	/* since the last bit error */
};

struct evem_bitmap {
	u32 source, format, ext_format, stride, rows, width, height;
	bool bilinear, repeat_x, repeat_y;
	u8 given;		/* one bit for each of the five commands */
};

struct evem_footprint {
	u8 width, height;
};

/* A decoded ASTC block, and all that went into it. */
struct evem_block {
	const struct evem_footprint *footprint;
	u32 quirks;
	u8 data[EVEM_ASTC_BYTES];
	u32 texels[EVEM_ASTC_MAX_TEXELS];
};

/* x1 and y1 are outside. */
struct evem_box {
	s32 x0, y0, x1, y1;
};

/* A bitmap or a clear, clipped. Coordinates are the list's, before REG_ROTATE. */
struct evem_draw {
	bool clear;
	bool plain;		/* opaque RGB565, and no texel outside the layout */
	bool opaque;		/* an opaque texel replaces what is under it */
	u8 mask, blend_src, blend_dst;
	u32 argb;
	s32 x0, y0, x1, y1;	/* x1 and y1 are outside */
	s32 origin_x, origin_y;
	s32 matrix[6];		/* 15 fraction bits */
	struct evem_bitmap bitmap;
	u32 bits, columns, palette;
	u32 first, row_bytes, rows;	/* the part of RAM_G that it reads */
	const struct evem_footprint *astc;	/* NULL for other formats */
	struct evem_box blocks;		/* the ASTC blocks that it reaches */
};

struct evem_span {
	u32 start, end;
};

struct evem_scene {
	bool valid;		/* a list has been swapped in, and it made sense */
	bool has_astc, blocks_checked;
	u32 rotate;
	u32 width, height;	/* of the glass, when it was decoded */
	u32 line_cost;		/* clocks for the busiest line */
	u32 draws, spans;
	struct evem_draw draw[EVEM_DL_WORDS];
	struct evem_span span[EVEM_DL_WORDS];
	struct evem_bitmap handle[32];
	s32 cost_step[EVEM_MAX_SIDE + 1];
};

struct evem_video {
	bool retime, recheck;	/* left for the end of the transaction */
	bool pclk_written;
	bool in_step;		/* the panel can follow the signal */
	u32 line_budget;	/* line_clocks, unless that is stretched */
	bool junk, over_budget;
	bool swapped;		/* since reset */
	bool suspended;		/* for a snapshot */
	u32 line_clocks;	/* 0 while video is off */
	u32 lines;
	u64 since;		/* system clock at the start of some frame */
	u32 frames;		/* until then */
	u64 swap_due;
	u32 back;		/* which list the host sees */
	u32 list[2][EVEM_DL_WORDS];
	u8 fresh[EVEM_DL_WORDS];	/* written since the last swap */
};

/* What the panel has been through. It outlasts a reset of the chip. */
struct evem_panel {
	bool showing;		/* lit, and following the video signal */
	bool unclocked;		/* enabled, with no pixel clock */
	bool reported;
	u64 unclocked_since;
};

struct evem_watch {
	void (*hook)(struct model *m, void *data);
	void *data;
	bool had_astc, sampled;
	u8 samples[EVEM_SAMPLES][3 * EVEM_SAMPLES];
};

struct evem_huffman {
	u16 count[16];
	u16 symbol[288];
};

struct evem_inflate {
	u32 step;
	u64 bits;
	u32 bit_count;
	bool last_block;
	u32 start, out;
	u32 length;		/* of a stored block or a match */
	u32 literal_codes, distance_codes, length_codes, index;
	u8 lengths[320];
	struct evem_huffman literals, distances;
};

enum evem_job { EVEM_FETCH, EVEM_WORK, EVEM_DATA, EVEM_INFLATE };

struct evem_copro {
	enum evem_job job;
	bool faulted, hung, hung_for_good, patch_suspect;
	bool host_wrote;	/* to RAM_G, during this command */
	u64 due;
	u64 ready_at;
	u32 fetch;		/* runs ahead of REG_CMD_READ */
	u32 words;
	u32 word[EVEM_COMMAND_WORDS];	/* the command and its arguments */
	u32 scanned;		/* EVEM_SCANNED_* for what it writes */
	u32 inflate_end;
	struct evem_inflate inflate;
	u32 ring[EVEM_PAGE / 4];
	u8 vars[EVEM_PAGE];
};

enum evem_contact { EVEM_UP, EVEM_LANDING, EVEM_DOWN, EVEM_LEAVING, EVEM_RAW };

struct evem_touch {
	enum evem_contact contact;
	u32 x, y;
	bool noise_shown, noise_read;
	u64 changed;
	u64 due;
	u64 last_read;
};

struct evem {
	struct model model;
	u64 now;		/* trails model.now while events are caught up on */
	u32 seed;
	struct evem_switches sw;
	struct evem_counters count;
	struct evem_power power;
	struct evem_spi spi;
	u32 reg[R_COUNT];
	struct evem_touch touch;
	struct evem_copro copro;
	struct evem_video video;
	struct evem_panel panel;
	struct evem_scene scene;
	struct evem_watch watch;
	struct evem_block blocks[256];
	u32 line[EVEM_MAX_SIDE];
	u32 crc_table[8][256];
	u64 written[EVEM_RAM_SIZE / 64];	/* a bit for each byte */
	u8 ram[EVEM_RAM_SIZE];
};

static inline struct evem *to_evem(struct model *m)
{
	return container_of(m, struct evem, model);
}

#define evem_violation(e, ...)						\
	({								\
		struct evem *chip = (e);				\
									\
		if (!chip->power.unannounced)				\
			model_violation(&chip->model, __VA_ARGS__);	\
	})

static inline bool evem_is_bt81x(const struct evem *e)
{
	return e->sw.chip >= 0x15;
}

static inline bool evem_is_bt817(const struct evem *e)
{
	return e->sw.chip >= 0x17;
}

static inline bool evem_is_resistive(const struct evem *e)
{
	return !(e->sw.chip & 1);
}

static inline bool evem_running(const struct evem *e)
{
	return e->power.state == EVEM_ACTIVE && e->power.booted;
}

static inline bool evem_in_ram(u32 address, u32 len)
{
	return address <= EVEM_RAM_SIZE && len <= EVEM_RAM_SIZE - address;
}

static inline bool evem_overlap(u32 a, u32 a_len, u32 b, u32 b_len)
{
	return a_len && b_len && a < (u64)b + b_len && b < (u64)a + a_len;
}

/* eve.c */
void evem_advance(struct model *m);
void evem_settle(struct evem *e);

/* eve-power.c */
void evem_power(struct model *m, bool on);
void evem_set_pd(struct evem *e, bool low);
void evem_host_command(struct evem *e, u8 command, u8 parameter);
void evem_finish_boot(struct evem *e);
u32 evem_nominal_hz(const struct evem *e);
u32 evem_spi_drive(const struct evem *e);
u64 evem_clock(const struct evem *e);
u64 evem_clock_time(const struct evem *e, u64 clock);

/* eve-spi.c */
void evem_spi_select(struct model *m, bool selected);
void evem_spi_transfer(struct model *m, const struct model_spi_transfer *t);

/* eve-registers.c: whole words outside RAM_G; "mask" has the bits written */
void evem_registers_reset(struct evem *e);
bool evem_has_register(const struct evem *e, u32 i);
u32 evem_load(struct evem *e, u32 address);
void evem_store(struct evem *e, u32 address, u32 value, u32 mask);

/* eve-memory.c */
void evem_memory_init(struct evem *e);
void evem_scramble(struct evem *e, void *memory, u32 len);
void evem_ram_lose(struct evem *e);
void evem_ram_mark(struct evem *e, u32 address, u32 len, bool written);
bool evem_ram_written(const struct evem *e, u32 address, u32 len);
void evem_ram_copy(struct evem *e, u32 to, u32 from, u32 len);
u32 evem_crc(const struct evem *e, u32 crc, const u8 *data, u32 len);

/* eve-video.c */
#define EVEM_SCANNED		0x1
#define EVEM_SCANNED_ASTC	0x2

void evem_video_reset(struct evem *e);
void evem_video_retime(struct evem *e, bool by_host);
void evem_video_recheck(struct evem *e);
void evem_request_swap(struct evem *e, u32 when);
void evem_schedule_swap(struct evem *e);
void evem_swap(struct evem *e);
void evem_list_changed(struct evem *e);
u32 evem_frames(const struct evem *e);
u64 evem_frame_end(const struct evem *e);
void evem_video_suspend(struct evem *e, bool suspended);
bool evem_drawn(const struct evem *e, u32 address, u32 len);
u32 evem_scanned(const struct evem *e, u32 address, u32 len);
void evem_count_write(struct evem *e, u32 scanned);
bool evem_disp(const struct evem *e);
u32 evem_light(const struct evem *e);
void evem_watch_panel(struct evem *e);

/* eve-list.c, eve-render.c */
void evem_decode_list(struct evem *e);
u32 evem_format_bits(u32 format);
void evem_glass(struct model *m, struct model_glass *glass);
const u32 *evem_render_line(struct evem *e, u32 y);

/* eve-texture.c */
const struct evem_footprint *evem_footprint(u32 ext_format);
const u32 *evem_block_texels(struct evem *e, const struct evem_draw *d, u32 x, u32 y);
bool evem_draws_astc(const struct evem *e, u32 address, u32 len);
void evem_check_blocks(struct evem *e);

/* eve-snapshot.c: "word" is the command and its arguments */
u32 evem_snapshot_bytes(const u32 *word);
const char *evem_snapshot_error(const struct evem *e, const u32 *word);
void evem_snapshot_begin(struct evem *e);
void evem_snapshot_finish(struct evem *e, const u32 *word);

/* eve-watch.c */
void evem_before_swap(struct evem *e);
void evem_after_swap(struct evem *e);

/* eve-copro.c */
void evem_copro_reset(struct evem *e);
void evem_copro_hold(struct evem *e, bool held);
void evem_copro_kick(struct evem *e);
void evem_copro_step(struct evem *e);
void evem_copro_fault(struct evem *e, const char *text);
void evem_copro_check_race(struct evem *e, u32 address, u32 len, bool write);
void evem_copro_push(struct evem *e, u32 word);
u32 evem_copro_space(const struct evem *e);
bool evem_copro_stopped(const struct evem *e);

/* eve-inflate.c */
enum evem_inflated { EVEM_INFLATE_MORE, EVEM_INFLATE_HUNGRY, EVEM_INFLATE_DONE, EVEM_INFLATE_BAD };

void evem_inflate_start(struct evem_inflate *z, u32 address);
void evem_inflate_feed(struct evem_inflate *z, u32 word);
enum evem_inflated evem_inflate_step(struct evem *e, u32 *nominal_ns);

/* eve-lie.c */
extern const char *const evem_waits[];
u32 evem_site(const struct evem *e, u32 address);
void evem_reply_ram(struct evem *e, u32 address, u8 *data, u32 len);
void evem_site_name(struct model *m, u32 site, char *buf, size_t size);
bool evem_site_is_id(struct model *m, u32 site);
u32 evem_lie_harms(struct model *m);

/* eve-touch.c */
void evem_touch_restart(struct evem *e);
void evem_touch_sample(struct evem *e);
void evem_touch_was_read(struct evem *e);
u64 evem_touch_next_interrupt(const struct evem *e);
int evem_touch(struct model *m, u32 id, u32 x, u32 y);
int evem_lift(struct model *m, u32 id);
int evem_touch_raw(struct model *m, const u8 *report, size_t len);

#endif
