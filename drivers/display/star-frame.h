/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Frames in ordinary memory, and what differs between two of them.
 * Pure functions: this also compiles on the host.
 */

#ifndef STAR_FRAME_H
#define STAR_FRAME_H

#include <linux/types.h>

/* While the glass shows an approximation, the chip is asked this often to refine it. */
#define STAR_REFINE_MS	10

/* The bytes a pixel of &star_update.source. */
#define STAR_SOURCE_CPP	3

/**
 * struct star_frame - a picture, the way round that the chip holds it
 * @pixels: rows with no padding between them, aligned to 8 bytes
 * @width: in pixels
 * @height: in pixels
 * @cpp: bytes a pixel: 2 for RGB565, 3 for RGB888, 4 for XRGB8888 with X zero
 */
struct star_frame {
	void *pixels;
	unsigned int width;
	unsigned int height;
	unsigned int cpp;
};

/**
 * struct star_span - part of a row, empty unless @x1 is below @x2
 * @x1: the first pixel
 * @x2: the pixel after the last
 */
struct star_span {
	u16 x1;
	u16 x2;
};

/**
 * struct star_row - the state of one row of an update
 * @damage: no pixel outside it needs sending
 * @stale: nobody knows what the chip holds in this row: all of it must be
 *	   sent, and it is no source for a copy
 */
struct star_row {
	struct star_span damage;
	bool stale;
};

/**
 * struct star_update - what a chip holds and what it should hold
 * @next: the picture to show
 * @glass: what the chip holds; same size and format as @next
 * @source: for star_update_smooth(): RGB888, and of the size of @next. It has
 *	    no pixels unless &star_display_config.source.
 * @dithered: parts of @next may be dithered, and @source is up to date
 * @rows: one for each row
 * @y1: the first damaged row, set by star_update_narrow()
 * @y2: the row after the last damaged one, likewise
 * @idle: the bus was idle before this frame came, so it keeps up with the client
 */
struct star_update {
	struct star_frame next;
	struct star_frame glass;
	struct star_frame source;
	bool dithered;
	struct star_row *rows;
	unsigned int y1;
	unsigned int y2;
	bool idle;
};

static inline void *star_frame_at(const struct star_frame *frame,
				  unsigned int x, unsigned int y)
{
	return (u8 *)frame->pixels + (y * frame->width + x) * frame->cpp;
}

/*
 * The next picture as the eye sees it: true colours where it is dithered, and the
 * glass's where it is plain. An approximation of this meets exact pixels with no seam.
 */
static inline const struct star_frame *star_update_smooth(const struct star_update *update)
{
	return update->dithered && update->source.pixels ? &update->source : &update->next;
}

static inline bool star_span_empty(struct star_span span)
{
	return span.x1 >= span.x2;
}

void star_span_extend(struct star_span *span, unsigned int x1, unsigned int x2);

void star_update_invalidate(struct star_update *update, unsigned int y1,
			    unsigned int y2);
bool star_update_narrow(struct star_update *update);
bool star_update_next_run(const struct star_update *update, unsigned int y,
			  unsigned int gap, struct star_span *run);
void star_update_mark_sent(struct star_update *update);

#endif
