// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns EVE's display list into clipped draws, and checks it on the way.
 */

#include "eve-chip.h"

#define FORMAT_RGB565		7
#define FORMAT_PALETTED565	14
#define FORMAT_PALETTED4444	15
#define FORMAT_EXTENDED		31
#define SWIZZLE_RGBA		0x4e5
#define ASTC_ALIGN		64
#define PRIMITIVE_BITMAPS	1
#define ONE			(1 << 15)
#define ALL_GIVEN		0x1f

enum { BLEND_ZERO, BLEND_ONE, BLEND_SRC_ALPHA, BLEND_NOT_SRC_ALPHA = 4 };

/* The graphics context, which starts afresh in each list. */
struct evem_context {
	struct evem *e;
	u32 index, word;
	bool ended, failed;
	s32 width, height;
	u32 primitive, handle, cell, palette, fraction;
	u32 argb, clear_rgb;
	u8 mask, blend_src, blend_dst;
	s32 translate_x, translate_y;
	s32 scissor_x, scissor_y, scissor_width, scissor_height;
	s32 matrix[6];
};

static u32 evem_field(u32 word, u32 high, u32 low)
{
	return word << (31 - high) >> (31 - high + low);
}

static s32 evem_signed(u32 word, u32 high, u32 low)
{
	return (s32)(word << (31 - high)) >> (31 - high + low);
}

static void evem_refuse(struct evem_context *c, const char *rule, const char *why)
{
	evem_violation(c->e, rule, "list word %u, 0x%08x: %s", c->index, c->word, why);
	c->failed = true;
}

static bool evem_portrait(const struct evem_scene *scene)
{
	return scene->rotate & 2;
}

/* Start a draw of this box; NULL if none of it shows. */
static struct evem_draw *evem_clip(struct evem_context *c, s32 x, s32 y, s32 width, s32 height)
{
	struct evem_draw *d = &c->e->scene.draw[c->e->scene.draws];
	s32 right = min(c->scissor_x + c->scissor_width, c->width);
	s32 bottom = min(c->scissor_y + c->scissor_height, c->height);

	*d = (struct evem_draw) {
		.x0 = max(x, c->scissor_x), .x1 = min(x + width, right),
		.y0 = max(y, c->scissor_y), .y1 = min(y + height, bottom),
		.origin_x = x, .origin_y = y,
		.argb = c->argb, .mask = c->mask,
		.blend_src = c->blend_src, .blend_dst = c->blend_dst,
	};

	return d->x0 < d->x1 && d->y0 < d->y1 ? d : NULL;
}

static void evem_clear(struct evem_context *c)
{
	struct evem_draw *d = evem_clip(c, 0, 0, c->width, c->height);

	if (!d || !(c->word & 4))
		return;

	d->clear = true;
	d->argb = c->clear_rgb;
	c->e->scene.draws++;
}

/* The texels that a draw reaches along one axis. False if some are outside. */
static bool evem_reach(const struct evem_draw *d, const s32 *m, s32 size, bool repeat,
		       s32 *first, s32 *count)
{
	s64 left = (s64)m[0] * (d->x0 - d->origin_x), right = (s64)m[0] * (d->x1 - 1 - d->origin_x);
	s64 top = (s64)m[1] * (d->y0 - d->origin_y), low = (s64)m[1] * (d->y1 - 1 - d->origin_y);
	s32 from = (min(left, right) + min(top, low) + m[2]) >> 15;
	s32 to = (max(left, right) + max(top, low) + m[2]) >> 15;
	bool inside = from >= 0 && to < size;

	*first = !inside && repeat ? 0 : max(from, 0);
	*count = !inside && repeat ? size : max(min(to, size - 1) - *first + 1, 0);
	return inside;
}

static bool evem_opaque(const struct evem_draw *d)
{
	return d->argb == U32_MAX && d->mask == 7 &&
	       (d->blend_src == BLEND_ONE || d->blend_src == BLEND_SRC_ALPHA) &&
	       (d->blend_dst == BLEND_ZERO || d->blend_dst == BLEND_NOT_SRC_ALPHA);
}

/* The chip is taken to read whole rows of tiles. */
static bool evem_locate_blocks(struct evem_draw *d)
{
	const struct evem_bitmap *b = &d->bitmap;
	s32 width = d->astc->width, height = d->astc->height, u, v, columns, rows;
	u32 top;

	evem_reach(d, d->matrix, d->columns * width, false, &u, &columns);
	evem_reach(d, d->matrix + 3, b->rows * height, false, &v, &rows);
	if (!columns || !rows)
		return true;

	d->blocks = (struct evem_box) {
		u / width, v / height,
		DIV_ROUND_UP(u + columns, width), DIV_ROUND_UP(v + rows, height),
	};
	top = round_down(d->blocks.y0, 2);
	d->first = b->source + top * b->stride;
	d->row_bytes = b->stride;
	d->rows = min_t(u32, round_up(d->blocks.y1, 2), b->rows) - top;
	return evem_in_ram(d->first, d->rows * b->stride);
}

/* Work out what the draw reads. False if that is not all in RAM_G. */
static bool evem_locate(struct evem_draw *d)
{
	const struct evem_bitmap *b = &d->bitmap;
	s32 u, v, columns, rows;
	bool inside_x = evem_reach(d, d->matrix, d->columns, b->repeat_x, &u, &columns);
	bool inside_y = evem_reach(d, d->matrix + 3, b->rows, b->repeat_y, &v, &rows);

	d->plain = inside_x && inside_y && b->format == FORMAT_RGB565 && d->opaque;
	if (!columns || !rows)
		return true;

	d->first = b->source + v * b->stride + u * d->bits / 8;
	d->row_bytes = DIV_ROUND_UP((u + columns) * d->bits, 8) - u * d->bits / 8;
	d->rows = rows;
	return evem_in_ram(d->first, (rows - 1) * b->stride + d->row_bytes);
}

static bool evem_paletted(const struct evem_bitmap *b)
{
	return b->format == FORMAT_PALETTED565 || b->format == FORMAT_PALETTED4444;
}

static void evem_check_astc(struct evem_context *c, const struct evem_bitmap *b, u32 cell)
{
	if (!evem_is_bt81x(c->e))
		evem_refuse(c, "dl-bitmap", "an FT81x has no format 31");
	else if (!b->ext_format)
		evem_refuse(c, "dl-bitmap", "format 31 without BITMAP_EXT_FORMAT");
	else if (!evem_footprint(b->ext_format) || b->bilinear || b->repeat_x || b->repeat_y)
		evem_refuse(c, "unmodelled", "this extended format, bilinear filtering or REPEAT");
	else if (!b->rows || !b->stride || b->stride % EVEM_ASTC_BYTES)
		evem_refuse(c, "dl-bitmap", "layout not of whole ASTC blocks");
	else if ((b->source + cell * b->stride * b->rows) % ASTC_ALIGN)
		evem_refuse(c, "dl-bitmap", "ASTC source not a multiple of 64");
}

static bool evem_check_bitmap(struct evem_context *c, const struct evem_bitmap *b, u32 cell)
{
	u32 bits = evem_format_bits(b->format);

	if (b->given != ALL_GIVEN)
		evem_refuse(c, "dl-bitmap", "source, layout, size or a _H word never given");
	else if (b->format == FORMAT_EXTENDED)
		evem_check_astc(c, b, cell);
	else if (!bits || b->bilinear)
		evem_refuse(c, "unmodelled", "this format, or bilinear filtering");
	else if (!b->rows || b->stride * 8 < bits)
		evem_refuse(c, "dl-bitmap", "empty layout");
	else if (bits == 16 && ((b->source | b->stride) & 1))
		evem_refuse(c, "dl-bitmap", "odd source or stride");
	else if ((b->repeat_x && (b->stride & (b->stride - 1))) ||
		 (b->repeat_y && (b->rows & (b->rows - 1))))
		evem_refuse(c, "dl-bitmap", "REPEAT needs a power of two");
	else if (evem_paletted(b) && ((c->palette & 1) || !evem_in_ram(c->palette, 512)))
		evem_refuse(c, "dl-bitmap", "palette odd or outside RAM_G");

	return !c->failed;
}

/* x and y are in sixteenths of a pixel. */
static void evem_vertex(struct evem_context *c, s32 x, s32 y, u32 handle, u32 cell)
{
	const struct evem_bitmap *b = &c->e->scene.handle[handle];
	struct evem_draw *d;

	x += c->translate_x;
	y += c->translate_y;
	if (c->primitive != PRIMITIVE_BITMAPS || ((x | y) & 15)) {
		evem_refuse(c, "unmodelled", "anything but a bitmap at a whole pixel");
		return;
	}
	if (!evem_check_bitmap(c, b, cell))
		return;

	d = evem_clip(c, x / 16, y / 16, b->width ?: EVEM_MAX_SIDE, b->height ?: EVEM_MAX_SIDE);
	if (!d)
		return;

	d->bitmap = *b;
	d->bitmap.source += cell * b->stride * b->rows;
	d->astc = b->format == FORMAT_EXTENDED ? evem_footprint(b->ext_format) : NULL;
	d->bits = d->astc ? 8 * EVEM_ASTC_BYTES : evem_format_bits(b->format);
	d->columns = b->stride * 8 / d->bits;
	d->palette = c->palette;
	memcpy(d->matrix, c->matrix, sizeof(d->matrix));
	if (c->e->sw.sample_centre) {
		d->matrix[2] += (d->matrix[0] + d->matrix[1]) / 2;
		d->matrix[5] += (d->matrix[3] + d->matrix[4]) / 2;
	}
	d->opaque = evem_opaque(d);
	if (d->astc ? evem_locate_blocks(d) : evem_locate(d))
		c->e->scene.draws++;
	else
		evem_refuse(c, "dl-bitmap", "reads outside RAM_G");
}

static bool evem_bitmap_command(struct evem_context *c, u32 word)
{
	struct evem_bitmap *b = &c->e->scene.handle[c->handle];

	switch (word >> 24) {
	case 0x01:
		b->source = evem_field(word, evem_is_bt81x(c->e) ? 23 : 21, 0);
		b->given |= BIT(0);
		return true;
	case 0x07:
		b->format = evem_field(word, 23, 19);
		b->stride = (b->stride & ~0x3ff) | evem_field(word, 18, 9);
		b->rows = (b->rows & ~0x1ff) | evem_field(word, 8, 0);
		b->given |= BIT(1);
		return true;
	case 0x28:
		b->stride = (b->stride & 0x3ff) | evem_field(word, 3, 2) << 10;
		b->rows = (b->rows & 0x1ff) | evem_field(word, 1, 0) << 9;
		b->given |= BIT(2);
		return true;
	case 0x08:
		b->bilinear = word & BIT(20);
		b->repeat_x = word & BIT(19);
		b->repeat_y = word & BIT(18);
		b->width = (b->width & ~0x1ff) | evem_field(word, 17, 9);
		b->height = (b->height & ~0x1ff) | evem_field(word, 8, 0);
		b->given |= BIT(3);
		return true;
	case 0x29:
		b->width = (b->width & 0x1ff) | evem_field(word, 3, 2) << 9;
		b->height = (b->height & 0x1ff) | evem_field(word, 1, 0) << 9;
		b->given |= BIT(4);
		return true;
	case 0x2e:
	case 0x2f:
		if (!evem_is_bt81x(c->e))
			evem_refuse(c, "dl-opcode", "an FT81x has no such opcode");
		else if (word >> 24 == 0x2e)
			b->ext_format = evem_field(word, 15, 0);
		else if (evem_field(word, 11, 0) != SWIZZLE_RGBA)
			evem_refuse(c, "unmodelled", "a swizzle that changes anything");
		return true;
	}

	return false;
}

static bool evem_colour_command(struct evem_context *c, u32 word)
{
	const u32 known = BIT(BLEND_ZERO) | BIT(BLEND_ONE) | BIT(BLEND_SRC_ALPHA) |
			  BIT(BLEND_NOT_SRC_ALPHA);

	switch (word >> 24) {
	case 0x02:
		c->clear_rgb = word & 0xffffff;
		return true;
	case 0x04:
		c->argb = (c->argb & 0xff000000) | (word & 0xffffff);
		return true;
	case 0x10:
		c->argb = (c->argb & 0xffffff) | word << 24;
		return true;
	case 0x0b:
		c->blend_src = evem_field(word, 5, 3);
		c->blend_dst = evem_field(word, 2, 0);
		if ((BIT(c->blend_src) | BIT(c->blend_dst)) & ~known)
			evem_refuse(c, "unmodelled", "blending by the destination's alpha");
		return true;
	case 0x20:
		c->mask = evem_field(word, 3, 1);
		return true;
	case 0x2a:
		c->palette = evem_field(word, 21, 0);
		return true;
	}

	return false;
}

static bool evem_geometry_command(struct evem_context *c, u32 word)
{
	u32 op = word >> 24;
	bool fine = evem_is_bt81x(c->e) && (word & BIT(17));

	switch (op) {
	case 0x15:
	case 0x16:
	case 0x18:
	case 0x19:
		c->matrix[op - 0x15] = evem_signed(word, 16, 0) * (fine ? 1 : ONE / 256);
		return true;
	case 0x17:
	case 0x1a:
		c->matrix[op - 0x15] = evem_signed(word, 23, 0) * (ONE / 256);
		return true;
	case 0x1b:
		c->scissor_x = evem_field(word, 21, 11);
		c->scissor_y = evem_field(word, 10, 0);
		return true;
	case 0x1c:
		c->scissor_width = evem_field(word, 23, 12);
		c->scissor_height = evem_field(word, 11, 0);
		return true;
	case 0x27:
		c->fraction = evem_field(word, 2, 0);
		if (c->fraction > 4)
			evem_refuse(c, "dl-opcode", "more than 4 fraction bits");
		return true;
	case 0x2b:
		c->translate_x = evem_signed(word, 16, 0);
		return true;
	case 0x2c:
		c->translate_y = evem_signed(word, 16, 0);
		return true;
	}

	return false;
}

static void evem_list_command(struct evem_context *c, u32 word)
{
	s32 unit = 16 >> c->fraction;

	switch (word >> 24) {
	case 0x00:
		c->ended = true;
		break;
	case 0x05:
		c->handle = word & 31;
		break;
	case 0x06:
		c->cell = word & 127;
		break;
	case 0x1f:
		c->primitive = word & 15;
		break;
	case 0x21:
		c->primitive = 0;
		break;
	case 0x26:
		evem_clear(c);
		break;
	case 0x2d:
		break;
	case 0x40 ... 0x7f:
		evem_vertex(c, evem_signed(word, 29, 15) * unit, evem_signed(word, 14, 0) * unit,
			    c->handle, c->cell);
		break;
	case 0x80 ... 0xbf:
		evem_vertex(c, evem_field(word, 29, 21) * 16, evem_field(word, 20, 12) * 16,
			    evem_field(word, 11, 7), evem_field(word, 6, 0));
		break;
	default:
		if (!evem_bitmap_command(c, word) && !evem_colour_command(c, word) &&
		    !evem_geometry_command(c, word))
			evem_refuse(c, word >> 24 <= 0x2f ? "unmodelled" : "dl-opcode",
				    "this opcode");
	}
}

/* Returns the number of words run, or 0 if the list made no sense. */
static u32 evem_run_list(struct evem *e)
{
	const u32 *list = e->video.list[e->video.back ^ 1];
	struct evem_scene *scene = &e->scene;
	struct evem_context c = {
		.e = e,
		.width = evem_portrait(scene) ? scene->height : scene->width,
		.height = evem_portrait(scene) ? scene->width : scene->height,
		.fraction = 4, .argb = U32_MAX, .mask = 7,
		.blend_src = BLEND_SRC_ALPHA, .blend_dst = BLEND_NOT_SRC_ALPHA,
		.scissor_width = EVEM_MAX_SIDE, .scissor_height = EVEM_MAX_SIDE,
		.matrix = { ONE, 0, 0, 0, ONE, 0 },
	};

	scene->draws = 0;
	for (; c.index < EVEM_DL_WORDS && !c.ended && !c.failed; c.index++) {
		c.word = list[c.index];
		if (c.word >> 24 == 0x25)
			c.word = e->reg[R_MACRO_0 + (c.word & 1)];
		evem_list_command(&c, c.word);
	}
	if (!c.ended && !c.failed)
		evem_refuse(&c, "dl-opcode", "no DISPLAY");

	return c.failed ? 0 : c.index;
}

static void evem_add_span(struct evem_scene *scene, u32 start, u32 end)
{
	u32 i = 0;

	while (i < scene->spans) {
		struct evem_span *span = &scene->span[i];

		if (span->start > end || span->end < start) {
			i++;
			continue;
		}
		start = min(start, span->start);
		end = max(end, span->end);
		*span = scene->span[--scene->spans];
	}
	scene->span[scene->spans++] = (struct evem_span) { start, end };
}

/*
 * No rate is published for a line that runs across a bitmap's rows, so each of
 * its pixels is taken to be a read of its own. Nor is one for ASTC: its default
 * is the slowest at which known demos, with 2,560 pixels in 1,650 clocks, work.
 */
static s32 evem_draw_cost(const struct evem *e, const struct evem_draw *d)
{
	bool portrait = evem_portrait(&e->scene);
	u32 pixels = portrait ? d->y1 - d->y0 : d->x1 - d->x0;
	u32 per_hundred = d->astc ? e->sw.astc_clocks : 0;

	if (portrait || d->matrix[3])
		per_hundred += e->sw.across_clocks;

	return max(DIV_ROUND_UP(pixels * per_hundred, 100),
		   DIV_ROUND_UP(pixels, evem_paletted(&d->bitmap) ? 8 : 16));
}

static void evem_add_cost(struct evem *e, const struct evem_draw *d)
{
	struct evem_scene *scene = &e->scene;
	bool portrait = evem_portrait(scene);
	s32 cost = evem_draw_cost(e, d);

	scene->cost_step[portrait ? d->x0 : d->y0] += cost;
	scene->cost_step[portrait ? d->x1 : d->y1] -= cost;
}

void evem_decode_list(struct evem *e)
{
	struct evem_scene *scene = &e->scene;
	const struct evem_draw *d;
	s32 cost;
	u32 line;

	scene->width = e->sw.width;
	scene->height = e->sw.height;
	scene->spans = 0;
	scene->line_cost = 0;
	scene->has_astc = false;
	scene->blocks_checked = false;

	/* Twice: bitmap handles carry over from the end of one line to the next. */
	cost = evem_run_list(e) ? evem_run_list(e) : 0;
	scene->valid = cost;
	if (!scene->valid)
		return;

	memset(scene->cost_step, 0, (scene->height + 1) * sizeof(scene->cost_step[0]));
	for (d = scene->draw; d < scene->draw + scene->draws; d++) {
		if (!d->clear)
			evem_add_cost(e, d);
		if (d->astc)
			scene->has_astc = true;
		if (d->rows)
			evem_add_span(scene, d->first,
				      d->first + (d->rows - 1) * d->bitmap.stride + d->row_bytes);
	}
	for (line = 0; line < scene->height; line++) {
		cost += scene->cost_step[line];
		scene->line_cost = max_t(u32, scene->line_cost, cost);
	}
}
