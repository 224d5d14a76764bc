// SPDX-License-Identifier: GPL-2.0-only
/* An I2C adapter on which each byte takes its time. */

#include "../board.h"

#define CLOCKS_PER_BYTE	9

static struct i2c_client client;
static struct mutex bus_lock;

static void clock_out(size_t bytes)
{
	task_wait(NULL, virtual_ns + bytes * CLOCKS_PER_BYTE * NSEC_PER_SEC / board.i2c_hz);
}

int i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	guard(mutex)(&bus_lock);

	for (struct i2c_msg *msg = msgs; msg < msgs + count; msg++) {
		clock_out(1);
		if (!board.chip->ops->i2c_message(board.chip, msg->addr, msg->flags & I2C_M_RD,
						  msg->buf, msg->len, msg == msgs + count - 1))
			return -EREMOTEIO;
		clock_out(msg->len);
	}

	return count;
}

static struct device *i2c_create(void)
{
	u32 address = 0;

	mutex_init(&bus_lock);
	device_property_read_u32(&client.dev, "reg", &address);
	client = (struct i2c_client){ .name = "touch", .addr = address, .irq = irq_of_device() };

	return &client.dev;
}

static int i2c_probe(struct device *dev)
{
	return container_of(dev->driver, struct i2c_driver, driver)->probe(&client);
}

const struct bus_type i2c_bus_type = { i2c_create, i2c_probe };
