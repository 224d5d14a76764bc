// SPDX-License-Identifier: GPL-2.0-only
/* A serial port on which each byte takes its time. */

#include "../board.h"

#define BITS_PER_FRAME	10

struct fifo {
	u8 bytes[4096];
	unsigned int in, out;
};

static struct serial_port {
	struct serdev_device serdev;
	struct delayed_work deliver;
	struct fifo tx, rx;
	u64 sent_at;		/* of the first byte in tx */
	u32 baud;
	bool open;
} port;

static bool fifo_empty(const struct fifo *fifo)
{
	return fifo->in == fifo->out;
}

static bool fifo_put(struct fifo *fifo, u8 byte)
{
	if (fifo->in - fifo->out == sizeof(fifo->bytes))
		return false;
	fifo->bytes[fifo->in++ % sizeof(fifo->bytes)] = byte;

	return true;
}

static u8 fifo_get(struct fifo *fifo)
{
	return fifo->bytes[fifo->out++ % sizeof(fifo->bytes)];
}

static u64 byte_ns(void)
{
	return BITS_PER_FRAME * NSEC_PER_SEC / port.baud;
}

u64 serdev_next_event(void)
{
	return fifo_empty(&port.tx) ? NEVER : port.sent_at;
}

void serdev_catch_up(void)
{
	struct model *chip = board.chip;
	int byte;

	for (; serdev_next_event() <= virtual_ns; port.sent_at += byte_ns()) {
		model_run_until(chip, port.sent_at);
		chip->ops->uart_write(chip, fifo_get(&port.tx), port.baud);
	}

	model_run_until(chip, virtual_ns);
	while ((byte = chip->ops->uart_read(chip, port.baud)) >= 0)
		if (port.open && fifo_put(&port.rx, byte))
			schedule_delayed_work(&port.deliver, 0);
}

static void serdev_deliver(struct work_struct *work)
{
	while (!fifo_empty(&port.rx)) {
		u8 byte = fifo_get(&port.rx);

		port.serdev.ops->receive_buf(&port.serdev, &byte, 1);
	}
}

int serdev_device_write_buf(struct serdev_device *serdev, const u8 *data, size_t len)
{
	size_t done = 0;

	if (fifo_empty(&port.tx))
		port.sent_at = virtual_ns + byte_ns();
	while (done < len && fifo_put(&port.tx, data[done]))
		done++;

	return done;
}

void serdev_device_write_flush(struct serdev_device *serdev)
{
	port.tx.out = port.tx.in;
}

unsigned int serdev_device_set_baudrate(struct serdev_device *serdev, unsigned int baud)
{
	return port.baud = baud;
}

static void serdev_close(void *unused)
{
	port.open = false;
	cancel_delayed_work_sync(&port.deliver);
}

int devm_serdev_device_open(struct device *dev, struct serdev_device *serdev)
{
	port.open = true;

	return devm_add_action(dev, serdev_close, NULL);
}

static struct device *serdev_create(void)
{
	port = (struct serial_port){ .baud = 9600 };
	INIT_DELAYED_WORK(&port.deliver, serdev_deliver);

	return &port.serdev.dev;
}

static int serdev_probe(struct device *dev)
{
	return container_of(dev->driver, struct serdev_device_driver, driver)->probe(&port.serdev);
}

const struct bus_type serdev_bus_type = { serdev_create, serdev_probe };
