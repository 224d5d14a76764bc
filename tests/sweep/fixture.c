// SPDX-License-Identifier: GPL-2.0-only
/* The fixture's life, its switches, and what it can be asked. */

#include "fixture.h"

#define POWER_TO_PROBE_MS	1000
#define HANG_S			60

struct fixture fixture;

bool fixture_fail(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(fixture.why, sizeof(fixture.why), fmt, args);
	va_end(args);

	return false;
}

void fixture_run(unsigned int ms)
{
	fsleep(ms * USEC_PER_MSEC);
}

unsigned int fixture_now_ms(void)
{
	return virtual_ns / NSEC_PER_MSEC;
}

/* In a task of its own, so that the caller can tell when it never ends. */
static int call_driver(const char *what, int (*function)(void *dev))
{
	int ret;

	log_remark("%s", what);
	if (!task_join(task_start(function, fixture.dev), virtual_ns + HANG_S * NSEC_PER_SEC, &ret))
		ktap_bail("%s hangs for %d s", what, HANG_S);

	return ret;
}

static int call_bind(void *dev)
{
	return device_bind(dev, board.bus);
}

static int call_unbind(void *dev)
{
	device_unbind(dev);

	return 0;
}

static int call_suspend(void *dev)
{
	return fixture.dev->driver->pm->suspend(dev);
}

static int call_resume(void *dev)
{
	return fixture.dev->driver->pm->resume(dev);
}

int fixture_probe(void)
{
	int ret;

	if (!fixture.powered) {
		fixture_power(true);
		fixture_run(POWER_TO_PROBE_MS);
	}

	ret = call_driver("probe", call_bind);
	fixture.bound = !ret;
	if (kms_registered())
		fixture_first_picture();

	return ret;
}

void fixture_unbind(void)
{
	if (fixture.bound)
		call_driver("unbind", call_unbind);
	fixture.bound = false;
}

int fixture_suspend(void)
{
	return call_driver("suspend", call_suspend);
}

int fixture_resume(void)
{
	return call_driver("resume", call_resume);
}

void fixture_close(void)
{
	fixture_unbind();
	board_free();
}

void fixture_open(const char *name, const char *properties, const char *switches)
{
	const struct setup *setup = setup_find(name);

	fixture_close();
	fixture.setup = setup;
	fixture.powered = false;
	if (getenv("V") && *getenv("V"))
		kernel_log.echo = true;

	board_build(setup->model, setup->bus);
	fixture_set(setup->switches);
	fixture_set(switches);
	properties_clear();
	properties_add(setup->properties);
	properties_add(properties);
	fixture.dev = setup->bus->create();
	fixture_reset_picture();
}

void fixture_set(const char *switches)
{
	char word[128];
	int len;

	for (; switches && sscanf(switches, "%127s%n", word, &len) == 1; switches += len) {
		char *text = word, *end = NULL;
		const char *name = strsep(&text, "=");
		u32 value = text ? strtoul(text, &end, 0) : 0;

		if (end == text || *end || board_set(name, value))
			ktap_bail("neither board nor model takes %s=%s", name, text ?: "");
	}
}

void fixture_fault(const char *name, u32 arg)
{
	log_remark("fault: %s %u", name, arg);
	if (board.chip->ops->fault(board.chip, name, arg))
		ktap_bail("the model refuses the fault %s %u", name, arg);
}

void fixture_power(bool on)
{
	log_remark("power %s", str_on_off(on));
	board.chip->ops->power(board.chip, on);
	fixture.powered |= on;
}

const char *fixture_stat_text(const char *key)
{
	static char value[256];
	size_t len = strlen(key);

	for (const char *line = debugfs_read_stats(); *line; line += !!*line) {
		const char *end = strchrnul(line, '\n');

		if (!strncmp(line, key, len) && line[len] == '=') {
			strscpy(value, line + len + 1, min_t(size_t, end - line - len, sizeof(value)));
			return value;
		}
		line = end;
	}

	return NULL;
}

bool fixture_stat_is(const char *key, const char *text)
{
	const char *value = fixture_stat_text(key);

	return value && !strcmp(value, text);
}

long long fixture_stat(const char *key)
{
	const char *value = fixture_stat_text(key);

	if (!value)
		ktap_bail("the stats have no key %s; the log ends \"%s\"", key, kernel_log.last);

	return strtoll(value, NULL, 0);
}

static struct device_attribute *find_file(const char *name)
{
	const struct attribute_group **group;

	for (group = fixture.dev->driver->dev_groups; *group; group++)
		for (struct attribute **at = (*group)->attrs; *at; at++)
			if (!strcmp((*at)->name, name) &&
			    (!(*group)->is_visible ||
			     (*group)->is_visible((struct kobject *)fixture.dev, *at, 0)))
				return container_of(*at, struct device_attribute, attr);

	return NULL;
}

const char *fixture_sysfs(const char *name)
{
	struct device_attribute *attr = find_file(name);
	static char text[PAGE_SIZE];

	if (!attr)
		ktap_bail("the device has no file %s", name);
	text[attr->show(fixture.dev, attr, text)] = '\0';

	return text;
}

int fixture_sysfs_write(const char *name, const char *text)
{
	struct device_attribute *attr = find_file(name);

	return attr ? min(attr->store(fixture.dev, attr, text, strlen(text)), 0) : -ENOENT;
}

u64 fixture_count(const char *name)
{
	u64 value;

	if (model_count(board.chip, name, &value))
		ktap_bail("the model has no counter %s", name);

	return value;
}

unsigned int fixture_logged(const char *text)
{
	const char *at = kernel_log.all.text;
	unsigned int lines = 0;

	for (; *at && (at = strstr(at, text)); at += !!*at) {
		lines++;
		at = strchrnul(at, '\n');
	}

	return lines;
}

bool fixture_clean(void)
{
	const struct model *chip = board.chip;

	if (kernel_log.warnings)
		return fixture_fail("the kernel warned");
	if (chip->violations)
		return fixture_fail("violation: %s: %s", chip->rule, chip->detail);

	return true;
}
