/* SPDX-License-Identifier: MIT */
/*
 * A resource is softpipe's, in the format that the program asked for. Once the
 * chip draws to it, it is on the card too, in the chip's format. Each tile is
 * then copied across when the other side next needs it.
 */
#ifndef MPL_RESOURCE_H
#define MPL_RESOURCE_H

#include "softpipe/sp_texture.h"

#include "mpl_screen.h"

#define MPL_BIND_SHOWN	(PIPE_BIND_SCANOUT | PIPE_BIND_SHARED)
#define MPL_BIND_WINDOW	(MPL_BIND_SHOWN | PIPE_BIND_DISPLAY_TARGET)

struct mpl_resource {
	struct softpipe_resource base;
	uint8_t *pixels;		/* softpipe's */
	const char *obstacle;		/* why the chip never draws to it, or NULL */
	struct mipless_target *card;	/* or NULL */
	/* Chips store no alpha, so it is drawn as grey into this. A window has none. */
	struct mipless_target *card_alpha;
	bool true_color;		/* on the card */
	bool imported;			/* another client may change it, and does not say so */
	bool shown_from_card;		/* others see the card's copy, and not softpipe's */
	struct list_head shown;		/* then in the screen's list */
	uint8_t *tiles;			/* each one's enum mpl_newer */
	unsigned int newer_on_cpu;	/* tiles */
	unsigned int newer_on_card;
	struct list_head variants;	/* of struct mpl_variant, the last used first */
};

static inline struct mpl_resource *mpl_resource(struct pipe_resource *resource)
{
	return (struct mpl_resource *)resource;
}

static inline bool mpl_is_depth_format(enum pipe_format format)
{
	return format == PIPE_FORMAT_Z16_UNORM || format == PIPE_FORMAT_Z24X8_UNORM;
}

void mpl_resource_init_screen(struct pipe_screen *screen);

/* mpl_tiles.c: all with the screen's lock held. */
const char *mpl_tiles_create(struct mpl_resource *resource);
/* Before the chip draws. With @whole, it covers every pixel. */
void mpl_tiles_to_card(struct mpl_resource *resource, bool whole);
/* After it has. */
void mpl_tiles_drawn(struct mpl_resource *resource);
/* Before the CPU uses @box, or all for NULL. Returns whether anything had to be fetched. */
bool mpl_tiles_to_cpu(struct mpl_resource *resource, const struct pipe_box *box, bool write);

/* The same for a surface, which may be NULL. Only a first level is ever on the card. */
static inline void mpl_surface_to_cpu(struct pipe_surface *surface, const struct pipe_box *box,
				      bool write)
{
	if (surface && !surface->u.tex.level)
		mpl_tiles_to_cpu(mpl_resource(surface->texture), box, write);
}

#endif
