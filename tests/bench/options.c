// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's parameters, and the Raspberry Pis that it knows.
 */

#include "bench.h"

#define MAX_PARAMS	16

static struct {
	const char *name;
	const char *value;
	bool known;
} params[MAX_PARAMS];

/* Returns the panel's name. */
const char *bench_parse_panel(const char *spec)
{
	char *rest = strdup(spec);
	const char *panel = strsep(&rest, ",");
	unsigned int i;

	for (i = 0; rest; i++) {
		char *value = strsep(&rest, ",");

		if (i == MAX_PARAMS)
			bench_die("more than %d parameters", MAX_PARAMS);
		params[i].name = strsep(&value, "=");
		params[i].value = value ?: "1";
	}

	return panel;
}

void bench_refuse_unknown(const char *panel)
{
	for (unsigned int i = 0; i < MAX_PARAMS && params[i].name; i++)
		if (!params[i].known)
			bench_die("%s has no parameter '%s' here", panel, params[i].name);
}

const char *bench_param_word(const char *name, const char *fallback)
{
	unsigned int i;

	for (i = 0; i < MAX_PARAMS && params[i].name; i++) {
		if (strcmp(params[i].name, name))
			continue;
		params[i].known = true;
		fallback = params[i].value;
	}

	return fallback;
}

unsigned long bench_param(const char *name, unsigned long fallback)
{
	const char *word = bench_param_word(name, NULL);
	unsigned long value;
	char *end;

	if (!word)
		return fallback;
	if (!strcmp(word, "on") || !strcmp(word, "off"))
		return !strcmp(word, "on");

	value = strtoul(word, &end, 0);
	if (*end || end == word || word[0] == '-')
		bench_die("%s=%s: not a number", name, word);

	return value;
}

const struct bench_pi *bench_param_pi(void)
{
	/* The speeds are estimates, from each core's kind and clock. */
	static const struct bench_pi pis[] = {
		{ "2", 2, 0 }, { "zero2", 3, 900 }, { "3", 3, 1250 }, { "4", 4, 2500 },
		{ "5", 5, 6000 },
	};
	const char *word = bench_param_word("pi", NULL);

	if (!word)
		return NULL;
	for (unsigned int i = 0; i < ARRAY_SIZE(pis); i++)
		if (!strcmp(word, pis[i].name))
			return &pis[i];

	bench_die("pi=%s is not 2, zero2, 3, 4 or 5", word);
}
