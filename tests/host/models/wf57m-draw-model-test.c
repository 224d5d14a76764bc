// SPDX-License-Identifier: GPL-2.0-only
/*
 * The WF57M model's commands: the vendor's frames, every reading of a shape,
 * and the rules on fields.
 */

#include "wf57m-model-host.h"

#define RED		0xff0000
#define WHITE		0xffffff
#define LINE		0x34
#define RECTANGLE	0x35

static const char *answer_to(const char *frame)
{
	uart_send(frame);

	return uart_receive(50 * MS);
}

static const char *shape(u8 kind, u32 x0, u32 y0, u32 x1, u32 y1, u32 thickness)
{
	char hex[80];

	sprintf(hex, "%x 30 %x %x 0 %x %x %x %x %x %x ff 0 0", kind, x0 >> 8, x0 & 0xff, y0,
		x1 >> 8, x1 & 0xff, y1 >> 8, y1 & 0xff, thickness);

	return command(hex);
}

static u32 pixels_of(u32 rgb)
{
	const struct model_glass *glass = chip_glass();
	u32 i, count = 0;

	for (i = 0; i < glass->width * glass->height; i++)
		count += glass->pixels[i] == rgb;

	return count;
}

static void start_up_picture(void)
{
	boot();
	CHECK(chip_glass()->width == 320 && chip_glass()->height == 240);
	CHECK_EQ(chip_glass()->light, 255);
	CHECK(chip_pixel(0, 0) != chip_pixel(1, 0));
	CHECK_EQ(pixels_of(0) + pixels_of(WHITE) + pixels_of(RED), 0);
	boot_with("boot_backlight", 0);
	CHECK_EQ(chip_glass()->light, 0);
}

static void vendor_text(void)
{
	boot();
	CHECK_HEX(answer_to("01 17 02 04 31 00 00 00 00 00 00 00 00 00 FF FF FF 41 42 43 0A 1C 0D"),
		  ACK);
	CHECK_HEX(command("31 00 10 00 00 00 00 FF 00 00 FF FF FF 41"), ACK);
	CHECK_EQ(pixels_of(RED), 0);
	CHECK_HEX(answer_to("01 14 02 04 31 03 00 00 00 00 00 FF FF FF FF FF FF 0A 53 0D"), ACK);
	CHECK(pixels_of(RED));
	CHECK_EQ(pixels_of(RED) + pixels_of(WHITE), 8 * 16);
	CHECK_EQ(chip_count("texts"), 3);
}

static void drawing_vectors(void)
{
	u32 start_up;

	boot();
	start_up = chip_pixel(7, 7);
	CHECK_HEX(answer_to("01 10 02 04 33 30 01 2C 00 64 FF 00 00 0A 14 0D"), ACK);
	CHECK(chip_pixel(300, 100) == RED && pixels_of(RED) == 1);
	CHECK_HEX(answer_to("01 15 02 04 35 30 00 00 00 00 01 40 00 F0 00 FF FF FF 0A B9 0D"), ACK);
	CHECK_EQ(pixels_of(WHITE), 76800);
	CHECK_HEX(answer_to("01 10 02 04 36 00 00 00 00 01 40 00 F0 0A 88 0D"), ACK);
	CHECK_EQ(pixels_of(0), 76800);
	spi("31 04 33 30 01 2C 00 64 FF 00 00 0A 00 0D");
	CHECK(chip_pixel(300, 100) == RED && pixels_of(RED) == 1);

	CHECK_EQ(chip_count("commands"), 4);
	CHECK_EQ(chip_count("pixels"), 2);
	CHECK_EQ(chip_count("rectangles"), 1);
	CHECK_EQ(chip_count("erases"), 1);
	CHECK_EQ(chip_count("pixel_bytes"), 16 + 21 + 16 + 14);
	CHECK_EQ(chip->bytes, 16 + 21 + 16 + 14 + 3);
	CHECK_EQ(chip->transactions, 4);

	CHECK_HEX(answer_to("01 0F 02 04 32 30 00 00 00 00 00 00 0A 82 0D"), ACK);
	CHECK_BROKE("stored-picture");
	CHECK_EQ(chip_pixel(7, 7), start_up);
	CHECK_HEX(answer_to("01 08 02 04 7E 0A 97 0D"), ACK);
	CHECK_BROKE("calibration");
}

static void settings(void)
{
	unsigned int inverted;

	for (inverted = 0; inverted < 2; inverted++) {
		boot_with("sleep_inverted", inverted);
		CHECK_HEX(answer_to("01 0A 02 04 38 23 00 0A 76 0D"), ACK);
		CHECK_EQ(chip_glass()->light, inverted ? 255 : 0);
		CHECK_HEX(answer_to("01 0A 02 04 38 23 01 0A 77 0D"), ACK);
		CHECK_EQ(chip_count("asleep"), inverted);
	}

	boot();
	CHECK_HEX(command("39 00 14"), ACK);
	CHECK_EQ(chip_glass()->light, 51);
	CHECK_HEX(answer_to("01 0A 02 04 39 00 64 0A B8 0D"), ACK);
	CHECK_EQ(chip_count("backlight"), 100);
	CHECK_HEX(command("37 11 00 0A 00 32"), ACK);
	CHECK_EQ(chip_count("pwm_on"), 1);
	CHECK_EQ(chip_count("pwm_frequency"), 10);
	CHECK_EQ(chip_count("pwm_duty"), 50);
	CHECK_HEX(command("37 10 00 0A 00 32"), ACK);
	CHECK_EQ(chip_count("pwm_on"), 0);
	CHECK_EQ(chip_count("settings"), 4);
	CHECK_EQ(chip_count("pixel_bytes"), 0);
}

static void queries(void)
{
	static const char *const names[] = { NAK, "57 46 35 37 4D 5F 56 32 5F 32 06", "56 06", "" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		boot_with("queries", i);
		CHECK_HEX(answer_to("01 08 02 04 46 0A 5F 0D"), names[i]);
	}
	boot();
	CHECK_HEX(answer_to("01 08 02 04 3A 0A 53 0D"), "02 34 31 32 38 37 36 37 06");
}

static void readings(void)
{
	static const struct {
		const char *name;
		u32 value;
		u8 kind;
		u32 x0, y0, x1, y1, thickness;
		int drawn;	/* -1: refused */
	} cases[] = {
		{ "fill", 0, RECTANGLE, 10, 20, 14, 23, 0, 14 },
		{ "fill", 1, RECTANGLE, 10, 20, 14, 23, 0, 20 },
		{ "fill", 2, RECTANGLE, 10, 20, 14, 23, 0, 0 },
		{ "fill", 3, RECTANGLE, 10, 20, 14, 23, 0, -1 },
		{ "fill", 3, RECTANGLE, 10, 20, 14, 23, 1, 14 },
		{ "end_included", 0, RECTANGLE, 10, 20, 14, 23, 0, 12 },
		{ "end_included", 0, RECTANGLE, 10, 20, 14, 20, 0, 0 },
		{ "end_included", 0, LINE, 10, 20, 14, 20, 1, 4 },
		{ "end_included", 0, LINE, 10, 20, 10, 23, 1, 3 },
		{ "end_included", 0, LINE, 10, 20, 10, 20, 1, 0 },
		{ "end_included", 1, LINE, 10, 20, 14, 20, 1, 5 },
		{ "end_included", 1, LINE, 10, 20, 10, 20, 1, 1 },
		{ "line_end_differs", 1, LINE, 10, 20, 14, 20, 1, 4 },
		{ "line_end_differs", 1, RECTANGLE, 10, 20, 14, 23, 0, 20 },
		{ "equal", 0, LINE, 10, 20, 14, 20, 1, 0 },
		{ "equal", 0, LINE, 10, 20, 10, 23, 1, 0 },
		{ "equal", 0, RECTANGLE, 10, 20, 10, 23, 0, 0 },
		{ "equal", 1, RECTANGLE, 10, 20, 10, 23, 0, 4 },
		{ "equal", 2, LINE, 10, 20, 14, 20, 1, -1 },
		{ "equal", 2, RECTANGLE, 10, 20, 11, 21, 0, 4 },
		{ "clip", 0, RECTANGLE, 318, 238, 320, 240, 0, 9 },
		{ "clip", 1, RECTANGLE, 318, 238, 320, 240, 0, 4 },
		{ "clip", 2, RECTANGLE, 318, 238, 320, 240, 0, -1 },
		{ "clip", 2, RECTANGLE, 318, 238, 319, 239, 0, 4 },
		{ "clip", 2, LINE, 318, 238, 320, 238, 1, -1 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const typeof(cases[0]) *c = &cases[i];

		boot_with(c->name, c->value);
		CHECK_HEX(shape(c->kind, c->x0, c->y0, c->x1, c->y1, c->thickness),
			  c->drawn < 0 ? NAK : ACK);
		CHECK_EQ(pixels_of(RED), max(c->drawn, 0));
		CHECK_EQ(chip_pixel(c->x0, c->y0) == RED, c->drawn > 0);
		CHECK_EQ(chip_count(c->kind == LINE ? "lines" : "rectangles"), c->drawn >= 0);
		CHECK_CLEAN();
		ktap_result("%s=%u: %s (%u, %u) to (%u, %u), thickness %u", c->name, c->value,
			    c->kind == LINE ? "line" : "rectangle", c->x0, c->y0, c->x1, c->y1,
			    c->thickness);
	}
}

static void colours(void)
{
	static const u32 depths[][2] = { { 16, 0x848284 }, { 18, 0x828286 }, { 24, 0x818385 } };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(depths); i++) {
		boot_with("depth", depths[i][0]);
		command("33 31 00 01 00 02 81 83 85");
		CHECK_EQ(chip_pixel(318, 237), depths[i][1]);
	}

	boot_with("erase_colour", RED);
	chip_set("clip", 2);
	CHECK_HEX(command("36 00 00 00 00 01 40 00 F0"), ACK);
	CHECK_EQ(pixels_of(RED), 76800);
}

static void layers(void)
{
	const char *show = "33 30 00 64 00 64 FF FF FF";
	unsigned int on;

	boot();
	command("33 10 00 00 00 00 FF FF FF");
	command("33 00 00 00 00 00 FF 00 00");
	CHECK_EQ(pixels_of(RED) + pixels_of(WHITE), 0);
	command(show);
	CHECK_EQ(chip_pixel(0, 0), RED);
	command("33 20 00 00 00 00 00 00 00");
	command(show);
	CHECK_EQ(chip_pixel(0, 0), WHITE);

	for (on = 0; on < 2; on++) {
		boot_with("black_icons", on);
		command("33 00 00 00 00 00 00 00 00");
		command(show);
		CHECK_EQ(pixels_of(0), on);

		boot_with("stale_icon", 1);
		chip_set("erase_icons", on);
		command("36 00 00 00 00 01 40 00 F0");
		CHECK_EQ(pixels_of(0) == 76800, on);
		command("41 00 00 00 00 01 40 00 F0");
		command(show);
		CHECK_EQ(pixels_of(0), 76800 - 1);
	}
}

static void rules(void)
{
	static const char *const cases[][2] = {
		{ "flash-loader", "3F" },
		{ "flash-loader", "5E 52" },
		{ "unknown-command", "50" },
		{ "bad-field", "33 30 00 00 00 00 FF FF" },
		{ "bad-field", "33 03 00 00 00 00 FF FF FF" },
		{ "bad-field", "31 83 00 00 00 00 00 FF FF FF FF FF FF" },
		{ "bad-field", "36 00 00 00 00 10 00 00 01" },
		{ "bad-field", "39 00 65" },
		{ "bad-field", "38 00 01" },
		{ "bad-field", "37 11 00 65 00 00" },
		{ "bad-field", "37 11 00 00 00 65" },
		{ "bad-field", "37 12 00 00 00 00" },
		{ "off-screen", "33 30 01 40 00 00 FF FF FF" },
		{ "off-screen", "36 00 00 00 F0 00 01 00 F1" },
		{ "backwards", "35 30 00 02 00 00 00 01 00 01 00 FF FF FF" },
		{ "unmodelled", "34 30 00 00 00 00 00 05 00 05 01 FF FF FF" },
		{ "unmodelled", "34 30 00 00 00 00 00 05 00 00 02 FF FF FF" },
		{ "unmodelled", "35 30 00 00 00 00 00 05 00 05 02 FF FF FF" },
	};
	unsigned int i;

	boot();
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		CHECK_HEX(command(cases[i][1]), NAK);
		CHECK_BROKE(cases[i][0]);
		CHECK_EQ(chip_count("commands") + pixels_of(WHITE), 0);
		ktap_result("%s: %s", cases[i][0], cases[i][1]);
	}
}

int main(void)
{
	RUN_CLEAN(start_up_picture);
	RUN_CLEAN(vendor_text);
	RUN_CLEAN(drawing_vectors);
	RUN_CLEAN(settings);
	RUN_CLEAN(queries);
	readings();
	RUN_CLEAN(colours);
	RUN_CLEAN(layers);
	rules();

	return ktap_done();
}
