# SPDX-License-Identifier: GPL-2.0-only
#
# Installing and packaging, and their tests. PANEL reaches the scripts through
# the environment, so that no shell reads it as a command.

targets += install uninstall deb test-kernels test-dkms test-install

# "make install PANEL=x rotate=90 invx" stands for PANEL=x,rotate=90,invx. Every
# word that is not known here counts as a parameter, so that star-tft refuses a
# misspelt one.
ifneq ($(filter install,$(MAKECMDGOALS)),)
not-parameters := $(text-variables) KDIR KERNEL JOBS V DESTDIR PREFIX STAR_TFT_% \
	MAKE% MFLAGS GNUMAKEFLAGS SHELL VPATH .% \
	ARCH CROSS_COMPILE CC CFLAGS CPPFLAGS LDFLAGS KCFLAGS LLVM W \
	PATH TMPDIR LANG LC_% %_proxy %_PROXY
comma := ,
parameter-names := $(sort $(foreach .name,$(filter-out $(not-parameters),$(.VARIABLES)), \
	$(if $(findstring command line,$(origin $(.name))),$(.name))))
parameter-flags := $(filter-out $(targets) build/%,$(MAKECMDGOALS))

ifneq ($(parameter-names)$(parameter-flags),)
ifeq ($(PANEL),)
$(error '$(strip $(parameter-names) $(parameter-flags))' is no variable or target of ours. \
	If it is a panel's parameter, give PANEL=name too)
endif
parameters := $(foreach .name,$(parameter-names) $(parameter-flags),,$(.name)$(if \
	$(filter $(.name),$(parameter-names)),=$(value $(.name))))
override PANEL := $(PANEL)$(subst $() $(comma),$(comma),$(parameters))
# make evaluates a variable in order to export it.
unexport $(parameter-names)
.DEFAULT:
	@:
endif
MAKEOVERRIDES :=
endif

install uninstall:
	@sh scripts/install.sh $@

deb:
	@sh scripts/deb.sh

test-kernels:
	@tests/install/kernels.sh

test-dkms:
	@tests/install/dkms.sh

test-install: deb
	@tests/install/stock-kernel.sh
