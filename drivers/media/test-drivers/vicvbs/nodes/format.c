// SPDX-License-Identifier: GPL-2.0
/* The formats of samples and pictures. */

#include <media/tvchips/compat.h>

#include "format.h"
#include "node.h"

#define DEFAULT_WIDTH	910
#define MAX_STRIDE	8192
#define NUM_SAMPLE_FORMATS 2

/* Sample formats first. */
static const struct pixel_format {
	u32 fourcc;
	enum path_encoding encoding;
	unsigned int bytes;
} formats[] = {
	{ V4L2_PIX_FMT_Y16, PATH_Y16, 2 },
	{ V4L2_PIX_FMT_GREY, PATH_GREY, 1 },
	{ V4L2_PIX_FMT_YUYV, PATH_YUYV, 2 },
	{ V4L2_PIX_FMT_UYVY, PATH_UYVY, 2 },
	{ V4L2_PIX_FMT_NV12, PATH_NV12, 1 },
	{ V4L2_PIX_FMT_RGB24, PATH_RGB24, 3 },
	{ V4L2_PIX_FMT_BGR24, PATH_BGR24, 3 },
	{ V4L2_PIX_FMT_XBGR32, PATH_BGRX32, 4 },
	{ V4L2_PIX_FMT_RGBX32, PATH_RGBX32, 4 },
	{ V4L2_PIX_FMT_Y210, PATH_Y210, 4 },
	{ V4L2_PIX_FMT_Y216, PATH_Y216, 4 },
};

struct format_list {
	const struct pixel_format *first;
	unsigned int count;
};

static const struct format_list all = { formats, ARRAY_SIZE(formats) };
static const struct format_list inputs = { formats, NUM_SAMPLE_FORMATS };
static const struct format_list output_samples = { formats, 1 };
static const struct format_list pictures = {
	formats + NUM_SAMPLE_FORMATS, ARRAY_SIZE(formats) - NUM_SAMPLE_FORMATS
};

/* Gives the list's first format if @fourcc is not in it. */
static const struct pixel_format *choose(const struct format_list *list, u32 fourcc)
{
	for (unsigned int i = 0; i < list->count; i++)
		if (list->first[i].fourcc == fourcc)
			return &list->first[i];
	return list->first;
}

static const struct format_list *results(const struct vicvbs_path *path)
{
	return path->plan.end == PATH_END_PICTURE ? &pictures : &output_samples;
}

/* Fits all but the size and the colorimetry. */
static void fit_layout(struct v4l2_pix_format *format, const struct format_list *list,
		       bool two_signals)
{
	const struct pixel_format *chosen = choose(list, format->pixelformat);
	unsigned int least = format->width * chosen->bytes;
	unsigned int step = chosen->encoding == PATH_GREY ? 1 : 2;

	format->pixelformat = chosen->fourcc;
	if (format->bytesperline < least || format->bytesperline > MAX_STRIDE)
		format->bytesperline = least;
	format->bytesperline = round_up(format->bytesperline, step);

	format->sizeimage = format->bytesperline * format->height;
	if (two_signals)
		format->sizeimage *= 2;
	else if (chosen->encoding == PATH_NV12)
		format->sizeimage += format->sizeimage / 2;

	/* Every buffer is a frame of two fields. Of samples, this is only the user's label. */
	if (format->field != V4L2_FIELD_NONE && format->field != V4L2_FIELD_INTERLACED_TB &&
	    format->field != V4L2_FIELD_INTERLACED_BT)
		format->field = V4L2_FIELD_INTERLACED;
	format->flags = 0;
}

static void set_bt601(struct v4l2_pix_format *format)
{
	format->colorspace = V4L2_COLORSPACE_SMPTE170M;
	format->xfer_func = V4L2_XFER_FUNC_DEFAULT;
	format->ycbcr_enc = V4L2_YCBCR_ENC_DEFAULT;
	format->quantization = V4L2_QUANTIZATION_DEFAULT;
}

/* Samples have no colorimetry, so any valid label is kept. */
void vicvbs_try_input(bool svideo, struct v4l2_pix_format *format)
{
	format->width = clamp_t(u32, format->width ?: DEFAULT_WIDTH, DSP_MIN_WIDTH, DSP_MAX_WIDTH);
	format->height = format->height < 576 ? clamp_t(u32, format->height, 525, 526) :
						clamp_t(u32, format->height, 625, 626);
	fit_layout(format, &inputs, svideo);

	if (!v4l2_is_colorspace_valid(format->colorspace) ||
	    format->colorspace == V4L2_COLORSPACE_BT878 ||
	    format->colorspace == V4L2_COLORSPACE_JPEG)
		set_bt601(format);
	if (!v4l2_is_xfer_func_valid(format->xfer_func))
		format->xfer_func = V4L2_XFER_FUNC_DEFAULT;
	if (!v4l2_is_ycbcr_enc_valid(format->ycbcr_enc))
		format->ycbcr_enc = V4L2_YCBCR_ENC_DEFAULT;
	if (!v4l2_is_quant_valid(format->quantization))
		format->quantization = V4L2_QUANTIZATION_DEFAULT;
}

/* The order in time of the fields of a picture with this height. */
enum v4l2_field vicvbs_field_order(unsigned int height)
{
	return height == 480 ? V4L2_FIELD_INTERLACED_BT : V4L2_FIELD_INTERLACED_TB;
}

/*
 * GStreamer fails unless it gets the label that it asks for, which is NONE or
 * plain INTERLACED if its caps name no order. The latter means bottom first for
 * NTSC-M and top first for the rest, so it is true only under some standards.
 */
static enum v4l2_field picture_field(const struct vicvbs_path *path, unsigned int height,
				     enum v4l2_field wanted)
{
	v4l2_std_id true_for = height == 480 ? V4L2_STD_NTSC : V4L2_STD_ALL & ~V4L2_STD_NTSC;

	if (wanted == V4L2_FIELD_NONE ||
	    (wanted == V4L2_FIELD_INTERLACED && (READ_ONCE(path->board->std[path->id]) & true_for)))
		return wanted;
	return vicvbs_field_order(height);
}

/* A height that is neither picture's gives the one that suits @input. */
void vicvbs_try_result(const struct vicvbs_path *path, const struct v4l2_pix_format *input,
		       struct v4l2_pix_format *format)
{
	if (path->plan.end == PATH_END_PICTURE) {
		format->width = DSP_ROW_WIDTH;
		if (format->height != 480 && format->height != 576)
			format->height = 2 * dsp_field_rows(input->height < 625);
		format->field = picture_field(path, format->height, format->field);
	} else {
		format->width = input->width;
		format->height = input->height;
	}
	fit_layout(format, results(path), path->plan.end == PATH_END_SVIDEO);
	set_bt601(format);
}

/* Fits all but the height. */
void vicvbs_try_picture(struct v4l2_pix_format *format)
{
	format->width = DSP_ROW_WIDTH;
	fit_layout(format, &pictures, false);
	set_bt601(format);
}

bool vicvbs_is_picture(u32 fourcc)
{
	return choose(&pictures, fourcc)->fourcc == fourcc;
}

struct path_format vicvbs_path_format(const struct v4l2_pix_format *format)
{
	return (struct path_format){
		.encoding = choose(&all, format->pixelformat)->encoding,
		.width = format->width,
		.height = format->height,
		.stride = format->bytesperline,
	};
}

static int enum_fmt(const struct format_list *list, struct v4l2_fmtdesc *desc)
{
	if (desc->index >= list->count)
		return -EINVAL;
	desc->pixelformat = list->first[desc->index].fourcc;
	/* Linux 6.1 has no names for these, and warns of a format without one. */
	if (desc->pixelformat == V4L2_PIX_FMT_Y210)
		strscpy(desc->description, "10-bit YUYV Packed", sizeof(desc->description));
	else if (desc->pixelformat == V4L2_PIX_FMT_Y216)
		strscpy(desc->description, "16-bit YUYV Packed", sizeof(desc->description));
	return 0;
}

int vicvbs_enum_input_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc)
{
	return enum_fmt(&inputs, desc);
}

int vicvbs_enum_result_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc)
{
	return enum_fmt(results(vicvbs_node_of(file)->path), desc);
}

int vicvbs_enum_framesizes(struct file *file, void *priv, struct v4l2_frmsizeenum *size)
{
	const struct format_list *list = results(vicvbs_node_of(file)->path);
	u32 fourcc = size->pixel_format;

	/*
	 * No range with steps holds just the four heights of samples, and a list of all
	 * sizes costs GStreamer tens of thousands of calls. So this is their envelope.
	 */
	if (choose(&inputs, fourcc)->fourcc == fourcc) {
		size->type = V4L2_FRMSIZE_TYPE_STEPWISE;
		size->stepwise = (struct v4l2_frmsize_stepwise){
			.min_width = DSP_MIN_WIDTH, .max_width = DSP_MAX_WIDTH, .step_width = 1,
			.min_height = 525, .max_height = 626, .step_height = 1,
		};
		return size->index ? -EINVAL : 0;
	}
	if (list != &pictures || !vicvbs_is_picture(fourcc) || size->index > 1)
		return -EINVAL;

	size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
	size->discrete.width = DSP_ROW_WIDTH;
	size->discrete.height = 2 * dsp_field_rows(size->index == 0);
	return 0;
}

/* BT.601's pixels, as V4L2 gives them: height over width. */
struct v4l2_fract vicvbs_pixel_aspect(unsigned int height)
{
	return height == 480 ? (struct v4l2_fract){ 11, 10 } : (struct v4l2_fract){ 54, 59 };
}

/* Nothing can be cropped, but VIDIOC_CROPCAP gives the pixel aspect only with these rectangles. */
int vicvbs_picture_selection(unsigned int height, struct v4l2_selection *selection)
{
	if (selection->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	switch (selection->target) {
	case V4L2_SEL_TGT_CROP:
	case V4L2_SEL_TGT_CROP_DEFAULT:
	case V4L2_SEL_TGT_CROP_BOUNDS:
		selection->r = (struct v4l2_rect){ .width = DSP_ROW_WIDTH, .height = height };
		return 0;
	default:
		return -EINVAL;
	}
}

int vicvbs_try_input_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	vicvbs_try_input(vicvbs_node_is_svideo(vicvbs_node_of(file)), &format->fmt.pix);
	return 0;
}
