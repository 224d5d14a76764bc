// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any bytes from a WF57M, on either link, and any numbers for its PWM pin.
 */

#include <assert.h>

#include "../../drivers/wf57m/wf57m-finger.h"
#include "../../drivers/wf57m/wf57m-proto.h"
#include "../../drivers/wf57m/wf57m-reply.h"

#define RELEASE_MS	100

static void fuzz_uart(const u8 *data, size_t size)
{
	struct wf57m_parser parser = {};
	struct wf57m_reply reply;
	int acks = 0;
	size_t i;

	for (i = 1; i < size; i++) {
		reply = wf57m_parse_byte(&parser, data[i], data[0] >> i % 8 & 1);
		assert(reply.x <= WF57M_TOUCH_MAX_X && reply.y <= WF57M_TOUCH_MAX_Y);
		assert(reply.key < WF57M_KEYS);

		/* No ACK or NAK is invented, or reported twice. */
		acks += (data[i] == 0x06 || data[i] == 0x15) - !!reply.ack;
		assert(acks >= 0);
	}

	/* Whatever came before, the parser is back in step by the third report. */
	for (i = 0; i < 3 * WF57M_TOUCH_SIZE; i++)
		reply = wf57m_parse_byte(&parser, "\x41\x01\x2c\x00\x64"[i % WF57M_TOUCH_SIZE], true);
	assert(reply.event == WF57M_EVENT_TOUCH && reply.x == 300 && reply.y == 100);
}

static void fuzz_spi(const u8 *data, size_t size)
{
	struct wf57m_finger finger = {};
	u64 now = 1;

	for (; size > WF57M_TOUCH_SIZE; data += WF57M_TOUCH_SIZE + 1, size -= WF57M_TOUCH_SIZE + 1) {
		now += data[0] * 10;
		wf57m_finger_poll(&finger, data[0] ? data + 1 : NULL, now, RELEASE_MS);
		assert(finger.x <= WF57M_TOUCH_MAX_X && finger.y <= WF57M_TOUCH_MAX_Y);
	}

	wf57m_finger_poll(&finger, NULL, now + RELEASE_MS, RELEASE_MS);
	assert(!finger.down);
}

/* The longest period that is not too long, and the same for the duty. */
static void fuzz_pwm(u64 period, u64 duty)
{
	struct wf57m_pwm_config pwm;
	u64 got;

	if (wf57m_pwm_round(&pwm, period, duty)) {
		assert(period < 3334);
		return;
	}

	assert(pwm.frequency >= 1 && pwm.frequency <= 100 && pwm.duty <= 100);
	got = DIV_ROUND_UP(NSEC_PER_SEC, pwm.frequency * 3000);
	assert(got <= period);
	assert(pwm.frequency == 1 || DIV_ROUND_UP(NSEC_PER_SEC, (pwm.frequency - 1) * 3000) > period);
	assert(got * pwm.duty / 100 <= duty);
	assert(pwm.duty == 100 || got * (pwm.duty + 1) > duty * 100);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	fuzz_uart(data, size);
	fuzz_spi(data, size);
	if (size >= 17)
		fuzz_pwm(get_unaligned_le64(data) >> data[16] % 64,
			 get_unaligned_le64(data + 8) >> data[16] % 64);

	return 0;
}
