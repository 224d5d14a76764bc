// SPDX-License-Identifier: GPL-2.0-only
/*
 * The EVE model: the co-processor's commands, times, races and faults.
 */

#include "eve-model-host.h"

#define DLSTART		0xffffff00
#define SWAP		0xffffff01
#define INTERRUPT	0xffffff02
#define MEMCRC		0xffffff18
#define MEMWRITE	0xffffff1a
#define MEMSET		0xffffff1b
#define MEMZERO		0xffffff1c
#define MEMCPY		0xffffff1d
#define INFLATE		0xffffff22
#define GETPTR		0xffffff23
#define COLDSTART	0xffffff32
#define SYNC		0xffffff42
#define INFLATE2	0xffffff50

#define EMPTY		0xffc
#define PATCH_POINTER	0x309162

/* From zlib: 900 bytes of pattern(); "ab" 300 times and "c"; "stored". */
static const u32 dynamic_stream[] = {
	0x9065da78, 0x114599e1, 0x84a9440c, 0x4a84a84a, 0x892a44a8, 0xb12676e6, 0x7dd6fd97,
	0xfbc4e732, 0x9efc2135, 0x5a705384, 0xa5ac631b, 0xa590e81a, 0xe7600478, 0x6c4ee1a9,
	0x0296d1be, 0xbc2b6dee, 0xa4d8a241, 0x4c60508e, 0x85a438f8, 0x813440ec, 0x569c67da,
	0x368b455a, 0xa41c1be2, 0xe2464cb4, 0x5c8fd9af, 0x735618f0, 0x96e7861a, 0x80525d80,
	0xc7733c0f, 0x1260de99, 0x0baa888c, 0x4ec2c506, 0x5f3b8efa, 0x316c9d4e, 0x50a7bb59,
	0x9a14f0eb, 0x456a34fe, 0xb3b1369e, 0x78f7836a, 0xc53a752b, 0x562d0c1a, 0x7f63ab25,
	0x08379b5f, 0x4e34adeb, 0xa966797e, 0x71377752, 0x90e436c8, 0x57384b54, 0x567ba936,
	0xe17b8dca, 0xa3bf0051, 0xccefb8d7, 0xa03a4f08, 0x83b8ac66, 0xfcd8e8c0, 0xb9f35c3f,
	0x6453fc77, 0xc88748ef, 0x3b0023c6, 0xc4ef1dcf, 0x365d1be6, 0xf12edee0, 0x26c5120d,
	0x630ac675, 0x5da1e7c2, 0x13440ec9, 0xa9de7da8, 0x52af48b0, 0xa756a8de, 0xf9994975,
	0x31098f07, 0x00000086,
};

static const u32 fixed_stream[] = {
	0x4c4b0178, 0xa3851c4a, 0x1930ea90, 0xe45f3300, 0x000000e8,
};

static const u32 stored_stream[] = {
	0x06010178, 0x73fff900, 0x65726f74, 0x023c0964, 0x00000092,
};

static u8 pattern(u32 i)
{
	return i * i / 97 % 7 * 31 + (i >> 9);
}

static void drain(void)
{
	chip_wait(100 * MS);
	CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY);
}

/* What the last command left in its placeholder. */
static u32 result(void)
{
	drain();
	return eve_get(RAM_CMD + ((eve_get(REG_CMD_WRITE) - 4) & 0xfff));
}

static void restart(void)
{
	eve_put(REG_CPURESET, 1);
	WRITE_WORDS(REG_CMD_READ, 0, 0, 0);
	eve_put(REG_CPURESET, 0);
}

static void recover(u32 wait_ms)
{
	u16 patch;

	eve_read(PATCH_POINTER, &patch, 2);
	restart();
	chip_wait(wait_ms * MS);
	eve_write(PATCH_POINTER, &patch, 2);
}

static void check_faulted(const char *rule)
{
	chip_wait(10 * MS);
	CHECK_BROKE(rule);
	CHECK_EQ(eve_get(REG_CMD_READ), 0xfff);
	CHECK(eve_get(REG_CMDB_SPACE) & 3);
	recover(100);
}

static void crc(void)
{
	eve_start();
	QUEUE(MEMSET, 0, 0x1266, 1024, MEMCRC, 0, 1024, 0);
	CHECK_EQ(result(), 0x17d32620);
	eve_write(3, "123456789", 9);
	QUEUE(MEMCRC, 3, 9, 0);
	CHECK_EQ(result(), 0xcbf43926);
	CHECK_EQ(chip_count("crc_bytes"), 1033);
	CHECK_EQ(chip_count("filled_bytes"), 1024);
	CHECK_EQ(chip_count("copro_commands"), 3);
}

static void commands_span_writes_and_wrap(void)
{
	u8 got[8];

	eve_start();
	for (u32 i = 0; i < 1021; i++)
		QUEUE(COLDSTART);
	QUEUE(MEMZERO, 0);
	QUEUE(8, MEMWRITE, 1, 6, 0x04030201);
	drain();
	QUEUE(0xeeee0605);
	drain();
	eve_read(0, got, sizeof(got));
	CHECK_BYTES(got, 0, 1, 2, 3, 4, 5, 6, 0);
	CHECK_EQ(chip_count("pixel_bytes"), 6);

	WRITE_WORDS(RAM_CMD + 20, MEMSET, 0, 9, 4);
	eve_put(REG_CMD_WRITE, 36);
	drain();
	CHECK_EQ(eve_get(0), 0x09090909);
}

static void speeds(void)
{
	static const struct {
		u32 words[4];
		u32 us[2];
	} cases[] = {
		{ { MEMSET, 0, 0, 70000 }, { 353, 3510 } },
		{ { MEMCRC, 0, 70000, 0 }, { 353, 3510 } },
		{ { MEMCPY, 0, 100000, 70000 }, { 1403, 14010 } },
		{ { MEMCPY, 2, 100000, 70000 }, { 10003, 35010 } },
	};

	for (u32 i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
		u64 start, ns = cases[i / 2].us[i % 2] * US;

		eve_start();
		chip_set("profile", i % 2);
		eve_put(REG_INT_MASK, 0x20);
		eve_put(REG_INT_EN, 1);
		eve_write(REG_CMDB_WRITE, cases[i / 2].words, 16);
		start = chip->now;
		eve_get(REG_INT_FLAGS);
		CHECK(eve_get(REG_CMDB_SPACE) < EMPTY);
		CHECK(chip_await_interrupt(100 * MS));
		CHECK_EQ(chip->now - start, ns);
		CHECK_EQ(chip_count("copro_busy_ns"), ns);
		CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY);
	}
}

static void copy_in_digits(u32 to, u32 from, const char *want)
{
	char got[10];

	eve_write(0, "0123456789", 10);
	QUEUE(MEMCPY, to, from, 7);
	drain();
	eve_read(0, got, 10);
	CHECK_MSG(!memcmp(got, want, 10), "%.10s, not %s", got, want);
}

static void overlapping_copies(void)
{
	eve_start();
	copy_in_digits(0, 2, "2345678789");
	copy_in_digits(2, 0, "0101010109");
	chip_set("overlap", 1);
	copy_in_digits(0, 2, "2345678789");
	copy_in_digits(2, 0, "0101234569");
	chip_set("overlap", 2);
	copy_in_digits(0, 2, "8787878789");
	copy_in_digits(2, 0, "0101234569");
	chip_set("memcpy_broken", 1);
	copy_in_digits(2, 0, "01012345c9");
	CHECK_EQ(chip_count("copied_bytes"), 49);
}

static void races_go_wrong(void)
{
	eve_start();
	eve_put(1000, 1);
	eve_put(2000, 2);
	QUEUE(MEMZERO, 100000, 500000, MEMWRITE, 3000, 5, MEMZERO, 0, MEMCPY, 2000, 1000, 4);
	eve_put(996, 0);
	eve_put(2004, 0);
	CHECK_EQ(eve_get(1000), 1);
	CHECK_CLEAN();

	CHECK_EQ(eve_get(2000), 2);
	CHECK_BROKE("copro-race");
	eve_put(1000, 3);
	CHECK_BROKE("copro-race");
	eve_put(3004, 0);
	CHECK_BROKE("copro-race");
	eve_put(599996, 4);
	CHECK_BROKE("copro-race");
	drain();
	CHECK_EQ(eve_get(2000), 3);
	CHECK_EQ(eve_get(599996), 0);

	QUEUE(MEMSET, 0, 0x66, 1024, INTERRUPT, 1, MEMCRC, 0, 1024, 0);
	chip_wait(100 * US);
	eve_put(0, 0);
	CHECK(result() != 0x17d32620);
}

static void queue_rules(void)
{
	static u32 words[1024];

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = COLDSTART;

	eve_start();
	eve_write(REG_CMDB_WRITE, words, 4092);
	drain();
	CHECK_CLEAN();
	eve_write(REG_CMDB_WRITE, words, 4096);
	CHECK_BROKE("fifo-overrun");
	drain();
	eve_write(REG_CMDB_WRITE, words, 6);
	CHECK_BROKE("fifo-partial");
	eve_write(RAM_CMD + 4092, words, 8);
	CHECK_BROKE("bad-address");
}

static void lists_and_registers(void)
{
	u32 frames;

	eve_start();
	eve_light_up();
	QUEUE(DLSTART, 0x02000011, 0x26000007, 0, SWAP, DLSTART, 0x02000022, 0x26000007, 0, SWAP);
	chip_wait(17 * MS);
	CHECK_EQ(chip_pixel(0, 0), 0x11);
	CHECK_EQ(eve_get(REG_CMD_DL), 12);
	chip_wait(17 * MS);
	CHECK_EQ(chip_pixel(0, 0), 0x22);

	frames = eve_get(REG_FRAMES);
	QUEUE(SYNC, SYNC, MEMCPY, 0, REG_FRAMES, 4, MEMWRITE, REG_PWM_DUTY, 4, 128, INTERRUPT, 0);
	drain();
	CHECK_EQ(eve_get(0), frames + 2);
	CHECK_EQ(chip_count("light"), 0);
	CHECK(eve_get(REG_INT_FLAGS) & 0x40);

	QUEUE(MEMSET, RAM_DL, 0x66, 1024, MEMCRC, RAM_DL, 1024, 0);
	CHECK_EQ(result(), 0x17d32620);
}

static void bad_commands(void)
{
	char text[6];

	eve_start();
	QUEUE(0xffffff7f);
	eve_read(0x309800, text, sizeof(text));
	CHECK(!memcmp(text, "ERROR:", sizeof(text)));
	check_faulted("copro-command");
	QUEUE(MEMZERO, 0xffffc, 5);
	check_faulted("copro-range");
	QUEUE(MEMCPY, 0, 0xfffffffc, 8);
	check_faulted("copro-range");
	eve_put(REG_CMD_DL, 8188);
	QUEUE(0, 0);
	check_faulted("copro-range");
	QUEUE(INFLATE2, 0, 16);
	check_faulted("unmodelled");

	eve_open();
	chip_set("chip", 0x12);
	eve_wake(0x48, 0);
	QUEUE(SYNC);
	CHECK_BROKE("copro-command");
	restart();
	QUEUE(COLDSTART);
	chip_wait(MS);
	drain();
}

static void fault_and_recovery(void)
{
	eve_start();
	eve_light_up();
	chip_fault("copro-fault", 0);
	CHECK_EQ(eve_get(REG_PCLK), 3);
	CHECK(eve_get(REG_INT_FLAGS) & 0x20);
	check_faulted(NULL);
	chip_fault("copro-fault", 1);
	CHECK_EQ(eve_get(REG_PCLK), 0);
	check_faulted(NULL);
	QUEUE(COLDSTART);
	drain();
	CHECK_CLEAN();
	CHECK_EQ(chip_count("copro_resets"), 2);

	for (u32 ms = 10; ms <= 11; ms++) {
		chip_set("restart_ms", ms);
		recover(10);
		QUEUE(COLDSTART);
		drain();
		CHECK_BROKE(ms == 10 ? NULL : "patch-pointer");
	}

	eve_put(REG_CMD_READ, 4);
	CHECK_BROKE("copro-recovery");
	eve_put(REG_CPURESET, 1);
	QUEUE(COLDSTART);
	CHECK_BROKE("copro-recovery");
	eve_put(REG_CPURESET, 0);
	CHECK_BROKE("copro-recovery");
}

static void hang_and_restart(void)
{
	for (u32 for_good = 0; for_good < 2; for_good++) {
		eve_start();
		chip_fault("copro-hang", for_good);
		QUEUE(COLDSTART);
		chip_wait(1000 * MS);
		CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY - 4);
		recover(100);
		QUEUE(COLDSTART);
		chip_wait(MS);
		CHECK_EQ(eve_get(REG_CMDB_SPACE), EMPTY - 4 * for_good);
	}
	chip_fault("clear", 0);
	drain();
}

static void inflate(void)
{
	u32 wrong = 0;
	u8 got[900];

	eve_start();
	QUEUE(INFLATE, 1);
	for (size_t i = 0; i < ARRAY_SIZE(dynamic_stream); i++) {
		QUEUE(dynamic_stream[i]);
		chip_wait(3 * MS);
	}
	QUEUE(GETPTR, 0);
	CHECK_EQ(result(), 901);
	eve_read(1, got, sizeof(got));
	for (u32 i = 0; i < sizeof(got); i++)
		wrong += got[i] != pattern(i);
	CHECK_EQ(wrong, 0);

	QUEUE(INFLATE2, 0, 0);
	eve_write(REG_CMDB_WRITE, fixed_stream, sizeof(fixed_stream));
	drain();
	eve_read(596, got, 5);
	CHECK(!memcmp(got, "ababc", 5));
	CHECK_EQ(chip_count("inflated_bytes"), 1501);

	for (u32 slow = 0; slow < 2; slow++) {
		eve_start();
		chip_set("profile", slow);
		QUEUE(INFLATE, 0);
		eve_write(REG_CMDB_WRITE, stored_stream, sizeof(stored_stream));
		drain();
		eve_read(0, got, 6);
		CHECK(!memcmp(got, "stored", 6));
		CHECK_EQ(chip_count("copro_busy_ns") / US, slow ? 4030 : 2013);
	}
}

static void bad_streams(void)
{
	u32 refused = 0;

	eve_start();
	QUEUE(INFLATE, 0, 0x00088b1f);
	check_faulted("inflate");
	QUEUE(INFLATE, 0xfff00);
	eve_write(REG_CMDB_WRITE, fixed_stream, sizeof(fixed_stream));
	check_faulted("inflate");

	/* A short stream eats the commands that follow. */
	QUEUE(INFLATE, 0, stored_stream[0], stored_stream[1]);
	QUEUE(MEMZERO, 0, 4);
	drain();
	CHECK_BROKE("inflate");
	CHECK_EQ(eve_get(1), MEMZERO);

	for (u32 round = 0; round < 200; round++) {
		u32 stream[ARRAY_SIZE(dynamic_stream)];

		memcpy(stream, dynamic_stream, sizeof(stream));
		stream[ktap_below(ARRAY_SIZE(stream) - 1)] ^= ktap_random() | 0x01010101;
		recover(100);
		chip->violations = 0;
		QUEUE(INFLATE, 0);
		eve_write(REG_CMDB_WRITE, stream, sizeof(stream));
		chip_wait(1000 * MS);
		refused += !!chip->violations;
	}
	/* The others are still waiting for their end. */
	CHECK_RANGE(refused, 100, 200);
	chip->violations = 0;
}

int main(void)
{
	RUN_CLEAN(crc);
	RUN_CLEAN(commands_span_writes_and_wrap);
	RUN_CLEAN(speeds);
	RUN_CLEAN(overlapping_copies);
	RUN_CLEAN(races_go_wrong);
	RUN_CLEAN(queue_rules);
	RUN_CLEAN(lists_and_registers);
	RUN_CLEAN(bad_commands);
	RUN_CLEAN(fault_and_recovery);
	RUN_CLEAN(hang_and_restart);
	RUN_CLEAN(inflate);
	RUN_CLEAN(bad_streams);
	return ktap_done();
}
