// SPDX-License-Identifier: GPL-2.0-only
/*
 * The back end for a Raspberry Pi: the GPIO block's set and clear registers.
 *
 * A cycle is three register writes: clear WR and the data lines that carry 0, set
 * those that carry 1, and set WR.
 *
 * Writes are posted, on a Pi 5 across PCIe, so a CPU delay between two of them
 * does not separate their edges at the pins. A phase is stretched by repeating a
 * write instead, as each takes a known minimum time. The slow timing must hold
 * even if that time is wrong, so it reads the pins back after every edge and
 * then delays.
 *
 * These registers change only the lines named in a write, so no lock is needed
 * against the GPIO driver and its other users.
 */

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/io.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "ssd1963-bus.h"

/* These estimates size bursts and windows. No strobe timing depends on them. */
#define SSD1963_MMIO_BURST_NS		250000
#define SSD1963_MMIO_READ_BACK_NS	1500
#define SSD1963_MMIO_COMMAND_NS		300

/* The write times are those of the fastest board with each block. */
const struct ssd1963_gpio_block ssd1963_bcm2835 = {
	.name = "bcm2835",
	.lines = 32,
	.set = 0x1c,
	.clear = 0x28,
	.level = 0x34,
	.write_ps = 7600,
};

const struct ssd1963_gpio_block ssd1963_bcm2711 = {
	.name = "bcm2711",
	.lines = 32,
	.set = 0x1c,
	.clear = 0x28,
	.level = 0x34,
	.write_ps = 3800,
};

/* Bank 0 of the registered I/O block, through its atomic aliases. */
const struct ssd1963_gpio_block ssd1963_rp1 = {
	.name = "rp1",
	.resource = 1,
	.lines = 28,
	.set = 0x2000,
	.clear = 0x3000,
	.level = 0x08,
	.write_ps = 25000,
};

/**
 * struct ssd1963_mmio - the back end's private data
 * @ops: a copy of the hooks, named after the GPIO block
 * @set: the register that sets outputs
 * @clear: the register that clears outputs
 * @level: the register that reads the pins
 * @write_ps: the minimum time that one register write takes
 * @writes: the number of register writes that fill each &enum ssd1963_phase
 * @masks: the register bit of each &enum ssd1963_line, or 0 if it is not wired
 * @data_mask: the register bits of all data lines
 * @byte_masks: the register bits to set for each value of a word's low byte,
 *	and of its high byte
 */
struct ssd1963_mmio {
	struct ssd1963_bus_ops ops;
	void __iomem *set;
	void __iomem *clear;
	void __iomem *level;
	unsigned int write_ps;
	unsigned int writes[SSD1963_NUM_PHASES];
	u32 masks[SSD1963_NUM_LINES];
	u32 data_mask;
	u32 byte_masks[2][256];
};

static void ssd1963_mmio_set_timing(struct ssd1963_bus *bus)
{
	struct ssd1963_mmio *mmio = bus->priv;
	const u32 *ns = bus->timing.ns;
	unsigned int i, cycle_ns;

	for (i = 0; i < SSD1963_NUM_PHASES; i++)
		mmio->writes[i] = DIV_ROUND_UP(ns[i] * 1000, mmio->write_ps);
	/* WR is low for at least two writes: one clears data lines, one sets them. */
	mmio->writes[SSD1963_WRITE_LOW] = max(mmio->writes[SSD1963_WRITE_LOW], 2U);

	cycle_ns = ns[SSD1963_WRITE_LOW] + ns[SSD1963_WRITE_HIGH];
	bus->command_cycles = 1 + SSD1963_MMIO_COMMAND_NS / cycle_ns;
	bus->burst = DIV_ROUND_UP(SSD1963_MMIO_BURST_NS,
				  ns[SSD1963_READ_LOW] + ns[SSD1963_READ_HIGH] +
				  SSD1963_MMIO_READ_BACK_NS);
}

static void ssd1963_mmio_repeat(u32 mask, void __iomem *reg, unsigned int writes)
{
	while (writes--)
		writel_relaxed(mask, reg);
}

/* Change lines, and hold them for a phase. */
static void ssd1963_mmio_edge(struct ssd1963_bus *bus, u32 mask, void __iomem *reg,
			      enum ssd1963_phase phase)
{
	struct ssd1963_mmio *mmio = bus->priv;

	writel(mask, reg);
	if (bus->slow) {
		readl(mmio->level);
		ndelay(bus->timing.ns[phase]);
	} else {
		ssd1963_mmio_repeat(mask, reg, mmio->writes[phase] - 1);
	}
}

/* The register bits of the data lines that are high in @word. */
static u32 ssd1963_mmio_word_mask(const struct ssd1963_mmio *mmio, u16 word)
{
	return mmio->byte_masks[0][word & 0xff] | mmio->byte_masks[1][word >> 8];
}

/* Make one write cycle, at the slow or the fast timing. */
static void ssd1963_mmio_cycle(struct ssd1963_bus *bus, u16 word, enum ssd1963_phase low)
{
	struct ssd1963_mmio *mmio = bus->priv;
	u32 ones = ssd1963_mmio_word_mask(mmio, word);
	u32 wr = mmio->masks[SSD1963_WR];

	writel((mmio->data_mask ^ ones) | wr, mmio->clear);
	ssd1963_mmio_edge(bus, ones, mmio->set, low);
	ssd1963_mmio_edge(bus, wr, mmio->set, SSD1963_WRITE_HIGH);
}

static int ssd1963_mmio_select(struct ssd1963_bus *bus, bool selected)
{
	struct ssd1963_mmio *mmio = bus->priv;

	if (mmio->masks[SSD1963_CS])
		ssd1963_mmio_edge(bus, mmio->masks[SSD1963_CS],
				  selected ? mmio->clear : mmio->set, SSD1963_WRITE_HIGH);

	return 0;
}

static int ssd1963_mmio_command(struct ssd1963_bus *bus, u8 code, enum ssd1963_phase low)
{
	struct ssd1963_mmio *mmio = bus->priv;
	u32 dc = mmio->masks[SSD1963_DC];

	/* D/C must be set up before WR falls. */
	writel(dc, mmio->clear);
	ssd1963_mmio_cycle(bus, code, low);
	ssd1963_mmio_edge(bus, dc, mmio->set, ssd1963_high_phase(low));

	return 0;
}

/* The hot path: write cycles at the fast timing, with no barrier or read-back. */
static void ssd1963_mmio_stream(const struct ssd1963_mmio *mmio, const u16 *words,
				size_t count)
{
	unsigned int low = mmio->writes[SSD1963_WRITE_LOW] - 1;
	unsigned int high = mmio->writes[SSD1963_WRITE_HIGH];
	void __iomem *set = mmio->set, *clear = mmio->clear;
	u32 wr = mmio->masks[SSD1963_WR];
	u32 all = mmio->data_mask | wr;

	while (count--) {
		u32 ones = ssd1963_mmio_word_mask(mmio, *words++);

		writel_relaxed(all ^ ones, clear);
		ssd1963_mmio_repeat(ones, set, low);
		ssd1963_mmio_repeat(wr, set, high);
	}
}

static int ssd1963_mmio_write(struct ssd1963_bus *bus, const u16 *words, size_t count)
{
	if (bus->slow) {
		while (count--)
			ssd1963_mmio_cycle(bus, *words++, SSD1963_WRITE_LOW);
	} else {
		ssd1963_mmio_stream(bus->priv, words, count);
	}

	return 0;
}

static int ssd1963_mmio_read(struct ssd1963_bus *bus, u16 *words, size_t count)
{
	struct ssd1963_mmio *mmio = bus->priv;
	u32 rd = mmio->masks[SSD1963_RD];

	for (; count; count--, words++) {
		unsigned int i;
		u32 levels;

		ssd1963_mmio_edge(bus, rd, mmio->clear, SSD1963_READ_LOW);
		levels = readl(mmio->level);
		ssd1963_mmio_edge(bus, rd, mmio->set, SSD1963_READ_HIGH);

		*words = 0;
		for (i = 0; i < bus->width; i++)
			if (levels & mmio->masks[i])
				*words |= BIT(i);
	}

	return 0;
}

static const struct ssd1963_bus_ops ssd1963_mmio_ops = {
	.set_timing = ssd1963_mmio_set_timing,
	.select = ssd1963_mmio_select,
	.command = ssd1963_mmio_command,
	.write = ssd1963_mmio_write,
	.read = ssd1963_mmio_read,
};

/**
 * ssd1963_mmio_init - drive a bus through a GPIO block's registers
 * @bus: the bus; its lines are requested, and none is inverted on the way
 * @dev: the device that owns the allocation
 * @block: the type of GPIO block that all the lines belong to
 * @base: the block's mapped registers
 * @masks: the register bit of each &enum ssd1963_line, or 0 if it is not wired
 *
 * Return: 0 or -ENOMEM.
 */
int ssd1963_mmio_init(struct ssd1963_bus *bus, struct device *dev,
		      const struct ssd1963_gpio_block *block, void __iomem *base,
		      const u32 *masks)
{
	struct ssd1963_mmio *mmio;
	unsigned int i, byte;

	mmio = devm_kzalloc(dev, sizeof(*mmio), GFP_KERNEL);
	if (!mmio)
		return -ENOMEM;

	mmio->ops = ssd1963_mmio_ops;
	mmio->ops.name = block->name;
	mmio->set = base + block->set;
	mmio->clear = base + block->clear;
	mmio->level = base + block->level;
	mmio->write_ps = block->write_ps;
	memcpy(mmio->masks, masks, sizeof(mmio->masks));

	for (i = 0; i < bus->width; i++) {
		mmio->data_mask |= masks[i];
		for (byte = 0; byte < 256; byte++)
			if (byte & BIT(i % 8))
				mmio->byte_masks[i / 8][byte] |= masks[i];
	}

	bus->ops = &mmio->ops;
	bus->priv = mmio;

	return 0;
}
