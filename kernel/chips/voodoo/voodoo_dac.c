// SPDX-License-Identifier: MIT
/* The board's DAC and its two clocks. It shares the memory's bus, so the chip must be halted. */

#include <linux/delay.h>

#include "voodoo_dac_regs.h"
#include "voodoo_drv.h"

#define VOODOO_PLL_SETTLE_US	300
#define VOODOO_DETECT_TRIES	100

struct voodoo_pll {
	u8 m, n, p;
};

/* The smallest divider that comes within 0.5%, at the highest VCO frequency. */
static bool voodoo_find_pll(u32 khz, struct voodoo_pll *pll)
{
	u32 vco, m;

	for (pll->p = 3; pll->p && khz > VOODOO_VCO_MAX_KHZ >> pll->p;)
		pll->p--;
	vco = khz << pll->p;
	if (vco > VOODOO_VCO_MAX_KHZ || vco < VOODOO_VCO_MAX_KHZ / 4)
		return false;

	for (pll->n = 1; pll->n < 32; pll->n++) {
		m = DIV_ROUND_CLOSEST(vco * (pll->n + 2), VOODOO_REFERENCE_KHZ);
		if (m - 2 > 127)
			break;

		pll->m = m - 2;
		if (abs((s32)(VOODOO_REFERENCE_KHZ * m / (pll->n + 2) - vco)) <=
		    vco / MIPLESS_CLOCK_TOLERANCE)
			return true;
	}

	return false;
}

bool voodoo_dac_can_make(u32 khz)
{
	struct voodoo_pll pll;

	return voodoo_find_pll(khz, &pll);
}

static void voodoo_dac_write(struct voodoo *voodoo, u32 reg, u8 value)
{
	voodoo_write(&voodoo->port, VOODOO_DAC, FIELD_PREP(VOODOO_DAC_REG, reg) | value);
	voodoo_settle(voodoo);
}

static u8 voodoo_dac_read(struct voodoo *voodoo, u32 reg)
{
	voodoo_write(&voodoo->port, VOODOO_DAC, FIELD_PREP(VOODOO_DAC_REG, reg) | VOODOO_DAC_READ);
	voodoo_settle(voodoo);

	return voodoo_read(&voodoo->port, VOODOO_INIT2);
}

static void voodoo_dac_open(struct voodoo *voodoo)
{
	voodoo_update(&voodoo->port, VOODOO_INIT2, VOODOO_INIT2_REFRESH, 0);
	voodoo_settle(voodoo);
	pci_write_config_dword(mipless_pci(voodoo->mdev), VOODOO_CFG_ENABLE,
			       VOODOO_ENABLE_INIT | VOODOO_ENABLE_DAC_READ);
}

static void voodoo_dac_close(struct voodoo *voodoo)
{
	pci_write_config_dword(mipless_pci(voodoo->mdev), VOODOO_CFG_ENABLE, VOODOO_ENABLE_INIT);
	voodoo_update(&voodoo->port, VOODOO_INIT2, 0, VOODOO_INIT2_REFRESH);
}

static void voodoo_att_knock(struct voodoo *voodoo)
{
	unsigned int i;

	voodoo_dac_write(voodoo, VOODOO_ATT_INDEX, 0);
	for (i = 0; i < VOODOO_ATT_KNOCKS; i++)
		voodoo_dac_read(voodoo, VOODOO_ATT_MASK);
}

static void voodoo_att_write(struct voodoo *voodoo, u8 index, u8 value)
{
	voodoo_dac_write(voodoo, VOODOO_ATT_INDEX, index);
	voodoo_dac_write(voodoo, VOODOO_ATT_MASK, value);
}

static bool voodoo_is_att(struct voodoo *voodoo)
{
	u8 maker;

	voodoo_att_knock(voodoo);
	voodoo_dac_read(voodoo, VOODOO_ATT_MASK);
	maker = voodoo_dac_read(voodoo, VOODOO_ATT_MASK);

	return voodoo_dac_read(voodoo, VOODOO_ATT_MASK) == VOODOO_ATT_DEVICE &&
	       (maker == VOODOO_ATT_MAKER_ATT || maker == VOODOO_ATT_MAKER_TI);
}

static void voodoo_att_set(struct voodoo *voodoo, const struct voodoo_pll *pll, bool video)
{
	const u8 cr0 = VOODOO_ATT_16BPP | VOODOO_ATT_8BIT;
	u8 index = video ? VOODOO_ATT_VIDEO : VOODOO_ATT_ENGINE;
	u8 clocks;

	voodoo_att_knock(voodoo);
	voodoo_dac_write(voodoo, VOODOO_ATT_MASK, cr0 | VOODOO_ATT_INDEXED | VOODOO_ATT_SLEEP);
	fsleep(VOODOO_PLL_SETTLE_US);

	voodoo_dac_write(voodoo, VOODOO_ATT_INDEX, VOODOO_ATT_CLOCKS);
	clocks = voodoo_dac_read(voodoo, VOODOO_ATT_MASK);
	voodoo_att_write(voodoo, index, pll->m);
	voodoo_att_write(voodoo, index + 1, pll->p << VOODOO_ATT_P_SHIFT | pll->n);
	voodoo_att_write(voodoo, VOODOO_ATT_CLOCKS,
			 video ? (clocks & 0x0f) | VOODOO_ATT_USE_VIDEO :
				 (clocks & 0xf0) | VOODOO_ATT_USE_ENGINE);
	fsleep(VOODOO_PLL_SETTLE_US);
	voodoo_att_write(voodoo, VOODOO_ATT_CR0, cr0);
}

static u8 voodoo_ics_read(struct voodoo *voodoo, u8 index)
{
	voodoo_dac_write(voodoo, VOODOO_ICS_READ_INDEX, index);
	return voodoo_dac_read(voodoo, VOODOO_ICS_DATA);
}

static bool voodoo_is_ics(struct voodoo *voodoo)
{
	static const u8 signature[][2] = VOODOO_ICS_SIGNATURE;
	bool match = true;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(signature); i++) {
		match &= voodoo_ics_read(voodoo, signature[i][0]) == signature[i][1];
		voodoo_dac_read(voodoo, VOODOO_ICS_DATA);
	}

	return match;
}

static void voodoo_ics_set(struct voodoo *voodoo, const struct voodoo_pll *pll, bool video)
{
	u8 control = voodoo_ics_read(voodoo, VOODOO_ICS_CONTROL);

	if (video)
		control = (control & ~VOODOO_ICS_VIDEO_ENTRY) | VOODOO_ICS_VIDEO_BY_ENTRY;
	else
		control &= ~VOODOO_ICS_ENGINE_ENTRY;

	voodoo_dac_write(voodoo, VOODOO_ICS_COMMAND, VOODOO_ICS_16BPP);
	voodoo_dac_write(voodoo, VOODOO_ICS_WRITE_INDEX,
			 video ? VOODOO_ICS_VIDEO : VOODOO_ICS_ENGINE);
	voodoo_dac_write(voodoo, VOODOO_ICS_DATA, pll->m);
	voodoo_dac_write(voodoo, VOODOO_ICS_DATA, pll->p << VOODOO_ICS_P_SHIFT | pll->n);
	voodoo_dac_write(voodoo, VOODOO_ICS_WRITE_INDEX, VOODOO_ICS_CONTROL);
	voodoo_dac_write(voodoo, VOODOO_ICS_DATA, control);
	fsleep(VOODOO_PLL_SETTLE_US);
}

int voodoo_dac_detect(struct voodoo *voodoo)
{
	bool att = false;
	unsigned int i;

	voodoo_dac_open(voodoo);
	for (i = 0; i < VOODOO_DETECT_TRIES && !att && !voodoo->ics; i++) {
		att = voodoo_is_att(voodoo);
		voodoo->ics = !att && voodoo_is_ics(voodoo);
	}
	voodoo_dac_close(voodoo);

	return att || voodoo->ics ? 0 : -ENODEV;
}

static void voodoo_dac_set(struct voodoo *voodoo, u32 khz, bool video)
{
	struct voodoo_pll pll;

	if (WARN_ON(!voodoo_find_pll(khz, &pll)))
		return;

	voodoo_dac_open(voodoo);
	if (voodoo->ics)
		voodoo_ics_set(voodoo, &pll, video);
	else
		voodoo_att_set(voodoo, &pll, video);
	voodoo_dac_close(voodoo);
}

void voodoo_dac_set_engine(struct voodoo *voodoo, u32 khz)
{
	voodoo_dac_set(voodoo, khz, false);
}

void voodoo_dac_set_video(struct voodoo *voodoo, u32 khz)
{
	voodoo_dac_set(voodoo, khz, true);
}
