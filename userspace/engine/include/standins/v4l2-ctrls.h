/* SPDX-License-Identifier: GPL-2.0 */
/* V4L2's controls: those with one 32-bit value, and without clusters or events. */
#ifndef STANDINS_V4L2_CTRLS_H
#define STANDINS_V4L2_CTRLS_H

#include <linux/videodev2.h>

#include "list.h"
#include "sync.h"

struct v4l2_ctrl;

struct v4l2_ctrl_ops {
	int (*g_volatile_ctrl)(struct v4l2_ctrl *ctrl);
	int (*try_ctrl)(struct v4l2_ctrl *ctrl);
	int (*s_ctrl)(struct v4l2_ctrl *ctrl);
};

struct v4l2_ctrl {
	struct list_head node;
	struct v4l2_ctrl_handler *handler;
	struct v4l2_ctrl *cluster[1];
	const struct v4l2_ctrl_ops *ops;
	u32 id;
	const char *name;
	enum v4l2_ctrl_type type;
	s64 minimum, maximum, default_value;
	u64 step;
	u64 menu_skip_mask;
	const char * const *qmenu;
	const s64 *qmenu_int;
	unsigned long flags;
	bool is_int;
	bool call_notify;
	void *priv;
	s32 val;
	struct {
		s32 val;
	} cur;
};

struct v4l2_ctrl_config {
	const struct v4l2_ctrl_ops *ops;
	u32 id;
	const char *name;
	enum v4l2_ctrl_type type;
	s64 min, max, def;
	u64 step;
	u32 flags;
	u64 menu_skip_mask;
	const char * const *qmenu;
	const s64 *qmenu_int;
};

/* @ctrls lists its own controls. @refs holds those and the ones that were added. */
struct v4l2_ctrl_handler {
	struct mutex own_lock; /* the first value of @lock */
	struct mutex *lock;
	struct list_head ctrls;
	struct v4l2_ctrl **refs;
	unsigned int num_refs;
	void (*notify)(struct v4l2_ctrl *ctrl, void *priv);
	void *notify_priv;
	int error;
};

#define v4l2_ctrl_lock(ctrl)	mutex_lock((ctrl)->handler->lock)
#define v4l2_ctrl_unlock(ctrl)	mutex_unlock((ctrl)->handler->lock)

int v4l2_ctrl_handler_init(struct v4l2_ctrl_handler *handler, unsigned int hint);
void v4l2_ctrl_handler_free(struct v4l2_ctrl_handler *handler);
const char * const *v4l2_ctrl_get_menu(u32 id);
struct v4l2_ctrl *v4l2_ctrl_new_custom(struct v4l2_ctrl_handler *handler,
				       const struct v4l2_ctrl_config *config, void *priv);
int v4l2_ctrl_add_handler(struct v4l2_ctrl_handler *handler, struct v4l2_ctrl_handler *other,
			  bool (*filter)(const struct v4l2_ctrl *ctrl), bool from_other_dev);
struct v4l2_ctrl *v4l2_ctrl_find(struct v4l2_ctrl_handler *handler, u32 id);
void v4l2_ctrl_activate(struct v4l2_ctrl *ctrl, bool active);
void v4l2_ctrl_notify(struct v4l2_ctrl *ctrl, void (*notify)(struct v4l2_ctrl *ctrl, void *priv),
		      void *priv);
int v4l2_ctrl_modify_range(struct v4l2_ctrl *ctrl, s64 min, s64 max, u64 step, s64 def);
int __v4l2_ctrl_s_ctrl(struct v4l2_ctrl *ctrl, s32 value);
int v4l2_ctrl_s_ctrl(struct v4l2_ctrl *ctrl, s32 value);

/* The ioctls */
int v4l2_queryctrl(struct v4l2_ctrl_handler *handler, struct v4l2_queryctrl *query);
int v4l2_querymenu(struct v4l2_ctrl_handler *handler, struct v4l2_querymenu *query);
int v4l2_g_ctrl(struct v4l2_ctrl_handler *handler, struct v4l2_control *control);
int v4l2_s_ctrl(void *fh, struct v4l2_ctrl_handler *handler, struct v4l2_control *control);

#endif
