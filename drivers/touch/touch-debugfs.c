// SPDX-License-Identifier: GPL-2.0-only
/* The statistics of each touch chip, in debugfs. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>

#include "../common/star-health-publish.h"
#include "touch-internal.h"

static struct dentry *star_touch_debugfs_root;

static int star_touch_stats_show(struct seq_file *m, void *unused)
{
	static const char *const states[] = {
		[STAR_TOUCH_STARTING] = "starting",
		[STAR_TOUCH_RUNNING] = "running",
		[STAR_TOUCH_LOST] = "lost",
		[STAR_TOUCH_ABSENT] = "absent",
	};
	struct star_touch *ts = m->private;
	const struct star_touch_stats *stats = &ts->stats;
	const struct star_touch_extent *extent = &ts->extent;

	guard(mutex)(&ts->lock);

	seq_printf(m, "chip=%s\n", ts->chip->name);
	seq_printf(m, "state=%s\n", states[ts->state]);
	seq_printf(m, "last_error=%s\n", ts->error.text);
	seq_printf(m, "irq=%s\n", star_touch_irq_state_name(ts));
	seq_printf(m, "interrupts=%lu\n", stats->interrupts);
	seq_printf(m, "polls=%lu\n", stats->polls);
	seq_printf(m, "reports=%lu\n", stats->reports);
	seq_printf(m, "bad_reports=%lu\n", stats->bad_reports);
	seq_printf(m, "foreign_reports=%lu\n", stats->foreign_reports);
	seq_printf(m, "bus_errors=%lu\n", stats->bus_errors);
	seq_printf(m, "resets=%lu\n", stats->resets);
	seq_printf(m, "recovered_chip=%lu\n", stats->recovered_chip);
	seq_printf(m, "recovered_irq=%lu\n", stats->recovered_irq);
	seq_printf(m, "recovered_finger=%lu\n", stats->recovered_finger);
	seq_printf(m, "unconfirmed=%lu\n", stats->unconfirmed);
	seq_printf(m, "out_of_range=%lu\n", extent->out_of_range);
	seq_printf(m, "largest_x=%u\n", extent->largest.x);
	seq_printf(m, "largest_y=%u\n", extent->largest.y);
	if (extent->suggested.x)
		seq_printf(m, "suggested_range=%sx=%u %sy=%u\n", ts->chip->range_parameter,
			   extent->suggested.x, ts->chip->range_parameter, extent->suggested.y);
	star_health_show_stats(&ts->health, m);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(star_touch_stats);

void star_touch_debugfs_add(struct star_touch *ts)
{
	ts->debugfs = debugfs_create_dir(dev_name(&ts->client->dev), star_touch_debugfs_root);
	debugfs_create_file("stats", 0444, ts->debugfs, ts, &star_touch_stats_fops);
}

void star_touch_debugfs_remove(struct star_touch *ts)
{
	debugfs_remove(ts->debugfs);
}

void star_touch_debugfs_init(void)
{
	star_touch_debugfs_root = debugfs_create_dir("star-tft-touch", NULL);
}

void star_touch_debugfs_exit(void)
{
	debugfs_remove(star_touch_debugfs_root);
}
