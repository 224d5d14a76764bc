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

#include <linux/array_size.h>
#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>

#include "../common/star-health.h"
#include "eve.h"

/* Symptoms are counted for this long, and then from zero again. */
#define EVE_COUNT_MS		10000
#define EVE_MINUTE_MS		60000
/* Each time that a step is needed again, its calm is twice as long, up to this often. */
#define EVE_MAX_DOUBLINGS	6

/**
 * struct eve_remedy - a step of the ladder
 * @feature: what is given up while the step is in force
 * @text: what the step does, for the log
 * @after: for each symptom that the step answers, the count that calls for it
 * @calm_ms: the step is undone after this long without its symptoms. 0 for
 *	never, where undoing it would soon show on the glass.
 * @usable: whether the step can be taken now. Without it, a step can be taken
 *	unless it is in force.
 * @take: optional; returns an error to have the chip reset
 * @undo: optional
 *
 * A step without @take acts through eve_gave_up() or eve_ladder_apply().
 */
struct eve_remedy {
	enum star_feature feature;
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
	[EVE_WRONG_LOSSY] = "lossy frames keep getting garbled",
	[EVE_FALSE_CRC] = "right pixels get a wrong CRC",
	[EVE_STALL] = "the co-processor keeps stalling",
	[EVE_HANG] = "the co-processor does not recover",
	[EVE_COPY_UNPROVEN] = "copies have not passed the self-test",
	[EVE_CRC_UNPROVEN] = "the co-processor has not passed the self-test",
};

static bool eve_ever_gave_up(const struct eve_device *eve, enum star_feature feature)
{
	return eve->display.health.features[feature].times;
}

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
	       !eve_ever_gave_up(eve, STAR_FEATURE_PIXEL_CHECK);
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
	star_restore(&eve->display.health, STAR_FEATURE_WRITE_CLOCK);
	if (!eve_gave_up(eve, STAR_FEATURE_READ_CLOCK))
		eve_restore_reads(eve);

	return 0;
}

/* A reset shows. Once a step behind it was needed, resets are known not to help. */
static bool eve_can_reset(const struct eve_device *eve)
{
	return !eve_gave_up(eve, STAR_FEATURE_RESET) &&
	       !eve_ever_gave_up(eve, STAR_FEATURE_COPROCESSOR) &&
	       !eve_ever_gave_up(eve, STAR_FEATURE_VIDEO_CHECK);
}

static int eve_request_reset(struct eve_device *eve, enum eve_symptom symptom)
{
	eve->can_skip_reset = false;
	eve->ladder.hang_resets += symptom == EVE_HANG;

	return eve_fail(eve, -EIO, "%s", eve_symptom_texts[symptom]);
}

/* In the order in which they are tried. */
static const struct eve_remedy eve_steps[] = {
	{
		.feature = STAR_FEATURE_COPIES,
		.text = "falling back to raw updates, without copies and fills",
		.after = { [EVE_WRONG_CRC] = 1, [EVE_COPY_UNPROVEN] = 1, [EVE_STALL] = 4 },
		.calm_ms = EVE_MINUTE_MS,
	}, {
		.feature = STAR_FEATURE_MOTION,
		.text = "sending exact frames only, where a wrong bit shows less",
		.after = { [EVE_WRONG_LOSSY] = 3 },
		.calm_ms = EVE_MINUTE_MS,
	}, {
		.feature = STAR_FEATURE_READ_CLOCK,
		.text = "reading more slowly; check the MISO wire, or raise drive-ma",
		.after = { [EVE_MISREAD] = 4, [EVE_UNREADABLE] = 1, [EVE_ODD_REGISTER] = 1 },
		.calm_ms = EVE_MINUTE_MS,
		.usable = eve_can_slow_reads,
		.take = eve_slow_reads,
		.undo = eve_restore_reads,
	}, {
		.feature = STAR_FEATURE_WRITE_CLOCK,
		.text = "lowering the SPI clock; shorten the wires or lower the speed",
		.after = { [EVE_BAD_PATTERN] = 1, [EVE_BAD_WRITE] = 5 },
		.usable = eve_can_slow_writes,
		.take = eve_slow_writes,
	}, {
		.feature = STAR_FEATURE_RESET,
		.after = { [EVE_HANG] = 1, [EVE_NO_VIDEO] = 1 },
		.calm_ms = 10 * EVE_MINUTE_MS,
		.usable = eve_can_reset,
		.take = eve_request_reset,
	}, {
		.feature = STAR_FEATURE_COPROCESSOR,
		.text = "falling back to raw updates, which are read back",
		.after = { [EVE_HANG] = 1, [EVE_CRC_UNPROVEN] = 1, [EVE_FALSE_CRC] = 2,
			   [EVE_STALL] = 4 },
		.calm_ms = EVE_MINUTE_MS,
	}, {
		.feature = STAR_FEATURE_REGISTER_CHECK,
		.text = "no longer checking those bits",
		.after = { [EVE_ODD_REGISTER] = 1 },
		.calm_ms = 10 * EVE_MINUTE_MS,
	}, {
		.feature = STAR_FEATURE_VIDEO_CHECK,
		.text = "no longer checking it",
		.after = { [EVE_NO_VIDEO] = 1 },
		.calm_ms = 10 * EVE_MINUTE_MS,
	}, {
		.feature = STAR_FEATURE_PIXEL_CHECK,
		.text = "no longer checking them, as no SPI clock helps",
		.after = { [EVE_BAD_WRITE] = 5 },
		.calm_ms = 10 * EVE_MINUTE_MS,
		.take = eve_restore_writes,
	}, {
		.feature = STAR_FEATURE_READS,
		.text = "going on with plain writes and no checks; check the SPI wires",
		.after = { [EVE_MISREAD] = 40, [EVE_UNREADABLE] = 1 },
		.calm_ms = EVE_MINUTE_MS,
	},
};

/* Why frames are exact on a chip that could do otherwise, or NULL. */
static const char *eve_ladder_lossy_doubt(const struct eve_device *eve)
{
	if (eve->motion == EVE_MOTION_OFF)
		return NULL;
	if (eve->proof == EVE_PROOF_SLOW)
		return "the chip draws lossy frames too slowly";
	if (eve->motion != EVE_MOTION_AUTO)
		return NULL;
	if (eve->proof == EVE_PROOF_WRONG)
		return "the chip has not passed the test of lossy frames";
	if (eve_gave_up(eve, STAR_FEATURE_COPROCESSOR) ||
	    eve_gave_up(eve, STAR_FEATURE_PIXEL_CHECK) || !eve_can_read(eve))
		return "lossy frames cannot be checked";

	return NULL;
}

/* Tell the update path what it must do without. */
void eve_ladder_apply(struct eve_device *eve)
{
	const char *doubt = eve_ladder_lossy_doubt(eve);
	const struct eve_update_limits limits = {
		.no_lossy = eve->motion == EVE_MOTION_OFF || doubt ||
			     eve_gave_up(eve, STAR_FEATURE_MOTION),
		.no_copies = eve_gave_up(eve, STAR_FEATURE_COPIES),
		.no_copro = eve_gave_up(eve, STAR_FEATURE_COPROCESSOR),
		.no_verify = eve_gave_up(eve, STAR_FEATURE_PIXEL_CHECK),
		.no_reads = !eve_can_read(eve),
	};

	if (doubt)
		star_degrade(&eve->display.health, STAR_FEATURE_MOTION_PROOF,
			     "all frames are exact", "%s", doubt);
	else
		star_restore(&eve->display.health, STAR_FEATURE_MOTION_PROOF);
	eve_update_set_limits(eve->updater, &limits);
}

/* The first step that answers @symptom and can be taken, or NULL. */
static const struct eve_remedy *eve_ladder_next(const struct eve_device *eve,
						enum eve_symptom symptom)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(eve_steps); i++) {
		const struct eve_remedy *step = &eve_steps[i];

		if (step->after[symptom] &&
		    (step->usable ? step->usable(eve) : !eve_gave_up(eve, step->feature)))
			return step;
	}

	return NULL;
}

static int eve_ladder_take(struct eve_device *eve, const struct eve_remedy *step,
			   enum eve_symptom symptom)
{
	star_degrade(&eve->display.health, step->feature, step->text, "%s",
		     eve_symptom_texts[symptom]);
	eve->ladder.counts[symptom] = 0;

	return step->take ? step->take(eve, symptom) : 0;
}

static void eve_ladder_count(struct eve_device *eve, enum eve_symptom symptom, unsigned int count)
{
	struct eve_ladder *ladder = &eve->ladder;
	ktime_t now = ktime_get();

	if (!ladder->counts[symptom] ||
	    ktime_ms_delta(now, ladder->counted_since[symptom]) > EVE_COUNT_MS) {
		ladder->counts[symptom] = 0;
		ladder->counted_since[symptom] = now;
	}
	ladder->counts[symptom] += count;
	if (symptom == EVE_MISREAD)
		ladder->misreads += count;

	for (unsigned int i = 0; i < ARRAY_SIZE(eve_steps); i++)
		if (eve_steps[i].after[symptom])
			eve->display.health.features[eve_steps[i].feature].calm_since = now;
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
	const struct eve_remedy *step;
	enum eve_symptom symptom;
	int ret = 0;

	for (symptom = 0; symptom < EVE_SYMPTOMS && !ret; symptom++) {
		if (!found[symptom])
			continue;

		eve_ladder_count(eve, symptom, found[symptom]);
		found[symptom] = 0;
		step = eve_ladder_next(eve, symptom);
		if (!step || eve->ladder.counts[symptom] < step->after[symptom])
			continue;

		ret = eve_ladder_take(eve, step, symptom);
		*climbed = true;
	}
	eve_ladder_apply(eve);

	return ret;
}

/* Undo the steps whose symptoms have stayed away for long enough. */
void eve_ladder_descend(struct eve_device *eve)
{
	struct star_health *health = &eve->display.health;

	for (unsigned int i = 0; i < ARRAY_SIZE(eve_steps); i++) {
		const struct eve_remedy *step = &eve_steps[i];
		unsigned int times = health->features[step->feature].times;
		unsigned int doublings = min_t(unsigned int, times - 1, EVE_MAX_DOUBLINGS);

		if (!step->calm_ms ||
		    !star_retry(health, step->feature, step->calm_ms << doublings))
			continue;

		if (step->undo)
			step->undo(eve);
		eve_ladder_apply(eve);
	}
}

void eve_ladder_show_stats(const struct eve_device *eve, struct seq_file *m)
{
	const struct eve_ladder *ladder = &eve->ladder;

	seq_printf(m, "recovered_hang=%lu\n", ladder->hang_resets);
	seq_printf(m, "recovered_reads=%lu\n", ladder->misreads);
	seq_printf(m, "recovered_spi_clock=%lu\n", ladder->slowdowns);
}
