/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The text that goes with an error code.
 *
 * The code that meets an error knows which wire or value to blame. Only its
 * caller knows whether a retry worked, and so whether to log anything.
 */

#ifndef STAR_ERROR_H
#define STAR_ERROR_H

#include <linux/compiler.h>
#include <linux/stdarg.h>

#include "../compat/compat-sprintf.h"

/**
 * struct star_error - why the last operation failed
 * @text: the cause, with no newline; empty if none was given
 */
struct star_error {
	char text[160];
};

/**
 * star_error_set - record the cause of an error
 * @error: where to
 * @err: the error code
 * @fmt: the cause, and what the user might check
 *
 * Return: @err.
 */
static inline __printf(3, 4)
int star_error_set(struct star_error *error, int err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(error->text, sizeof(error->text), fmt, args);
	va_end(args);

	return err;
}

static inline void star_error_clear(struct star_error *error)
{
	error->text[0] = '\0';
}

#endif
