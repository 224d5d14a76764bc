# SPDX-License-Identifier: GPL-2.0-only
#
# What Kconfig would do, for a build outside the kernel's tree. Every option is
# on, unless make is given one as n: make CONFIG_STAR_TFT_WF57M=n

star-tft-drivers := EVE SSD1963 WF57M ILI2130 FT5X06
$(foreach name,$(star-tft-drivers),$(eval CONFIG_STAR_TFT_$(name) ?= m))
CONFIG_STAR_TFT_EVE_LOSSY ?= y

star-tft-check = $(if $(filter-out $2 n,$($1)),$(error star-tft: $1 is $2 or n, not '$($1)'))
$(foreach name,$(star-tft-drivers),$(call star-tft-check,CONFIG_STAR_TFT_$(name),m))
$(call star-tft-check,CONFIG_STAR_TFT_EVE_LOSSY,y)

star-tft-chosen := $(foreach name,$(star-tft-drivers), \
	$(if $(filter m,$(CONFIG_STAR_TFT_$(name))),$(name)))
CONFIG_STAR_TFT_DISPLAY := $(if $(filter EVE SSD1963 WF57M,$(star-tft-chosen)),m)
CONFIG_STAR_TFT_TOUCH := $(if $(filter ILI2130 FT5X06,$(star-tft-chosen)),m)

export $(addprefix CONFIG_STAR_TFT_,$(star-tft-drivers) EVE_LOSSY DISPLAY TOUCH)
subdir-ccflags-$(CONFIG_STAR_TFT_EVE_LOSSY) += -DCONFIG_STAR_TFT_EVE_LOSSY=1

# "make clean" reads no configuration, and works with any kernel.
ifdef CONFIG_MODULES
star-tft-lack := $(shell sh $(src)/drivers/compat/needs.sh $(VERSION).$(PATCHLEVEL) \
	$(objtree)/include/config/auto.conf $(star-tft-chosen))
$(if $(star-tft-lack),$(error star-tft: $(star-tft-lack)))
endif
