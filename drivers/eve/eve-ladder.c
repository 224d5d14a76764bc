// SPDX-License-Identifier: GPL-2.0-only
/*
 * The recovery ladder. A check may mend, but must never take away a picture that
 * a driver without checks would show.
 *
 * The code that finds a symptom has confirmed it by reading again, and has sent
 * again what was wrong or restarted the co-processor. If the symptom persists,
 * it gets the first step of the table that answers it and is not used up. So a
 * remedy that did not help is followed by the next, and at last by switching the
 * check off.
 */

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>

#include "eve-ladder.h"
#include "eve.h"

/* Symptoms are counted for this long, and then from zero again. */
#define EVE_COUNT_MS		10000
#define EVE_MINUTE_MS		60000
/* Each time that a step is needed again, its calm is twice as long, up to this often. */
#define EVE_MAX_DOUBLINGS	6

/**
 * struct eve_step - a remedy
 * @key: degraded_@key is in the statistics while the step is in force. NULL if
 *	nothing is given up.
 * @text: what the step does, for the log
 * @after: for each symptom that the step answers, the count that calls for it
 * @calm_ms: the step is undone after this long without its symptoms. 0 for
 *	never, where undoing it would soon show on the glass.
 * @usable: whether the step can be taken now. Without it, a step can be taken
 *	unless it is in force.
 * @take: optional; returns an error to have the chip reset
 * @undo: optional
 *
 * A step without @take acts through eve_ladder_taken() or eve_ladder_apply().
 */
struct eve_step {
	const char *key;
	const char *text;
	u8 after[EVE_SYMPTOMS];
	unsigned int calm_ms;
	bool (*usable)(const struct eve_device *eve);
	int (*take)(struct eve_device *eve, enum eve_symptom symptom);
	void (*undo)(struct eve_device *eve);
};

static const char *const eve_symptom_texts[EVE_SYMPTOMS] = {
	[EVE_MISREAD] = "reads contradict each other",
	[EVE_UNREADABLE] = "the chip's answers make no sense",
	[EVE_ODD_REGISTER] = "a register does not read as written",
	[EVE_NO_VIDEO] = "the video has stopped",
	[EVE_BAD_PATTERN] = "a test pattern gets garbled",
	[EVE_WRONG_CRC] = "the picture had a wrong CRC",
	[EVE_BAD_WRITE] = "pixels get garbled",
	[EVE_WRONG_IN_MOTION] = "lossy frames keep getting garbled",
	[EVE_FALSE_CRC] = "right pixels get a wrong CRC",
	[EVE_STALL] = "the co-processor keeps stalling",
	[EVE_HANG] = "the co-processor does not recover",
	[EVE_COPY_UNPROVEN] = "copies have not passed the self-test",
	[EVE_CRC_UNPROVEN] = "the co-processor has not passed the self-test",
};

static bool eve_can_slow_reads(const struct eve_device *eve)
{
	return eve->bus.read_hz > EVE_SPI_SLOWEST_HZ;
}

static int eve_slow_reads(struct eve_device *eve, enum eve_symptom symptom)
{
	eve->bus.read_hz = max_t(u32, eve->bus.read_hz / 2, EVE_SPI_SLOWEST_HZ);

	return 0;
}

static void eve_restore_reads(struct eve_device *eve)
{
	eve->bus.read_hz = min(eve->bus.read_limit_hz, eve->bus.write_hz);
}

static void eve_set_write_hz(struct eve_device *eve, u32 hz)
{
	eve_update_scale_bus(eve->updater, eve->bus.write_hz, hz);
	eve->bus.write_hz = hz;
	/* A read's address is written too. */
	eve->bus.read_hz = min(eve->bus.read_hz, hz);
}

static bool eve_can_slow_writes(const struct eve_device *eve)
{
	return eve->bus.write_hz > EVE_SPI_SLOWEST_HZ &&
	       !eve->ladder.steps[EVE_STEP_NO_PIXEL_CHECK].times;
}

static int eve_slow_writes(struct eve_device *eve, enum eve_symptom symptom)
{
	eve_set_write_hz(eve, max_t(u32, eve->bus.write_hz / 3 * 2, EVE_SPI_SLOWEST_HZ));
	eve->ladder.slowdowns++;

	return 0;
}

/* The slowest clock was no better than the fastest, so the clock is not the cause. */
static int eve_restore_writes(struct eve_device *eve, enum eve_symptom symptom)
{
	eve_set_write_hz(eve, eve->bus.limit_hz);
	eve->ladder.steps[EVE_STEP_SLOW_WRITES].why = NULL;
	if (!eve_ladder_taken(&eve->ladder, EVE_STEP_SLOW_READS))
		eve_restore_reads(eve);

	return 0;
}

/* A reset shows. Once a step behind it was needed, resets are known not to help. */
static bool eve_can_reset(const struct eve_device *eve)
{
	const struct eve_ladder *ladder = &eve->ladder;

	return !eve_ladder_taken(ladder, EVE_STEP_RESET) &&
	       !ladder->steps[EVE_STEP_NO_COPRO].times &&
	       !ladder->steps[EVE_STEP_NO_VIDEO_CHECK].times;
}

static int eve_request_reset(struct eve_device *eve, enum eve_symptom symptom)
{
	eve->can_skip_reset = false;
	eve->ladder.hang_resets += symptom == EVE_HANG;

	return eve_fail(eve, -EIO, "%s", eve_symptom_texts[symptom]);
}

static const struct eve_step eve_steps[EVE_STEPS] = {
	[EVE_STEP_NO_COPIES] = {
		.key = "copies",
		.text = "falling back to raw updates, without copies and fills",
		.after = { [EVE_WRONG_CRC] = 1, [EVE_COPY_UNPROVEN] = 1, [EVE_STALL] = 4 },
		.calm_ms = EVE_MINUTE_MS,
	},
	[EVE_STEP_NO_MOTION] = {
		.key = "motion",
		.text = "sending exact frames only, where a wrong bit shows less",
		.after = { [EVE_WRONG_IN_MOTION] = 3 },
		.calm_ms = EVE_MINUTE_MS,
	},
	[EVE_STEP_SLOW_READS] = {
		.key = "read_clock",
		.text = "reading more slowly; check the MISO wire, or raise drive-ma",
		.after = { [EVE_MISREAD] = 4, [EVE_UNREADABLE] = 1, [EVE_ODD_REGISTER] = 1 },
		.calm_ms = EVE_MINUTE_MS,
		.usable = eve_can_slow_reads,
		.take = eve_slow_reads,
		.undo = eve_restore_reads,
	},
	[EVE_STEP_SLOW_WRITES] = {
		.key = "write_clock",
		.text = "lowering the SPI clock; shorten the wires or lower the speed",
		.after = { [EVE_BAD_PATTERN] = 1, [EVE_BAD_WRITE] = 5 },
		.usable = eve_can_slow_writes,
		.take = eve_slow_writes,
	},
	[EVE_STEP_RESET] = {
		.after = { [EVE_HANG] = 1, [EVE_NO_VIDEO] = 1 },
		.calm_ms = 10 * EVE_MINUTE_MS,
		.usable = eve_can_reset,
		.take = eve_request_reset,
	},
	[EVE_STEP_NO_COPRO] = {
		.key = "coprocessor",
		.text = "falling back to raw updates, which are read back",
		.after = { [EVE_HANG] = 1, [EVE_CRC_UNPROVEN] = 1, [EVE_FALSE_CRC] = 2,
			   [EVE_STALL] = 4 },
		.calm_ms = EVE_MINUTE_MS,
	},
	[EVE_STEP_NO_ODD_BITS] = {
		.key = "register_check",
		.text = "no longer checking those bits",
		.after = { [EVE_ODD_REGISTER] = 1 },
		.calm_ms = 10 * EVE_MINUTE_MS,
	},
	[EVE_STEP_NO_VIDEO_CHECK] = {
		.key = "video_check",
		.text = "no longer checking it",
		.after = { [EVE_NO_VIDEO] = 1 },
		.calm_ms = 10 * EVE_MINUTE_MS,
	},
	[EVE_STEP_NO_PIXEL_CHECK] = {
		.key = "pixel_check",
		.text = "no longer checking them, as no SPI clock helps",
		.after = { [EVE_BAD_WRITE] = 5 },
		.calm_ms = 10 * EVE_MINUTE_MS,
		.take = eve_restore_writes,
	},
	[EVE_STEP_NO_READS] = {
		.key = "reads",
		.text = "going on with plain writes and no checks; check the SPI wires",
		.after = { [EVE_MISREAD] = 40, [EVE_UNREADABLE] = 1 },
		.calm_ms = EVE_MINUTE_MS,
	},
};

/* Why motion=auto gives exact frames on a chip that could do otherwise, or NULL. */
static const char *eve_ladder_motion_doubt(const struct eve_device *eve)
{
	if (eve->motion != EVE_MOTION_AUTO)
		return NULL;
	if (eve->proof_failed)
		return "the chip has not passed the test of lossy frames";
	if (eve_ladder_taken(&eve->ladder, EVE_STEP_NO_COPRO) ||
	    eve_ladder_taken(&eve->ladder, EVE_STEP_NO_PIXEL_CHECK) || !eve_can_read(eve))
		return "lossy frames cannot be checked";

	return NULL;
}

/* Tell the update path what it must do without. */
void eve_ladder_apply(struct eve_device *eve)
{
	const struct eve_update_limits limits = {
		.no_motion = eve_ladder_taken(&eve->ladder, EVE_STEP_NO_MOTION) ||
			     eve_ladder_motion_doubt(eve),
		.no_copies = eve_ladder_taken(&eve->ladder, EVE_STEP_NO_COPIES),
		.no_copro = eve_ladder_taken(&eve->ladder, EVE_STEP_NO_COPRO),
		.no_verify = eve_ladder_taken(&eve->ladder, EVE_STEP_NO_PIXEL_CHECK),
		.no_reads = !eve_can_read(eve),
	};

	eve_update_set_limits(eve->updater, &limits);
}

/* The first step that answers @symptom and can be taken, or %EVE_STEPS. */
static enum eve_step_id eve_ladder_next(const struct eve_device *eve, enum eve_symptom symptom)
{
	enum eve_step_id id;

	for (id = 0; id < EVE_STEPS; id++) {
		const struct eve_step *step = &eve_steps[id];

		if (step->after[symptom] &&
		    (step->usable ? step->usable(eve) : !eve_ladder_taken(&eve->ladder, id)))
			break;
	}

	return id;
}

static int eve_ladder_take(struct eve_device *eve, enum eve_step_id id, enum eve_symptom symptom)
{
	struct eve_step_state *state = &eve->ladder.steps[id];
	const struct eve_step *step = &eve_steps[id];

	if (!state->times && step->text)
		dev_warn(eve_dev(eve), "%s: %s\n", eve_symptom_texts[symptom], step->text);
	if (!state->why)
		state->times++;
	WRITE_ONCE(state->why, eve_symptom_texts[symptom]);
	eve->ladder.counts[symptom] = 0;

	return step->take ? step->take(eve, symptom) : 0;
}

static void eve_ladder_count(struct eve_ladder *ladder, enum eve_symptom symptom,
			     unsigned int count)
{
	ktime_t now = ktime_get();
	enum eve_step_id id;

	if (!ladder->counts[symptom] ||
	    ktime_ms_delta(now, ladder->counted_since[symptom]) > EVE_COUNT_MS) {
		ladder->counts[symptom] = 0;
		ladder->counted_since[symptom] = now;
	}
	ladder->counts[symptom] += count;
	if (symptom == EVE_MISREAD)
		ladder->misreads += count;

	for (id = 0; id < EVE_STEPS; id++)
		if (eve_steps[id].after[symptom])
			ladder->steps[id].calm_since = now;
}

/**
 * eve_ladder_climb() - answer the symptoms in &eve_io.found, and clear them
 * @eve: a module whose chip is known to have kept its set-up
 * @climbed: set if a step was taken
 *
 * Return: 0, or an error if the chip is to be reset.
 */
int eve_ladder_climb(struct eve_device *eve, bool *climbed)
{
	unsigned int *found = eve->bus.io.found;
	enum eve_symptom symptom;
	enum eve_step_id id;
	int ret = 0;

	for (symptom = 0; symptom < EVE_SYMPTOMS && !ret; symptom++) {
		if (!found[symptom])
			continue;

		eve_ladder_count(&eve->ladder, symptom, found[symptom]);
		found[symptom] = 0;
		id = eve_ladder_next(eve, symptom);
		if (id == EVE_STEPS || eve->ladder.counts[symptom] < eve_steps[id].after[symptom])
			continue;

		ret = eve_ladder_take(eve, id, symptom);
		*climbed = true;
	}
	eve_ladder_apply(eve);

	return ret;
}

/* Undo the steps whose symptoms have stayed away for long enough. */
void eve_ladder_descend(struct eve_device *eve)
{
	enum eve_step_id id;

	for (id = 0; id < EVE_STEPS; id++) {
		struct eve_step_state *state = &eve->ladder.steps[id];
		const struct eve_step *step = &eve_steps[id];
		unsigned int doublings = min_t(unsigned int, state->times - 1, EVE_MAX_DOUBLINGS);

		if (!state->why || !step->calm_ms ||
		    ktime_ms_delta(ktime_get(), state->calm_since) < step->calm_ms << doublings)
			continue;

		WRITE_ONCE(state->why, NULL);
		if (step->undo)
			step->undo(eve);
		eve_ladder_apply(eve);
	}
}

void eve_ladder_show_stats(const struct eve_device *eve, struct seq_file *m)
{
	const char *doubt = eve_ladder_motion_doubt(eve);
	const struct eve_ladder *ladder = &eve->ladder;
	enum eve_step_id id;

	seq_printf(m, "recovered_hang=%lu\n", ladder->hang_resets);
	seq_printf(m, "recovered_reads=%lu\n", ladder->misreads);
	seq_printf(m, "recovered_spi_clock=%lu\n", ladder->slowdowns);

	for (id = 0; id < EVE_STEPS; id++) {
		const char *why = READ_ONCE(ladder->steps[id].why);

		if (why && eve_steps[id].key)
			seq_printf(m, "degraded_%s=%s\n", eve_steps[id].key, why);
	}
	if (doubt && !eve_ladder_taken(ladder, EVE_STEP_NO_MOTION))
		seq_printf(m, "degraded_motion=%s\n", doubt);
}
