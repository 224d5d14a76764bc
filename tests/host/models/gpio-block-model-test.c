// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GPIO register models, with the SSD1963 model on their pins.
 */

#include "models/gpio-block.h"
#include "ssd1963-model-host.h"

#define LINE_DC		5
#define LINE_RD		6
#define LINE_WR		7
#define LINE_D0		8

static struct gpio_block block;
static u32 set_reg, clear_reg, level_reg;

/* The chip runs at 100 MHz, and the bus is ready to write no-operations. */
static void attach(const struct gpio_block_board *board)
{
	unsigned int i;

	boot();
	data(MODEL_FLOATING);
	gpio_block_init(&block, board, chip);
	CHECK_EQ(gpio_block_wire(&block, LINE_DC, "dc"), 0);
	CHECK_EQ(gpio_block_wire(&block, LINE_RD, "rd_n"), 0);
	CHECK_EQ(gpio_block_wire(&block, LINE_WR, "wr_n"), 0);
	for (i = 0; i < 8; i++) {
		CHECK_EQ(gpio_block_wire(&block, LINE_D0 + i, chip->ops->pins[D0 + i]), 0);
		gpio_block_set(&block, LINE_D0 + i, 0);
	}
	gpio_block_set(&block, LINE_DC, 0);
	gpio_block_set(&block, LINE_RD, 1);
	gpio_block_set(&block, LINE_WR, 1);

	set_reg = board->rp1 ? 0x2000 : 0x1c;
	clear_reg = board->rp1 ? 0x3000 : 0x28;
	level_reg = board->rp1 ? 0x08 : 0x34;
}

static void paced_strobes(unsigned int count, unsigned int repeat)
{
	unsigned int i;

	for (i = 0; i < 2 * count * repeat; i++)
		gpio_block_write(&block, i / repeat % 2 ? set_reg : clear_reg, BIT(LINE_WR));
	gpio_block_drain(&block);
}

static void delayed_strobe(u32 ns, bool read_back)
{
	unsigned int high;

	for (high = 0; high < 2; high++) {
		gpio_block_write(&block, high ? set_reg : clear_reg, BIT(LINE_WR));
		if (read_back)
			gpio_block_read(&block, level_reg);
		gpio_block_delay(&block, ns);
	}
	gpio_block_drain(&block);
}

static void write_times(void)
{
	static const struct {
		const struct gpio_block_board *board;
		u32 repeat, ns;
	} cases[] = {
		{ &gpio_block_pi2, 2, 48000 }, { &gpio_block_pi3, 2, 30400 },
		{ &gpio_block_pi4, 4, 30400 }, { &gpio_block_pi5, 1, 50000 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		u32 repeat = cases[i].repeat;
		u64 start, commands;

		attach(cases[i].board);
		start = gpio_block_now(&block);
		commands = chip->transactions;
		paced_strobes(1000, repeat);
		CHECK_CLEAN();
		CHECK_EQ(gpio_block_now(&block) - start, cases[i].ns);
		CHECK_EQ(chip->transactions - commands, 1000);
		CHECK_EQ(block.writes, 2000 * repeat);
		CHECK_EQ(block.repeats, 2000 * (repeat - 1));
		if (repeat > 1) {
			paced_strobes(1, repeat - 1);
			CHECK_BROKE("write-low");
		}
	}
}

static void posted_writes_bunch_up(void)
{
	attach(&gpio_block_pi4);
	chip_fault("register", 11);
	delayed_strobe(150, false);
	CHECK_CLEAN();

	attach(&gpio_block_pi5);
	chip_fault("register", 11);
	delayed_strobe(150, true);
	CHECK_CLEAN();
	delayed_strobe(NSEC_PER_MSEC, false);
	CHECK_CLEAN();
	delayed_strobe(150, false);
	CHECK_BROKE("write-low");
}

static void read_id(const struct gpio_block_board *board)
{
	unsigned int i;

	attach(board);
	gpio_block_write(&block, set_reg, 0xa1 << LINE_D0);
	delayed_strobe(100, true);
	gpio_block_set(&block, LINE_DC, 1);
	for (i = 0; i < 8; i++)
		gpio_block_set(&block, LINE_D0 + i, MODEL_FLOATING);
	gpio_block_write(&block, clear_reg, BIT(LINE_RD));
	CHECK(gpio_block_read(&block, level_reg) >> LINE_D0 != 0x01);
	gpio_block_delay(&block, 32);
	CHECK_EQ(gpio_block_read(&block, level_reg), 0x01 << LINE_D0 | BIT(LINE_WR) | BIT(LINE_DC));
	CHECK_EQ(gpio_block_get(&block, LINE_D0), 1);
	CHECK_EQ(gpio_block_get(&block, LINE_D0 + 1), 0);
	CHECK_EQ(block.reads, 4);
	CHECK_EQ(block.gpiolib_calls, 22);
}

static void reads(void)
{
	read_id(&gpio_block_pi3);
	read_id(&gpio_block_pi5);
}

static void rio_aliases(void)
{
	attach(&gpio_block_pi5);
	gpio_block_write(&block, 0x1000, 0x03 << LINE_D0);
	gpio_block_write(&block, 0x1000, 0x06 << LINE_D0);
	CHECK_EQ(gpio_block_read(&block, 0x00) >> LINE_D0, 0x05);
	gpio_block_write(&block, 0x3004, 0x0f << LINE_D0);
	CHECK_EQ(gpio_block_read(&block, 0x04) >> LINE_D0, 0xf0);
	CHECK_EQ(gpio_block_read(&block, 0x08) >> LINE_D0, 0x00);
}

static void one_write_moves_lines_together(void)
{
	attach(&gpio_block_pi3);
	gpio_block_write(&block, clear_reg, BIT(LINE_WR));
	gpio_block_delay(&block, 100);
	gpio_block_write(&block, set_reg, BIT(LINE_WR) | BIT(LINE_D0));
	CHECK_BROKE("data-hold");
}

static void rules(void)
{
	attach(&gpio_block_pi4);
	gpio_block_write(&block, set_reg, BIT(2));
	CHECK_BROKE("gpio-unclaimed");
	gpio_block_set(&block, 40, 1);
	CHECK_BROKE("gpio-unclaimed");
	gpio_block_write(&block, 0x00, 0);
	CHECK_BROKE("gpio-register");
	gpio_block_read(&block, 0x08);
	CHECK_BROKE("gpio-register");
	CHECK_EQ(gpio_block_wire(&block, LINE_WR, "cs_n"), -EBUSY);
	CHECK_EQ(gpio_block_wire(&block, 28, "cs_n"), -ERANGE);
	CHECK_EQ(gpio_block_wire(&block, 4, "te"), -ENOENT);

	attach(&gpio_block_pi5);
	gpio_block_write(&block, 0x00, BIT(LINE_WR) | BIT(LINE_RD));
	CHECK_BROKE("gpio-unclaimed");
	gpio_block_write(&block, 0x1c, BIT(LINE_WR));
	CHECK_BROKE("gpio-register");
}

int main(void)
{
	RUN_CLEAN(write_times);
	RUN_CLEAN(posted_writes_bunch_up);
	RUN_CLEAN(reads);
	RUN_CLEAN(rio_aliases);
	RUN_CLEAN(one_write_moves_lines_together);
	RUN_CLEAN(rules);

	return ktap_done();
}
