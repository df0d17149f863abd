// SPDX-License-Identifier: GPL-2.0
/* Finds the boards on this machine through their media devices. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/media.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "board.h"
#include "standard.h"
#include "util/util.h"

int xioctl(int fd, unsigned long request, void *argument)
{
	return TEMP_FAILURE_RETRY(ioctl(fd, request, argument));
}

const struct node *board_node(const struct board *board, const char *label)
{
	size_t len = strlen(label);

	for (const struct node *node = board->nodes; node < board->nodes + board->num_nodes; node++)
		if (!strncasecmp(node->label, label, len) && strchr("@", node->label[len]))
			return node;
	return NULL;
}

static bool find_path(struct node *node, const struct media_entity_desc *entity)
{
	char *link = xasprintf("/sys/dev/char/%u:%u", entity->dev.major, entity->dev.minor);
	char *target = realpath(link, NULL);

	if (target)
		snprintf(node->path, sizeof(node->path), "/dev/%s", basename(target));
	free(link);
	free(target);
	return *node->path;
}

/* A buffer for an S-Video connector has two planes. */
static bool takes_svideo(int fd)
{
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_OUTPUT };
	struct v4l2_pix_format *pix = &format.fmt.pix;

	return !xioctl(fd, VIDIOC_G_FMT, &format) &&
	       pix->sizeimage >= 2 * pix->bytesperline * pix->height;
}

static void ask_main(struct board *board)
{
	struct v4l2_fmtdesc result = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	const struct node *main = board_node(board, "main");
	int fd = main ? open(main->path, O_RDWR | O_CLOEXEC) : -1;

	if (fd < 0)
		return;
	board_read_inputs(board, fd, takes_svideo(fd));
	board->samples = !xioctl(fd, VIDIOC_ENUM_FMT, &result) &&
			 result.pixelformat == V4L2_PIX_FMT_Y16;
	close(fd);
}

static void ask_output(struct board *board, struct node *node, int fd)
{
	struct v4l2_output output = {};

	xioctl(fd, VIDIOC_ENUMOUTPUT, &output);
	snprintf(node->connector, sizeof(node->connector), "%.31s", output.name);
	node->svideo = takes_svideo(fd);
	if (*node->label)
		return;
	strcpy(node->label, "sub");
	board->sub_std = output.std ?: V4L2_STD_ALL;
}

/* The live nodes and the overlay's are labelled by their names, and the others by what they do. */
static void ask_video(struct board *board, struct node *node, const char *name)
{
	int fd = open(node->path, O_RDWR | O_CLOEXEC);
	struct v4l2_capability cap = {};

	if (!strncmp(name, "vicvbs-live", strlen("vicvbs-live")) || !strcmp(name, "vicvbs-overlay"))
		snprintf(node->label, sizeof(node->label), "%s", strchr(name, '-') + 1);

	xioctl(fd, VIDIOC_QUERYCAP, &cap);
	if (cap.device_caps & V4L2_CAP_VIDEO_M2M)
		strcpy(node->label, "main");
	else if (cap.device_caps & V4L2_CAP_VIDEO_OUTPUT)
		ask_output(board, node, fd);
	else if (cap.device_caps & V4L2_CAP_SLICED_VBI_CAPTURE)
		strcpy(node->label, "vbi");
	if (fd >= 0)
		close(fd);
}

static void add_node(struct board *board, const struct media_entity_desc *entity)
{
	struct node *node = &board->nodes[board->num_nodes];
	unsigned int address;
	char chip[32];

	*node = (struct node){ .engine = &kernel_engine };
	/* The main node is two entities. */
	if (!entity->dev.major || board->num_nodes == BOARD_MAX_NODES - 1 ||
	    !find_path(node, entity) || board_is(board, node->path))
		return;

	/* An I2C sub-device is named as in "ta8880 0-0044". The bus number can change. */
	node->is_chip = strstr(node->path, "subdev") &&
			sscanf(entity->name, "%31s %*u-%x", chip, &address) == 2;
	if (node->is_chip)
		snprintf(node->label, sizeof(node->label), "%s@%02x", chip, address & 0x7f);
	else
		ask_video(board, node, entity->name);

	/* A node that cannot be asked is listed all the same. */
	if (!*node->label)
		strcpy(node->label, "video");
	board->num_nodes++;
}

static bool read_board(struct board *board, const char *path, int fd)
{
	struct media_entity_desc entity = { .id = MEDIA_ENT_ID_FLAG_NEXT };
	struct media_device_info info;

	if (xioctl(fd, MEDIA_IOC_DEVICE_INFO, &info) ||
	    (strcmp(info.driver, "vicvbs") && strcmp(info.driver, "tvboard")))
		return false;

	*board = (struct board){ .engine = &kernel_engine };
	board->claimed = flock(fd, LOCK_SH | LOCK_NB) && errno == EWOULDBLOCK;
	sscanf(info.bus_info, "platform:%31s", board->device);
	snprintf(board->name, sizeof(board->name), "%s", info.model);
	snprintf(board->media, sizeof(board->media), "%s", path);
	for (; !xioctl(fd, MEDIA_IOC_ENUM_ENTITIES, &entity); entity.id |= MEDIA_ENT_ID_FLAG_NEXT)
		add_node(board, &entity);
	ask_main(board);
	return true;
}

size_t boards_find(struct board boards[MAX_BOARDS], bool *denied)
{
	glob_t paths = {};
	size_t count = 0;

	glob("/dev/media[0-9]*", 0, NULL, &paths);
	for (size_t i = 0; i < paths.gl_pathc && count < MAX_BOARDS; i++) {
		int fd = open(paths.gl_pathv[i], O_RDONLY | O_CLOEXEC);

		if (fd < 0) {
			if (denied && errno == EACCES)
				*denied = true;
			continue;
		}
		count += read_board(&boards[count], paths.gl_pathv[i], fd);
		close(fd);
	}
	globfree(&paths);
	return count;
}

bool board_is(const struct board *board, const char *name)
{
	for (unsigned int i = 0; i < board->num_nodes; i++)
		if (!strcmp(name, board->nodes[i].path))
			return true;
	return !strcasecmp(name, board->name) || !strcmp(name, board->media);
}

int board_get(struct board *board, const char *name)
{
	struct board *boards = xalloc(MAX_BOARDS * sizeof(*boards));
	bool denied = false;
	size_t count = boards_find(boards, &denied), i = 0;
	int status = 0;

	while (name && i < count && !board_is(&boards[i], name))
		i++;
	if (!name && count > 1)
		status = fail("there are %zu boards: name one with --board", count);
	else if (i < count)
		*board = boards[i];
	else if (denied)
		status = fail(NO_PERMISSION);
	else if (name)
		status = fail("there is no board %s; 'tvchips boards' lists them", name);
	else
		status = fail("there is no board: run 'sudo tvchips load ntsc'");
	free(boards);
	return status;
}

void board_print(const struct board *board)
{
	const struct node *end = board->nodes + board->num_nodes;

	printf("%s: %s", board->name, board->media);
	if (board->num_inputs == 1)
		printf(", %s", board->svideo ? "S-Video" : "composite");
	for (unsigned int i = 0; board->num_inputs > 1 && i < board->num_inputs; i++)
		printf("%s%s", i + 1 < board->num_inputs ? ", " : " or ", board->inputs[i].name);
	if (board->num_inputs)
		printf(" to %s", board->samples ? "samples" : "pictures");
	putchar('\n');

	for (const struct node *node = board->nodes; node < end; node++) {
		printf("  %-12s %s", node->label, node->path);
		if (board->num_inputs > 1 && *node->connector)
			printf(" (%s)", node->connector);
		putchar('\n');
	}
}

int board_print_status(const struct board *board)
{
	const struct node *end = board->nodes + board->num_nodes;

	for (const struct node *node = board->nodes; node < end; node++) {
		struct v4l2_input input = {};
		v4l2_std_id std;
		int fd = node_open(node);

		if (fd < 0)
			return -1;
		xioctl(fd, VIDIOC_G_INPUT, &input.index);
		xioctl(fd, VIDIOC_ENUMINPUT, &input);
		if (!xioctl(fd, VIDIOC_QUERYSTD, &std))
			printf("%-12s %s\n", node->label,
			       input.status & V4L2_IN_ST_NO_SIGNAL ? "no signal" : std_name(std));
		close(fd);
	}
	return 0;
}
