/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every difference between the supported kernels, Linux 6.1 to 7.x.
 *
 * The chip drivers are written for the newest. What they need for an older one is
 * here under its new name, or stands in a block for one of the TVCHIPS_OLD_* macros,
 * which "make patches" leaves out.
 */
#ifndef _MEDIA_TVCHIPS_COMPAT_H
#define _MEDIA_TVCHIPS_COMPAT_H

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/platform_device.h>
#include <linux/version.h>
#include <media/v4l2-async.h>
#include <media/v4l2-fh.h>
#include <media/v4l2-mem2mem.h>
#include <media/v4l2-subdev.h>
#include <media/videobuf2-v4l2.h>

#define TVCHIPS_BEFORE(major, minor)	(LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

/* In a struct i2c_driver: a probe function that takes only the client. */
#if TVCHIPS_BEFORE(6, 3)
#define TVCHIPS_I2C_PROBE(fn)		.probe_new = (fn)
#else
#define TVCHIPS_I2C_PROBE(fn)		.probe = (fn)
#endif

/* In a struct i2c_algorithm */
#if TVCHIPS_BEFORE(6, 12)
#define TVCHIPS_I2C_XFER(fn)		.master_xfer = (fn)
#else
#define TVCHIPS_I2C_XFER(fn)		.xfer = (fn)
#endif

/* The parameters of the functions in a struct class_interface. They call the device "dev". */
#if TVCHIPS_BEFORE(6, 4)
#define TVCHIPS_CLASS_PARAMETERS	struct device *dev, struct class_interface *interface
#else
#define TVCHIPS_CLASS_PARAMETERS	struct device *dev
#endif

#ifndef V4L2_PIX_FMT_Y210
#define V4L2_PIX_FMT_Y210		v4l2_fourcc('Y', '2', '1', '0')
#define V4L2_PIX_FMT_Y216		v4l2_fourcc('Y', '2', '1', '6')
#endif

#if TVCHIPS_BEFORE(6, 6)
#define v4l2_async_connection		v4l2_async_subdev
#define TVCHIPS_OLD_NOTIFIER

static inline void v4l2_async_subdev_nf_init(struct v4l2_async_notifier *notifier,
					     struct v4l2_subdev *sd)
{
	v4l2_async_nf_init(notifier);
}
#endif

/* Before it became a macro, this function left &v4l2_subdev.owner as the I2C helper set it. */
#ifndef v4l2_async_register_subdev
#define __v4l2_async_register_subdev(sd, ...)	v4l2_async_register_subdev(sd)
#endif

static inline void tvchips_async_nf_init(struct v4l2_async_notifier *notifier,
					 struct v4l2_device *v4l2_dev)
{
#if TVCHIPS_BEFORE(6, 6)
	v4l2_async_nf_init(notifier);
#else
	v4l2_async_nf_init(notifier, v4l2_dev);
#endif
}

static inline int tvchips_async_nf_register(struct v4l2_async_notifier *notifier,
					    struct v4l2_device *v4l2_dev)
{
#if TVCHIPS_BEFORE(6, 6)
	return v4l2_async_nf_register(v4l2_dev, notifier);
#else
	return v4l2_async_nf_register(notifier);
#endif
}

#if TVCHIPS_BEFORE(6, 8)
#define TVCHIPS_OLD_STATE
#define v4l2_subdev_state_get_format(state, pad)	(&(state)->pads[pad].try_fmt)
#define v4l2_subdev_state_get_compose(state, pad)	(&(state)->pads[pad].try_compose)
#endif

/* Only a sub-device with a routing table could have enable_streams. */
#if TVCHIPS_BEFORE(6, 11)
#define TVCHIPS_OLD_STREAMS
#define v4l2_subdev_enable_streams(sd, ...)	v4l2_subdev_call(sd, video, s_stream, 1)
#define v4l2_subdev_disable_streams(sd, ...)	v4l2_subdev_call(sd, video, s_stream, 0)
#endif

/* In a struct vb2_ops, last and without a comma: drop the queue's lock to wait. */
#if TVCHIPS_BEFORE(6, 13)
#define TVCHIPS_VB2_WAIT_OPS \
	.wait_prepare = vb2_ops_wait_prepare, .wait_finish = vb2_ops_wait_finish,
#else
#define TVCHIPS_VB2_WAIT_OPS
#endif

/* Adds @fh to its node and makes it the handle of @file. */
static inline void tvchips_fh_add(struct v4l2_fh *fh, struct file *file)
{
#if TVCHIPS_BEFORE(6, 18)
	file->private_data = fh;
	v4l2_fh_add(fh);
#else
	v4l2_fh_add(fh, file);
#endif
}

static inline void tvchips_fh_del(struct v4l2_fh *fh, struct file *file)
{
#if TVCHIPS_BEFORE(6, 18)
	v4l2_fh_del(fh);
	file->private_data = NULL;
#else
	v4l2_fh_del(fh, file);
#endif
}

/* Whether a firmware node tells reading a flag from asking for a property's presence */
#define TVCHIPS_FWNODE_READS_BOOL	(!TVCHIPS_BEFORE(6, 14))

#if TVCHIPS_BEFORE(6, 13)
#define TVCHIPS_IMPORT_NS(name)		MODULE_IMPORT_NS(name)
#else
#define TVCHIPS_IMPORT_NS(name)		MODULE_IMPORT_NS(#name)
#endif

#if TVCHIPS_BEFORE(6, 7)
static inline int tvchips_gpio_has_label(struct gpio_chip *chip, void *label)
{
	return chip->label && !strcmp(chip->label, label);
}
#endif

/* Needs CONFIG_GPIOLIB. */
static inline bool tvchips_gpio_is_present(const char *label)
{
#if TVCHIPS_BEFORE(6, 7)
	return gpiochip_find((void *)label, tvchips_gpio_has_label);
#else
	struct gpio_device *found = gpio_device_find_by_label(label);

	if (found)
		gpio_device_put(found);
	return found;
#endif
}

/* &gpio_chip.set returned nothing. */
#if TVCHIPS_BEFORE(6, 17)
#define TVCHIPS_OLD_GPIO_SET
#endif

#if TVCHIPS_BEFORE(6, 19)
#define tvchips_m2m_buf_copy_metadata(src, dst)	v4l2_m2m_buf_copy_metadata(src, dst, true)
#else
#define tvchips_m2m_buf_copy_metadata(src, dst)	v4l2_m2m_buf_copy_metadata(src, dst)
#endif

/* Vector registers, on the architectures for which there are vector kernels. */
#if defined(CONFIG_X86_64)
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>

static inline bool tvchips_has_avx2(void)
{
	return boot_cpu_has(X86_FEATURE_AVX) && boot_cpu_has(X86_FEATURE_AVX2);
}

#define tvchips_has_ssse3()		boot_cpu_has(X86_FEATURE_SSSE3)
#define tvchips_has_neon()		false
#define tvchips_simd_begin()		kernel_fpu_begin()
#define tvchips_simd_end()		kernel_fpu_end()
#elif defined(CONFIG_ARM64) && defined(CONFIG_KERNEL_MODE_NEON)
#include <asm/cpufeature.h>
#include <asm/neon.h>

#define tvchips_has_ssse3()		false
#define tvchips_has_avx2()		false
#define tvchips_has_neon()		cpu_have_named_feature(ASIMD)
#if TVCHIPS_BEFORE(6, 19)
#define tvchips_simd_begin()		kernel_neon_begin()
#define tvchips_simd_end()		kernel_neon_end()
#else
#include <linux/fpu.h>

#define tvchips_simd_begin()		kernel_fpu_begin()
#define tvchips_simd_end()		kernel_fpu_end()
#endif
#else
#define tvchips_has_ssse3()		false
#define tvchips_has_avx2()		false
#define tvchips_has_neon()		false
#define tvchips_simd_begin()		do { } while (0)
#define tvchips_simd_end()		do { } while (0)
#endif

#endif
