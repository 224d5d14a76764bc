// SPDX-License-Identifier: GPL-2.0-only
/*
 * CMD_SNAPSHOT2, which draws a part of the screen into RAM_G.
 *
 * The FT81x programmer's guide says that the video output is suspended
 * meanwhile, and that a width is doubled for ARGB8. Of CMD_SNAPSHOT it adds that
 * REG_PCLK should be 0, and that the list must not use the destination.
 */

#include "eve-chip.h"

enum { FORMAT_ARGB4 = 6, FORMAT_RGB565 = 7, FORMAT_ARGB8 = 0x20 };
enum { BROKEN_HANGS = 1, BROKEN_FAULTS, BROKEN_SILENT, BROKEN_STOPS_CLOCK };

struct evem_snapshot {
	u32 format, address;
	u32 x, y, width, height;	/* in pixels */
};

static struct evem_snapshot evem_snapshot_args(const u32 *word)
{
	return (struct evem_snapshot) {
		.format = word[1], .address = word[2],
		.x = word[3] & 0xffff, .y = word[3] >> 16,
		.width = (word[4] & 0xffff) / (word[1] == FORMAT_ARGB8 ? 2 : 1),
		.height = word[4] >> 16,
	};
}

u32 evem_snapshot_bytes(const u32 *word)
{
	return min_t(u64, 2ULL * (word[4] & 0xffff) * (word[4] >> 16), U32_MAX);
}

/* NULL if the command may run. Its destination is known to lie in RAM_G. */
const char *evem_snapshot_error(const struct evem *e, const u32 *word)
{
	struct evem_snapshot s = evem_snapshot_args(word);

	if (s.format != FORMAT_ARGB4 && s.format != FORMAT_RGB565 && s.format != FORMAT_ARGB8)
		return "unknown format";
	if (s.format == FORMAT_ARGB8 && (word[4] & 1))
		return "width not doubled";
	if (s.address & 3)
		return "destination not aligned";
	if (!e->scene.valid || e->reg[R_DLSWAP])
		return "no list, or a swap pending";
	if (e->scene.rotate || e->reg[R_ROTATE])
		return "under REG_ROTATE, which is not modelled";
	if (!s.width || s.x + s.width > min(e->reg[R_HSIZE], e->scene.width) ||
	    !s.height || s.y + s.height > min(e->reg[R_VSIZE], e->scene.height))
		return "area empty or off the screen";
	if (evem_drawn(e, s.address, evem_snapshot_bytes(word)))
		return "the list draws the destination";

	return NULL;
}

void evem_snapshot_begin(struct evem *e)
{
	u32 broken = e->sw.snapshot_broken;

	e->count.snapshots++;
	evem_check_blocks(e);
	if (broken == BROKEN_FAULTS || broken == BROKEN_STOPS_CLOCK) {
		evem_copro_fault(e, "snapshot failed");
		if (broken == BROKEN_STOPS_CLOCK) {
			e->reg[R_PCLK] = 0;
			evem_video_retime(e, false);
		}
		return;
	}

	if (broken == BROKEN_HANGS) {
		e->copro.hung = true;
		e->copro.due = MODEL_NEVER;
	}
	evem_video_suspend(e, true);
}

static u32 evem_reduce(const struct evem *e, u32 argb, u32 shift, u32 bits)
{
	u32 value = argb >> shift & 0xff;

	if (e->sw.snapshot_rounds)
		return DIV_ROUND_CLOSEST(value * ((1U << bits) - 1), 255);

	return value >> (8 - bits);
}

/* Returns the address of the next pixel. */
static u8 *evem_put_pixel(const struct evem *e, u8 *to, u32 format, u32 argb)
{
	u32 pixel;

	if (format == FORMAT_ARGB8) {
		put_unaligned_le32(argb, to);
		return to + 4;
	}

	if (format == FORMAT_RGB565)
		pixel = evem_reduce(e, argb, 16, 5) << 11 | evem_reduce(e, argb, 8, 6) << 5 |
			evem_reduce(e, argb, 0, 5);
	else
		pixel = evem_reduce(e, argb, 24, 4) << 12 | evem_reduce(e, argb, 16, 4) << 8 |
			evem_reduce(e, argb, 8, 4) << 4 | evem_reduce(e, argb, 0, 4);
	put_unaligned_le16(pixel, to);
	return to + 2;
}

static void evem_snapshot_write(struct evem *e, const u32 *word)
{
	struct evem_snapshot s = evem_snapshot_args(word);
	u8 *to = e->ram + s.address;
	u32 x, y;

	for (y = s.y; y < s.y + s.height; y++) {
		const u32 *line = evem_render_line(e, y);

		for (x = s.x; x < s.x + s.width; x++)
			to = evem_put_pixel(e, to, s.format, e->sw.snapshot_alpha << 24 | line[x]);
	}
	if (e->sw.snapshot_needs_stop && e->reg[R_PCLK])
		evem_scramble(e, e->ram + s.address, evem_snapshot_bytes(word));
	evem_ram_mark(e, s.address, evem_snapshot_bytes(word), true);
}

void evem_snapshot_finish(struct evem *e, const u32 *word)
{
	if (e->sw.snapshot_broken != BROKEN_SILENT)
		evem_snapshot_write(e, word);
	evem_video_suspend(e, false);
}
