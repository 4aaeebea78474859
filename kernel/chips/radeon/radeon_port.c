// SPDX-License-Identifier: MIT

#include "r100_regs.h"
#include "r200_regs.h"
#include "radeon_port.h"

const struct radeon_write radeon_flush_writes[RADEON_FLUSH_WRITES] = {
	{ RADEON_RB3D_DSTCACHE_CTLSTAT, RADEON_DSTCACHE_FLUSH },
	{ RADEON_RB3D_ZCACHE_CTLSTAT, RADEON_ZCACHE_FLUSH },
	{ RADEON_WAIT_UNTIL, RADEON_WAIT_2D_CLEAN | RADEON_WAIT_3D_CLEAN },
};

/*
 * The state that clients may not write and that the checker's proofs take for
 * granted, for the chip with this PCI id. Returns how many of the
 * RADEON_FIXED_WRITES at @writes it has filled.
 */
unsigned int radeon_fixed_state(u32 device, bool r200, struct radeon_write *writes)
{
	static const u16 r200_zeros[] = {
		R200_RB3D_DEPTHXY_OFFSET, R200_SE_VTX_STATE_CNTL, R200_RE_AUX_SCISSOR_CNTL,
		R200_PP_CNTL_X, R200_PP_TRI_PERF, R200_PP_PERF_CNTL,
	};
	bool no_tcl = device == RADEON_PCI_RV100 || device == RADEON_PCI_RV100_QZ;
	bool first_r200 = device == RADEON_PCI_R200 || device == RADEON_PCI_R200_BB ||
			  device == RADEON_PCI_R200_QH || device == RADEON_PCI_R200_QM;
	unsigned int count = 0, i;

	writes[count++] = (struct radeon_write){
		RADEON_ISYNC_CNTL, RADEON_ISYNC_2D_AFTER_3D | RADEON_ISYNC_3D_AFTER_2D |
				   RADEON_ISYNC_WAIT_IDLE | RADEON_ISYNC_SCRATCH_IDLE };
	writes[count++] = (struct radeon_write){
		RADEON_SE_CNTL_STATUS, no_tcl ? RADEON_TCL_BYPASS : 0 };
	writes[count++] = (struct radeon_write){ RADEON_RE_SOLID_COLOR, 0 };
	writes[count++] = (struct radeon_write){ RADEON_RB3D_PLANEMASK, ~0U };
	if (!r200) {
		writes[count++] = (struct radeon_write){ R100_PP_TXFORMAT(2), 0 };
		return count;
	}

	for (i = 0; i < ARRAY_SIZE(r200_zeros); i++)
		writes[count++] = (struct radeon_write){ r200_zeros[i], 0 };
	for (i = 0; i < R200_UNITS; i++)
		writes[count++] = (struct radeon_write){ R200_PP_TXMULTI_CTL(i), 0 };
	writes[count++] = (struct radeon_write){
		R200_PP_TAM_DEBUG3, first_r200 ? R200_TAM_NO_LRU : 0 };

	return count;
}

/*
 * Whether RADEON_SCISSOR_WAIT is due before the next @word of a checked stream.
 * Linux's first radeon driver cured a lock-up by waiting between scissors.
 */
bool radeon_must_wait(struct radeon_unpacker *unpacker, u32 word)
{
	u32 first = FIELD_GET(RADEON_PACKET_INDEX, word) * 4;
	u32 span = FIELD_GET(RADEON_PACKET_MORE, word) * 4;

	if (unpacker->left)
		return false;

	if (FIELD_GET(RADEON_PACKET_TYPE, word)) {
		unpacker->drawn |= word != RADEON_PACKET2;
		return false;
	}

	if (!unpacker->drawn ||
	    (RADEON_RE_TOP_LEFT - first > span && RADEON_RE_WIDTH_HEIGHT - first > span))
		return false;
	unpacker->drawn = false;

	return true;
}

/* The register that the next @word of a checked stream is written to, or 0 for a header. */
u32 radeon_unpack_word(struct radeon_unpacker *unpacker, u32 word)
{
	u32 reg = unpacker->reg;

	if (!unpacker->left) {
		unpacker->left = radeon_packet_length(word) - 1;
		unpacker->draw = FIELD_GET(RADEON_PACKET_TYPE, word);
		if (!unpacker->draw)
			unpacker->reg = FIELD_GET(RADEON_PACKET_INDEX, word) * 4;
		else if (FIELD_GET(RADEON_PACKET_OPCODE, word) == RADEON_OP_DRAW_IMMD)
			unpacker->reg = R100_SE_VTX_FMT;
		else
			unpacker->reg = RADEON_SE_VF_CNTL;

		return 0;
	}

	unpacker->left--;
	if (!unpacker->draw)
		unpacker->reg += 4;
	else
		unpacker->reg = reg == R100_SE_VTX_FMT ? RADEON_SE_VF_CNTL : RADEON_SE_PORT_DATA;

	return reg;
}
