// SPDX-License-Identifier: MIT
/*
 * A chip model in place of a card, behind the kernel's own checker. Jobs run at
 * once, and a buffer is in the model's memory only while its job runs.
 */

#include <stdio.h>
#include <stdlib.h>

#include "lib/error.h"
#include "sim.h"
#include "winsys.h"

#define SIM_PAGE	4096
#define SIM_DOMAINS	(MIPLESS_DOMAIN_TEXTURE1 + 1)

static const struct sim_chip *const sim_chips[] = {
	&sim_virge,
	&sim_g100,
	&sim_rage2c,
	&sim_ragepro,
	&sim_voodoo,
	&sim_r100,
	&sim_r200,
	&sim_glint500tx,
};

struct sim_bo {
	u8 *data;
	u32 size;
	u32 domain;
};

struct sim {
	struct winsys base;
	const struct sim_chip *chip;
	struct model *model;
	bool discard;
	u32 sizes[SIM_DOMAINS];
	u32 memory_size;
	u32 features;
	char fault[160];	/* the model's first complaint */

	struct sim_bo *bos;	/* by handle - 1 */
	u32 bo_slots;
	u32 first_free;		/* no slot before it is free */

	struct mipless_check_bo placed[MIPLESS_MAX_BOS];
	u8 *buffers[MIPLESS_MAX_BOS];
	u32 stream[MIPLESS_MAX_STREAM_SIZE / 4];
};

static struct sim *to_sim(struct winsys *ws)
{
	return (struct sim *)ws;
}

static const struct model_bar *sim_memory(const struct sim *sim)
{
	return &sim->model->pci.bars[0];
}

static void sim_destroy(struct winsys *ws)
{
	struct sim *sim = to_sim(ws);

	sim->model->ops->destroy(sim->model);
	free(sim->bos);
	free(sim);
}

static int sim_get_param(struct winsys *ws, enum drm_mipless_param param, u32 index, u64 *value)
{
	struct sim *sim = to_sim(ws);

	switch (param) {
	case MIPLESS_PARAM_CHIP:
		*value = sim->chip->id;
		return 0;
	case MIPLESS_PARAM_PCI_ID:
		*value = (u32)sim->model->pci.vendor << 16 | sim->model->pci.device;
		return 0;
	case MIPLESS_PARAM_FEATURES:
		*value = sim->features;
		return 0;
	case MIPLESS_PARAM_MEMORY_SIZE:
		*value = sim->memory_size;
		return 0;
	case MIPLESS_PARAM_DOMAIN_SIZE:
	case MIPLESS_PARAM_DOMAIN_ROOM:
		*value = index < SIM_DOMAINS ? sim->sizes[index] : 0;
		return 0;
	default:
		return fail(-EINVAL, "the simulator has no parameter %d", param);
	}
}

static int sim_bo_create(struct winsys *ws, u32 size, enum drm_mipless_domain domain, u32 *handle)
{
	struct sim *sim = to_sim(ws);
	struct sim_bo *bo;

	while (sim->first_free < sim->bo_slots && sim->bos[sim->first_free].data)
		sim->first_free++;

	if (sim->first_free == sim->bo_slots) {
		u32 slots = sim->bo_slots * 2 + 16;

		bo = reallocarray(sim->bos, slots, sizeof(*bo));
		if (!bo)
			return fail_memory();
		memset(bo + sim->bo_slots, 0, (slots - sim->bo_slots) * sizeof(*bo));
		sim->bos = bo;
		sim->bo_slots = slots;
	}

	bo = &sim->bos[sim->first_free];
	bo->size = (size + SIM_PAGE - 1) & ~(SIM_PAGE - 1);
	bo->domain = domain;
	bo->data = calloc(1, bo->size);
	if (!bo->data)
		return fail_memory();
	*handle = sim->first_free + 1;

	return 0;
}

static void sim_bo_close(struct winsys *ws, u32 handle)
{
	struct sim *sim = to_sim(ws);

	free(sim->bos[handle - 1].data);
	sim->bos[handle - 1].data = NULL;
	if (handle - 1 < sim->first_free)
		sim->first_free = handle - 1;
}

static int sim_bo_map(struct winsys *ws, u32 handle, u32 size, void **map)
{
	*map = to_sim(ws)->bos[handle - 1].data;
	return 0;
}

static void sim_bo_unmap(struct winsys *ws, void *map, u32 size)
{
}

static int sim_bo_wait(struct winsys *ws, u32 handle)
{
	return 0;
}

static int sim_place(struct sim *sim, const struct drm_mipless_submit_bo *list, u32 count)
{
	bool indirect = sim->chip->run_indirect, apart = sim->chip->base;
	u32 used[SIM_DOMAINS] = { 0 };

	for (u32 i = 0; i < count; i++) {
		const struct sim_bo *bo = &sim->bos[list[i].handle - 1];
		u32 *address = &used[indirect ? bo->domain : 0];

		if (bo->size > sim->sizes[bo->domain] - *address)
			return fail(-ENOSPC, "a submission's buffers do not fit on the card");

		sim->placed[i] = (struct mipless_check_bo){
			.address = *address + (apart ? sim->chip->base(sim->sizes, bo->domain) : 0),
			.size = bo->size,
			.domain = bo->domain,
			.writable = list[i].flags & MIPLESS_SUBMIT_BO_WRITE,
		};
		sim->buffers[i] = bo->data;
		/* Any other chip's targets take turns in its frame memory. */
		if (!indirect || apart || bo->domain >= MIPLESS_DOMAIN_TEXTURE0)
			*address += bo->size;
	}

	return 0;
}

static void sim_run(struct sim *sim, const struct mipless_check *check)
{
	u8 *memory = sim_memory(sim)->ram;

	if (sim->chip->run_indirect) {
		sim->chip->run_indirect(sim->model, sim->sizes, check, sim->buffers);
		return;
	}

	for (u32 i = 0; i < check->bo_count; i++)
		memcpy(memory + check->bos[i].address, sim->buffers[i], check->bos[i].size);

	sim->chip->run(sim->model, check->stream, check->length);
	sim->model->ops->advance(sim->model, MODEL_NEVER);

	for (u32 i = 0; i < check->bo_count; i++)
		if (check->bos[i].writable)
			memcpy(sim->buffers[i], memory + check->bos[i].address, check->bos[i].size);
}

static const void *user_pointer(u64 value)
{
	return (const void *)(uintptr_t)value; /* NOLINT(performance-no-int-to-ptr) */
}

static int sim_submit(struct winsys *ws, struct drm_mipless_submit *submit)
{
	const struct drm_mipless_submit_bo *list = user_pointer(submit->bos);
	struct sim *sim = to_sim(ws);
	struct mipless_check check = {
		.stream = sim->stream,
		.length = submit->stream_size / 4,
		.relocs = user_pointer(submit->relocs),
		.reloc_count = submit->reloc_count,
		.bos = sim->placed,
		.bo_count = submit->bo_count,
		.memory_size = sim->sizes[MIPLESS_DOMAIN_COLOR],
		.features = sim->features,
	};
	int ret;

	if (submit->stream_size > MIPLESS_MAX_STREAM_SIZE || submit->bo_count > MIPLESS_MAX_BOS)
		return fail(-E2BIG, "a submission is too large");

	ret = sim_place(sim, list, submit->bo_count);
	if (ret)
		return ret;

	memcpy(sim->stream, user_pointer(submit->stream), submit->stream_size);
	ret = mipless_check_stream(sim->chip->checker, &check);
	if (ret)
		return fail(ret, "the checker refused the packet at byte %u: %s",
			    check.error_at * 4, check.error);

	if (!sim->discard)
		sim_run(sim, &check);

	return sim->fault[0] ? fail(-EIO, "the chip model reports: %s", sim->fault) : 0;
}

static int sim_finish(struct winsys *ws)
{
	return 0;
}

static void sim_discard(struct winsys *ws)
{
	to_sim(ws)->discard = true;
}

static const struct winsys_ops sim_ops = {
	.destroy = sim_destroy,
	.get_param = sim_get_param,
	.bo_create = sim_bo_create,
	.bo_close = sim_bo_close,
	.bo_map = sim_bo_map,
	.bo_unmap = sim_bo_unmap,
	.bo_wait = sim_bo_wait,
	.submit = sim_submit,
	.finish = sim_finish,
	.discard = sim_discard,
};

static void sim_fault(void *opaque, const char *message)
{
	struct sim *sim = opaque;

	if (!sim->fault[0])
		snprintf(sim->fault, sizeof(sim->fault), "%s", message);
}

static void sim_measure(struct sim *sim)
{
	if (sim->chip->measure) {
		sim->chip->measure(sim->model, sim->sizes);
		sim->memory_size = sim->sizes[MIPLESS_DOMAIN_COLOR] +
				   (sim->chip->base ? sim->sizes[MIPLESS_DOMAIN_DEPTH] : 0) +
				   sim->sizes[MIPLESS_DOMAIN_TEXTURE0] +
				   sim->sizes[MIPLESS_DOMAIN_TEXTURE1];
		return;
	}

	sim->memory_size = sim_memory(sim)->ram_size;
	for (int i = 0; i < SIM_DOMAINS; i++)
		sim->sizes[i] = sim->memory_size;
}

int winsys_sim_create(const char *spec, struct winsys **ws)
{
	struct sim *sim = calloc(1, sizeof(*sim));
	struct model_host host = { .opaque = sim, .fault = sim_fault };
	size_t length = strcspn(spec, ":");
	char error[160];

	if (!sim)
		return fail_memory();

	sim->model = model_create(spec, &host, error, sizeof(error));
	if (!sim->model) {
		free(sim);
		return fail(-EINVAL, "%s", error);
	}

	for (size_t i = 0; i < ARRAY_SIZE(sim_chips); i++)
		if (!strncmp(spec, sim_chips[i]->name, length) && !sim_chips[i]->name[length])
			sim->chip = sim_chips[i];
	if (!sim->chip) {
		sim_destroy(&sim->base);
		return fail(-EINVAL, "the simulator cannot drive %s", spec);
	}

	sim->base.ops = &sim_ops;
	sim->base.fd = -1;
	if (sim->chip->wake)
		sim->chip->wake(sim->model);
	if (sim->chip->features)
		sim->features = sim->chip->features(sim->model);
	sim_measure(sim);
	*ws = &sim->base;

	return 0;
}
