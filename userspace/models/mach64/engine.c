// SPDX-License-Identifier: MIT
/* The command FIFO, and what each register does when it leaves it. */
#include "chips/mach64/ragepro_regs.h"
#include "models/mach64/mach64.h"

/* Not measured. The pause before the first pixel shows up a driver that reads too soon. */
#define SETUP_NS	800
/* While the bus master runs, the host need not call for every triangle. */
#define SLICE_NS	50000

#define HOST_DATA_LAST	(MACH64_HOST_DATA + 4 * 15)

static bool is_host_data(u32 reg)
{
	return reg >= MACH64_HOST_DATA && reg <= HOST_DATA_LAST;
}

bool mach64_engine_has(const struct mach64 *mach64, u32 reg)
{
	switch (reg) {
	case MACH64_DST_OFF_PITCH:
	case MACH64_DST_Y_X:
	case MACH64_DST_HEIGHT ... MACH64_DST_HEIGHT_WIDTH:
	case MACH64_DST_BRES_ERR ... MACH64_DST_CNTL:
	case MACH64_Z_OFF_PITCH ... MACH64_Z_CNTL:
	case MACH64_SRC_OFF_PITCH ... MACH64_SRC_CNTL:
	case MACH64_TEX_OFF(0) ... MACH64_TEX_OFF(MACH64_TEX_LOG2_MAX):
	case MACH64_SCALE_3D_CNTL ... MACH64_HOST_CNTL:
	case MACH64_PAT_REG0 ... MACH64_PAT_CNTL:
	case MACH64_SC_LEFT ... MACH64_SC_TOP_BOTTOM:
	case MACH64_DP_BKGD_CLR ... MACH64_DP_SRC:
	case MACH64_CLR_CMP_CLR ... MACH64_CLR_CMP_CNTL:
	case MACH64_FIFO_STAT:
	case MACH64_CONTEXT_MASK:
	case MACH64_GUI_TRAJ_CNTL:
	case MACH64_GUI_STAT:
	case MACH64_TEX_SIZE_PITCH:
		return true;
	default:
		return reg < MACH64_WINDOW_SIZE && mach64->variant->has(reg);
	}
}

static unsigned int slots_used(const struct mach64 *mach64)
{
	if (mach64->failures.stuck_fifo || mach64->engine.fifo.count > MACH64_FIFO_DEPTH)
		return MACH64_FIFO_DEPTH;
	return mach64->engine.fifo.count;
}

u32 mach64_engine_read(struct mach64 *mach64, u32 reg)
{
	bool active = slots_used(mach64) || mach64->engine.phase != MACH64_WAITING ||
		      mach64->ring.running;

	if (reg == MACH64_FIFO_STAT)
		return BIT(slots_used(mach64)) - 1;
	if (reg == MACH64_GUI_STAT)
		return FIELD_PREP(MACH64_GUI_FIFO_FREE, MACH64_FIFO_DEPTH - slots_used(mach64)) |
		       (active ? MACH64_GUI_ACTIVE : 0);
	return mach64_reg(mach64, reg);
}

void mach64_engine_write(struct mach64 *mach64, u32 reg, u32 value)
{
	if (mach64->ring.running)
		model_fault(&mach64->model, "write to 0x%03x while the bus master runs", reg);
	else if (slots_used(mach64) == MACH64_FIFO_DEPTH)
		model_fault(&mach64->model, "FIFO overrun at register 0x%03x", reg);
	else
		model_fifo_push(&mach64->engine.fifo, reg, value);
}

static void set_field(struct mach64 *mach64, u32 reg, u32 field, u32 value)
{
	*mach64_at(mach64, reg) = (mach64_reg(mach64, reg) & ~field) | FIELD_PREP(field, value);
}

static bool may_start(struct mach64 *mach64)
{
	if (!(mach64_reg(mach64, MACH64_GEN_TEST_CNTL) & MACH64_ENGINE_ON))
		model_fault(&mach64->model, "a command while the engine is held in reset");
	else if (mach64->memory_state != MACH64_MEMORY_RUNS)
		model_fault(&mach64->model, "a command before the memory has been started");
	else
		return true;
	return false;
}

static void start_rectangle(struct mach64 *mach64)
{
	if (mach64_reg(mach64, MACH64_SRC_CNTL) & MACH64_SRC_BUS_MASTER) {
		mach64_ring_start(mach64);
	} else {
		mach64->engine.busy_ns = mach64_rectangle(mach64);
		mach64->engine.phase = MACH64_DRAWING;
	}
}

static void execute(struct mach64 *mach64, u32 reg, u32 value)
{
	const u32 low = GENMASK(15, 0), high = GENMASK(31, 16);
	struct mach64_engine *engine = &mach64->engine;

	*mach64_at(mach64, reg) = value;
	if (mach64->variant->launches(reg)) {
		if (may_start(mach64))
			engine->phase = mach64->failures.hang ? MACH64_WEDGED : MACH64_SETTING_UP;
		engine->busy_ns = SETUP_NS;
	} else if (reg == MACH64_DST_HEIGHT_WIDTH) {
		if (may_start(mach64))
			start_rectangle(mach64);
	} else if (is_host_data(reg)) {
		engine->busy_ns = mach64_host_data(mach64, value);
	} else if (reg == MACH64_SC_LEFT || reg == MACH64_SC_RIGHT) {
		set_field(mach64, MACH64_SC_LEFT_RIGHT, reg == MACH64_SC_LEFT ? low : high, value);
	} else if (reg == MACH64_SC_TOP || reg == MACH64_SC_BOTTOM) {
		set_field(mach64, MACH64_SC_TOP_BOTTOM, reg == MACH64_SC_TOP ? low : high, value);
	} else if (reg == MACH64_GUI_TRAJ_CNTL) {
		set_field(mach64, MACH64_DST_CNTL, low, value);
		set_field(mach64, MACH64_SRC_CNTL, GENMASK(7, 0), value >> 16);
	} else if (reg == RAGEPRO_BM_GUI_TABLE_CMD) {
		*mach64_at(mach64, RAGEPRO_BM_GUI_TABLE) = value;
	}
}

static bool frozen(const struct mach64 *mach64)
{
	return mach64->failures.stuck_fifo || mach64->engine.phase == MACH64_WEDGED;
}

/* Begin whatever comes next. False if there is nothing. */
static bool step(struct mach64 *mach64)
{
	struct mach64_engine *engine = &mach64->engine;

	if (engine->phase == MACH64_SETTING_UP) {
		engine->phase = MACH64_DRAWING;
		mach64_read_cache_swap(mach64);
		engine->busy_ns = mach64->variant->draw(mach64);
		mach64_read_cache_swap(mach64);
		return true;
	}

	engine->phase = MACH64_WAITING;
	if (engine->fifo.count) {
		struct model_write write = model_fifo_pop(&engine->fifo);

		execute(mach64, write.reg, write.value);
	} else if (mach64->ring.running) {
		mach64_ring_fetch(mach64);
	} else {
		return false;
	}
	return true;
}

static void measure(struct mach64_meter *meter, u64 busy_ns, u64 idle_ns)
{
	if (busy_ns) {
		meter->idle_ns += meter->busy_ns ? meter->gap_ns : 0;
		meter->busy_ns += busy_ns;
		meter->gap_ns = 0;
	}
	meter->gap_ns += idle_ns;
}

void mach64_engine_run(struct mach64 *mach64, u64 ns)
{
	u64 left = ns;

	while (!frozen(mach64) && model_work(&mach64->engine.busy_ns, &left))
		if (!step(mach64))
			break;
	measure(&mach64->meter, ns - left, left);
}

u64 mach64_engine_next(const struct mach64 *mach64)
{
	u64 ns = mach64->engine.busy_ns;

	if (frozen(mach64) || (!ns && !mach64->engine.fifo.count))
		return MODEL_NEVER;
	return ns + (mach64->ring.running ? SLICE_NS : !ns);
}

void mach64_engine_reset(struct mach64 *mach64)
{
	model_reset_failures(&mach64->failures, mach64->engine.phase == MACH64_WEDGED);
	memset(&mach64->engine, 0, sizeof(mach64->engine));
	memset(&mach64->ring, 0, sizeof(mach64->ring));
	model_garbage(mach64->regs, MACH64_BLOCK0);
	model_garbage(mach64_at(mach64, MACH64_FIFO_FIRST), MACH64_WINDOW_SIZE - MACH64_FIFO_FIRST);
}
