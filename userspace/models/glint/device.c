// SPDX-License-Identifier: MIT
/* The GLINT as one PCI function or two: address decoding and the control registers. */
#include <stdlib.h>

#include "models/glint/glint.h"
#include "models/pixel.h"

#define CLASS_DISPLAY		0x038000
#define CLASS_COPROCESSOR	0x0b4000
#define FRAME_BAR_SIZE		(16 << 20)
#define FIFO_WINDOW		0x1000
#define RESET_NS		2000

static struct glint *to_glint(struct model *model)
{
	return (struct glint *)model;
}

static void pass_time(struct glint *glint, u64 ns)
{
	glint->reset_ns -= model_sooner(ns, glint->reset_ns);
	glint_engine_run(glint, ns);
	glint_display_run(glint, ns);
}

/* No source says what the rasteriser's own window does behind a Delta. */
static bool is_register(const struct glint *glint, unsigned int bar, unsigned int size)
{
	return size == 4 &&
	       bar == (glint->has_delta ? MODEL_SECOND_BAR(GLINT_BAR_MMIO) : GLINT_BAR_MMIO);
}

static bool read_register(struct glint *glint, u32 reg, u32 *value)
{
	switch (reg) {
	case GLINT_RESET:
	case GLINT_DELTA_RESET:
		*value = glint->reset_ns || glint->failures.dead ? BIT(31) : 0;
		return reg == GLINT_RESET || glint->has_delta;
	case GLINT_FIFO_SPACE:
		*value = glint_engine_space(glint);
		glint->display.paused = true;
		return true;
	case GLINT_DISCONNECT:
		*value = glint->disconnect;
		return true;
	case GLINT_DELTA_DISCONNECT:
		*value = glint->delta_disconnect;
		return glint->has_delta;
	case GLINT_OUTPUT_WORDS:
		*value = glint_output_words(glint);
		return true;
	case GLINT_FIFO:
		*value = glint_output_pop(glint);
		return true;
	case GLINT_DMA_COUNT:
		*value = glint->engine.dma_count;
		return true;
	case GLINT_FRAME_CONTROL:
		*value = FIELD_PREP(GLINT_FRAME_MIB_LOG2, __builtin_ctz(glint->frame_size >> 20));
		return true;
	default:
		return glint_display_read(glint, reg, value);
	}
}

static bool write_register(struct glint *glint, u32 reg, u32 value)
{
	switch (reg) {
	case GLINT_FIFO ... GLINT_FIFO + FIFO_WINDOW - 1:
		if (glint->reset_ns)
			model_fault(&glint->model, "packet during a reset");
		glint_engine_push(glint, value);
		return true;
	case GLINT_RESET:
	case GLINT_DELTA_RESET:
		glint->reset_ns = RESET_NS;
		glint_engine_reset(glint);
		return reg == GLINT_RESET || glint->has_delta;
	case GLINT_DMA_ADDRESS:
		if (glint->engine.dma_count)
			model_fault(&glint->model, "DMA address changed while it runs");
		glint->engine.dma_address = value;
		return true;
	case GLINT_DMA_COUNT:
		glint_engine_start_dma(glint, value);
		return true;
	case GLINT_DISCONNECT:
		glint->disconnect = value;
		return true;
	case GLINT_DELTA_DISCONNECT:
		glint->delta_disconnect = value;
		return glint->has_delta;
	/* Of these, only 0 has a known meaning. */
	case GLINT_DELTA_INT_ENABLE:
		return !value && glint->has_delta;
	case GLINT_INT_ENABLE:
	case GLINT_APERTURE0:
	case GLINT_APERTURE1:
	case GLINT_VIDEO_CLOCK:
		return !value;
	default:
		return glint_display_write(glint, reg, value);
	}
}

static u32 glint_read(struct model *model, unsigned int bar, u32 offset, unsigned int size)
{
	struct glint *glint = to_glint(model);
	u32 value = ~0U;

	pass_time(glint, MODEL_READ_NS);
	if (bar == GLINT_BAR_FRAME && offset <= glint->frame_size - size)
		return pixel_load(glint->frame + offset, size);
	if (!is_register(glint, bar, size) || !read_register(glint, offset, &value))
		model_fault(model, "unknown read at 0x%x in BAR %u", offset, bar);

	return value;
}

static void glint_write(struct model *model, unsigned int bar, u32 offset, unsigned int size,
			u32 value)
{
	struct glint *glint = to_glint(model);

	pass_time(glint, MODEL_WRITE_NS);
	if (bar == GLINT_BAR_FRAME && offset <= glint->frame_size - size)
		pixel_store(glint->frame + offset, size, value);
	else if (!is_register(glint, bar, size) || !write_register(glint, offset, value))
		model_fault(model, "unknown write at 0x%x in BAR %u", offset, bar);
}

static u64 glint_advance(struct model *model, u64 ns)
{
	pass_time(to_glint(model), ns);

	return glint_engine_next(to_glint(model));
}

static bool glint_set(struct model *model, const char *name, const char *value)
{
	return model_set_failure(&to_glint(model)->failures, name, value);
}

static void glint_destroy(struct model *model)
{
	free(to_glint(model)->frame);
	free(to_glint(model)->local);
	free(model);
}

static const struct model_ops glint_ops = {
	.destroy = glint_destroy,
	.read = glint_read,
	.write = glint_write,
	.advance = glint_advance,
	.scanout = glint_scanout,
	.set = glint_set,
};

struct model *glint500tx_model_create(struct model_spec *spec)
{
	struct glint *glint = calloc(1, sizeof(*glint));

	if (!glint)
		return NULL;
	glint->has_delta = model_choice(spec, "delta", "off|on", 1);
	glint->frame_size = 2 << 20 << model_choice(spec, "memory", "2|4|8", 1);
	glint->local_words = 1 << 20 << model_choice(spec, "local", "4|8|16", 1);
	glint->frame = malloc(glint->frame_size);
	glint->local = calloc(glint->local_words, sizeof(u32));
	if (!glint->frame || !glint->local) {
		glint_destroy(&glint->model);
		return NULL;
	}
	model_garbage(glint->frame, glint->frame_size);
	model_garbage(glint->local, glint->local_words * sizeof(u32));
	glint_engine_reset(glint);
	glint_display_init(glint, spec);

	glint->model.ops = &glint_ops;
	glint->model.pci = (struct model_pci){
		.vendor = GLINT_PCI_VENDOR,
		.device = GLINT_PCI_500TX,
		.class_code = CLASS_DISPLAY,
		.bars[GLINT_BAR_MMIO].size = GLINT_MMIO_SIZE,
		.bars[GLINT_BAR_FRAME] = {
			.size = FRAME_BAR_SIZE,
			.ram = glint->frame,
			.ram_size = glint->frame_size,
		},
	};
	if (glint->has_delta)
		glint->model.second = (struct model_pci){
			.vendor = GLINT_PCI_VENDOR,
			.device = GLINT_PCI_DELTA,
			.class_code = CLASS_COPROCESSOR,
			.bars[GLINT_BAR_MMIO].size = GLINT_MMIO_SIZE,
		};

	return &glint->model;
}
