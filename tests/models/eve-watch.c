// SPDX-License-Identifier: GPL-2.0-only
/*
 * What each swap of EVE's display list changes, for tests that look for flicker.
 */

#include "eve-chip.h"

void eve_model_on_swap(struct model *m, void (*hook)(struct model *m, void *data), void *data)
{
	struct evem_watch *w = &to_evem(m)->watch;

	w->hook = hook;
	w->data = data;
}

static u32 evem_mean(const u32 *pixels, u32 count, u32 shift)
{
	u32 i, sum = 0;

	for (i = 0; i < count; i++)
		sum += pixels[i] >> shift & 0xff;

	return sum / max(count, 1U);
}

/* Sample the picture again. Returns the most that a sample has changed. */
static u32 evem_resample(struct evem *e)
{
	u32 width = e->scene.width / EVEM_SAMPLES, step = 0, row, i;

	for (row = 0; row < EVEM_SAMPLES; row++) {
		u32 y = (2 * row + 1) * e->scene.height / (2 * EVEM_SAMPLES);
		const u32 *line = evem_render_line(e, y);
		u8 *sample = e->watch.samples[row];

		for (i = 0; i < 3 * EVEM_SAMPLES; i++) {
			u32 mean = evem_mean(line + i / 3 * width, width, i % 3 * 8);

			step = max(step, mean > sample[i] ? mean - sample[i] : sample[i] - mean);
			sample[i] = mean;
		}
	}

	return step;
}

void evem_before_swap(struct evem *e)
{
	e->watch.had_astc = e->scene.has_astc;
	e->watch.sampled = e->sw.watch_swaps && e->panel.showing && e->video.swapped;
	if (e->watch.sampled)
		evem_resample(e);
}

void evem_after_swap(struct evem *e)
{
	struct evem_counters *count = &e->count;
	const struct evem_watch *w = &e->watch;
	u64 step = w->sampled ? evem_resample(e) : 0;

	count->astc_swaps += e->scene.has_astc;
	count->swap_step = max(count->swap_step, step);
	if (e->scene.has_astc && !w->had_astc) {
		count->astc_entered++;
		count->enter_step = max(count->enter_step, step);
	} else if (!e->scene.has_astc && w->had_astc) {
		count->astc_left++;
		count->leave_step = max(count->leave_step, step);
	}

	if (w->hook)
		w->hook(&e->model, w->data);
}
