/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the checks can find. They only count symptoms, and send again what was
 * wrong. ../eve-ladder.c decides on every further remedy.
 */

#ifndef EVE_SYMPTOM_H
#define EVE_SYMPTOM_H

/**
 * enum eve_symptom - something that was found wrong
 * @EVE_MISREAD: another read contradicted a read
 * @EVE_UNREADABLE: no answer could be confirmed, however often it was read
 * @EVE_ODD_REGISTER: a register does not read as it was just written
 * @EVE_NO_VIDEO: REG_FRAMES stands still
 * @EVE_BAD_PATTERN: a test pattern arrives when it is written slowly, but not fast
 * @EVE_WRONG_CRC: the CRC of some rows is wrong, with copies and fills in use
 * @EVE_BAD_WRITE: pixels that were plainly written read back wrong
 * @EVE_WRONG_IN_MOTION: RAM_G was found wrong while a lossy frame was shown
 * @EVE_FALSE_CRC: the CRC of some rows is wrong, but they read back right
 * @EVE_STALL: the co-processor faulted or hung, and was restarted
 * @EVE_HANG: the co-processor runs no command after that restart
 * @EVE_COPY_UNPROVEN: copies and fills have not passed the self-test
 * @EVE_CRC_UNPROVEN: the CRC has not passed the self-test
 * @EVE_SYMPTOMS: the number of symptoms
 */
enum eve_symptom {
	EVE_MISREAD,
	EVE_UNREADABLE,
	EVE_ODD_REGISTER,
	EVE_NO_VIDEO,
	EVE_BAD_PATTERN,
	EVE_WRONG_CRC,
	EVE_BAD_WRITE,
	EVE_WRONG_IN_MOTION,
	EVE_FALSE_CRC,
	EVE_STALL,
	EVE_HANG,
	EVE_COPY_UNPROVEN,
	EVE_CRC_UNPROVEN,
	EVE_SYMPTOMS
};

#endif
