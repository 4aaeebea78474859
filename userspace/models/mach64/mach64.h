/* SPDX-License-Identifier: MIT */
/* The Rage IIc and Rage Pro models. Their pages in Documentation/chips list the guesses. */
#ifndef MIPLESS_MODEL_MACH64_H
#define MIPLESS_MODEL_MACH64_H

#include "chips/mach64/mach64_regs.h"
#include "models/crtc.h"
#include "models/engine.h"
#include "models/monitor.h"

/* Drivers may count on MACH64_FIFO_DEPTH slots; the bus master fetches this many. */
#define MACH64_BURST_WORDS	MODEL_FIFO_SLOTS

struct mach64;

struct mach64_variant {
	u16 device;
	u8 revision;
	unsigned int default_mib;
	bool bus_master;
	bool xl;
	enum mach64_ddc_pins ddc_pins;
	/* Whether the chip has this queued register, beyond those that both have. */
	bool (*has)(u32 reg);
	/* Whether a write to it starts the 3D engine. */
	bool (*launches)(u32 reg);
	/* Whether the texture state is as drivers for real cards set it. */
	bool (*usual_texture_state)(const struct mach64 *mach64);
	/* Returns the nanoseconds that the pixels take. */
	u64 (*draw)(struct mach64 *mach64);
};

struct mach64_engine {
	struct model_fifo fifo;
	enum { MACH64_WAITING, MACH64_SETTING_UP, MACH64_DRAWING, MACH64_WEDGED } phase;
	u64 busy_ns;
	/* Pixels of the rectangle under way that the host has supplied, of how many. */
	u32 host_done;
	u32 host_total;
	/* For the chip's own use; zero after a reset. */
	s64 latched[16];
};

struct mach64_ring {
	bool running;
	/* The descriptor under way. */
	u32 source;
	u32 bytes;
	bool last;
	/* The packet under way. */
	u32 index;
	u32 left;
};

/* The CPU's read cache, as a few bytes of the first target drawn since it was invalidated. */
struct mach64_read_cache {
	u8 *line;	/* or NULL */
	u8 other[16];	/* what the engine sees there, while the CPU sees the old pixels */
	unsigned int size;
};

/* For tests, since the switch "meter=reset". */
struct mach64_meter {
	u64 busy_ns;
	u64 idle_ns;	/* between the first work and the last */
	u64 gap_ns;	/* since the last */
	u32 starts;	/* of the bus master */
	u32 flips;
	u32 torn_flips;
};

struct mach64_display {
	u8 pll[MACH64_PLL_REGS];
	u32 lcd[MACH64_LCD_REGISTER + 1];
	struct crtc crtc;
	unsigned int palette_read, palette_write;
	u32 reference_hz;
	u32 scl, sda;	/* bits of GP_IO */
	struct monitor monitor;
};

struct mach64 {
	struct model model;
	const struct mach64_variant *variant;
	/* For the chip's own spec switches. */
	unsigned int switches[4];
	struct model_failures failures;
	u8 *vram;
	u32 vram_size;
	u32 regs[MACH64_WINDOW_SIZE / 4];
	bool irq_pin;
	bool strict_textures;
	/* What the memory still needs after a loss of power. */
	enum { MACH64_MEMORY_RUNS, MACH64_NEEDS_SDRAM_START, MACH64_NEEDS_DLL_RESET } memory_state;
	struct mach64_engine engine;
	struct mach64_ring ring;
	struct mach64_read_cache read_cache;
	struct mach64_meter meter;
	struct mach64_display display;
};

static inline u32 *mach64_at(struct mach64 *mach64, u32 reg)
{
	return &mach64->regs[reg / 4];
}

static inline u32 mach64_reg(const struct mach64 *mach64, u32 reg)
{
	return mach64->regs[reg / 4];
}

static inline u32 mach64_offset(u32 off_pitch)
{
	return FIELD_GET(MACH64_OFFSET, off_pitch) << MACH64_OFFSET_SHIFT;
}

/* In pixels. */
static inline u32 mach64_pitch(u32 off_pitch)
{
	return FIELD_GET(MACH64_PITCH, off_pitch) * 8;
}

/* device.c. Creation gives NULL if out of memory. */
struct mach64 *mach64_create(struct model_spec *spec, const struct mach64_variant *variant);
void mach64_raise(struct mach64 *mach64, u32 ints);

/* engine.c */
bool mach64_engine_has(const struct mach64 *mach64, u32 reg);
u32 mach64_engine_read(struct mach64 *mach64, u32 reg);
void mach64_engine_write(struct mach64 *mach64, u32 reg, u32 value);
void mach64_engine_reset(struct mach64 *mach64);
void mach64_engine_run(struct mach64 *mach64, u64 ns);
u64 mach64_engine_next(const struct mach64 *mach64);

/* read_cache.c */
void mach64_read_cache_fill(struct mach64 *mach64, u8 *line, u32 size);
void mach64_read_cache_swap(struct mach64 *mach64);
void mach64_read_cache_invalidate(struct mach64 *mach64);

/* ring.c */
void mach64_ring_start(struct mach64 *mach64);
void mach64_ring_fetch(struct mach64 *mach64);

/* rectangle.c: both return the nanoseconds that the pixels take. */
u64 mach64_rectangle(struct mach64 *mach64);
u64 mach64_host_data(struct mach64 *mach64, u32 data);

/* display.c */
void mach64_display_init(struct mach64 *mach64, struct model_spec *spec);
u8 mach64_display_read(struct mach64 *mach64, u32 at);
void mach64_display_write(struct mach64 *mach64, u32 at, u8 value);
void mach64_display_flipped(struct mach64 *mach64);
void mach64_display_retime(struct mach64 *mach64);
void mach64_display_run(struct mach64 *mach64, u64 ns);
bool mach64_scanout(struct mach64 *mach64, struct model_screen *screen, u32 *pixels);

#endif
