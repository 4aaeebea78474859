// SPDX-License-Identifier: MIT
/* The ViRGE's own registers in text mode. */

#include <drm/drm_managed.h>

#include "mipless_console.h"
#include "virge_drv.h"

/* These are the registers that the driver changes. A chip ignores those that it lacks. */
static const u8 virge_text_sr[] = {
	VIRGE_SR_SYNC, VIRGE_SR_DCLK_NR, VIRGE_SR_DCLK_M, VIRGE_SR_DCLK_R_HIGH, VIRGE_SR_DAC,
	VIRGE_SR_CLOCK,
};

static const u8 virge_text_cr[] = {
	VIRGE_CR_VX_ENGINE, VIRGE_CR_ENGINE, VIRGE_CR_MISC1, VIRGE_CR_MEMORY, VIRGE_CR_LINEAR,
	VIRGE_CR_DAC, VIRGE_CR_H_OVERFLOW, VIRGE_CR_V_OVERFLOW, VIRGE_CR_FETCH, VIRGE_CR_EXT_MODE,
	VIRGE_CR_DELAY, VIRGE_CR_COLOR, VIRGE_CR_SYSTEM, VIRGE_CR_MODE, VIRGE_CR_CURSOR,
	VIRGE_CR_PIXEL, VIRGE_CR_PITCH_HIGH, VIRGE_CR_START_HIGH, VIRGE_CR_FIFO_M, VIRGE_CR_FIFO_N,
	VIRGE_CR_FIFO_L_HIGH, VIRGE_CR_FIFO_L_LOW, VIRGE_CR_DAC_POWER, VIRGE_CR_LINE_HIGH,
	VIRGE_CR_LINE_LOW, VIRGE_CR_OUTPUTS, VIRGE_CR_GX2_FIFO,
};

/* These can lock standard registers, so they are restored after those. */
static const u8 virge_text_locks[] = { VIRGE_CR_COMPAT2, VIRGE_CR_COMPAT3, VIRGE_CR_TIMING_LOCK };

struct virge_text {
	struct mipless_vga_state vga;
	u8 sr[ARRAY_SIZE(virge_text_sr)];
	u8 cr[ARRAY_SIZE(virge_text_cr)];
	u8 locks[ARRAY_SIZE(virge_text_locks)];
};

static void virge_console_restore(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);
	const struct virge_text *text = virge->text;
	struct mipless_vga *vga = &virge->vga;
	unsigned int i;

	virge_write(virge, VIRGE_FUNCTION, 0);
	for (i = 0; i < ARRAY_SIZE(text->cr); i++)
		mipless_cr_write(vga, virge_text_cr[i], text->cr[i]);
	for (i = 0; i < ARRAY_SIZE(text->sr); i++)
		mipless_sr_write(vga, virge_text_sr[i], text->sr[i]);
	virge_load_clocks(virge);

	mipless_vga_restore(vga, &text->vga);
	for (i = 0; i < ARRAY_SIZE(text->locks); i++)
		mipless_cr_write(vga, virge_text_locks[i], text->locks[i]);
	mipless_cr_write(vga, VIRGE_CR_SYNC, 0);
}

int virge_console_save(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);
	struct mipless_vga *vga = &virge->vga;
	struct virge_text *text;
	unsigned int i;

	text = drmm_kmalloc(&mdev->drm, sizeof(*text), GFP_KERNEL);
	if (!text)
		return -ENOMEM;
	if (!mipless_vga_save_text(vga, &text->vga))
		return 0;

	for (i = 0; i < ARRAY_SIZE(text->sr); i++)
		text->sr[i] = mipless_vga_read(vga, VGA_SEQ_I, virge_text_sr[i]);
	for (i = 0; i < ARRAY_SIZE(text->cr); i++)
		text->cr[i] = mipless_cr_read(vga, virge_text_cr[i]);
	for (i = 0; i < ARRAY_SIZE(text->locks); i++)
		text->locks[i] = mipless_cr_read(vga, virge_text_locks[i]);
	virge->text = text;

	virge_open_aperture(virge);

	return mipless_console_save(mdev, virge->vram.phys, virge_console_restore);
}
