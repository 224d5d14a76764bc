// SPDX-License-Identifier: GPL-2.0-only
/*
 * KTAP output for the host tests and the selftests.
 */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "ktap.h"

#define MAX_COMPLAINTS	10
#define KSFT_SKIP	4

static unsigned int cases, failed_cases, checks, failed_checks;

static void start(void)
{
	static bool started;

	if (!started)
		puts("KTAP version 1");
	started = true;
}

static void finish_line(const char *fmt, va_list args)
{
	vprintf(fmt, args);
	putchar('\n');
	fflush(stdout);
}

bool ktap_check(bool ok, const char *file, int line, const char *fmt, ...)
{
	va_list args;

	checks++;
	if (ok || ++failed_checks > MAX_COMPLAINTS)
		return ok;

	start();
	printf("# %s:%d: failed: ", file, line);
	va_start(args, fmt);
	finish_line(fmt, args);
	va_end(args);

	return false;
}

bool ktap_check_range(long long got, long long lo, long long hi,
		      const char *what, const char *file, int line)
{
	if (lo == hi)
		return ktap_check(got == lo, file, line, "%s is %lld (%#llx), not %lld (%#llx)",
				  what, got, got, lo, lo);

	return ktap_check(got >= lo && got <= hi, file, line,
			  "%s is %lld, not within %lld to %lld", what, got, lo, hi);
}

void ktap_result(const char *fmt, ...)
{
	bool ok = checks && !failed_checks;
	va_list args;

	start();
	if (!checks)
		puts("# this case checked nothing");
	printf("%sok %u ", ok ? "" : "not ", ++cases);
	va_start(args, fmt);
	finish_line(fmt, args);
	va_end(args);

	failed_cases += !ok;
	checks = 0;
	failed_checks = 0;
}

void ktap_note(const char *fmt, ...)
{
	va_list args;

	start();
	fputs("# ", stdout);
	va_start(args, fmt);
	finish_line(fmt, args);
	va_end(args);
}

void ktap_bail(const char *fmt, ...)
{
	va_list args;

	start();
	fputs("Bail out! ", stdout);
	va_start(args, fmt);
	finish_line(fmt, args);
	va_end(args);
	exit(1);
}

void ktap_skip(const char *reason)
{
	start();
	printf("1..0 # SKIP %s\n", reason);
	exit(KSFT_SKIP);
}

int ktap_done(void)
{
	if (failed_checks)
		ktap_result("checks after the last case");
	start();
	printf("1..%u\n", cases);

	return failed_cases || !cases;
}

/* SplitMix64, which is sound for any seed. */
uint32_t ktap_random(void)
{
	static uint64_t state;
	static bool seeded;
	uint64_t z;

	if (!seeded && getenv("SEED"))
		state = strtoull(getenv("SEED"), NULL, 0);
	seeded = true;

	state += 0x9e3779b97f4a7c15;
	z = (state ^ state >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;

	return (z ^ z >> 31) >> 32;
}
