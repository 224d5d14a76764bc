// SPDX-License-Identifier: GPL-2.0-only

#include "screen.h"
#include "damage.h"

struct star_update screen;

static u32 glass_pixels[MODEL_MAX_PIXELS];

struct ssd1963_panel screen_small_panel(unsigned int bus_width)
{
	struct ssd1963_panel panel = board_rff500q(bus_width);

	panel.h = (struct ssd1963_axis){ 83, 5, 8, 32 };
	panel.v = (struct ssd1963_axis){ 47, 8, 1, 7 };
	panel.pixel_hz = 500000;

	return panel;
}

void screen_switch(const char *name, u32 value)
{
	if (model_set(board.model, name, value))
		ktap_bail("the model refuses %s=%u", name, value);
}

void screen_open(const struct board_wiring *wiring, const struct ssd1963_panel *panel)
{
	struct star_frame frame = { NULL, panel->h.active, panel->v.active };

	board_build(wiring, panel);
	screen_switch("pclk_min_hz", panel->pixel_hz - 100);
	screen_switch("pclk_max_hz", panel->pixel_hz + 100);
	screen_switch("h_start", panel->h.sync + panel->h.back);
	screen_switch("v_start", panel->v.sync + panel->v.back);

	frame.cpp = ssd1963_cpp(&board.chip);
	screen = (struct star_update){ frame, frame };
	screen.next.pixels = calloc(frame.width * frame.height, frame.cpp);
	screen.glass.pixels = calloc(frame.width * frame.height, frame.cpp);
	screen.rows = calloc(frame.height, sizeof(*screen.rows));
	if (!screen.next.pixels || !screen.glass.pixels || !screen.rows)
		ktap_bail("out of memory");
}

void screen_power_on(void)
{
	board.model->ops->power(board.model, true);
	fsleep(100000);
	screen_scribble(0, 0, screen.next.width, screen.next.height);
	screen_start();
}

void screen_close(void)
{
	free(screen.next.pixels);
	free(screen.glass.pixels);
	free(screen.rows);
	board_free();
}

void screen_start(void)
{
	struct ssd1963_chip *chip = &board.chip;

	CHECK_MSG(!ssd1963_start(chip), "%s", chip->error.text);
	star_update_invalidate(&screen, 0, screen.next.height);
	screen_flush();
	CHECK_EQ(ssd1963_set_active(chip, true), 0);
	CHECK_EQ(ssd1963_set_brightness(chip, 255), 0);
}

void screen_scribble(unsigned int x, unsigned int y, unsigned int width, unsigned int height)
{
	unsigned int i;

	for (i = 0; i < width * height; i++) {
		void *at = star_frame_at(&screen.next, x + i % width, y + i / width);

		if (screen.next.cpp == 2)
			*(u16 *)at = ktap_random();
		else
			*(u32 *)at = ktap_random() & 0xffffff;
	}
}

int screen_try_flush(void)
{
	int ret;

	damage_all(&screen);
	ret = star_update_narrow(&screen) ? ssd1963_draw(&board.chip, &screen) : 0;
	if (!ret)
		star_update_mark_sent(&screen);
	gpio_block_drain(&board.block);

	return ret;
}

void screen_flush(void)
{
	if (screen_try_flush())
		ktap_bail("%s", board.chip.error.text);
}

static struct model_glass read_glass(void)
{
	struct model_glass glass = { glass_pixels };

	gpio_block_drain(&board.block);
	board.model->ops->glass(board.model, &glass);

	return glass;
}

u32 screen_brightness(void)
{
	return read_glass().light;
}

bool screen_exact(void)
{
	struct model_glass glass = read_glass();
	unsigned int i;

	for (i = 0; i < screen.next.width * screen.next.height; i++) {
		u32 rgb = glass.pixels[i];
		u16 rgb565 = (rgb >> 19) << 11 | (rgb >> 10 & 0x3f) << 5 | (rgb >> 3 & 0x1f);

		if (screen.next.cpp == 2 ? rgb565 != ((u16 *)screen.next.pixels)[i] :
					   rgb != ((u32 *)screen.next.pixels)[i])
			return false;
	}

	return glass.light;
}

bool screen_intact(void)
{
	return screen_exact() && screen_brightness() >= 254 &&
	       abs_diff(screen_counter("pclk_hz"), (u64)board.chip.panel.pixel_hz) < 100;
}

void screen_check(void)
{
	CHECK(screen_exact());
	CHECK_MSG(!board.model->violations, "%llu violations, the last %s: %s",
		  board.model->violations, board.model->rule, board.model->detail);
}

u64 screen_counter(const char *name)
{
	u64 value;

	gpio_block_drain(&board.block);
	if (model_count(board.model, name, &value))
		ktap_bail("the model has no counter %s", name);

	return value;
}
