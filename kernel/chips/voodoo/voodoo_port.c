// SPDX-License-Identifier: MIT
/* Pixels, texels and packets, through the card's windows and FIFO. */

#include "voodoo_port.h"

#define VOODOO_BURST_WORDS	32
/* Coordinates are signed 12.4, and the second is further than that from any of them. */
#define VOODOO_COORDINATE_MAX	0x7fff
#define VOODOO_TOO_FAR		0x20000

/* The engine must be idle, and what the buffers held is lost. */
void voodoo_set_layout(struct voodoo_port *port, u32 width, u32 height)
{
	u32 banks = port->frame_size > 512 * VOODOO_PAGE ? VOODOO_INIT2_BANKS : 0;

	voodoo_update(port, VOODOO_INIT1, VOODOO_INIT1_TILES,
		      FIELD_PREP(VOODOO_INIT1_TILES, voodoo_tiles(width)));
	voodoo_update(port, VOODOO_INIT2, VOODOO_INIT2_PAGES | VOODOO_INIT2_BANKS,
		      FIELD_PREP(VOODOO_INIT2_PAGES, voodoo_pages(width, height)) | banks);
}

/* Overwrites VOODOO_MODE, and leaves the engine idle. */
int voodoo_aim_window(struct voodoo_port *port, u32 buffer)
{
	u32 write = buffer == VOODOO_DEPTH ? VOODOO_LFB_DEPTH :
					     FIELD_PREP(VOODOO_LFB_WRITE, buffer);
	int ret = voodoo_reserve(port, 2);

	if (ret)
		return ret;

	/* Even outside the pipeline, writes are dithered if the mode says so. */
	voodoo_write(port, VOODOO_MODE, VOODOO_MODE_WRITE_COLOR | VOODOO_MODE_WRITE_DEPTH);
	voodoo_write(port, VOODOO_LFB_MODE, write | FIELD_PREP(VOODOO_LFB_READ, buffer));

	/* In Bochs, pixels overtake what is in the FIFO. */
	return voodoo_finish(port);
}

static int voodoo_put_row(struct voodoo_port *port, u32 window, void *buffer, u32 offset, u32 size)
{
	const u8 *bytes = port->row;
	u32 at;

	voodoo_buffer_read(buffer, offset, port->row, size);
	for (at = 0; at < size; at += 4, bytes += 4) {
		u32 second = at + 2 < size ? bytes[2] | bytes[3] << 8 : 0;

		if (at % (4 * VOODOO_BURST_WORDS) == 0 && voodoo_reserve(port, VOODOO_BURST_WORDS))
			return -ETIMEDOUT;
		voodoo_write(port, window + at, bytes[0] | bytes[1] << 8 | second << 16);
	}

	return 0;
}

/* Copy a view into a buffer, from an even column on. Overwrites VOODOO_MODE. */
int voodoo_load(struct voodoo_port *port, u32 buffer, const struct voodoo_view *view, u32 x, u32 y)
{
	int ret = voodoo_aim_window(port, buffer);
	u32 row;

	for (row = 0; row < view->height && !ret; row++)
		ret = voodoo_put_row(port, VOODOO_LFB_AT(x, y + row), view->buffer,
				     view->offset + row * view->pitch, view->width * 2);

	return ret;
}

int voodoo_save(struct voodoo_port *port, u32 buffer, const struct voodoo_view *view)
{
	int ret = voodoo_aim_window(port, buffer);
	u32 x, y, i;

	for (y = 0; y < view->height && !ret; y++) {
		for (x = 0; x < view->width; x += 2) {
			u32 pair = voodoo_read(port, VOODOO_LFB_AT(x, y));

			for (i = 0; i < 4; i++)
				port->row[2 * x + i] = pair >> 8 * i;
		}
		voodoo_buffer_write(view->buffer, view->offset + y * view->pitch, port->row,
				    view->width * 2);
	}

	return ret;
}

/* Takes VOODOO_TEXTURE_WORDS + 1 entries. @address is that of the first of @levels. */
void voodoo_put_texture(struct voodoo_port *port, u32 unit, u32 address, u32 mode, u32 lod,
			u32 levels)
{
	u32 base = address - voodoo_level_span(levels, 0, voodoo_first_level(levels));

	voodoo_write(port, VOODOO_SEPARATOR, 0);
	voodoo_write(port, VOODOO_TMU(unit) + VOODOO_TEX_MODE, mode);
	voodoo_write(port, VOODOO_TMU(unit) + VOODOO_TEX_LOD, lod);
	voodoo_write(port, VOODOO_TMU(unit) + VOODOO_TEX_BASE, base / 8 & VOODOO_TEX_BASE_BITS);
	voodoo_write(port, VOODOO_SEPARATOR, 0);
}

/* The unit arranges the texels, so it must be told their shape first. */
int voodoo_load_texture(struct voodoo_port *port, u32 unit, u32 address, u32 levels, void *buffer)
{
	u32 level, t, offset = 0;
	int ret;

	ret = voodoo_reserve(port, VOODOO_TEXTURE_WORDS + 1);
	if (ret)
		return ret;

	voodoo_put_texture(port, unit, address, FIELD_PREP(VOODOO_TEX_FORMAT, VOODOO_TEXEL_565),
			   levels, levels);
	for (level = voodoo_first_level(levels); level <= voodoo_last_level(levels); level++) {
		u32 window = VOODOO_TEXELS | FIELD_PREP(VOODOO_TEXELS_UNIT, unit) |
			     FIELD_PREP(VOODOO_TEXELS_LEVEL, level);
		u32 size = voodoo_level_side(levels, level, 0) * 2;

		for (t = 0; t < voodoo_level_side(levels, level, 1) && !ret; t++, offset += size)
			ret = voodoo_put_row(port, window | FIELD_PREP(VOODOO_TEXELS_T, t), buffer,
					     offset, size);
	}

	return ret;
}

static void voodoo_put_planes(struct voodoo_port *port, u32 chip, u32 first, u32 count,
			      const u32 *words)
{
	u32 reg, i;

	voodoo_write(port, VOODOO_SEPARATOR, 0);
	for (reg = VOODOO_START(first); reg <= VOODOO_DY(first); reg += 4 * VOODOO_PARAMS)
		for (i = 0; i < count; i++)
			voodoo_write(port, chip + VOODOO_FLOAT(reg + 4 * i), *words++);
	voodoo_write(port, VOODOO_SEPARATOR, 0);
}

/* Takes two entries. Texturing may only be switched after a no-op. */
void voodoo_put_path(struct voodoo_port *port, u32 path)
{
	bool textured = path & VOODOO_PATH_TEXTURE;

	if (!port->path_known || port->textured != textured)
		voodoo_write(port, VOODOO_NOP, 0);
	voodoo_write(port, VOODOO_PATH, path);
	port->path_known = true;
	port->textured = textured;
}

/* A float in sixteenths, rounded towards zero. */
static s32 voodoo_coordinate(u32 bits)
{
	int exponent = (int)FIELD_GET(GENMASK(30, 23), bits) - 127 + 4;
	s32 size;

	if (exponent < 0)
		return 0;
	if (exponent >= 15)
		return VOODOO_TOO_FAR;

	size = (s32)((BIT(23) | (bits & GENMASK(22, 0))) >> (23 - exponent));

	return bits & BIT(31) ? -size : size;
}

/* The chip gets the fixed-point value, so that its own rounding cannot change the area's sign. */
static void voodoo_put_coordinate(struct voodoo_port *port, u32 index, u32 bits)
{
	s32 value = voodoo_coordinate(bits);

	port->vertices[index / 2][index % 2] = value;
	voodoo_write(port, VOODOO_VERTICES + 4 * index, (u16)value);
}

static bool voodoo_side_fits(s32 length)
{
	return length >= -VOODOO_COORDINATE_MAX && length <= VOODOO_COORDINATE_MAX;
}

/*
 * The FBI draws for ever if the sign of the area is wrong, so a stream's is not
 * used. A triangle that is unsorted, empty or too large has none, and is left out.
 */
static void voodoo_launch(struct voodoo_port *port)
{
	const s32 *a = port->vertices[0], *b = port->vertices[1], *c = port->vertices[2];
	s32 area;

	if (a[1] > b[1] || b[1] > c[1] || !voodoo_side_fits(c[1] - a[1]) ||
	    !voodoo_side_fits(b[0] - a[0]) || !voodoo_side_fits(c[0] - b[0]) ||
	    !voodoo_side_fits(c[0] - a[0]))
		return;

	area = (a[0] - b[0]) * (b[1] - c[1]) - (b[0] - c[0]) * (a[1] - b[1]);
	if (area)
		voodoo_write(port, VOODOO_FLOAT(VOODOO_TRIANGLE),
			     area < 0 ? VOODOO_TRIANGLE_LEFT : 0);
}

/* Any checked packet but a bind. The caller has made room. */
void voodoo_put_packet(struct voodoo_port *port, const u32 *packet)
{
	u32 count = FIELD_GET(VOODOO_PACKET_COUNT, *packet);
	u32 reg = VOODOO_PACKET_REG(*packet);

	if (reg == VOODOO_FOG_PLANE) {
		voodoo_put_planes(port, VOODOO_FBI, VOODOO_W, 1, packet + 1);
		return;
	}
	if (reg == VOODOO_UNIT1_PLANES) {
		voodoo_put_planes(port, VOODOO_TMU(1), VOODOO_S, 2, packet + 1);
		return;
	}

	for (; count; count--, reg += 4) {
		u32 value = *++packet;

		if (reg < VOODOO_FLOAT(VOODOO_START(0)))
			voodoo_put_coordinate(port, (reg - VOODOO_FLOAT(VOODOO_VERTICES)) / 4,
					      value);
		else if (reg == VOODOO_FLOAT(VOODOO_TRIANGLE))
			voodoo_launch(port);
		else if (reg == VOODOO_PATH)
			voodoo_put_path(port, value);
		else if (reg == VOODOO_MODE)
			voodoo_write(port, reg,
				     value | FIELD_PREP(VOODOO_MODE_BUFFER, port->target));
		else
			voodoo_write(port, reg, value);
	}
}
