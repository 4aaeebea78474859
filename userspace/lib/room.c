// SPDX-License-Identifier: MIT
/*
 * The card's memory as one draw sees it: whether a target fits, and what it
 * leaves for textures. The kernel places any buffers whose sizes add up to no
 * more than the room that it reports, so fragmentation needs no margin.
 */

#include <stdio.h>

#include "device.h"
#include "error.h"
#include "room.h"

/* A size that is offered keeps the exact shape if that leaves this many to choose from. */
#define LEAST_STEPS	64

static bool share_memory(const struct chip *chip, enum drm_mipless_domain a,
			 enum drm_mipless_domain b)
{
	return chip->memory_of[a] == chip->memory_of[b];
}

/* What the target takes of the memory that holds @domain. */
static u32 bytes_in(const struct mipless_target *target, bool depth, enum drm_mipless_domain domain)
{
	const struct chip *chip = target->device->chip;
	const bool color = share_memory(chip, domain, MIPLESS_DOMAIN_COLOR);

	if (color && chip->target_bytes)
		return chip->target_bytes(target->width, target->height, depth);

	depth &= share_memory(chip, domain, MIPLESS_DOMAIN_DEPTH);

	return (color ? target_color_bytes(target) : 0) + (depth ? target_depth_bytes(target) : 0);
}

/* Returns the first domain whose room is too small, or BO_DOMAINS. */
static u32 find_shortage(const struct mipless_target *target, bool depth, const u32 *rooms,
			 u32 texture_pages)
{
	u32 domain;

	for (domain = 0; domain < BO_DOMAINS; domain++) {
		u32 textures = domain == MIPLESS_DOMAIN_TEXTURE0 ? texture_pages * BO_PAGE : 0;

		if (bytes_in(target, depth, domain) + textures > rooms[domain])
			break;
	}

	return domain;
}

static unsigned int common_divisor(unsigned int a, unsigned int b)
{
	return b ? common_divisor(b, a % b) : a;
}

/* Shrink to the largest size of the same shape that leaves each unit a page. False if none does. */
static bool shrink_to_fit(struct mipless_target *target, bool depth, const u32 *rooms)
{
	const unsigned int width = target->width, height = target->height;
	unsigned int steps = common_divisor(width, height);

	if (steps < LEAST_STEPS)
		steps = width > height ? width : height;

	for (unsigned int step = steps - 1; step; step--) {
		target->width = (width * step + steps / 2) / steps ?: 1;
		target->height = (height * step + steps / 2) / steps ?: 1;
		if (find_shortage(target, depth, rooms, MIPLESS_MAX_UNITS) == BO_DOMAINS)
			return true;
	}

	return false;
}

static int refuse(const struct mipless_target *target, bool depth)
{
	const struct mipless_device *device = target->device;
	struct mipless_target smaller = *target;
	char advice[32] = "no size would fit";
	u32 rooms[BO_DOMAINS], domain;

	for (domain = 0; domain < BO_DOMAINS; domain++) {
		u64 room = 0;
		int ret = device->ws->ops->get_param(device->ws, MIPLESS_PARAM_DOMAIN_ROOM, domain,
						     &room);

		if (ret)
			return ret;
		rooms[domain] = room;
	}
	if (shrink_to_fit(&smaller, depth, rooms))
		snprintf(advice, sizeof(advice), "%ux%u would fit", smaller.width, smaller.height);

	domain = find_shortage(target, depth, rooms, 0);
	if (domain == BO_DOMAINS)
		return fail(-ENOSPC, "a %ux%u target leaves the card no room for a texture: %s",
			    target->width, target->height, advice);

	return fail(-ENOSPC, "a %ux%u target needs %u KiB%s, and the card has %u%s: %s",
		    target->width, target->height, bytes_in(target, depth, domain) / 1024,
		    domain == MIPLESS_DOMAIN_DEPTH ? " for depth" : "", rooms[domain] / 1024,
		    rooms[domain] < device->domain_sizes[domain] ? " beside the screen" : "",
		    advice);
}

/* Fails with a message that names a size which would fit, and draw with textures. */
int room_refuse(const struct mipless_target *target)
{
	return refuse(target, target->depth);
}

/* For a new target. The screen does not count, as the target may be about to replace it. */
int room_check(const struct mipless_target *target, bool depth)
{
	if (find_shortage(target, depth, target->device->domain_sizes, 0) == BO_DOMAINS)
		return 0;

	return refuse(target, depth);
}

static u32 color_room(const struct mipless_target *target)
{
	return stream_room(&target->device->stream, MIPLESS_DOMAIN_COLOR);
}

/* A program with a spare buffer draws in that, so this needs the display to hold them all. */
static bool may_be_shown(const struct mipless_target *target)
{
	const struct mipless_device *device = target->device;

	return target->scanout && color_room(target) + device->scanout_bytes <=
				  device->domain_sizes[MIPLESS_DOMAIN_COLOR];
}

/* Whether the kernel's room is known to leave the colour buffer out already. */
bool room_is_shown(const struct mipless_target *target)
{
	return target->shown && may_be_shown(target) && target->probed_room == color_room(target);
}

/*
 * The kernel does not say whose buffer it shows. If it is this one, an empty
 * submission can have it beside others that take all of the room. That evicts
 * the textures, so the answer is kept until the room changes.
 */
static void probe_shown(struct mipless_target *target)
{
	struct winsys *ws = target->device->ws;
	const u32 room = color_room(target), depth = target->depth ? target->depth->size : 0;
	struct drm_mipless_submit_bo list[3] = { { target->color->handle } };
	struct drm_mipless_submit submit = {
		.stream = (uintptr_t)target->device->stream.words,
		.bos = (uintptr_t)list,
		.bo_count = 1,
	};
	struct bo *rest = NULL;

	target->probed_room = room;
	target->shown = false;
	if (room <= depth || bo_create(ws, room - depth, MIPLESS_DOMAIN_TEXTURE0, &rest))
		return;

	list[submit.bo_count++].handle = rest->handle;
	if (depth)
		list[submit.bo_count++].handle = target->depth->handle;
	target->shown = !ws->ops->submit(ws, &submit);
	bo_put(rest);
}

/* Pages that a draw to the target has for textures. Past @wanted, it may give too few. */
u32 room_pages(struct mipless_target *target, enum drm_mipless_domain domain, u32 wanted)
{
	const struct chip *chip = target->device->chip;
	u32 room = stream_room(&target->device->stream, domain), taken;

	if (!share_memory(chip, domain, MIPLESS_DOMAIN_COLOR))
		return room / BO_PAGE;

	taken = target->color->size + (target->depth ? target->depth->size : 0);
	if (unlikely(may_be_shown(target)) && room / BO_PAGE < taken / BO_PAGE + wanted) {
		/* A draw that would fail can afford to ask again. */
		if (target->probed_room != room || (!target->shown && room < taken))
			probe_shown(target);
		if (target->shown)
			taken -= target->color->size;
	}

	return room > taken ? (room - taken) / BO_PAGE : 0;
}
