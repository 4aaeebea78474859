// SPDX-License-Identifier: MIT
/* Buffers, counted so that one outlives its owner while a stream still names it. */

#include <stdlib.h>

#include "bo.h"
#include "error.h"

int bo_create(struct winsys *ws, u32 size, enum drm_mipless_domain domain, struct bo **bo)
{
	struct bo *new = malloc(sizeof(*new));
	int ret;

	if (!new)
		return fail_memory();

	*new = (struct bo){
		.ws = ws,
		.size = bo_pages(size) * BO_PAGE,
		.domain = domain,
		.references = 1,
		.slot = -1,
	};
	ret = ws->ops->bo_create(ws, new->size, domain, &new->handle);
	if (ret) {
		free(new);
		return ret;
	}
	*bo = new;

	return 0;
}

void bo_put(struct bo *bo)
{
	if (!bo || --bo->references)
		return;

	bo_unmap(bo);
	bo->ws->ops->bo_close(bo->ws, bo->handle);
	free(bo);
}

int bo_map(struct bo *bo)
{
	return bo->map ? 0 : bo->ws->ops->bo_map(bo->ws, bo->handle, bo->size, &bo->map);
}

void bo_unmap(struct bo *bo)
{
	if (bo->map)
		bo->ws->ops->bo_unmap(bo->ws, bo->map, bo->size);
	bo->map = NULL;
}
