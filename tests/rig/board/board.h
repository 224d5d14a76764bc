/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The virtual board: a Raspberry Pi's header, with chip models wired to it.
 */

#ifndef BOARD_H
#define BOARD_H

#include <linux/cleanup.h>
#include <linux/platform_device.h>
#include <linux/prandom.h>
#include <linux/spinlock.h>

#include "../../models/model.h"

#define BOARD_MAX_CHIPS		4
#define BOARD_MAX_PINS		24
#define BOARD_GPIOS		54
#define BOARD_EXPANDER		100
#define BOARD_EXPANDER_GPIOS	8
#define BOARD_LINES		(BOARD_EXPANDER + BOARD_EXPANDER_GPIOS)

enum board_bus { BUS_NONE, BUS_SPI0, BUS_SPI1, BUS_I2C, BUS_UART, BUS_COUNT };

/* Faults that strike after a number of messages or bytes. */
enum board_countdown {
	FAULT_ERROR, FAULT_TIMEOUT, FAULT_FLIP, FAULT_FLIP_READ, FAULT_LOSE, FAULT_EXTRA,
	FAULT_COUNT
};

struct board_chip {
	char name[16];
	struct model *model;
	enum board_bus bus;
	bool plugged;
	u64 countdown[FAULT_COUNT];	/* 1: the next one; 0: never */
	u64 no_ack_until;
	u32 noise;			/* one in this many bytes read is random */
	struct rnd_state random;
	u64 violations_seen;
};

struct board_line {
	struct board_chip *chip;	/* at the far end, if any */
	unsigned int pin;
	int drive;			/* by the host */
	int pull;
	int stuck;
	bool open;
	struct board_line *bridge;
	bool level;			/* a floating line keeps its last */
	bool claimed;			/* as a GPIO */
	u32 muxed;			/* to a bus, by the group with this phandle */
	unsigned int trigger;
	bool unmasked;
	bool edge_seen;
};

struct board {
	raw_spinlock_t lock;		/* for all of this, and the models */
	struct board_chip chips[BOARD_MAX_CHIPS];
	unsigned int chip_count;
	struct board_line lines[BOARD_LINES];
	bool started;
	u64 violations;			/* of the controllers' own rules */
	u64 faults_struck;
	int miso_stuck;
	u32 sampled_light;

	/* Switches */
	u32 spi_clock;
	u32 spi_true_clock;
	u32 spi_lanes;
	u32 spi_max_transfer;
	u32 spi_max_message;
	u32 spi_dma_align;
	u32 miso_idle;
	u32 miso_open;
};

extern struct board board;
extern const char *const board_bus_names[BUS_COUNT];

#define board_for_each_chip(chip) \
	for (chip = board.chips; chip < board.chips + board.chip_count; chip++)

/* Take the lock and bring every chip up to the present; then pass on the effects. */
unsigned long board_enter(void);
void board_leave(unsigned long flags);
DEFINE_LOCK_GUARD_0(board, _T->flags = board_enter(), board_leave(_T->flags),
		    unsigned long flags)

void board_run_chip(struct board_chip *chip, u64 now);
void board_power(struct board_chip *chip, bool on);
struct board_chip *board_chip_on(enum board_bus bus);
void board_wait_until(u64 when);
bool board_strikes(struct board_chip *chip, enum board_countdown fault);
int board_message_fault(struct board_chip *chip);
unsigned int board_garble(struct board_chip *chip, u8 *byte);
u8 board_garble_read(struct board_chip *chip, u8 byte);
int board_start(void);

void board_lines_init(void);
void board_line_changed(struct board_line *line);
void board_sample_interrupts(void);

u64 board_uart_next_event(void);
void board_uart_send(u64 now);
void board_uart_receive(struct board_chip *chip);

void board_set_alarm(u32 ms);
extern const struct dev_pm_ops board_alarm_pm_ops;

void board_control_init(void);
void board_overlay_init(struct dentry *dir);
int board_remove_overlay(void);
void board_reports_init(struct dentry *dir);
int board_capture(struct board_chip *chip);
int board_fault(struct board_chip *chip, const char *name, u32 arg);

extern struct platform_driver board_gpio_driver;
extern struct platform_driver board_i2c_driver;
extern struct platform_driver board_spi_driver;
extern struct platform_driver board_uart_driver;
int board_pinctrl_register(struct device *dev);

#endif
