// SPDX-License-Identifier: GPL-2.0-only
/*
 * The files in debugfs that say what the chips have seen:
 *
 *   stats  key=value lines
 *   glass  width, height and light as 32-bit words, then the pixels
 */

#include <linux/debugfs.h>
#include <linux/reboot.h>
#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#include "board.h"

#define GLASS_HEADER	3

static struct debugfs_blob_wrapper glass_blob;

static void show_chip_stats(struct seq_file *s, struct board_chip *chip)
{
	const struct model_counter *c;
	struct model *m = chip->model;

	seq_printf(s, "%s.model=%s\n", chip->name, m->ops->name);
	seq_printf(s, "%s.bus=%s\n", chip->name, board_bus_names[chip->bus]);
	seq_printf(s, "%s.bytes=%llu\n", chip->name, m->bytes);
	seq_printf(s, "%s.transactions=%llu\n", chip->name, m->transactions);
	seq_printf(s, "%s.violations=%llu\n", chip->name, m->violations);
	seq_printf(s, "%s.lies_told=%llu\n", chip->name, m->lies_told);
	seq_printf(s, "%s.lie_harms=%u\n", chip->name, m->ops->lie_harms(m));
	if (m->violations)
		seq_printf(s, "%s.last_violation=%s: %s\n", chip->name, m->rule, m->detail);
	for (c = m->ops->counters; c && c->name; c++)
		seq_printf(s, "%s.%s=%llu\n", chip->name, c->name,
			   *(u64 *)((u8 *)m + c->offset));
}

static int stats_show(struct seq_file *s, void *unused)
{
	struct board_chip *chip;
	u64 violations;

	guard(board)();
	violations = board.violations;
	board_for_each_chip(chip)
		violations += chip->model->violations;

	if (board.chip_count)
		seq_printf(s, "bytes=%llu\ntransactions=%llu\n", board.chips->model->bytes,
			   board.chips->model->transactions);
	seq_printf(s, "violations=%llu\n", violations);
	seq_printf(s, "faults_struck=%llu\n", board.faults_struck);
	seq_printf(s, "sampled_light=%u\n", board.sampled_light);
	board_for_each_chip(chip)
		show_chip_stats(s, chip);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(stats);

/* Put what this chip shows now into the glass file. */
int board_capture(struct board_chip *chip)
{
	u32 *words = glass_blob.data;
	struct model_glass glass = { .pixels = words + GLASS_HEADER };

	if (!chip || !words)
		return -ENODEV;

	chip->model->ops->glass(chip->model, &glass);
	words[0] = glass.width;
	words[1] = glass.height;
	words[2] = chip->plugged ? glass.light : 0;
	glass_blob.size = (GLASS_HEADER + glass.width * glass.height) * sizeof(u32);
	board.sampled_light = words[2];

	return 0;
}

/* This runs after every driver's shutdown hook. */
static int report_light(struct sys_off_data *data)
{
	struct board_chip *chip;

	guard(board)();
	board_for_each_chip(chip) {
		if (chip->model->ops->glass && !board_capture(chip)) {
			pr_emerg("rig: the light at power-off is %u\n", board.sampled_light);
			break;
		}
	}

	return NOTIFY_DONE;
}

void board_reports_init(struct dentry *dir)
{
	glass_blob.data = vmalloc_array(GLASS_HEADER + MODEL_MAX_PIXELS, sizeof(u32));

	register_sys_off_handler(SYS_OFF_MODE_POWER_OFF_PREPARE, SYS_OFF_PRIO_DEFAULT,
				 report_light, NULL);

	debugfs_create_file("stats", 0400, dir, NULL, &stats_fops);
	debugfs_create_blob("glass", 0400, dir, &glass_blob);
}
