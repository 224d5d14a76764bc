// SPDX-License-Identifier: GPL-2.0-only
/*
 * A probe in which one allocation fails.
 */

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "rig.h"

#define FAIL_NTH	"/proc/thread-self/fail-nth"

struct range {
	unsigned long long start, end;
};

static struct range find_function(const char *function)
{
	FILE *symbols = fopen("/proc/kallsyms", "r");
	unsigned long long address;
	struct range range = {};
	char name[512];

	while (symbols && fscanf(symbols, "%llx %*c %511s", &address, name) == 2) {
		if (!range.start && !strcmp(name, function)) {
			range.start = address;
		} else if (range.start && address > range.start) {
			range.end = address;
			fclose(symbols);
			return range;
		}
	}

	ktap_bail("the kernel has no function %s", function);
}

static void tune(const char *injector, const char *name, unsigned long long value)
{
	const char *path = find_path("/sys/kernel/debug/%s/%s", injector, name);

	if (!path || write_file(path, "%llu", value))
		ktap_bail("cannot set %s/%s", injector, name);
}

static void prepare_injector(const char *injector, struct range under, struct range spared)
{
	tune(injector, "ignore-gfp-wait", 0);
	tune(injector, "verbose", 0);
	tune(injector, "require-start", under.start);
	tune(injector, "require-end", under.end);
	tune(injector, "reject-start", spared.start);
	tune(injector, "reject-end", spared.end);
}

/* kmemleak pairs each allocation with one of its own, which would double the steps. */
static void spare_kmemleak(void)
{
	glob_t caches;
	size_t i;

	if (glob("/sys/kernel/slab/*/failslab", 0, NULL, &caches))
		ktap_bail("the kernel does not list its slab caches");
	for (i = 0; i < caches.gl_pathc; i++)
		if (!strstr(caches.gl_pathv[i], "kmemleak") && write_file(caches.gl_pathv[i], "1"))
			ktap_bail("cannot set %s", caches.gl_pathv[i]);
	globfree(&caches);

	tune("failslab", "cache-filter", 1);
}

void rig_aim_at_memory(const char *under, const char *spared)
{
	struct range required = under ? find_function(under) : (struct range){ 0, ULLONG_MAX };
	struct range rejected = spared ? find_function(spared) : (struct range){};

	prepare_injector("failslab", required, rejected);
	prepare_injector("fail_page_alloc", required, rejected);
	spare_kmemleak();
}

/* The probe runs in this thread, and so do a few allocations on the way to it. */
bool rig_bind_without_memory(unsigned int step)
{
	const char *device = rig_device();
	char path[256];
	bool struck;

	snprintf(path, sizeof(path), "%s/subsystem/drivers_probe", device);
	write_file(FAIL_NTH, "%u", step + 1);
	write_file(path, "%s", strrchr(device, '/') + 1);
	struck = read_number(FAIL_NTH) <= 0;
	write_file(FAIL_NTH, "0");

	return struck;
}
