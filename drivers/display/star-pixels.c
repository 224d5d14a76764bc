// SPDX-License-Identifier: GPL-2.0-only
/*
 * Conversion and rotation of a client's pixels. DRM's converters do not
 * rotate, so using them would take a second pass over the frame.
 */

#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "star-pixels.h"

/* A point on the glass. */
struct star_point {
	int x;
	int y;
};

static struct star_point star_rotate(const struct star_frame *frame,
				     unsigned int rotation, int x, int y)
{
	switch (rotation) {
	case 90:
		return (struct star_point){ frame->width - 1 - y, x };
	case 180:
		return (struct star_point){ frame->width - 1 - x,
					    frame->height - 1 - y };
	case 270:
		return (struct star_point){ y, frame->height - 1 - x };
	default:
		return (struct star_point){ x, y };
	}
}

static u16 star_pack(u32 xrgb)
{
	return (xrgb >> 8 & 0xf800) | (xrgb >> 5 & 0x07e0) | (xrgb >> 3 & 0x001f);
}

/* star_pack() for two pixels at once. */
static u32 star_pack_pair(const __le32 *pair)
{
	u64 xrgb = get_unaligned_le64(pair);
	u64 rgb = (xrgb >> 8 & 0xf8000000f800ULL) | (xrgb >> 5 & 0x07e0000007e0ULL) |
		  (xrgb >> 3 & 0x001f0000001fULL);

	return rgb | rgb >> 16;
}

/* The top bits are repeated below, so that white stays white. */
static u32 star_unpack(u16 rgb)
{
	u32 xrgb = (rgb & 0xf800) << 8 | (rgb & 0x07e0) << 5 | (rgb & 0x001f) << 3;

	return xrgb | (xrgb >> 5 & 0x070007) | (xrgb >> 6 & 0x000300);
}

static void star_put_rgb565(__le16 *dst, long step, const void *line,
			    unsigned int cpp, long count)
{
	const __le32 *wide = line;
	const __le16 *narrow = line;
	long i = 0;

	if (cpp == 4 && step == 1)
		for (; i + 4 <= count; i += 4) {
			put_unaligned_le32(star_pack_pair(wide + i), dst + i);
			put_unaligned_le32(star_pack_pair(wide + i + 2), dst + i + 2);
		}

	if (cpp == 4)
		for (; i < count; i++)
			dst[i * step] = cpu_to_le16(star_pack(le32_to_cpu(wide[i])));
	else if (step == 1)
		memcpy(dst, line, count * sizeof(*dst));
	else
		for (; i < count; i++)
			dst[i * step] = narrow[i];
}

static void star_put_xrgb8888(__le32 *dst, long step, const void *line,
			      unsigned int cpp, long count)
{
	const __le32 *wide = line;
	const __le16 *narrow = line;
	long i;

	if (cpp == 4)
		for (i = 0; i < count; i++)
			dst[i * step] = wide[i] & cpu_to_le32(0xffffff);
	else
		for (i = 0; i < count; i++)
			dst[i * step] = cpu_to_le32(star_unpack(le16_to_cpu(narrow[i])));
}

/**
 * star_frame_put_line - store part of one line of a client's picture
 * @frame: where to
 * @rotation: degrees by which the picture is turned clockwise on the glass
 * @x: where the part starts in the picture
 * @y: its line in the picture
 * @line: its pixels, aligned to their size
 * @cpp: 2 if they are RGB565, 4 if XRGB8888
 * @count: how many
 */
void star_frame_put_line(const struct star_frame *frame, unsigned int rotation,
			 unsigned int x, unsigned int y, const void *line,
			 unsigned int cpp, unsigned int count)
{
	struct star_point first = star_rotate(frame, rotation, x, y);
	struct star_point second = star_rotate(frame, rotation, x + 1, y);
	long step = (second.y - first.y) * (long)frame->width + second.x - first.x;
	void *dst = star_frame_at(frame, first.x, first.y);

	if (frame->cpp == 2)
		star_put_rgb565(dst, step, line, cpp, count);
	else
		star_put_xrgb8888(dst, step, line, cpp, count);
}

/* Mark the part of the glass that shows @span of the lines from @y1 to before @y2. */
static void star_update_damage_rect(struct star_update *update, unsigned int rotation,
				    struct star_span span, int y1, int y2)
{
	struct star_point a = star_rotate(&update->next, rotation, span.x1, y1);
	struct star_point b = star_rotate(&update->next, rotation, span.x2 - 1, y2 - 1);
	int row;

	for (row = min(a.y, b.y); row <= max(a.y, b.y); row++)
		star_span_extend(&update->rows[row].damage, min(a.x, b.x), max(a.x, b.x) + 1);
}

/**
 * star_update_add_damage - mark what star_frame_put_line() wrote
 * @update: the update whose next frame was written
 * @rotation: degrees by which the picture is turned clockwise on the glass
 * @lines: for each line of the picture, the part that was written
 * @count: the number of @lines
 *
 * A line of a picture that lies on its side crosses every row, so lines with
 * the same span are marked together, as one rectangle.
 */
void star_update_add_damage(struct star_update *update, unsigned int rotation,
			    const struct star_span *lines, unsigned int count)
{
	unsigned int y1, y2;

	for (y1 = 0; y1 < count; y1 = y2) {
		y2 = y1 + 1;
		while (y2 < count && !memcmp(&lines[y2], &lines[y1], sizeof(*lines)))
			y2++;

		if (!star_span_empty(lines[y1]))
			star_update_damage_rect(update, rotation, lines[y1], y1, y2);
	}
}
