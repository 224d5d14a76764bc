// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel module, which holds an SPI driver and a serdev driver.
 */

#include <linux/module.h>
#include <linux/spi/spi.h>

#include "wf57m.h"

static int __init wf57m_module_init(void)
{
	int ret;

	if (IS_ENABLED(CONFIG_SPI_MASTER)) {
		ret = spi_register_driver(&wf57m_spi_driver);
		if (ret)
			return ret;
	}

	if (IS_ENABLED(CONFIG_SERIAL_DEV_BUS)) {
		ret = wf57m_uart_register();
		if (ret)
			goto err_unregister_spi;
	}

	return 0;

err_unregister_spi:
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&wf57m_spi_driver);

	return ret;
}
module_init(wf57m_module_init);

static void __exit wf57m_module_exit(void)
{
	if (IS_ENABLED(CONFIG_SERIAL_DEV_BUS))
		wf57m_uart_unregister();
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&wf57m_spi_driver);
}
module_exit(wf57m_module_exit);

MODULE_DESCRIPTION("Winstar WF57M serial display");
MODULE_LICENSE("GPL");
