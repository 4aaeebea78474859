// SPDX-License-Identifier: MIT
/* ATI Rage IIc: limits, probing, and when to subdivide. rage2c_simd.c writes the triangles. */

#include "lib/device.h"
#include "probe.h"
#include "rage2c.h"
#include "rage2c_fit.h"

#define PROBE_SIDE	8

/*
 * Each step is rounded to a grain, and one against the leading edge loses a
 * whole one. The second differences are whole numbers, summed twice over.
 */
static float rage2c_walk_error(const struct rage2c_fit *fit)
{
	float reach = fit->reach[0] + fit->reach[1];

	return RAGE2C_ST_GRAIN * (reach + fit->reach[0]) +
	       (fit->reach[2] > 0 ? reach * reach / 4 : 0);
}

/* With Q within h of its middle, the line is off 1 / Q by h^2 (1 + h) / (2 (1 - h)) of it. */
static enum chip_fit rage2c_judge(const struct prim *prim)
{
	const struct image *image = prim->material.image;
	vec4 steps, x, y, most;
	struct rage2c_fit fit;
	float h;

	rage2c_fit_init(&fit, prim);
	h = fit.reach[2] / fit.centre[2];
	steps = fit.steps * vec_swizzle(image->texels, 0, 1, 0, 1);
	x = prim->shape.x - fit.centre[0];
	y = prim->shape.y - fit.centre[1];
	most = vec_max(vec_abs(x * steps[0] + y * steps[2]), vec_abs(x * steps[1] + y * steps[3]));

	if (vec_unless_ge(vec_splat(2 * RAGE2C_FIT_ERROR * (1 - h) * fit.centre[2]),
			  most * (h * h * (1 + h))))
		return FIT_TOO_DEEP;
	if (rage2c_walk_error(&fit) > RAGE2C_WALK_ERROR * (float)rage2c_texel(image))
		return FIT_TOO_LARGE;

	return FIT_GOOD;
}

static enum chip_fit rage2c_fits(struct prim *prim)
{
	prim->easy = rage2c_is_plain(prim);

	return likely(prim->easy) ? FIT_GOOD : rage2c_judge(prim);
}

/* That the lower trapezoid can go on from the upper was never measured, so try both ways. */
static int rage2c_compare_ways(struct mipless_target *target, struct rage2c *rage2c)
{
	static const u8 black[4], texels[2][4] = { { 255, 0, 255, 255 }, { 0, 255, 255, 255 } };
	static const struct mipless_vertex diamond[] = {
		{ { -1, 0, 0, 1 }, { 0.05f } }, { { 0, 1, 0, 1 }, { 0.55f } },
		{ { 0, -1, 0, 1 }, { 1.55f } }, { { 1, 0, 0, 1 }, { 2.05f } },
	};
	u8 pictures[2][PROBE_SIDE * PROBE_SIDE * 4];
	int ret;

	for (int i = 0; i < 2; i++) {
		rage2c->restarts = i;
		ret = mipless_clear(target, MIPLESS_CLEAR_COLOR, black, 0) ?:
		      probe_draw(target, diamond, texels[0], ARRAY_SIZE(texels), pictures[i]);
		if (ret)
			return ret;
	}
	rage2c->restarts = memcmp(pictures[0], pictures[1], sizeof(pictures[0])) != 0;

	return 0;
}

static int rage2c_probe(struct mipless_device *device)
{
	struct rage2c *rage2c = device->chip_state;
	struct mipless_target *target;
	int ret;

	ret = mipless_target_create(device, PROBE_SIDE, PROBE_SIDE, 0, &target);
	if (ret)
		return ret;
	ret = rage2c_compare_ways(target, rage2c);
	mipless_target_destroy(target);

	device->info.name = "ATI Rage IIc";
	device->info.quirks = rage2c->restarts ? "each trapezoid starts afresh" :
						 "a trapezoid goes on from the last";

	return ret;
}

/* Bilinear minification draws nothing where it magnifies by the nearest texel. */
static bool rage2c_accepts(const struct mipless_device *device, const struct pass *pass)
{
	const struct lod_rule *rule = pass->units[0].chain;

	if (pass->second_unit || !mach64_chain_is_free(rule) ||
	    (rule->min_linear && !rule->mag_linear))
		return false;
	if (rule->mip == MIPLESS_MIP_LINEAR)
		return !rule->min_linear && rule->bias == 0;

	return rule->bias + rule->rounding == 0.5f;
}

const struct chip chip_rage2c = {
	.name = "rage2c",
	.id = MIPLESS_CHIP_RAGE2C,
	.abilities = CHIP_DECAL | CHIP_FOG_UNTEXTURED,
	.edge_rule = LOD_EDGES_BRESENHAM,
	MACH64_LIMITS,
	.hardware_lod = "the chip chooses a level for each pixel, from its largest step",
	.state_size = sizeof(struct rage2c),
	.probe = rage2c_probe,
	.accepts = rage2c_accepts,
	.fits = rage2c_fits,
	.emit = SIMD_TABLE(rage2c_emit),
};
