# SPDX-License-Identifier: GPL-2.0-only
#
# The selftests as a kselftest collection, on the lib.mk in $(KERNEL_SRC). The top
# Makefile's "kselftest-install" calls this.
#
# The tests are the programs of panel/, which need no model, and one script for
# each suite of the rig. The programs that those scripts call are in bin/.

ifeq ($(KERNEL_SRC),)
$(error name a kernel's source, for its lib.mk: KERNEL_SRC=dir)
endif
OUTPUT ?= $(abspath ../../build/kselftest-objects)

sources := $(filter-out lib/%,$(wildcard */*.c */*.sh))
name-of = $(subst /,-,$(basename $1))
model-free := $(foreach source,$(filter panel/%,$(sources)),$(call name-of,$(source)))
program-of = $(OUTPUT)/$(if $(filter panel/%,$1),,bin/)$(call name-of,$1)
library := $(patsubst %.c,$(OUTPUT)/%.o,ktap.c $(wildcard lib/*.c))
suites := $(shell python3 wrappers.py)

TEST_GEN_PROGS := $(model-free) $(suites)
TEST_GEN_FILES := bin
TEST_FILES := lib/ktap.sh

CFLAGS += -O2 -Wall -pthread -I.. -Ilib
OVERRIDE_TARGETS := 1
include $(KERNEL_SRC)/tools/testing/selftests/lib.mk

vpath ktap.c ..
$(OUTPUT)/%.o: %.c $(wildcard ../ktap.h */*.h)
	@mkdir -p $(@D)
	$(COMPILE.c) -o $@ $<

$(OUTPUT)/libtest.a: $(library)
	$(RM) $@
	$(AR) rcs $@ $^

$(foreach source,$(filter %.c,$(sources)), \
	$(eval $(call program-of,$(source)): $(OUTPUT)/$(source:.c=.o) $(OUTPUT)/libtest.a; \
		@mkdir -p $$(@D) && $$(CC) -pthread $$(LDFLAGS) -o $$@ $$^))
$(foreach source,$(filter %.sh,$(sources)), \
	$(eval $(call program-of,$(source)): $(source); install -D $$< $$@))
$(OUTPUT)/bin: $(foreach source,$(filter-out panel/%,$(sources)),$(call program-of,$(source)))

$(suites:%=$(OUTPUT)/%) &: wrappers.py $(wildcard */suites)
	python3 wrappers.py $(OUTPUT)
