// SPDX-License-Identifier: MIT
/* The three DACs that boards came with, as far as their clocks and colour mode go. */

#include "chips/voodoo/voodoo_dac_regs.h"
#include "voodoo.h"

void sst_dac_init(struct sst_dac *dac)
{
	static const u8 signature[][2] = VOODOO_ICS_SIGNATURE;

	for (size_t i = 0; i < ARRAY_SIZE(signature) && dac->kind == SST_DAC_ICS; i++)
		dac->regs[(size_t)2 * signature[i][0]] = signature[i][1];
}

static void ics_access(struct sst_dac *dac, u32 reg, bool read, u8 value)
{
	if (read)
		dac->result = reg == VOODOO_ICS_DATA ? dac->regs[dac->read_at++] : 0xff;
	else if (reg == VOODOO_ICS_READ_INDEX)
		dac->read_at = 2 * value;
	else if (reg == VOODOO_ICS_WRITE_INDEX)
		dac->write_at = 2 * value;
	else if (reg == VOODOO_ICS_DATA)
		dac->regs[dac->write_at++] = value;
	else if (reg == VOODOO_ICS_COMMAND)
		dac->command = value;
}

static void att_access(struct sst_dac *dac, u32 reg, bool read, u8 value)
{
	const u8 ids[] = {
		dac->kind == SST_DAC_TI ? VOODOO_ATT_MAKER_TI : VOODOO_ATT_MAKER_ATT,
		VOODOO_ATT_DEVICE,
	};
	unsigned int knocks = dac->knocks;
	u8 *at = NULL;

	dac->result = 0xff;
	dac->knocks = read && reg == VOODOO_ATT_MASK ? knocks + 1 : 0;
	if (reg == VOODOO_ATT_INDEX && !read)
		dac->write_at = value;
	if (reg != VOODOO_ATT_MASK)
		return;

	if (dac->regs[VOODOO_ATT_CR0] & VOODOO_ATT_INDEXED)
		at = &dac->regs[dac->write_at];
	else if (knocks == VOODOO_ATT_KNOCKS)
		at = &dac->regs[VOODOO_ATT_CR0];
	else if (knocks - VOODOO_ATT_KNOCKS - 1 < ARRAY_SIZE(ids))
		dac->result = ids[knocks - VOODOO_ATT_KNOCKS - 1];

	if (at && read)
		dac->result = *at;
	else if (at)
		*at = value;
}

void sst_dac_access(struct sst_dac *dac, u32 command)
{
	(dac->kind == SST_DAC_ICS ? ics_access : att_access)(dac,
		FIELD_GET(VOODOO_DAC_REG, command), command & VOODOO_DAC_READ, command);
	if (command & VOODOO_DAC_READ && dac->bad_reads) {
		dac->bad_reads--;
		dac->result = 0xff;
	}
}

static u32 pll_hz(const u8 *pll, unsigned int p_shift)
{
	u32 n = pll[1] & (BIT(p_shift) - 1);
	u64 vco = VOODOO_REFERENCE_KHZ * 1000ULL * (pll[0] + 2) / (n + 2);

	/* Drivers round to the nearest step, which may lie just past the limit. */
	return vco > VOODOO_VCO_MAX_KHZ * 1010ULL ? 0 : vco >> (pll[1] >> p_shift);
}

u32 sst_dac_engine_clock(const struct sst_dac *dac)
{
	if (dac->kind == SST_DAC_ICS)
		return pll_hz(&dac->regs[(size_t)2 * VOODOO_ICS_ENGINE], VOODOO_ICS_P_SHIFT);

	return pll_hz(&dac->regs[VOODOO_ATT_ENGINE], VOODOO_ATT_P_SHIFT);
}

u32 sst_dac_clock(const struct sst_dac *dac)
{
	u8 control = dac->regs[(size_t)2 * VOODOO_ICS_CONTROL];

	if (dac->kind == SST_DAC_ICS)
		return dac->command == VOODOO_ICS_16BPP && control & VOODOO_ICS_VIDEO_BY_ENTRY ?
		       pll_hz(&dac->regs[(size_t)2 * (control & VOODOO_ICS_VIDEO_ENTRY)],
			      VOODOO_ICS_P_SHIFT) : 0;

	if ((dac->regs[VOODOO_ATT_CR0] & (0xf0 | VOODOO_ATT_SLEEP)) != VOODOO_ATT_16BPP ||
	    (dac->regs[VOODOO_ATT_CLOCKS] & 0xf0) != VOODOO_ATT_USE_VIDEO)
		return 0;

	return pll_hz(&dac->regs[VOODOO_ATT_VIDEO], VOODOO_ATT_P_SHIFT);
}
