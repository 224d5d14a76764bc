# SPDX-License-Identifier: GPL-2.0-only
#
# What the guest runs, built into $(out). The top Makefile calls this, with the
# folders of the kernel's build and of the root file system.
#
# GUEST=demo leaves the selftests out. GUEST=clients has tests/clients/ instead,
# and GUEST=bench the benchmark.
# EXTRA names a folder to lay over the guest's root.

out := build/rig-$(KERNEL)$(GUEST:%=-%)$(if $(COVERAGE),-coverage)
guest := build/guest
payload := $(out)/initramfs/payload

cc := aarch64-linux-gnu-gcc
cflags := -O2 -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare -Werror -D_GNU_SOURCE \
	-Wno-missing-field-initializers -pthread -MMD -MP -Itests -Itests/selftests/lib

library := $(patsubst %.c,$(guest)/%.o,tests/ktap.c $(wildcard tests/selftests/lib/*.c))
selftests := $(filter-out tests/selftests/lib/%,$(wildcard tests/selftests/*/*.c tests/selftests/*/*.sh))
scripts := $(filter-out %.c %.h %/init,$(wildcard tests/rig/guest/*))

# tests/selftests/AREA/NAME.* becomes AREA-NAME.
name-of = $(guest)/bin/$(subst /,-,$(basename $(1:tests/selftests/%=%)))
benchmarks := $(guest)/tool/bench-eve $(guest)/tool/bench-ssd1963 $(guest)/tool/bench-wf57m
programs := $(guest)/bin/rig
ifeq ($(GUEST),)
programs += $(filter-out %-wf57m,$(benchmarks))
programs += $(foreach source,$(selftests),$(call name-of,$(source)))
else ifeq ($(GUEST),clients)
programs += $(guest)/bin/scene $(guest)/tool/bench-eve $(guest)/bin/bench-play
else ifeq ($(GUEST),bench)
programs += $(filter $(addprefix %-,$(DRIVERS)),$(benchmarks)) $(guest)/bin/bench-play
endif

ifneq ($(filter-out demo clients bench,$(GUEST)),)
$(error GUEST is clients or empty, not '$(GUEST)')
endif

all: $(out)/initramfs.cpio $(out)/board.dtb

$(guest)/%.o: %.c
	@mkdir -p $(@D)
	$(cc) $(cflags) -c -o $@ $<

$(guest)/libtest.a: $(library)
	@rm -f $@
	aarch64-linux-gnu-ar rcs $@ $^

define selftest
ifeq ($(suffix $1),.c)
$(call name-of,$1): $(guest)/$(1:.c=.o) $(guest)/libtest.a
	@mkdir -p $$(@D)
	$(cc) -pthread -o $$@ $$^
else
$(call name-of,$1): $1
	install -D $$< $$@
endif
endef
$(foreach source,$(selftests),$(eval $(call selftest,$(source))))

$(guest)/bin/rig: $(guest)/tests/rig/guest/rig.o
$(guest)/bin/scene: $(guest)/tests/clients/scene.o
$(guest)/bin/bench-play: $(guest)/tests/bench/play.o
$(guest)/bin/rig $(guest)/bin/scene: $(guest)/tests/rig/guest/png.o
$(guest)/bin/rig $(guest)/bin/scene $(guest)/bin/bench-play: $(guest)/libtest.a
	@mkdir -p $(@D)
	$(cc) -o $@ $(filter %.o,$^) $(guest)/libtest.a

# The benchmark runs in the guest too, to count instructions and to be compared
# with the module. As in the kernel, plain code gets no vector registers.
$(benchmarks): FORCE
	$(MAKE) -f tests/host/Makefile out=$(guest) tool-cc='$(cc) -O2 -fno-tree-vectorize' $@

-include $(shell find $(guest)/tests -name '*.d' 2>/dev/null)

# Kbuild writes beside its sources, so each kernel gets a copy of them.
# DRIVERS='eve touch' leaves the other drivers out, to save time.
drivers := $(if $(DRIVERS),common compat display $(DRIVERS),$(notdir $(wildcard drivers/*)))
sources := Kbuild tests/Kbuild tests/kunit/Kbuild tests/damage.h \
	$(shell find $(drivers:%=drivers/%) tests/models tests/rig/board \
	-name '*.[ch]' ! -name '*.mod.c' -o -name Kbuild -o -name '*.sh' -o -name '*.mk' 2>/dev/null) \
	$(wildcard $(drivers:%=tests/kunit/%*))

modules:
	mkdir -p $(out)/modules
	find $(out)/modules \( -name '*.[ch]' ! -name '*.mod.c' -o -name Kbuild \) -delete
	cp --parents --preserve=timestamps -t $(out)/modules $(sources)
	$(MAKE) -C $(kernel) M=$(CURDIR)/$(out)/modules ARCH=arm64 \
		CROSS_COMPILE=aarch64-linux-gnu- STAR_TFT_RIG=1 KCFLAGS=-Werror \
		$(if $(COVERAGE),STAR_TFT_COVERAGE=1) modules

# vkms stands in for HDMI, and Debian does not build it.
vkms := $(if $(filter stock-clients,$(KERNEL)-$(GUEST)),$(out)/vkms/vkms.ko)
$(out)/vkms/vkms.ko: $(kernel)/Makefile
	rm -rf $(@D)
	mkdir -p $(out)
	source=$$(tests/rig/kernel.sh source 6.12) && cp -r "$$source/drivers/gpu/drm/vkms" $(@D)
	$(MAKE) -C $(kernel) M=$(CURDIR)/$(@D) CONFIG_DRM_VKMS=m modules

release = $(file <$(kernel)/include/config/kernel.release)
moddir = $(payload)/usr/lib/modules/$(release)

$(out)/initramfs.cpio: modules $(programs) $(vkms)
	rm -rf $(out)/initramfs
	mkdir -p $(moddir)/extra $(payload)/rig/bin $(payload)/src/build $(out)/initramfs/bin
	cp $(root)/tree/usr/bin/busybox $(out)/initramfs/bin/
	cp tests/rig/guest/init $(out)/initramfs/
	cp $(programs) $(scripts) $(payload)/rig/bin/
	cp -r tests/selftests/lib/*.sh tests/rig/modules $(payload)/rig/
	cp -r dts $(wildcard scripts) $(payload)/src/
	cp -r build/overlays build/test-overlays $(payload)/src/build/
	cd $(kernel) && sed 's/\.o$$/.ko/' modules.order | xargs -r cp -t $(CURDIR)/$(moddir)
	cd $(out)/modules && sed 's/\.o$$/.ko/' modules.order | xargs cp -t $(CURDIR)/$(moddir)/extra
ifeq ($(GUEST),clients)
	cp -r tests/clients $(payload)/rig/
	sh scripts/stage.sh $(payload)/usr/local $(out)/source
endif
ifeq ($(KERNEL),stock)
	$(if $(vkms),cp $(vkms) $(moddir)/extra/)
	tests/rig/stock.sh modules $(kernel) $(out)/initramfs/modules $(moddir)/extra/*.ko
endif
	[ -z "$$EXTRA" ] || cp -rT -- "$$EXTRA" $(payload)
	cp $(kernel)/modules.builtin $(kernel)/modules.builtin.modinfo $(moddir)/
	touch $(moddir)/modules.order
	/sbin/depmod -b $(payload)/usr $(release)
	cd $(out)/initramfs && find . | cpio --quiet -o -H newc -R 0:0 >../initramfs.new
	mv $(out)/initramfs.new $@
	ln -sfn $(kernel)/arch/arm64/boot/Image $(out)/Image
	ln -sfn $(root)/ram.img $(out)/ram.img

$(out)/board.dtb: tests/rig/board.dtsi tests/rig/machine.py
	@mkdir -p $(@D)
	python3 tests/rig/machine.py $@.virt
	dtc -q -I dtb -O dts $@.virt | cat - $< | dtc -q -@ -o $@

.PHONY: all modules FORCE
