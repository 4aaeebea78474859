/* SPDX-License-Identifier: MIT */
/*
 * The register sequences that fill the card's memories and run a stream. Like
 * the checker, they are built into the simulator too.
 */
#ifndef VOODOO_PORT_H
#define VOODOO_PORT_H

#include "voodoo_packets.h"

/* The most FIFO entries that voodoo_put_packet() takes beyond a packet's count. */
#define VOODOO_PACKET_EXTRA	2
/* The most entries that voodoo_reserve() can give. The rest keep clear of the FIFO's mark. */
#define VOODOO_MOST_ROOM	(VOODOO_FIFO_DEPTH - VOODOO_FIFO_MARK - 3)

/**
 * struct voodoo_port - one card, as these sequences know it
 * @revision: of the FBI, from configuration space
 * @unit_revision: of the texture units
 * @mhz: the engine clock for this board, or 0 until it is measured
 * @frame_size: bytes of colour and depth memory
 * @texture_size: bytes that each unit can use, or 0 if it is absent
 * @target: the &enum voodoo_buffer that streams draw in
 * @path_known: @textured is true to the chip
 * @textured: VOODOO_PATH_TEXTURE is set
 * @vertices: x and y of each, in sixteenths, as streams last gave them
 * @row: pixels on their way to or from the card
 */
struct voodoo_port {
	u8 revision;
	u8 unit_revision;
	u8 mhz;
	u32 frame_size;
	u32 texture_size[VOODOO_UNITS];
	u32 target;
	bool path_known;
	bool textured;
	s32 vertices[3][2];
	u8 row[VOODOO_MAX_WIDTH * 2];
};

/**
 * struct voodoo_view - a picture in system memory
 * @buffer: the host's
 * @offset: of the top left pixel
 * @pitch: bytes from row to row
 * @width: even
 * @height: rows
 */
struct voodoo_view {
	void *buffer;
	u32 offset;
	u32 pitch;
	u32 width;
	u32 height;
};

/* The host provides these. The waits are bounded, and fail with -ETIMEDOUT. */
u32 voodoo_read(struct voodoo_port *port, u32 offset);
void voodoo_write(struct voodoo_port *port, u32 offset, u32 value);
int voodoo_reserve(struct voodoo_port *port, u32 entries);
int voodoo_finish(struct voodoo_port *port);
void voodoo_buffer_read(void *buffer, u32 offset, void *to, u32 size);
void voodoo_buffer_write(void *buffer, u32 offset, const void *from, u32 size);

static inline void voodoo_update(struct voodoo_port *port, u32 reg, u32 mask, u32 bits)
{
	voodoo_write(port, reg, (voodoo_read(port, reg) & ~mask) | bits);
}

static inline struct voodoo_view voodoo_target_view(const u32 *words, void *buffer)
{
	u32 width = words[VOODOO_TARGET_WIDTH];

	return (struct voodoo_view){ buffer, 0, width * 2, width, words[VOODOO_TARGET_HEIGHT] };
}

void voodoo_set_layout(struct voodoo_port *port, u32 width, u32 height);
int voodoo_aim_window(struct voodoo_port *port, u32 buffer);
int voodoo_load(struct voodoo_port *port, u32 buffer, const struct voodoo_view *view, u32 x, u32 y);
int voodoo_save(struct voodoo_port *port, u32 buffer, const struct voodoo_view *view);
int voodoo_load_texture(struct voodoo_port *port, u32 unit, u32 address, u32 levels, void *buffer);
void voodoo_put_texture(struct voodoo_port *port, u32 unit, u32 address, u32 mode, u32 lod,
			u32 levels);
void voodoo_put_path(struct voodoo_port *port, u32 path);
void voodoo_put_packet(struct voodoo_port *port, const u32 *packet);

/* In voodoo_board_port.c. */
void voodoo_set_defaults(struct voodoo_port *port);
void voodoo_leave_reset(struct voodoo_port *port);
int voodoo_prepare(struct voodoo_port *port, bool hung);
int voodoo_measure(struct voodoo_port *port);

#endif
