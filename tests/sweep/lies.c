// SPDX-License-Identifier: GPL-2.0-only
#include "fixture.h"
#include "lies.h"

#define GARBLE_SEEDS	3
/* Stuck bits are nearly all of the lies, but only this much of a sample. */
#define STUCK_PERCENT	75

static const u32 garble_rates[] = { 1, 2, 5, 10, 25, 60, 100, 300, 1000, 10000 };

static void add(struct lies *lies, struct model_lie lie, bool live)
{
	lies->trials = reallocarray(lies->trials, lies->count + 1, sizeof(*lies->trials));
	if (!lies->trials)
		ktap_bail("out of memory");
	lies->trials[lies->count++] = (struct trial){ lie, live };
}

static int compare_sites(const void *a, const void *b)
{
	return (*(const u32 *)a > *(const u32 *)b) - (*(const u32 *)a < *(const u32 *)b);
}

/* Under a live picture only one bit of each site sticks, but a different one in each. */
static void add_stuck_bits(struct lies *lies, const struct verdict *honest)
{
	u32 first = honest->num_first_sites, live = honest->num_live_sites;
	u32 sites[2 * MODEL_MAX_SITES];

	if (first == MODEL_MAX_SITES || live == MODEL_MAX_SITES)
		ktap_bail("the driver reads more sites than a model can list");

	memcpy(sites, honest->first_sites, first * sizeof(u32));
	memcpy(sites + first, honest->live_sites, live * sizeof(u32));
	qsort(sites, first + live, sizeof(u32), compare_sites);

	for (u32 i = 0; i < first + live; i++) {
		bool read_live = false;

		if (i && sites[i] == sites[i - 1])
			continue;
		for (u32 j = 0; j < live; j++)
			read_live |= honest->live_sites[j] == sites[i];

		for (u32 kind = MODEL_LIE_STUCK_LOW; kind <= MODEL_LIE_STUCK_HIGH; kind++) {
			for (u32 bit = 0; bit < BITS_PER_BYTE; bit++)
				add(lies, (struct model_lie){ kind, sites[i], bit }, false);
			if (read_live)
				add(lies, (struct model_lie){ kind, sites[i], sites[i] % 7 }, true);
		}
	}
}

struct lies lies_list(const struct verdict *honest)
{
	const char *const *waits = board.chip->ops->waits;
	struct lies lies = {};

	add_stuck_bits(&lies, honest);

	for (u32 wait = 0; waits && waits[wait]; wait++)
		for (int live = 0; live <= 1; live++)
			add(&lies, (struct model_lie){ MODEL_LIE_SLOW, wait }, live);

	for (u32 i = 0; i < ARRAY_SIZE(garble_rates); i++)
		for (u32 seed = 1; seed <= GARBLE_SEEDS; seed++)
			for (int live = 0; live <= 1; live++)
				add(&lies, (struct model_lie){ MODEL_LIE_GARBLE,
					.rate = garble_rates[i], .seed = seed }, live);

	return lies;
}

bool lie_is_stuck_bit(const struct trial *trial)
{
	return trial->lie.kind == MODEL_LIE_STUCK_LOW || trial->lie.kind == MODEL_LIE_STUCK_HIGH;
}

void lies_sample(struct lies *lies, unsigned int count)
{
	unsigned int left[2] = {}, wanted[2], kept = 0;

	for (unsigned int i = 0; i < lies->count; i++)
		left[lie_is_stuck_bit(&lies->trials[i])]++;
	wanted[false] = min(count - min(count * STUCK_PERCENT / 100, left[true]), left[false]);
	wanted[true] = count - wanted[false];

	for (unsigned int i = 0; i < lies->count; i++) {
		bool stuck = lie_is_stuck_bit(&lies->trials[i]);

		if (ktap_below(left[stuck]--) < wanted[stuck]) {
			wanted[stuck]--;
			lies->trials[kept++] = lies->trials[i];
		}
	}
	lies->count = kept;
}

const char *lie_name(const struct trial *trial)
{
	const struct model_lie *lie = &trial->lie;
	const char *live = trial->live ? ":live" : "";
	static char name[64];

	if (lie_is_stuck_bit(trial))
		snprintf(name, sizeof(name), "%s:0x%x:%u%s",
			 lie->kind == MODEL_LIE_STUCK_LOW ? "low" : "high", lie->site, lie->bit, live);
	else if (lie->kind == MODEL_LIE_SLOW)
		snprintf(name, sizeof(name), "slow:%u%s", lie->site, live);
	else if (lie->kind == MODEL_LIE_GARBLE)
		snprintf(name, sizeof(name), "garble:%u:%u%s", lie->rate, lie->seed, live);
	else
		strscpy(name, "none");

	return name;
}

bool lie_parse(const char *name, struct trial *trial)
{
	struct model_lie *lie = &trial->lie;

	*trial = (struct trial){ .live = strstr(name, ":live") };
	if (sscanf(name, "low:%x:%u", &lie->site, &lie->bit) == 2)
		lie->kind = MODEL_LIE_STUCK_LOW;
	else if (sscanf(name, "high:%x:%u", &lie->site, &lie->bit) == 2)
		lie->kind = MODEL_LIE_STUCK_HIGH;
	else if (sscanf(name, "slow:%u", &lie->site) == 1)
		lie->kind = MODEL_LIE_SLOW;
	else if (sscanf(name, "garble:%u:%u", &lie->rate, &lie->seed) == 2)
		lie->kind = MODEL_LIE_GARBLE;

	return lie->bit < BITS_PER_BYTE && !strcmp(name, lie_name(trial));
}

const char *lie_subject(const struct trial *trial)
{
	const struct model_ops *ops = board.chip->ops;
	static char words[128];

	if (lie_is_stuck_bit(trial))
		ops->site_name(board.chip, trial->lie.site, words, sizeof(words));
	else if (trial->lie.kind == MODEL_LIE_SLOW)
		snprintf(words, sizeof(words), "slow %s", ops->waits[trial->lie.site]);
	else
		snprintf(words, sizeof(words), "1 in %u garbled", trial->lie.rate);

	return words;
}
