/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * GPIOs, their registers and the interrupt. A property names pins of the chip's
 * model, as in "reset-gpios=rst_n", and a name that ends in "_n" is active low.
 */

#ifndef SWEEP_GPIO_H
#define SWEEP_GPIO_H

enum gpiod_flags { GPIOD_ASIS, GPIOD_IN, GPIOD_OUT_LOW, GPIOD_OUT_HIGH };

#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
#define GPIO_SINGLE_ENDED	2

void gpio_reset(void);
int gpiod_count(struct device *dev, const char *name);
struct gpio_desc *devm_gpiod_get_index_optional(struct device *dev, const char *name,
						unsigned int index, enum gpiod_flags flags);
#define devm_gpiod_get_optional(dev, name, flags) devm_gpiod_get_index_optional(dev, name, 0, flags)

/* Every line exists, so there is no missing one to look up. */
struct gpio_device;

struct fwnode_reference_args {
	void *fwnode;
	unsigned int nargs;
	u64 args[2];
};

#define fwnode_property_get_reference_args(node, name, cells, count, index, spec) \
	(*(spec) = (struct fwnode_reference_args){}, -ENOENT)
#define fwnode_handle_put(node)			((void)(node))
#define gpio_device_find_by_fwnode(node)	(node)
#define gpio_device_get_desc(gdev, line)	(gdev)
#define gpio_device_put(gdev)			((void)(gdev))

/* The only node that a phandle leads to is a Pi 4's GPIO block. */
struct of_phandle_args {
	struct device_node *np;
	int args_count;
	u32 args[2];
};

struct resource {
	u64 start, end;
};

#define resource_size(res)			((res)->end - (res)->start + 1)
#define of_node_put(node)			((void)(node))
#define of_parse_phandle(node, name, index)	NULL
int of_parse_phandle_with_args(const struct device_node *node, const char *name,
			       const char *cells, int index, struct of_phandle_args *spec);
const struct of_device_id *of_match_node(const struct of_device_id *ids,
					 const struct device_node *node);
int of_address_to_resource(struct device_node *node, int index, struct resource *res);
void *devm_ioremap(struct device *dev, u64 start, u64 size);

static inline void free_device_node(struct device_node **node)
{
}

/* "interrupts=int_n,8" gives the pin and the trigger. */
typedef enum { IRQ_NONE, IRQ_HANDLED, IRQ_WAKE_THREAD } irqreturn_t;
typedef irqreturn_t (*irq_handler_t)(int irq, void *data);

#define IRQF_TRIGGER_FALLING	0x2
#define IRQF_TRIGGER_LOW	0x8
#define IRQF_ONESHOT		0x2000
#define IRQF_NO_AUTOEN		0x80000

void irq_reset(void);
/* The device's interrupt, or 0. */
int irq_of_device(void);
/* Look at the pin, and run the handler if that is due. */
void irq_sample(void);
u32 irq_get_trigger_type(int irq);
int devm_request_threaded_irq(struct device *dev, int irq, irq_handler_t handler,
			      irq_handler_t thread, unsigned long flags, const char *name,
			      void *data);
#define devm_request_any_context_irq(dev, irq, handler, flags, name, data) \
	devm_request_threaded_irq(dev, irq, handler, NULL, flags, name, data)
void enable_irq(int irq);
void disable_irq(int irq);
void disable_irq_nosync(int irq);

#endif
