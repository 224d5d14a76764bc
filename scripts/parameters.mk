# SPDX-License-Identifier: GPL-2.0-only
#
# "make install PANEL=x rotate=90 invx" stands for PANEL=x,rotate=90,invx, and so it
# does after demo, run and bench. Every word that is not known here counts as a
# parameter, so that a misspelt one is refused.

ifneq ($(filter install demo run bench,$(MAKECMDGOALS)),)
not-parameters := $(text-variables) KDIR KERNEL KERNEL_SRC JOBS V STAR_TFT_% \
	MAKE% MFLAGS GNUMAKEFLAGS SHELL VPATH .% \
	ARCH CROSS_COMPILE CC CFLAGS CPPFLAGS LDFLAGS KCFLAGS LLVM W \
	PATH TMPDIR LANG LC_% %_proxy %_PROXY
# The rig and the builders of images have many more variables, all in capitals.
ifeq ($(if $(DESTDIR),,$(filter install,$(MAKECMDGOALS))),)
not-parameters += $(addsuffix %,A B C D E F G H I J K L M N O P Q R S T U V W X Y Z)
endif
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
