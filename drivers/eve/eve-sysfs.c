// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file "motion" in sysfs. A write only records the wish; the display core's
 * hooks follow it, as they alone may use the update path.
 */

#include <linux/compiler.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "eve.h"

static const char *const eve_motion_words[] = {
	[EVE_MOTION_AUTO] = "auto",
	[EVE_MOTION_ON] = "on",
	[EVE_MOTION_OFF] = "off",
};

static bool eve_motion_lacks_proof(const struct eve_device *eve, enum eve_motion_mode mode)
{
	return mode == EVE_MOTION_AUTO && !READ_ONCE(eve->proof_made);
}

/* Before a boot. The proof needs a chip that has just been reset. */
void eve_motion_start(struct eve_device *eve)
{
	eve->motion = READ_ONCE(eve->motion_wanted);
	eve->proof_due = eve_motion_lacks_proof(eve, eve->motion);
	if (eve->proof_due)
		eve->can_skip_reset = false;
}

/* While the chip runs. A wish that lacks its proof waits for the restart that it asked for. */
void eve_motion_follow(struct eve_device *eve)
{
	enum eve_motion_mode wanted = READ_ONCE(eve->motion_wanted);

	if (wanted == eve->motion || eve_motion_lacks_proof(eve, wanted))
		return;

	eve->motion = wanted;
	eve_ladder_apply(eve);
}

static struct eve_device *eve_from_dev(struct device *dev)
{
	struct star_display *display = dev_get_drvdata(dev);

	return container_of(display, struct eve_device, display);
}

static ssize_t motion_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct eve_device *eve = eve_from_dev(dev);

	return sysfs_emit(buf, "%s\n", eve_motion_words[READ_ONCE(eve->motion_wanted)]);
}

static ssize_t motion_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int mode = sysfs_match_string(eve_motion_words, buf);
	struct eve_device *eve = eve_from_dev(dev);

	if (mode < 0) {
		dev_warn_ratelimited(dev, "motion must be auto, on or off\n");
		return -EINVAL;
	}
	if (mode != EVE_MOTION_OFF && !eve->can_be_lossy) {
		dev_warn_ratelimited(dev, "the %s cannot show lossy frames on this panel\n",
				     eve->chip->name);
		return -EOPNOTSUPP;
	}
	if (mode == EVE_MOTION_AUTO && eve->raw) {
		dev_warn_ratelimited(dev, "with checks=off or raw_updates, motion must be on or off\n");
		return -EOPNOTSUPP;
	}

	WRITE_ONCE(eve->motion_wanted, mode);
	if (eve_motion_lacks_proof(eve, mode))
		star_display_request_restart(&eve->display);

	return count;
}
static DEVICE_ATTR_RW(motion);

static struct attribute *eve_attrs[] = {
	&dev_attr_motion.attr,
	NULL
};

static const struct attribute_group eve_group = {
	.attrs = eve_attrs,
};

const struct attribute_group *eve_groups[] = {
	&star_display_group,
	&eve_group,
	NULL
};
