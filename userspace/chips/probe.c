// SPDX-License-Identifier: MIT
/* Where sources disagree about a chip, the card is asked. */

#include "lib/target.h"
#include "probe.h"

int probe_draw(struct mipless_target *target, const struct mipless_vertex vertices[4],
	       const uint8_t *texels, unsigned int width, uint8_t *rgba)
{
	const struct mipless_mesh mesh = { MIPLESS_TRIANGLE_STRIP, vertices, .vertex_count = 4 };
	const struct mipless_texture_desc desc = {
		.width = width, .height = 1, .depth = 1, .levels = 1, .images = { { texels } },
	};
	struct mipless_state state;
	int ret;

	mipless_state_init(&state);
	state.depth_test = MIPLESS_ALWAYS;
	state.units[0].combine = MIPLESS_COMBINE_REPLACE;
	state.units[0].sampler.min_filter = MIPLESS_FILTER_NEAREST;
	state.units[0].sampler.mag_filter = MIPLESS_FILTER_NEAREST;

	ret = mipless_texture_create(target->device, &desc, &state.units[0].texture) ?:
	      mipless_draw(target, &state, &mesh) ?: mipless_target_read(target, rgba);
	mipless_texture_destroy(state.units[0].texture);

	return ret;
}
