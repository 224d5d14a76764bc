// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any board is either refused with a reason or gets legal clocks and timing.
 */

#include <assert.h>

#include "../../drivers/common/star-error.h"
#include "../../drivers/ssd1963/ssd1963-timing.h"

static u32 take(const u8 **data, size_t *size)
{
	u32 value = 0;
	size_t len = min(*size, sizeof(value));

	memcpy(&value, *data, len);
	*data += len;
	*size -= len;

	return value;
}

static void check_clocks(const struct ssd1963_panel *panel, const struct ssd1963_setup *setup)
{
	const u8 *lshift = setup->regs[SSD1963_REG_LSHIFT];
	u64 vco = (u64)panel->reference_hz * (setup->pll[0] + 1);
	u64 pll = vco / (setup->pll[1] + 1);
	u64 ratio = (lshift[0] << 16 | lshift[1] << 8 | lshift[2]) + 1;
	u64 pwm = pll / 65536 / (setup->regs[SSD1963_REG_PWM][0] + 1);

	assert(vco > 250000000 && vco < 800000000 && setup->pll[1] < 32);
	assert(pll == setup->pll_hz && pll > 90000000 && pll <= 100000000);
	assert(ratio <= 1 << 20);
	assert(abs_diff(pll * ratio >> 20, (u64)panel->pixel_hz) <= 50);
	assert(!panel->pwm_hz || (pwm >= panel->pwm_hz * 2 / 3 && pwm <= panel->pwm_hz * 3 / 2));
}

static void check_period(const u8 *reg, const struct ssd1963_axis *axis)
{
	assert(reg[0] < 8 && reg[2] < 8 && reg[4] < 128);
	assert(get_unaligned_be16(reg) + 1ULL ==
	       (u64)axis->active + axis->front + axis->sync + axis->back);
}

static void check_timing(u32 system_hz, u32 cycle_ns)
{
	struct ssd1963_timing timing = ssd1963_timing(system_hz, cycle_ns);
	const u32 *ns = timing.ns;

	assert(ns[SSD1963_WRITE_LOW] + ns[SSD1963_WRITE_HIGH] >= cycle_ns);
	assert((u64)ns[SSD1963_WRITE_LOW] * system_hz >= 1500000000);
	assert((u64)ns[SSD1963_WRITE_HIGH] * system_hz >= 1500000000);
	assert((u64)ns[SSD1963_READ_LOW] * system_hz >= 9000000000);
	assert((u64)ns[SSD1963_READ_HIGH] * system_hz >= 3500000000);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct ssd1963_panel panel = {
		.h = { 800, 210, 20, 26 }, .v = { 480, 22, 10, 13 },
		.pixel_hz = 30000000, .bus_width = 16, SSD1963_PANEL_DEFAULTS,
	};
	u32 *fields[] = {
		&panel.reference_hz, &panel.pixel_hz, &panel.pwm_hz, &panel.cycle_ns,
		&panel.h.active, &panel.h.front, &panel.h.sync, &panel.h.back,
		&panel.v.active, &panel.v.front, &panel.v.sync, &panel.v.back,
		&panel.bus_width, &panel.panel_bits, &panel.gpio_outputs, &panel.gpio_levels,
	};
	struct star_error error = {};
	struct ssd1963_setup setup;
	unsigned int i;

	/* Short inputs stay near a real board, and so get past the limits. */
	for (i = 0; i < ARRAY_SIZE(fields); i++)
		*fields[i] ^= take(&data, &size);

	if (ssd1963_setup_init(&setup, &panel, &error)) {
		assert(error.text[0]);
		return 0;
	}

	check_clocks(&panel, &setup);
	check_period(setup.regs[SSD1963_REG_HORI], &panel.h);
	check_period(setup.regs[SSD1963_REG_VERT], &panel.v);
	check_timing(setup.pll_hz, panel.cycle_ns);

	return 0;
}
