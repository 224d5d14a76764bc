# SPDX-License-Identifier: GPL-2.0-only
#
# What every bench-DRIVER shares. Each driver's own file adds its back end.

display-pure := $(patsubst %,drivers/display/star-%.c,frame pixels shadow dither strip strip-neon)

bench-src := tests/bench/bench.c tests/bench/options.c tests/bench/quality.c \
	tests/bench/workloads.c tests/bench/exact.c tests/models/model.c $(display-pure)

$(foreach driver,eve ssd1963 wf57m,$(eval bench-$(driver)-libs += -lm))

host-tools += bench-astc
bench-astc-src = $(astc-encoder) tests/models/eve-astc.c tests/bench/astc.c
bench-astc-libs := -lm
$(out)/tool/bench-astc: | need-astcenc

host-tests += bench-clock bench-quality
bench-clock-src = $(planner-scene-src) tests/host/bench-clock-test.c
bench-quality-src := tests/bench/quality.c tests/host/bench-quality-test.c
bench-quality-libs := -lm
