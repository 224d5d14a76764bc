# SPDX-License-Identifier: GPL-2.0-only
#
# Installing and packaging, and their tests. PANEL reaches the scripts through
# the environment, so that no shell reads it as a command.

targets += install uninstall deb test-kernels test-dkms test-install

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
