// SPDX-License-Identifier: GPL-2.0
/* Turns a board's look-ahead on for one stream. */
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "lookahead.h"
#include "util/util.h"

int lookahead_hold(struct lookahead *ahead, const struct controls *controls, bool wanted)
{
	const struct control *control = controls_find(controls, "main", LOOKAHEAD_CONTROL);
	const char *media = controls->board->media;

	*ahead = (struct lookahead){};
	if (!control)
		return 0;
	ahead->lock = open(media, O_RDONLY | O_CLOEXEC);
	if (ahead->lock < 0)
		return fail_errno("cannot open %s", media);
	if (flock(ahead->lock, LOCK_EX) ? fail_errno("cannot lock %s", media) :
					  control_get(control, &ahead->before)) {
		close(ahead->lock);
		return -1;
	}
	ahead->control = control;
	ahead->frames = wanted ? 1 : ahead->before;
	return control_set(control, ahead->frames);
}

void lookahead_release(struct lookahead *ahead)
{
	if (!ahead->control)
		return;
	control_set(ahead->control, ahead->before);
	close(ahead->lock);
	ahead->control = NULL;
}
