/* SPDX-License-Identifier: GPL-2.0 */
/* The formats of samples and pictures. */
#ifndef VICVBS_NODES_FORMAT_H
#define VICVBS_NODES_FORMAT_H

#include <linux/videodev2.h>

#include "../player/wiring.h"

#define VICVBS_525_FRAME_NS	33366667

struct file;

void vicvbs_try_input(bool svideo, struct v4l2_pix_format *format);
void vicvbs_try_result(const struct vicvbs_path *path, const struct v4l2_pix_format *input,
		       struct v4l2_pix_format *format);
void vicvbs_try_picture(struct v4l2_pix_format *format);
bool vicvbs_is_picture(u32 fourcc);
enum v4l2_field vicvbs_field_order(unsigned int height);
struct v4l2_fract vicvbs_pixel_aspect(unsigned int height);
int vicvbs_picture_selection(unsigned int height, struct v4l2_selection *selection);
struct path_format vicvbs_path_format(const struct v4l2_pix_format *format);
int vicvbs_enum_input_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc);
int vicvbs_enum_result_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc);
int vicvbs_enum_framesizes(struct file *file, void *priv, struct v4l2_frmsizeenum *size);
int vicvbs_try_input_fmt(struct file *file, void *priv, struct v4l2_format *format);

#endif
