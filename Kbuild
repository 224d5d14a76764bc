# SPDX-License-Identifier: GPL-2.0-only

# A tree may leave drivers out, as the rig's copy does.
star-tft-folders := $(patsubst $(src)/%Kbuild,%,$(wildcard $(src)/drivers/*/Kbuild))

ifdef KBUILD_EXTMOD
include $(src)/drivers/compat/external.mk
obj-m += $(star-tft-folders)
else
obj-y += $(star-tft-folders)
obj-$(CONFIG_STAR_TFT_KUNIT_TEST) += tests/kunit/
endif

star-tft-features := $(shell sh $(src)/drivers/compat/probe.sh $(srctree))
subdir-ccflags-y += $(star-tft-features)

# The test modules are built only for the rig.
ifdef STAR_TFT_RIG
obj-m += tests/
endif

ifdef STAR_TFT_COVERAGE
subdir-ccflags-y += -fprofile-arcs -ftest-coverage
endif
