// SPDX-License-Identifier: MIT
/* Setting a board's chips up, and finding what it has. No register tells: it must draw. */

#include "voodoo_port.h"

#define MIB			(1024 * 1024)
#define MARK			0x5aa5c33c
/* Bochs takes a unit that is held to the last level to be off. */
#define LEVEL			(VOODOO_LAST_LEVEL - 1)
#define ONE_LEVEL		(FIELD_PREP(VOODOO_LOD_MIN, 4 * LEVEL) | \
				 FIELD_PREP(VOODOO_LOD_MAX, 4 * LEVEL))
#define TEXELS_PASS		FIELD_PREP(VOODOO_TEX_FORMAT, VOODOO_TEXEL_565)
#define TEXELS_OWN		(TEXELS_PASS | \
				 FIELD_PREP(VOODOO_TEX_COLOR, VOODOO_COMBINE_LOCAL) | \
				 FIELD_PREP(VOODOO_TEX_ALPHA, VOODOO_COMBINE_LOCAL))
/* Straps can name more, but sstfb runs every board at this. */
#define MOST_MHZ		50U
#define PAUSE_READS		100
#define UNIT_RESET_TRIES	3
#define MEASURE_TRIES		5

/* The chips' clocks are skewed to suit their processes, and if both are new, their speed. */
static u32 voodoo_new_chips_delay(u32 mhz)
{
	return 5 + (mhz < 50) + (mhz < 48) + (mhz < 45) + (mhz < 43);
}

static u32 voodoo_fbi_delay(const struct voodoo_port *port)
{
	if (port->revision != 2)
		return 0xa;
	if (!port->mhz)
		return 8;

	return port->unit_revision == 1 ? voodoo_new_chips_delay(port->mhz) : 5;
}

static u32 voodoo_unit_init(const struct voodoo_port *port)
{
	u32 delay = port->revision == 2 ? voodoo_new_chips_delay(port->mhz) : 6;

	return VOODOO_TEX_INIT1_FIFOS |
	       FIELD_PREP(VOODOO_TEX_INIT1_DELAY, port->unit_revision == 1 ? delay : 0xf);
}

/* With the engine in reset. The memory FIFO stays off, and the video stopped. */
void voodoo_set_defaults(struct voodoo_port *port)
{
	voodoo_write(port, VOODOO_INIT1, VOODOO_INIT1_LFB_READS | VOODOO_INIT1_VIDEO_RESET |
		     VOODOO_INIT1_BLANK | VOODOO_INIT1_CLOCK_16BPP |
		     FIELD_PREP(VOODOO_INIT1_CLOCK_DELAY, port->revision == 2 ? 2 : 0));
	voodoo_write(port, VOODOO_INIT2, VOODOO_INIT2_TIMING | VOODOO_INIT2_REFRESH);
	voodoo_write(port, VOODOO_INIT3, FIELD_PREP(VOODOO_INIT3_TMU_FIFO, 8) |
		     FIELD_PREP(VOODOO_INIT3_TMU_DELAY, voodoo_fbi_delay(port)));
	voodoo_write(port, VOODOO_INIT4, VOODOO_INIT4_SLOW_READS | VOODOO_INIT4_READ_AHEAD);
}

/* One minus W, which the table's steps of an eighth of an octave's top can follow exactly. */
static u32 voodoo_fog_value(u32 entry)
{
	u32 w = (8 - entry % 4) * 32 >> entry / 4;

	return w ? 256 - w : 255;
}

static u32 voodoo_fog_entry(u32 entry)
{
	u32 value = voodoo_fog_value(entry);

	return FIELD_PREP(VOODOO_FOG_VALUE, value) |
	       FIELD_PREP(VOODOO_FOG_STEP, (voodoo_fog_value(entry + 1) - value) * 4);
}

/* Around a reset the busy bits mean nothing. Reads take time, and part writes to two chips. */
static void voodoo_pause(struct voodoo_port *port)
{
	u32 i;

	for (i = 0; i < PAUSE_READS; i++)
		voodoo_read(port, VOODOO_STATUS);
}

static void voodoo_update_slowly(struct voodoo_port *port, u32 reg, u32 mask, u32 bits)
{
	voodoo_update(port, reg, mask, bits);
	voodoo_pause(port);
}

void voodoo_leave_reset(struct voodoo_port *port)
{
	voodoo_update_slowly(port, VOODOO_INIT0, VOODOO_INIT0_FIFO_RESET, 0);
	voodoo_update_slowly(port, VOODOO_INIT0, VOODOO_INIT0_RESET, 0);
}

static void voodoo_reset_fbi(struct voodoo_port *port)
{
	voodoo_update_slowly(port, VOODOO_INIT0, 0, VOODOO_INIT0_RESET | VOODOO_INIT0_FIFO_RESET);
	voodoo_leave_reset(port);
	port->path_known = false;
}

static void voodoo_put_unit_init(struct voodoo_port *port, u32 unit, u32 reset)
{
	voodoo_write(port, VOODOO_TMU(unit) + VOODOO_TEX_INIT1, voodoo_unit_init(port) | reset);
	voodoo_pause(port);
}

/*
 * A unit's reset or new delay can leave stray texels in the FBI, which no busy
 * bit shows, so the FBI is reset last. The FIFO must be empty.
 */
static int voodoo_start_units(struct voodoo_port *port, bool reset)
{
	u32 unit;

	if (reset)
		voodoo_update_slowly(port, VOODOO_INIT3, 0, VOODOO_INIT3_NO_TEXTURES);
	voodoo_write(port, VOODOO_TEX_INIT0, VOODOO_TEX_INIT0_DEFAULT);
	voodoo_write(port, VOODOO_TEX_INIT1, voodoo_unit_init(port));
	voodoo_pause(port);
	if (reset) {
		for (unit = 0; unit < VOODOO_UNITS; unit++)
			voodoo_put_unit_init(port, unit, VOODOO_TEX_INIT1_RESET);
		while (unit--)
			voodoo_put_unit_init(port, unit, 0);
	}

	voodoo_reset_fbi(port);
	voodoo_update_slowly(port, VOODOO_INIT3, VOODOO_INIT3_NO_TEXTURES, 0);

	/* The first texture write after a change of clock can be lost. */
	voodoo_write(port, VOODOO_SEPARATOR, 0);

	return voodoo_finish(port);
}

/*
 * After every reset, with the video stopped: the state that no stream can set.
 * The units are reset only if a job has @hung, or a change of clock has wedged them.
 */
int voodoo_prepare(struct voodoo_port *port, bool hung)
{
	int ret = voodoo_start_units(port, hung);
	u32 i;

	for (i = 0; i < UNIT_RESET_TRIES && ret; i++) {
		voodoo_reset_fbi(port);
		ret = voodoo_start_units(port, true);
	}
	ret = ret ?: voodoo_reserve(port, VOODOO_FOG_ENTRIES / 2);
	if (ret)
		return ret;

	for (i = 0; i < VOODOO_FOG_ENTRIES; i += 2)
		voodoo_write(port, VOODOO_FOG_TABLE + 2 * i,
			     voodoo_fog_entry(i) | voodoo_fog_entry(i + 1) << 16);

	return voodoo_finish(port);
}

/* Memory that is not there reads as something else, or repeats what is. */
static bool voodoo_has_frame_memory(struct voodoo_port *port, u32 size)
{
	u32 far = size == 4 * MIB ? VOODOO_DEPTH : VOODOO_BACK;

	/* Buffers of 1 MiB each. */
	port->frame_size = size;
	voodoo_set_layout(port, 512, 1024);
	if (voodoo_aim_window(port, far))
		return false;
	voodoo_write(port, VOODOO_LFB, MARK);
	if (voodoo_aim_window(port, VOODOO_FRONT))
		return false;
	voodoo_write(port, VOODOO_LFB, ~MARK);

	return !voodoo_aim_window(port, far) && voodoo_read(port, VOODOO_LFB) == MARK;
}

/* Draw the top left eight pixels as the texel, plus their column in blue. */
static int voodoo_show_texel(struct voodoo_port *port)
{
	static const u32 writes[][2] = {
		{ VOODOO_FOG_MODE, 0 },
		{ VOODOO_ALPHA_MODE, 0 },
		{ VOODOO_MODE, VOODOO_MODE_WRITE_COLOR },
		{ VOODOO_LFB_MODE, 0 },
		{ VOODOO_VERTICES + 2 * 4, 32 * 16 },
		{ VOODOO_VERTICES + 5 * 4, 32 * 16 },
		{ VOODOO_DX(VOODOO_BLUE), 1 << 12 },
		{ VOODOO_TRIANGLE, 0 },
	};
	int ret = voodoo_finish(port);
	u32 i;

	if (ret)
		return ret;

	voodoo_put_path(port, VOODOO_PATH_TEXTURE | VOODOO_PATH_OTHER_TEXEL |
			FIELD_PREP(VOODOO_PATH_COLOR, VOODOO_COMBINE_ADD));
	for (i = VOODOO_VERTICES; i < VOODOO_TRIANGLE; i += 4)
		voodoo_write(port, i, 0);
	for (i = 0; i < ARRAY_SIZE(writes); i++)
		voodoo_write(port, writes[i][0], writes[i][1]);

	return voodoo_finish(port);
}

/* The eight blues, each cut to five bits, add up to the uncut byte. */
static int voodoo_read_config(struct voodoo_port *port)
{
	u32 unit, x, config = 0;
	int ret;

	for (unit = 0; unit < VOODOO_UNITS; unit++)
		voodoo_put_texture(port, unit, 0, TEXELS_PASS, ONE_LEVEL, ONE_LEVEL);
	voodoo_write(port, VOODOO_TEX_INIT1, voodoo_unit_init(port) | VOODOO_TEX_INIT1_SEND_CONFIG);
	ret = voodoo_show_texel(port);
	if (ret)
		return ret;

	for (x = 0; x < 8; x += 2) {
		u32 pair = voodoo_read(port, VOODOO_LFB_AT(x, 0));

		config += (pair & 31) + (pair >> 16 & 31);
	}
	voodoo_write(port, VOODOO_TEX_INIT1, voodoo_unit_init(port));

	return (int)config;
}

static void voodoo_put_texel(struct voodoo_port *port, u32 unit, u32 address, u32 texel)
{
	voodoo_put_texture(port, unit, address, TEXELS_OWN, ONE_LEVEL, ONE_LEVEL);
	voodoo_write(port, VOODOO_TEXELS | FIELD_PREP(VOODOO_TEXELS_UNIT, unit) |
		     FIELD_PREP(VOODOO_TEXELS_LEVEL, LEVEL), texel);
}

/* No level may cross a multiple of 2 MiB, so any more than that is left unused. */
static u32 voodoo_texture_memory(struct voodoo_port *port, u32 unit)
{
	u32 texel;

	if (unit)
		voodoo_put_texture(port, 0, 0, TEXELS_PASS, ONE_LEVEL, ONE_LEVEL);
	voodoo_put_texel(port, unit, MIB + MIB / 2, MARK);
	voodoo_put_texel(port, unit, MIB / 2, ~MARK);
	voodoo_put_texture(port, unit, MIB + MIB / 2, TEXELS_OWN, ONE_LEVEL, ONE_LEVEL);
	if (voodoo_show_texel(port))
		return 0;

	texel = voodoo_read(port, VOODOO_LFB) & 0xffff;
	if (texel == (MARK & 0xffff))
		return 2 * MIB;

	return texel == (~MARK & 0xffff) ? MIB : 0;
}

static int voodoo_measure_once(struct voodoo_port *port)
{
	int config;
	u32 mhz;

	if (!voodoo_has_frame_memory(port, 4 * MIB) && !voodoo_has_frame_memory(port, 2 * MIB))
		return -ENODEV;

	config = voodoo_read_config(port);
	if (config < 0)
		return config;

	port->texture_size[0] = voodoo_texture_memory(port, 0);
	if (!port->texture_size[0])
		return -ENODEV;
	if (config & VOODOO_CONFIG_SECOND_UNIT)
		port->texture_size[1] = voodoo_texture_memory(port, 1);

	mhz = 40 + 4 * FIELD_GET(VOODOO_CONFIG_SPEED, config) +
	      FIELD_GET(VOODOO_INIT3_SPEED_STRAP, voodoo_read(port, VOODOO_INIT3));
	port->mhz = mhz < MOST_MHZ ? mhz : MOST_MHZ;
	port->unit_revision = FIELD_GET(VOODOO_CONFIG_REVISION, config);

	return 0;
}

/* Fill in the port's sizes, clock and units' revision. The engine must be prepared and idle. */
int voodoo_measure(struct voodoo_port *port)
{
	int ret = voodoo_measure_once(port);
	u32 i;

	for (i = 1; i < MEASURE_TRIES && ret; i++) {
		voodoo_reset_fbi(port);
		ret = voodoo_prepare(port, true) ?: voodoo_measure_once(port);
	}

	return ret;
}
