# SPDX-License-Identifier: GPL-2.0-only
#
# Programs that run on the build machine. Each *.mk here and in models/ adds its
# own to a list and names their sources, from the top of the tree:
#
#   host-tests += NAME	sanitizers on; "make test" runs it and reads its KTAP
#   host-tools += NAME	optimised as the kernel is, for measuring
#   fuzzers += NAME	libFuzzer; "make fuzz" runs it
#   NAME-src, NAME-cflags, NAME-libs
#   NAME-objdir		for programs with the same NAME-cflags to share their objects

out := build/host

# The kernel headers that pure files may name; kernel.h stands in for them.
kernel-headers := align array_size bitfield bitops bitrev bits build_bug cleanup compiler \
	container_of crc32 export kernel limits log2 math math64 minmax sizes sprintf stdarg \
	string time64 unaligned units
stubs := $(kernel-headers:%=$(out)/include/linux/%.h) $(out)/include/asm/neon.h \
	$(out)/include/asm/simd.h

flags := -std=gnu11 -g -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare \
	-Wno-missing-field-initializers -Werror -fno-strict-aliasing \
	-funsigned-char -D_GNU_SOURCE -MMD -MP -include tests/host/kernel.h \
	-I$(out)/include -Itests -Itests/host/neon -DCONFIG_STAR_TFT_EVE_LOSSY=1
sanitize := -fsanitize=address,undefined -fno-sanitize-recover=all

test-cc := gcc -O1 $(sanitize)
# The kernel's plain code has no vector registers, so neither has a measurement's.
tool-cc := gcc -O2 -fno-tree-vectorize
fuzz-cc := clang -O1 $(sanitize) -fsanitize=fuzzer

include $(wildcard tests/host/*.mk tests/host/models/*.mk)

# program KIND, NAME, EXTRA SOURCES
define program
$2-objdir ?= $2
$2-objs := $$(patsubst %.c,$(out)/$1.obj/$$(if $$($2-cflags),$$($2-objdir)/)%.o,$$($2-src) $3)
$(out)/$1/$2: $$($2-objs)
	@mkdir -p $$(@D)
	$$($1-cc) -o $$@ $$^ $$($2-libs)
$(out)/$1.obj/$$($2-objdir)/%.o: %.c | $(stubs)
	@mkdir -p $$(@D)
	$$($1-cc) $$($2-cflags) $(flags) -c -o $$@ $$<
$(out)/$1.obj/%.o: %.c | $(stubs)
	@mkdir -p $$(@D)
	$$($1-cc) $(flags) -c -o $$@ $$<
-include $$($2-objs:.o=.d)
endef

$(foreach name,$(host-tests),$(eval $(call program,test,$(name),tests/ktap.c)))
$(foreach name,$(host-tools),$(eval $(call program,tool,$(name))))
$(foreach name,$(fuzzers),$(eval $(call program,fuzz,$(name))))

$(stubs):
	@mkdir -p $(@D)
	@touch $@

list-host-tests:
	@echo $(host-tests)

list-fuzzers:
	@echo $(fuzzers)

.PHONY: list-host-tests list-fuzzers
