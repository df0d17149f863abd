/* SPDX-License-Identifier: GPL-2.0 */
/* Sub-devices, their pads, and the bridge that binds them. */
#ifndef STANDINS_V4L2_SUBDEV_H
#define STANDINS_V4L2_SUBDEV_H

#include <linux/media.h>
#include <linux/v4l2-subdev.h>

#include "i2c.h"
#include "v4l2-ctrls.h"

#define SUBDEV_MAX_PADS		9

enum media_pad_signal_type { PAD_SIGNAL_DEFAULT, PAD_SIGNAL_ANALOG, PAD_SIGNAL_DV };

struct media_pad {
	struct media_entity *entity;
	u16 index;
	enum media_pad_signal_type sig_type;
	unsigned long flags;
};

struct media_link {
	struct {
		struct media_device *mdev;
	} graph_obj;
	struct media_pad *sink;
	struct media_link *reverse;
	unsigned long flags;
};

struct media_entity_operations {
	const void *get_fwnode_pad;
	const void *link_setup;
	const void *link_validate;
};

struct media_entity {
	const char *name;
	u32 function;
	unsigned long flags;
	u16 num_pads;
	struct media_pad *pads;
	const struct media_entity_operations *ops;
};

#define MEDIA_DEV_NOTIFY_PRE_LINK_CH	0

struct media_device_ops {
	const void *link_notify;
};

struct media_device {
	struct device *dev;
	const struct media_device_ops *ops;
	struct mutex graph_mutex; /* held while an input is chosen */
	char model[32];
};

struct v4l2_fh;
struct v4l2_subdev;
struct v4l2_subdev_fh;

#define V4L2_DEVICE_NOTIFY_EVENT	_IOW('v', 2, struct v4l2_event)

struct v4l2_device {
	struct device *dev;
	struct media_device *mdev;
	void (*notify)(struct v4l2_subdev *sd, unsigned int notification, void *arg);
	void (*release)(struct v4l2_device *v4l2_dev);
};

struct v4l2_subdev_state {
	struct {
		struct v4l2_mbus_framefmt format;
		struct v4l2_rect compose;
	} pads[SUBDEV_MAX_PADS];
};

struct v4l2_subdev_core_ops {
	int (*log_status)(struct v4l2_subdev *sd);
	long (*command)(struct v4l2_subdev *sd, unsigned int command, void *arg);
	int (*interrupt_service_routine)(struct v4l2_subdev *sd, u32 status, bool *handled);
	const void *subscribe_event;
	const void *unsubscribe_event;
};

struct v4l2_subdev_video_ops {
	int (*g_tvnorms)(struct v4l2_subdev *sd, v4l2_std_id *std);
	int (*g_std)(struct v4l2_subdev *sd, v4l2_std_id *std);
	int (*s_std)(struct v4l2_subdev *sd, v4l2_std_id std);
	int (*querystd)(struct v4l2_subdev *sd, v4l2_std_id *std);
	int (*g_input_status)(struct v4l2_subdev *sd, u32 *status);
	int (*s_routing)(struct v4l2_subdev *sd, u32 input, u32 output, u32 config);
	const void *s_stream;
};

struct v4l2_subdev_vbi_ops {
	int (*g_vbi_data)(struct v4l2_subdev *sd, struct v4l2_sliced_vbi_data *data);
	const void *g_sliced_fmt;
};

/* Here and above, an operation without a type is one that only a device node would call. */
struct v4l2_subdev_pad_ops {
	int (*set_fmt)(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
		       struct v4l2_subdev_format *format);
	const void *enum_mbus_code;
	const void *get_fmt;
	const void *link_validate;
	const void *get_selection;
	const void *set_selection;
	const void *enable_streams;
	const void *disable_streams;
};

struct v4l2_subdev_ops {
	const struct v4l2_subdev_core_ops *core;
	const struct v4l2_subdev_video_ops *video;
	const struct v4l2_subdev_vbi_ops *vbi;
	const struct v4l2_subdev_pad_ops *pad;
};

struct v4l2_subdev_internal_ops {
	int (*init_state)(struct v4l2_subdev *sd, struct v4l2_subdev_state *state);
	int (*registered)(struct v4l2_subdev *sd);
	void (*unregistered)(struct v4l2_subdev *sd);
	const void *open;
};

enum { V4L2_SUBDEV_FL_HAS_DEVNODE = 4, V4L2_SUBDEV_FL_HAS_EVENTS = 8 };

struct v4l2_subdev {
	struct media_entity entity;
	char name[52];
	u32 flags;
	struct device *dev;
	struct v4l2_device *v4l2_dev;
	struct video_device *devnode;
	const struct v4l2_subdev_ops *ops;
	const struct v4l2_subdev_internal_ops *internal_ops;
	struct v4l2_ctrl_handler *ctrl_handler;
	struct mutex *state_lock;
	struct v4l2_subdev_state *active_state;
	struct list_head async_list;
};

#define v4l2_subdev_has_op(sd, group, op)	((sd)->ops->group && (sd)->ops->group->op)
#define v4l2_subdev_call(sd, group, op, ...)					\
	({									\
		struct v4l2_subdev *_sd = (sd);					\
										\
		!_sd ? -ENODEV : !v4l2_subdev_has_op(_sd, group, op) ? -ENOIOCTLCMD :	\
				 _sd->ops->group->op(_sd, ##__VA_ARGS__);	\
	})
#define v4l2_subdev_call_state_active(sd, group, op, ...)			\
	({									\
		struct v4l2_subdev *_locked = (sd);				\
		int _ret;							\
										\
		mutex_lock(_locked->state_lock);				\
		_ret = v4l2_subdev_call(_locked, group, op, _locked->active_state, __VA_ARGS__); \
		mutex_unlock(_locked->state_lock);				\
		_ret;								\
	})

#define v4l2_subdev_get_locked_active_state(sd)		((sd)->active_state)
#define v4l2_subdev_state_get_format(state, pad)	(&(state)->pads[pad].format)
#define v4l2_subdev_state_get_compose(state, pad)	(&(state)->pads[pad].compose)
#define v4l2_subdev_cleanup(sd)				kfree((sd)->active_state)
#define v4l2_subdev_notify_event(sd, event) \
	v4l2_subdev_notify(sd, V4L2_DEVICE_NOTIFY_EVENT, (void *)(event))
#define media_entity_to_v4l2_subdev(e)	container_of(e, struct v4l2_subdev, entity)
#define v4l2_info(sd, ...)		dev_printk(LOGLEVEL_INFO, (sd)->dev, __VA_ARGS__)
#define v4l2_device_put(v4l2_dev)	((v4l2_dev)->release(v4l2_dev))

int media_entity_pads_init(struct media_entity *entity, u16 num_pads, struct media_pad *pads);
void v4l2_i2c_subdev_init(struct v4l2_subdev *sd, struct i2c_client *client,
			  const struct v4l2_subdev_ops *ops);
int v4l2_subdev_init_finalize(struct v4l2_subdev *sd);
void v4l2_subdev_notify(struct v4l2_subdev *sd, unsigned int notification, void *arg);
int v4l2_device_register(struct device *dev, struct v4l2_device *v4l2_dev);

struct v4l2_async_notifier;

struct v4l2_async_connection {
	struct list_head link;
	struct fwnode_handle *fwnode;
	struct v4l2_subdev *sd;
};

struct v4l2_async_notifier_operations {
	int (*bound)(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
		     struct v4l2_async_connection *connection);
	void (*unbind)(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
		       struct v4l2_async_connection *connection);
	int (*complete)(struct v4l2_async_notifier *notifier);
};

struct v4l2_async_notifier {
	const struct v4l2_async_notifier_operations *ops;
	struct v4l2_device *v4l2_dev;
	struct list_head connections;
};

/* A bridge must come after its sub-devices and go before them, as a loaded board does. */
void v4l2_async_nf_init(struct v4l2_async_notifier *notifier, struct v4l2_device *v4l2_dev);
void *v4l2_async_nf_add(struct v4l2_async_notifier *notifier, struct fwnode_handle *node,
			size_t size);
int v4l2_async_nf_register(struct v4l2_async_notifier *notifier);
void v4l2_async_nf_unregister(struct v4l2_async_notifier *notifier);
void v4l2_async_nf_cleanup(struct v4l2_async_notifier *notifier);
int v4l2_async_register_subdev(struct v4l2_subdev *sd);
void v4l2_async_unregister_subdev(struct v4l2_subdev *sd);

#define v4l2_async_subdev_nf_init(notifier, sd)	v4l2_async_nf_init(notifier, NULL)
#define v4l2_async_nf_add_fwnode(notifier, node, type) \
	((type *)v4l2_async_nf_add(notifier, node, sizeof(type)))
#define v4l2_async_nf_add_fwnode_remote		v4l2_async_nf_add_fwnode

#endif
