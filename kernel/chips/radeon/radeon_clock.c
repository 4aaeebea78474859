// SPDX-License-Identifier: MIT
/* The pixel clock. Its registers are used at start and under &mipless_kms.lock, never at once. */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include <drm/drm_print.h>

#include "radeon_drv.h"

#define RADEON_PLL_ERRATUM_US	5000
#define RADEON_PLL_LOCK_US	50000
#define RADEON_PLL_UPDATE_US	50000
#define RADEON_PLL_IN_MIN_KHZ	400
#define RADEON_PLL_IN_MAX_KHZ	5000
#define RADEON_DIVIDER_MIN	2U
#define RADEON_FEEDBACK_MIN	4
/* The VGA modes keep the first three. */
#define RADEON_CLOCK		3

struct radeon_dividers {
	u32 divider;
	u32 feedback;
	u32 post_code;
};

static void radeon_pll_settle_index(struct radeon_card *card)
{
	if (card->variant->pll_reads) {
		radeon_read(card, RADEON_CLOCK_CNTL_DATA);
		radeon_read(card, RADEON_CRTC_GEN_CNTL);
	}
}

/* One byte, as the next one selects the dividers in use. */
static void radeon_pll_select(struct radeon_card *card, u8 index)
{
	writeb(index, card->regs + RADEON_CLOCK_CNTL_INDEX);
	radeon_pll_settle_index(card);
}

static void radeon_pll_settle_data(struct radeon_card *card)
{
	if (card->variant->pll_delay)
		fsleep(RADEON_PLL_ERRATUM_US);
}

u32 radeon_pll_read(struct radeon_card *card, u8 index)
{
	u32 value;

	radeon_pll_select(card, index);
	value = radeon_read(card, RADEON_CLOCK_CNTL_DATA);
	radeon_pll_settle_data(card);

	return value;
}

void radeon_pll_update(struct radeon_card *card, u8 index, u32 clear, u32 set)
{
	u32 value = (radeon_pll_read(card, index) & ~clear) | set;

	radeon_pll_select(card, index | RADEON_PLL_WRITE);
	radeon_write(card, RADEON_CLOCK_CNTL_DATA, value);
	radeon_pll_settle_data(card);
}

void radeon_clock_init(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	struct radeon_clocks *clocks = &card->clocks;

	if (!radeon_bios_clocks(card, clocks) || clocks->reference_khz <= RADEON_PLL_IN_MAX_KHZ ||
	    clocks->reference_khz > clocks->vco_min_khz ||
	    clocks->vco_min_khz >= clocks->vco_max_khz)
		*clocks = (struct radeon_clocks){
			RADEON_REFERENCE_KHZ, RADEON_VCO_MIN_KHZ, RADEON_VCO_MAX_KHZ };
	if (!clocks->in_min_khz || clocks->in_min_khz > clocks->in_max_khz) {
		clocks->in_min_khz = RADEON_PLL_IN_MIN_KHZ;
		clocks->in_max_khz = RADEON_PLL_IN_MAX_KHZ;
	}

	drm_dbg(&mdev->drm, "crystal of %u kHz, PLL from %u to %u kHz\n", clocks->reference_khz,
		clocks->vco_min_khz, clocks->vco_max_khz);
}

/* These blocks do not wake up in time when their clocks are gated. */
void radeon_clock_start(struct radeon_card *card)
{
	radeon_pll_update(card, RADEON_SCLK_CNTL, 0,
			  RADEON_FORCE_CP | RADEON_FORCE_VIP | card->variant->clocks);
}

/* The nearest clock, and among equals the smallest divider. False if it is over 0.5% off. */
static bool radeon_find_dividers(struct radeon_card *card, u32 khz, struct radeon_dividers *best)
{
	static const u8 posts[] = RADEON_PPLL_POSTS;
	const struct radeon_clocks *clocks = &card->clocks;
	u32 limit = khz / MIPLESS_CLOCK_TOLERANCE + 1, least = limit;
	u32 reference = clocks->reference_khz, code;
	u32 divider = max(DIV_ROUND_UP(reference, clocks->in_max_khz), RADEON_DIVIDER_MIN);

	for (; divider <= min_t(u32, reference / clocks->in_min_khz, RADEON_PPLL_DIVIDER);
	     divider++) {
		for (code = 0; code < ARRAY_SIZE(posts); code++) {
			u32 feedback = DIV_ROUND_CLOSEST_ULL((u64)khz * posts[code] * divider,
							     reference);
			u32 vco, error;

			if (feedback < RADEON_FEEDBACK_MIN || feedback > RADEON_PPLL_FEEDBACK)
				continue;

			vco = reference * feedback / divider;
			error = abs((s32)(vco / posts[code] - khz));
			if (vco >= clocks->vco_min_khz && vco <= clocks->vco_max_khz &&
			    error < least) {
				*best = (struct radeon_dividers){ divider, feedback, code };
				least = error;
			}
		}
	}

	return least < limit;
}

bool radeon_clock_valid(struct radeon_card *card, u32 khz)
{
	struct radeon_dividers dividers;

	return radeon_find_dividers(card, khz, &dividers);
}

/* A PLL that never answers leaves the screen dark, and there is no more to be done about it. */
static void radeon_pll_await_update(struct radeon_card *card)
{
	u32 value;

	read_poll_timeout(radeon_pll_read, value, !(value & RADEON_PPLL_UPDATE), 10,
			  RADEON_PLL_UPDATE_US, false, card, RADEON_PPLL_REF_DIV);
}

static u32 radeon_pll_gain(u32 vco_khz)
{
	if (vco_khz >= 300000)
		return 7;

	return vco_khz >= 180000 ? 4 : 1;
}

void radeon_clock_save(struct radeon_card *card, struct radeon_pixel_clock *clock)
{
	clock->select = FIELD_GET(RADEON_PLL_DIV_SELECT,
				  radeon_read(card, RADEON_CLOCK_CNTL_INDEX));
	clock->divider = radeon_pll_read(card, RADEON_PPLL_REF_DIV) & RADEON_PPLL_DIVIDER;
	clock->last_dividers = radeon_pll_read(card, RADEON_PPLL_DIV(RADEON_CLOCK)) &
			       (RADEON_PPLL_FEEDBACK | RADEON_PPLL_POST);
	clock->gain = FIELD_GET(RADEON_PPLL_GAIN, radeon_pll_read(card, RADEON_PPLL_CNTL));
	clock->htotal = radeon_pll_read(card, RADEON_HTOTAL_CNTL);
}

void radeon_clock_load(struct radeon_card *card, const struct radeon_pixel_clock *clock)
{
	radeon_pll_update(card, RADEON_VCLK_ECP_CNTL, RADEON_VCLK_SOURCE, RADEON_VCLK_FROM_BUS);
	radeon_pll_update(card, RADEON_PPLL_CNTL, RADEON_PPLL_GAIN, RADEON_PPLL_RESET |
			  RADEON_PPLL_ATOMIC | FIELD_PREP(RADEON_PPLL_GAIN, clock->gain));
	radeon_update(card, RADEON_CLOCK_CNTL_INDEX, RADEON_PLL_DIV_SELECT,
		      FIELD_PREP(RADEON_PLL_DIV_SELECT, clock->select));
	radeon_pll_settle_index(card);

	radeon_pll_update(card, RADEON_PPLL_REF_DIV, RADEON_PPLL_DIVIDER, clock->divider);
	radeon_pll_update(card, RADEON_PPLL_DIV(RADEON_CLOCK),
			  RADEON_PPLL_FEEDBACK | RADEON_PPLL_POST, clock->last_dividers);
	radeon_pll_await_update(card);
	radeon_pll_update(card, RADEON_PPLL_REF_DIV, 0, RADEON_PPLL_UPDATE);
	radeon_pll_await_update(card);

	radeon_pll_update(card, RADEON_HTOTAL_CNTL, ~0U, clock->htotal);
	radeon_pll_update(card, RADEON_PPLL_CNTL,
			  RADEON_PPLL_RESET | RADEON_PPLL_SLEEP | RADEON_PPLL_ATOMIC, 0);
	fsleep(RADEON_PLL_LOCK_US);
	radeon_pll_update(card, RADEON_VCLK_ECP_CNTL, RADEON_VCLK_SOURCE, RADEON_VCLK_FROM_PLL);
}

void radeon_clock_set(struct radeon_card *card, const struct drm_display_mode *mode)
{
	struct radeon_pixel_clock clock = { .select = RADEON_CLOCK, .htotal = mode->htotal % 8 };
	struct radeon_dividers found;

	if (WARN_ON(!radeon_find_dividers(card, mode->clock, &found)))
		return;

	clock.divider = found.divider;
	clock.last_dividers = found.feedback | FIELD_PREP(RADEON_PPLL_POST, found.post_code);
	clock.gain = radeon_pll_gain(card->clocks.reference_khz * found.feedback / found.divider);
	radeon_clock_load(card, &clock);
}
