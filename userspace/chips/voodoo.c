// SPDX-License-Identifier: MIT
/*
 * 3dfx Voodoo Graphics: limits and state. voodoo_simd.c writes the triangles.
 *
 * Trilinear filtering samples the same chain twice, the second time with one
 * more of bias, and mixes the two by the first one's fraction of a level.
 */

#include <stdio.h>

#include "lib/device.h"
#include "voodoo.h"

/* Target, modes, fog colour, stipple and two textures. */
#define STATE_WORDS	32
#define NOT_COMBINABLE	UINT32_MAX
#define OWN_LEVELS	"a level for each pixel, bias in quarters; "

/* What the first unit does with its own texel and the second's, ahead of the colour. */
static u32 voodoo_unit_combine(const struct pass *pass)
{
	enum mipless_combine first = pass->units[0].combine;
	bool alone = first == MIPLESS_COMBINE_REPLACE;

	switch (pass->units[1].combine) {
	case MIPLESS_COMBINE_MODULATE:
		return alone || first == MIPLESS_COMBINE_MODULATE ?
		       VOODOO_COMBINE_BY(VOODOO_FACTOR_LOCAL) : NOT_COMBINABLE;
	case MIPLESS_COMBINE_ADD:
		return alone || first == MIPLESS_COMBINE_ADD ? VOODOO_COMBINE_ADD : NOT_COMBINABLE;
	case MIPLESS_COMBINE_DECAL:
		return alone ? VOODOO_COMBINE_MIX(VOODOO_FACTOR_OTHER_ALPHA) : NOT_COMBINABLE;
	default:
		return 0;
	}
}

static u32 voodoo_path(const struct pass *pass, bool textured, enum voodoo_step step)
{
	static const u8 colors[] = {
		[MIPLESS_COMBINE_MODULATE] = VOODOO_COMBINE_BY(VOODOO_FACTOR_LOCAL),
		[MIPLESS_COMBINE_DECAL] = VOODOO_COMBINE_MIX(VOODOO_FACTOR_OTHER_ALPHA),
		[MIPLESS_COMBINE_ADD] = VOODOO_COMBINE_ADD,
	};
	static const u8 alphas[] = {
		[ALPHA_OF_VERTEX] = VOODOO_COMBINE_LOCAL,
		[ALPHA_OF_BOTH] = VOODOO_COMBINE_BY(VOODOO_FACTOR_LOCAL_ALPHA),
	};
	bool replaced = pass->second_unit && pass->units[1].combine == MIPLESS_COMBINE_REPLACE;

	if (!textured)
		return VOODOO_PATH_SUBPIXEL;

	return VOODOO_PATH_SUBPIXEL | VOODOO_PATH_TEXTURE | VOODOO_PATH_OTHER_TEXEL |
	       VOODOO_PATH_OTHER_TEXEL_ALPHA |
	       FIELD_PREP(VOODOO_PATH_COLOR, replaced ? 0 : colors[pass->units[0].combine]) |
	       FIELD_PREP(VOODOO_PATH_ALPHA, step == VOODOO_FINE ? 0 : alphas[pass->alpha]);
}

/* Each odd factor is one minus the one before. */
static u32 voodoo_blend_factor(enum mipless_factor factor)
{
	static const u8 kinds[] = {
		VOODOO_BLEND_ZERO, VOODOO_BLEND_ALPHA, VOODOO_BLEND_COLOR, VOODOO_BLEND_COLOR,
	};

	return kinds[factor / 2] + factor % 2 * VOODOO_BLEND_ONE_MINUS;
}

static u32 voodoo_blend(enum mipless_factor source, enum mipless_factor dest)
{
	return VOODOO_ALPHA_BLEND | FIELD_PREP(VOODOO_ALPHA_SOURCE, voodoo_blend_factor(source)) |
	       FIELD_PREP(VOODOO_ALPHA_DEST, voodoo_blend_factor(dest));
}

static u32 voodoo_alpha_mode(const struct pass *pass, enum voodoo_step step)
{
	u32 mode = pass_blends(pass) ? voodoo_blend(pass->blend_src, pass->blend_dst) : 0;

	if (step == VOODOO_FINE)
		return voodoo_blend(MIPLESS_FACTOR_SRC_ALPHA, MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA);
	if (pass->alpha_test == MIPLESS_ALWAYS)
		return mode;

	return mode | VOODOO_ALPHA_TEST | FIELD_PREP(VOODOO_ALPHA_COMPARE, pass->alpha_test) |
	       FIELD_PREP(VOODOO_ALPHA_REFERENCE, pass->alpha_ref);
}

static u32 voodoo_mode(const struct material *material, enum voodoo_step step)
{
	const struct pass *pass = material->pass;
	u32 mode = VOODOO_MODE_CLIP | (pass->keep_color ? 0 : VOODOO_MODE_WRITE_COLOR);

	if (pass->dither)
		mode |= VOODOO_MODE_DITHER;
	if (material->phase)
		mode |= VOODOO_MODE_STIPPLE | VOODOO_MODE_PATTERN;
	if (pass->depth_write && step != VOODOO_COARSE)
		mode |= VOODOO_MODE_WRITE_DEPTH;
	/* 86Box writes depth only while it tests it. */
	if (pass->depth_write || pass->depth_test != MIPLESS_ALWAYS)
		mode |= VOODOO_MODE_DEPTH_TEST |
			FIELD_PREP(VOODOO_MODE_DEPTH_COMPARE, pass->depth_test);

	return mode;
}

static void voodoo_set(struct stream *stream, u32 reg, u32 *known, u32 value)
{
	if (*known == value)
		return;

	*known = value;
	*stream->next++ = VOODOO_PACKET(reg, 1);
	*stream->next++ = value;
}

static void voodoo_bind_target(const struct mipless_target *target)
{
	struct stream *stream = &target->device->stream;
	struct voodoo *voodoo = target->device->chip_state;
	u32 *out = stream->next;

	*out++ = VOODOO_PACKET(VOODOO_BIND_TARGET, VOODOO_TARGET_WORDS - !target->depth);
	*out++ = target->color_pitch / 2;
	*out++ = target->height;
	*out++ = 0;
	stream_reloc(stream, target->color);
	if (target->depth) {
		*out++ = 0;
		stream_reloc(stream, target->depth);
	}
	*out++ = VOODOO_PACKET(VOODOO_CLIP_X, 2);
	/* Prims stay inside anyway, and Bochs drops the scissor's last column. */
	*out++ = voodoo_tiles(target->width) * VOODOO_TILE_WIDTH;
	*out++ = target->height;
	stream->next = out;
	stream->fresh = false;

	/* No stream ever holds these values. */
	voodoo->color = target->color;
	voodoo->fog_color = UINT32_MAX;
	voodoo->stipple = 0;
	memset(voodoo->modes, 0xff, sizeof(voodoo->modes));
	memset(voodoo->units, 0, sizeof(voodoo->units));
}

static int voodoo_quarters(float levels)
{
	return (int)lrintf(clampf(levels, -16, 16) * 4);
}

/* The chip truncates, so rounding is half a level more of bias. */
static int voodoo_bias(const struct lod_rule *rule)
{
	return voodoo_quarters(rule->bias + rule->rounding);
}

/* The level clamps and bias, and through @mode the filters. @coarser is 1 for the next level. */
static u32 voodoo_chain_lod(const struct lod_rule *rule, const struct image *image, int coarser,
			    u32 *mode)
{
	int first = 4 * (VOODOO_LAST_LEVEL + 1 - image->levels);
	float shift = (float)(rule->base - rule->finest + coarser) + rule->rounding;
	/* Short of the next level there is still room to tell minifying from magnifying. */
	int most = 4 * (rule->last - rule->finest) + (rule->last == rule->finest ? 3 : 0);
	int low, high;
	bool minified = rule->min_lod > rule->magnify_below;
	bool magnified = rule->max_lod <= rule->magnify_below;

	most = mini(most, 4 * VOODOO_LAST_LEVEL - first);
	low = clampi(voodoo_quarters(rule->min_lod + shift), mini(4 * coarser, most), most);
	high = clampi(voodoo_quarters(rule->max_lod + shift), low, most);

	if (magnified ? rule->mag_linear : rule->min_linear)
		*mode |= VOODOO_TEX_MIN_LINEAR;
	if (minified || coarser ? rule->min_linear : rule->mag_linear)
		*mode |= VOODOO_TEX_MAG_LINEAR;
	if (rule->mip == MIPLESS_MIP_DITHER)
		*mode |= VOODOO_TEX_LOD_DITHER;

	return FIELD_PREP(VOODOO_LOD_MIN, first + low) | FIELD_PREP(VOODOO_LOD_MAX, first + high) |
	       FIELD_PREP(VOODOO_LOD_BIAS, voodoo_bias(rule) + 4 * coarser);
}

static u32 voodoo_combiner(u32 color, u32 alpha)
{
	return FIELD_PREP(VOODOO_TEX_COLOR, color) | FIELD_PREP(VOODOO_TEX_ALPHA, alpha);
}

static void voodoo_bind_image(struct mipless_device *device, unsigned int index,
			      const struct image *image, const struct pass_unit *unit, u32 mode,
			      int coarser)
{
	static const u8 texels[FORMAT_COUNT] = {
		[FORMAT_RGB565] = VOODOO_TEXEL_565,
		[FORMAT_ARGB1555] = VOODOO_TEXEL_1555,
		[FORMAT_ARGB4444] = VOODOO_TEXEL_4444,
	};
	int wider = image->log2[0] - image->log2[1];
	u32 first = VOODOO_LAST_LEVEL - image->log2[wider < 0];
	u32 levels = FIELD_PREP(VOODOO_LOD_MIN, 4 * first) |
		     FIELD_PREP(VOODOO_LOD_MAX, 4 * (first + image->levels - 1)) |
		     (wider > 0 ? VOODOO_LOD_WIDE : 0) |
		     FIELD_PREP(VOODOO_LOD_ASPECT, maxi(wider, -wider));
	struct voodoo *voodoo = device->chip_state;
	struct stream *stream = &device->stream;
	u32 lod = levels;

	mode |= VOODOO_TEX_PERSPECTIVE | FIELD_PREP(VOODOO_TEX_FORMAT, texels[image->format]) |
		unit->clamp * VOODOO_TEX_CLAMP_S;
	if (unit->chain)
		lod = voodoo_chain_lod(unit->chain, image, coarser, &mode) |
		      (levels & VOODOO_LOD_SHAPE);
	else if (unit->linear)
		mode |= VOODOO_TEX_MIN_LINEAR | VOODOO_TEX_MAG_LINEAR;

	if (voodoo->units[index].bo != image->bo)
		device->stats.texture_binds++;
	else if (voodoo->units[index].mode == mode && voodoo->units[index].lod == lod)
		return;
	voodoo->units[index].bo = image->bo;
	voodoo->units[index].mode = mode;
	voodoo->units[index].lod = lod;

	*stream->next++ = VOODOO_PACKET(VOODOO_BIND_TEXTURE(index), VOODOO_TEXTURE_WORDS);
	*stream->next++ = 0;
	stream_reloc(stream, image->bo);
	*stream->next++ = levels;
	*stream->next++ = mode;
	*stream->next++ = lod;
}

static void voodoo_bind_images(struct mipless_device *device, const struct material *material,
			       const struct image *second, enum voodoo_step step)
{
	const u32 own = voodoo_combiner(VOODOO_COMBINE_LOCAL, VOODOO_COMBINE_LOCAL);
	const u32 mix = VOODOO_COMBINE_MIX(VOODOO_FACTOR_LOD_FRACTION);
	const struct pass *pass = material->pass;
	u32 mode = own;

	if (pass->second_unit)
		mode = voodoo_combiner(voodoo_unit_combine(pass), VOODOO_COMBINE_LOCAL);
	else if (second)
		mode = voodoo_combiner(mix, mix);
	else if (step == VOODOO_FINE)
		mode = voodoo_combiner(VOODOO_COMBINE_LOCAL, mix | VOODOO_COMBINE_NO_OTHER);

	voodoo_bind_image(device, 0, material->image, pass->units, mode, step == VOODOO_COARSE);
	if (second)
		voodoo_bind_image(device, 1, second, &pass->units[pass->second_unit], own,
				  !pass->second_unit);
}

static int voodoo_second_image(const struct material *material, const struct image **second)
{
	struct image_key key = material->image->key;

	*second = material->pass->second_unit ? material->image1 : NULL;
	if (!voodoo_trilinear(material->pass->units))
		return 0;

	key.unit = 1;
	return texture_image(material->image->texture, key, second);
}

bool voodoo_bind(const struct mipless_target *target, const struct material *material,
		 enum voodoo_step step)
{
	/* A pixel of each 2 by 2 block, with the two finest on one diagonal. */
	static const u32 stipples[] = { 0x00aa00aa, 0x55005500, 0x00550055, 0xaa00aa00 };
	const struct image *image = material->image, *second = NULL;
	const struct pass *pass = material->pass;
	struct bo *bos[] = { target->color, target->depth, image ? image->bo : NULL, NULL };
	struct stream *stream = &target->device->stream;
	struct voodoo *voodoo = target->device->chip_state;
	const u32 modes[VOODOO_MODE_WORDS] = {
		voodoo_path(pass, image, step), pass->fog ? VOODOO_FOG_ON : 0,
		voodoo_alpha_mode(pass, step), voodoo_mode(material, step),
	};
	int ret = image && step == VOODOO_ONLY ? voodoo_second_image(material, &second) : 0;

	if (ret) {
		target->device->draw.error = ret;
		return false;
	}

	bos[3] = second ? second->bo : NULL;
	stream_reserve(stream, STATE_WORDS + VOODOO_MOST_WORDS, bos, ARRAY_SIZE(bos));
	if (stream->fresh || voodoo->color != target->color)
		voodoo_bind_target(target);

	for (u32 i = 0; i < VOODOO_MODE_WORDS; i++)
		voodoo_set(stream, VOODOO_PATH + 4 * i, &voodoo->modes[i], modes[i]);
	if (pass->fog)
		voodoo_set(stream, VOODOO_FOG_COLOR, &voodoo->fog_color, pass_fog_rgb(pass));
	if (material->phase)
		voodoo_set(stream, VOODOO_STIPPLE, &voodoo->stipple, stipples[material->phase - 1]);
	if (image)
		voodoo_bind_images(target->device, material, second, step);

	return true;
}

static bool voodoo_bias_fits(const struct pass_unit *unit)
{
	int bias = unit->chain ? voodoo_bias(unit->chain) : 0;

	return bias >= -32 && bias + 4 * voodoo_trilinear(unit) < 32;
}

static bool voodoo_accepts(const struct mipless_device *device, const struct pass *pass)
{
	const struct voodoo *voodoo = device->chip_state;
	const struct pass_unit *units = pass->units;

	if (!voodoo_bias_fits(units))
		return false;
	if (pass->second_unit)
		return voodoo->two_units && voodoo_unit_combine(pass) != NOT_COMBINABLE &&
		       voodoo_bias_fits(units + 1) && !voodoo_trilinear(units) &&
		       !voodoo_trilinear(units + 1);

	/* The second of two passes needs the blender, and the texel's alpha, for its weight. */
	return voodoo->two_units || !voodoo_trilinear(units) ||
	       (!pass_blends(pass) && pass->alpha_test == MIPLESS_ALWAYS &&
		device->draw.plan.texture->alpha == ALPHA_OPAQUE);
}

static int voodoo_probe(struct mipless_device *device)
{
	struct voodoo *voodoo = device->chip_state;
	struct winsys *ws = device->ws;
	u64 sizes[BO_DOMAINS];

	for (u32 domain = 0; domain < BO_DOMAINS; domain++) {
		int ret = ws->ops->get_param(ws, MIPLESS_PARAM_DOMAIN_SIZE, domain, &sizes[domain]);

		if (ret)
			return ret;
	}

	voodoo->two_units = sizes[MIPLESS_DOMAIN_TEXTURE1];
	snprintf(voodoo->quirks, sizeof(voodoo->quirks), "%u MiB for frames, %s of %u MiB",
		 (u32)(sizes[MIPLESS_DOMAIN_COLOR] >> 20),
		 voodoo->two_units ? "two texture units" : "one texture unit",
		 (u32)(sizes[MIPLESS_DOMAIN_TEXTURE0] >> 20));
	device->info.name = "3dfx Voodoo Graphics";
	device->info.quirks = voodoo->quirks;
	if (!voodoo->two_units)
		device->info.lod[MIPLESS_LOD_HARDWARE] =
			OWN_LEVELS "dither in one pass, linear in two";

	return 0;
}

static u32 voodoo_frame_bytes(unsigned int width, unsigned int height, bool depth)
{
	return voodoo_target_bytes(width, height, depth);
}

/* A factor may be the other side's colour, but not its own side's. */
#define VOODOO_FACTORS(color)	(GENMASK(MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA, 0) | 3 << (color))

const struct chip chip_voodoo = {
	.name = "voodoo",
	.id = MIPLESS_CHIP_VOODOO,
	.abilities = CHIP_ADD | CHIP_DECAL | CHIP_CLAMP | CHIP_ALPHA_PRODUCT | CHIP_ALPHA_TEST |
		     CHIP_FOG_UNTEXTURED | CHIP_FOG_BLENDED | CHIP_FOG_VERTEX_ALPHA | CHIP_STIPPLE,
	.src_factors = VOODOO_FACTORS(MIPLESS_FACTOR_DST_COLOR),
	.dst_factors = VOODOO_FACTORS(MIPLESS_FACTOR_SRC_COLOR),
	.grid = 16,
	.memory_of = { 0, 0, 1, 2 },
	.max_target_size = VOODOO_MAX_WIDTH,
	.max_pitch = VOODOO_MAX_WIDTH * 2,
	.pitch_align = 2,
	.color_format = FORMAT_RGB565,
	/* Bochs takes a unit that is held to one texel to be off. */
	.min_texture_log2 = 1,
	.max_texture_log2 = VOODOO_LAST_LEVEL,
	.max_aspect_log2 = 3,
	.image_a_buffer = true,
	.texel_formats = { FORMAT_RGB565, FORMAT_ARGB1555, FORMAT_ARGB4444 },
	.hardware_lod = OWN_LEVELS "dither and linear in one pass",
	.state_size = sizeof(struct voodoo),
	.probe = voodoo_probe,
	.target_bytes = voodoo_frame_bytes,
	.accepts = voodoo_accepts,
	.emit = SIMD_TABLE(voodoo_emit),
};
