// SPDX-License-Identifier: GPL-2.0-only
#include "board.h"
#include "ktap.h"

#define MAX_VIOLATIONS_SHOWN	20

#define SWITCH(name)	{ #name, &board.name }

struct board board;

static u64 violations_shown;

void board_build(const struct model_ops *ops, const struct bus_type *bus)
{
	board = (struct board){
		.chip = calloc(1, ops->size),
		.bus = bus,
		.spi_clock = 500000000,
		.spi_max_transfer = 65532,
		.spi_transfer_ns = 3000,
		.spi_dma_ns = 30000,
		.i2c_hz = 100000,
	};
	if (!board.chip)
		ktap_bail("out of memory");
	model_init(board.chip, ops);
	violations_shown = 0;

	tasks_reset();
	log_reset();
	gpio_reset();
	irq_reset();
	input_seen = (struct input_seen){};
}

void board_free(void)
{
	free(board.chip);
	board.chip = NULL;
}

int board_set(const char *name, u32 value)
{
	static const struct {
		const char *name;
		u32 *value;
	} switches[] = {
		SWITCH(spi_clock), SWITCH(spi_true_clock), SWITCH(spi_max_transfer),
		SWITCH(spi_transfer_ns), SWITCH(spi_dma_ns), SWITCH(spi_strict_dma),
		SWITCH(i2c_hz), SWITCH(irq_cut), SWITCH(irq_stuck),
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(switches); i++) {
		if (!strcmp(switches[i].name, name)) {
			*switches[i].value = value;
			return 0;
		}
	}

	return model_set(board.chip, name, value);
}

unsigned int board_pin(const char *name)
{
	int pin = model_find_pin(board.chip, name);

	if (pin < 0)
		ktap_bail("the %s model has no pin %s", board.chip->ops->name, name);

	return pin;
}

void board_catch_up(void)
{
	struct model *chip = board.chip;

	if (board.bus == &serdev_bus_type)
		serdev_catch_up();
	else if (chip->now < virtual_ns)
		model_run_until(chip, virtual_ns);
	irq_sample();

	if (chip->violations > violations_shown && violations_shown < MAX_VIOLATIONS_SHOWN) {
		violations_shown = chip->violations;
		log_remark("violation: %s: %s", chip->rule, chip->detail);
	}
}

u64 board_next_event(void)
{
	struct model *chip = board.chip;
	u64 next = chip->ops->next_event ? chip->ops->next_event(chip) : NEVER;

	next = max(next, chip->now + 1);

	return board.bus == &serdev_bus_type ? min(next, serdev_next_event()) : next;
}
