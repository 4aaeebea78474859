// SPDX-License-Identifier: MIT
/*
 * The two DACs, the TMDS transmitter and the sockets' DDC wires. Every output that
 * the board has shows the first CRTC, as a monitor without DDC cannot be found.
 */

#include "radeon_drv.h"

/* The BIOS stretches its modes over a panel, and lets the panel's timing rule the CRTC. */
static void radeon_bypass_scaler(struct radeon_card *card, const struct drm_display_mode *mode)
{
	static const u16 copies[][2] = {
		{ RADEON_FP_H_TOTAL_DISP, RADEON_CRTC_H_TOTAL_DISP },
		{ RADEON_FP_V_TOTAL_DISP, RADEON_CRTC_V_TOTAL_DISP },
		{ RADEON_FP_H_SYNC, RADEON_CRTC_H_SYNC },
		{ RADEON_FP_V_SYNC, RADEON_CRTC_V_SYNC },
	};
	unsigned int i;

	radeon_update(card, RADEON_FP_H_STRETCH, ~(u32)RADEON_H_STRETCH_KEPT,
		      FIELD_PREP(RADEON_PANEL_WIDTH, mode->hdisplay / 8 - 1));
	radeon_update(card, RADEON_FP_V_STRETCH, ~(u32)RADEON_V_STRETCH_KEPT,
		      FIELD_PREP(RADEON_PANEL_HEIGHT, mode->vdisplay - 1));
	for (i = 0; i < ARRAY_SIZE(copies); i++)
		radeon_write(card, copies[i][0], radeon_read(card, copies[i][1]));
}

static void radeon_tune_tmds(struct radeon_card *card, u32 khz)
{
	const struct radeon_tmds_range *range = card->outputs.tmds;
	const struct radeon_tmds_range *end = range + RADEON_TMDS_RANGES;
	u32 old = radeon_read(card, RADEON_TMDS_PLL_CNTL), value;

	while (range < end && range->below_khz && khz >= range->below_khz)
		range++;
	if (range == end || !range->below_khz)
		return;

	value = range->tuning;
	if (card->variant->tmds_pll_wide && value <= RADEON_TMDS_PLL_TUNING)
		value |= (old ^ RV280_TMDS_PLL_INVERTED) & ~RADEON_TMDS_PLL_TUNING;
	radeon_write(card, RADEON_TMDS_PLL_CNTL, value);
}

static void radeon_tmds_on(struct radeon_card *card, u32 khz)
{
	bool inverted = card->variant->one_crtc || card->variant->first_r200;

	radeon_tune_tmds(card, khz);
	radeon_update(card, RADEON_TMDS_CNTL, RADEON_TMDS_PLL_RESET | RADEON_TMDS_PLL_ON,
		      inverted ? 0 : RADEON_TMDS_PLL_ON);
	radeon_update(card, RADEON_FP_GEN_CNTL, 0, RADEON_FP_ON);
}

static void radeon_dac2_power(struct radeon_card *card, bool on)
{
	if (!card->outputs.has_dac2)
		return;

	if (card->variant->first_r200) {
		radeon_update(card, RADEON_FP2_GEN_CNTL, RADEON_FP2_ON, on ? RADEON_FP2_ON : 0);
		return;
	}

	radeon_update(card, RADEON_CRTC2_GEN_CNTL, RADEON_CRT2_ON, on ? RADEON_CRT2_ON : 0);
	radeon_update(card, RADEON_DAC2_CNTL, RADEON_DAC2_ASLEEP, on ? 0 : RADEON_DAC2_ASLEEP);
}

/* After the CRTC has its timing and its clock. The primary DAC goes on and off with the CRTC. */
void radeon_outputs_on(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	struct radeon_card *card = to_radeon(mdev);

	radeon_bypass_scaler(card, mode);
	radeon_dac2_power(card, true);
	if (card->outputs.has_tmds && mode->clock <= mdev->chip->max_digital_clock)
		radeon_tmds_on(card, mode->clock);
}

void radeon_outputs_off(struct radeon_card *card)
{
	radeon_update(card, RADEON_FP_GEN_CNTL, RADEON_FP_ON, 0);
	radeon_dac2_power(card, false);
}

static void radeon_start_dac(struct radeon_card *card)
{
	if (card->variant->first_r200)
		radeon_update(card, RADEON_DISP_OUTPUT_CNTL, RADEON_DAC_SOURCE, 0);
	radeon_update(card, RADEON_DAC_CNTL2, RADEON_PALETTE_OF_CRTC2 |
		      (card->variant->first_r200 ? 0 : RADEON_DAC_FROM_CRTC2), 0);
	radeon_update(card, RADEON_DAC_CNTL, ~(u32)RADEON_DAC_LEVELS,
		      RADEON_DAC_MASK | RADEON_DAC_VGA_ADDRESS | RADEON_DAC_8BIT);
	radeon_update(card, RADEON_DAC_MACRO_CNTL, RADEON_DAC_CHANNELS_OFF, 0);
	radeon_update(card, RADEON_DISP_MERGE_CNTL, RADEON_RGB_OFFSET, 0);
}

static void radeon_start_dac2(struct radeon_card *card)
{
	radeon_update(card, RADEON_DAC_CNTL2, 0, RADEON_DAC2_NOT_TV);
	if (card->variant->first_r200) {
		radeon_update(card, RADEON_FP2_GEN_CNTL,
			      R200_FP_SOURCE | RADEON_FP2_SINGLE_RATE | RADEON_FP_BLANK, 0);
		return;
	}

	radeon_update(card, RADEON_DISP_HW_DEBUG, 0, RADEON_DAC2_FROM_CRTC1);
	radeon_update(card, RADEON_DAC2_CNTL,
		      RADEON_DAC2_PEDESTAL | RADEON_DAC2_STANDARD | RADEON_DAC2_LEVELS,
		      RADEON_DAC2_RUNNING | FIELD_PREP(RADEON_DAC2_STANDARD, RADEON_DAC2_VGA) |
		      FIELD_PREP(RADEON_DAC2_LEVELS, card->outputs.dac2_levels));
}

/* Connects each output to the first CRTC, and releases the DDC wires. */
void radeon_outputs_start(struct radeon_card *card)
{
	unsigned int i;

	radeon_start_dac(card);
	if (card->outputs.has_dac2)
		radeon_start_dac2(card);
	radeon_update(card, RADEON_FP_GEN_CNTL, RADEON_FP_SHADOWS | RADEON_FP_BLANK |
		      (card->variant->first_r200 ? R200_FP_SOURCE : RADEON_FP_FROM_CRTC2),
		      RADEON_FP_NO_SHADOW | RADEON_FP_24_BITS);

	for (i = 0; i < card->outputs.socket_count; i++)
		radeon_write(card, card->outputs.sockets[i].ddc, 0);
}

int radeon_select_socket(struct mipless_device *mdev, unsigned int index)
{
	struct radeon_outputs *outputs = &to_radeon(mdev)->outputs;

	if (index >= outputs->socket_count)
		return -ENOENT;

	outputs->ddc = outputs->sockets[index].ddc;

	return outputs->sockets[index].type;
}

static u32 radeon_ddc_pin(enum mipless_ddc_line line)
{
	return line == MIPLESS_DDC_SCL ? RADEON_DDC_SCL : RADEON_DDC_SDA;
}

/* Both pins output zero, so driving one pulls it low. */
void radeon_ddc_set(struct mipless_device *mdev, enum mipless_ddc_line line, bool high)
{
	u32 drive = RADEON_GPIO_DRIVE(radeon_ddc_pin(line));
	struct radeon_card *card = to_radeon(mdev);

	radeon_update(card, card->outputs.ddc, drive, high ? 0 : drive);
}

bool radeon_ddc_get(struct mipless_device *mdev, enum mipless_ddc_line line)
{
	struct radeon_card *card = to_radeon(mdev);

	return radeon_read(card, card->outputs.ddc) & RADEON_GPIO_INPUT(radeon_ddc_pin(line));
}
