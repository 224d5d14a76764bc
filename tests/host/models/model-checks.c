// SPDX-License-Identifier: GPL-2.0-only
/*
 * One chip model under test, and checks on it.
 */

#include "model-checks.h"

struct model *chip;

void chip_new(const struct model_ops *ops)
{
	if (chip && chip->violations)
		CHECK_CLEAN();
	free(chip);
	chip = calloc(1, ops->size);
	if (!chip)
		ktap_bail("out of memory");
	model_init(chip, ops);
}

void chip_set(const char *name, u32 value)
{
	if (model_set(chip, name, value))
		ktap_bail("cannot set %s to %u", name, value);
}

u64 chip_count(const char *name)
{
	u64 value;

	if (model_count(chip, name, &value))
		ktap_bail("no counter %s", name);

	return value;
}

int chip_fault(const char *name, u32 arg)
{
	return chip->ops->fault(chip, name, arg);
}

void chip_lie(u32 kind, u32 site, u32 bit)
{
	chip_set("lie", kind);
	chip_set("lie_site", site);
	chip_set("lie_bit", bit);
}

void chip_garble(u32 rate, u32 seed)
{
	chip_set("lie", MODEL_LIE_GARBLE);
	chip_set("lie_rate", rate);
	chip_set("lie_seed", seed);
}

void chip_slow(const char *wait)
{
	u32 i;

	for (i = 0; chip->ops->waits[i]; i++) {
		if (!strcmp(chip->ops->waits[i], wait)) {
			chip_lie(MODEL_LIE_SLOW, i, 0);
			return;
		}
	}
	ktap_bail("no wait %s", wait);
}

u32 chip_harms(void)
{
	return chip->ops->lie_harms(chip);
}

bool chip_has_site(u32 site)
{
	u32 i;

	for (i = 0; i < chip->num_sites; i++)
		if (chip->sites[i] == site)
			return true;

	return false;
}

const char *chip_site_name(u32 site)
{
	static char name[80];

	chip->ops->site_name(chip, site, name, sizeof(name));

	return name;
}

void chip_wait(u64 ns)
{
	model_run_until(chip, chip->now + ns);
}

const struct model_glass *chip_glass(void)
{
	static u32 pixels[MODEL_MAX_PIXELS];
	static struct model_glass glass = { .pixels = pixels };

	chip->ops->glass(chip, &glass);

	return &glass;
}

u32 chip_pixel(u32 x, u32 y)
{
	const struct model_glass *glass = chip_glass();

	return glass->pixels[y * glass->width + x];
}

void chip_check_broke(const char *rule, const char *file, int line)
{
	const char *broken = chip->violations ? chip->rule : "no rule";

	rule = rule ?: "no rule";
	ktap_check(!strcmp(broken, rule), file, line, "%s broken, not %s: %s", broken, rule,
		   chip->violations ? chip->detail : "");
	chip->violations = 0;
}
