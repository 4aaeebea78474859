/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_BO_H
#define MIPLESS_BO_H

#include "winsys/winsys.h"

#define BO_PAGE		4096
#define BO_DOMAINS	(MIPLESS_DOMAIN_TEXTURE1 + 1)

struct mipless_target;

struct bo {
	struct winsys *ws;
	u32 handle;
	u32 size;
	enum drm_mipless_domain domain;
	unsigned int references;
	void *map;		/* or NULL */
	int slot;		/* in the stream being built, or -1 */
	struct mipless_target *target;	/* whose colour it holds, or NULL */
};

int bo_create(struct winsys *ws, u32 size, enum drm_mipless_domain domain, struct bo **bo);
void bo_put(struct bo *bo);
int bo_map(struct bo *bo);
void bo_unmap(struct bo *bo);

static inline u32 bo_pages(u32 bytes)
{
	return (bytes + BO_PAGE - 1) / BO_PAGE;
}

static inline struct bo *bo_get(struct bo *bo)
{
	bo->references++;
	return bo;
}

#endif
