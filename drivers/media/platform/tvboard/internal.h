/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TVBOARD_INTERNAL_H
#define TVBOARD_INTERNAL_H

#include <linux/platform_device.h>
#include <linux/property.h>
#include <media/tvchips/tvboard.h>

#define TVBOARD_NAMED_I2C	"tvchips,named-i2c"
#define TVBOARD_NAMED_GPIO	"tvchips,named-gpio"
#define TVBOARD_CAPTURE_DEVICE	"tvchips,capture-device"
#define TVBOARD_CAPTURE_NAME	"tvchips,capture-name"
#define TVBOARD_NAME_SIZE	sizeof_field(struct media_device, model)

static inline bool tvboard_is_compatible(struct fwnode_handle *fwnode, const char *compatible)
{
	const char *names[4];
	int count = fwnode_property_read_string_array(fwnode, "compatible", names,
						      ARRAY_SIZE(names));

	/* fwnode_property_match_string() allocates, and so may say no for lack of memory. */
	return count > 0 && match_string(names, count, compatible) >= 0;
}

/* The board of a device that is bound. */
static inline struct tvboard *tvboard_of(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct tvboard, v4l2_dev);
}

static inline bool tvboard_is_missing(const struct tvboard_part *part)
{
	return part->kind == TVBOARD_CHIP && !READ_ONCE(part->sd);
}

extern struct platform_driver tvboard_adapter_driver;
extern const struct tvboard_ops tvboard_caption_ops;
extern const struct media_device_ops tvboard_media_ops;

int tvboard_adapters_watch(void);
void tvboard_adapters_unwatch(void);
bool tvboard_i2c_has(const void *data, int (*match)(struct device *, const void *));
bool tvboard_adapter_is_absent(struct fwnode_handle *bus);

bool tvboard_is_foreign(struct fwnode_handle *chip);
bool tvboard_gets_client(struct fwnode_handle *chip);
const char *tvboard_chip_type(struct fwnode_handle *chip);

const char *tvboard_node_label(struct fwnode_handle *fwnode);
const char *tvboard_name(struct device *dev);
void tvboard_report_missing(struct tvboard *board, struct tvboard_part *part);

int tvboard_read_graph(struct tvboard *board);
void tvboard_put_graph(struct tvboard *board);
struct tvboard_part *tvboard_find_part(struct tvboard *board, struct fwnode_handle *fwnode);
v4l2_std_id tvboard_connector_norms(struct fwnode_handle *connector);
int tvboard_link_graph(struct tvboard *board);

int tvboard_inputs_start(struct tvboard *board);
void tvboard_inputs_stop(struct tvboard *board);

int tvboard_mux_read(struct tvboard *board, struct tvboard_part *mux);
int tvboard_mux_get(struct tvboard *board, struct tvboard_part *mux);
void tvboard_mux_put(struct tvboard_part *mux);
int tvboard_mux_select(struct tvboard_part *mux, unsigned int port);

int tvboard_output_read(struct tvboard *board);
int tvboard_output_link(struct tvboard *board);
void tvboard_output_follow(struct tvboard *board, v4l2_std_id std);

int tvboard_capture_start(struct tvboard *board);
void tvboard_capture_stop(struct tvboard *board);
void tvboard_capture_update(struct tvboard *board);

int tvboard_refresh_init(struct tvboard *board);
void tvboard_refresh_start(struct tvboard *board);
void tvboard_refresh_stop(struct tvboard *board);

void tvboard_standards_init(struct tvboard *board);
void tvboard_standards_run(struct tvboard *board, bool running);
void tvboard_standards_switch(struct tvboard *board, enum tvboard_path path);
v4l2_std_id tvboard_input_norms(struct tvboard *board, enum tvboard_path path,
				const struct tvboard_part *connector);

#endif
