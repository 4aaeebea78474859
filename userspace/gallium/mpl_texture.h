/* SPDX-License-Identifier: MIT */
/*
 * A chip only multiplies by a texel. So whatever else a program does to a texel
 * first, from a swizzle to taking one minus its alpha, is done to a copy of the
 * texture: a variant.
 */
#ifndef MPL_TEXTURE_H
#define MPL_TEXTURE_H

#include "mpl_resource.h"

/* With an enum pipe_swizzle. */
#define MPL_INVERT	0x80

struct mpl_variant_key {
	uint8_t channels[4];
	uint8_t alpha_scale;	/* of 255 */
	uint8_t white;		/* the value of a colour that becomes 255 */
	uint8_t first_level;
	uint8_t last_level;
	bool true_color;
};

struct mpl_variant {
	struct list_head link;
	struct mpl_variant_key key;
	unsigned int timestamp;		/* the resource's, when this was made */
	struct mipless_texture *texture;
	uint8_t brightest;		/* of red, green and blue */
	bool opaque;
	bool white_border;		/* in its first level */
};

/* Both with the screen's lock held. A variant lasts for the next few that are asked for. */
const struct mpl_variant *mpl_variant_get(struct mpl_resource *resource,
					  const struct mpl_variant_key *key);
void mpl_variants_trim(struct mpl_resource *resource, unsigned int kept);

#endif
