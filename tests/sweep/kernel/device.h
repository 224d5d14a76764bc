/* SPDX-License-Identifier: GPL-2.0-only */
/* Modules, drivers, devices, their properties and their managed resources. */

#ifndef SWEEP_DEVICE_H
#define SWEEP_DEVICE_H

#define MAX_PROPERTIES		64

/* Every module is loaded before main(). */
#define module_init(function) \
	static void __attribute__((__constructor__)) load_##function(void) { function(); }
#define module_exit(function)	static void (*const unload_##function)(void) __maybe_unused = function
#define module_driver(name, register_it) \
	static void __attribute__((__constructor__)) load_##name(void) { register_it(&(name)); }
#define module_param(name, type, mode)	extern typeof(name) name
#define module_param_named(name, variable, type, mode) module_param(variable, type, mode)
#define MODULE_DEVICE_TABLE(bus, name)	extern typeof(name) name
#define MODULE_PARM_DESC(name, text)	static_assert(true)
#define MODULE_DESCRIPTION(text)	static_assert(true)
#define MODULE_LICENSE(text)		static_assert(true)

struct device_node;

struct of_device_id {
	const char *compatible;
	const void *data;
};

struct dev_pm_ops {
	int (*suspend)(struct device *dev);
	int (*resume)(struct device *dev);
};

#define pm_sleep_ptr(ops)			(ops)
#define SYSTEM_SLEEP_PM_OPS(down, up)		.suspend = down, .resume = up,
#define EXPORT_GPL_SIMPLE_DEV_PM_OPS(name, down, up) const struct dev_pm_ops name = { down, up }
#define device_may_wakeup(dev)			device_property_present(dev, "wakeup-source")
#define pm_wakeup_hard_event(dev)		((void)(dev))

typedef unsigned short umode_t;

struct kobject;

struct attribute {
	const char *name;
	umode_t mode;
};

struct attribute_group {
	struct attribute **attrs;
	umode_t (*is_visible)(struct kobject *kobj, struct attribute *attr, int n);
};

struct device_attribute {
	struct attribute attr;
	ssize_t (*show)(struct device *dev, struct device_attribute *attr, char *buf);
	ssize_t (*store)(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count);
};

int sysfs_match(const char *const *words, size_t count, const char *text);

#define DEVICE_ATTR(name, mode, ...) \
	struct device_attribute dev_attr_##name = { { #name, mode }, __VA_ARGS__ }
#define DEVICE_ATTR_RO(name)	DEVICE_ATTR(name, 0444, name##_show)
#define DEVICE_ATTR_RW(name)	DEVICE_ATTR(name, 0644, name##_show, name##_store)
#define kobj_to_dev(kobj)	((struct device *)(kobj))
#define sysfs_match_string(words, text)	sysfs_match(words, ARRAY_SIZE(words), text)
#define __ATTR(name, mode, show, store)	{ { #name, mode }, show, store }
#define sysfs_attr_init(attr)	((void)(attr))
#define sysfs_streq(a, b)	(!strcmp(a, b))
#define sysfs_emit(buf, ...)	sprintf(buf, __VA_ARGS__)
#define sysfs_emit_at(buf, at, ...)	sprintf((buf) + (at), __VA_ARGS__)
#define sysfs_notify(kobj, dir, name)	((void)(kobj))

/* Counts the uevents, and keeps the first variable of the last. */
struct kobject {
	unsigned int uevents;
	char uevent[32];
};

#define kobject_uevent_env(kobj, action, envp) ((kobj)->uevents++, strscpy((kobj)->uevent, (envp)[0]))

enum { PROBE_PREFER_ASYNCHRONOUS = 1 };

/* How a bus makes a device, and hands it to a driver. */
struct bus_type {
	struct device *(*create)(void);
	int (*probe)(struct device *dev);
};

struct device_driver {
	const char *name;
	const struct of_device_id *of_match_table;
	const struct attribute_group **dev_groups;
	const struct dev_pm_ops *pm;
	int probe_type;

	const struct bus_type *bus;
	struct device_driver *next;
};

struct device {
	struct kobject kobj;
	const struct attribute_group **groups;
	struct device *parent;
	struct device_node *of_node;
	struct device_driver *driver;
	const void *match_data;
	void *driver_data;
	u64 coherent_dma_mask;
	struct devres *resources;
};

#define dev_name(dev)			((dev)->driver->name)
#define dev_get_drvdata(dev)		((dev)->driver_data)
#define dev_set_drvdata(dev, data)	((dev)->driver_data = (data))
#define device_get_match_data(dev)	((dev)->match_data)
#define DMA_BIT_MASK(bits)		(BIT_ULL(bits) - 1)
#define dma_coerce_mask_and_coherent(dev, mask) ((dev)->coherent_dma_mask = (mask), 0)

int driver_add(struct device_driver *driver, const struct bus_type *bus);
/* Probe the driver that "compatible" names on the device's bus. */
int device_bind(struct device *dev, const struct bus_type *bus);
void device_unbind(struct device *dev);

/*
 * The properties of the one device, as words: "flag", "name=1", "name=a,b,c",
 * or "-name" to take one away. A later word overrides an earlier one.
 */
void properties_clear(void);
void properties_add(const char *words);
/* One of a property's values, valid until the next call; NULL if there is none. */
const char *property_value(const char *name, unsigned int index);
int property_count(const char *name);

bool device_property_present(const struct device *dev, const char *name);
int device_property_read_u32_array(const struct device *dev, const char *name, u32 *values,
				   size_t count);
int device_property_read_string(const struct device *dev, const char *name, const char **value);
int device_property_match_property_string(const struct device *dev, const char *name,
					  const char *const *array, size_t count);
#define device_property_read_bool	device_property_present
#define device_property_read_u32(dev, name, value) \
	device_property_read_u32_array(dev, name, value, 1)
#define device_property_count_u32(dev, name)	property_count(name)
#define device_property_count_u8(dev, name)	(4 * property_count(name))

#define ARCH_DMA_MINALIGN		16
#define PAGE_SIZE			4096UL
#define get_order(size)			fls64(((size) - 1) / PAGE_SIZE)
#define vzalloc(size)			calloc(1, size)
#define vcalloc(count, size)		calloc(count, size)
#define vfree(memory)			free(memory)

int devm_add_action(struct device *dev, void (*action)(void *data), void *data);
void *devm_kmalloc(struct device *dev, size_t size, int flags);
#define devm_add_action_or_reset	devm_add_action
#define devm_kcalloc(dev, count, size, flags)		devm_kzalloc(dev, (count) * (size), flags)
#define devm_kmalloc_array(dev, count, size, flags)	devm_kmalloc(dev, (count) * (size), flags)
#define devm_get_free_pages(dev, flags, order) \
	((unsigned long)devm_kmalloc(dev, PAGE_SIZE << (order), flags))
#define devm_regulator_get_enable_optional(dev, name)	((void)(name), -ENODEV)

/* A PWM can be registered, but has no users. */
enum { PWM_POLARITY_NORMAL };

struct pwm_device;

struct pwm_state {
	u64 period, duty_cycle;
	int polarity;
	bool enabled;
};

struct pwm_chip {
	const struct pwm_ops *ops;
	void *driver_data;
};

struct pwm_ops {
	int (*apply)(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state);
};

#define devm_pwmchip_alloc(dev, count, size)	devm_kzalloc(dev, sizeof(struct pwm_chip), 0)
#define devm_pwmchip_add(dev, chip)		0
#define pwmchip_get_drvdata			dev_get_drvdata
#define pwmchip_set_drvdata			dev_set_drvdata

#endif
