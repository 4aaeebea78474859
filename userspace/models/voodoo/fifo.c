// SPDX-License-Identifier: MIT
/* The FIFO, and what the writes that come out of it do. */

#include "voodoo.h"

/* At 50 MHz, a pixel a clock. */
#define CLOCK_NS	20
#define SETUP_CLOCKS	25
#define FBI		BIT(0)

void sst_fifo_reset(struct sst *sst)
{
	sst->fifo_count = 0;
	sst->failures.stuck_fifo = sst->failures.dead;
}

/* Mode registers clear, which sstfb relies on. The rest are not known to. */
void sst_engine_reset(struct sst *sst)
{
	model_garbage(sst->regs, VOODOO_INIT4);
	model_garbage(sst->planes, sizeof(sst->planes));
	memset(&SST_REG(sst, VOODOO_PATH), 0, VOODOO_CLIP_X - VOODOO_PATH);
	sst->failures.hang &= !sst->wedged;
	sst->wedged = false;
	sst->swapping = false;
	sst->swapped = false;
	sst->stray_texels = false;
	sst->busy_ns = 0;
}

/* Truncates, and saturates. */
static s64 to_fixed(u32 bits, int fraction, int width)
{
	float value = model_float(bits) * (float)(1ULL << fraction);
	float limit = (float)(1ULL << (width - 1));

	if (value > -limit && value < limit)
		return (s64)value;

	return bits >> 31 ? -(s64)limit : (s64)limit - 1;
}

static void set_part(struct sst_plane *plane, u32 part, s64 value)
{
	*(!part ? &plane->start : part == 1 ? &plane->dx : &plane->dy) = value;
}

static void write_parameter(struct sst *sst, u32 chips, u32 index, u32 bits, bool is_float)
{
	u32 param = index % VOODOO_PARAMS, part = index / VOODOO_PARAMS;
	s64 value = (s32)bits;

	if (is_float)
		value = param < VOODOO_S ? to_fixed(bits, 12, 32) : to_fixed(bits, 32, 56);
	else if (param >= VOODOO_S)
		value *= param == VOODOO_W ? 4 : 1 << 14;
	else if (param != VOODOO_Z)
		value = model_signed(bits, 24);

	if (chips & FBI)
		set_part(&sst->planes[param], part, value);
	for (int i = 0; i < VOODOO_UNITS && param >= VOODOO_S; i++) {
		struct sst_unit *unit = &sst->units[i];

		if (chips & 2 << i)
			set_part(param == VOODOO_S ? &unit->s : param == VOODOO_T ? &unit->t :
				 &unit->w, part, value);
	}
}

static void launch(struct sst *sst, bool left)
{
	bool ends = sst_triangle_ends(sst, left);

	if (!ends)
		model_fault(&sst->model, "a triangle never ends: unsorted, empty or wrong sign");
	if (sst_dac_engine_clock(&sst->dac) > sst->rated_mhz * 1010000)
		model_fault(&sst->model, "the engine runs faster than the board's straps allow");

	if (!ends || sst->failures.hang)
		sst->wedged = true;
	else
		sst->busy_ns = (u64)CLOCK_NS * (SETUP_CLOCKS + sst_triangle(sst, left));
}

static void write_triangle(struct sst *sst, u32 chips, u32 reg, u32 value)
{
	bool is_float = reg > VOODOO_TRIANGLE;

	reg -= is_float ? VOODOO_FLOAT(0) : 0;
	if (reg < VOODOO_START(0))
		SST_REG(sst, reg) = is_float ? (u32)to_fixed(value, 4, 32) : value;
	else if (reg < VOODOO_TRIANGLE)
		write_parameter(sst, chips, (reg - VOODOO_START(0)) / 4, value, is_float);
	else
		launch(sst, value & VOODOO_TRIANGLE_LEFT);
}

static u32 *unit_register(struct sst_unit *unit, u32 reg)
{
	switch (reg) {
	case VOODOO_TEX_MODE:
		return &unit->mode;
	case VOODOO_TEX_LOD:
		return &unit->lod;
	case VOODOO_TEX_BASE:
		return &unit->base;
	case VOODOO_TEX_INIT0:
		return &unit->init0;
	case VOODOO_TEX_INIT1:
		return &unit->init1;
	default:
		return NULL;
	}
}

static void change_unit_init(struct sst *sst, struct sst_unit *unit, u32 value)
{
	u32 changed = unit->init1 ^ value;

	if (changed & (VOODOO_TEX_INIT1_RESET | VOODOO_TEX_INIT1_DELAY))
		sst->stray_texels = true;
	if (!(changed & VOODOO_TEX_INIT1_RESET))
		return;

	if (!(SST_REG(sst, VOODOO_INIT3) & VOODOO_INIT3_NO_TEXTURES))
		model_fault(&sst->model, "a texture unit is reset while texturing is enabled");
	if (value & VOODOO_TEX_INIT1_RESET)
		unit->wedged = false;
	else if (unit == sst->units && sst->units[1].init1 & VOODOO_TEX_INIT1_RESET)
		model_fault(&sst->model, "the first texture unit leaves reset before the second");
}

static void write_register(struct sst *sst, u32 offset, u32 value)
{
	u32 chips = FIELD_GET(VOODOO_CHIPS, offset) ?: 15, reg = offset & 0x3fc;

	switch (reg) {
	case VOODOO_VERTICES ... VOODOO_TRIANGLE:
	case VOODOO_FLOAT(VOODOO_VERTICES) ... VOODOO_FLOAT(VOODOO_TRIANGLE):
		write_triangle(sst, chips, reg, value);
		return;
	case VOODOO_PATH:
		if ((value ^ SST_REG(sst, reg)) & VOODOO_PATH_TEXTURE && !sst->after_nop)
			model_fault(&sst->model, "texturing is switched without a no-op");
		SST_REG(sst, reg) = value;
		return;
	case VOODOO_FOG_MODE ... VOODOO_NOP:
	case VOODOO_FOG_COLOR:
	case VOODOO_STIPPLE:
	case VOODOO_FOG_TABLE ... VOODOO_FOG_TABLE + 2 * VOODOO_FOG_ENTRIES - 4:
	case VOODOO_GAMMA:
		SST_REG(sst, reg) = value;
		return;
	case VOODOO_SWAP:
		if (!sst->frame_ns)
			model_fault(&sst->model, "a swap while the video is stopped");
		sst->swapping = value & VOODOO_SWAP_AT_SYNC;
		sst->swapped ^= !sst->swapping;
		return;
	default:
		break;
	}

	if (!unit_register(sst->units, reg)) {
		model_fault(&sst->model, "unknown register 0x%x", offset);
		return;
	}
	for (int i = 0; i < VOODOO_UNITS; i++) {
		if (!(chips & 2 << i))
			continue;
		if (reg == VOODOO_TEX_INIT1)
			change_unit_init(sst, &sst->units[i], value);
		*unit_register(&sst->units[i], reg) = value;
	}
}

static void write_texels(struct sst *sst, u32 offset, u32 pair)
{
	u32 index = FIELD_GET(VOODOO_TEXELS_UNIT, offset);
	u32 level = FIELD_GET(VOODOO_TEXELS_LEVEL, offset);
	u32 s = FIELD_GET(VOODOO_TEXELS_S, offset), t = FIELD_GET(VOODOO_TEXELS_T, offset);
	const struct sst_unit *unit = &sst->units[index % VOODOO_UNITS];
	u32 width, at;

	if (index >= VOODOO_UNITS || !unit->memory)
		return;

	width = voodoo_level_side(unit->lod, level, 0);
	if (level > VOODOO_LAST_LEVEL || s >= width ||
	    t >= voodoo_level_side(unit->lod, level, 1) ||
	    FIELD_GET(VOODOO_TEX_FORMAT, unit->mode) < VOODOO_TEXEL_565) {
		model_fault(&sst->model, "texel write 0x%x is outside a 16-bit texture", offset);
		return;
	}

	at = unit->base * 4 + voodoo_level_span(unit->lod, 0, level) / 2 +
	     sst_texel_index(s, t, width);
	at &= unit->size / 2 - 1;
	unit->memory[at] = pair;
	unit->memory[at + 1] = pair >> 16;
}

static bool inside(u32 clip, u32 at)
{
	return at >= FIELD_GET(VOODOO_CLIP_FIRST, clip) && at < FIELD_GET(VOODOO_CLIP_END, clip);
}

/* Of the pipeline, only the clipping that sstfb wants of it. */
static void write_pixels(struct sst *sst, u32 offset, u32 pair, unsigned int size)
{
	u32 mode = SST_REG(sst, VOODOO_LFB_MODE), format = FIELD_GET(VOODOO_LFB_FORMAT, mode);
	u32 buffer = format == VOODOO_LFB_DEPTH ? VOODOO_DEPTH : FIELD_GET(VOODOO_LFB_WRITE, mode);
	bool clip = mode & VOODOO_LFB_PIPELINE && SST_REG(sst, VOODOO_MODE) & VOODOO_MODE_CLIP;
	u32 x = offset / 2 % 1024, y = offset / 2048 % 1024;

	if ((format != VOODOO_LFB_565 && format != VOODOO_LFB_DEPTH) ||
	    SST_REG(sst, VOODOO_MODE) & VOODOO_MODE_DITHER) {
		model_fault(&sst->model, "pixels written in format %u, or dithered", format);
		return;
	}

	for (; size >= 2; size -= 2, x++, pair >>= 16)
		if (!clip || (inside(SST_REG(sst, VOODOO_CLIP_X), x) &&
			      inside(SST_REG(sst, VOODOO_CLIP_Y), y)))
			*sst_pixel(sst, buffer, x, y) = pair;
}

static void execute(struct sst *sst, u32 offset, u32 value, unsigned int size)
{
	if (offset & VOODOO_TEXELS)
		write_texels(sst, offset, value);
	else if (offset & VOODOO_LFB)
		write_pixels(sst, offset, value, size);
	else
		write_register(sst, offset, value);
	sst->after_nop = offset == VOODOO_NOP;
}

static bool stalled(const struct sst *sst)
{
	return sst->wedged || sst->failures.stuck_fifo ||
	       SST_REG(sst, VOODOO_INIT0) & VOODOO_INIT0_RESET;
}

/* Nanoseconds until the engine takes its next write. */
u64 sst_next_event(const struct sst *sst)
{
	if (sst->swapping)
		return sst->frame_ns ? sst->frame_ns - sst->beam_ns : MODEL_NEVER;
	if (sst->busy_ns)
		return sst->busy_ns;

	return sst->fifo_count && !stalled(sst) ? 0 : MODEL_NEVER;
}

static void move_beam(struct sst *sst, u64 ns)
{
	if (!sst->frame_ns)
		return;

	sst->beam_ns += ns < sst->frame_ns ? ns : ns % sst->frame_ns;
	if (sst->beam_ns >= sst->frame_ns)
		sst->beam_ns %= sst->frame_ns;
}

void sst_pass_time(struct sst *sst, u64 ns)
{
	u64 step;

	sst->settling_ns -= model_sooner(sst->settling_ns, ns);
	while ((step = sst_next_event(sst)) <= ns && step != MODEL_NEVER) {
		const struct sst_write *write = &sst->fifo[sst->fifo_first];

		if (step) {
			move_beam(sst, step);
			ns -= step;
			sst->swapped ^= sst->swapping;
			sst->swapping = false;
			sst->busy_ns = 0;
			continue;
		}

		sst->fifo_first = (sst->fifo_first + 1) % VOODOO_FIFO_DEPTH;
		sst->fifo_count--;
		execute(sst, write->offset, write->value, write->size);
	}

	sst->busy_ns -= sst->busy_ns ? ns : 0;
	move_beam(sst, ns);
}

/* The card holds the bus until it has no more than @left writes to do. */
static bool hold_bus(struct sst *sst, unsigned int left)
{
	while (sst->fifo_count + (sst->busy_ns || sst->wedged || sst->swapping) > left) {
		u64 step = sst_next_event(sst);

		if (step == MODEL_NEVER) {
			model_fault(&sst->model, "the bus locks up on a FIFO that does not drain");
			return false;
		}
		sst_pass_time(sst, step);
	}

	return true;
}

bool sst_drain(struct sst *sst)
{
	return hold_bus(sst, 0);
}

/* How many writes the FIFO takes before the card holds the bus. */
static unsigned int capacity(const struct sst *sst)
{
	u32 init0 = SST_REG(sst, VOODOO_INIT0);

	return VOODOO_FIFO_DEPTH -
	       (init0 & VOODOO_INIT0_STALL ? FIELD_GET(VOODOO_INIT0_MARK, init0) : 0);
}

void sst_fifo_push(struct sst *sst, u32 offset, u32 value, unsigned int size)
{
	int chips = offset < VOODOO_LFB ? (int)FIELD_GET(VOODOO_CHIPS, offset) : -1;

	if (!(sst->enable & VOODOO_ENABLE_FIFO) ||
	    SST_REG(sst, VOODOO_INIT0) & VOODOO_INIT0_FIFO_RESET)
		return;

	if (chips >= 0 && sst->last_chips >= 0 && chips != sst->last_chips)
		model_fault(&sst->model, "write to 0x%x follows one to other chips", offset);
	sst->last_chips = chips;

	if (sst->swap_unread || (offset == VOODOO_SWAP && !sst->status_read))
		model_fault(&sst->model, "a swap lacks a read of the status on either side");
	sst->swap_unread = offset == VOODOO_SWAP;
	sst->status_read = false;

	if (!sst->fifo_count && !sst->busy_ns && !sst->swapping && !stalled(sst)) {
		execute(sst, offset, value, size);
		return;
	}

	if (sst->fifo_count >= capacity(sst) && !hold_bus(sst, capacity(sst) - 1))
		return;
	sst->fifo[(sst->fifo_first + sst->fifo_count++) % VOODOO_FIFO_DEPTH] =
		(struct sst_write){ offset, value, size };
}
