// SPDX-License-Identifier: GPL-2.0-only
/*
 * Paints EVE's decoded display list on the glass.
 */

#include "eve-chip.h"

/* No RGB565 colour widens to this, so a test cannot mistake it for a picture. */
#define JUNK			0x7f017f

enum {
	ARGB1555, L1, L4, L8, RGB332, ARGB2, ARGB4, RGB565, PALETTED565 = 14, PALETTED4444, L2 = 17
};

/* Where the list's pixel (x, y) lands: origin + x * right + y * down. */
struct evem_target {
	u32 *origin;
	long right, down;
	struct evem_box box;	/* the pixels that are wanted */
};

/* Pixels x0 to x1 - 1 of the list's row y. They land at out, out + step and so on. */
struct evem_row {
	s32 x0, x1, y;
	u32 *out;
	long step;
};

/* 0 for a format that is not modelled. */
u32 evem_format_bits(u32 format)
{
	static const u8 bits[32] = {
		[ARGB1555] = 16, [L1] = 1, [L4] = 4, [L8] = 8, [RGB332] = 8, [ARGB2] = 8,
		[ARGB4] = 16, [RGB565] = 16, [PALETTED565] = 8, [PALETTED4444] = 8, [L2] = 2,
	};

	return bits[format];
}

static __always_inline u32 evem_rgb565(u32 v)
{
	u32 rb = (v & 0xf800) << 8 | (v & 0x1f) << 3, g = (v & 0x7e0) << 5;

	return rb | (rb >> 5 & 0x070007) | g | (g >> 6 & 0x300);
}

/* Widen a field to 8 bits by repeating it. */
static u32 evem_widen(u32 value, u32 shift, u32 bits)
{
	u32 wide = (value >> shift << (8 - bits)) & 0xff;

	for (; bits < 8; bits *= 2)
		wide |= wide >> bits;

	return wide;
}

static u32 evem_unpack(u32 value, u32 a, u32 r, u32 g, u32 b)
{
	return (a ? evem_widen(value, r + g + b, a) : 0xff) << 24 |
	       evem_widen(value, g + b, r) << 16 | evem_widen(value, b, g) << 8 |
	       evem_widen(value, 0, b);
}

static u32 evem_texel(const struct evem *e, const struct evem_draw *d, u32 u, u32 v)
{
	const struct evem_bitmap *b = &d->bitmap;
	const u8 *at;

	if (b->repeat_x)
		u &= d->columns - 1;
	if (b->repeat_y)
		v &= b->rows - 1;
	if (u >= d->columns || v >= b->rows)
		return 0;

	at = e->ram + (b->source + v * b->stride + u * d->bits / 8);
	if (b->format == PALETTED565 || b->format == PALETTED4444)
		at = e->ram + d->palette + 2 * *at;

	switch (b->format) {
	case RGB565:
	case PALETTED565:
		return 0xff000000 | evem_rgb565(get_unaligned_le16(at));
	case ARGB4:
	case PALETTED4444:
		return evem_unpack(get_unaligned_le16(at), 4, 4, 4, 4);
	case ARGB1555:
		return evem_unpack(get_unaligned_le16(at), 1, 5, 5, 5);
	case RGB332:
		return evem_unpack(*at, 0, 3, 3, 2);
	case ARGB2:
		return evem_unpack(*at, 2, 2, 2, 2);
	default:	/* white, with the leftmost pixel in the top bits */
		return evem_widen(*at, 8 - d->bits - u * d->bits % 8, d->bits) << 24 | 0xffffff;
	}
}

static u32 evem_scale(u32 a, u32 b)
{
	return ((a & 0xff) * (b & 0xff) + 127) / 255;
}

static u32 evem_blend(const struct evem_draw *d, u32 texel, u32 under)
{
	u32 alpha = evem_scale(texel >> 24, d->argb >> 24);
	const u8 factor[] = { 0, 255, alpha, 0, 255 - alpha };
	u32 shift, rgb = 0;

	for (shift = 0; shift < 24; shift += 8) {
		u32 source = evem_scale(texel >> shift, d->argb >> shift);
		u32 sum = evem_scale(source, factor[d->blend_src]) +
			  evem_scale(under >> shift, factor[d->blend_dst]);

		rgb |= min(sum, 255U) << shift;
	}

	return rgb;
}

static s64 evem_map(const struct evem_draw *d, const s32 *m, s32 x, s32 y)
{
	return (s64)m[0] * (x - d->origin_x) + (s64)m[1] * (y - d->origin_y) + m[2];
}

static void evem_plain_row(const struct evem *e, const struct evem_draw *d, struct evem_row r)
{
	s32 u = evem_map(d, d->matrix, r.x0, r.y), du = d->matrix[0];
	s32 v = evem_map(d, d->matrix + 3, r.x0, r.y), dv = d->matrix[3];
	u32 stride = d->bitmap.stride;
	const u8 *texels = e->ram + d->bitmap.source;
	long x, width = r.x1 - r.x0;

	if (!dv) {
		texels += (v >> 15) * stride;
		for (x = 0; x < width; x++, u += du)
			r.out[x * r.step] = evem_rgb565(get_unaligned_le16(texels + 2 * (u >> 15)));
		return;
	}
	for (x = 0; x < width; x++, u += du, v += dv)
		r.out[x * r.step] = evem_rgb565(get_unaligned_le16(texels + (v >> 15) * stride +
								   2 * (u >> 15)));
}

static void evem_store_pixel(const struct evem_draw *d, u32 *pixel, u32 rgb)
{
	u32 mask = (d->mask & 4 ? 0xff0000 : 0) | (d->mask & 2 ? 0xff00 : 0) |
		   (d->mask & 1 ? 0xff : 0);

	*pixel = (*pixel & ~mask) | (rgb & mask);
}

static void evem_any_row(const struct evem *e, const struct evem_draw *d, struct evem_row r)
{
	s32 x;

	for (x = r.x0; x < r.x1; x++) {
		u32 *pixel = &r.out[(x - r.x0) * r.step], rgb = d->argb;

		if (!d->clear)
			rgb = evem_blend(d, evem_texel(e, d, evem_map(d, d->matrix, x, r.y) >> 15,
						       evem_map(d, d->matrix + 3, x, r.y) >> 15),
					 *pixel);
		evem_store_pixel(d, pixel, rgb);
	}
}

/* A block is looked up once for each run of pixels that stays inside it. */
static void evem_astc_row(struct evem *e, const struct evem_draw *d, struct evem_row r)
{
	u32 width = d->astc->width, height = d->astc->height;
	u32 right = d->columns * width, bottom = d->bitmap.rows * height;
	s64 u = evem_map(d, d->matrix, r.x0, r.y), v = evem_map(d, d->matrix + 3, r.x0, r.y);
	s32 du = d->matrix[0], dv = d->matrix[3];
	long x, count = r.x1 - r.x0;
	const u32 *texels = NULL;
	u32 left = 0, top = 0;

	for (x = 0; x < count; x++, u += du, v += dv) {
		u32 s = u >> 15, t = v >> 15, texel = 0, *pixel = &r.out[x * r.step];

		if (s < right && t < bottom) {
			if (!texels || s - left >= width || t - top >= height) {
				texels = evem_block_texels(e, d, s / width, t / height);
				left = s - s % width;
				top = t - t % height;
			}
			texel = texels[(t - top) * width + s - left];
		}

		if (d->opaque && texel >= 0xff000000)
			*pixel = texel & 0xffffff;
		else
			evem_store_pixel(d, pixel, evem_blend(d, texel, *pixel));
	}
}

static void evem_paint(struct evem *e, const struct evem_draw *d, const struct evem_target *t)
{
	struct evem_row r = {
		.x0 = max(d->x0, t->box.x0), .x1 = min(d->x1, t->box.x1), .step = t->right,
	};

	for (r.y = max(d->y0, t->box.y0); r.x0 < r.x1 && r.y < min(d->y1, t->box.y1); r.y++) {
		r.out = t->origin + (r.x0 * t->right + r.y * t->down);
		if (d->plain)
			evem_plain_row(e, d, r);
		else if (d->astc)
			evem_astc_row(e, d, r);
		else
			evem_any_row(e, d, r);
	}
}

/* "glass" takes all rows of the panel, or only the row "top". */
static struct evem_target evem_aim(const struct evem *e, const struct model_glass *glass, u32 top)
{
	/* For each value of REG_ROTATE: whether the glass's x and y run backwards. */
	static const u8 back_x[] = { 0, 1, 0, 1, 1, 0, 1, 0 };
	static const u8 back_y[] = { 0, 1, 1, 0, 0, 1, 1, 0 };
	u32 rotate = e->scene.rotate, portrait = rotate & 2;
	struct evem_target t = { glass->pixels, 1, glass->height > 1 ? glass->width : 0 };

	if (portrait && e->sw.rotate_reversed)
		rotate ^= 1;
	if (back_x[rotate]) {
		t.origin += glass->width - 1;
		t.right = -t.right;
	}
	if (back_y[rotate]) {
		t.origin += (glass->height - 1) * glass->width;
		t.down = -t.down;
		top = e->scene.height - glass->height - top;
	}

	t.box = (struct evem_box) { 0, top, glass->width, top + glass->height };
	if (portrait) {
		swap(t.right, t.down);
		swap(t.box.x0, t.box.y0);
		swap(t.box.x1, t.box.y1);
	}

	return t;
}

static void evem_fill(struct model_glass *glass, u32 rgb)
{
	u32 i;

	if (!rgb) {
		memset(glass->pixels, 0, glass->width * glass->height * sizeof(u32));
		return;
	}
	for (i = 0; i < glass->width * glass->height; i++)
		glass->pixels[i] = rgb;
}

/* Whether nothing drawn before this can show. */
static bool evem_covers(const struct evem_draw *d, const struct evem_box *box)
{
	return (d->plain || (d->clear && d->mask == 7)) &&
	       d->x0 <= box->x0 && d->y0 <= box->y0 && d->x1 >= box->x1 && d->y1 >= box->y1;
}

static void evem_paint_scene(struct evem *e, struct model_glass *glass, u32 top)
{
	const struct evem_draw *draw = e->scene.draw;
	struct evem_target target = evem_aim(e, glass, top);
	u32 i = e->scene.draws;

	while (i && !evem_covers(&draw[i - 1], &target.box))
		i--;

	if (!i)
		evem_fill(glass, JUNK);
	else if (draw[i - 1].clear)
		evem_fill(glass, draw[i - 1].argb);
	else
		i--;

	for (; i < e->scene.draws; i++)
		evem_paint(e, &draw[i], &target);
}

/* What the list draws on one row of the panel, with or without video. */
const u32 *evem_render_line(struct evem *e, u32 y)
{
	struct model_glass line = { e->line, max(e->scene.width, 1U), 1 };

	if (e->scene.valid && !e->video.over_budget)
		evem_paint_scene(e, &line, y);
	else
		evem_fill(&line, JUNK);

	return e->line;
}

void evem_glass(struct model *m, struct model_glass *glass)
{
	struct evem *e = to_evem(m);

	glass->width = max(e->sw.width, 1U);
	glass->height = clamp_t(u32, e->sw.height, 1, MODEL_MAX_PIXELS / glass->width);
	glass->light = evem_light(e);

	/* The panel is normally black. */
	if (!evem_running(e) || !e->video.line_clocks || !evem_disp(e))
		evem_fill(glass, 0);
	else if (!e->video.in_step || !e->scene.valid || e->video.over_budget ||
		 e->scene.width != glass->width || e->scene.height != glass->height)
		evem_fill(glass, JUNK);
	else
		evem_paint_scene(e, glass, 0);
}
