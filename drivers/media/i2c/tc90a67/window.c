// SPDX-License-Identifier: GPL-2.0
/*
 * Toshiba TC90A67: from a window in the main picture's pixels to the registers.
 *
 * The chip has a few fixed reductions. The driver takes the smallest picture in
 * true proportions that fills the window, and shows the middle of it.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "tc90a67.h"

#define SCREEN_WIDTH		720
#define MAX_WIDTH		700
#define SUBPIXELS		64
#define CLOCK_SUBPIXELS		36
#define PHS_SUBPIXELS		(TC90A67_PHS_CLOCKS * CLOCK_SUBPIXELS)
#define WORD_HALVES		(2 * TC90A67_WORD_DOTS)
#define MAX_HALVES		1023

/* What the chip's presets show of a line: 196 dots at 4 MHz. */
#define SOURCE_CLOCKS		1176

/* The default place is this fraction of the screen away from the lower left corner. */
#define MARGIN			20

/* Costs are in thousandths of a length. */
#define MAX_DISTORTION		120
#define COST_UNFIT		100000

/**
 * struct tc90a67_layout - a window, and the reduction that fills it
 * @main_50hz:	the main picture has 625 lines
 * @sub_50hz:	the sub-picture has
 * @across:	pictures side by side
 * @down:	pictures one above another
 * @hws:	HWS
 * @vws:	VWS
 * @pmds:	PMDS
 * @convert:	the 50/60 Hz conversion is on
 * @halves:	half dots that each picture takes on the screen
 * @rows:	rows that are shown of the last picture
 * @phs:	PHS
 * @rect:	the window
 */
struct tc90a67_layout {
	bool main_50hz;
	bool sub_50hz;
	int across;
	int down;
	unsigned int hws;
	unsigned int vws;
	unsigned int pmds;
	bool convert;
	int halves;
	int rows;
	int phs;
	struct v4l2_rect rect;
};

static int field_rows(bool is_50hz)
{
	return is_50hz ? 288 : 240;
}

static int half_lines(const struct tc90a67_layout *l)
{
	return tc90a67_half_lines(l->vws, l->convert, l->main_50hz, l->sub_50hz);
}

static int picture_rows(const struct tc90a67_layout *l)
{
	return tc90a67_picture_rows(l->vws, l->main_50hz);
}

static int source_halves(const struct tc90a67_layout *l)
{
	return 2 * SOURCE_CLOCKS / tc90a67_write_clocks(l->hws);
}

/*
 * The presets store a word more than PHW counts, so the end of what is stored is
 * never shown. Pictures side by side abut, and the last gives up half a dot.
 */
static int stored_words(const struct tc90a67_layout *l)
{
	return l->halves / WORD_HALVES + (l->across == 1);
}

static int shown_halves(const struct tc90a67_layout *l)
{
	return l->across * l->halves - (l->across > 1);
}

/* The most that can be shown of a picture's width. */
static int max_halves(const struct tc90a67_layout *l)
{
	int words = TC90A67_MEMORY_WORDS / (l->across * l->down * picture_rows(l));
	int room = MAX_WIDTH * SUBPIXELS / tc90a67_half_dot(l->pmds);

	return min3(source_halves(l), words * WORD_HALVES - (l->across == 1),
		    min(room, MAX_HALVES) / l->across);
}

/* The most that can be shown of its height. At 1/3 these are the presets, 74 and 92. */
static int max_rows(const struct tc90a67_layout *l)
{
	return min((l->main_50hz ? 276 : 222) / ((int)l->vws + 3),
		   2 * (l->sub_50hz ? 276 : 230) / half_lines(l));
}

/* By how much @a falls short of @b. */
static int shortfall(int a, int b)
{
	return a < b ? 1000 * (b - a) / b : 0;
}

/* A picture's width in subpixels by the size control, as far as the memory holds them all. */
static int nominal_width(struct tvchip *chip, int pictures)
{
	static const u8 reductions[] = { 3, 4, 6 };
	int size = max(tvchip_value(chip, V4L2_CID_TC90A67_SIZE),
		       min_t(int, pictures - 1, V4L2_TC90A67_SIZE_1_36));

	return SOURCE_CLOCKS * CLOCK_SUBPIXELS / reductions[size];
}

static int layout_cost(const struct tc90a67_layout *l, const struct v4l2_rect *want, int nominal)
{
	int half_dot = tc90a67_half_dot(l->pmds);
	int full = source_halves(l) * half_dot, most = max_halves(l) * half_dot;
	int width = want->width * SUBPIXELS / l->across, rows = want->height / 2 / l->down;
	/* The two reductions, as fractions of the screen and over one denominator */
	int h = tc90a67_write_clocks(l->hws) * CLOCK_SUBPIXELS * field_rows(l->sub_50hz);
	int v = half_lines(l) * half_dot * field_rows(l->main_50hz);
	int distortion = shortfall(h, v) + shortfall(v, h);
	int cost = 8 * distortion + (l->pmds ? 10 : 0);

	if (distortion > MAX_DISTORTION)
		cost += COST_UNFIT;
	if (l->down * picture_rows(l) > field_rows(l->main_50hz))
		cost += 2 * COST_UNFIT;

	if (!want->width && !want->height)
		return cost + 5 * (shortfall(most, nominal) + shortfall(nominal, full));

	cost += 50 * (shortfall(most + SUBPIXELS, width) + shortfall(max_rows(l), rows));
	if (want->width)
		return cost + shortfall(min(most, width), full);

	return cost + shortfall(rows, max_rows(l)) + shortfall(most, full);
}

static bool is_allowed(struct tvchip *chip, u32 id, unsigned int code)
{
	s32 item = tvchip_value(chip, id);

	return !item || item == code + 1;
}

static void choose_reduction(struct tvchip *chip, const struct v4l2_rect *want,
			     struct tc90a67_layout *best)
{
	int nominal = nominal_width(chip, best->across * best->down);
	struct tc90a67_layout l = *best;
	int lowest = INT_MAX;

	for (unsigned int i = 0; i < 4 * 4 * 4; i++) {
		int cost;

		l.vws = i % 4;
		l.hws = i / 4 % 4;
		l.pmds = i / 16;
		if (!is_allowed(chip, V4L2_CID_TC90A67_V_REDUCTION, l.vws) ||
		    !is_allowed(chip, V4L2_CID_TC90A67_H_REDUCTION, l.hws) ||
		    !is_allowed(chip, V4L2_CID_TC90A67_READ_CLOCK, l.pmds))
			continue;

		cost = layout_cost(&l, want, nominal);
		if (cost < lowest) {
			lowest = cost;
			*best = l;
		}
	}
}

static void place_across(struct tc90a67_layout *l, const struct v4l2_rect *want)
{
	int origin = tc90a67_pixel_origin(l->main_50hz), half_dot = tc90a67_half_dot(l->pmds);
	int left = want->left < 0 ? SCREEN_WIDTH / MARGIN : want->left;
	int width, start;

	/* Pictures side by side are whole words wide. */
	l->halves = max_halves(l);
	if (l->across > 1 && want->width)
		l->halves = clamp_t(int, (want->width + 2) * SUBPIXELS / half_dot / l->across,
				    WORD_HALVES, l->halves);
	if (l->across > 1)
		l->halves = round_down(l->halves, WORD_HALVES);

	width = DIV_ROUND_UP(shown_halves(l) * half_dot, SUBPIXELS);
	if (l->across == 1 && want->width)
		width = min_t(int, width, want->width);

	/* A pixel belongs to the window if Ys is high at its centre. */
	left = min(left, SCREEN_WIDTH - width);
	l->phs = max((left + origin) * SUBPIXELS / PHS_SUBPIXELS,
		     (origin - 1) * SUBPIXELS / PHS_SUBPIXELS + 1);
	start = l->phs * PHS_SUBPIXELS;
	left = DIV_ROUND_UP(start, SUBPIXELS);
	if (l->across == 1)
		l->halves = min(l->halves, ((left + width) * SUBPIXELS - start) / half_dot);

	l->rect.left = left - origin;
	l->rect.width = DIV_ROUND_UP(start + shown_halves(l) * half_dot, SUBPIXELS) - left;
}

static void place_down(struct tc90a67_layout *l, const struct v4l2_rect *want)
{
	int screen = field_rows(l->main_50hz), above = (l->down - 1) * picture_rows(l);
	int rows, top;

	l->rows = max_rows(l);
	if (want->height)
		l->rows = clamp_t(int, (int)want->height / 2 - above, 1, l->rows);
	rows = min(above + l->rows, screen);

	top = want->top < 0 ? screen - screen / MARGIN - rows : want->top / 2;
	top = clamp(top, 0, screen - rows);
	/* PVSN has eight bits. */
	if (!l->main_50hz)
		top = min(top, U8_MAX - tc90a67_pvs_origin(false));

	l->rect.top = 2 * top;
	l->rect.height = 2 * rows;
}

static void lay_out(struct tvchip *chip, const struct v4l2_rect *want, bool main_50hz,
		    bool sub_50hz, struct tc90a67_layout *l)
{
	int pictures = tvchip_value(chip, V4L2_CID_TC90A67_PICTURES);
	bool stacked = tvchip_value(chip, V4L2_CID_TC90A67_ARRANGEMENT);

	*l = (struct tc90a67_layout) {
		.main_50hz = main_50hz,
		.sub_50hz = sub_50hz,
		.across = stacked ? 1 : pictures,
		.down = stacked ? pictures : 1,
		.convert = tvchip_value(chip, V4L2_CID_TC90A67_CONVERSION),
	};
	choose_reduction(chip, want, l);
	place_across(l, want);
	place_down(l, want);
}

static bool main_is_50hz(struct tvchip *chip)
{
	s32 rate = tvchip_value(chip, V4L2_CID_TC90A67_MAIN_RATE);

	return rate == V4L2_TC90A67_MAIN_RATE_AUTO ? tvchip_main_is_50hz(chip) :
						     rate == V4L2_TC90A67_MAIN_RATE_50HZ;
}

bool tc90a67_sub_is_50hz(struct tvchip *chip)
{
	if ((chip->std & V4L2_STD_525_60) && (chip->std & V4L2_STD_625_50))
		return to_tc90a67(chip)->sub_50hz;

	return tvchip_std_is_50hz(chip->std);
}

static struct v4l2_rect wanted_window(struct tvchip *chip)
{
	return (struct v4l2_rect) {
		.left = tvchip_value(chip, V4L2_CID_TC90A67_LEFT),
		.top = tvchip_value(chip, V4L2_CID_TC90A67_TOP),
		.width = tvchip_value(chip, V4L2_CID_TC90A67_WIDTH),
		.height = tvchip_value(chip, V4L2_CID_TC90A67_HEIGHT),
	};
}

static void current_layout(struct tvchip *chip, struct tc90a67_layout *l)
{
	struct v4l2_rect want = wanted_window(chip);

	lay_out(chip, &want, main_is_50hz(chip), tc90a67_sub_is_50hz(chip), l);
}

/* The registers of which the chip has one for each field rate. */
static void derive_vertical(struct tvchip *chip, const struct tc90a67_layout *now, bool is_50hz,
			    u16 *regs)
{
	struct v4l2_rect want = wanted_window(chip);
	struct tc90a67_layout l = *now;
	int shown, first;

	l.main_50hz = is_50hz;
	place_down(&l, &want);
	tvchip_field_set(regs, is_50hz ? TC90A67_PVWP : TC90A67_PVWN, l.rect.height / 2);
	tvchip_field_set(regs, is_50hz ? TC90A67_PVSP : TC90A67_PVSN,
			 l.rect.top / 2 + tc90a67_pvs_origin(is_50hz));

	l = *now;
	l.sub_50hz = is_50hz;
	place_down(&l, &want);
	shown = l.down > 1 ? max_rows(&l) : l.rows;
	first = (field_rows(is_50hz) - shown * half_lines(&l) / 2) / 2 +
		tvchip_value(chip, V4L2_CID_TC90A67_SOURCE_V_OFFSET);
	tvchip_field_set(regs, is_50hz ? TC90A67_CVSP : TC90A67_CVSN,
			 max(first, 0) + tc90a67_cvs_origin(is_50hz));
}

/* The address of a page, or of the last one that the memory holds. */
static int page_start(struct tvchip *chip, u32 id, int page_words)
{
	return min(tvchip_value(chip, id), TC90A67_MEMORY_WORDS / page_words - 1) * page_words;
}

void tc90a67_derive_window(struct tvchip *chip, u16 *regs)
{
	int words, pictures, page, centre, chs;
	struct tc90a67_layout l;

	current_layout(chip, &l);
	words = stored_words(&l);
	pictures = l.across * l.down;
	page = pictures * words * picture_rows(&l);

	tvchip_field_set(regs, TC90A67_HWS, l.hws);
	tvchip_field_set(regs, TC90A67_VWS, l.vws);
	/* The datasheet does not say which read clock the chip would choose. */
	tvchip_field_set(regs, TC90A67_PMDFIX, 1);
	tvchip_field_set(regs, TC90A67_PMDS, l.pmds);

	tvchip_field_set(regs, TC90A67_PHS, l.phs);
	tvchip_field_set(regs, TC90A67_PHW, shown_halves(&l) / WORD_HALVES);
	tvchip_field_set(regs, TC90A67_PHW0, shown_halves(&l) % WORD_HALVES);
	derive_vertical(chip, &l, false, regs);
	derive_vertical(chip, &l, true, regs);

	centre = (tc90a67_pixel_origin(l.sub_50hz) + SCREEN_WIDTH / 2) * SUBPIXELS /
		 CLOCK_SUBPIXELS;
	chs = DIV_ROUND_CLOSEST(centre - l.halves * tc90a67_write_clocks(l.hws) / 4 -
				TC90A67_CHS_ORIGIN, TC90A67_CHS_CLOCKS) +
	      tvchip_value(chip, V4L2_CID_TC90A67_SOURCE_H_OFFSET);
	/* A mirror shows the end of what is stored, and hides its beginning. */
	if (tvchip_value(chip, V4L2_CID_HFLIP))
		chs -= (words * WORD_HALVES - l.halves) * tc90a67_write_clocks(l.hws) / 2 /
		       TC90A67_CHS_CLOCKS;
	tvchip_field_set(regs, TC90A67_CHS, clamp(chs, 0, (int)U8_MAX));
	tvchip_field_set(regs, TC90A67_HSPL, words);

	tvchip_field_set(regs, TC90A67_PIPNUM,
			 min(tvchip_value(chip, V4L2_CID_TC90A67_LIVE_PICTURE), pictures) - 1);
	tvchip_field_set(regs, TC90A67_WADOS,
			 page_start(chip, V4L2_CID_TC90A67_WRITE_PAGE, page));
	tvchip_field_set(regs, TC90A67_RADOS,
			 page_start(chip, V4L2_CID_TC90A67_READ_PAGE, page));
}

void tc90a67_log_window(struct tvchip *chip)
{
	struct tc90a67_layout l;

	current_layout(chip, &l);
	v4l2_info(&chip->sd, "Window: %ux%u at (%d, %d)\n", l.rect.width, l.rect.height,
		  l.rect.left, l.rect.top);
}

void tc90a67_update_state(struct tvchip *chip, struct v4l2_subdev_state *state)
{
	struct tc90a67_layout l;

	current_layout(chip, &l);
	*v4l2_subdev_state_get_compose(state, TVCHIP_PAD_INPUT) = l.rect;
}

/* The window is where the input's picture lies, once scaled, within the main one. */
static bool is_window_pad(const struct v4l2_subdev_selection *sel)
{
#ifndef TVCHIPS_IN_TREE
	/* Older programs ask the output pad. */
	if (sel->pad == TVCHIP_PAD_OUTPUT)
		return true;

#endif
	return sel->pad == TVCHIP_PAD_INPUT;
}

/* Whether the main picture has 625 lines in the configuration that @sel is about. */
static bool selection_is_50hz(struct tvchip *chip, struct v4l2_subdev_state *state,
			      const struct v4l2_subdev_selection *sel)
{
	if (sel->which == V4L2_SUBDEV_FORMAT_ACTIVE ||
	    tvchip_value(chip, V4L2_CID_TC90A67_MAIN_RATE) != V4L2_TC90A67_MAIN_RATE_AUTO)
		return main_is_50hz(chip);

	return v4l2_subdev_state_get_format(state, TVCHIP_PAD_OUTPUT)->height >
	       2 * field_rows(false);
}

int tc90a67_get_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_selection *sel)
{
	if (!is_window_pad(sel))
		return -EINVAL;

	switch (sel->target) {
	case V4L2_SEL_TGT_COMPOSE:
		sel->r = *v4l2_subdev_state_get_compose(state, TVCHIP_PAD_INPUT);
		return 0;
	case V4L2_SEL_TGT_COMPOSE_BOUNDS:
		sel->r = (struct v4l2_rect) {
			.width = SCREEN_WIDTH,
			.height = 2 * field_rows(selection_is_50hz(to_tvchip(sd), state, sel)),
		};
		return 0;
	default:
		return -EINVAL;
	}
}

static int store_window(struct tvchip *chip, const struct v4l2_rect *rect)
{
	const struct tvchip_setting settings[] = {
		{ V4L2_CID_TC90A67_LEFT, rect->left },
		{ V4L2_CID_TC90A67_TOP, rect->top },
		{ V4L2_CID_TC90A67_WIDTH, rect->width },
		{ V4L2_CID_TC90A67_HEIGHT, rect->height },
	};

	return tvchip_set_values(chip, settings, ARRAY_SIZE(settings));
}

int tc90a67_set_selection(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_selection *sel)
{
	struct v4l2_rect want = {
		.left = clamp(sel->r.left, 0, SCREEN_WIDTH),
		.top = clamp(sel->r.top, 0, 2 * field_rows(true)),
		.width = clamp_t(u32, sel->r.width, 1, SCREEN_WIDTH),
		.height = clamp_t(u32, sel->r.height, 1, 2 * field_rows(true)),
	};
	struct v4l2_rect *compose = v4l2_subdev_state_get_compose(state, TVCHIP_PAD_INPUT);
	struct tvchip *chip = to_tvchip(sd);
	struct tc90a67_layout l;
	int ret = 0;

	if (!is_window_pad(sel) || sel->target != V4L2_SEL_TGT_COMPOSE)
		return -EINVAL;

	lay_out(chip, &want, selection_is_50hz(chip, state, sel), tc90a67_sub_is_50hz(chip), &l);
	if (sel->which == V4L2_SUBDEV_FORMAT_TRY)
		*compose = l.rect;
	else
		ret = store_window(chip, &l.rect);
	sel->r = *compose;

	return ret;
}
