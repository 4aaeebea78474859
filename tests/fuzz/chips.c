// SPDX-License-Identifier: MIT
/* What the judge knows of each chip: its packets, its driver's registers and its memories. */

#include "chips/g100/g100_regs.h"
#include "chips/mach64/mach64_regs.h"
#include "chips/mach64/rage2c_regs.h"
#include "chips/mach64/ragepro_regs.h"
#include "chips/radeon/r200_regs.h"
#include "chips/virge/virge_regs.h"
#include "fuzz.h"
#include "models/glint/glint.h"

#define ONLY(reg)	{ reg, reg }

static void flat_watch(struct model *model)
{
	fuzz_watch(model->pci.bars[0].ram, model->pci.bars[0].ram_size, NULL);
}

static void flat_run(const struct mipless_check *check)
{
	u8 *memory = fuzz_card.model->pci.bars[0].ram;

	for (u32 i = 0; i < check->bo_count; i++) {
		const struct mipless_check_bo *bo = &check->bos[i];

		fuzz_allow(memory + bo->address, bo->size, bo, bo->writable);
	}
	fuzz_card.chip->sim->run(fuzz_card.model, check->stream, check->length);
}

static u32 virge_length(u32 header)
{
	return FIELD_GET(VIRGE_PACKET_COUNT, header) + 1;
}

static u32 virge_target(u32 header, u32 n)
{
	return ((header >> 16) + n) * 4;
}

static const struct fuzz_range virge_closed[] = {
	{ 0, VIRGE_Z_BASE - 4 }, { VIRGE_ROWS + 4, ~0U }, { 0 },
};

static u32 g100_length(u32 header)
{
	return G100_PACKET_WORDS;
}

static u32 g100_target(u32 header, u32 n)
{
	return g100_packet_reg(header, n) & ~G100_GO;
}

static const struct fuzz_range g100_closed[] = {
	ONLY(G100_PLANE_MASK), ONLY(G100_SOFTRAP), { 0 },
};

static u32 g100_row_bits(u32 reg)
{
	return reg == G100_LEN ? G100_LEN_ROWS : 0;
}

static u32 rage2c_row_bits(u32 reg)
{
	return reg == RAGE2C_LAUNCH ? RAGE2C_LAUNCH_ROWS : 0;
}

static u32 mach64_length(u32 header)
{
	return FIELD_GET(MACH64_PACKET_MORE, header) + 2;
}

static u32 mach64_target(u32 header, u32 n)
{
	struct mach64_unpacker unpacker = { 0 };
	u32 reg = mach64_unpack_word(&unpacker, header);

	for (u32 i = 0; i <= n; i++)
		reg = mach64_unpack_word(&unpacker, 0);

	return reg;
}

/* The display and the bus, the 2D engine and the data path, and the bus master. */
static const struct fuzz_range mach64_closed[] = {
	{ MACH64_BLOCK0, MACH64_FIFO_FIRST - 4 },
	{ MACH64_WINDOW_SIZE, ~0U },
	{ MACH64_DST_HEIGHT, MACH64_DST_HEIGHT_WIDTH },
	{ MACH64_SRC_OFF_PITCH, MACH64_SRC_CNTL },
	{ MACH64_HOST_DATA, MACH64_HOST_CNTL },
	{ MACH64_PAT_REG0, MACH64_PAT_CNTL },
	{ MACH64_DP_MIX, MACH64_DP_SRC },
	{ MACH64_CLR_CMP_CLR, MACH64_CLR_CMP_CNTL },
	ONLY(MACH64_CONTEXT_MASK), ONLY(MACH64_GUI_TRAJ_CNTL), ONLY(RAGEPRO_GUI_CNTL),
	ONLY(RAGEPRO_BM_GUI_TABLE), ONLY(RAGEPRO_BM_GUI_TABLE_CMD), { 0 },
};

/* Register 0 is closed, and stands for any packet that is neither a plain write nor a draw. */
static u32 radeon_target(u32 header, u32 n)
{
	u32 reg = FIELD_GET(RADEON_PACKET_INDEX, header) * 4;
	u32 count = radeon_packet_length(header) - 1;

	if (header == RADEON_PACKET3(RADEON_OP_DRAW_IMMD, count) ||
	    header == RADEON_PACKET3(RADEON_OP_DRAW_IMMD_2, count))
		return FUZZ_NO_REGISTER;

	return header == RADEON_PACKET0(reg, count) ? reg + 4 * n : 0;
}

/* All that is not the 3D engine, the ways round the draw packet, and the fixed state. */
static const struct fuzz_range radeon_closed[] = {
	{ 0, RADEON_PP_MISC - 4 },
	ONLY(RADEON_SE_VF_CNTL), ONLY(RADEON_SE_PORT_DATA), ONLY(RADEON_SE_CNTL_STATUS),
	ONLY(RADEON_RE_SOLID_COLOR), ONLY(RADEON_RB3D_DSTCACHE_CTLSTAT),
	ONLY(RADEON_RB3D_ZCACHE_CTLSTAT), ONLY(R200_SE_VTX_STATE_CNTL),
	ONLY(R200_RE_AUX_SCISSOR_CNTL), ONLY(R200_PP_CNTL_X), ONLY(R200_PP_TAM_DEBUG3), { 0 },
};

static u32 glint_length(u32 header)
{
	u32 more = FIELD_GET(GLINT_PACKET_MORE, header);

	return 1 + (header & GLINT_PACKET_MASKED ? (u32)__builtin_popcount(more) : more + 1);
}

static u32 glint_target(u32 header, u32 n)
{
	u32 tag = header & GLINT_PACKET_TAG, mask = FIELD_GET(GLINT_PACKET_MORE, header);

	if (!(header & GLINT_PACKET_MASKED))
		return tag;
	while (n--)
		mask &= mask - 1;

	return (tag & ~15) + __builtin_ctz(mask);
}

/* The scissor's switch, downloads, the output FIFO, and what moves an address. */
static const struct fuzz_range glint_closed[] = {
	ONLY(GLINT_SCISSOR_MODE), ONLY(GLINT_DY), ONLY(GLINT_WINDOW_ORIGIN),
	ONLY(GLINT_DOWNLOAD_DATA), ONLY(GLINT_DOWNLOAD_OFFSET), ONLY(GLINT_OUTPUT_MODE),
	ONLY(GLINT_SYNC), ONLY(GLINT_LOCAL_OFFSET), ONLY(GLINT_SOFT_MASK), ONLY(GLINT_HARD_MASK),
	{ GLINT_LOCAL_READ_FORMAT, GLINT_LOCAL_SOURCE }, ONLY(GLINT_LOCAL_WRITE_FORMAT),
	{ GLINT_FRAME_SOURCE, GLINT_FRAME_OFFSET }, { 0 },
};

static u32 glint_row_bits(u32 tag)
{
	return tag == GLINT_ROWS || tag == GLINT_CONTINUE ? GLINT_ROWS_BITS : 0;
}

static void glint_watch(struct model *model)
{
	const struct glint *glint = (struct glint *)model;

	fuzz_watch(glint->frame, glint->frame_size, NULL);
	fuzz_watch(glint->local, glint->local_words * sizeof(u32), NULL);
}

static void glint_run(const struct mipless_check *check)
{
	const struct glint *glint = (struct glint *)fuzz_card.model;
	/* With no buffers, the simulator spends no time on copying them. */
	const struct mipless_check bare = { .stream = check->stream, .length = check->length };

	for (u32 i = 0; i < check->bo_count; i++) {
		const struct mipless_check_bo *bo = &check->bos[i];
		u8 *memory = bo->domain == MIPLESS_DOMAIN_COLOR ? glint->frame : (u8 *)glint->local;
		/* A depth has a word of the local buffer to itself, and two texels share one. */
		size_t scale = bo->domain == MIPLESS_DOMAIN_DEPTH ? 2 : 1;
		size_t size = bo->domain < MIPLESS_DOMAIN_TEXTURE0 ? bo->size : (bo->size + 3) & ~3;

		fuzz_allow(memory + bo->address * scale, size * scale, bo, bo->writable);
	}
	sim_glint500tx.run_indirect(fuzz_card.model, fuzz_card.sizes, &bare, NULL);
}

const struct fuzz_chip *fuzz_find_chip(const char *spec)
{
	static const struct fuzz_chip chips[] = {
		{ &sim_virge, virge_length, virge_target, virge_closed, flat_watch, flat_run },
		{ &sim_g100, g100_length, g100_target, g100_closed, flat_watch, flat_run,
		  g100_row_bits },
		{ &sim_rage2c, mach64_length, mach64_target, mach64_closed, flat_watch, flat_run,
		  rage2c_row_bits },
		{ &sim_ragepro, mach64_length, mach64_target, mach64_closed, flat_watch, flat_run },
		{ &sim_r100, radeon_packet_length, radeon_target, radeon_closed, flat_watch,
		  flat_run },
		{ &sim_r200, radeon_packet_length, radeon_target, radeon_closed, flat_watch,
		  flat_run },
		{ &sim_glint500tx, glint_length, glint_target, glint_closed, glint_watch,
		  glint_run, glint_row_bits },
	};
	size_t length = strcspn(spec, ":");

	for (size_t i = 0; i <= ARRAY_SIZE(chips); i++) {
		const struct fuzz_chip *chip = i < ARRAY_SIZE(chips) ? &chips[i] : &fuzz_voodoo;

		if (!strncmp(spec, chip->sim->name, length) && !chip->sim->name[length])
			return chip;
	}

	return NULL;
}
