// SPDX-License-Identifier: MIT
/* As much of the 2D engine as a console needs: fills, copies and one-bit glyphs. */
#include "models/mach64/mach64.h"
#include "models/pixel.h"

#define PIXEL_NS	5

static unsigned int width_of(const struct mach64 *mach64)
{
	return mach64_reg(mach64, MACH64_DST_HEIGHT_WIDTH) >> 16;
}

static unsigned int cpp_of(const struct mach64 *mach64)
{
	u32 widths = mach64_reg(mach64, MACH64_DP_PIX_WIDTH);

	return mach64_format_cpp(FIELD_GET(MACH64_PIX_DST, widths));
}

static u8 *locate(struct mach64 *mach64, u32 surface, int x, int y)
{
	u32 value = mach64_reg(mach64, surface);
	s64 at = mach64_offset(value) + ((s64)y * mach64_pitch(value) + x) * cpp_of(mach64);

	if (at >= 0 && at + cpp_of(mach64) <= mach64->vram_size)
		return mach64->vram + at;
	model_fault(&mach64->model, "a rectangle leaves memory at %d, %d", x, y);
	return NULL;
}

static bool inside(u32 scissor, int at)
{
	return at >= (s16)scissor && at <= (s16)(scissor >> 16);
}

/* One pixel, counted from the starting corner. False after a fault. */
static bool plot(struct mach64 *mach64, int dx, int dy, bool fore)
{
	u32 cntl = mach64_reg(mach64, MACH64_DST_CNTL);
	u32 to = mach64_reg(mach64, MACH64_DST_Y_X), from = mach64_reg(mach64, MACH64_SRC_Y_X);
	u32 source = FIELD_GET(fore ? MACH64_SRC_FORE : MACH64_SRC_BACK,
			       mach64_reg(mach64, MACH64_DP_SRC));
	u32 mix = FIELD_GET(fore ? MACH64_MIX_FORE : MACH64_MIX_BACK,
			    mach64_reg(mach64, MACH64_DP_MIX));
	u32 mask = mach64_reg(mach64, MACH64_DP_WRITE_MASK);
	u32 color = mach64_reg(mach64, source ? MACH64_DP_FRGD_CLR : MACH64_DP_BKGD_CLR);
	u8 *at;

	dx = cntl & MACH64_DST_RIGHTWARDS ? dx : -dx;
	dy = cntl & MACH64_DST_DOWNWARDS ? dy : -dy;
	if (mix == MACH64_MIX_KEEP ||
	    !inside(mach64_reg(mach64, MACH64_SC_LEFT_RIGHT), (s16)(to >> 16) + dx) ||
	    !inside(mach64_reg(mach64, MACH64_SC_TOP_BOTTOM), (s16)to + dy))
		return true;

	if (mix != MACH64_MIX_COPY || cntl & MACH64_DST_ROTATE_24 ||
	    (source > MACH64_SOURCE_FORE && source != MACH64_SOURCE_BLIT)) {
		model_fault(&mach64->model, "a kind of rectangle that is not modelled");
		return false;
	}
	if (source == MACH64_SOURCE_BLIT) {
		at = locate(mach64, MACH64_SRC_OFF_PITCH, (s16)(from >> 16) + dx, (s16)from + dy);
		if (!at)
			return false;
		color = pixel_load(at, cpp_of(mach64));
	}

	at = locate(mach64, MACH64_DST_OFF_PITCH, (s16)(to >> 16) + dx, (s16)to + dy);
	if (at)
		pixel_store(at, cpp_of(mach64),
			    (color & mask) | (pixel_load(at, cpp_of(mach64)) & ~mask));
	return at;
}

u64 mach64_rectangle(struct mach64 *mach64)
{
	u32 width = width_of(mach64), height = (u16)mach64_reg(mach64, MACH64_DST_HEIGHT_WIDTH);
	struct mach64_engine *engine = &mach64->engine;

	engine->host_done = 0;
	engine->host_total = 0;
	if (FIELD_GET(MACH64_SRC_MONO, mach64_reg(mach64, MACH64_DP_SRC)) == MACH64_MONO_HOST) {
		engine->host_total = width * height;
		return 0;
	}

	for (u32 y = 0; y < height; y++)
		for (u32 x = 0; x < width; x++)
			if (!plot(mach64, x, y, true))
				return 0;
	return (u64)width * height * PIXEL_NS;
}

u64 mach64_host_data(struct mach64 *mach64, u32 data)
{
	bool aligned = mach64_reg(mach64, MACH64_HOST_CNTL) & MACH64_HOST_BYTE_ALIGN;
	unsigned int flip = mach64_reg(mach64, MACH64_DP_PIX_WIDTH) & MACH64_PIX_LSB_FIRST ? 0 : 7;
	struct mach64_engine *engine = &mach64->engine;
	u32 width = width_of(mach64);

	for (unsigned int bit = 0; bit < 32 && engine->host_done < engine->host_total; bit++) {
		u32 x = engine->host_done % width, y = engine->host_done / width;

		engine->host_done++;
		if (!plot(mach64, x, y, data >> (bit ^ flip) & 1))
			engine->host_total = 0;
		if (aligned && x == width - 1)
			bit |= 7;
	}
	return 32ULL * PIXEL_NS;
}
