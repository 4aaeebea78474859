// SPDX-License-Identifier: MIT
/* The FIFO, the engine's time, and vertices on their way to triangle setup. */
#include "models/radeon/radeon.h"

/* Not measured. The first write waits, so that reading a target early shows. */
#define START_NS	500
#define WORD_NS		6
#define SETUP_NS	100

/* Spares the host a call for every word of a batch. */
#define SLICE_NS	50000

#define VF_MODELLED	(RADEON_VF_PRIMITIVE | RADEON_VF_WALK | RADEON_VF_RGBA | R100_VF_MAOS | \
			 R100_VF_RADEON_MODE | RADEON_VF_COUNT)

static bool is_stalled(const struct radeon *radeon)
{
	return radeon->engine.wedged || radeon->failures.stuck_fifo;
}

void radeon_engine_push(struct radeon *radeon, u32 reg, u32 value)
{
	struct radeon_engine *engine = &radeon->engine;

	if (REG(RADEON_RBBM_SOFT_RESET)) {
		model_fault(&radeon->model, "write to 0x%04x during a reset", reg);
	} else if (engine->fifo.count == RADEON_FIFO_DEPTH) {
		model_fault(&radeon->model, "FIFO overrun at register 0x%04x%s", reg,
			    engine->wedged ? ", with the engine hung" : "");
	} else {
		if (!engine->fifo.count && !engine->busy_ns)
			engine->busy_ns = START_NS;
		model_fifo_push(&engine->fifo, reg, value);
	}
}

static void draw(struct radeon *radeon)
{
	struct radeon_engine *engine = &radeon->engine;

	if (radeon->failures.hang) {
		engine->wedged = true;
		return;
	}
	engine->drawn = true;
	if (engine->decoded == PIPE_STALE)
		engine->decoded = radeon_pipe_decode(radeon) ? PIPE_READY : PIPE_REFUSED;
	if (engine->decoded == PIPE_READY)
		engine->busy_ns += SETUP_NS + radeon_rasterise(radeon);
}

static void take_vertex_word(struct radeon *radeon, u32 value)
{
	struct radeon_engine *engine = &radeon->engine;

	if (!engine->vertices_left) {
		model_fault(&radeon->model, "vertex data with no primitive to take it");
		return;
	}
	engine->vertices[engine->vertex][engine->word++] = value;
	if (engine->word < engine->layout.size)
		return;
	engine->word = 0;
	engine->vertices_left--;
	if (++engine->vertex == 3) {
		engine->vertex = 0;
		draw(radeon);
	}
}

static void begin_primitive(struct radeon *radeon, u32 value)
{
	struct radeon_engine *engine = &radeon->engine;
	struct pipe_layout layout = { .size = 2 };

	if (FIELD_GET(RADEON_VF_PRIMITIVE, value) != RADEON_VF_TRIANGLES ||
	    FIELD_GET(RADEON_VF_WALK, value) != RADEON_VF_WALK_DATA ||
	    FIELD_GET(RADEON_VF_COUNT, value) % 3 || value & ~VF_MODELLED) {
		model_fault(&radeon->model, "primitive 0x%08x is no list of triangles", value);
		return;
	}
	if (!radeon->variant->generation->decode_vertex(radeon, &layout))
		return;
	if (memcmp(&layout, &engine->layout, sizeof(layout)) != 0)
		engine->decoded = PIPE_STALE;
	engine->layout = layout;
	engine->vertices_left = FIELD_GET(RADEON_VF_COUNT, value);
}

static void write_back_scratch(struct radeon *radeon, u32 reg)
{
	u32 offset = reg - RADEON_SCRATCH(0);

	if (REG(RADEON_SCRATCH_UMSK) & BIT(offset / 4) &&
	    !(REG(RADEON_BUS_CNTL) & RADEON_BUS_MASTER_DIS))
		radeon_memory_store(radeon, REG(RADEON_SCRATCH_ADDR) + offset, REG(reg));
}

void radeon_engine_write(struct radeon *radeon, u32 reg, u32 value)
{
	struct radeon_engine *engine = &radeon->engine;
	bool changed = REG(reg) != value;

	if (reg == RADEON_SE_PORT_DATA) {
		take_vertex_word(radeon, value);
		return;
	}
	if (engine->vertices_left) {
		model_fault(&radeon->model, "write to 0x%04x inside a primitive", reg);
		engine->wedged = true;
		return;
	}

	REG(reg) = value;
	switch (reg) {
	case RADEON_SE_VF_CNTL:
		begin_primitive(radeon, value);
		break;
	case RADEON_SCRATCH(0) ... RADEON_SCRATCH(RADEON_SCRATCH_COUNT - 1):
		write_back_scratch(radeon, reg);
		break;
	case RADEON_RB3D_DSTCACHE_CTLSTAT:
		engine->color_dirty &= value != RADEON_DSTCACHE_FLUSH;
		break;
	case RADEON_RB3D_ZCACHE_CTLSTAT:
		engine->depth_dirty &= value != RADEON_ZCACHE_FLUSH;
		break;
	case RADEON_WAIT_UNTIL:
		engine->drawn &= !(value & RADEON_WAIT_3D_CLEAN);
		break;
	case RADEON_RE_TOP_LEFT:
	case RADEON_RE_WIDTH_HEIGHT:
		if (radeon->scissor_hangs && engine->drawn) {
			model_fault(&radeon->model, "a new scissor with no wait after a draw");
			engine->wedged = true;
		}
		break;
	default:
		if (changed)
			engine->decoded = PIPE_STALE;
	}
}

static void pop(struct radeon *radeon)
{
	struct model_write write = model_fifo_pop(&radeon->engine.fifo);

	radeon->engine.busy_ns = WORD_NS;
	radeon_engine_write(radeon, write.reg, write.value);
}

void radeon_engine_run(struct radeon *radeon, u64 ns)
{
	struct radeon_engine *engine = &radeon->engine;

	while (!is_stalled(radeon) && model_work(&engine->busy_ns, &ns)) {
		if (engine->fifo.count)
			pop(radeon);
		else if (radeon_cp_can_run(radeon))
			radeon_cp_step(radeon);
		else
			return;
	}
}

u64 radeon_engine_next(const struct radeon *radeon)
{
	const struct radeon_engine *engine = &radeon->engine;

	if (is_stalled(radeon))
		return MODEL_NEVER;
	if (radeon_cp_can_run(radeon) && engine->busy_ns < SLICE_NS)
		return SLICE_NS;
	return engine->busy_ns ?: MODEL_NEVER;
}

u32 radeon_engine_status(const struct radeon *radeon)
{
	const struct radeon_engine *engine = &radeon->engine;
	u32 status = radeon->failures.stuck_fifo ? 0 : RADEON_FIFO_DEPTH - engine->fifo.count;

	if (radeon_cp_has_work(radeon))
		status |= RADEON_CP_BUSY | RADEON_ACTIVE;
	if (is_stalled(radeon) || engine->busy_ns || engine->vertices_left)
		status |= RADEON_ACTIVE;
	return status;
}

void radeon_engine_reset(struct radeon *radeon)
{
	model_reset_failures(&radeon->failures, radeon->engine.wedged);
	radeon->engine = (struct radeon_engine){ 0 };
	model_garbage(&REG(RADEON_PP_MISC), RADEON_ENGINE_END - RADEON_PP_MISC);
}
