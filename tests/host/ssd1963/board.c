// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>

#include "board.h"
#include "models/ssd1963.h"

struct gpio_desc {
	unsigned int line;
	bool active_low;
};

struct board board;

static struct host_state {
	struct gpio_desc descs[GPIO_BLOCK_LINES];
	void *devm;
	const void *last_reg;
	u32 last_value;
	u64 yielded_at;
} host;

/* This array only provides addresses. Accesses go to the GPIO block's model. */
static u8 registers[0x4000];

static void *zeroed(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		err(1, "calloc");

	return memory;
}

void *devm_kzalloc(struct device *dev, size_t size, int flags)
{
	return host.devm = zeroed(size);
}

void writel(u32 value, void *reg)
{
	board.distinct_writes += reg != host.last_reg || value != host.last_value;
	host.last_reg = reg;
	host.last_value = value;
	gpio_block_write(&board.block, (u8 *)reg - registers, value);
}

u32 readl(const void *reg)
{
	return gpio_block_read(&board.block, (const u8 *)reg - registers);
}

/* The GPIO block's model has no pulls. */
int gpiod_set_config(struct gpio_desc *desc, unsigned long config)
{
	return -EOPNOTSUPP;
}

int board_set(unsigned int line, int level)
{
	gpio_block_set(&board.block, line, level);

	return 0;
}

int board_get(unsigned int line)
{
	return gpio_block_get(&board.block, line);
}

int gpiod_direction_input(struct gpio_desc *desc)
{
	return board.set(desc->line, MODEL_FLOATING);
}

int gpiod_direction_output(struct gpio_desc *desc, int value)
{
	return gpiod_set_value_cansleep(desc, value);
}

int gpiod_set_value_cansleep(struct gpio_desc *desc, int value)
{
	return desc ? board.set(desc->line, !!value ^ desc->active_low) : 0;
}

int gpiod_get_value_cansleep(const struct gpio_desc *desc)
{
	int level = board.get(desc->line);

	return level < 0 ? level : level ^ desc->active_low;
}

/* Read one line at a time, as a Pi's GPIO driver does. */
int gpiod_get_array_value_cansleep(unsigned int count, struct gpio_desc **descs, void *info,
				   unsigned long *values)
{
	unsigned int i;

	for (i = 0; i < count; i++) {
		int level = gpiod_get_value_cansleep(descs[i]);

		if (level < 0)
			return level;
		*values = (*values & ~BIT(i)) | level << i;
	}

	return 0;
}

ktime_t ktime_get(void)
{
	return gpio_block_now(&board.block);
}

void ndelay(unsigned long ns)
{
	gpio_block_delay(&board.block, ns);
}

void cond_resched(void)
{
	board.longest_busy_ns = max(board.longest_busy_ns, ktime_get() - host.yielded_at);
	host.yielded_at = ktime_get();
}

void fsleep(unsigned long us)
{
	cond_resched();
	udelay(us);
	host.yielded_at = ktime_get();
}

struct ssd1963_panel board_rff500q(unsigned int bus_width)
{
	return (struct ssd1963_panel){
		.h = { 800, 210, 20, 26 },
		.v = { 480, 22, 10, 13 },
		.pixel_hz = 30000000,
		.bus_width = bus_width,
		SSD1963_PANEL_DEFAULTS,
	};
}

static struct gpio_desc *request_line(unsigned int line, const char *pin, bool value)
{
	struct gpio_desc *desc = &host.descs[line];

	if (gpio_block_wire(&board.block, line, pin))
		errx(1, "cannot wire %s to GPIO%u", pin, line);
	*desc = (struct gpio_desc){ line, strstr(pin, "_n") };
	gpiod_direction_output(desc, value);

	return desc;
}

/* Wire the overlays' lines, in the states and the order in which the driver requests them. */
static void wire(const struct board_wiring *wiring)
{
	struct ssd1963_bus *bus = &board.chip.bus;
	unsigned int i;

	board.chip.backlight = request_line(25, "bl_e", 0);
	if (!wiring->no_reset)
		board.chip.reset = request_line(24, "rst_n", 1);
	if (wiring->no_cs)
		board.model->ops->pin_write(board.model, model_find_pin(board.model, "cs_n"), 0);
	else
		bus->lines[SSD1963_CS] = request_line(4, "cs_n", 0);
	if (!wiring->no_rd)
		bus->lines[SSD1963_RD] = request_line(BOARD_RD, "rd_n", 0);
	bus->lines[SSD1963_WR] = request_line(BOARD_WR, "wr_n", 0);
	bus->lines[SSD1963_DC] = request_line(BOARD_DC, "dc", 1);

	for (i = 0; i < bus->width; i++) {
		unsigned int place = wiring->scattered ? (i * 7 + 3) % 16 : i;
		char pin[16];

		snprintf(pin, sizeof(pin), "d%u", i);
		bus->lines[i] = request_line(BOARD_DB0 + place, pin, 0);
	}
}

static void use_registers(const struct gpio_block_board *pi)
{
	const struct ssd1963_gpio_block *block = &ssd1963_bcm2835;
	struct ssd1963_bus *bus = &board.chip.bus;
	u32 masks[SSD1963_NUM_LINES];
	unsigned int i;

	if (pi == &gpio_block_pi4)
		block = &ssd1963_bcm2711;
	if (pi->rp1)
		block = &ssd1963_rp1;
	for (i = 0; i < SSD1963_NUM_LINES; i++)
		masks[i] = bus->lines[i] ? BIT(bus->lines[i]->line) : 0;

	ssd1963_mmio_init(bus, NULL, block, registers, masks);
}

void board_build(const struct board_wiring *wiring, const struct ssd1963_panel *panel)
{
	struct ssd1963_chip *chip = &board.chip;

	board = (struct board){ .model = zeroed(ssd1963_model_ops.size) };
	board.set = board_set;
	board.get = board_get;
	host = (struct host_state){};
	model_init(board.model, &ssd1963_model_ops);
	model_set(board.model, "width", panel->h.active);
	model_set(board.model, "height", panel->v.active);
	gpio_block_init(&board.block, wiring->pi, board.model);

	chip->health = &board.health;
	chip->panel = *panel;
	if (ssd1963_setup_init(&chip->setup, panel, &chip->error))
		errx(1, "%s", chip->error.text);
	chip->buffer = zeroed(SSD1963_BUFFER_WORDS * sizeof(u16));
	chip->bus.width = panel->bus_width;
	chip->bus.ops = &ssd1963_gpio_ops;
	wire(wiring);
	if (!wiring->gpiolib)
		use_registers(wiring->pi);
	ssd1963_command_init(chip);
}

void board_free(void)
{
	free(board.model);
	free(board.chip.buffer);
	free(host.devm);
}
