// SPDX-License-Identifier: MIT
/* S3 ViRGE: limits, probing and state. virge_simd.c writes the triangles. */

#include <stdio.h>

#include "lib/device.h"
#include "lib/error.h"
#include "probe.h"
#include "virge.h"

#define PROBE_WIDTH	32

static u32 virge_depth_command(const struct mipless_target *target, const struct pass *pass)
{
	u32 test = (pass->depth_test & MIPLESS_LESS ? VIRGE_Z_LESS : 0) |
		   (pass->depth_test & MIPLESS_EQUAL ? VIRGE_Z_EQUAL : 0) |
		   (pass->depth_test & MIPLESS_GREATER ? VIRGE_Z_GREATER : 0);

	if (!target->depth || (pass->depth_test == MIPLESS_ALWAYS && !pass->depth_write))
		return FIELD_PREP(VIRGE_CMD_Z_MODE, VIRGE_Z_MODE_OFF);

	return FIELD_PREP(VIRGE_CMD_Z_TEST, test) | (pass->depth_write ? VIRGE_CMD_Z_WRITE : 0);
}

/* All of the command but what the image decides. */
u32 virge_pass_command(const struct mipless_target *target, const struct pass *pass, bool textured)
{
	u32 blend = !pass_blends(pass) && !pass->keep_color ? VIRGE_BLEND_OFF :
		    pass->alpha == ALPHA_OF_TEXEL ? VIRGE_BLEND_TEXEL_ALPHA :
		    VIRGE_BLEND_VERTEX_ALPHA;
	u32 dest = target->format == FORMAT_RGB888 ? VIRGE_DEST_888 : VIRGE_DEST_1555;
	u32 cmd = VIRGE_CMD_3D | VIRGE_CMD_CLIP | FIELD_PREP(VIRGE_CMD_DEST, dest) |
		  FIELD_PREP(VIRGE_CMD_BLEND, blend) | virge_depth_command(target, pass);

	if (!textured)
		return cmd;

	/* Wrap is always on: without it, a real DX shows only the border colour. */
	cmd |= VIRGE_CMD_WRAP | (pass->fog ? VIRGE_CMD_FOG : 0);
	if (virge_needs_white(target->device->chip_state, pass))
		return cmd | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_LIT_PERSP) |
		       FIELD_PREP(VIRGE_CMD_LIGHT, VIRGE_LIGHT_MODULATE);
	if (!pass->colored)
		return cmd | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_UNLIT_PERSP);

	/* Replacing is modulating by white, in which mode 86Box clamps the alpha. */
	return cmd | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_LIT_PERSP) |
	       FIELD_PREP(VIRGE_CMD_LIGHT, pass->units[0].combine == MIPLESS_COMBINE_ADD ?
						   VIRGE_LIGHT_ADD : VIRGE_LIGHT_MODULATE);
}

/* Set every register that a draw may use, but for the texture's. */
void virge_bind_target(const struct mipless_target *target)
{
	const u32 parameters = (VIRGE_ROWS - VIRGE_BASE_V) / 4 + 1;
	struct stream *stream = &target->device->stream;
	struct virge *virge = target->device->chip_state;
	u32 *out = stream->next;

	if (target->depth) {
		*out++ = VIRGE_PACKET(VIRGE_Z_BASE, 1);
		*out++ = 0;
		stream_reloc(stream, target->depth);
	}

	virge->color = target->color;
	virge->texture = NULL;
	virge->stride = FIELD_PREP(VIRGE_STRIDE_DEST, target->color_pitch);
	virge->fog = UINT32_MAX;

	*out++ = VIRGE_PACKET(VIRGE_DEST_BASE, 5);
	*out++ = 0;
	stream_reloc(stream, target->color);
	*out++ = FIELD_PREP(VIRGE_CLIP_LAST, target->width - 1);
	*out++ = FIELD_PREP(VIRGE_CLIP_LAST, target->height - 1);
	*out++ = virge->stride;
	*out++ = target->depth_pitch;

	if (stream->fresh) {
		*out++ = VIRGE_PACKET(VIRGE_BASE_V, parameters);
		memset(out, 0, parameters * sizeof(*out));
		out += parameters;
	}
	stream->fresh = false;
	stream->next = out;
}

/*
 * Draw at 1.54 repeats, over rising depth. That texel is green, and the one at 16
 * times as much is red. The emitter leaves such a coordinate as it is, and the
 * larger one is still within the divider's range.
 */
static int virge_draw_probe(struct mipless_target *target, u8 *rgba)
{
	const float s = 1.54f;
	const struct mipless_vertex vertices[] = {
		{ { -1, -1, -1, 1 }, { s } }, { { 1, -1, -0.5f, 1 }, { s } },
		{ { -1, 9, -1, 1 }, { s } }, { { 1, 9, -0.5f, 1 }, { s } },
	};
	const u8 texels[PROBE_WIDTH][4] = {
		[17] = { 0, 255, 0, 255 }, [20] = { 255, 0, 0, 255 },
	};

	return probe_draw(target, vertices, texels[0], PROBE_WIDTH, rgba);
}

/* Sources disagree on the perspective scale and on the depth step, so ask the card. */
static int virge_read_probe(struct mipless_target *target, struct virge *virge)
{
	const float full_step = DEPTH_RANGE / 4 / PROBE_WIDTH;
	u8 rgba[PROBE_WIDTH][4];
	const u8 *depth;
	int step, ret;

	virge->per_texel = 1.0f / 128;
	virge->z_step = 1;
	ret = virge_draw_probe(target, rgba[0]);
	if (ret)
		return ret;

	if ((rgba[4][0] > 127) == (rgba[4][1] > 127))
		return fail(-EIO, "the card draws a test texture in no known way");
	if (rgba[4][0] > 127)
		virge->per_texel = 1.0f / 2048;

	depth = target->depth->map;
	step = (depth[10] | depth[11] << 8) - (depth[8] | depth[9] << 8);
	if ((float)step < 0.75f * full_step)
		virge->z_step = 2;

	snprintf(virge->quirks, sizeof(virge->quirks), "perspective scale %.0f, %s depth step",
		 1 / virge->per_texel, virge->z_step == 1 ? "full" : "half");

	return 0;
}

static int virge_probe(struct mipless_device *device)
{
	struct virge *virge = device->chip_state;
	struct mipless_target *target;
	int ret;

	switch (device->info.pci_id & 0xffff) {
	case VIRGE_PCI_VX:
		device->info.name = "S3 ViRGE/VX";
		break;
	case VIRGE_PCI_DX:
		device->info.name = "S3 ViRGE/DX or GX";
		break;
	case VIRGE_PCI_GX2:
		device->info.name = "S3 ViRGE/GX2";
		break;
	case VIRGE_PCI_TRIO3D_2X:
		device->info.name = "S3 Trio3D/2X";
		virge->unlit_blend_is_black = true;
		break;
	default:
		device->info.name = "S3 ViRGE";
	}
	device->info.quirks = virge->quirks;

	ret = mipless_target_create(device, PROBE_WIDTH, 1, MIPLESS_TARGET_DEPTH, &target);
	if (ret)
		return ret;
	ret = virge_read_probe(target, virge);
	mipless_target_destroy(target);

	return ret;
}

/* A chain has one filter, for magnifying too. */
static bool virge_accepts(const struct mipless_device *device, const struct pass *pass)
{
	const struct lod_rule *rule = pass->units[0].chain;

	return !pass->second_unit && rule->mip != MIPLESS_MIP_DITHER &&
	       rule->min_linear == rule->mag_linear;
}

static __attribute__((noinline)) enum chip_fit virge_fits_divider(const struct prim *prim)
{
	/* Beyond this many repeats a pixel the picture is noise, and no cut would help it. */
	const float densest = 2;
	const struct image *image = prim->material.image;
	const struct lod_shape *shape = &prim->shape;
	const int side = 1 << image->log2[0];
	/* The least coordinate falls anywhere in the first repeat. */
	const float room = (float)mini(VIRGE_DIVIDE_TEXELS / side, VIRGE_DIVIDE_REPEATS) - 1 -
			   2 * VIRGE_REPEAT_MARGIN;
	const vec4 bounds = virge_coordinate_bounds(prim);
	const float rows = (float)(shape->rows[ROW_END] - shape->rows[ROW_TOP]);
	float span = 0;
	vec4 q;

	/* An image that is one texel across looks the same at any coordinate. */
	for (int axis = 0; axis < 2; axis++)
		if (image->texels[axis] > 1)
			span = maxf(span, (bounds[2 + axis] - bounds[axis]) * image->texels[axis]);
	span /= (float)side;
	if (!(span > room && span < densest * (shape->width + rows)))
		return FIT_GOOD;

	q = 1 + (shape->x - prim->planes.x) * prim->planes.tex.dx[LANE_Q] +
	    (shape->y - prim->planes.y) * prim->planes.tex.dy[LANE_Q];

	return vec_max3(q) > 2 * vec_min3(q) ? FIT_TOO_DEEP : FIT_TOO_LARGE;
}

/* Whether the texture coordinates span no more than the divider's range. */
static enum chip_fit virge_fits(struct prim *prim)
{
	/*
	 * A whole triangle's planes start at its centroid, which is within two thirds of
	 * its size from any corner. So Q stays above 2/3, and s and t move by at most 1.35.
	 */
	const vec4 easy = { 1.35f, 1.35f, INFINITY, 0.5f };
	const struct lod_plane *tex = &prim->planes.tex;
	const struct lod_shape *shape = &prim->shape;
	const vec4 reach = vec_abs(tex->dx) * (shape->width + 2 * VIRGE_PRESTEP_BIAS) +
			   vec_abs(tex->dy) * (shape->y[2] - shape->y[0]);

	prim->easy = shape->whole & !vec_unless_ge(easy, reach);

	return likely(prim->easy) ? FIT_GOOD : virge_fits_divider(prim);
}

const struct chip chip_virge = {
	.name = "virge",
	.id = MIPLESS_CHIP_VIRGE,
	.abilities = CHIP_ADD | CHIP_FOG_BLENDED | CHIP_LEVEL_BY_VERTEX,
	.src_factors = BIT(MIPLESS_FACTOR_SRC_ALPHA),
	.dst_factors = BIT(MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA),
	.edge_rule = LOD_EDGES_20_BITS,
	.prestep_error = VIRGE_PRESTEP_BIAS,
	.max_target_size = 2040,
	.max_pitch = VIRGE_STRIDE_BITS,
	.pitch_align = 8,
	.color_format = FORMAT_XRGB1555,
	.true_color_format = FORMAT_RGB888,
	/* A row of texels is at least the 8 bytes that the stride counts in. */
	.min_texture_log2 = 2,
	.max_texture_log2 = VIRGE_TEX_LOG2_MAX,
	.max_aspect_log2 = 0,
	.texel_formats = { FORMAT_ARGB1555, FORMAT_ARGB1555, FORMAT_ARGB4444 },
	.true_texel_format = FORMAT_ARGB8888,
	.hardware_lod = "the chip interpolates a level given at each vertex",
	.state_size = sizeof(struct virge),
	.probe = virge_probe,
	.accepts = virge_accepts,
	.fits = virge_fits,
	.emit = SIMD_TABLE(virge_emit),
};
