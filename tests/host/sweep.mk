# SPDX-License-Identifier: GPL-2.0-only
#
# The whole drivers, under the stand-in for the kernel in tests/sweep/kernel.

sweep-drivers := $(sort $(shell find drivers -name '*.[ch]'))
# kernel/kms.c stands in for these.
sweep-kms := $(patsubst %,drivers/display/star-%.c,crtc fbdev gem mode plane prime)

# Every header that a driver names is empty, but for two that the C library needs, and NEON's.
sweep-headers := $(filter-out linux/errno.h linux/types.h arm_neon.h, \
	$(sort $(shell sed -n 's/^.include <\(.*\)>.*/\1/p' $(sweep-drivers))))
stubs += $(sweep-headers:%=$(out)/sweep-include/%)

sweep-tests := $(wildcard tests/sweep/*-test.c)
sweep-fixture := $(filter-out $(sweep-kms),$(filter-out %.h %.mod.c,$(sweep-drivers))) \
	$(filter-out $(sweep-tests) tests/sweep/sweep.c,$(wildcard tests/sweep/*.c)) \
	$(wildcard tests/sweep/kernel/*.c tests/models/*.c) tests/ktap.c

# sweep-program NAME, SOURCE: each is a tool too, which builds and runs faster.
define sweep-program
host-tools += $1
$1-src := $(sweep-fixture) $2
$1-cflags := -I$(out)/sweep-include -include tests/sweep/kernel/kernel.h \
	-Wno-format-truncation -Wno-type-limits
$1-objdir := sweep
endef

$(eval $(call sweep-program,sweep,tests/sweep/sweep.c))
$(foreach name,$(sweep-tests:tests/sweep/%-test.c=%),$(eval host-tests += sweep-$(name)) \
	$(eval $(call sweep-program,sweep-$(name),tests/sweep/$(name)-test.c)))
