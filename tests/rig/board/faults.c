// SPDX-License-Identifier: GPL-2.0-only
/*
 * What can go wrong between the header and a chip.
 */

#include "board.h"

static const char *const countdown_names[FAULT_COUNT] = {
	[FAULT_ERROR] = "bus-error",
	[FAULT_TIMEOUT] = "bus-timeout",
	[FAULT_FLIP] = "flip-bit",
	[FAULT_FLIP_READ] = "flip-read",
	[FAULT_LOSE] = "lose-byte",
	[FAULT_EXTRA] = "extra-byte",
};

/* Count one message or byte; true if the fault is due at it. */
bool board_strikes(struct board_chip *chip, enum board_countdown fault)
{
	if (!chip->countdown[fault] || --chip->countdown[fault])
		return false;
	board.faults_struck++;

	return true;
}

/* The error with which the next message fails, or 0. */
int board_message_fault(struct board_chip *chip)
{
	if (board_strikes(chip, FAULT_ERROR))
		return -EIO;

	return board_strikes(chip, FAULT_TIMEOUT) ? -ETIMEDOUT : 0;
}

/* Pass a byte towards the chip. Returns how many times it arrives. */
unsigned int board_garble(struct board_chip *chip, u8 *byte)
{
	if (board_strikes(chip, FAULT_FLIP))
		*byte ^= BIT(board.faults_struck % 8);

	return 1 - board_strikes(chip, FAULT_LOSE) + board_strikes(chip, FAULT_EXTRA);
}

/* Pass a byte from the chip. */
u8 board_garble_read(struct board_chip *chip, u8 byte)
{
	if (chip->noise && !(prandom_u32_state(&chip->random) % chip->noise)) {
		board.faults_struck++;
		byte = prandom_u32_state(&chip->random);
	}

	return board_strikes(chip, FAULT_FLIP_READ) ? byte ^ BIT(board.faults_struck % 8) : byte;
}

static int board_wire_fault(const char *name, u32 gpio)
{
	struct board_line *line = &board.lines[min(gpio, BOARD_LINES - 2U)];
	struct board_line new = *line;

	if (!strcmp(name, "stuck-low"))
		new.stuck = 0;
	else if (!strcmp(name, "stuck-high"))
		new.stuck = 1;
	else if (!strcmp(name, "open"))
		new.open = true;
	else if (!strcmp(name, "bridge"))
		new.bridge = line + 1;
	else
		return -ENOENT;

	if (gpio > BOARD_LINES - 2)
		return -ERANGE;

	*line = new;
	if (line->bridge)
		line->bridge->bridge = line;
	board_line_changed(line);

	return 0;
}

static void board_clear_faults(void)
{
	struct board_chip *chip;
	struct board_line *line;

	board.miso_stuck = MODEL_FLOATING;

	for (line = board.lines; line < board.lines + BOARD_LINES; line++) {
		line->stuck = MODEL_FLOATING;
		line->open = false;
		line->bridge = NULL;
		board_line_changed(line);
	}

	board_for_each_chip(chip) {
		memset(chip->countdown, 0, sizeof(chip->countdown));
		chip->no_ack_until = 0;
		chip->noise = 0;
		board_power(chip, board.started);
		if (chip->model->ops->fault)
			chip->model->ops->fault(chip->model, "clear", 0);
	}
}

static int board_chip_fault(struct board_chip *chip, const char *name, u32 arg)
{
	int fault = match_string(countdown_names, FAULT_COUNT, name);
	struct model *m = chip->model;

	if (fault >= 0) {
		chip->countdown[fault] = arg + 1ULL;
	} else if (!strcmp(name, "no-ack") && chip->bus == BUS_I2C) {
		chip->no_ack_until = m->now + (u64)arg * NSEC_PER_MSEC;
	} else if (!strcmp(name, "noise")) {
		chip->noise = arg;
		prandom_seed_state(&chip->random, board.faults_struck << 16 ^ arg);
	} else if (!strcmp(name, "brownout")) {
		board_power(chip, false);
		board_power(chip, true);
	} else {
		return m->ops->fault ? m->ops->fault(m, name, arg) : -ENOENT;
	}

	return 0;
}

/* With no chip named, a fault goes to the first that knows it. */
int board_fault(struct board_chip *only, const char *name, u32 arg)
{
	bool replug = !strcmp(name, "replug");
	struct board_chip *chip;
	int ret = 0;

	if (!strcmp(name, "clear")) {
		board_clear_faults();
	} else if (!strcmp(name, "miso-low") || !strcmp(name, "miso-high")) {
		board.miso_stuck = !strcmp(name, "miso-high");
	} else if (replug || !strcmp(name, "unplug")) {
		board_for_each_chip(chip)
			if (!only || chip == only)
				board_power(chip, replug);
	} else {
		ret = board_wire_fault(name, arg);
		board_for_each_chip(chip)
			if (ret == -ENOENT && (!only || chip == only))
				ret = board_chip_fault(chip, name, arg);
	}

	return ret;
}
