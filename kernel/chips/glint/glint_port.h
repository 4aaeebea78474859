/* SPDX-License-Identifier: MIT */
/*
 * The packets that set the chip up and reach its local buffer. Like the checker, they
 * are built into the simulator too.
 *
 * A word of the local buffer holds 16 bits of depth or 32 of texture, so it is two
 * heaps: depth buffers in its first half, and textures in its second.
 */
#ifndef GLINT_PORT_H
#define GLINT_PORT_H

#include "glint_regs.h"
#include "uapi/mipless_drm.h"

#define GLINT_CHUNK_WORDS	2048
#define GLINT_CHUNK_HEADER	7

/**
 * struct glint_port - one card, as these sequences know it
 * @delta: a Delta stands before the rasteriser
 * @local_words: in the local buffer
 * @words: packets on their way to the card, or depths on their way back
 * @bytes: part of a buffer
 */
struct glint_port {
	bool delta;
	u32 local_words;
	u32 words[GLINT_CHUNK_HEADER + GLINT_CHUNK_WORDS];
	u8 bytes[GLINT_CHUNK_WORDS * 4];
};

/* Of a buffer of the depth or a texture domain, in each word of the local buffer. */
static inline u32 glint_word_bytes(u32 domain)
{
	return domain == MIPLESS_DOMAIN_DEPTH ? 2 : 4;
}

static inline u32 glint_heap_size(const struct glint_port *port, u32 domain)
{
	return port->local_words / 2 * glint_word_bytes(domain);
}

static inline u32 glint_texture_base(const struct glint_port *port)
{
	return glint_heap_size(port, MIPLESS_DOMAIN_TEXTURE0);
}

/* From the driver or the simulator. After a failure the chip needs a reset. */
int glint_send(struct glint_port *port, const u32 *words, u32 count);
int glint_receive(struct glint_port *port, u32 *words, u32 count);
void glint_buffer_read(void *buffer, u32 offset, void *to, u32 size);
void glint_buffer_write(void *buffer, u32 offset, const void *from, u32 size);

int glint_set_defaults(struct glint_port *port);
int glint_measure(struct glint_port *port);
int glint_load(struct glint_port *port, u32 domain, u32 address, u32 size, void *buffer);
int glint_save_depth(struct glint_port *port, u32 address, u32 size, void *buffer);

#endif
