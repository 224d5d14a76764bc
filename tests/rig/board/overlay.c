// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file "overlay" in debugfs applies a device tree overlay, from one write.
 */

#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "board.h"

static int overlay_id;

static ssize_t overlay_write(struct file *file, const char __user *user, size_t len, loff_t *pos)
{
	void *blob __free(kfree) = overlay_id ? ERR_PTR(-EBUSY) : memdup_user(user, len);
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);

	ret = of_overlay_fdt_apply(blob, len, &overlay_id, NULL);
	if (ret)
		of_overlay_remove(&overlay_id);

	return ret ?: (ssize_t)len;
}

static const struct file_operations overlay_fops = { .write = overlay_write };

int board_remove_overlay(void)
{
	return overlay_id ? of_overlay_remove(&overlay_id) : -ENOENT;
}

void board_overlay_init(struct dentry *dir)
{
	debugfs_create_file("overlay", 0200, dir, NULL, &overlay_fops);
}
