/* SPDX-License-Identifier: MIT */
/* A Voodoo Graphics board: the frame buffer chip (FBI), one or two texture units, and a DAC. */
#ifndef MIPLESS_MODEL_VOODOO_H
#define MIPLESS_MODEL_VOODOO_H

#include "chips/voodoo/voodoo_regs.h"
#include "models/chip.h"

/* A parameter at the first vertex, and its two gradients. S, T and W have 32 fraction bits. */
struct sst_plane {
	s64 start, dx, dy;
};

struct sst_unit {
	struct sst_plane s, t, w;
	u32 mode, lod, base, init0, init1;
	u16 *memory;		/* NULL if the unit is absent */
	u32 size;
	bool wedged;		/* until its own reset */
};

struct sst_dac {
	enum { SST_DAC_ICS, SST_DAC_ATT, SST_DAC_TI } kind;
	u8 regs[256];		/* the ICS's table takes two an entry */
	u8 command;
	u8 read_at, write_at;
	u8 knocks;
	u8 result;
	u8 bad_reads;		/* still to come */
};

struct sst_write {
	u32 offset;
	u32 value;
	u8 size;
};

struct sst {
	struct model model;
	struct model_failures failures;
	bool inverted_switch;
	bool true_lod;
	bool hard_start;
	u32 rated_mhz;

	u32 enable;
	u32 regs[256];
	struct sst_plane planes[VOODOO_PARAMS];
	struct sst_unit units[VOODOO_UNITS];
	struct sst_dac dac;
	u16 *frame;
	u32 frame_size;
	bool swapped;

	struct sst_write fifo[VOODOO_FIFO_DEPTH];
	unsigned int fifo_first, fifo_count;
	int last_chips;		/* that a register write went to; -1 once parted */
	bool after_nop;		/* the last write out of the FIFO was one */
	u64 busy_ns;
	bool wedged;
	bool swapping;
	bool stray_texels;	/* lie in the FIFO from the units, until the FBI is reset */
	bool swap_unread;	/* the status has not been read since a swap was written */
	bool status_read;	/* and nothing has been written to the FIFO since */
	u8 bad_pixel_reads;	/* still to come */
	u64 settling_ns;	/* until the clocks are steady */

	bool video_clock;
	u64 line_ns;		/* 0 while the video is stopped */
	u64 frame_ns;
	u64 beam_ns;		/* since the last sync pulse ended */
};

#define SST_REG(sst, reg)	((sst)->regs[(reg) / 4])

static inline bool sst_passes_vga(const struct sst *sst)
{
	return (SST_REG(sst, VOODOO_INIT0) & VOODOO_INIT0_SWITCH) == sst->inverted_switch;
}

/* Where a buffer's row begins, in pixels. Tiles are 64 by 16. */
static inline u32 sst_row(const struct sst *sst, u32 buffer, u32 y)
{
	u32 tiles = FIELD_GET(VOODOO_INIT1_TILES, SST_REG(sst, VOODOO_INIT1));
	u32 pages = FIELD_GET(VOODOO_INIT2_PAGES, SST_REG(sst, VOODOO_INIT2));

	if (buffer != VOODOO_DEPTH)
		buffer ^= sst->swapped;

	return buffer * pages * (VOODOO_PAGE / 2) + y / 16 * tiles * 1024 + y % 16 * 64;
}

static inline u32 sst_column(u32 x)
{
	return x / 64 * 1024 + x % 64;
}

/* Pixels that can be reached. The upper 2 MiB are a bank of their own. */
static inline u32 sst_reach(const struct sst *sst)
{
	bool banked = (SST_REG(sst, VOODOO_INIT2) & VOODOO_INIT2_BANKS) == VOODOO_INIT2_BANKS;

	return banked ? sst->frame_size / 2 : 1 << 20;
}

static inline u16 *sst_pixel(const struct sst *sst, u32 buffer, u32 x, u32 y)
{
	return &sst->frame[(sst_row(sst, buffer, y) + sst_column(x)) & (sst_reach(sst) - 1)];
}

/* A texel's place in its level, which is made of blocks of 2 by 2. */
static inline u32 sst_texel_index(u32 s, u32 t, u32 width)
{
	return (t & ~1) * (width < 2 ? 2 : width) + (s & ~1) * 2 + (t & 1) * 2 + (s & 1);
}

void sst_fifo_reset(struct sst *sst);
void sst_engine_reset(struct sst *sst);
void sst_fifo_push(struct sst *sst, u32 offset, u32 value, unsigned int size);
void sst_pass_time(struct sst *sst, u64 ns);
bool sst_drain(struct sst *sst);
u64 sst_next_event(const struct sst *sst);
bool sst_triangle_ends(const struct sst *sst, bool left);
/* Returns the pixels covered. */
u32 sst_triangle(struct sst *sst, bool left);

void sst_dac_init(struct sst_dac *dac);
void sst_dac_access(struct sst_dac *dac, u32 command);
/* In Hz, or 0 unless it is set up for 16-bit pixels. */
u32 sst_dac_clock(const struct sst_dac *dac);
u32 sst_dac_engine_clock(const struct sst_dac *dac);

void sst_video_update(struct sst *sst);
u32 sst_video_line(const struct sst *sst);
bool sst_scanout(struct model *model, struct model_screen *screen, u32 *pixels);

#endif
