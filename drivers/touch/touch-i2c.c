// SPDX-License-Identifier: GPL-2.0-only
/* I2C transfers for the chip drivers' hooks. */

#include <linux/err.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/string.h>

#include "star-touch.h"

/**
 * star_touch_transfer() - write, read, or do both with a repeated START between
 * @ts: the chip
 * @out: the bytes to write
 * @out_len: the length of @out, or 0
 * @in: receives the bytes read
 * @in_len: the length of @in, or 0
 *
 * Return: 0, or an error whose cause is recorded in @ts.
 */
int star_touch_transfer(struct star_touch *ts, u8 *out, u16 out_len, u8 *in, u16 in_len)
{
	struct i2c_client *client = ts->client;
	struct i2c_msg msgs[] = {
		{ .addr = client->addr, .len = out_len, .buf = out },
		{ .addr = client->addr, .flags = I2C_M_RD, .len = in_len, .buf = in },
	};
	int count = !!out_len + !!in_len;
	int ret;

	ret = i2c_transfer(client->adapter, out_len ? &msgs[0] : &msgs[1], count);
	if (ret == count)
		return 0;
	if (ret >= 0)
		ret = -EIO;

	ts->stats.bus_errors++;

	return star_touch_fail(ts, ret,
			       "no answer from the touch chip (%pe): check SDA, SCL, its power and reset",
			       ERR_PTR(ret));
}
EXPORT_SYMBOL_GPL(star_touch_transfer);

/**
 * star_touch_refuse_blank() - fail on a reply from a chip that is not running
 * @ts: the chip
 * @reply: bytes that a running chip never makes all equal
 * @len: the length of @reply
 *
 * A chip that is starting or hung may acknowledge, and then send only 0x00 or 0xff.
 *
 * Return: 0, or an error whose cause is recorded in @ts.
 */
int star_touch_refuse_blank(struct star_touch *ts, const u8 *reply, size_t len)
{
	if (ts->health.no_checks || memchr_inv(reply, reply[0], len))
		return 0;

	return star_touch_fail(ts, -ENODEV,
			       "the touch chip reads as all 0x%02x: check its power and reset",
			       reply[0]);
}
EXPORT_SYMBOL_GPL(star_touch_refuse_blank);
