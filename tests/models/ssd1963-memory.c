// SPDX-License-Identifier: GPL-2.0-only
/*
 * SSD1963 model: frame memory, the window and the pixel formats.
 */

#include "ssd1963-state.h"

#define RGB_MASK		0xffffff

void ssdm_memory_forget(struct ssdm *s)
{
	if (++s->epoch > 0xff) {
		memset(s->memory, 0, sizeof(s->memory));
		s->epoch = 1;
	}
	s->unwritten = s->sw.width * s->sw.height;
	s->junk_excused = false;
}

u32 ssdm_memory_get(const struct ssdm *s, u32 at)
{
	if (s->memory[at] >> 24 == s->epoch)
		return s->memory[at] & RGB_MASK;

	return (at + (s->epoch << 20)) * 0x9e3779b1 >> 8;
}

void ssdm_memory_put(struct ssdm *s, u32 at, u32 rgb)
{
	if (s->memory[at] >> 24 != s->epoch && s->unwritten &&
	    at % SSDM_COLUMNS < s->sw.width && at / SSDM_COLUMNS < s->sw.height)
		s->unwritten--;
	s->memory[at] = s->epoch << 24 | (rgb & RGB_MASK);
}

static void aim(struct ssdm *s, struct ssdm_cursor *c)
{
	u32 x0 = ssdm_word(s, SSDM_COLUMN, 0), x1 = ssdm_word(s, SSDM_COLUMN, 2);
	u32 y0 = ssdm_word(s, SSDM_PAGE, 0), y1 = ssdm_word(s, SSDM_PAGE, 2);
	u8 mode = s->reg[SSDM_ADDRESS_MODE][0];
	bool page_first = mode & SSDM_MODE_PAGE_FIRST;
	bool x_back = mode & SSDM_MODE_COLUMNS_BACK, y_back = mode & SSDM_MODE_PAGES_BACK;
	s32 dx, dy;

	memset(c, 0, sizeof(*c));
	if (x0 > x1 || x1 >= min_t(u32, ssdm_columns(s), SSDM_COLUMNS) ||
	    y0 > y1 || y1 >= min_t(u32, ssdm_rows(s), SSDM_ROWS)) {
		ssdm_violation_once(s, "window", "columns %u to %u, pages %u to %u, of %ux%u",
				    x0, x1, y0, y1, ssdm_columns(s), ssdm_rows(s));
		return;
	}

	if (page_first && s->sw.order_swaps)
		swap(x_back, y_back);
	dx = x_back ? -1 : 1;
	dy = y_back ? -SSDM_COLUMNS : SSDM_COLUMNS;

	c->valid = true;
	c->left = (x1 - x0 + 1) * (y1 - y0 + 1);
	c->run = page_first ? y1 - y0 + 1 : x1 - x0 + 1;
	c->run_left = c->run;
	c->at = (y_back ? y1 : y0) * SSDM_COLUMNS + (x_back ? x1 : x0);
	c->step = page_first ? dy : dx;
	c->turn = (page_first ? dx : dy) - c->step * (s32)c->run;
}

void ssdm_memory_begin(struct ssdm *s, struct ssdm_cursor *c, bool resume)
{
	if (!resume)
		aim(s, c);
	else if (!c->valid)
		ssdm_violation_once(s, "continue", "nothing was begun in this window");
}

/* A command has cut in. */
void ssdm_memory_end(struct ssdm *s)
{
	if (s->mode.writer.part_len)
		ssdm_violation_once(s, "part-pixel", "%u of a pixel's 3 bytes were written",
				    s->mode.writer.part_len);
	s->mode.writer.part_len = 0;
	s->mode.reader.part_len = 0;
}

/* Returns where the next pixel is, or -1 past the end of the window. */
static s32 next_pixel(struct ssdm *s, struct ssdm_cursor *c)
{
	s32 at = c->at;

	if (unlikely(!c->left)) {
		ssdm_violation_once(s, "window-overrun", "more pixels than the window holds");
		return -1;
	}

	c->left--;
	c->at += c->step;
	if (!--c->run_left) {
		c->run_left = c->run;
		c->at += c->turn;
	}

	return at;
}

static void write_pixel(struct ssdm *s, u32 rgb)
{
	s32 at = next_pixel(s, &s->mode.writer);

	if (at < 0)
		return;
	s->count.pixels++;
	ssdm_memory_put(s, at, rgb);
}

static void write_byte(struct ssdm *s, u8 byte)
{
	struct ssdm_cursor *c = &s->mode.writer;

	c->part = c->part << 8 | byte;
	if (++c->part_len < 3)
		return;
	c->part_len = 0;
	write_pixel(s, c->part);
}

static u32 widen(const struct ssdm *s, u16 word)
{
	u32 rgb = (word & 0xf800) << 8 | (word & 0x07e0) << 5 | (word & 0x001f) << 3;

	if (!s->sw.widen)
		return rgb | (rgb >> 5 & 0x070007) | (rgb >> 6 & 0x000300);

	return s->sw.widen == 1 ? rgb : rgb | 0x070307;
}

static void bad_format(struct ssdm *s)
{
	ssdm_violation_once(s, "pixel-format", "pixels in format %u, which this bus cannot carry",
			    s->reg[SSDM_FORMAT][0]);
}

void ssdm_memory_write(struct ssdm *s, u16 word)
{
	if (unlikely(s->sw.write_more == SSDM_MORE_IS_LOST) && s->mode.command == SSDM_WRITE_MORE)
		return;

	switch (s->reg[SSDM_FORMAT][0]) {
	case SSDM_FORMAT_565:
		write_pixel(s, widen(s, word));
		break;
	case SSDM_FORMAT_16:
		write_byte(s, word >> 8);
		fallthrough;
	case SSDM_FORMAT_8:
		write_byte(s, word);
		break;
	default:
		bad_format(s);
	}
}

static u32 read_pixel(struct ssdm *s)
{
	s32 at = next_pixel(s, &s->mode.reader);

	return at < 0 ? 0 : ssdm_memory_get(s, at);
}

static u8 read_byte(struct ssdm *s)
{
	struct ssdm_cursor *c = &s->mode.reader;

	if (!c->part_len) {
		c->part = read_pixel(s);
		c->part_len = 3;
	}

	c->part_len--;

	return ssdm_tell(s, SSDM_SITE(SSDM_READ, 2 - c->part_len), c->part >> 8 * c->part_len);
}

static u16 read_565(struct ssdm *s)
{
	u32 rgb = read_pixel(s);
	u16 word = (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
	u8 high = ssdm_tell(s, SSDM_SITE(SSDM_READ, 0), word >> 8);

	return high << 8 | ssdm_tell(s, SSDM_SITE(SSDM_READ, 1), word);
}

u16 ssdm_memory_read(struct ssdm *s)
{
	u32 value;

	switch (s->reg[SSDM_FORMAT][0]) {
	case SSDM_FORMAT_565:
		return read_565(s);
	case SSDM_FORMAT_16:
		value = read_byte(s);
		return value << 8 | read_byte(s);
	case SSDM_FORMAT_8:
		return read_byte(s);
	default:
		bad_format(s);
		return 0;
	}
}
