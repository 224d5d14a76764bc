// SPDX-License-Identifier: GPL-2.0-only
/*
 * WF57M model: shapes, the three layers and the glass.
 *
 * What is drawn on the display layer is taken to join the background, as it
 * could not otherwise outlast the next command.
 */

#include "wf57m-state.h"

#define COORDINATE_MAX		0xfff
#define OPAQUE			BIT(24)
#define GLYPH_WIDTH		8
#define GLYPH_HEIGHT		16
#define STALE_ICON_SIZE		16

#define RR_FIELDS		0x31
#define WR_FIELDS		0x73
#define TR_FIELDS		0x11
#define TR_BACKGROUND		BIT(4)
#define ROTATED			BIT(0)

enum layer { LAYER_ICON, LAYER_BACKGROUND, LAYER_ERASE_ICON, LAYER_DISPLAY };
enum fill { FILL_OUTLINE, FILL_SOLID, FILL_NOTHING, FILL_REFUSED };
enum equal { EQUAL_NOTHING, EQUAL_DRAWN, EQUAL_REFUSED };
enum clip { CLIP_WRAPS, CLIP_CLIPS, CLIP_REFUSED };

struct pen {
	enum layer layer;
	bool rotated, wraps;
	u32 rgb;
};

/* The ends are excluded. */
struct box {
	u32 x0, y0, x1, y1;
};

static u32 stored(const struct wfm *w, u32 rgb)
{
	if (w->sw.depth <= 16)
		return (rgb & 0xf8fcf8) | (rgb >> 5 & 0x070007) | (rgb >> 6 & 0x000300);
	if (w->sw.depth <= 18)
		return (rgb & 0xfcfcfc) | (rgb >> 6 & 0x030303);

	return rgb;
}

static u32 colour(const struct wfm *w, const u8 *p)
{
	return stored(w, p[0] << 16 | p[1] << 8 | p[2]);
}

static void compose(struct wfm *w, u32 at)
{
	w->shown[at] = w->icons[at] ? w->icons[at] & ~OPAQUE : w->background[at];
}

static void choose_layer(struct wfm *w, enum layer layer)
{
	u32 at;

	if (layer == LAYER_DISPLAY && w->layers_changed)
		for (at = 0; at < WFM_PIXELS; at++)
			compose(w, at);
	w->layers_changed = layer != LAYER_DISPLAY;
}

static void plot(struct wfm *w, const struct pen *pen, u32 x, u32 y)
{
	u32 at = y * WFM_WIDTH + x;

	if (unlikely(x >= WFM_WIDTH || y >= WFM_HEIGHT)) {
		if (!pen->wraps)
			return;
		at %= WFM_PIXELS;
	}
	if (pen->rotated)
		at = WFM_PIXELS - 1 - at;

	w->plotted++;
	if (pen->layer == LAYER_ICON)
		w->icons[at] = pen->rgb || w->sw.black_icons ? pen->rgb | OPAQUE : 0;
	else if (pen->layer == LAYER_ERASE_ICON)
		w->icons[at] = 0;
	else
		w->background[at] = pen->rgb;
	if (pen->layer == LAYER_DISPLAY)
		compose(w, at);
}

static void paint(struct wfm *w, const struct pen *pen, struct box box, bool solid)
{
	/* A damaged coordinate must not cost millions of steps. */
	u32 x, x1 = min_t(u32, box.x1, 2 * WFM_WIDTH);
	u32 y, y1 = min_t(u32, box.y1, 2 * WFM_HEIGHT);

	for (y = box.y0; y < y1; y++)
		for (x = box.x0; x < x1; x++)
			if (solid || x == box.x0 || x == x1 - 1 || y == box.y0 || y == y1 - 1)
				plot(w, pen, x, y);
}

/* Stands for any stored picture; no two neighbours are alike. */
static void paint_picture(struct wfm *w, struct pen ink, u32 x0, u32 y0)
{
	u32 x, y;

	for (y = 0; y < WFM_HEIGHT; y++) {
		for (x = 0; x < WFM_WIDTH; x++) {
			ink.rgb = stored(w, ((x * 0x080411 + y * 0x110808) & 0x7f7f7f) + 0x404040);
			plot(w, &ink, x0 + x, y0 + y);
		}
	}
}

void wfm_draw_start_up(struct wfm *w)
{
	struct pen icon = { .layer = LAYER_ICON, .rgb = 0xff00ff };

	memset(w->icons, 0, sizeof(w->icons));
	if (w->sw.stale_icon)
		paint(w, &icon, (struct box){ 0, 0, STALE_ICON_SIZE, STALE_ICON_SIZE }, true);
	paint_picture(w, (struct pen){ .layer = LAYER_DISPLAY }, 0, 0);
	w->layers_changed = false;
}

static bool check_start(struct wfm *w, const u8 *p)
{
	if (wfm_word(p) < WFM_WIDTH && wfm_word(p + 2) < WFM_HEIGHT)
		return true;

	wfm_violation(w, "off-screen", "a start at (%u, %u)", wfm_word(p), wfm_word(p + 2));
	return false;
}

static bool check_bits(struct wfm *w, u32 value, u32 fields)
{
	if (value & ~fields)
		wfm_violation(w, "bad-field", "%#x has bits outside %#x", value, fields);

	return !(value & ~fields);
}

/* Returns false if the shape is refused. The box is left empty if nothing is drawn. */
static bool read_box(struct wfm *w, const u8 *p, bool included, struct box *box)
{
	*box = (struct box){ wfm_word(p), wfm_word(p + 2), wfm_word(p + 4), wfm_word(p + 6) };
	if (!check_start(w, p) || !check_bits(w, box->x1 | box->y1, COORDINATE_MAX))
		return false;
	if (box->x0 > box->x1 || box->y0 > box->y1) {
		wfm_violation(w, "backwards", "from (%u, %u) to (%u, %u)",
			      box->x0, box->y0, box->x1, box->y1);
		return false;
	}
	if ((box->x0 == box->x1 || box->y0 == box->y1) && w->sw.equal != EQUAL_DRAWN) {
		*box = (struct box){ };
		return w->sw.equal == EQUAL_NOTHING;
	}

	box->x1 += included;
	box->y1 += included;

	return true;
}

static bool check_clip(const struct wfm *w, struct box box)
{
	return w->sw.clip != CLIP_REFUSED || (box.x1 <= WFM_WIDTH && box.y1 <= WFM_HEIGHT);
}

static bool draw_line(struct wfm *w, const struct pen *pen, const u8 *p)
{
	bool included = w->sw.end_included != w->sw.line_end_differs;
	bool upright = wfm_word(p) == wfm_word(p + 4), level = wfm_word(p + 2) == wfm_word(p + 6);
	struct box box;

	if (!read_box(w, p, included, &box))
		return false;
	if (p[8] != 1 || !(upright || level)) {
		wfm_violation(w, "unmodelled", "a line that slants or is %u thick", p[8]);
		return false;
	}

	/* Across its length a line is one pixel, wherever it ends. */
	if (level)
		box.y1 = box.y0 + 1;
	else
		box.x1 = box.x0 + 1;
	if (!check_clip(w, box))
		return false;

	w->count.lines++;
	paint(w, pen, box, true);

	return true;
}

static bool draw_rectangle(struct wfm *w, const struct pen *pen, const u8 *p)
{
	enum fill fill = p[8] ? FILL_OUTLINE : w->sw.fill;
	struct box box;

	if (!read_box(w, p, w->sw.end_included, &box) || !check_clip(w, box) ||
	    fill == FILL_REFUSED)
		return false;
	if (p[8] > 1) {
		wfm_violation(w, "unmodelled", "an outline that is %u thick", p[8]);
		return false;
	}

	w->count.rectangles++;
	if (fill != FILL_NOTHING)
		paint(w, pen, box, fill == FILL_SOLID);

	return true;
}

static bool erase(struct wfm *w, u8 command, const u8 *p)
{
	struct pen pen = { .rgb = stored(w, w->sw.erase_colour) };
	struct box box;

	if (!read_box(w, p, w->sw.end_included, &box))
		return false;

	/* The vendor's program erases up to (320, 240), so that much always works. */
	if (box.x1 == WFM_WIDTH + 1 && box.y1 == WFM_HEIGHT + 1 && !box.x0 && !box.y0)
		box = (struct box){ 0, 0, WFM_WIDTH, WFM_HEIGHT };
	if (!check_clip(w, box))
		return false;

	w->count.erases++;
	pen.wraps = w->sw.clip == CLIP_WRAPS;
	if (command == WFM_ERASE_ICONS || w->sw.erase_icons) {
		pen.layer = LAYER_ERASE_ICON;
		choose_layer(w, pen.layer);
		paint(w, &pen, box, true);
	}
	if (command == WFM_ERASE) {
		pen.layer = LAYER_DISPLAY;
		choose_layer(w, pen.layer);
		paint(w, &pen, box, true);
	}

	return true;
}

static bool draw_text(struct wfm *w, const u8 *p, u32 characters)
{
	struct pen ink = { p[0] & 3, p[1] & ROTATED, false, colour(w, p + 6) };
	struct pen paper = { p[0] & 3, p[1] & ROTATED, false, colour(w, p + 9) };
	u32 x, y;

	if (!check_bits(w, p[0], WR_FIELDS) || !check_bits(w, p[1], TR_FIELDS) ||
	    !check_start(w, p + 2))
		return false;

	w->count.texts++;
	choose_layer(w, ink.layer);
	for (x = 0; x < characters * GLYPH_WIDTH; x++) {
		bool inked = p[WFM_TEXT_HEADER + x / GLYPH_WIDTH] >> x % GLYPH_WIDTH & 1;

		if (!inked && !(p[1] & TR_BACKGROUND))
			continue;
		for (y = 0; y < GLYPH_HEIGHT; y++)
			plot(w, inked ? &ink : &paper, wfm_word(p + 2) + x, wfm_word(p + 4) + y);
	}

	return true;
}

/* Returns false if the command is refused. */
bool wfm_draw(struct wfm *w, u8 command, const u8 *p, u32 len)
{
	struct pen pen = { p[0] >> 4 & 3, p[0] & ROTATED };

	if (command == WFM_TEXT)
		return draw_text(w, p, len - WFM_TEXT_HEADER);
	if (command == WFM_ERASE || command == WFM_ERASE_ICONS)
		return erase(w, command, p);
	if (!check_bits(w, p[0], RR_FIELDS) || !check_start(w, p + 1))
		return false;

	choose_layer(w, pen.layer);
	if (command == WFM_PICTURE) {
		wfm_violation(w, "stored-picture", "picture %u was shown", wfm_word(p + 5));
		paint_picture(w, pen, wfm_word(p + 1), wfm_word(p + 3));
		return true;
	}

	pen.rgb = colour(w, p + len - 3);
	pen.wraps = w->sw.clip == CLIP_WRAPS;
	if (command == WFM_LINE)
		return draw_line(w, &pen, p + 1);
	if (command == WFM_RECTANGLE)
		return draw_rectangle(w, &pen, p + 1);

	w->count.pixels++;
	plot(w, &pen, wfm_word(p + 1), wfm_word(p + 3));

	return true;
}

void wfm_watch_glass(struct wfm *w)
{
	bool lit = wfm_running(w) && w->count.backlight && !w->count.asleep;

	w->count.went_dark += w->lit && !lit;
	w->lit = lit;
}

void wfm_glass(struct model *m, struct model_glass *glass)
{
	const struct wfm *w = to_wfm(m);

	glass->width = WFM_WIDTH;
	glass->height = WFM_HEIGHT;
	glass->light = 0;
	if (!wfm_running(w)) {
		memset(glass->pixels, 0, sizeof(w->shown));
		return;
	}

	memcpy(glass->pixels, w->shown, sizeof(w->shown));
	if (!w->count.asleep)
		glass->light = DIV_ROUND_CLOSEST((u32)w->count.backlight * 255, 100);
}
