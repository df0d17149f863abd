// SPDX-License-Identifier: GPL-2.0
/* An emulated bus in debugfs: its logs, its chips' registers, and faults to order. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>

#include "bus.h"

static void show_message(struct seq_file *s, const struct vicvbs_message *message)
{
	int shown = min_t(int, message->len, sizeof(message->bytes));

	seq_printf(s, "%llu %02x %c", message->time_us, message->address,
		   message->read ? 'r' : 'w');
	if (shown)
		seq_printf(s, " %*ph", shown, message->bytes);
	if (shown < message->len)
		seq_puts(s, " ...");
	if (message->nak)
		seq_puts(s, " NAK");
	if (message->violation)
		seq_printf(s, " # %s", message->violation);
	seq_putc(s, '\n');
}

/* The lock is held for one message at a time, so that a reader never delays the bus. */
static int log_show(struct seq_file *s, void *unused)
{
	struct vicvbs_log *log = s->private;
	struct vicvbs_message message;
	u64 index, end;

	spin_lock(log->lock);
	end = log->count;
	spin_unlock(log->lock);

	index = end > log->size ? end - log->size : 0;
	if (index)
		seq_printf(s, "# %llu earlier messages are lost\n", index);
	for (; index < end && !seq_has_overflowed(s); index++) {
		bool kept;

		spin_lock(log->lock);
		kept = log->count - index - 1 < log->size;
		message = log->messages[index & (log->size - 1)];
		spin_unlock(log->lock);
		if (kept)
			show_message(s, &message);
	}
	return 0;
}

static int log_open(struct inode *inode, struct file *file)
{
	return single_open(file, log_show, inode->i_private);
}

static ssize_t log_clear(struct file *file, const char __user *text, size_t count, loff_t *position)
{
	struct vicvbs_log *log = file_inode(file)->i_private;

	spin_lock(log->lock);
	log->count = 0;
	spin_unlock(log->lock);
	return count;
}

static const struct file_operations log_fops = {
	.owner = THIS_MODULE,
	.open = log_open,
	.read = seq_read,
	.write = log_clear,
	.llseek = seq_lseek,
	.release = single_release,
};

static int show_words(struct seq_file *s, const u16 *words, unsigned int count)
{
	struct vicvbs_chip *chip = s->private;

	spin_lock(&chip->bus->lock);
	for (unsigned int i = 0; i < count; i++)
		seq_printf(s, "%02x: %02x\n", i, words[i]);
	spin_unlock(&chip->bus->lock);
	return 0;
}

static int registers_show(struct seq_file *s, void *unused)
{
	struct vicvbs_chip *chip = s->private;

	return show_words(s, chip->chip.config.regs, chip->chip.model->num_regs);
}
DEFINE_SHOW_ATTRIBUTE(registers);

static int status_show(struct seq_file *s, void *unused)
{
	struct vicvbs_chip *chip = s->private;

	return show_words(s, chip->chip.status, chip->chip.model->num_status);
}

static int status_open(struct inode *inode, struct file *file)
{
	return single_open(file, status_show, inode->i_private);
}

static ssize_t status_write(struct file *file, const char __user *from, size_t count,
			    loff_t *position)
{
	struct vicvbs_chip *chip = file_inode(file)->i_private;
	unsigned int index, value;
	char text[16] = "";

	if (count >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, from, count))
		return -EFAULT;
	if (sscanf(text, "%x: %x", &index, &value) != 2 || index >= chip->chip.model->num_status ||
	    value > U16_MAX)
		return -EINVAL;

	spin_lock(&chip->bus->lock);
	chip->chip.status[index] = value;
	spin_unlock(&chip->bus->lock);
	return count;
}

static const struct file_operations status_fops = {
	.owner = THIS_MODULE,
	.open = status_open,
	.read = seq_read,
	.write = status_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static int name_show(struct seq_file *s, void *unused)
{
	struct vicvbs_chip *chip = s->private;

	seq_printf(s, "%s\n", chip->chip.model->compatible);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(name);

static int glitch_set(void *data, u64 value)
{
	struct vicvbs_chip *chip = data;

	if (value != 1)
		return -EINVAL;
	spin_lock(&chip->bus->lock);
	chip_power_on(&chip->chip);
	spin_unlock(&chip->bus->lock);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(glitch_fops, NULL, glitch_set, "%llu\n");

void vicvbs_bus_add_debugfs(struct vicvbs_bus *bus)
{
	bus->debugfs = debugfs_create_dir(dev_name(&bus->adapter.dev), vicvbs_debugfs);
	debugfs_create_file("log", 0600, bus->debugfs, &bus->log, &log_fops);
	debugfs_create_file("violations", 0600, bus->debugfs, &bus->violations, &log_fops);

	for (unsigned int i = 0; i < bus->num_chips; i++) {
		struct vicvbs_chip *chip = &bus->chips[i];
		struct dentry *dir;
		char name[8];

		snprintf(name, sizeof(name), "%02x", chip->address);
		dir = debugfs_create_dir(name, bus->debugfs);
		debugfs_create_file("compatible", 0400, dir, chip, &name_fops);
		debugfs_create_file("registers", 0400, dir, chip, &registers_fops);
		debugfs_create_file("status", 0600, dir, chip, &status_fops);
		debugfs_create_file_unsafe("glitch", 0200, dir, chip, &glitch_fops);
		debugfs_create_u32("nak", 0600, dir, &chip->nak);
		debugfs_create_u32("nak_write", 0600, dir, &chip->nak_write);
	}
}
