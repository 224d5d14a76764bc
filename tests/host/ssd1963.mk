# SPDX-License-Identifier: GPL-2.0-only

# The kernel headers that ssd1963/services.h stands in for.
stubs += $(patsubst %,$(out)/ssd1963-include/%.h,drm/drm_mipi_dbi linux/delay linux/device \
	linux/gfp linux/gpio/consumer linux/io linux/ktime linux/mutex \
	linux/pinctrl/pinconf-generic linux/sched linux/workqueue video/mipi_display)
ssd1963-board-flags := -I$(out)/ssd1963-include -include tests/host/ssd1963/services.h

ssd1963-pure := drivers/display/star-frame.c drivers/ssd1963/ssd1963-plan.c \
	drivers/ssd1963/ssd1963-timing.c
ssd1963-board := $(ssd1963-pure) tests/host/ssd1963/board.c tests/models/gpio-block.c \
	tests/models/model.c $(wildcard tests/models/ssd1963*.c) \
	$(patsubst %,drivers/ssd1963/ssd1963-%.c,bus bus-gpio bus-mmio boot check command draw \
		ladder pll refresh setup verify wires)

host-tests += ssd1963-bus ssd1963-glitch ssd1963-healing
ssd1963-bus-src := $(ssd1963-board) tests/host/ssd1963/screen.c tests/host/ssd1963/bus-test.c
ssd1963-bus-cflags := $(ssd1963-board-flags)
ssd1963-glitch-src := $(ssd1963-board) tests/host/ssd1963/screen.c \
	tests/host/ssd1963/glitch-test.c
ssd1963-glitch-cflags := $(ssd1963-board-flags)
ssd1963-healing-src := $(ssd1963-board) tests/host/ssd1963/screen.c \
	tests/host/ssd1963/healing-test.c
ssd1963-healing-cflags := $(ssd1963-board-flags)

fuzzers += ssd1963-plan ssd1963-setup
ssd1963-plan-src := $(ssd1963-pure) tests/fuzz/ssd1963-plan.c
ssd1963-setup-src := $(ssd1963-pure) tests/fuzz/ssd1963-setup.c

host-tools += bench-ssd1963
bench-ssd1963-src = $(sort $(bench-src) $(ssd1963-board)) tests/bench/ssd1963.c
bench-ssd1963-cflags := $(ssd1963-board-flags)
