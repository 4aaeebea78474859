// SPDX-License-Identifier: MIT

#include "lib/device.h"
#include "radeon.h"

/* The most that radeon_bind() writes: the target, a cube's faces and a second unit. */
#define MAX_RELOCS	(2 + 6 + 1)
#define STATE_WORDS	96

#define SE_CNTL_VALUE \
	(RADEON_BACK_SOLID | RADEON_FRONT_SOLID | RADEON_FLAT_VERTEX | RADEON_CENTER_OPENGL | \
	 FIELD_PREP(RADEON_SHADE_DIFFUSE, RADEON_SHADE_GOURAUD) | \
	 FIELD_PREP(RADEON_SHADE_ALPHA, RADEON_SHADE_GOURAUD) | \
	 FIELD_PREP(RADEON_SHADE_SPECULAR, RADEON_SHADE_GOURAUD) | \
	 FIELD_PREP(RADEON_SHADE_FOG, RADEON_SHADE_GOURAUD) | \
	 FIELD_PREP(RADEON_SNAP_MODE, RADEON_SNAP_ROUND))

static const u8 radeon_formats[FORMAT_COUNT] = {
	[FORMAT_ARGB1555] = RADEON_FORMAT_1555,
	[FORMAT_ARGB4444] = RADEON_FORMAT_4444,
	[FORMAT_RGB565] = RADEON_FORMAT_565,
	[FORMAT_ARGB8888] = RADEON_FORMAT_8888,
};

static const u8 radeon_compares[] = {
	[MIPLESS_NEVER] = RADEON_NEVER,
	[MIPLESS_LESS] = RADEON_LESS,
	[MIPLESS_EQUAL] = RADEON_EQUAL,
	[MIPLESS_LESS_EQUAL] = RADEON_LEQUAL,
	[MIPLESS_GREATER] = RADEON_GREATER,
	[MIPLESS_NOT_EQUAL] = RADEON_NOTEQUAL,
	[MIPLESS_GREATER_EQUAL] = RADEON_GEQUAL,
	[MIPLESS_ALWAYS] = RADEON_ALWAYS,
};

static const u8 radeon_factors[] = {
	[MIPLESS_FACTOR_ZERO] = RADEON_FACTOR_ZERO,
	[MIPLESS_FACTOR_ONE] = RADEON_FACTOR_ONE,
	[MIPLESS_FACTOR_SRC_ALPHA] = RADEON_FACTOR_SRC_ALPHA,
	[MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA] = RADEON_FACTOR_INV_SRC_ALPHA,
	[MIPLESS_FACTOR_SRC_COLOR] = RADEON_FACTOR_SRC_COLOR,
	[MIPLESS_FACTOR_ONE_MINUS_SRC_COLOR] = RADEON_FACTOR_INV_SRC_COLOR,
	[MIPLESS_FACTOR_DST_COLOR] = RADEON_FACTOR_DST_COLOR,
	[MIPLESS_FACTOR_ONE_MINUS_DST_COLOR] = RADEON_FACTOR_INV_DST_COLOR,
};

void radeon_set_run(struct radeon *radeon, u32 reg, const u32 *values, unsigned int count)
{
	struct stream *stream = radeon->stream;
	bool changes = false;

	for (unsigned int i = 0; i < count; i++)
		changes |= radeon_note(radeon, reg + 4 * i, 1, values[i]);
	if (!changes)
		return;

	*stream->next++ = RADEON_PACKET0(reg, count);
	memcpy(stream->next, values, count * sizeof(*values));
	stream->next += count;
}

bool radeon_set_address(struct radeon *radeon, u32 reg, const struct bo *bo, u32 offset)
{
	struct stream *stream = radeon->stream;

	if (!radeon_note(radeon, reg, bo->slot + 1, offset))
		return false;

	*stream->next++ = RADEON_PACKET0(reg, 1);
	*stream->next++ = offset;
	stream_reloc(stream, bo);

	return true;
}

u32 radeon_wrap(const struct pass_unit *unit, int axis)
{
	return unit->clamp & BIT(axis) ? RADEON_WRAP_CLAMP :
	       unit->mirror & BIT(axis) ? RADEON_WRAP_MIRROR : RADEON_WRAP_REPEAT;
}

u32 radeon_filter(const struct pass_unit *unit, const struct image *image)
{
	const struct lod_rule *chain = unit->chain;
	int last = chain ? mini(chain->last - chain->finest, image->levels - 1) : 0;
	u32 minify = (chain ? chain->min_linear : unit->linear) ? RADEON_MIN_LINEAR :
								  RADEON_MIN_NEAREST;

	if (last)
		minify |= RADEON_MIN_MIP |
			  (chain->mip == MIPLESS_MIP_LINEAR ? RADEON_MIN_TWO_LEVELS : 0);

	return ((chain ? chain->mag_linear : unit->linear) ? RADEON_MAG_LINEAR : 0) |
	       FIELD_PREP(RADEON_MIN_FILTER, minify) | FIELD_PREP(RADEON_MAX_LEVEL, last) |
	       FIELD_PREP(RADEON_WRAP_S, radeon_wrap(unit, 0)) |
	       FIELD_PREP(RADEON_WRAP_T, radeon_wrap(unit, 1));
}

u32 radeon_texel_format(int index, const struct image *image)
{
	u32 format = FIELD_PREP(RADEON_TEX_FORMAT, radeon_formats[image->format]) |
		     (formats[image->format].bits[LANE_A] ? RADEON_TEX_ALPHA : 0) |
		     FIELD_PREP(RADEON_TEX_WIDTH, image->log2[0]) |
		     FIELD_PREP(RADEON_TEX_HEIGHT, image->log2[1]) |
		     FIELD_PREP(RADEON_TEX_ROUTE, index);

	if (radeon_is_cube(image))
		format |= RADEON_TEX_CUBE |
			  FIELD_PREP(RADEON_TEX_FACE5, RADEON_CUBE_FACE(image->log2[0]));

	return format;
}

/* The chip rounds to the nearest level, so Glide's truncation is half a level less. */
float radeon_bias(const struct pass_unit *unit)
{
	const struct lod_rule *chain = unit->chain;

	if (!chain)
		return 0;

	return chain->bias + (chain->mip == MIPLESS_MIP_NEAREST ? chain->rounding - 0.5f : 0);
}

/* The chip stops at any level, but it neither dithers nor clamps lambda. */
bool radeon_accepts(const struct mipless_device *device, const struct pass *pass)
{
	const struct radeon_family *family = ((const struct radeon *)device->chip_state)->family;

	for (int i = 0; i <= pass->second_unit; i++) {
		const struct lod_rule *chain = pass->units[i].chain;
		float bias = radeon_bias(&pass->units[i]);

		if (chain && (chain->mip == MIPLESS_MIP_DITHER || chain->min_lod > 0 ||
			      chain->max_lod < (float)maxi(chain->last - chain->base, 1) ||
			      bias < family->least_bias || bias > family->most_bias))
			return false;
	}

	return true;
}

static struct radeon_sum radeon_combine(enum mipless_combine combine, u8 before, u8 texel)
{
	switch (combine) {
	case MIPLESS_COMBINE_REPLACE:
		return (struct radeon_sum){ SUM_PRODUCT, .c = texel };
	case MIPLESS_COMBINE_DECAL:
		return (struct radeon_sum){ SUM_MIX, before, texel, texel + 1 };
	case MIPLESS_COMBINE_ADD:
		return (struct radeon_sum){ SUM_PLAIN, before, .c = texel };
	default:
		return (struct radeon_sum){ SUM_PRODUCT, before, texel };
	}
}

/* Where no blend or test has a use for alpha, a true-colour target gets OpenGL's. */
static enum pass_alpha radeon_alpha(const struct pass *pass, int stage)
{
	enum mipless_combine combine = pass->units[stage].combine;

	if (pass_blends(pass) || pass->alpha_test != MIPLESS_ALWAYS)
		return stage ? ALPHA_OF_VERTEX : pass->alpha;

	return combine == MIPLESS_COMBINE_DECAL ? ALPHA_OF_VERTEX :
	       combine == MIPLESS_COMBINE_REPLACE ? ALPHA_OF_TEXEL : ALPHA_OF_BOTH;
}

/* Returns their bits of PP_CNTL. */
static u32 radeon_bind_stages(struct radeon *radeon, const struct material *material)
{
	const struct radeon_sum shade = { SUM_PRODUCT, .c = RADEON_ARG_DIFFUSE };
	const struct pass *pass = material->pass;
	u32 enables = 0;

	if (!material->image) {
		radeon->family->bind_stage(radeon, 0, shade, shade);
		return RADEON_STAGE_ENABLE(0);
	}

	for (int i = 0; i <= pass->second_unit; i++) {
		u8 before = i ? radeon->family->previous : RADEON_ARG_DIFFUSE;
		u8 texel = i ? RADEON_ARG_TEXEL1 : RADEON_ARG_TEXEL0;
		const struct radeon_sum alphas[] = {
			[ALPHA_OF_VERTEX] = { SUM_PRODUCT, .c = before },
			[ALPHA_OF_TEXEL] = { SUM_PRODUCT, .c = texel },
			[ALPHA_OF_BOTH] = { SUM_PRODUCT, before, texel },
		};

		radeon->family->bind_stage(radeon, i,
					   radeon_combine(pass->units[i].combine, before, texel),
					   alphas[radeon_alpha(pass, i)]);
		enables |= RADEON_STAGE_ENABLE(i) | RADEON_TEX_ENABLE(i);
	}

	return enables;
}

/* Returns its bits of RB3D_CNTL. */
static u32 radeon_bind_target(struct radeon *radeon, const struct mipless_target *target,
			      const struct pass *pass)
{
	u32 cntl = FIELD_PREP(RADEON_COLOR_FORMAT, radeon_formats[target->format]) |
		   (pass->dither ? RADEON_DITHER_ENABLE | RADEON_SCALE_DITHER :
				   RADEON_ROUND_ENABLE) |
		   (pass_blends(pass) ? RADEON_BLEND_ENABLE : 0);

	radeon_set_address(radeon, RADEON_RB3D_COLOROFFSET, target->color, 0);
	radeon_set(radeon, RADEON_RB3D_COLORPITCH,
		   target->color_pitch / formats[target->format].cpp);
	radeon_set(radeon, RADEON_RB3D_BLENDCNTL,
		   FIELD_PREP(RADEON_SRC_FACTOR, radeon_factors[pass->blend_src]) |
		   FIELD_PREP(RADEON_DST_FACTOR, radeon_factors[pass->blend_dst]));
	/* Every other driver keeps the mask enabled, so it may count without its enable bit. */
	radeon_set(radeon, RADEON_RB3D_PLANEMASK, pass->keep_color ? 0 : ~0U);
	if (pass->keep_color)
		cntl |= RADEON_PLANE_MASK_ENABLE;
	if (!target->depth || (pass->depth_test == MIPLESS_ALWAYS && !pass->depth_write))
		return cntl;

	radeon_set_address(radeon, RADEON_RB3D_DEPTHOFFSET, target->depth, 0);
	radeon_set(radeon, RADEON_RB3D_DEPTHPITCH, target->depth_pitch / 2);
	radeon_set(radeon, RADEON_RB3D_ZSTENCILCNTL,
		   FIELD_PREP(RADEON_Z_FORMAT, RADEON_Z_16) |
		   (pass->depth_write ? RADEON_Z_WRITE : 0) |
		   FIELD_PREP(RADEON_Z_TEST, radeon_compares[pass->depth_test]));

	return cntl | RADEON_Z_ENABLE;
}

static void radeon_bind_pass(struct radeon *radeon, const struct mipless_target *target,
			     const struct material *material)
{
	const struct pass *pass = material->pass;
	u32 rb3d_cntl = radeon_bind_target(radeon, target, pass);
	u32 pp_cntl = radeon_bind_stages(radeon, material);

	radeon_set(radeon, RADEON_SE_CNTL, SE_CNTL_VALUE);
	radeon_set(radeon, RADEON_PP_MISC,
		   FIELD_PREP(RADEON_ALPHA_TEST, radeon_compares[pass->alpha_test]) |
		   FIELD_PREP(RADEON_ALPHA_REFERENCE, pass->alpha_ref));
	if (pass->alpha_test != MIPLESS_ALWAYS)
		pp_cntl |= RADEON_ALPHA_TEST_ENABLE;
	if (pass->fog) {
		radeon_set(radeon, RADEON_PP_FOG_COLOR,
			   FIELD_PREP(RADEON_FOG_SOURCE, RADEON_FOG_SPECULAR_ALPHA) |
			   pass_fog_rgb(pass));
		pp_cntl |= RADEON_FOG_ENABLE;
	}
	radeon->family->bind_pass(radeon, material, pp_cntl, rb3d_cntl);
}

/* Returns whether the stream's state is still that of the pass before. */
static bool radeon_reserve(const struct mipless_target *target, const struct material *material,
			   u32 words)
{
	struct radeon *radeon = target->device->chip_state;
	struct stream *stream = radeon->stream;
	struct bo *bos[] = {
		target->color, target->depth, material->image ? material->image->bo : NULL,
		material->pass->second_unit ? material->image1->bo : NULL,
	};

	if (unlikely(stream->reloc_count + MAX_RELOCS > STREAM_RELOCS))
		stream_flush(stream);
	stream_reserve(stream, words, bos, ARRAY_SIZE(bos));
	if (likely(!stream->fresh))
		return true;

	memset(radeon->known, 0, sizeof(radeon->known));
	stream->fresh = false;

	return false;
}

void radeon_bind(const struct mipless_target *target, const struct prim *prim,
		 const struct material *before, unsigned int count)
{
	const struct material *material = &prim->material;
	const struct pass *pass = material->pass;
	struct mipless_device *device = target->device;
	struct radeon *radeon = device->chip_state;
	const struct radeon_family *family = radeon->family;
	bool same =
		radeon_reserve(target, material, STATE_WORDS + count * 3 * RADEON_VERTEX_WORDS) &&
		    before && before->pass == pass;

	/* The setup engine draws whole triangles, so a dithered row needs the scissor. */
	if (!same || material->phase || before->phase) {
		int top = material->phase ? prim->shape.rows[ROW_TOP] : 0;
		int end = material->phase ? prim->shape.rows[ROW_END] : (int)target->height;

		radeon_set(radeon, RADEON_RE_TOP_LEFT, FIELD_PREP(RADEON_SCISSOR_Y, top));
		radeon_set(radeon, RADEON_RE_WIDTH_HEIGHT,
			   FIELD_PREP(RADEON_SCISSOR_X, target->width - 1) |
			   FIELD_PREP(RADEON_SCISSOR_Y, end - 1));
	}
	if (!same)
		radeon_bind_pass(radeon, target, material);
	if (material->image)
		device->stats.texture_binds += family->bind_unit(radeon, 0, pass->units,
								 material->image);
	if (!same && pass->second_unit)
		device->stats.texture_binds += family->bind_unit(radeon, 1, pass->units + 1,
								 material->image1);
}

void radeon_init(struct mipless_device *device, const struct radeon_family *family)
{
	struct radeon *radeon = device->chip_state;

	radeon->family = family;
	radeon->stream = &device->stream;
}
