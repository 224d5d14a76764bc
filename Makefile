# SPDX-License-Identifier: GPL-2.0-only
#
# "make help" lists the targets; Kbuild describes the modules.

# Yocto calls it KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
# The demo and the clients' guest need none of the checks in the rig's own kernel.
quick-kernel := $(or $(KERNEL),stock)
KERNEL ?= $(if $(GUEST),stock,6.12)
JOBS ?= $(shell nproc)

# These reach the scripts as text, through the environment.
text-variables := PANEL BOARD RUN TRACE PROFILE ONLY USE EXTRA PACKAGES DESTDIR PREFIX
$(foreach name,$(text-variables),$(eval override export $(name) := $$(value $(name))))
export KERNEL JOBS
# Kbuild has its own meaning for V, and none for the rest. The spaces in a value are
# hidden meanwhile: one that ends in a space, as Yocto's LD does, would swallow the next.
MAKEOVERRIDES := $(subst <space>,\ ,$(filter-out V=% $(text-variables:%=%=%), \
	$(subst \ ,<space>,$(MAKEOVERRIDES))))

need = . scripts/lib.sh && need
rig-build = build/rig-$(KERNEL)$(GUEST:%=-%)$(if $(COVERAGE),-coverage)
rig-root = tests/$(if $(filter clients,$(GUEST)),clients,rig)/root.sh

modules modules_install:
	@[ -e "$(KDIR)/Makefile" ] || { echo "star-tft: there is no kernel to build for in $(KDIR);" \
		"install its headers, or name it with KERNEL_SRC=dir" >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" $@

ifneq ($(filter modules,$(MAKECMDGOALS)),)
modules_install: modules
endif

help:
	@echo 'make [KDIR=dir]           the modules, for the running kernel or those headers'
	@echo 'make modules_install, make in-tree KERNEL_SRC=dir, make install DESTDIR=dir'
	@echo '                          for a product image: see Documentation/product.md'
	@echo 'make dtbs                 the overlays, into build/overlays/'
	@echo 'make install PANEL=name [parameter=value...] [USE=console|desktop|"kiosk COMMAND"]'
	@echo '                          on a Raspberry Pi, as root; also uninstall and deb'
	@echo 'make demo PANEL=name      a picture of a modelled panel, into build/demo/'
	@echo 'make run PANEL=name RUN=script [GUEST=clients [PACKAGES=names]] [EXTRA=dir]'
	@echo 'make bench PANEL=name [TRACE=file] [PROFILE=nominal|slow]'
	@echo '                          [MEASURE=instructions|module|encoders]'
	@echo 'make touch-faults         our touch drivers and the stock ones under faults'
	@echo 'make kunit, make kselftest-install [INSTALL_PATH=dir] [CROSS_COMPILE=prefix]'
	@echo 'make test test-clients test-product lint fuzz soak mutants coverage'
	@echo '                          see Documentation/testing.md'

clean:
	rm -rf build
	find . -path ./.git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name modules.order \
		-o -name Module.symvers \) -exec rm -f {} +

overlays := $(patsubst dts/%-overlay.dts,build/overlays/%.dtbo,$(wildcard dts/*-overlay.dts))
test-overlay-sources := $(wildcard tests/selftests/*/*-overlay.dts)
test-overlays := $(patsubst %-overlay.dts,build/test-overlays/%.dtbo,$(notdir $(test-overlay-sources)))
vpath %-overlay.dts dts $(dir $(test-overlay-sources))

# Fragments lack the context that these checks want, and parameters only look like GPIOs.
dtc-flags := -@ -Wno-unit_address_vs_reg -Wno-gpios_property -Wno-reg_format \
	-Wno-avoid_default_addr_size -Wno-interrupts_property

define compile-overlay
	@mkdir -p $(@D)
	@cpp -nostdinc -undef -x assembler-with-cpp -Idts -o $@.dts $<
	@dtc $(dtc-flags) -I dts -O dtb -o $@ $@.dts
	@rm $@.dts
endef

build/overlays/%.dtbo: %-overlay.dts $(wildcard dts/*.dtsi dts/*.h) | need-dtc
	$(compile-overlay)

build/test-overlays/%.dtbo: %-overlay.dts $(wildcard dts/*.dtsi dts/*.h dts/*.dts) | need-dtc
	$(compile-overlay)

need-dtc:
	@command -v dtc >/dev/null && command -v cpp >/dev/null || { $(need) device-tree-compiler cpp; }

dtbs: $(overlays)

# The kernel takes an overlay only once its parameters have been resolved.
build/test-overlays/at-run-time.dtbo: build/overlays/raystar-rff500f.dtbo
	@$(need) python3
	@mkdir -p $(@D)
	@tests/rig/dtparams.py $< $@

rig: dtbs $(test-overlays) build/test-overlays/at-run-time.dtbo
	@$(need) qemu-system-arm device-tree-compiler cpio kmod python3
	@mkdir -p build/overlays build/test-overlays
	@kernel=$$(tests/rig/kernel.sh build "$$KERNEL") && root=$$($(rig-root)) && \
	echo "star-tft: building the modules and the guest's programs" >&2 && \
	env -u V flock build $(MAKE) -s -j$(JOBS) -f tests/rig/Makefile kernel="$$kernel" root="$$root"

# Before the long builds, not after them.
check-panel:
	@name=$${PANEL%%[,+]*}; [ -e "dts/$$name-overlay.dts" ] || { \
		echo "star-tft: PANEL must be one of: $(basename $(notdir $(overlays)))" >&2; exit 1; }

demo: check-panel
	@$(MAKE) --no-print-directory rig KERNEL=$(quick-kernel) GUEST=demo \
		DRIVERS="$$(tests/rig/panel-drivers.sh)"
	@python3 tests/rig/run.py build/rig-$(quick-kernel)-demo $@

run: check-panel rig
	@python3 tests/rig/run.py $(rig-build) $@

test: rig
	@python3 tests/rig/suites.py $(rig-build)

test-clients:
	@$(MAKE) --no-print-directory rig KERNEL=stock GUEST=clients
	@python3 tests/rig/suites.py build/rig-stock-clients tests/clients/suites

kunit:
	@tests/product/kernel.sh kunit $${ONLY:+"$$ONLY"}

kselftest-install:
	@tests/selftests/install.sh

test-product:
	@tests/product/run.sh

soak: rig
	@TAG=soak python3 tests/rig/suites.py $(rig-build)

coverage:
	rm -rf build/test
	$(MAKE) test COVERAGE=1
	@python3 tests/rig/coverage.py build/rig-$(KERNEL)-coverage

lint:
	@tests/lint.sh $(CHECKS)

fuzz:
	@tests/fuzz/run.sh

mutants:
	@python3 tests/mutants/mutate.py

touch-faults: rig
	@PYTHONPATH=tests/rig python3 tests/selftests/touch/fault-table.py $(rig-build)

bench: check-panel
	@tests/bench/bench.sh "$$PANEL" "$${PROFILE:-nominal}" $${TRACE:+"$$TRACE"}

targets := modules modules_install help clean need-dtc dtbs rig check-panel demo run test soak coverage \
	lint fuzz test-clients kunit kselftest-install test-product mutants bench touch-faults

-include scripts/install.mk scripts/parameters.mk

.PHONY: $(targets)
