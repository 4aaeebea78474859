/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_ROOM_H
#define MIPLESS_ROOM_H

#include <mipless.h>

#include "bo.h"

int room_check(const struct mipless_target *target, bool depth);
int room_refuse(const struct mipless_target *target);
bool room_is_shown(const struct mipless_target *target);
u32 room_pages(struct mipless_target *target, enum drm_mipless_domain domain, u32 wanted);

#endif
