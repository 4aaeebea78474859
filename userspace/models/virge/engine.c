// SPDX-License-Identifier: MIT
/* How register writes reach the triangle engine: the FIFO and the command ring. */
#include "models/pixel.h"
#include "models/virge/virge.h"

/* Not measured. Setup delays the first pixel, so reading a target early shows. */
#define SETUP_NS	1000
#define DMA_START_NS	1000
#define DMA_WORD_NS	30

#define LONG_BATCH	0x8000

/* Spares the host a call for every triangle in the ring. */
#define RING_SLICE_NS	50000

static bool is_3d(u32 reg)
{
	return reg >= VIRGE_3D_FIRST && reg <= VIRGE_3D_LAST;
}

static u32 ring_size(const struct virge_ring *ring)
{
	return ring->base & VIRGE_DMA_BASE_64K ? 0x10000 : 0x1000;
}

static u32 ring_offset(const struct virge_ring *ring, u32 offset)
{
	return offset & (ring_size(ring) - 4);
}

static bool ring_pending(const struct virge_ring *ring)
{
	return ring->enabled && ring_offset(ring, ring->read ^ ring->write);
}

static bool stalled(const struct virge *virge)
{
	return virge->engine.phase == VIRGE_WEDGED || virge->failures.stuck_fifo;
}

static bool accepting(struct virge *virge, u32 reg)
{
	const u8 *crtc = virge->vga.crtc;
	u8 control = crtc[virge->variant->engine_control];
	bool on = control & VIRGE_CR_ENGINE_ON || virge->function & VIRGE_FUNCTION_ENGINE;

	if (!on || !(crtc[VIRGE_CR_SYSTEM] & VIRGE_CR_SYSTEM_ENGINE_REGS))
		model_fault(&virge->model, "write to 0x%04x with the engine off", reg);
	else if (control & VIRGE_CR_ENGINE_RESET || virge->engine.held_in_reset)
		model_fault(&virge->model, "write to 0x%04x during a reset", reg);
	else if (virge->memory_port_lost)
		model_fault(&virge->model, "memory port registers not restored after a reset");
	else
		return true;
	return false;
}

static void push(struct virge *virge, u32 reg, u32 value)
{
	if (!accepting(virge, reg))
		return;
	if (virge->engine.fifo.count == VIRGE_FIFO_DEPTH) {
		virge_raise(virge, VIRGE_IRQ_FIFO_OVERFLOW);
		model_fault(&virge->model, "FIFO overrun at register 0x%04x", reg);
		return;
	}
	model_fifo_push(&virge->engine.fifo, reg, value);
}

static void pop(struct virge *virge)
{
	struct virge_engine *engine = &virge->engine;
	struct model_write write = model_fifo_pop(&engine->fifo);

	engine->regs[VIRGE_3D_INDEX(write.reg)] = write.value;
	if (!engine->fifo.count)
		virge_raise(virge, VIRGE_IRQ_FIFO_EMPTY | VIRGE_IRQ_S3D_FIFO_EMPTY);
	if (write.reg !=
	    (virge_reg(virge, VIRGE_CMD) & VIRGE_CMD_AUTO_EXECUTE ? VIRGE_ROWS : VIRGE_CMD))
		return;
	engine->phase = virge->failures.hang ? VIRGE_WEDGED : VIRGE_SETTING_UP;
	engine->busy_ns = SETUP_NS;
	engine->flickered = false;
}

static bool parse(struct virge *virge, u32 word)
{
	struct virge_ring *ring = &virge->ring;

	if (!ring->left) {
		ring->left = FIELD_GET(VIRGE_PACKET_COUNT, word);
		ring->reg = FIELD_GET(VIRGE_PACKET_REG, word) * 4;
		/* The chip would obey any header, so one that leaves the engine is a fault. */
		if (word & ~(VIRGE_PACKET_COUNT | VIRGE_PACKET_REG) ||
		    (ring->left && !(is_3d(ring->reg) && is_3d(ring->reg + 4 * ring->left - 4)))) {
			model_fault(&virge->model, "packet 0x%08x names unknown registers", word);
			return false;
		}
	} else {
		push(virge, ring->reg, word);
		ring->reg += 4;
		ring->left--;
	}
	return true;
}

/* One burst, into an empty FIFO. The read offset so runs ahead of the drawing. */
static void fetch(struct virge *virge)
{
	struct virge_ring *ring = &virge->ring;
	u32 from = ring_offset(ring, ring->read), to = ring_offset(ring, ring->write);
	u32 bus = (ring->base & -ring_size(ring)) + from;
	u32 size = (to > from ? to : ring_size(ring)) - from;
	u8 burst[VIRGE_FIFO_DEPTH * 4];
	bool good;

	if (size > sizeof(burst))
		size = sizeof(burst);
	good = model_dma_read(&virge->model, bus, burst, size);
	for (u32 i = 0; good && i < size; i += 4)
		good = parse(virge, pixel_load(burst + i, 4));
	if (!good) {
		virge->engine.phase = VIRGE_WEDGED;
		return;
	}
	ring->read = ring_offset(ring, from + size);
	virge->engine.busy_ns = size / 4 * DMA_WORD_NS;
	if (!ring_pending(ring))
		virge_raise(virge, VIRGE_IRQ_CMD_DMA_DONE);
}

void virge_engine_run(struct virge *virge, u64 ns)
{
	struct virge_engine *engine = &virge->engine;

	while (!stalled(virge) && model_work(&engine->busy_ns, &ns)) {
		if (engine->phase == VIRGE_SETTING_UP) {
			engine->busy_ns = virge_draw(virge);
			engine->phase = VIRGE_DRAWING;
			engine->drew = true;
			continue;
		}
		engine->phase = VIRGE_WAITING;
		if (engine->fifo.count) {
			pop(virge);
		} else if (ring_pending(&virge->ring)) {
			fetch(virge);
		} else {
			if (engine->drew && !virge->variant->trio)
				virge_raise(virge, VIRGE_IRQ_ENGINE_DONE);
			engine->drew = false;
			return;
		}
	}
}

u64 virge_engine_next(const struct virge *virge)
{
	const struct virge_engine *engine = &virge->engine;

	if (stalled(virge))
		return MODEL_NEVER;
	if (ring_pending(&virge->ring))
		return engine->busy_ns > RING_SLICE_NS ? engine->busy_ns : RING_SLICE_NS;
	if (engine->busy_ns)
		return engine->busy_ns;
	return engine->fifo.count ? 1 : MODEL_NEVER;
}

/* The idle bit knows nothing of words that are still in the ring. */
u32 virge_engine_status(struct virge *virge)
{
	struct virge_engine *engine = &virge->engine;
	bool idle = engine->phase == VIRGE_WAITING;

	if (virge->failures.stuck_fifo)
		return 0;
	/* A Trio3D/2X seldom does this. The model does it once for each triangle. */
	if (virge->idle_flickers && !idle && !engine->fifo.count && !engine->flickered) {
		engine->flickered = true;
		idle = true;
	}
	return FIELD_PREP(VIRGE_STATUS_FIFO_FREE, VIRGE_FIFO_DEPTH - engine->fifo.count) |
	       (idle && !engine->fifo.count ? VIRGE_STATUS_IDLE : 0);
}

void virge_engine_reset(struct virge *virge)
{
	model_reset_failures(&virge->failures, virge->engine.phase == VIRGE_WEDGED);
	virge->engine = (struct virge_engine){ .held_in_reset = virge->engine.held_in_reset };
	model_garbage(virge->engine.regs, sizeof(virge->engine.regs));
	virge->engine.regs[VIRGE_3D_INDEX(VIRGE_CMD)] &= ~VIRGE_CMD_AUTO_EXECUTE;
	model_garbage(&virge->ring, offsetof(struct virge_ring, enabled));
	virge->ring.enabled = false;
	virge->ring.left = 0;
}

bool virge_engine_read(struct virge *virge, u32 reg, u32 *value)
{
	const struct virge_ring *ring = &virge->ring;

	switch (reg) {
	case VIRGE_DMA_BASE:
		*value = ring->base;
		return true;
	case VIRGE_DMA_WRITE:
		*value = ring_offset(ring, ring->write);
		return true;
	case VIRGE_DMA_READ:
		*value = ring_offset(ring, ring->read);
		return true;
	case VIRGE_DMA_ENABLE:
		*value = ring->enabled;
		return true;
	default:
		if (is_3d(reg))
			*value = virge_reg(virge, reg);
		return is_3d(reg);
	}
}

bool virge_engine_write(struct virge *virge, u32 reg, u32 value)
{
	struct virge_ring *ring = &virge->ring;
	bool was_pending = ring_pending(ring);

	switch (reg) {
	case VIRGE_DMA_BASE:
		ring->base = value;
		if (ring_offset(ring, value))
			model_fault(&virge->model, "ring base 0x%08x is misaligned", value);
		break;
	case VIRGE_DMA_WRITE:
		if (value & VIRGE_DMA_WRITE_COMMIT)
			ring->write = value;
		if (virge->hang_in_long_batch && ring_offset(ring, ring->write) > LONG_BATCH) {
			virge->hang_in_long_batch = false;
			virge->failures.hang = true;
		}
		was_pending = false;
		break;
	case VIRGE_DMA_READ:
		ring->read = value;
		break;
	case VIRGE_DMA_ENABLE:
		ring->enabled = value & VIRGE_DMA_ENABLE_ON;
		ring->left = 0;
		was_pending = false;
		break;
	default:
		if (!is_3d(reg))
			return false;
		push(virge, reg, value);
	}

	if (was_pending)
		model_fault(&virge->model, "write to 0x%04x while the ring runs", reg);
	if (ring_pending(ring) && !virge->engine.busy_ns)
		virge->engine.busy_ns = DMA_START_NS;
	return true;
}
