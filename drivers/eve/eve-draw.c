// SPDX-License-Identifier: GPL-2.0-only
/*
 * A row is drawn in two goes: its copies and fills are queued, and when they
 * have run, what still differs is written. The first go sweeps a little ahead
 * of the second, so the chip works on one part of the picture while the wire
 * carries another, and a half-drawn row is in sight for a few milliseconds only.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "eve-draw.h"

#define EVE_WINDOW_US		4000
/* Less damage than this is written before the co-processor could answer. */
#define EVE_MIN_PLANNED_BYTES	1024
/* Room in the FIFO that nearly any row makes do with. */
#define EVE_ROW_COMMANDS	32
/* Waiting for a row, so as to repeat it, has to save about this much. */
#define EVE_MIN_REPEAT_BYTES	400

static struct eve_queue *eve_draw_queue(const struct eve_draw *draw)
{
	return draw->screen->ram->queue;
}

static const u8 *eve_job_row(const struct eve_draw *draw, const struct eve_job *job)
{
	return star_frame_at(&draw->update->next, 0, job->y);
}

static unsigned int eve_job_slot(const struct eve_draw *draw, const struct eve_job *job)
{
	return draw->screen->next[job->y];
}

/* Finish the oldest row whose commands are queued. */
static void eve_draw_write(struct eve_draw *draw)
{
	const struct eve_job *job = &draw->jobs[draw->written++];

	eve_ram_finish(draw->screen->ram, eve_job_slot(draw, job), eve_job_row(draw, job),
		       job->span);
	draw->backlog -= job->ticks;
}

/* Whether there is such a row, and it would not have to wait for the chip. */
static bool eve_draw_can_write(const struct eve_draw *draw)
{
	const struct eve_ram *ram = draw->screen->ram;
	const struct eve_job *job = &draw->jobs[draw->written];

	return draw->written < draw->queued &&
	       eve_queue_finished(ram->queue, ram->slots[eve_job_slot(draw, job)].ticket);
}

static void eve_draw_catch_up(struct eve_draw *draw)
{
	while (draw->written < draw->queued)
		eve_draw_write(draw);
}

/* Keep the chip and the wire each within a window of the sweep. */
static void eve_draw_pace(struct eve_draw *draw)
{
	struct eve_queue *queue = eve_draw_queue(draw);

	if (eve_queue_depth(queue) > EVE_COMMAND_RING - EVE_ROW_COMMANDS ||
	    eve_queue_work(queue, queue->queued) > 2 * draw->window) {
		eve_queue_wait(queue, queue->done + DIV_ROUND_UP(eve_queue_depth(queue), 3));
		while (eve_draw_can_write(draw) &&
		       eve_queue_work(queue, queue->queued) > draw->window / 4)
			eve_draw_write(draw);
	}

	/* Taking turns by several rows lets their commands share a transaction. */
	if (draw->backlog > draw->window)
		while (draw->backlog > draw->window / 4 * 3)
			eve_draw_write(draw);
}

/*
 * The chip and the wire work side by side, so the chip's time is cheap while it
 * has the less to do, and dear once the frame has to wait for it.
 */
static unsigned int eve_draw_weight(const struct eve_draw *draw)
{
	int weight = EVE_WEIGHT_ONE * 3 / 4 + draw->lead / (draw->window / EVE_WEIGHT_ONE / 2 + 1);

	return max(weight, EVE_WEIGHT_ONE / 4);
}

static void eve_draw_offer_vector(struct eve_draw *draw, const struct eve_vector *vector, int y)
{
	if (y >= vector->y1 && y < vector->y2 && y + vector->dy >= 0 &&
	    y + vector->dy < (int)draw->screen->height)
		eve_plan_offer_copy(&draw->plan, draw->from[y + vector->dy], vector->dx);
}

/* Whether nearly all samples of a row's span are the same in another row. */
static bool eve_draw_resembles(const struct eve_draw *draw, const struct eve_job *job,
			       const u8 *other)
{
	const u8 *row = eve_job_row(draw, job);
	unsigned int x, same = 0, all = 0;

	for (x = job->span.x1; x + 4 <= job->span.x2; x += 28, all++)
		same += get_unaligned((const u64 *)(row + x * 2)) ==
			get_unaligned((const u64 *)(other + x * 2));

	return same * 8 >= all * 7;
}

/* Borders, bars and gradients repeat the row before. */
static void eve_draw_offer_neighbour(struct eve_draw *draw, const struct eve_job *job)
{
	const struct eve_queue *queue = eve_draw_queue(draw);
	const struct eve_job *other = job - 1;

	if (job == draw->jobs || !eve_draw_resembles(draw, job, eve_job_row(draw, other)))
		return;

	/* The more the chip has in hand, the longer the wire would stand idle. */
	if (other->ticks > EVE_MIN_REPEAT_BYTES * EVE_BYTE +
			   eve_queue_work(queue, queue->queued) / 8)
		eve_draw_catch_up(draw);
	else if (!draw->screen->ram->slots[eve_job_slot(draw, other)].known && draw->written)
		other = &draw->jobs[draw->written - 1];
	eve_plan_offer_copy(&draw->plan, eve_job_slot(draw, other), 0);
}

static bool eve_draw_begin(struct eve_draw *draw, const struct eve_job *job)
{
	return eve_plan_begin(&draw->plan, eve_job_slot(draw, job), eve_job_row(draw, job),
			      job->span, eve_draw_weight(draw));
}

/* Queue the row's commands. Returns the ticks of the writes that it still needs. */
static u32 eve_draw_commit(struct eve_draw *draw)
{
	struct eve_queue *queue = eve_draw_queue(draw);
	u32 ticket = queue->queued, work = queue->work[ticket % EVE_COMMAND_RING];
	u32 writes = eve_plan_commit(&draw->plan);
	int chip = queue->work[queue->queued % EVE_COMMAND_RING] - work;
	int wire = writes + (queue->queued - ticket) * EVE_COMMAND_SIZE * EVE_BYTE;

	draw->lead = clamp(draw->lead + chip - wire, -draw->window, draw->window);

	return writes;
}

/* A command may be what spoilt a row, and would spoil it again. So a repair uses none. */
static bool eve_draw_is_repair(const struct eve_draw *draw, const struct eve_job *job)
{
	const struct eve_slot *slots = draw->screen->ram->slots;

	return slots[eve_job_slot(draw, job)].spoilt || slots[draw->from[job->y]].spoilt;
}

static void eve_draw_plan(struct eve_draw *draw, struct eve_job *job)
{
	unsigned int i;

	if (eve_draw_begin(draw, job) && !eve_draw_is_repair(draw, job)) {
		for (i = 0; i < draw->motion.count; i++)
			eve_draw_offer_vector(draw, &draw->motion.vectors[i], job->y);
		eve_plan_offer_copy(&draw->plan, draw->from[job->y], 0);
		eve_draw_offer_neighbour(draw, job);
		eve_plan_offer_fills(&draw->plan);
	}
	job->ticks = eve_draw_commit(draw);
}

/* The damage holds for the slot that a row had; in any other, it all may differ. */
static struct star_span eve_draw_span(const struct eve_draw *draw, unsigned int y)
{
	const struct eve_ram *ram = draw->screen->ram;
	unsigned int slot = draw->screen->next[y];

	if (ram->slots[slot].known) {
		if (slot == draw->from[y])
			return draw->update->rows[y].damage;
		if (!memcmp(eve_ram_row(ram, slot), star_frame_at(&draw->update->next, 0, y),
			    ram->stride))
			return (struct star_span){};
	}

	return (struct star_span){ 0, draw->screen->width };
}

/* List the rows, hidden or not, that have to be drawn. Returns how many. */
static unsigned int eve_draw_list(struct eve_draw *draw, bool hidden, bool upwards)
{
	unsigned int height = draw->screen->height, count = 0, i;

	for (i = 0; i < height; i++) {
		unsigned int y = upwards ? height - 1 - i : i;

		if (eve_screen_hidden(draw->screen, y) != hidden)
			continue;
		draw->jobs[count] = (struct eve_job){ y, eve_draw_span(draw, y) };
		count += !star_span_empty(draw->jobs[count].span);
	}

	return count;
}

static void eve_draw_sweep(struct eve_draw *draw, bool hidden, bool upwards)
{
	unsigned int count = eve_draw_list(draw, hidden, upwards);
	struct eve_queue *queue = eve_draw_queue(draw);
	struct eve_ram *ram = draw->screen->ram;

	draw->written = 0;
	draw->backlog = 0;
	for (draw->queued = 0; draw->queued < count && !queue->err;) {
		struct eve_job *job = &draw->jobs[draw->queued];

		if (!ram->slots[eve_job_slot(draw, job)].known)
			eve_ram_assume_worst(ram, eve_job_slot(draw, job), eve_job_row(draw, job));
		if (draw->planned)
			eve_draw_plan(draw, job);
		draw->backlog += job->ticks;
		draw->queued++;
		eve_draw_pace(draw);
	}
	eve_draw_catch_up(draw);
	eve_queue_drain(queue);
}

/* A sweep would overwrite the source of what moves against it, so move that first. */
static void eve_draw_countercurrent(struct eve_draw *draw, const struct eve_vector *vector)
{
	unsigned int count = eve_draw_list(draw, false, vector->dy < 0);
	const struct eve_job *job;

	for (job = draw->jobs; job < draw->jobs + count; job++) {
		if (job->y < vector->y1 || job->y >= vector->y2 ||
		    !draw->screen->ram->slots[eve_job_slot(draw, job)].known ||
		    !eve_draw_begin(draw, job))
			continue;
		eve_draw_offer_vector(draw, vector, job->y);
		eve_draw_commit(draw);
	}
}

/* Draw the rows that are in sight, in the order that suits the main motion. */
static void eve_draw_visible(struct eve_draw *draw, int scrolled)
{
	const struct eve_vector *vector, *major = NULL;

	for (vector = draw->motion.vectors; vector < draw->motion.vectors + draw->motion.count;
	     vector++) {
		if (!vector->dy || (!vector->dx && vector->dy == scrolled))
			continue;
		if (!major)
			major = vector;
		else if ((vector->dy < 0) != (major->dy < 0))
			eve_draw_countercurrent(draw, vector);
	}
	eve_draw_sweep(draw, false, major ? major->dy < 0 : scrolled < 0);
}

/* Returns by how many rows the display list is to scroll, if any. */
static int eve_draw_scroll(struct eve_draw *draw)
{
	const struct eve_vector *vector = draw->motion.vectors;

	for (; vector < draw->motion.vectors + draw->motion.count; vector++)
		if (!vector->dx)
			return eve_screen_scroll(draw->screen, draw->update, vector->dy) ?
			       vector->dy : 0;

	return 0;
}

/* Forget the stale rows. Returns the bytes of all damage. */
static unsigned int eve_draw_survey(struct eve_draw *draw)
{
	const struct star_update *update = draw->update;
	unsigned int bytes = 0, y;

	for (y = update->y1; y < update->y2; y++) {
		if (update->rows[y].stale)
			draw->screen->ram->slots[draw->screen->shown[y]].known = false;
		bytes += (update->rows[y].damage.x2 - update->rows[y].damage.x1) * 2;
	}

	return bytes;
}

/**
 * eve_draw_frame - bring the glass up to date
 * @draw: the work space
 * @update: narrowed, and of the screen's size
 * @planned: whether to use copies, fills and scrolling
 *
 * Rows whose slots are not known are drawn too. The queue has any error.
 */
void eve_draw_frame(struct eve_draw *draw, const struct star_update *update, bool planned)
{
	struct eve_screen *screen = draw->screen;
	int scrolled;
	bool large;

	draw->update = update;
	large = eve_draw_survey(draw) >= EVE_MIN_PLANNED_BYTES;
	draw->planned = planned && screen->ram->roomy && (large || screen->scale > 1);
	draw->window = eve_queue_ticks(eve_draw_queue(draw), EVE_WINDOW_US);
	draw->lead = 0;
	draw->motion.count = 0;
	memcpy(draw->from, screen->shown, screen->height * sizeof(*draw->from));
	if (draw->planned && large)
		eve_motion_search(&draw->motion, update);

	if (screen->scale > 1 || !screen->listed) {
		if (screen->listed)
			eve_screen_flip(screen);
		eve_draw_sweep(draw, true, false);
		eve_screen_show(screen);
		return;
	}

	scrolled = eve_draw_scroll(draw);
	if (scrolled) {
		eve_draw_sweep(draw, true, false);
		eve_screen_show(screen);
	}
	eve_draw_visible(draw, scrolled);
}
