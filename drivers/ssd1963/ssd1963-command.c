// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MIPI DBI command layer on top of the 8080 bus, and the choice of timing.
 */

#include <linux/container_of.h>
#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/string.h>

#include <video/mipi_display.h>

#include "../common/star-health.h"
#include "../compat/compat-mipi-dbi.h"
#include "ssd1963-bus.h"
#include "ssd1963-regs.h"
#include "ssd1963.h"

/*
 * The slowest system clock that the datasheet allows. Few commands are sent at
 * this timing, and they get through even if the reference clock is misconfigured.
 */
#define SSD1963_SLOW_HZ		1000000
/* The write cycle for wires that have failed at the configured one. */
#define SSD1963_SAFE_CYCLE_NS	500
/* The datasheet asks for no pause before pixels are read, but other drivers wait up to 10 us. */
#define SSD1963_READ_PAUSE_US		10
#define SSD1963_SLOW_READ_PAUSE_US	100

/* The commands that return data. mipi_dbi's default list lacks most of them. */
static const u8 ssd1963_read_commands[] = {
	MIPI_DCS_GET_POWER_MODE,
	MIPI_DCS_GET_ADDRESS_MODE,
	MIPI_DCS_GET_DISPLAY_MODE,
	MIPI_DCS_READ_DDB_START,
	SSD1963_GET_LCD_MODE,
	SSD1963_GET_HORI_PERIOD,
	SSD1963_GET_VERT_PERIOD,
	SSD1963_GET_GPIO_CONF,
	SSD1963_GET_POST_PROC,
	SSD1963_GET_PWM_CONF,
	SSD1963_GET_DBC_CONF,
	SSD1963_GET_PLL_MN,
	SSD1963_GET_PLL_STATUS,
	SSD1963_GET_LSHIFT_FREQ,
	SSD1963_GET_PIXEL_INTERFACE,
	0
};

static int ssd1963_read_bytes(struct ssd1963_bus *bus, u8 code, u8 *bytes, size_t len)
{
	u16 words[SSD1963_REG_SIZE] = {};
	size_t i;
	int ret;

	ret = ssd1963_bus_read(bus, code, 0, words, len);
	for (i = 0; i < len; i++)
		bytes[i] = words[i];

	return ret;
}

static int ssd1963_write_bytes(struct ssd1963_bus *bus, u8 code, const u8 *bytes,
			       size_t len)
{
	u16 words[SSD1963_REG_SIZE] = {};
	size_t i;

	for (i = 0; i < len; i++)
		words[i] = bytes[i];

	return ssd1963_bus_write(bus, code, words, len);
}

/*
 * The &mipi_dbi.command hook. The data of a memory command is an array of bus
 * words, in the CPU's byte order. That of any other command is bytes.
 */
static int ssd1963_dbi_command(struct mipi_dbi *dbi, u8 *cmd, u8 *param, size_t num)
{
	struct ssd1963_bus *bus = &container_of(dbi, struct ssd1963_chip, dbi)->bus;
	unsigned int pause_us = bus->slow ? SSD1963_SLOW_READ_PAUSE_US : SSD1963_READ_PAUSE_US;

	switch (*cmd) {
	case MIPI_DCS_WRITE_MEMORY_START:
		return ssd1963_bus_write(bus, *cmd, (u16 *)param, num / sizeof(u16));
	case MIPI_DCS_READ_MEMORY_START:
		return ssd1963_bus_read(bus, *cmd, pause_us, (u16 *)param, num / sizeof(u16));
	}

	if (num > SSD1963_REG_SIZE)
		return -EINVAL;
	if (memchr(ssd1963_read_commands, *cmd, sizeof(ssd1963_read_commands) - 1))
		return ssd1963_read_bytes(bus, *cmd, param, num);

	return ssd1963_write_bytes(bus, *cmd, param, num);
}

/* Set up the command layer. The bus must already have its back end. */
void ssd1963_command_init(struct ssd1963_chip *chip)
{
	mutex_init(&chip->dbi.cmdlock);
	chip->dbi.command = ssd1963_dbi_command;
	if (ssd1963_bus_can_read(&chip->bus))
		chip->dbi.read_commands = ssd1963_read_commands;
	ssd1963_set_slow_timing(chip);
}

/* Use the slow timing whenever the PLL is not known to be the system clock. */
void ssd1963_set_slow_timing(struct ssd1963_chip *chip)
{
	ssd1963_bus_set_timing(&chip->bus,
			       ssd1963_timing(SSD1963_SLOW_HZ, chip->panel.cycle_ns), true);
}

/* The fast timing is safe only while the chip runs from its PLL. */
void ssd1963_set_fast_timing(struct ssd1963_chip *chip)
{
	u32 cycle_ns = chip->panel.cycle_ns;

	if (star_is_degraded(chip->health, STAR_FEATURE_WRITE_SPEED))
		cycle_ns = max_t(u32, cycle_ns, SSD1963_SAFE_CYCLE_NS);

	ssd1963_bus_set_timing(&chip->bus, ssd1963_timing(chip->setup.pll_hz, cycle_ns), false);
}

/* Run a command that writes or reads @len bytes of data. */
int ssd1963_command(struct ssd1963_chip *chip, u8 code, void *data, size_t len)
{
	int ret = mipi_dbi_command_buf(&chip->dbi, code, data, len);

	if (ret)
		return ssd1963_fail(chip, ret, "command %#04x failed on the GPIO lines (error %d)",
				    code, ret);

	return 0;
}

/* Send a command that has no parameters. */
int ssd1963_send(struct ssd1963_chip *chip, u8 code)
{
	return ssd1963_command(chip, code, NULL, 0);
}

/* Send a command that has one parameter. */
int ssd1963_send_byte(struct ssd1963_chip *chip, u8 code, u8 value)
{
	return ssd1963_command(chip, code, &value, 1);
}
