// SPDX-License-Identifier: GPL-2.0-only
/*
 * A serial port for serdev drivers, on which each byte takes its time.
 */

#include <linux/kfifo.h>
#include <linux/mod_devicetable.h>
#include <linux/serdev.h>
#include <linux/workqueue.h>

#include "board.h"

static struct serdev_controller *controller;
static DEFINE_KFIFO(tx_fifo, u8, 4096);
static DEFINE_KFIFO(rx_fifo, u8, 4096);
static u64 tx_done_at = MODEL_NEVER;
static u32 baud = 9600;
static bool is_open;

static u64 byte_ns(void)
{
	return 10 * (NSEC_PER_SEC / baud);
}

/* The tty layer hands data over in process context too. */
static void board_uart_deliver(struct work_struct *work)
{
	unsigned int count;
	u8 data[64];

	while ((count = kfifo_out(&rx_fifo, data, sizeof(data))))
		serdev_controller_receive_buf(controller, data, count);
	serdev_controller_write_wakeup(controller);
}

static DECLARE_WORK(deliver_work, board_uart_deliver);

u64 board_uart_next_event(void)
{
	return tx_done_at;
}

void board_uart_send(u64 now)
{
	u8 byte;

	while (tx_done_at <= now && kfifo_get(&tx_fifo, &byte)) {
		struct board_chip *chip = board_chip_on(BUS_UART);
		unsigned int times = chip ? board_garble(chip, &byte) : 0;

		while (times--) {
			board_run_chip(chip, tx_done_at);
			chip->model->ops->uart_write(chip->model, byte, baud);
		}

		tx_done_at = kfifo_is_empty(&tx_fifo) ? MODEL_NEVER : tx_done_at + byte_ns();
		if (kfifo_len(&tx_fifo) == kfifo_size(&tx_fifo) / 2)
			schedule_work(&deliver_work);
	}
}

void board_uart_receive(struct board_chip *chip)
{
	int byte;

	while (chip->plugged && (byte = chip->model->ops->uart_read(chip->model, baud)) >= 0) {
		byte = board_garble_read(chip, byte);
		if (is_open && kfifo_put(&rx_fifo, byte))
			schedule_work(&deliver_work);
	}
}

static ssize_t board_uart_write_buf(struct serdev_controller *ctrl, const u8 *data, size_t len)
{
	struct board_chip *chip;
	int fault;

	guard(board)();
	chip = board_chip_on(BUS_UART);
	fault = chip ? board_message_fault(chip) : 0;

	len = kfifo_in(&tx_fifo, data, fault ? len / 2 : len);
	if (len && tx_done_at == MODEL_NEVER)
		tx_done_at = ktime_get_ns() + byte_ns();

	return fault ?: (ssize_t)len;
}

static void board_uart_write_flush(struct serdev_controller *ctrl)
{
	guard(board)();
	kfifo_reset(&tx_fifo);
	tx_done_at = MODEL_NEVER;
}

static void board_uart_wait_until_sent(struct serdev_controller *ctrl, long timeout)
{
	u64 end = 0;

	scoped_guard(board)
		if (!kfifo_is_empty(&tx_fifo))
			end = tx_done_at + (kfifo_len(&tx_fifo) - 1) * byte_ns();
	board_wait_until(end);
}

static int board_uart_open(struct serdev_controller *ctrl)
{
	guard(board)();
	is_open = true;

	return 0;
}

static void board_uart_close(struct serdev_controller *ctrl)
{
	board_uart_wait_until_sent(ctrl, 0);
	scoped_guard(board)
		is_open = false;
	flush_work(&deliver_work);
}

static unsigned int board_uart_set_baudrate(struct serdev_controller *ctrl, unsigned int rate)
{
	guard(board)();
	baud = clamp(rate, 300U, 4000000U);

	return baud;
}

static int board_uart_set_parity(struct serdev_controller *ctrl, enum serdev_parity parity)
{
	return parity == SERDEV_PARITY_NONE ? 0 : -EINVAL;
}

static const struct serdev_controller_ops board_uart_ops = {
	.write_buf = board_uart_write_buf,
	.write_flush = board_uart_write_flush,
	.wait_until_sent = board_uart_wait_until_sent,
	.open = board_uart_open,
	.close = board_uart_close,
	.set_baudrate = board_uart_set_baudrate,
	.set_parity = board_uart_set_parity,
};

static int board_uart_probe(struct platform_device *pdev)
{
	int ret;

	controller = serdev_controller_alloc(&pdev->dev, &pdev->dev, 0);
	if (!controller)
		return -ENOMEM;

	controller->ops = &board_uart_ops;
	ret = serdev_controller_add(controller);

	/* With no device on it, the port still holds its pins, like a console. */
	return ret == -ENODEV ? 0 : ret;
}

static const struct of_device_id board_uart_match[] = {
	{ .compatible = "rig,uart" },
	{}
};

struct platform_driver board_uart_driver = {
	.probe = board_uart_probe,
	.driver = { .name = "rig-uart", .of_match_table = board_uart_match },
};
