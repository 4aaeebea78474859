/* SPDX-License-Identifier: MIT */
/* The S3 ViRGE model. Documentation/chips/virge.rst lists its guesses. */
#ifndef MIPLESS_MODEL_VIRGE_H
#define MIPLESS_MODEL_VIRGE_H

#include "chips/virge/virge_regs.h"
#include "chips/virge/virge_vga_regs.h"
#include "models/engine.h"
#include "models/monitor.h"
#include "models/vga.h"

/* The triangle registers, which are all that the engine model has. */
#define VIRGE_3D_FIRST		VIRGE_Z_BASE
#define VIRGE_3D_LAST		VIRGE_ROWS
#define VIRGE_3D_INDEX(reg)	(((reg) - VIRGE_3D_FIRST) / 4)

struct virge_variant {
	u16 device;
	u32 bar_size;
	u8 engine_control;	/* the CRTC register that enables and resets the engine */
	u8 pll_shift_mask;
	/* The VX has its own memory straps and colour modes. */
	bool dual_ported;
	/* The GX2 and later have another PLL and display FIFO, and no memory port registers. */
	bool second_generation;
	/* The Trio3D/2X has DDC in a CRTC register, and faults in its engine. */
	bool trio;
};

struct virge_engine {
	u32 regs[VIRGE_3D_INDEX(VIRGE_3D_LAST) + 1];
	struct model_fifo fifo;
	enum { VIRGE_WAITING, VIRGE_SETTING_UP, VIRGE_DRAWING, VIRGE_WEDGED } phase;
	u64 busy_ns;
	bool flickered;	/* the idle bit has, during this triangle */
	bool drew;	/* since it was last idle */
	bool held_in_reset;
};

struct virge_ring {
	u32 base;
	u32 read;
	u32 write;
	bool enabled;
	/* The packet under way. */
	u32 reg;
	u32 left;
};

struct virge {
	struct model model;
	const struct virge_variant *variant;
	unsigned int perspective_log2;
	bool half_z_step;
	bool dither;
	bool clips_rows;
	bool idle_flickers;
	bool hang_in_long_batch;
	struct model_failures failures;

	u8 *vram;
	u32 vram_size;

	struct virge_engine engine;
	struct virge_ring ring;
	u32 irq_status;
	u32 irq_enabled;
	bool irq_pin;
	u32 function;
	u32 memory_port[VIRGE_MEMORY_PORT_REGS];
	u32 memory_port_lost;	/* a bit for each that a reset spoiled */

	struct vga vga;
	struct monitor monitor;
	bool awake;
	u8 serial_port;
	u32 pll_hz;
	u32 scanout_start;
};

static inline u32 virge_reg(const struct virge *virge, u32 reg)
{
	return virge->engine.regs[VIRGE_3D_INDEX(reg)];
}

/* device.c */
void virge_raise(struct virge *virge, u32 irqs);
void virge_update_pin(struct virge *virge);
void virge_reset(struct virge *virge);

/* engine.c */
bool virge_engine_read(struct virge *virge, u32 reg, u32 *value);
bool virge_engine_write(struct virge *virge, u32 reg, u32 value);
u32 virge_engine_status(struct virge *virge);
void virge_engine_reset(struct virge *virge);
void virge_engine_run(struct virge *virge, u64 ns);
u64 virge_engine_next(const struct virge *virge);

/* triangle.c: returns the nanoseconds that the pixels take. */
u64 virge_draw(struct virge *virge);

/* display.c */
void virge_display_init(struct virge *virge, struct model_spec *spec);
u8 virge_port_read(struct virge *virge, unsigned int port);
void virge_port_write(struct virge *virge, unsigned int port, u8 value);
u8 virge_serial_read(const struct virge *virge);
void virge_serial_write(struct virge *virge, u8 value);
void virge_display_run(struct virge *virge, u64 ns);
bool virge_scanout(struct virge *virge, struct model_screen *screen, u32 *pixels);

#endif
