// SPDX-License-Identifier: MIT
/* The boards' DACs, in the modes that X puts them in. */
#include "models/glint/glint.h"

#define RGB525_FAMILY	0x01
#define TVP_DIVIDER	GENMASK(5, 0)
#define TVP_P		GENMASK(1, 0)
#define TVP_Q		GENMASK(2, 0)
#define TVP_STATUS	3

static bool is_tvp(const struct glint_dac *dac)
{
	return dac->kind == DAC_TVP3026 || dac->kind == DAC_TVP3030;
}

void glint_dac_init(struct glint_dac *dac, struct model_spec *spec, bool has_delta)
{
	static const u8 ids[][2] = {
		[DAC_RGB526] = { RGB526_PLAIN, RGB526_FAMILY },
		[DAC_RGB526DB] = { RGB526_DB, RGB526_FAMILY },
		[DAC_RGB640] = { RGB640_PLAIN, RGB640_FAMILY },
		[DAC_TVP3026] = { 0, TVP3026 },
		[DAC_TVP3030] = { 0, TVP3030 },
		[DAC_RGB525] = { 0, RGB525_FAMILY },
	};

	dac->kind = model_choice(spec, "dac", "rgb526|rgb526db|rgb640|tvp3026|tvp3030|rgb525", 0);
	dac->reference_khz = dac->kind == DAC_RGB640 && !has_delta ? RGB640_REFERENCE_KHZ :
								     RGB526_REFERENCE_KHZ;
	model_garbage(dac->regs, sizeof(dac->regs));
	model_garbage(dac->palette, sizeof(dac->palette));
	dac->regs[RGB526_REVISION] = ids[dac->kind][0];
	dac->regs[is_tvp(dac) ? TVP_ID : RGB526_ID] = ids[dac->kind][1];
}

static u32 tvp_divider(const struct glint_dac *dac, bool loop, unsigned int which)
{
	return TVP_DIVIDER_BASE - (dac->plls[loop][which] & TVP_DIVIDER);
}

/* What a PLL puts out, or 0 if it is stopped or out of its range. The loop's follows the other. */
static u32 tvp_pixel_khz(const struct glint_dac *dac)
{
	u32 vco = glint_tvp_vco_khz(tvp_divider(dac, false, 1), tvp_divider(dac, false, 0));

	return dac->plls[0][2] & TVP_PLL_RUNS && vco >= TVP_MIN_VCO_KHZ &&
	       vco <= GLINT_DAC_MAX_VCO_KHZ ? vco >> (dac->plls[0][2] & TVP_P) : 0;
}

static u32 tvp_loop_khz(const struct glint_dac *dac)
{
	u32 khz = tvp_pixel_khz(dac) * tvp_divider(dac, true, 1) / tvp_divider(dac, true, 0);
	u32 vco = khz * ((dac->regs[TVP_LOOP_CLOCK] & TVP_Q) + 1) * 2 << (dac->plls[1][2] & TVP_P);

	return dac->plls[1][2] & TVP_PLL_RUNS && vco >= TVP_MIN_VCO_KHZ &&
	       vco <= GLINT_DAC_MAX_VCO_KHZ ? khz : 0;
}

static bool at_tvp_pll(const struct glint_dac *dac)
{
	return dac->index == TVP_PIXEL_PLL || dac->index == TVP_LOOP_PLL;
}

static u8 tvp_read(const struct glint_dac *dac)
{
	bool loop = dac->index == TVP_LOOP_PLL;
	u32 at = dac->regs[TVP_PLL_INDEX] >> 4 * loop & 3;

	if (!at_tvp_pll(dac))
		return dac->regs[dac->index];
	if (at != TVP_STATUS)
		return dac->plls[loop][at];
	return (loop ? tvp_loop_khz(dac) : tvp_pixel_khz(dac)) ? TVP_PLL_LOCKED : 0;
}

static bool tvp_write(struct glint_dac *dac, u8 value)
{
	bool loop = dac->index == TVP_LOOP_PLL;
	u32 at = dac->regs[TVP_PLL_INDEX] >> 4 * loop & 3;

	if (dac->index >= TVP_ID || (at_tvp_pll(dac) && at == TVP_STATUS))
		return false;
	if (at_tvp_pll(dac)) {
		dac->plls[loop][at] = value;
		dac->regs[TVP_PLL_INDEX] += 1 << 4 * loop;
	} else {
		dac->regs[dac->index] = value;
	}
	return true;
}

bool glint_dac_read(const struct glint_dac *dac, u32 reg, u32 *value)
{
	if (reg == GLINT_TVP_DATA)
		*value = is_tvp(dac) ? tvp_read(dac) : dac->mask;
	else if (reg == GLINT_DAC_DATA && !is_tvp(dac) && dac->index < sizeof(dac->regs))
		*value = dac->regs[dac->index];
	else
		return false;
	return true;
}

bool glint_dac_write(struct glint_dac *dac, u32 reg, u8 value)
{
	size_t size = dac->kind == DAC_RGB640 ? sizeof(dac->regs) : 256;

	if (reg == GLINT_DAC_ADDRESS) {
		dac->palette_at = 3 * value;
		if (is_tvp(dac))
			dac->index = value;
	} else if (reg == GLINT_DAC_PALETTE) {
		dac->palette[dac->palette_at++ % sizeof(dac->palette)] = value;
	} else if (reg == GLINT_DAC_MASK) {
		dac->mask = value;
	} else if (is_tvp(dac)) {
		return reg == GLINT_TVP_DATA && tvp_write(dac, value);
	} else if (reg == GLINT_DAC_INDEX_LOW) {
		dac->index = (dac->index & 0xff00) | value;
	} else if (reg == GLINT_DAC_INDEX_HIGH) {
		dac->index = (u8)dac->index | value << 8;
	} else if (reg == GLINT_DAC_DATA && dac->index > RGB526_ID && dac->index < size) {
		dac->regs[dac->index] = value;
	} else {
		return false;
	}
	return true;
}

static u32 ibm_khz(const struct glint_dac *dac, u32 m, u32 n, u32 p)
{
	if (glint_ibm_khz(dac->reference_khz, m, n, 0) > GLINT_DAC_MAX_VCO_KHZ)
		return 0;
	return glint_ibm_khz(dac->reference_khz, m, n, p);
}

static struct glint_video rgb526_video(const struct glint_dac *dac)
{
	const u8 *regs = dac->regs;
	bool deep = regs[RGB526_FORMAT] == RGB526_FORMAT_32;
	bool direct = deep ? regs[RGB526_32_BITS] == RGB526_32_DIRECT :
		      regs[RGB526_FORMAT] == RGB526_FORMAT_16 &&
		      (regs[RGB526_16_BITS] & ~RGB526_16_565) == RGB526_16_DIRECT;
	bool clocked = regs[RGB526_CLOCK] == RGB526_PLL_ON && !regs[RGB526_PLL_CHOICE] &&
		       regs[RGB526_PLL_MODE] == RGB526_USUAL_PLL_MODE &&
		       regs[RGB526_MISC2] & RGB526_FROM_PLL;

	return (struct glint_video){
		.khz = direct && clocked ?
		       ibm_khz(dac, regs[RGB526_M], regs[RGB526_N], regs[RGB526_P]) : 0,
		.word_bytes = GLINT_VIDEO_WORD,
		.pixel_bytes = deep ? 4 : 2,
		.green_has_six = regs[RGB526_16_BITS] & RGB526_16_565,
		.synced = !regs[RGB526_SYNC] && !regs[RGB526_POWER],
		.lit = regs[RGB526_MISC2] & RGB526_FROM_VRAM &&
		       !(regs[RGB526_MISC2] & RGB526_BLANK) &&
		       regs[RGB526_MISC1] & RGB526_WIDE_PORT && !regs[RGB526_MISC3] &&
		       !regs[RGB526_CURSOR],
	};
}

static struct glint_video rgb640_video(const struct glint_dac *dac)
{
	const u8 *regs = dac->regs;
	u8 code = regs[RGB640_WINDOW(0)];
	bool deep = code == RGB640_8888;
	bool known = (deep || code == RGB640_565 || code == RGB640_1555) &&
		     regs[RGB640_SERIAL_MODE] == (deep ? RGB640_4_PIXELS : RGB640_8_PIXELS);
	bool lit = regs[RGB640_DAC] & RGB640_DAC_ON && regs[RGB640_VGA] == RGB640_FROM_VRAM &&
		   regs[RGB640_MASK(0)] == 0xff && regs[RGB640_CURSOR] == RGB640_NO_CURSOR;

	for (int i = 0; i < (deep ? 4 : 2); i++)
		lit &= regs[RGB640_SERIAL(i)] == (deep ? RGB640_SERIAL_32 : RGB640_SERIAL_16) + i;
	for (int i = 0; i < RGB640_WINDOWS; i++)
		lit &= regs[RGB640_WINDOW(i)] == code &&
		       regs[RGB640_OVERLAY(i) + 3] == RGB640_NO_OVERLAY;

	return (struct glint_video){
		.khz = known && regs[RGB640_PLL] & RGB640_PLL_ON ?
		       ibm_khz(dac, regs[RGB640_M], regs[RGB640_N], regs[RGB640_P] / 2) : 0,
		.word_bytes = GLINT_WIDE_VIDEO_WORD,
		.pixel_bytes = deep ? 4 : 2,
		.green_has_six = code == RGB640_565,
		.synced = !regs[RGB640_SYNC],
		.lit = lit,
	};
}

static struct glint_video tvp_video(const struct glint_dac *dac)
{
	const u8 *regs = dac->regs;
	bool deep = regs[TVP_COLOR] == TVP_8888, wide = dac->kind == DAC_TVP3030;
	struct glint_video video = {
		.word_bytes = wide ? GLINT_WIDE_VIDEO_WORD : GLINT_VIDEO_WORD,
		.pixel_bytes = deep ? 4 : 2,
		.green_has_six = regs[TVP_COLOR] == TVP_565,
		.synced = true,
		.lit = !(regs[TVP_MISC] & TVP_DAC_OFF) && !regs[TVP_CURSOR] && !regs[TVP_PAGE],
		.looks_up = true,
	};

	/* The loop clock must tick once for each word. */
	if (regs[TVP_COLOR] >= TVP_1555 && regs[TVP_COLOR] <= TVP_8888 &&
	    regs[TVP_MULTIPLEX] == (deep ? TVP_32_BITS : TVP_16_BITS) + wide &&
	    (regs[TVP_CLOCK] & ~TVP3030_CLOCK_16) == TVP_FROM_PLL &&
	    tvp_loop_khz(dac) == tvp_pixel_khz(dac) * video.pixel_bytes / video.word_bytes)
		video.khz = tvp_pixel_khz(dac);
	return video;
}

struct glint_video glint_dac_video(const struct glint_dac *dac)
{
	return is_tvp(dac) ? tvp_video(dac) :
	       dac->kind == DAC_RGB640 ? rgb640_video(dac) : rgb526_video(dac);
}
