# SPDX-License-Identifier: GPL-2.0-only
#
# Installing and packaging, and their tests. PANEL reaches the scripts through
# the environment, so that no shell reads it as a command.

targets += install uninstall in-tree deb test-kernels test-dkms test-install

install uninstall:
	@sh scripts/$(if $(DESTDIR),destdir,install).sh $@

in-tree:
	@sh scripts/in-tree.sh "$$KERNEL_SRC"

deb:
	@sh scripts/deb.sh

test-kernels:
	@tests/install/kernels.sh

test-dkms:
	@tests/install/dkms.sh

test-install: deb
	@tests/install/stock-kernel.sh
