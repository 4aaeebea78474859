// SPDX-License-Identifier: MIT
/* How register writes reach the drawing engine: the FIFO and primary DMA. */
#include "models/g100/g100.h"
#include "models/pixel.h"

/* Not measured. Setup delays the first pixel, so reading a target early shows. */
#define SETUP_NS	500
#define DMA_START_NS	1000
#define DMA_WORD_NS	30

#define LONG_BATCH	0x8000
#define PACKET_BYTES	(G100_PACKET_WORDS * 4)
#define BURST_PACKETS	(G100_FIFO_DEPTH / (G100_PACKET_WORDS - 1))

/* Spares the host a call for every trapezoid of a batch. */
#define DMA_SLICE_NS	50000

static bool is_stalled(const struct g100 *g100)
{
	return g100->engine.phase == G100_WEDGED || g100->failures.stuck_fifo;
}

/* The secondary channel is left out: no driver here may start it. */
static bool is_known(u32 reg)
{
	static const u16 ranges[][2] = {
		{ G100_Z_START, G100_B_DY }, { G100_S_DX, G100_TEXTRANS },
		{ G100_PAD, G100_LEFT_RUN }, { G100_RIGHT_ERROR, G100_RIGHT_RISE },
		{ G100_CXBNDRY, G100_FXBNDRY }, { G100_PITCH, G100_YBOT },
		{ G100_FXLEFT, G100_FXRIGHT }, { G100_A_START, G100_ALPHACTRL },
		{ G100_DWGCTL, G100_ZORG }, { G100_PLANE_MASK, G100_PLANE_MASK },
		{ G100_SOFTRAP, G100_SOFTRAP }, { G100_TEXFILTER, G100_TEXFILTER },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (reg >= ranges[i][0] && reg <= ranges[i][1])
			return true;
	return false;
}

static void enqueue(struct g100 *g100, u32 reg, u32 value)
{
	if (!is_known(reg & ~G100_GO))
		model_fault(&g100->model, "write to unknown register 0x%04x", reg);
	else if (g100->engine.fifo.count == G100_FIFO_DEPTH)
		model_fault(&g100->model, "FIFO overrun at register 0x%04x", reg);
	else
		model_fifo_push(&g100->engine.fifo, reg, value);
}

void g100_engine_push(struct g100 *g100, u32 reg, u32 value)
{
	if (g100->in_reset || g100->engine.dma_running)
		model_fault(&g100->model, "write to 0x%04x during %s", reg,
			    g100->in_reset ? "a reset" : "DMA");
	else
		enqueue(g100, reg, value);
}

static void execute(struct g100 *g100, u32 reg, u32 value)
{
	struct g100_engine *engine = &g100->engine;

	*g100_at(g100, reg) = value;

	switch (reg) {
	case G100_FXBNDRY:
		*g100_at(g100, G100_FXLEFT) = value;
		*g100_at(g100, G100_FXRIGHT) = value >> 16;
		break;
	case G100_YDST:
		engine->row_address = model_signed(value, 22) * 32 +
				      (s32)(g100_reg(g100, G100_YDSTORG) & G100_ROW_BITS);
		engine->row = FIELD_GET(G100_YDST_ROW, value);
		break;
	case G100_MACCESS:
		g100->memory_started |= !!(value & G100_MACCESS_MEMORY_RESET);
		break;
	case G100_PLANE_MASK:
		g100->all_planes = value == UINT32_MAX;
		/* The write upsets SDRAM until it is reset. */
		g100->memory_started = false;
		break;
	case G100_SOFTRAP:
		g100_raise(g100, G100_IRQ_TRAP);
		break;
	}
}

static void pop(struct g100 *g100)
{
	struct g100_engine *engine = &g100->engine;
	struct model_write write = model_fifo_pop(&engine->fifo);

	execute(g100, write.reg & ~G100_GO, write.value);
	if (write.reg & G100_GO) {
		engine->phase = g100->failures.hang ? G100_WEDGED : G100_SETTING_UP;
		engine->busy_ns = SETUP_NS;
	}
}

/* One burst, into an empty FIFO. A trap ends it, and drops the rest of its packet. */
static void fetch(struct g100 *g100)
{
	struct g100_engine *engine = &g100->engine;
	u32 size = engine->dma_end - engine->dma_address;
	u8 burst[BURST_PACKETS * PACKET_BYTES];

	if (size > sizeof(burst))
		size = sizeof(burst);
	if (!model_dma_read(&g100->model, engine->dma_address, burst, size)) {
		engine->phase = G100_WEDGED;
		return;
	}

	for (size_t at = 0; at < size && engine->dma_running; at += PACKET_BYTES) {
		for (size_t i = 0; i < G100_PACKET_WORDS - 1 && engine->dma_running; i++) {
			u32 reg = g100_packet_reg(pixel_load(burst + at, 4), i);

			enqueue(g100, reg, pixel_load(burst + at + 4 * (i + 1), 4));
			engine->dma_running = reg != G100_SOFTRAP;
		}
		engine->dma_address += PACKET_BYTES;
	}
	engine->dma_running &= engine->dma_address != engine->dma_end;
	engine->busy_ns = size / 4ULL * DMA_WORD_NS;
}

void g100_engine_start_dma(struct g100 *g100, u32 end)
{
	struct g100_engine *engine = &g100->engine;

	engine->dma_end = end;
	if (engine->dma_address & 3 || end < engine->dma_address ||
	    (end - engine->dma_address) % PACKET_BYTES) {
		model_fault(&g100->model, "DMA from 0x%08x to 0x%08x is not whole packets",
			    engine->dma_address, end);
		return;
	}
	if (g100->hang_in_long_batch && end - engine->dma_address > LONG_BATCH) {
		g100->hang_in_long_batch = false;
		g100->failures.hang = true;
	}
	engine->dma_running = end != engine->dma_address;
	if (!engine->busy_ns)
		engine->busy_ns = DMA_START_NS;
}

void g100_engine_run(struct g100 *g100, u64 ns)
{
	struct g100_engine *engine = &g100->engine;

	while (!is_stalled(g100) && model_work(&engine->busy_ns, &ns)) {
		if (engine->phase == G100_SETTING_UP) {
			engine->busy_ns = g100_draw(g100);
			engine->phase = engine->busy_ns == MODEL_NEVER ? G100_WEDGED : G100_DRAWING;
			continue;
		}
		engine->phase = G100_WAITING;
		if (engine->fifo.count)
			pop(g100);
		else if (engine->dma_running)
			fetch(g100);
		else
			return;
	}
}

u64 g100_engine_next(const struct g100 *g100)
{
	const struct g100_engine *engine = &g100->engine;

	if (is_stalled(g100))
		return MODEL_NEVER;
	if (engine->dma_running && engine->busy_ns < DMA_SLICE_NS)
		return DMA_SLICE_NS;
	return engine->busy_ns ?: engine->fifo.count ? 1 : MODEL_NEVER;
}

u32 g100_engine_status(const struct g100 *g100)
{
	const struct g100_engine *engine = &g100->engine;
	bool busy = engine->phase != G100_WAITING || engine->fifo.count ||
		    g100->failures.stuck_fifo;

	return (busy ? G100_STATUS_BUSY : 0) | (engine->dma_running ? 0 : G100_STATUS_DMA_DONE);
}

u32 g100_engine_fifo_status(const struct g100 *g100)
{
	u32 room = g100->failures.stuck_fifo ? 0 : G100_FIFO_DEPTH - g100->engine.fifo.count;

	return room | (room ? 0 : G100_FIFO_FULL) | (room == G100_FIFO_DEPTH ? G100_FIFO_EMPTY : 0);
}

void g100_engine_reset(struct g100 *g100)
{
	model_reset_failures(&g100->failures, g100->engine.phase == G100_WEDGED);
	g100->engine = (struct g100_engine){ 0 };
	model_garbage(g100->engine.regs, sizeof(g100->engine.regs));
}
