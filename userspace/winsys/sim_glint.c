// SPDX-License-Identifier: MIT
/* The driver's own sequences, run on the model by programmed I/O. */

#include "chips/glint/glint_port.h"
#include "sim.h"

struct sim_port {
	struct glint_port port;
	struct model *model;
	unsigned int bar;
};

static bool has_delta(const struct model *model)
{
	return model->second.vendor;
}

static void open_port(struct sim_port *sim, struct model *model)
{
	sim->model = model;
	sim->port.delta = has_delta(model);
	sim->bar = has_delta(model) ? MODEL_SECOND_BAR(GLINT_BAR_MMIO) : GLINT_BAR_MMIO;
	model->ops->write(model, sim->bar, GLINT_DISCONNECT, 4, GLINT_INPUT_DISCONNECT);
}

static u32 read_register(const struct sim_port *sim, u32 reg)
{
	return sim->model->ops->read(sim->model, sim->bar, reg, 4);
}

int glint_send(struct glint_port *port, const u32 *words, u32 count)
{
	const struct sim_port *sim = (struct sim_port *)port;
	struct model *model = sim->model;

	for (u32 i = 0; i < count; i++) {
		if (i % GLINT_FIFO_DEPTH == 0)
			model->ops->advance(model, MODEL_NEVER);
		model->ops->write(model, sim->bar, GLINT_FIFO, 4, words[i]);
	}
	model->ops->advance(model, MODEL_NEVER);

	return 0;
}

int glint_receive(struct glint_port *port, u32 *words, u32 count)
{
	for (u32 i = 0; i < count; i++)
		words[i] = read_register((struct sim_port *)port, GLINT_FIFO);

	return 0;
}

void glint_buffer_read(void *buffer, u32 offset, void *to, u32 size)
{
	memcpy(to, (u8 *)buffer + offset, size);
}

void glint_buffer_write(void *buffer, u32 offset, const void *from, u32 size)
{
	memcpy((u8 *)buffer + offset, from, size);
}

static u32 glint_features(const struct model *model)
{
	return has_delta(model) ? MIPLESS_FEATURE_SETUP : 0;
}

static void glint_sizes(struct model *model, u32 *sizes)
{
	struct sim_port sim;

	open_port(&sim, model);
	glint_measure(&sim.port);
	sizes[MIPLESS_DOMAIN_COLOR] = model->pci.bars[GLINT_BAR_FRAME].ram_size;
	sizes[MIPLESS_DOMAIN_DEPTH] = glint_heap_size(&sim.port, MIPLESS_DOMAIN_DEPTH);
	sizes[MIPLESS_DOMAIN_TEXTURE0] = glint_heap_size(&sim.port, MIPLESS_DOMAIN_TEXTURE0);
}

/* Textures have the second half of the local buffer. */
static u32 glint_base(const u32 *sizes, u32 domain)
{
	return domain == MIPLESS_DOMAIN_TEXTURE0 ? sizes[domain] : 0;
}

static void glint_run(struct model *model, const u32 *sizes, const struct mipless_check *check,
		      u8 *const *buffers)
{
	u8 *frame = model->pci.bars[GLINT_BAR_FRAME].ram;
	struct sim_port sim;

	open_port(&sim, model);
	glint_set_defaults(&sim.port);
	for (u32 i = 0; i < check->bo_count; i++) {
		const struct mipless_check_bo *bo = &check->bos[i];

		if (bo->domain == MIPLESS_DOMAIN_COLOR)
			memcpy(frame + bo->address, buffers[i], bo->size);
		else
			glint_load(&sim.port, bo->domain, bo->address, bo->size, buffers[i]);
	}

	glint_send(&sim.port, check->stream, check->length);

	for (u32 i = 0; i < check->bo_count; i++) {
		const struct mipless_check_bo *bo = &check->bos[i];

		if (bo->writable && bo->domain == MIPLESS_DOMAIN_COLOR)
			memcpy(buffers[i], frame + bo->address, bo->size);
		else if (bo->writable && bo->domain == MIPLESS_DOMAIN_DEPTH)
			glint_save_depth(&sim.port, bo->address, bo->size, buffers[i]);
	}
}

const struct sim_chip sim_glint500tx = {
	.name = "glint500tx",
	.id = MIPLESS_CHIP_GLINT500TX,
	.checker = &mipless_glint500tx_checker,
	.features = glint_features,
	.measure = glint_sizes,
	.base = glint_base,
	.run_indirect = glint_run,
};
