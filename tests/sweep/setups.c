// SPDX-License-Identifier: GPL-2.0-only
/* Wired as the overlays have it, but with small glass where the driver takes any. */

#include "ktap.h"
#include "models/eve.h"
#include "models/ft5x06.h"
#include "models/ili2130.h"
#include "models/ssd1963.h"
#include "models/wf57m.h"
#include "setups.h"

/* The porches make up for the size, so that a frame takes as long as the module's. */
#define EVE_PROPERTIES \
	"compatible=raystar,rff500f spi-max-frequency=30000000 reset-gpios=pd_n " \
	"interrupts=int_n,8 panel-timing=24000000,128,8,4,676,96,8,4,388 pixelclk-active=0 "

#define SSD1963_PROPERTIES \
	"compatible=raystar,rff500q panel-timing=30000000,24,986,20,26,12,490,10,13 " \
	"cs-gpios=cs_n dc-gpios=dc wr-gpios=wr_n rd-gpios=rd_n reset-gpios=rst_n " \
	"backlight-gpios=bl_e data-gpios=d0,d1,d2,d3,d4,d5,d6,d7,d8,d9,d10,d11,d12,d13,d14,d15 "

#define WF57M_PROPERTIES	"compatible=winstar,wf57m reset-gpios=rst_n "
#define TOUCH_PROPERTIES \
	"reset-gpios=rst_n interrupts=int_n,2 touchscreen-x-mm=108 touchscreen-y-mm=65 "

const struct setup setups[] = {
	{
		"eve", &eve_model_ops, &spi_bus_type,
		EVE_PROPERTIES,
		"width=128 height=96 porches=0",
		.picture = true, .touch = true, .sample = 80,
	}, {
		/* So slow a bus that the small glass needs lossy frames, with a Pi 5's costs. */
		"eve-motion", &eve_model_ops, &spi_bus_type,
		EVE_PROPERTIES "spi-max-frequency=4000000",
		"width=128 height=96 porches=0 spi_transfer_ns=25000 spi_dma_ns=0 spi_strict_dma=1",
		.picture = true, .touch = true, .motion = true, .sample = 30,
	}, {
		"ssd1963-8", &ssd1963_model_ops, &platform_bus_type,
		SSD1963_PROPERTIES "bus-width=8",
		"width=24 height=12",
		.picture = true, .sample = 30,
	}, {
		"ssd1963-16", &ssd1963_model_ops, &platform_bus_type,
		SSD1963_PROPERTIES,
		"width=24 height=12",
		.picture = true, .sample = 30,
	}, {
		"wf57m-spi", &wf57m_model_ops, &spi_bus_type,
		WF57M_PROPERTIES "spi-max-frequency=1000000 spi-cpol spi-cpha",
		.picture = true, .touch = true, .detail_width = 24, .detail_height = 12,
		.sample = 12,
	}, {
		"wf57m-uart", &wf57m_model_ops, &serdev_bus_type,
		/* Without fills, the wire alone needs over 5 s for one colour. */
		WF57M_PROPERTIES "winstar,filled-rectangles",
		.picture = true, .touch = true, .detail_width = 6, .detail_height = 4,
		.sample = 60,
	}, {
		"ili2130", &ili2130_model_ops, &i2c_bus_type,
		TOUCH_PROPERTIES "compatible=winstar,wf50f-touch reg=0x41",
		.touch = true, .sample = 800,
	}, {
		"ft5x06", &ft5x06_model_ops, &i2c_bus_type,
		TOUCH_PROPERTIES "compatible=raystar,rff500q-touch reg=0x38",
		.touch = true, .sample = 800,
	},
	{ }
};

const struct setup *setup_find(const char *name)
{
	for (const struct setup *setup = setups; setup->name; setup++)
		if (!strcmp(setup->name, name))
			return setup;

	ktap_bail("there is no set-up called \"%s\"", name);
}
