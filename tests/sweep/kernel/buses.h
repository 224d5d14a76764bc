/* SPDX-License-Identifier: GPL-2.0-only */
/* The platform bus, SPI, I2C and serdev. */

#ifndef SWEEP_BUSES_H
#define SWEEP_BUSES_H

extern const struct bus_type platform_bus_type, spi_bus_type, i2c_bus_type, serdev_bus_type;

struct platform_device {
	struct device dev;
};

struct platform_driver {
	struct device_driver driver;
	int (*probe)(struct platform_device *pdev);
	void (*shutdown)(struct platform_device *pdev);
};

#define platform_driver_register(d)	driver_add(&(d)->driver, &platform_bus_type)
#define module_platform_driver(name)	module_driver(name, platform_driver_register)

#define SPI_CPHA		0x1
#define SPI_CPOL		0x2
#define SPI_MODE_0		0
#define SPI_MODE_X_MASK		(SPI_CPOL | SPI_CPHA)
#define SPI_TX_DUAL		0x100
#define SPI_TX_QUAD		0x200
#define SPI_RX_DUAL		0x400
#define SPI_RX_QUAD		0x800

enum { SPI_DELAY_UNIT_USECS, SPI_DELAY_UNIT_NSECS };

struct spi_delay {
	u16 value;
	u8 unit;
};

struct spi_device {
	struct device dev;
	u32 max_speed_hz;
	u32 mode;
	int irq;
	struct spi_delay cs_setup, cs_hold, cs_inactive;
};

struct spi_transfer {
	const void *tx_buf;
	void *rx_buf;
	unsigned int len;
	bool cs_change;
	u8 tx_nbits, rx_nbits;
	u32 speed_hz, effective_speed_hz;
	struct spi_delay delay, cs_change_delay;
};

struct spi_message {
	struct spi_transfer *transfers;
	unsigned int count;
	void (*complete)(void *context);
	void *context;
	int status;
};

struct spi_device_id {
	const char *name;
	kernel_ulong_t driver_data;
};

struct spi_driver {
	struct device_driver driver;
	const struct spi_device_id *id_table;
	int (*probe)(struct spi_device *spi);
	void (*shutdown)(struct spi_device *spi);
};

#define spi_register_driver(d)		driver_add(&(d)->driver, &spi_bus_type)
#define spi_unregister_driver(d)	((void)(d))
#define module_spi_driver(name)		module_driver(name, spi_register_driver)
#define spi_get_device_match_data(spi)	device_get_match_data(&(spi)->dev)
#define spi_setup(spi)			((void)(spi), 0)
size_t spi_max_transfer_size(struct spi_device *spi);
int spi_sync_transfer(struct spi_device *spi, struct spi_transfer *transfers, unsigned int count);
#define spi_message_init_with_transfers(m, t, n) (*(m) = (struct spi_message){ t, n })
int spi_async(struct spi_device *spi, struct spi_message *message);

#define I2C_M_RD		0x1

struct i2c_adapter;

struct i2c_client {
	struct device dev;
	struct i2c_adapter *adapter;
	const char *name;
	u16 addr;
	int irq;
};

struct i2c_msg {
	u16 addr, flags, len;
	u8 *buf;
};

struct i2c_device_id {
	const char *name;
	kernel_ulong_t driver_data;
};

struct i2c_driver {
	struct device_driver driver;
	const struct i2c_device_id *id_table;
	int (*probe)(struct i2c_client *client);
	void (*shutdown)(struct i2c_client *client);
};

#define i2c_add_driver(d)		driver_add(&(d)->driver, &i2c_bus_type)
#define module_i2c_driver(name)		module_driver(name, i2c_add_driver)
#define i2c_check_functionality(adapter, what)	true
#define i2c_get_clientdata(client)	dev_get_drvdata(&(client)->dev)
#define i2c_set_clientdata(client, data) dev_set_drvdata(&(client)->dev, data)
int i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count);

enum serdev_parity { SERDEV_PARITY_NONE };

struct serdev_device {
	struct device dev;
	const struct serdev_device_ops *ops;
};

struct serdev_device_ops {
	size_t (*receive_buf)(struct serdev_device *serdev, const u8 *data, size_t len);
};

struct serdev_device_driver {
	struct device_driver driver;
	int (*probe)(struct serdev_device *serdev);
	void (*shutdown)(struct serdev_device *serdev);
};

#define serdev_device_driver_register(d)	driver_add(&(d)->driver, &serdev_bus_type)
#define serdev_device_driver_unregister(d)	((void)(d))
#define serdev_device_get_drvdata(serdev)	dev_get_drvdata(&(serdev)->dev)
#define serdev_device_set_drvdata(serdev, data)	dev_set_drvdata(&(serdev)->dev, data)
#define serdev_device_set_client_ops(serdev, o)	((serdev)->ops = (o))
#define serdev_device_set_flow_control(serdev, on) ((void)(on))
#define serdev_device_set_parity(serdev, parity) ((void)(parity), 0)
int devm_serdev_device_open(struct device *dev, struct serdev_device *serdev);
unsigned int serdev_device_set_baudrate(struct serdev_device *serdev, unsigned int baud);
int serdev_device_write_buf(struct serdev_device *serdev, const u8 *data, size_t len);
void serdev_device_write_flush(struct serdev_device *serdev);
/* When the next byte has left the port, or NEVER. */
u64 serdev_next_event(void);
/* Move the bytes that are due, both ways, and the chip with them. */
void serdev_catch_up(void);

#endif
