// SPDX-License-Identifier: GPL-2.0-only
/*
 * Properties and probing, the same on both links.
 */

#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include <drm/drm_managed.h>

#include "../common/star-gpio.h"
#include "wf57m.h"

/* No document gives either time. */
#define WF57M_BOOT_MS		2000
#define WF57M_TIMEOUT_MS	100

const struct of_device_id wf57m_of_match[] = {
	{ .compatible = "winstar,wf57m" },
	{ }
};
MODULE_DEVICE_TABLE(of, wf57m_of_match);

DEFINE_DRM_GEM_DMA_FOPS(wf57m_fops);

static const struct drm_driver wf57m_drm_driver = {
	STAR_DISPLAY_DRIVER_OPS,
	.fops = &wf57m_fops,
	.name = WF57M_NAME,
	.desc = "Winstar WF57M",
	.major = 1,
};

/* *value holds the default. */
int wf57m_read_number(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (device_property_present(dev, name) && device_property_read_u32(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s must be a number\n", name);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s is %u; it must be %u to %u\n",
				     name, *value, min, max);

	return 0;
}

static int wf57m_read_rules(struct device *dev, struct wf57m_rules *rules)
{
	static const char * const ends[] = {
		[WF57M_ENDS_UNKNOWN] = "unknown",
		[WF57M_ENDS_INCLUDED] = "included",
		[WF57M_ENDS_EXCLUDED] = "excluded",
	};
	int ret;

	rules->pixels_only = device_property_read_bool(dev, "winstar,pixels-only");
	rules->fill = device_property_read_bool(dev, "winstar,filled-rectangles");
	rules->lines = device_property_read_bool(dev, "winstar,axis-aligned-lines");
	if (!device_property_present(dev, "winstar,end-coordinates"))
		return 0;

	ret = device_property_match_property_string(dev, "winstar,end-coordinates", ends,
						    ARRAY_SIZE(ends));
	if (ret < 0)
		return dev_err_probe(dev, -EINVAL,
				     "winstar,end-coordinates must be unknown, included or excluded\n");
	rules->ends = ret;

	return 0;
}

static int wf57m_init(struct wf57m *wf, struct device *dev)
{
	int ret;

	wf->plan = drmm_kzalloc(&wf->display.drm, sizeof(*wf->plan), GFP_KERNEL);
	if (!wf->plan)
		return -ENOMEM;

	wf->boot_ms = WF57M_BOOT_MS;
	wf->timeout_ms = WF57M_TIMEOUT_MS;
	ret = drmm_mutex_init(&wf->display.drm, &wf->lock) ?:
	      wf57m_read_rules(dev, &wf->plan->rules) ?:
	      wf57m_read_number(dev, "winstar,boot-time-ms", 0, 30000, &wf->boot_ms) ?:
	      wf57m_read_number(dev, "winstar,command-timeout-ms", 10, 1000, &wf->timeout_ms);
	if (ret)
		return ret;

	wf->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(wf->reset))
		return star_gpio_refuse_missing(dev, "reset-gpios", 0) ?:
		       dev_err_probe(dev, PTR_ERR(wf->reset), "cannot get reset-gpios\n");

	return wf57m_input_init(wf);
}

/* After this the link may report input, until it is undone with the device. */
struct wf57m *wf57m_create(struct device *dev, const struct wf57m_link *link, void *bus)
{
	struct wf57m *wf;
	int ret;

	wf = devm_drm_dev_alloc(dev, &wf57m_drm_driver, struct wf57m, display.drm);
	if (IS_ERR(wf))
		return wf;

	wf->link = link;
	wf->bus = bus;
	ret = wf57m_init(wf, dev);

	return ret ? ERR_PTR(ret) : wf;
}

/* Call once the link can send. */
int wf57m_register(struct wf57m *wf)
{
	const struct star_display_config config = {
		.funcs = &wf57m_display_funcs,
		/* The panel's timing is the module's secret; this only paces clients. */
		.mode = { DRM_MODE_INIT(60, WF57M_WIDTH, WF57M_HEIGHT, 115, 86) },
		.cpp = 2,
		.connector_type = wf->link->connector_type,
		.max_brightness = WF57M_MAX_LIGHT,
	};
	int ret;

	ret = star_display_register(&wf->display, &config) ?: wf57m_input_register(wf);
	if (ret || !IS_ENABLED(CONFIG_PWM))
		return ret;

	return wf57m_pwm_register(wf);
}

static void wf57m_unregister_spi(void)
{
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&wf57m_spi_driver);
}

static int __init wf57m_module_init(void)
{
	int ret = 0;

	if (IS_ENABLED(CONFIG_SPI_MASTER))
		ret = spi_register_driver(&wf57m_spi_driver);
	if (ret || !IS_ENABLED(CONFIG_SERIAL_DEV_BUS))
		return ret;

	ret = wf57m_uart_register();
	if (ret)
		wf57m_unregister_spi();

	return ret;
}
module_init(wf57m_module_init);

static void __exit wf57m_module_exit(void)
{
	if (IS_ENABLED(CONFIG_SERIAL_DEV_BUS))
		wf57m_uart_unregister();
	wf57m_unregister_spi();
}
module_exit(wf57m_module_exit);

MODULE_DESCRIPTION("Winstar WF57M serial display");
MODULE_LICENSE("GPL");
