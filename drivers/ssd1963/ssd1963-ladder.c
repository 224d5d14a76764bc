// SPDX-License-Identifier: GPL-2.0-only
/*
 * Giving up reads or slowing them, and trying them again.
 */

#include "../common/star-health.h"
#include "ssd1963-bus.h"
#include "ssd1963.h"

/* How long read-back and fast reads stay off once they have failed. */
#define SSD1963_RETRY_MS	(5 * 60 * 1000)

bool ssd1963_can_read(const struct ssd1963_chip *chip)
{
	return ssd1963_bus_can_read(&chip->bus) &&
	       !chip->health->no_checks &&
	       !star_is_degraded(chip->health, STAR_FEATURE_READS);
}

/* Whether the settings and the pixels are compared with what was written. */
bool ssd1963_reads_back(const struct ssd1963_chip *chip)
{
	return ssd1963_can_read(chip) && !star_is_degraded(chip->health, STAR_FEATURE_READ_BACK);
}

/* Give up reads or read-back, for the cause in chip->error. */
void ssd1963_go_write_only(struct ssd1963_chip *chip, enum star_feature feature)
{
	star_degrade(chip->health, feature, NULL, "%.130s; running write-only", chip->error.text);
}

void ssd1963_slow_down_reads(struct ssd1963_chip *chip)
{
	star_degrade(chip->health, STAR_FEATURE_READ_SPEED, NULL,
		     "reads fail at full speed, so they are slowed");
}

/* Trying these again cannot show on the glass. Trying faster writes could. */
void ssd1963_retry_when_due(struct ssd1963_chip *chip)
{
	star_retry(chip->health, STAR_FEATURE_READ_BACK, SSD1963_RETRY_MS);
	star_retry(chip->health, STAR_FEATURE_READ_SPEED, SSD1963_RETRY_MS);
}

/* Before a start, which tries everything again that the user has not switched off. */
void ssd1963_ladder_reset(struct ssd1963_chip *chip)
{
	struct ssd1963_ladder *ladder = &chip->ladder;

	for (enum star_feature feature = 0; feature < STAR_FEATURES; feature++)
		if (feature != STAR_FEATURE_CHECKS)
			star_restore(chip->health, feature);

	ladder->bad_settings = 0;
	ladder->mismatch_count = 0;
	ladder->reselected = false;
}
