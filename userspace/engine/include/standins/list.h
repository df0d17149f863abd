/* SPDX-License-Identifier: GPL-2.0 */
/* Circular lists whose links are members of the entries. */
#ifndef STANDINS_LIST_H
#define STANDINS_LIST_H

#include "base.h"

struct list_head {
	struct list_head *next, *prev;
};

#define LIST_HEAD_INIT(name)	{ &(name), &(name) }
#define LIST_HEAD(name)		struct list_head name = LIST_HEAD_INIT(name)

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	*head = (struct list_head){ head, head };
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline void list_add(struct list_head *link, struct list_head *after)
{
	*link = (struct list_head){ after->next, after };
	link->next->prev = link;
	after->next = link;
}

static inline void list_add_tail(struct list_head *link, struct list_head *head)
{
	list_add(link, head->prev);
}

static inline void list_del(struct list_head *link)
{
	link->prev->next = link->next;
	link->next->prev = link->prev;
	INIT_LIST_HEAD(link);
}

#define list_del_init				list_del
#define list_first_entry(head, type, member)	container_of((head)->next, type, member)
#define list_last_entry(head, type, member)	container_of((head)->prev, type, member)

#define list_step(link, way, at, member)	container_of((link)->way, typeof(*(at)), member)
#define list_walk(way, at, head, member)						\
	for (at = list_step(head, way, at, member); &(at)->member != (head);		\
	     at = list_step(&(at)->member, way, at, member))

#define list_for_each_entry(...)		list_walk(next, __VA_ARGS__)
#define list_for_each_entry_reverse(...)	list_walk(prev, __VA_ARGS__)
#define list_for_each_entry_safe(at, ahead, head, member)				\
	for (at = list_step(head, next, at, member);					\
	     &(at)->member != (head) && (ahead = list_step(&(at)->member, next, at, member), 1); \
	     at = ahead)

#endif
