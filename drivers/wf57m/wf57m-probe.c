// SPDX-License-Identifier: GPL-2.0-only
/*
 * Properties and probing, the same on both links.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/errno.h>
#include <linux/gfp.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>

#include "../common/star-gpio.h"
#include "../common/star-health-publish.h"
#include "../common/star-property.h"
#include "wf57m.h"

/* The vendor documents neither time, so both can be set by a property. */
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

static int wf57m_read_caps(struct device *dev, struct wf57m_caps *caps)
{
	static const char * const ends[] = {
		[WF57M_ENDS_UNKNOWN] = "unknown",
		[WF57M_ENDS_INCLUDED] = "included",
		[WF57M_ENDS_EXCLUDED] = "excluded",
	};
	int ret;

	caps->pixels_only = device_property_read_bool(dev, "winstar,pixels-only");
	caps->fill = device_property_read_bool(dev, "winstar,filled-rectangles");
	caps->lines = device_property_read_bool(dev, "winstar,axis-aligned-lines");
	if (!device_property_present(dev, "winstar,end-coordinates"))
		return 0;

	ret = device_property_match_property_string(dev, "winstar,end-coordinates", ends,
						    ARRAY_SIZE(ends));
	if (ret < 0)
		return dev_err_probe(dev, -EINVAL,
				     "winstar,end-coordinates must be unknown, included or excluded\n");
	caps->ends = ret;

	return 0;
}

static int wf57m_read_properties(struct wf57m *wf, struct device *dev)
{
	int ret;

	wf->boot_ms = WF57M_BOOT_MS;
	wf->timeout_ms = WF57M_TIMEOUT_MS;

	ret = wf57m_read_caps(dev, &wf->plan->caps);
	if (ret)
		return ret;

	ret = star_property_read_u32(dev, "winstar,boot-time-ms", 0, 30000, &wf->boot_ms);
	if (ret)
		return ret;

	return star_property_read_u32(dev, "winstar,command-timeout-ms", 10, 1000,
				      &wf->timeout_ms);
}

static int wf57m_init(struct wf57m *wf, struct device *dev)
{
	int ret;

	ret = star_health_init(&wf->display.health, dev);
	if (ret)
		return ret;

	wf->plan = drmm_kzalloc(&wf->display.drm, sizeof(*wf->plan), GFP_KERNEL);
	if (!wf->plan)
		return -ENOMEM;

	ret = drmm_mutex_init(&wf->display.drm, &wf->lock);
	if (ret)
		return ret;

	ret = wf57m_read_properties(wf, dev);
	if (ret)
		return ret;

	ret = star_gpio_get_reset(dev, GPIOD_OUT_LOW, "reset-gpio", &wf->reset);
	if (ret)
		return ret;

	return wf57m_input_init(wf);
}

/*
 * The first half of probe, which sends nothing. Once it has returned, the link
 * may call wf57m_input_report(). All resources are device-managed.
 */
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
	if (ret)
		return ERR_PTR(ret);

	return wf;
}

/* The second half of probe. Call it once the link can send. */
int wf57m_register(struct wf57m *wf)
{
	const struct star_display_config config = {
		.funcs = &wf57m_display_funcs,
		/*
		 * The panel timing is internal to the module. This mode only
		 * paces clients.
		 */
		.mode = { DRM_MODE_INIT(60, WF57M_WIDTH, WF57M_HEIGHT, 115, 86) },
		.cpp = 2,
		.connector_type = wf->link->connector_type,
		.max_brightness = WF57M_MAX_BRIGHTNESS,
	};
	int ret;

	ret = star_display_register(&wf->display, &config);
	if (ret)
		return ret;

	ret = wf57m_input_register(wf);
	if (ret)
		return ret;

	if (!IS_ENABLED(CONFIG_PWM))
		return 0;

	return wf57m_pwm_register(wf);
}
