/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * KTAP output for the host tests and the selftests.
 *
 * A case is whatever runs between two calls of ktap_result(). It fails if any
 * CHECK in it failed, or if it checked nothing.
 */

#ifndef KTAP_H
#define KTAP_H

#include <stdbool.h>
#include <stdint.h>

#define KTAP_PRINTF(a, b)	__attribute__((__format__(printf, a, b)))

/* Each of these yields whether the check held. */
#define CHECK(cond)		CHECK_MSG(cond, "%s", #cond)
#define CHECK_MSG(cond, ...)	ktap_check(cond, __FILE__, __LINE__, __VA_ARGS__)
#define CHECK_EQ(got, want)	ktap_check_range(got, want, want, #got, __FILE__, __LINE__)
#define CHECK_RANGE(got, lo, hi) ktap_check_range(got, lo, hi, #got, __FILE__, __LINE__)

/* Run a function as one case, named after it. */
#define RUN(function)		(function(), ktap_result("%s", #function))

KTAP_PRINTF(4, 5)
bool ktap_check(bool ok, const char *file, int line, const char *fmt, ...);
bool ktap_check_range(long long got, long long lo, long long hi,
		      const char *what, const char *file, int line);
KTAP_PRINTF(1, 2) void ktap_result(const char *fmt, ...);
KTAP_PRINTF(1, 2) void ktap_note(const char *fmt, ...);
/* Give up on the whole program. */
KTAP_PRINTF(1, 2) _Noreturn void ktap_bail(const char *fmt, ...);
/* Skip the whole program, before its first case. */
_Noreturn void ktap_skip(const char *reason);
/* Print the plan; returns the exit status. */
int ktap_done(void);

/* A repeatable sequence, seeded from SEED in the environment. */
uint32_t ktap_random(void);

static inline uint32_t ktap_below(uint32_t limit)
{
	return (uint64_t)ktap_random() * limit >> 32;
}

#endif
