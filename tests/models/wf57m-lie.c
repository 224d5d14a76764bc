// SPDX-License-Identifier: GPL-2.0-only
/*
 * WF57M model: where it can lie, and which lies would trouble a plain driver.
 */

#include "wf57m-state.h"

/* Even a simple picture takes this many commands. */
#define PLAIN_COMMANDS		100

const char *const wfm_waits[WFM_WAIT_COUNT + 1] = {
	[WFM_WAIT_BOOT]		= "boot",
	[WFM_WAIT_PIXEL]	= "pixel",
	[WFM_WAIT_LINE]		= "line",
	[WFM_WAIT_RECTANGLE]	= "rectangle",
	[WFM_WAIT_ERASE]	= "erase",
	[WFM_WAIT_TEXT]		= "text",
	[WFM_WAIT_COMMAND]	= "other-command",
	[WFM_WAIT_ACK]		= "ack",
	[WFM_WAIT_REPORT]	= "touch-report",
};

void wfm_site_name(struct model *m, u32 site, char *buf, size_t size)
{
	switch (site) {
	case WFM_SITE_BUSY:
		snprintf(buf, size, "the busy poll's answer");
		break;
	case WFM_SITE_ANSWER:
		snprintf(buf, size, "an ACK or NAK");
		break;
	case WFM_SITE_EVENT:
		snprintf(buf, size, "a switch message");
		break;
	case WFM_SITE_QUERY:
		snprintf(buf, size, "a query's text");
		break;
	default:
		snprintf(buf, size, "byte %u of a touch report", site & 0xff);
	}
}

static bool corrupts_report(const struct wfm *w, u32 site)
{
	const struct model *m = &w->model;

	return model_lie_changes(m, site, 0xff, 0x41) ||
	       model_lie_changes_position(m, site + 1, site + 2, 0xff, w->sw.range_x - 1) ||
	       model_lie_changes_position(m, site + 3, site + 4, 0xff, w->sw.range_y - 1);
}

/* The module has no id that a driver could require. */
u32 wfm_lie_harms(struct model *m)
{
	const struct wfm *w = to_wfm(m);
	u32 harms = 0;

	/*
	 * No time is documented, so even a plain driver waits for each ACK, or for
	 * the busy bit to fall. It waits without limit, so slowness is no trouble,
	 * but one wrong answer stops it or loses a command.
	 */
	if (model_lie_changes(m, WFM_SITE_ANSWER, 0xff, 0x06) ||
	    model_lie_hits(m, WFM_SITE_BUSY, BIT(0)) || model_lie_garbles(m, PLAIN_COMMANDS))
		harms |= MODEL_HARMS_PICTURE;

	/* A driver that is stuck in that wait reads no touch either. */
	if (harms || corrupts_report(w, WFM_SITE_SPI_TOUCH) || corrupts_report(w, WFM_SITE_UART_TOUCH))
		harms |= MODEL_HARMS_TOUCH;

	return harms;
}
