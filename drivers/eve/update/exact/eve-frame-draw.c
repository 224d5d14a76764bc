// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws one frame. Start reading at eve_draw_frame(), at the end.
 *
 * A row is drawn in two stages. First its copies and fills are planned and
 * queued. Once the co-processor has run them, the pixels that still differ are
 * written. The first stage runs some rows ahead of the second, so that the
 * co-processor works on one part of the picture while the bus carries another.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "../bus/eve-bus.h"
#include "eve-frame-dlist.h"
#include "eve-frame-draw.h"

/* How far commands run ahead of writes, and so how long a half-drawn row is visible. */
#define EVE_WINDOW_US		4000
/* A batch of writes takes a few transfers, so it should last as long as this many. */
#define EVE_BATCH_TRANSFERS	100
/* Less damage than this is written before the co-processor could answer. */
#define EVE_MIN_PLANNED_BYTES	1024
/* The FIFO space, in commands, that is enough for nearly any row. */
#define EVE_ROW_COMMANDS	32
/* Waiting for the previous row in order to copy it must save about this many bytes. */
#define EVE_MIN_REPEAT_BYTES	400

static struct eve_queue *eve_draw_queue(const struct eve_draw *draw)
{
	return draw->dlist->ram->queue;
}

static const u8 *eve_job_row(const struct eve_draw *draw, const struct eve_job *job)
{
	return star_frame_at(&draw->update->next, 0, job->y);
}

static unsigned int eve_job_slot(const struct eve_draw *draw, const struct eve_job *job)
{
	return draw->dlist->next[job->y];
}

/* What a row's slot should hold: the frame's pixels, but its own in blocks that are outdated. */
static const u8 *eve_job_want(const struct eve_draw *draw, const struct eve_job *job, u8 *buffer)
{
	const struct eve_dlist *dlist = draw->dlist;
	unsigned int slot = eve_job_slot(draw, job), stride = dlist->ram->stride, x;
	const u8 *outdated, *have = eve_ram_row(dlist->ram, slot);

	if (!draw->outdated || !dlist->ram->slots[slot].valid)
		return eve_job_row(draw, job);

	outdated = draw->outdated + job->y / EVE_LAYER_TILE * dlist->grid.columns;
	if (!memchr_inv(outdated, 0, dlist->grid.columns))
		return eve_job_row(draw, job);

	memcpy(buffer, eve_job_row(draw, job), stride);
	for (x = 0; x < dlist->width; x += EVE_LAYER_TILE / 2)
		if (outdated[x / EVE_LAYER_TILE] & eve_block_bit(x, job->y))
			memcpy(buffer + x * 2, have + x * 2, min(stride - x * 2, EVE_LAYER_TILE));

	return buffer;
}

/* Write the pixels of the oldest row that has had only its commands queued. */
static void eve_draw_write_next(struct eve_draw *draw)
{
	const struct eve_job *job = &draw->jobs[draw->written++];

	eve_write_row(&draw->writer, eve_job_slot(draw, job),
		      eve_job_want(draw, job, draw->write_row), job->span);
	draw->backlog -= job->ticks;
}

/* Whether a row is waiting for its pixels, and its commands have finished. */
static bool eve_draw_can_write(const struct eve_draw *draw)
{
	const struct eve_ram *ram = draw->dlist->ram;
	const struct eve_job *job = &draw->jobs[draw->written];

	return draw->written < draw->queued &&
	       eve_queue_finished(ram->queue, ram->slots[eve_job_slot(draw, job)].seqno);
}

static void eve_draw_write_all(struct eve_draw *draw)
{
	while (draw->written < draw->queued)
		eve_draw_write_next(draw);
	eve_write_flush(&draw->writer);
}

/*
 * Called after each row is planned. Waits if the co-processor has too much
 * queued, and writes the pixels of earlier rows if too many are outstanding.
 */
static void eve_draw_pace(struct eve_draw *draw)
{
	struct eve_queue *queue = eve_draw_queue(draw);

	if (eve_queue_depth(queue) > EVE_COMMAND_RING - EVE_ROW_COMMANDS ||
	    eve_queue_ticks_until(queue, queue->queued) > 2 * draw->window) {
		eve_fifo_wait(queue, queue->done + DIV_ROUND_UP(eve_queue_depth(queue), 3));
		while (eve_draw_can_write(draw) &&
		       eve_queue_ticks_until(queue, queue->queued) > draw->window / 4)
			eve_draw_write_next(draw);
	}

	/* Write several rows at once, so that the next rows' commands share a transaction. */
	if (draw->backlog > draw->window)
		while (draw->backlog > draw->window - draw->batch)
			eve_draw_write_next(draw);
	eve_write_flush(&draw->writer);
}

/*
 * How much the planner should charge for the co-processor's time. It runs in
 * parallel with the bus, so its time is cheap while it has less to do than the
 * bus, and expensive once the frame has to wait for it.
 */
static unsigned int eve_draw_weight(const struct eve_draw *draw)
{
	int weight = EVE_WEIGHT_ONE * 3 / 4 +
		     draw->chip_lead / (draw->window / EVE_WEIGHT_ONE / 2 + 1);

	return max(weight, EVE_WEIGHT_ONE / 4);
}

static void eve_draw_offer_move(struct eve_draw *draw, const struct eve_move *move, int y)
{
	if (y >= move->y1 && y < move->y2 && y + move->dy >= 0 &&
	    y + move->dy < (int)draw->dlist->height)
		eve_plan_offer_copy(&draw->plan, draw->old_slots[y + move->dy], move->dx);
}

/* Whether nearly all samples of a row's span are the same in another row. */
static bool eve_draw_resembles(const struct eve_draw *draw, const struct eve_job *job,
			       const u8 *other)
{
	const u8 *row = eve_job_row(draw, job);
	unsigned int x, same = 0, all = 0;

	for (x = job->span.x1; x + 4 <= job->span.x2; x += 28, all++)
		same += !eve_word_differs(row + x * 2, other + x * 2, 0);

	return same * 8 >= all * 7;
}

/* Offer the previous row as a source: borders, bars and gradients often repeat it. */
static void eve_draw_offer_neighbour(struct eve_draw *draw, const struct eve_job *job)
{
	const struct eve_queue *queue = eve_draw_queue(draw);
	const struct eve_job *other = job - 1;

	if (job == draw->jobs || !eve_draw_resembles(draw, job, eve_job_row(draw, other)))
		return;

	/*
	 * The previous row is a source only once it is written. That means
	 * waiting for the co-processor with the bus idle, so the saving must
	 * grow with its queue.
	 */
	if (other->ticks > EVE_MIN_REPEAT_BYTES * EVE_BYTE_TICKS +
			   eve_queue_ticks_until(queue, queue->queued) / 8)
		eve_draw_write_all(draw);
	else if (!draw->dlist->ram->slots[eve_job_slot(draw, other)].valid && draw->written)
		other = &draw->jobs[draw->written - 1];
	eve_plan_offer_copy(&draw->plan, eve_job_slot(draw, other), 0);
}

static bool eve_draw_begin_plan(struct eve_draw *draw, const struct eve_job *job)
{
	return eve_plan_begin(&draw->plan, eve_job_slot(draw, job),
			      eve_job_want(draw, job, draw->plan_row), job->span,
			      eve_draw_weight(draw));
}

/* Queue the row's commands. Returns the ticks of the writes that it still needs. */
static u32 eve_draw_commit_plan(struct eve_draw *draw)
{
	struct eve_queue *queue = eve_draw_queue(draw);
	u32 seqno = queue->queued, work = queue->work[seqno % EVE_COMMAND_RING];
	u32 writes = eve_plan_commit(&draw->plan);
	int chip = queue->work[queue->queued % EVE_COMMAND_RING] - work;
	int wire = writes + (queue->queued - seqno) * EVE_COMMAND_SIZE * EVE_BYTE_TICKS;

	draw->chip_lead = clamp(draw->chip_lead + chip - wire, -draw->window, draw->window);

	return writes;
}

/* Corrupt rows are redrawn raw: a command may have been the cause, and would be again. */
static bool eve_draw_is_repair(const struct eve_draw *draw, const struct eve_job *job)
{
	const struct eve_slot *slots = draw->dlist->ram->slots;

	return slots[eve_job_slot(draw, job)].corrupt || slots[draw->old_slots[job->y]].corrupt;
}

/* Offer the planner every likely source for a row, and queue the commands that it picks. */
static void eve_draw_plan_row(struct eve_draw *draw, struct eve_job *job)
{
	unsigned int i;

	if (eve_draw_begin_plan(draw, job) && !eve_draw_is_repair(draw, job)) {
		for (i = 0; i < draw->moves.count; i++)
			eve_draw_offer_move(draw, &draw->moves.found[i], job->y);
		eve_plan_offer_copy(&draw->plan, draw->old_slots[job->y], 0);
		eve_draw_offer_neighbour(draw, job);
		eve_plan_offer_fills(&draw->plan);
	}
	job->ticks = eve_draw_commit_plan(draw);
}

/*
 * The part of row @y to draw. The damage applies only if the row keeps its slot;
 * in any other slot, every pixel may differ.
 */
static struct star_span eve_draw_span(const struct eve_draw *draw, unsigned int y)
{
	const struct eve_ram *ram = draw->dlist->ram;
	unsigned int slot = draw->dlist->next[y];

	if (ram->slots[slot].valid) {
		if (slot == draw->old_slots[y])
			return draw->update->rows[y].damage;
		if (!memcmp(eve_ram_row(ram, slot), star_frame_at(&draw->update->next, 0, y),
			    ram->stride))
			return (struct star_span){};
	}

	return (struct star_span){ 0, draw->dlist->width };
}

/* Fill @draw->jobs with the hidden, or else the visible, rows to draw. Returns their count. */
static unsigned int eve_draw_collect_jobs(struct eve_draw *draw, bool hidden, bool upwards)
{
	unsigned int height = draw->dlist->height, count = 0, i;

	for (i = 0; i < height; i++) {
		unsigned int y = upwards ? height - 1 - i : i;

		if (eve_dlist_row_hidden(draw->dlist, y) != hidden)
			continue;
		draw->jobs[count] = (struct eve_job){ y, eve_draw_span(draw, y) };
		count += !star_span_empty(draw->jobs[count].span);
	}

	return count;
}

/* Draw all hidden, or else all visible, rows, and wait until the chip holds them. */
static void eve_draw_pass(struct eve_draw *draw, bool hidden, bool upwards)
{
	unsigned int count = eve_draw_collect_jobs(draw, hidden, upwards);
	struct eve_queue *queue = eve_draw_queue(draw);
	struct eve_ram *ram = draw->dlist->ram;

	draw->written = 0;
	draw->backlog = 0;
	for (draw->queued = 0; draw->queued < count && !queue->err;) {
		struct eve_job *job = &draw->jobs[draw->queued];

		if (!ram->slots[eve_job_slot(draw, job)].valid)
			eve_ram_invert_mirror(ram, eve_job_slot(draw, job), eve_job_row(draw, job));
		if (draw->planned)
			eve_draw_plan_row(draw, job);
		draw->backlog += job->ticks;
		draw->queued++;
		eve_draw_pace(draw);
	}
	eve_draw_write_all(draw);
	eve_fifo_drain(queue);
}

/*
 * A pass in one direction overwrites the source rows of a move in the other. So
 * queue that move's copies before the pass.
 */
static void eve_draw_opposing_move(struct eve_draw *draw, const struct eve_move *move)
{
	unsigned int count = eve_draw_collect_jobs(draw, false, move->dy < 0);
	const struct eve_job *job;

	for (job = draw->jobs; job < draw->jobs + count; job++) {
		if (job->y < move->y1 || job->y >= move->y2 ||
		    !draw->dlist->ram->slots[eve_job_slot(draw, job)].valid ||
		    !eve_draw_begin_plan(draw, job))
			continue;
		eve_draw_offer_move(draw, move, job->y);
		eve_draw_commit_plan(draw);
	}
}

/* Draw the visible rows, in the direction that copies the main move before overwriting it. */
static void eve_draw_visible(struct eve_draw *draw, int scrolled)
{
	const struct eve_move *move, *major = NULL;

	for (move = draw->moves.found; move < draw->moves.found + draw->moves.count; move++) {
		if (!move->dy || (!move->dx && move->dy == scrolled))
			continue;
		if (!major)
			major = move;
		else if (draw->planned && (move->dy < 0) != (major->dy < 0))
			eve_draw_opposing_move(draw, move);
	}
	eve_draw_pass(draw, false, major ? major->dy < 0 : scrolled < 0);
}

/* Scroll by the main vertical move, if that pays. Returns the distance in rows, or 0. */
static int eve_draw_scroll(struct eve_draw *draw)
{
	const struct eve_move *move = draw->moves.found;

	for (; move < draw->moves.found + draw->moves.count; move++)
		if (!move->dx)
			return eve_slots_scroll(draw->dlist, draw->update, move->dy) ?
			       move->dy : 0;

	return 0;
}

/* Invalidate the slots of stale rows. Returns the size of all damage, in bytes. */
static unsigned int eve_draw_take_damage(struct eve_draw *draw, const struct star_update *update)
{
	unsigned int bytes = 0, y;

	for (y = update->y1; y < update->y2; y++) {
		if (update->rows[y].stale)
			draw->dlist->ram->slots[draw->dlist->shown[y]].valid = false;
		bytes += (update->rows[y].damage.x2 - update->rows[y].damage.x1) * 2;
	}

	return bytes;
}

/* Get the planner and the writer ready for a frame, with or without copies and fills. */
void eve_draw_begin(struct eve_draw *draw, bool planned)
{
	const struct eve_queue *queue = eve_draw_queue(draw);
	struct eve_dlist *dlist = draw->dlist;

	draw->planned = planned;
	draw->writer.use_copies = planned;
	eve_plan_init(&draw->plan, dlist->ram, eve_write_run_bytes(&draw->writer));
	draw->window = eve_queue_us_to_ticks(queue, EVE_WINDOW_US);
	draw->batch = clamp_t(int, EVE_BATCH_TRANSFERS * queue->io->caps.long_ticks,
			      draw->window / 4, draw->window / 4 * 3);
	draw->chip_lead = 0;
	memcpy(draw->old_slots, dlist->shown, dlist->height * sizeof(*draw->old_slots));
}

/* Fill @draw->moves, if any saving could use them. */
void eve_draw_find_moves(struct eve_draw *draw, const struct star_update *update,
			 unsigned int savings)
{
	draw->moves.count = 0;
	if (savings)
		eve_moves_find(&draw->moves, update);
}

/**
 * eve_draw_frame - bring the glass up to date
 * @draw: the drawing state
 * @update: the frame, of the display list's size, and its damage
 * @savings: the EVE_SAVE_* flags of what may be used
 *
 * Rows whose slots are not valid are drawn too, damaged or not. An error is left
 * in &eve_queue.err.
 */
void eve_draw_frame(struct eve_draw *draw, const struct star_update *update, unsigned int savings)
{
	struct eve_dlist *dlist = draw->dlist;
	int scrolled = 0;
	bool large;

	if (!dlist->ram->has_scratch)
		savings = 0;

	large = eve_draw_take_damage(draw, update) >= EVE_MIN_PLANNED_BYTES;
	draw->update = update;
	eve_draw_begin(draw, (savings & EVE_SAVE_COPIES) && (large || dlist->scale > 1));
	eve_draw_find_moves(draw, update, large ? savings : 0);

	/* A first or half-size frame is drawn wholly in hidden slots, and then shown. */
	if (dlist->scale > 1 || !dlist->active) {
		if (dlist->active)
			eve_slots_flip(dlist);
		eve_draw_pass(draw, true, false);
		eve_dlist_show(dlist);
		return;
	}

	/* Otherwise only rows that get a spare slot are hidden; the rest change in place. */
	if ((savings & EVE_SAVE_SCROLL) && !eve_dlist_rows_moved(dlist))
		scrolled = eve_draw_scroll(draw);
	if (eve_dlist_rows_moved(dlist)) {
		eve_draw_pass(draw, true, false);
		eve_dlist_show(dlist);
	}
	eve_draw_visible(draw, scrolled);
}
