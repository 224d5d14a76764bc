# SPDX-License-Identifier: GPL-2.0-only
#
# What every bench-DRIVER shares. Each driver's own file adds its back end.

bench-src := tests/bench/bench.c tests/bench/workloads.c tests/models/model.c \
	drivers/display/star-frame.c drivers/display/star-pixels.c drivers/display/star-shadow.c

$(foreach driver,eve ssd1963 wf57m,$(eval bench-$(driver)-libs += -lm))
