// SPDX-License-Identifier: GPL-2.0-only
/* Binding a driver, and what is undone when it is unbound. */

#include "kernel.h"
#include "ktap.h"

#define POISON	0x6b

struct devres {
	void (*action)(void *data);
	void *data;
	struct devres *next;
};

static struct device_driver *drivers;

int driver_add(struct device_driver *driver, const struct bus_type *bus)
{
	driver->bus = bus;
	driver->next = drivers;
	drivers = driver;

	return 0;
}

static const struct of_device_id *driver_match(const struct device_driver *driver,
					       const char *compatible)
{
	for (const struct of_device_id *id = driver->of_match_table; id->compatible; id++)
		if (!strcmp(id->compatible, compatible))
			return id;

	return NULL;
}

int device_bind(struct device *dev, const struct bus_type *bus)
{
	const char *compatible = "";
	int ret;

	device_property_read_string(dev, "compatible", &compatible);
	for (dev->driver = drivers; dev->driver; dev->driver = dev->driver->next)
		if (dev->driver->bus == bus && driver_match(dev->driver, compatible))
			break;
	if (!dev->driver)
		ktap_bail("no driver on this bus is compatible with \"%s\"", compatible);

	dev->match_data = driver_match(dev->driver, compatible)->data;
	ret = bus->probe(dev);
	if (ret)
		device_unbind(dev);

	return ret;
}

void device_unbind(struct device *dev)
{
	while (dev->resources) {
		struct devres *resource = dev->resources;

		dev->resources = resource->next;
		resource->action(resource->data);
		free(resource);
	}
}

static void *allocate(size_t size, u8 fill)
{
	void *memory = malloc(size);

	if (!memory)
		ktap_bail("out of memory");

	return memset(memory, fill, size);
}

int devm_add_action(struct device *dev, void (*action)(void *data), void *data)
{
	struct devres *resource = allocate(sizeof(*resource), 0);

	*resource = (struct devres){ action, data, dev->resources };
	dev->resources = resource;

	return 0;
}

void *devm_kmalloc(struct device *dev, size_t size, int flags)
{
	void *memory = allocate(size, POISON);

	devm_add_action(dev, free, memory);

	return memory;
}

void *devm_kzalloc(struct device *dev, size_t size, int flags)
{
	return memset(devm_kmalloc(dev, size, flags), 0, size);
}

static struct device *platform_create(void)
{
	static struct platform_device pdev;

	pdev = (struct platform_device){};

	return &pdev.dev;
}

static int platform_probe(struct device *dev)
{
	struct platform_driver *driver = container_of(dev->driver, struct platform_driver, driver);

	return driver->probe(container_of(dev, struct platform_device, dev));
}

const struct bus_type platform_bus_type = { platform_create, platform_probe };

int sysfs_match(const char *const *words, size_t count, const char *text)
{
	size_t len = strlen(text);

	len -= len && text[len - 1] == '\n';
	for (size_t i = 0; i < count; i++)
		if (strlen(words[i]) == len && !strncmp(words[i], text, len))
			return i;

	return -EINVAL;
}
