// SPDX-License-Identifier: MIT
/* ATI Rage Pro: abilities and state. ragepro_simd.c writes the triangles. */

#include "lib/device.h"
#include "ragepro.h"

enum { OWN_SETUP, OWN_ALPHA_TEST, OWN_TEX_CNTL, OWN_REGS };

#define SHARPEN_MAX	15
/* The chip's level is off by up to the logarithm of this. */
#define MAX_DEPTH_RATIO	1.25f

/* The chip rounds its level up, or blends from the one below, less this many sixteenths. */
static long ragepro_sharpen(const struct lod_rule *rule)
{
	float down = rule->mip == MIPLESS_MIP_LINEAR || rule->last == rule->finest ?
		     0 : 1 - rule->rounding;

	return lrintf((down - rule->bias) * 16);
}

/* Premultiplied coordinates spare a division, but the chip's levels need the plain ones. */
static u32 ragepro_tex_cntl(const struct pass_unit *unit)
{
	const struct lod_rule *chain = unit->chain;
	u32 cntl = RAGEPRO_TEX_CACHE_FLUSH | (unit->clamp & BIT(0) ? RAGEPRO_TEX_CLAMP_S : 0) |
		   (unit->clamp & BIT(1) ? RAGEPRO_TEX_CLAMP_T : 0);

	if (!chain)
		return cntl | RAGEPRO_TEX_PREMULTIPLIED;
	if (chain->mip == MIPLESS_MIP_LINEAR && chain->min_linear)
		cntl |= RAGEPRO_TEX_SECOND_BILINEAR;

	return cntl |
	       FIELD_PREP(RAGEPRO_TEX_SHARPEN, mini((int)ragepro_sharpen(chain), SHARPEN_MAX));
}

static u32 ragepro_alpha_test(const struct pass *pass)
{
	if (pass->alpha_test == MIPLESS_ALWAYS)
		return 0;

	return RAGEPRO_ALPHA_TEST_ON | FIELD_PREP(RAGEPRO_ALPHA_REFERENCE, pass->alpha_ref) |
	       FIELD_PREP(RAGEPRO_ALPHA_TEST, mach64_test_of(pass->alpha_test)) |
	       (pass->alpha == ALPHA_OF_VERTEX ? RAGEPRO_ALPHA_OF_VERTEX : 0);
}

void ragepro_bind(const struct mipless_target *target, const struct material *material)
{
	struct mach64_state *state = target->device->chip_state;
	struct stream *stream = &target->device->stream;
	u64 *own = state->regs.own;

	mach64_bind(target, material, 2 * OWN_REGS + RAGEPRO_PRIM_WORDS);
	mach64_set(stream, &own[OWN_SETUP], RAGEPRO_SETUP_CNTL, RAGEPRO_SETUP_LOG_MAX_INC);
	mach64_set(stream, &own[OWN_ALPHA_TEST], RAGEPRO_ALPHA_TST_CNTL,
		   ragepro_alpha_test(material->pass));
	if (material->image)
		mach64_set(stream, &own[OWN_TEX_CNTL], RAGEPRO_TEX_CNTL,
			   ragepro_tex_cntl(material->pass->units));
}

static bool ragepro_accepts(const struct mipless_device *device, const struct pass *pass)
{
	const struct lod_rule *rule = pass->units[0].chain;

	if (pass->second_unit)
		return false;

	return mach64_chain_is_free(rule) && ragepro_sharpen(rule) >= 0 &&
	       ragepro_sharpen(rule) <= SHARPEN_MAX + 1;
}

/* The chip takes one slope for a triangle and divides it by Q, where the truth has Q squared. */
static enum chip_fit ragepro_chain_fits(struct prim *prim)
{
	const struct lod_planes *planes = &prim->planes;
	vec4 q = (prim->shape.x - planes->x) * planes->tex.dx[LANE_Q] +
		 (prim->shape.y - planes->y) * planes->tex.dy[LANE_Q] + 1;

	return vec_max3(q) <= vec_min3(q) * MAX_DEPTH_RATIO ? FIT_GOOD : FIT_TOO_DEEP;
}

static int ragepro_probe(struct mipless_device *device)
{
	device->info.name = "ATI Rage Pro";

	return 0;
}

const struct chip chip_ragepro = {
	.name = "ragepro",
	.id = MIPLESS_CHIP_RAGEPRO,
	.abilities = CHIP_DECAL | CHIP_CLAMP | CHIP_ALPHA_TEST | CHIP_FOG_UNTEXTURED |
		     CHIP_FOG_VERTEX_ALPHA | CHIP_TRILINEAR,
	.grid = RAGEPRO_GRID,
	MACH64_LIMITS,
	.hardware_lod = "the chip chooses a level for each pixel, and blends two in one pass",
	.state_size = sizeof(struct mach64_state),
	.probe = ragepro_probe,
	.accepts = ragepro_accepts,
	.chain_fits = ragepro_chain_fits,
	.emit = SIMD_TABLE(ragepro_emit),
};
