/* SPDX-License-Identifier: MIT */
/*
 * The chip has no packets and no address registers for its buffers, so these
 * are the driver's own. A header is followed by values for consecutive registers.
 */
#ifndef VOODOO_PACKETS_H
#define VOODOO_PACKETS_H

#include "voodoo_regs.h"

#define VOODOO_PACKET(reg, count)	((u32)(reg) << 6 | (count))
#define VOODOO_PACKET_COUNT		GENMASK(7, 0)
#define VOODOO_PACKET_REG(header)	((header) >> 8 << 2)

/*
 * The rest name no register, and come whole. A buffer is given as 0 with a
 * relocation, and the checker puts its index there.
 */

/* Rows are tight. The packet may end before the depth. VOODOO_MODE must be set after it. */
#define VOODOO_BIND_TARGET		0x400
enum voodoo_target_word {
	VOODOO_TARGET_WIDTH,		/* even */
	VOODOO_TARGET_HEIGHT,
	VOODOO_TARGET_COLOR,
	VOODOO_TARGET_DEPTH,
	VOODOO_TARGET_WORDS,
};

/* The buffer holds its levels one after another, with tight rows. */
#define VOODOO_BIND_TEXTURE(unit)	(0x410 + 0x10 * (unit))
enum voodoo_texture_word {
	VOODOO_TEXTURE_BUFFER,
	VOODOO_TEXTURE_LEVELS,		/* as VOODOO_TEX_LOD, with whole levels and no bias */
	VOODOO_TEXTURE_MODE,
	VOODOO_TEXTURE_LOD,
	VOODOO_TEXTURE_WORDS,
};

/* Start and gradients of one minus the fog, as floats. Setting W overwrites them. */
#define VOODOO_FOG_PLANE		0x430
#define VOODOO_FOG_PLANE_WORDS		3

/* Likewise S and T for the second unit alone: both starts, then both of each gradient. */
#define VOODOO_UNIT1_PLANES		0x440
#define VOODOO_UNIT1_PLANES_WORDS	6

static inline bool voodoo_binds_texture(u32 reg)
{
	return reg == VOODOO_BIND_TEXTURE(0) || reg == VOODOO_BIND_TEXTURE(1);
}

static inline u32 voodoo_first_level(u32 lod)
{
	return FIELD_GET(VOODOO_LOD_MIN, lod) / 4;
}

static inline u32 voodoo_last_level(u32 lod)
{
	return FIELD_GET(VOODOO_LOD_MAX, lod) / 4;
}

static inline u32 voodoo_tiles(u32 width)
{
	return (width + VOODOO_TILE_WIDTH - 1) / VOODOO_TILE_WIDTH;
}

static inline u32 voodoo_pages(u32 width, u32 height)
{
	u32 rows = (height + VOODOO_TILE_HEIGHT - 1) / VOODOO_TILE_HEIGHT;

	return (voodoo_tiles(width) * rows + 1) / 2;
}

/* Depth comes third, so there are always two colour buffers. */
static inline u32 voodoo_target_bytes(u32 width, u32 height, bool depth)
{
	return voodoo_pages(width, height) * VOODOO_PAGE * (depth ? 3 : 2);
}

#endif
