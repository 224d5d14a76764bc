// SPDX-License-Identifier: GPL-2.0-only
/*
 * Requests the chip's GPIO lines, and picks the fastest back end that can drive them.
 */

#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gpio/consumer.h>
#include <linux/io.h>
#include <linux/ioport.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/property.h>
#include <linux/string.h>

#include <dt-bindings/gpio/gpio.h>

#include "../common/star-gpio.h"
#include "ssd1963-bus.h"
#include "ssd1963.h"

/**
 * struct ssd1963_pin - one of the binding's GPIO properties
 * @name: the connection id, for gpiolib
 * @property: the name of the property in the device tree
 * @idle: the state of the line between transactions
 * @polarity: the line's polarity at the chip; the device tree gives another
 *	only if the board inverts the line
 * @optional: the driver works without the line
 */
struct ssd1963_pin {
	const char *name;
	const char *property;
	enum gpiod_flags idle;
	u32 polarity;
	bool optional;
};

static const struct ssd1963_pin ssd1963_pins[SSD1963_NUM_LINES] = {
	[SSD1963_DB0] = { "data", "data-gpios", GPIOD_OUT_LOW, GPIO_ACTIVE_HIGH },
	[SSD1963_CS] = { "cs", "cs-gpios", GPIOD_OUT_LOW, GPIO_ACTIVE_LOW, true },
	[SSD1963_RD] = { "rd", "rd-gpios", GPIOD_OUT_LOW, GPIO_ACTIVE_LOW, true },
	[SSD1963_WR] = { "wr", "wr-gpios", GPIOD_OUT_LOW, GPIO_ACTIVE_LOW },
	[SSD1963_DC] = { "dc", "dc-gpios", GPIOD_OUT_HIGH, GPIO_ACTIVE_HIGH },
};

static const struct ssd1963_pin ssd1963_backlight_pin = {
	"backlight", "backlight-gpios", GPIOD_OUT_LOW, GPIO_ACTIVE_HIGH, true
};

static const struct of_device_id ssd1963_gpio_blocks[] __maybe_unused = {
	{ .compatible = "brcm,bcm2711-gpio", .data = &ssd1963_bcm2711 },
	{ .compatible = "brcm,bcm2835-gpio", .data = &ssd1963_bcm2835 },
	{ .compatible = "raspberrypi,rp1-gpio", .data = &ssd1963_rp1 },
	{ }
};

enum ssd1963_backend {
	SSD1963_BACKEND_AUTO,
	SSD1963_BACKEND_GPIOLIB,
	SSD1963_BACKEND_REGISTERS,
};

static const char *const ssd1963_backends[] = {
	[SSD1963_BACKEND_AUTO] = "auto",
	[SSD1963_BACKEND_GPIOLIB] = "gpiolib",
	[SSD1963_BACKEND_REGISTERS] = "registers",
};

/* The property that names a bus line. @index receives the line's index in it. */
static const struct ssd1963_pin *ssd1963_pin_of(unsigned int line, unsigned int *index)
{
	*index = line < SSD1963_MAX_BUS_WIDTH ? line : 0;

	return &ssd1963_pins[line - *index];
}

static int ssd1963_request_pin(struct device *dev, const struct ssd1963_pin *pin,
			       unsigned int index, struct gpio_desc **desc)
{
	int ret;

	*desc = devm_gpiod_get_index_optional(dev, pin->name, index, pin->idle);
	if (IS_ERR(*desc)) {
		ret = star_gpio_refuse_missing(dev, pin->property, index);
		if (ret)
			return ret;

		return dev_err_probe(dev, PTR_ERR(*desc), "cannot claim line %u of %s\n",
				     index, pin->property);
	}

	if (!*desc && !pin->optional)
		return dev_err_probe(dev, -EINVAL, "%s lacks line %u\n", pin->property,
				     index);

	return 0;
}

/* Request the bus lines from @first up to, but not including, @end. */
static int ssd1963_request_lines(struct ssd1963_bus *bus, struct device *dev,
				 unsigned int first, unsigned int end)
{
	const struct ssd1963_pin *pin;
	unsigned int line, index;
	int ret;

	for (line = first; line < end; line++) {
		pin = ssd1963_pin_of(line, &index);
		ret = ssd1963_request_pin(dev, pin, index, &bus->lines[line]);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * A line's bit in the registers of @controller. Returns 0 if the line needs
 * gpiolib: it is on another controller, out of range, inverted or single-ended.
 */
static u32 ssd1963_line_mask(struct device *dev, unsigned int line,
			     const struct device_node *controller,
			     const struct ssd1963_gpio_block *block)
{
	unsigned int index;
	const struct ssd1963_pin *pin = ssd1963_pin_of(line, &index);
	struct of_phandle_args spec;
	bool direct;

	if (of_parse_phandle_with_args(dev->of_node, pin->property, "#gpio-cells",
				       index, &spec))
		return 0;

	direct = spec.np == controller && spec.args_count == 2 &&
		spec.args[0] < block->lines &&
		(spec.args[1] & (GPIO_ACTIVE_LOW | GPIO_SINGLE_ENDED)) == pin->polarity;
	of_node_put(spec.np);

	return direct ? BIT(spec.args[0]) : 0;
}

/* Switch to the register back end. Returns -EOPNOTSUPP unless it can drive every line. */
static int ssd1963_use_registers(struct ssd1963_bus *bus, struct device *dev)
{
	struct device_node *controller __free(device_node) =
		of_parse_phandle(dev->of_node, ssd1963_pins[SSD1963_WR].property, 0);
	const struct of_device_id *match = of_match_node(ssd1963_gpio_blocks, controller);
	const struct ssd1963_gpio_block *block;
	u32 masks[SSD1963_NUM_LINES] = {};
	struct resource res;
	void __iomem *base;
	unsigned int line;

	if (!match)
		return -EOPNOTSUPP;
	block = match->data;

	for (line = 0; line < SSD1963_NUM_LINES; line++) {
		if (!bus->lines[line])
			continue;
		masks[line] = ssd1963_line_mask(dev, line, controller, block);
		if (!masks[line])
			return -EOPNOTSUPP;
	}

	if (of_address_to_resource(controller, block->resource, &res) ||
	    resource_size(&res) < max3(block->set, block->clear, block->level) + sizeof(u32))
		return -EOPNOTSUPP;

	/* The GPIO driver has reserved the region, so it is only mapped. */
	base = devm_ioremap(dev, res.start, resource_size(&res));
	if (!base)
		return -ENOMEM;

	return ssd1963_mmio_init(bus, dev, block, base, masks);
}

/* Returns an &enum ssd1963_backend, or a negative error code. */
static int ssd1963_read_backend(struct device *dev)
{
	const char *name = ssd1963_backends[SSD1963_BACKEND_AUTO];
	int ret;

	device_property_read_string(dev, "solomon,backend", &name);
	ret = match_string(ssd1963_backends, ARRAY_SIZE(ssd1963_backends), name);
	if (ret < 0)
		return dev_err_probe(dev, ret,
				     "solomon,backend is \"%s\", not auto, gpiolib or registers\n",
				     name);

	return ret;
}

static int ssd1963_bus_probe(struct ssd1963_bus *bus, struct device *dev, unsigned int width)
{
	int backend = ssd1963_read_backend(dev);
	int ret;

	if (backend < 0)
		return backend;

	bus->width = width;
	bus->ops = &ssd1963_gpio_ops;

	/* Control lines first: the chip drives the data lines while CS and RD are low. */
	ret = ssd1963_request_lines(bus, dev, SSD1963_CS, SSD1963_NUM_LINES);
	if (ret)
		return ret;

	ret = ssd1963_request_lines(bus, dev, SSD1963_DB0, width);
	if (ret)
		return ret;

	if (backend == SSD1963_BACKEND_GPIOLIB)
		return 0;

	ret = ssd1963_use_registers(bus, dev);
	if (ret != -EOPNOTSUPP)
		return ret;
	if (backend == SSD1963_BACKEND_REGISTERS)
		return dev_err_probe(dev, ret,
				     "solomon,backend is registers, which needs every bus line on a Raspberry Pi's header, not inverted\n");

	return 0;
}

/**
 * ssd1963_request_pins - request a chip's lines for as long as the driver is bound
 * @chip: the chip, with a validated &ssd1963_chip.panel
 * @dev: the device whose properties name the lines
 *
 * The bus is left idle and the backlight off.
 *
 * Return: 0, or a negative error code that has been logged.
 */
int ssd1963_request_pins(struct ssd1963_chip *chip, struct device *dev)
{
	int ret;

	ret = ssd1963_request_pin(dev, &ssd1963_backlight_pin, 0, &chip->backlight);
	if (ret)
		return ret;

	ret = star_gpio_get_reset(dev, GPIOD_OUT_LOW, "reset-gpio", &chip->reset);
	if (ret)
		return ret;

	return ssd1963_bus_probe(&chip->bus, dev, chip->panel.bus_width);
}
