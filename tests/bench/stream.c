// SPDX-License-Identifier: GPL-2.0
/*
 * Runs in a guest: plays a short clip in a loop through the video node, and
 * prints the seconds that a frame takes from QBUF to DQBUF.
 *
 * usage: stream FRAMES CLIP WIDTH HEIGHT [SUB_CLIP WIDTH HEIGHT]
 */

#include <err.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* A clip has this many frames: one whole colour sequence, and one for each buffer. */
#define BUFFERS		4
#define WARM_UP		(4 * BUFFERS)

#define call(fd, request, argument) checked(ioctl(fd, request, argument), #request)

static int checked(int result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

static void queue(int fd, unsigned int type, unsigned int index, unsigned int bytes)
{
	struct v4l2_buffer buffer = {
		.type = type, .memory = V4L2_MEMORY_MMAP, .index = index, .bytesused = bytes,
	};

	call(fd, VIDIOC_QBUF, &buffer);
}

static void dequeue(int fd, unsigned int type)
{
	struct v4l2_buffer buffer = { .type = type, .memory = V4L2_MEMORY_MMAP };

	call(fd, VIDIOC_DQBUF, &buffer);
	if (buffer.flags & V4L2_BUF_FLAG_ERROR)
		errx(1, "a buffer came back with an error");
}

static void start(int fd, unsigned int type)
{
	struct v4l2_requestbuffers request = {
		.count = BUFFERS, .type = type, .memory = V4L2_MEMORY_MMAP,
	};

	call(fd, VIDIOC_REQBUFS, &request);
	call(fd, VIDIOC_STREAMON, &type);
}

/* Starts the output queue of @fd with the clip that @args names. Returns a frame's bytes. */
static unsigned int load(int fd, char **args)
{
	struct v4l2_format format = {
		.type = V4L2_BUF_TYPE_VIDEO_OUTPUT,
		.fmt.pix = { atoi(args[1]), atoi(args[2]), V4L2_PIX_FMT_Y16 },
	};
	int clip = checked(open(args[0], O_RDONLY), args[0]);
	unsigned int bytes;

	call(fd, VIDIOC_S_FMT, &format);
	bytes = format.fmt.pix.sizeimage;
	start(fd, format.type);
	for (unsigned int i = 0; i < BUFFERS; i++) {
		struct v4l2_buffer buffer = {
			.type = format.type, .memory = V4L2_MEMORY_MMAP, .index = i,
		};
		void *samples;

		call(fd, VIDIOC_QUERYBUF, &buffer);
		samples = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd,
			       buffer.m.offset);
		if (samples == MAP_FAILED || read(clip, samples, bytes) != bytes)
			errx(1, "cannot read frame %u of %s", i, args[0]);
		munmap(samples, bytes);
	}
	close(clip);
	return bytes;
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
	unsigned int frames, bytes, sub_bytes = 0;
	int video, sub = -1;
	double began = 0;

	if (argc != 5 && argc != 8)
		errx(2, "usage: stream FRAMES CLIP WIDTH HEIGHT [SUB_CLIP WIDTH HEIGHT]");
	frames = atoi(argv[1]);
	video = checked(open("/dev/video0", O_RDWR), "/dev/video0");
	bytes = load(video, argv + 2);
	start(video, V4L2_BUF_TYPE_VIDEO_CAPTURE);
	if (argc == 8) {
		sub = checked(open("/dev/video1", O_RDWR), "/dev/video1");
		sub_bytes = load(sub, argv + 5);
	}

	/* The queues are empty when the clock starts and when it stops. */
	for (unsigned int done = 0; done < WARM_UP + frames; done += BUFFERS) {
		if (done == WARM_UP)
			began = now();
		for (unsigned int i = 0; i < BUFFERS; i++) {
			if (sub >= 0)
				queue(sub, V4L2_BUF_TYPE_VIDEO_OUTPUT, i, sub_bytes);
			queue(video, V4L2_BUF_TYPE_VIDEO_CAPTURE, i, 0);
			queue(video, V4L2_BUF_TYPE_VIDEO_OUTPUT, i, bytes);
		}
		for (unsigned int i = 0; i < BUFFERS; i++) {
			dequeue(video, V4L2_BUF_TYPE_VIDEO_CAPTURE);
			dequeue(video, V4L2_BUF_TYPE_VIDEO_OUTPUT);
			if (sub >= 0)
				dequeue(sub, V4L2_BUF_TYPE_VIDEO_OUTPUT);
		}
	}
	printf("%.9f\n", (now() - began) / ((frames + BUFFERS - 1) / BUFFERS * BUFFERS));
	return 0;
}
