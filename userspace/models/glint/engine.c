// SPDX-License-Identifier: MIT
/* The GLINT's FIFOs and DMA, and what each tag of a packet does. */
#include "models/glint/glint.h"
#include "models/pixel.h"

#define FIFO_SLOTS	(GLINT_FIFO_DEPTH + 1)
#define WORD_NS		30
#define DMA_SLICE_NS	100000

enum tag_kind {
	TAG_UNKNOWN,
	TAG_PLAIN,
	TAG_ZERO,	/* of a unit that is not modelled, and must be off */
	TAG_ACTION,
};

static const u8 kinds[GLINT_PACKET_TAG + 1] = {
	[GLINT_X_DOMINANT ... GLINT_ROWS] = TAG_PLAIN,
	[GLINT_PIXEL_SIZE] = TAG_PLAIN,
	[GLINT_WAIT] = TAG_PLAIN,
	[GLINT_SCISSOR_MODE ... GLINT_SCISSOR_MAX] = TAG_PLAIN,
	[GLINT_STIPPLE_MODE] = TAG_PLAIN,
	[GLINT_STIPPLE ... GLINT_STIPPLE + 1] = TAG_PLAIN,
	[GLINT_ADDRESS_MODE ... GLINT_Q + 2] = TAG_PLAIN,
	[GLINT_READ_MODE ... GLINT_TEXEL_FORMAT] = TAG_PLAIN,
	[GLINT_FILTER_MODE] = TAG_PLAIN,
	[GLINT_TEXTURE_BASE] = TAG_PLAIN,
	[GLINT_COMBINE_MODE] = TAG_PLAIN,
	[GLINT_FOG_MODE ... GLINT_FOG + 2] = TAG_PLAIN,
	[GLINT_RED ... GLINT_FLAT_COLOR] = TAG_PLAIN,
	[GLINT_ALPHA_TEST] = TAG_PLAIN,
	[GLINT_BLEND_MODE ... GLINT_SOFT_MASK] = TAG_PLAIN,
	[GLINT_LOCAL_READ] = TAG_PLAIN,
	[GLINT_LOCAL_BASE ... GLINT_LOCAL_WRITE] = TAG_PLAIN,
	[GLINT_DOWNLOAD_OFFSET] = TAG_PLAIN,
	[GLINT_DEPTH_MODE] = TAG_PLAIN,
	[GLINT_Z ... GLINT_Z + 5] = TAG_PLAIN,
	[GLINT_FRAME_READ] = TAG_PLAIN,
	[GLINT_FRAME_BASE ... GLINT_HARD_MASK] = TAG_PLAIN,
	[GLINT_OUTPUT_MODE] = TAG_PLAIN,
	[GLINT_VERTEX(0) ... GLINT_VERTEX(0) + GLINT_VERTEX_Z] = TAG_PLAIN,
	[GLINT_VERTEX(1) ... GLINT_VERTEX(1) + GLINT_VERTEX_Z] = TAG_PLAIN,
	[GLINT_VERTEX(2) ... GLINT_VERTEX(2) + GLINT_VERTEX_Z] = TAG_PLAIN,
	[GLINT_DELTA_MODE] = TAG_PLAIN,

	[GLINT_RASTER_MODE] = TAG_ZERO,
	[GLINT_LINE_STIPPLE_MODE] = TAG_ZERO,
	[GLINT_WINDOW_ORIGIN] = TAG_ZERO,
	[GLINT_TEXTURE_CACHE] = TAG_ZERO,
	[GLINT_ANTIALIAS_MODE] = TAG_ZERO,
	[GLINT_LOGIC_MODE] = TAG_ZERO,
	[GLINT_ROUTER_MODE] = TAG_ZERO,
	[GLINT_LOCAL_READ_FORMAT ... GLINT_LOCAL_SOURCE] = TAG_ZERO,
	[GLINT_LOCAL_WRITE_FORMAT] = TAG_ZERO,
	[GLINT_LOCAL_OFFSET] = TAG_ZERO,
	[GLINT_WINDOW_MODE ... GLINT_STENCIL_MODE] = TAG_ZERO,
	[GLINT_FRAME_SOURCE ... GLINT_FRAME_OFFSET] = TAG_ZERO,
	[GLINT_PATTERN_MODE] = TAG_ZERO,
	[GLINT_STATISTIC_MODE] = TAG_ZERO,

	[GLINT_RENDER] = TAG_ACTION,
	[GLINT_CONTINUE] = TAG_ACTION,
	[GLINT_DOWNLOAD_DATA] = TAG_ACTION,
	[GLINT_SYNC] = TAG_ACTION,
	[GLINT_TRIANGLE] = TAG_ACTION,
};

/* They power up with garbage like the rest, and a draw must find them off. */
static bool may_draw(struct glint *glint)
{
	struct glint_engine *engine = &glint->engine;

	engine->wedged = glint->failures.hang;
	/* X sets this, presumably as the Delta does not look at the rasteriser's FIFO. */
	if (glint->has_delta && !(glint->disconnect & GLINT_INPUT_DISCONNECT)) {
		model_fault(&glint->model, "the rasteriser cannot hold the Delta off");
		return false;
	}
	if (engine->unset) {
		model_fault(&glint->model, "draws with %u units in their power-on state",
			    engine->unset);
		return false;
	}

	return !engine->wedged;
}

static u64 act(struct glint *glint, u32 tag, u32 value)
{
	struct glint_engine *engine = &glint->engine;
	u32 *regs = engine->regs;

	switch (tag) {
	case GLINT_DOWNLOAD_DATA:
		glint->local[(regs[GLINT_LOCAL_BASE] + regs[GLINT_DOWNLOAD_OFFSET]++) &
			     (glint->local_words - 1)] = value;
		return 0;
	case GLINT_SYNC:
		engine->syncs += !!(regs[GLINT_OUTPUT_MODE] & GLINT_OUTPUT_SYNC);
		return 0;
	case GLINT_RENDER:
		return may_draw(glint) ? glint_render(glint, value) : 0;
	case GLINT_CONTINUE:
		return may_draw(glint) ? glint_continue(glint, value) : 0;
	default:
		return may_draw(glint) ? glint_delta_triangle(glint, value) : 0;
	}
}

static u64 write_tag(struct glint *glint, u32 tag, u32 value)
{
	struct glint_engine *engine = &glint->engine;
	enum tag_kind kind = tag < GLINT_DELTA_TAGS || glint->has_delta ? kinds[tag] : TAG_UNKNOWN;

	if (kind == TAG_ACTION)
		return act(glint, tag, value);
	if (kind == TAG_UNKNOWN || (kind == TAG_ZERO && value)) {
		model_fault(&glint->model, "unknown write of 0x%x to tag 0x%03x", value, tag);
		return 0;
	}
	engine->unset -= kind == TAG_ZERO && engine->regs[tag];
	engine->regs[tag] = value;

	return 0;
}

static u64 take_word(struct glint *glint, u32 word)
{
	const u32 known = GLINT_PACKET_TAG | GLINT_PACKET_MASKED | GLINT_PACKET_MORE;
	struct glint_engine *engine = &glint->engine;

	if (engine->repeats) {
		engine->repeats--;
		return write_tag(glint, engine->tag, word);
	}
	if (engine->mask) {
		u32 tag = (engine->tag & ~15) + __builtin_ctz(engine->mask);

		engine->mask &= engine->mask - 1;
		return write_tag(glint, tag, word);
	}

	engine->tag = word & GLINT_PACKET_TAG;
	if (word & ~known)
		model_fault(&glint->model, "unknown packet 0x%08x", word);
	else if (word & GLINT_PACKET_MASKED)
		engine->mask = FIELD_GET(GLINT_PACKET_MORE, word);
	else
		engine->repeats = FIELD_GET(GLINT_PACKET_MORE, word) + 1;

	return 0;
}

u32 glint_engine_space(const struct glint *glint)
{
	return glint->failures.stuck_fifo ? 0 : GLINT_FIFO_DEPTH - glint->engine.queued;
}

static void enqueue(struct glint_engine *engine, u32 word)
{
	engine->fifo[(engine->first + engine->queued++) % FIFO_SLOTS] = word;
}

void glint_engine_push(struct glint *glint, u32 word)
{
	if (glint->engine.dma_count)
		model_fault(&glint->model, "FIFO written while DMA runs");
	else if (glint->engine.queued == GLINT_FIFO_DEPTH)
		model_fault(&glint->model, "FIFO overrun");
	else
		enqueue(&glint->engine, word);
}

void glint_engine_start_dma(struct glint *glint, u32 count)
{
	struct glint_engine *engine = &glint->engine;

	if (engine->dma_count || count > GLINT_DMA_MAX_WORDS || engine->dma_address & 3)
		model_fault(&glint->model, "DMA of %u words from 0x%08x, with %u to go", count,
			    engine->dma_address, engine->dma_count);
	else
		engine->dma_count = count;
}

static void fetch(struct glint *glint)
{
	struct glint_engine *engine = &glint->engine;
	size_t count = engine->dma_count < GLINT_FIFO_DEPTH ? engine->dma_count : GLINT_FIFO_DEPTH;
	u8 burst[GLINT_FIFO_DEPTH * 4];

	if (!model_dma_read(&glint->model, engine->dma_address, burst, count * 4)) {
		engine->dma_count = 0;
		return;
	}
	for (size_t i = 0; i < count; i++)
		enqueue(engine, pixel_load(burst + 4 * i, 4));
	engine->dma_address += count * 4;
	engine->dma_count -= count;
	engine->to_end = engine->dma_count ? 0 : count;
}

static bool is_stalled(const struct glint *glint)
{
	return glint->engine.wedged || glint->engine.upload_left || glint->failures.stuck_fifo;
}

void glint_engine_run(struct glint *glint, u64 ns)
{
	struct glint_engine *engine = &glint->engine;

	while (!is_stalled(glint) && model_work(&engine->busy_ns, &ns)) {
		if (!engine->queued && engine->dma_count)
			fetch(glint);
		if (!engine->queued)
			return;
		engine->queued--;
		engine->busy_ns = WORD_NS +
				  take_word(glint, engine->fifo[engine->first++ % FIFO_SLOTS]);
		if (engine->to_end && !--engine->to_end && (engine->mask || engine->repeats))
			model_fault(&glint->model, "DMA ends within a packet");
	}
}

u64 glint_engine_next(const struct glint *glint)
{
	const struct glint_engine *engine = &glint->engine;

	if (is_stalled(glint) || !(engine->queued || engine->dma_count))
		return MODEL_NEVER;

	return engine->busy_ns > DMA_SLICE_NS ? engine->busy_ns : DMA_SLICE_NS;
}

/* Every sync that is waiting came before the upload, which stops the engine. */
u32 glint_output_words(const struct glint *glint)
{
	u32 words = glint->engine.syncs + glint->engine.upload_left;

	return words < GLINT_OUTPUT_DEPTH_WORDS ? words : GLINT_OUTPUT_DEPTH_WORDS;
}

u32 glint_output_pop(struct glint *glint)
{
	struct glint_engine *engine = &glint->engine;

	if (engine->syncs) {
		engine->syncs--;
		return GLINT_SYNC;
	}
	if (engine->upload_left) {
		engine->upload_left--;
		return (u16)glint->local[engine->upload_word++ & (glint->local_words - 1)];
	}
	model_fault(&glint->model, "output FIFO read while empty");

	return 0;
}

void glint_engine_reset(struct glint *glint)
{
	struct glint_engine *engine = &glint->engine;

	model_reset_failures(&glint->failures, engine->wedged);
	*engine = (struct glint_engine){ 0 };
	model_garbage(engine->regs, sizeof(engine->regs));
	for (u32 tag = 0; tag < GLINT_TAGS; tag++)
		engine->unset += kinds[tag] == TAG_ZERO && engine->regs[tag];
}
