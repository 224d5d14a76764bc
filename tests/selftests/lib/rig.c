// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's files in debugfs, and the devices that its chips appear as.
 */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "rig.h"

#define GLASS_SIZE	(sizeof(struct glass) + 1024 * 1024 * sizeof(uint32_t))

static const char *selected;
static char command[1000];

void rig_select(const char *chip)
{
	selected = chip;
}

static int rig_send(const char *fmt, va_list args)
{
	if (vsnprintf(command, sizeof(command), fmt, args) >= (int)sizeof(command))
		return -E2BIG;

	return write_file(RIG_DIR "control", "%s %s", selected ?: "-", command);
}

int rig_try(const char *fmt, ...)
{
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = rig_send(fmt, args);
	va_end(args);

	return ret;
}

void rig(const char *fmt, ...)
{
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = rig_send(fmt, args);
	va_end(args);

	if (ret)
		ktap_bail("%s %s: %s", __func__, command, strerror(-ret));
}

long long rig_stat(const char *key)
{
	const char *value = read_key(RIG_DIR "stats", key) ?: read_key(RIG_DIR "switches", key);

	if (!value)
		ktap_bail("the rig has no %s", key);

	return atoll(value);
}

const struct glass *rig_glass(void)
{
	static struct glass *glass;
	int fd;

	glass = glass ?: malloc(GLASS_SIZE);
	rig("capture");
	fd = open(RIG_DIR "glass", O_RDONLY);
	if (fd < 0 || read(fd, glass, GLASS_SIZE) < (ssize_t)sizeof(*glass))
		ktap_bail("cannot read the glass");
	close(fd);

	return glass;
}

static const char *find_real_display(void)
{
	const char *drm = find_path("/sys/bus/*/drivers/star-tft-*/*/drm");

	return drm ? find_path("%.*s", (int)(strrchr(drm, '/') - drm), drm) : NULL;
}

const char *rig_device(void)
{
	static char path[PATH_MAX];
	const char *bus, *found;
	char key[32];

	snprintf(key, sizeof(key), "%s.bus", selected ?: "display");
	bus = read_key(RIG_DIR "stats", key) ?: "";

	if (access(RIG_DIR "stats", F_OK))
		found = find_real_display();
	else if (!strncmp(bus, "spi", 3))
		found = find_path("/sys/bus/spi/devices/%s", bus);
	else if (!strcmp(bus, "i2c1"))
		found = find_path("/sys/bus/i2c/devices/1-*");
	else if (!strcmp(bus, "uart0"))
		found = find_path("/sys/bus/serial/devices/serial*-0");
	else
		found = find_path("/sys/bus/platform/devices/display");
	snprintf(path, sizeof(path), "%s", found ?: "/none");

	return path;
}

static int write_device_name(const char *file)
{
	const char *device = rig_device();
	const char *path = find_path("%s/%s", device, file);

	return path ? write_file(path, "%s", strrchr(device, '/') + 1) : -ENODEV;
}

int rig_bind(void)
{
	int ret = write_device_name("subsystem/drivers_probe");

	return ret ?: find_path("%s/driver", rig_device()) ? 0 : -ENODEV;
}

int rig_unbind(void)
{
	return write_device_name("driver/unbind");
}

int rig_suspend(unsigned int ms)
{
	int ret;

	rig("after %u capture", ms - ms / 8);
	rig("alarm %u", ms);
	ret = write_file("/sys/power/state", "freeze");

	return ret ?: rig_stat("sampled_light");
}

int driver_card(void)
{
	const char *path = find_path("%s/drm/card[0-9]", rig_device());

	return path ? path[strlen(path) - 1] - '0' : -1;
}

static const char *stats_path(void)
{
	static char path[64];

	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%d/stats", driver_card());

	return path;
}

long long driver_stat(const char *key)
{
	const char *value = read_key(stats_path(), key);

	if (!value)
		ktap_bail("the driver's stats have no %s", key);

	return strtoll(value, NULL, 0);
}

bool driver_says(const char *line)
{
	const char *value, *want = strchr(line, '=') + 1;
	char key[64];

	snprintf(key, sizeof(key), "%.*s", (int)(want - line - 1), line);
	value = read_key(stats_path(), key);

	return value && !strcmp(value, want);
}

bool driver_idle(unsigned int timeout_ms)
{
	const char *pending, *path = stats_path();
	uint64_t start = now_ms();

	while ((pending = read_key(path, "pending")) && atoi(pending)) {
		if (now_ms() - start >= timeout_ms)
			return false;
		sleep_ms(2 + (now_ms() - start) / 8);
	}

	return true;
}

unsigned int rig_patience_ms(void)
{
	return 1000 * atoi(getenv("RIG_PATIENCE") ?: "10");
}
