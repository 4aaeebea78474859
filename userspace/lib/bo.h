/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_BO_H
#define MIPLESS_BO_H

#include "winsys/winsys.h"

#define BO_PAGE		4096
#define BO_DOMAINS	(MIPLESS_DOMAIN_TEXTURE1 + 1)

struct bo {
	struct winsys *ws;
	u32 handle;
	u32 size;
	enum drm_mipless_domain domain;
	unsigned int references;
	void *map;		/* or NULL */
	int slot;		/* in the stream being built, or -1 */
};

int bo_create(struct winsys *ws, u32 size, enum drm_mipless_domain domain, struct bo **bo);
void bo_put(struct bo *bo);
int bo_map(struct bo *bo);
void bo_unmap(struct bo *bo);

static inline struct bo *bo_get(struct bo *bo)
{
	bo->references++;
	return bo;
}

#endif
