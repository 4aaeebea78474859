// SPDX-License-Identifier: MIT
/* Sources give two pairs of general-purpose pins for DDC, so the monitor is asked on both. */

#include <linux/delay.h>

#include <drm/drm_edid.h>

#include "mach64_drv.h"

#define MACH64_DDC_STEP_US	10

static u32 mach64_ddc_pin(struct mach64 *mach64, enum mipless_ddc_line line)
{
	return line == MIPLESS_DDC_SCL ? MACH64_DDC_SCL(mach64->ddc_pins) :
					 MACH64_DDC_SDA(mach64->ddc_pins);
}

/* A released line needs its output at one, or both lines can stay low. */
static void mach64_ddc_pull(struct mach64 *mach64, u32 pins, bool low)
{
	u32 both = MACH64_DDC_SCL(mach64->ddc_pins) | MACH64_DDC_SDA(mach64->ddc_pins);
	u32 io = mach64_read(mach64, MACH64_GP_IO) & ~MACH64_GP_DRIVE(pins);

	if (low)
		io |= MACH64_GP_DRIVE(pins);
	mach64_write(mach64, MACH64_GP_IO, (io | both) & ~(FIELD_GET(MACH64_GP_DRIVEN, io) & both));
}

void mach64_ddc_set(struct mipless_device *mdev, enum mipless_ddc_line line, bool high)
{
	mach64_ddc_pull(to_mach64(mdev), mach64_ddc_pin(to_mach64(mdev), line), !high);
}

bool mach64_ddc_get(struct mipless_device *mdev, enum mipless_ddc_line line)
{
	return mach64_read(to_mach64(mdev), MACH64_GP_IO) & mach64_ddc_pin(to_mach64(mdev), line);
}

static void mach64_ddc_step(struct mipless_device *mdev, enum mipless_ddc_line line, bool high)
{
	mach64_ddc_set(mdev, line, high);
	udelay(MACH64_DDC_STEP_US);
}

/* Sends the monitor's address and nothing else. */
static bool mach64_ddc_call(struct mipless_device *mdev)
{
	/* A write, and a released line for the acknowledge. */
	const u32 bits = DDC_ADDR << 2 | 1;
	bool answered = false;
	int bit;

	mach64_ddc_step(mdev, MIPLESS_DDC_SDA, false);
	for (bit = 8; bit >= 0; bit--) {
		mach64_ddc_step(mdev, MIPLESS_DDC_SCL, false);
		mach64_ddc_step(mdev, MIPLESS_DDC_SDA, bits & BIT(bit));
		mach64_ddc_step(mdev, MIPLESS_DDC_SCL, true);
		answered = !mach64_ddc_get(mdev, MIPLESS_DDC_SDA);
	}
	mach64_ddc_step(mdev, MIPLESS_DDC_SCL, false);
	mach64_ddc_step(mdev, MIPLESS_DDC_SDA, false);
	mach64_ddc_step(mdev, MIPLESS_DDC_SCL, true);
	mach64_ddc_step(mdev, MIPLESS_DDC_SDA, true);

	return answered;
}

/* Pins that do not float high have another use, and are put back as they were. */
static bool mach64_ddc_try(struct mipless_device *mdev, enum mach64_ddc_pins pins)
{
	struct mach64 *mach64 = to_mach64(mdev);
	u32 before = mach64_read(mach64, MACH64_GP_IO);

	mach64->ddc_pins = pins;
	mach64_ddc_step(mdev, MIPLESS_DDC_SCL, true);
	mach64_ddc_step(mdev, MIPLESS_DDC_SDA, true);
	if (mach64_ddc_get(mdev, MIPLESS_DDC_SCL) && mach64_ddc_get(mdev, MIPLESS_DDC_SDA) &&
	    mach64_ddc_call(mdev))
		return true;

	mach64_write(mach64, MACH64_GP_IO, before);

	return false;
}

void mach64_ddc_init(struct mipless_device *mdev)
{
	enum mach64_ddc_pins usual = to_mach64(mdev)->variant->ddc_pins;

	if (!mach64_ddc_try(mdev, usual) &&
	    !mach64_ddc_try(mdev, usual == MACH64_DDC_0_4 ? MACH64_DDC_12_13 : MACH64_DDC_0_4))
		to_mach64(mdev)->ddc_pins = usual;
}
