// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C adapter like a Pi's: one read in a transfer, and that at its end.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/property.h>

#include "board.h"

#define TIMEOUT_MS	200

static u32 bus_hz = I2C_MAX_STANDARD_MODE_FREQ;

static int board_i2c_try_chip(struct board_chip *chip, struct i2c_msg *msg, bool stop)
{
	struct model *m = chip->model;
	bool read = msg->flags & I2C_M_RD;
	unsigned int i;
	u8 copy[64];
	u8 *data = msg->buf;
	int ret;

	if (chip->bus != BUS_I2C || !chip->plugged || m->now < chip->no_ack_until)
		return -EREMOTEIO;

	ret = board_message_fault(chip);
	if (ret)
		return ret;

	/* Every byte is acknowledged, so none can be lost or doubled unseen. */
	if (!read && msg->len <= sizeof(copy)) {
		data = memcpy(copy, msg->buf, msg->len);
		for (i = 0; i < msg->len; i++)
			if (board_garble(chip, &data[i]) != 1)
				return -EIO;
	}

	if (!m->ops->i2c_message(m, msg->addr, read, data, msg->len, stop))
		return -EREMOTEIO;

	for (i = 0; read && i < msg->len; i++)
		data[i] = board_garble_read(chip, data[i]);

	return 0;
}

static int board_i2c_message(struct i2c_msg *msg, bool stop)
{
	u64 byte_ns = 9 * (NSEC_PER_SEC / bus_hz);
	struct board_chip *chip;
	int ret = -EREMOTEIO;

	board_wait_until(ktime_get_ns() + byte_ns);

	scoped_guard(board)
		board_for_each_chip(chip)
			if (ret == -EREMOTEIO)
				ret = board_i2c_try_chip(chip, msg, stop);

	if (!ret)
		board_wait_until(ktime_get_ns() + msg->len * byte_ns);
	else if (ret == -ETIMEDOUT)
		msleep(TIMEOUT_MS);

	return ret;
}

static int board_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	int i, ret = 0;

	for (i = 0; i < count - 1; i++)
		if (msgs[i].flags & I2C_M_RD)
			return -EOPNOTSUPP;

	for (i = 0; i < count && !ret; i++)
		ret = board_i2c_message(&msgs[i], i == count - 1);

	return ret ?: count;
}

static u32 board_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm board_i2c_algorithm = {
	.xfer = board_i2c_xfer,
	.functionality = board_i2c_functionality,
};

static int board_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct i2c_adapter *adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	device_property_read_u32(dev, "clock-frequency", &bus_hz);
	strscpy(adapter->name, "rig-i2c");
	adapter->algo = &board_i2c_algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;

	return devm_i2c_add_adapter(dev, adapter);
}

static const struct of_device_id board_i2c_match[] = {
	{ .compatible = "rig,i2c" },
	{}
};

struct platform_driver board_i2c_driver = {
	.probe = board_i2c_probe,
	.driver = { .name = "rig-i2c", .of_match_table = board_i2c_match },
};
