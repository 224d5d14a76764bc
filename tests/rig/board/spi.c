// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI controller with, by default, the limits of a Pi's.
 */

#include <linux/align.h>
#include <linux/delay.h>
#include <linux/mm.h>
#include <linux/mod_devicetable.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "board.h"

#define TIMEOUT_MS	200
/* A Pi 5 uses DMA for a transfer that its FIFO cannot hold. */
#define FIFO_BYTES	64
#define DMA_ALIGN	4

static struct board_chip *selected;
static u64 wire_free_at;
static int message_fault;
static unsigned int bytes_left;

static struct board_chip *chip_of(struct spi_device *spi)
{
	return board_chip_on(BUS_SPI0 + spi_get_chipselect(spi, 0));
}

static size_t board_spi_max_transfer(struct spi_device *spi)
{
	return board.spi_max_transfer;
}

static size_t board_spi_max_message(struct spi_device *spi)
{
	return board.spi_max_message;
}

static void board_spi_set_cs(struct spi_device *spi, bool high)
{
	guard(board)();

	if (selected && selected->plugged)
		selected->model->ops->spi_select(selected->model, false);
	selected = high ? NULL : chip_of(spi);
	if (selected)
		selected->model->ops->spi_select(selected->model, true);
}

static void board_spi_violation(const char *text)
{
	board.violations++;
	pr_notice_ratelimited("rig: violation: spi: %s\n", text);
}

static int board_spi_prepare_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	struct board_chip *chip;

	guard(board)();

	if (msg->frame_length > board.spi_max_message) {
		board_spi_violation("the message is longer than the controller allows");
		return -EMSGSIZE;
	}

	chip = chip_of(msg->spi);
	message_fault = chip ? board_message_fault(chip) : 0;
	bytes_left = message_fault ? msg->frame_length / 2 : UINT_MAX;

	return 0;
}

static bool fit_for_dma(const void *buffer)
{
	return !buffer || (!object_is_on_stack(buffer) &&
			   (virt_addr_valid(buffer) || is_vmalloc_addr(buffer)));
}

static bool dma_refuses(const struct spi_transfer *xfer)
{
	unsigned long bits = (unsigned long)xfer->tx_buf | (unsigned long)xfer->rx_buf | xfer->len;

	return board.spi_dma_align && xfer->len > FIFO_BYTES && !IS_ALIGNED(bits, DMA_ALIGN);
}

/* Let as many of the next bytes pass as no fault is due at. */
static size_t clean_bytes(struct board_chip *chip, size_t len, bool reading)
{
	enum board_countdown f;

	if (reading && chip->noise)
		return 0;

	for (f = FAULT_FLIP; f < FAULT_COUNT; f++)
		if (chip->countdown[f] && (reading || f != FAULT_FLIP_READ))
			len = min_t(u64, len, chip->countdown[f] - 1);
	for (f = FAULT_FLIP; f < FAULT_COUNT; f++)
		if (chip->countdown[f] && (reading || f != FAULT_FLIP_READ))
			chip->countdown[f] -= len;

	return len;
}

static void send_garbled_byte(struct board_chip *chip, struct model_spi_transfer t)
{
	u8 byte = t.tx ? *t.tx : 0;
	unsigned int times = board_garble(chip, &byte);

	t.tx = t.tx ? &byte : NULL;
	t.len = 1;
	while (times--)
		chip->model->ops->spi_transfer(chip->model, &t);
	if (t.rx)
		*t.rx = board_garble_read(chip, *t.rx);
}

static void send(struct board_chip *chip, struct model_spi_transfer t)
{
	size_t left = t.len;

	while (left) {
		t.len = clean_bytes(chip, left, t.rx);
		if (t.len) {
			chip->model->ops->spi_transfer(chip->model, &t);
		} else {
			send_garbled_byte(chip, t);
			t.len = 1;
		}
		t.tx += t.tx ? t.len : 0;
		t.rx += t.rx ? t.len : 0;
		left -= t.len;
	}
}

static int board_spi_transfer_one(struct spi_controller *ctlr, struct spi_device *spi,
				  struct spi_transfer *xfer)
{
	u32 divisor = max(round_up(DIV_ROUND_UP(board.spi_clock, xfer->speed_hz), 2), 2U);
	struct model_spi_transfer t = {
		.tx = xfer->tx_buf,
		.rx = xfer->rx_buf,
		.len = min(xfer->len, bytes_left),
		/* An idle Pi lowers its core clock without telling Linux. */
		.hz = (board.spi_true_clock ?: board.spi_clock) / divisor,
		.lanes = xfer->tx_buf ? xfer->tx_nbits : xfer->rx_nbits,
		.mode = spi->mode & SPI_MODE_X_MASK,
	};

	xfer->effective_speed_hz = board.spi_clock / divisor;
	bytes_left -= t.len;

	scoped_guard(board) {
		if (dma_refuses(xfer)) {
			board_spi_violation("a DMA transfer's start or length is not aligned");
			return -EINVAL;
		}
		if (!fit_for_dma(t.tx) || !fit_for_dma(t.rx))
			board_spi_violation("a buffer is not fit for DMA");

		wire_free_at = max(wire_free_at, ktime_get_ns()) +
			       div_u64(t.len * 8ULL * NSEC_PER_SEC, t.hz * t.lanes);
		if (selected && selected->plugged)
			send(selected, t);
		if (t.rx && (board.miso_open || !selected || !selected->plugged))
			memset(t.rx, board.miso_idle ? 0xff : 0, t.len);
		if (t.rx && board.miso_stuck != MODEL_FLOATING)
			memset(t.rx, board.miso_stuck ? 0xff : 0, t.len);
	}

	/* One sleep for the whole message costs the emulator far less. */
	if (t.len < xfer->len || xfer->delay.value || spi_transfer_is_last(ctlr, xfer))
		board_wait_until(wire_free_at);
	if (t.len == xfer->len)
		return 0;

	if (message_fault == -ETIMEDOUT)
		msleep(TIMEOUT_MS);

	return message_fault;
}

static int board_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *ctlr = devm_spi_alloc_host(&pdev->dev, 0);

	if (!ctlr)
		return -ENOMEM;

	ctlr->dev.of_node = pdev->dev.of_node;
	ctlr->num_chipselect = 2;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->min_speed_hz = board.spi_clock / 65536;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA;
	if (board.spi_lanes >= 2)
		ctlr->mode_bits |= SPI_TX_DUAL | SPI_RX_DUAL;
	if (board.spi_lanes >= 4)
		ctlr->mode_bits |= SPI_TX_QUAD | SPI_RX_QUAD;
	ctlr->max_transfer_size = board_spi_max_transfer;
	ctlr->max_message_size = board_spi_max_message;
	ctlr->prepare_message = board_spi_prepare_message;
	ctlr->set_cs = board_spi_set_cs;
	ctlr->transfer_one = board_spi_transfer_one;
	platform_set_drvdata(pdev, ctlr);

	return devm_spi_register_controller(&pdev->dev, ctlr);
}

/* From here until resume, the SPI core refuses every message. */
static int board_spi_suspend(struct device *dev)
{
	return spi_controller_suspend(dev_get_drvdata(dev));
}

static int board_spi_resume(struct device *dev)
{
	return spi_controller_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(board_spi_pm_ops, board_spi_suspend, board_spi_resume);

static const struct of_device_id board_spi_match[] = {
	{ .compatible = "rig,spi" },
	{}
};

struct platform_driver board_spi_driver = {
	.probe = board_spi_probe,
	.driver = {
		.name = "rig-spi",
		.of_match_table = board_spi_match,
		.pm = &board_spi_pm_ops,
	},
};
