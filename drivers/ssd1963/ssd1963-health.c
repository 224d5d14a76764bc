// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the record of what has been switched off or slowed.
 */

#include <linux/ktime.h>

#include "../common/star-error.h"
#include "ssd1963-bus.h"
#include "ssd1963-chip.h"
#include "ssd1963-health.h"

/* How long read-back and fast reads stay off once they have failed. */
#define SSD1963_RETRY_MS	(5 * 60 * 1000)

void ssd1963_restore(struct ssd1963_chip *chip, enum ssd1963_degraded what)
{
	star_error_clear(&chip->health.degraded[what]);
}

bool ssd1963_is_degraded(const struct ssd1963_chip *chip, enum ssd1963_degraded what)
{
	return chip->health.degraded[what].text[0];
}

bool ssd1963_can_read(const struct ssd1963_chip *chip)
{
	return ssd1963_bus_can_read(&chip->bus) &&
	       !ssd1963_is_degraded(chip, SSD1963_DEGRADED_CHECKS) &&
	       !ssd1963_is_degraded(chip, SSD1963_DEGRADED_READS);
}

/* Whether the settings and the pixels are compared with what was written. */
bool ssd1963_reads_back(const struct ssd1963_chip *chip)
{
	return ssd1963_can_read(chip) && !ssd1963_is_degraded(chip, SSD1963_DEGRADED_READ_BACK);
}

/* Give up reads or read-back, for the cause in chip->error. */
void ssd1963_go_write_only(struct ssd1963_chip *chip, enum ssd1963_degraded what)
{
	ssd1963_degrade(chip, what, "%.130s; running write-only", chip->error.text);
	chip->health.retry_at = ktime_add_ms(ktime_get(), SSD1963_RETRY_MS);
}

void ssd1963_slow_down_reads(struct ssd1963_chip *chip)
{
	ssd1963_degrade(chip, SSD1963_DEGRADED_READ_SPEED,
			"reads fail at full speed, so they are slowed");
	chip->health.retry_at = ktime_add_ms(ktime_get(), SSD1963_RETRY_MS);
}

/* Trying these again cannot show on the glass. Trying faster writes could. */
void ssd1963_retry_when_due(struct ssd1963_chip *chip)
{
	if (ktime_before(ktime_get(), chip->health.retry_at))
		return;

	ssd1963_restore(chip, SSD1963_DEGRADED_READ_BACK);
	ssd1963_restore(chip, SSD1963_DEGRADED_READ_SPEED);
}

/* Before a start, which tries everything again that the user has not switched off. */
void ssd1963_health_reset(struct ssd1963_chip *chip)
{
	struct ssd1963_health *health = &chip->health;
	enum ssd1963_degraded what;

	for (what = 0; what < SSD1963_NUM_DEGRADED; what++)
		if (what != SSD1963_DEGRADED_CHECKS)
			ssd1963_restore(chip, what);

	health->bad_settings = 0;
	health->mismatch_count = 0;
	health->reselected = false;
}
