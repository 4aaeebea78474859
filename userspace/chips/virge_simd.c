// SPDX-License-Identifier: MIT
/* S3 ViRGE triangles. */

#include "lib/device.h"
#include "lod/edge.h"
#include "virge.h"

#define AT(reg)		(((reg) - VIRGE_W_DX) / 4)
#define PARAMETERS	(AT(VIRGE_ROWS) + 1)
#define TRIANGLE_WORDS	(PARAMETERS + 3)
/* Target, triangle parameters, texture and fog. */
#define STATE_WORDS	48

#define Z_ONE		0x1p15f
#define COLOR_ONE	0x1p7f
#define LEVEL_ONE	0x1p27f
/* 86Box keeps 2^46 / W as an integer, so a larger W would cost precision. */
#define W_HEADROOM	16.0f

/* What triangles of one material share. */
struct virge_run {
	vec4 range;		/* U, V, depth and Q to register units, before normalising */
	vec4 half_texel;
	struct material material;
	u32 pass_command;
	u32 command;
	u32 plain;		/* both pairs of channels, in a pass without colours */
	bool colored;
	bool fog;
	bool chain;
};

static __always_inline u32 virge_image_command(const struct image *image,
					       const struct pass_unit *unit)
{
	static const u8 texels[FORMAT_COUNT] = {
		[FORMAT_ARGB8888] = VIRGE_TEXEL_8888,
		[FORMAT_ARGB4444] = VIRGE_TEXEL_4444,
		[FORMAT_ARGB1555] = VIRGE_TEXEL_1555,
	};
	u32 filter = unit->linear ? VIRGE_FILTER_BILINEAR : VIRGE_FILTER_NEAREST;

	if (unit->chain)
		filter = (unit->linear ? VIRGE_FILTER_MIP_BILINEAR : VIRGE_FILTER_MIP_NEAREST) +
			 (unit->chain->mip == MIPLESS_MIP_LINEAR);

	return FIELD_PREP(VIRGE_CMD_TEXEL, texels[image->format]) |
	       FIELD_PREP(VIRGE_CMD_TEX_LOG2, image->log2[0]) |
	       FIELD_PREP(VIRGE_CMD_FILTER, filter);
}

static __always_inline void virge_bind_image(struct mipless_device *device,
					     const struct image *image)
{
	struct stream *stream = &device->stream;
	struct virge *virge = device->chip_state;
	u32 stride = (virge->stride & VIRGE_STRIDE_DEST) |
		     formats[image->format].cpp << image->log2[0];
	u32 *out = stream->next;

	if (virge->stride != stride) {
		virge->stride = stride;
		*out++ = VIRGE_PACKET(VIRGE_STRIDE, 1);
		*out++ = stride;
	}
	if (virge->texture != image->bo || virge->texture_offset != image->offsets[0]) {
		virge->texture = image->bo;
		virge->texture_offset = image->offsets[0];
		*out++ = VIRGE_PACKET(VIRGE_TEX_BASE, 1);
		*out++ = image->offsets[0];
		stream_reloc(stream, image->bo);
		device->stats.texture_binds++;
	}
	stream->next = out;
}

static __always_inline void virge_bind(const struct mipless_target *target,
				       struct material material, struct virge_run *run)
{
	const struct image *image = material.image;
	const struct pass *pass = material.pass;
	struct bo *bos[] = { target->color, target->depth, image ? image->bo : NULL };
	struct stream *stream = &target->device->stream;
	struct virge *virge = target->device->chip_state;

	stream_reserve(stream, STATE_WORDS + TRIANGLE_WORDS, bos, ARRAY_SIZE(bos));
	if (unlikely(stream->fresh || virge->color != target->color))
		virge_bind_target(target);

	if (!run->material.pass || pass != run->material.pass)
		run->pass_command = virge_pass_command(target, pass, image);
	run->material = material;
	run->command = run->pass_command;
	run->colored = pass->colored;
	run->plain = virge_needs_white(virge, pass) ? 255 * (u32)COLOR_ONE * 0x10001 : 0;
	run->fog = pass->fog;
	run->chain = image && image->key.chain;
	if (!image)
		return;

	virge_bind_image(target->device, image);
	run->command |= virge_image_command(image, pass->units);
	run->range = vec_shuffle(image->texels * virge->per_texel, vec_splat(1), 0, 1, 4, 4);
	/* The chip's bilinear filter has texel centres on whole numbers. */
	run->half_texel = pass->units[0].linear ? image->half_texel : vec_splat(0);

	if (unlikely(pass->fog)) {
		u32 fog = pass_fog_rgb(pass);

		if (virge->fog != fog) {
			virge->fog = fog;
			*stream->next++ = VIRGE_PACKET(VIRGE_FOG_COLOR, 1);
			*stream->next++ = fog;
		}
	}
}

/* The chip starts at the long edge's bottom, and steps up it and along the rows. */
struct virge_walk {
	struct lod_edges edges;
	float x;	/* the start, from the planes' origin */
	float y;
	float slope;
	float way;
};

static __always_inline struct lod_plane virge_walk_plane(const struct virge_walk *walk, vec4 at,
							 vec4 dx, vec4 dy)
{
	return (struct lod_plane){
		.at = at + dx * walk->x + dy * walk->y,
		.dx = dx * walk->way,
		.dy = dx * walk->slope - dy,
	};
}

static __always_inline void virge_write_color(u32 *out, const struct virge_walk *walk,
					      const struct lod_plane *color)
{
	struct lod_plane plane = virge_walk_plane(walk, color->at + 0.5f, color->dx, color->dy);
	ivec4 start = vec_round(vec_max(plane.at, vec_splat(0)) * COLOR_ONE);
	ivec4 dx = vec_round(plane.dx * COLOR_ONE), dy = vec_round(plane.dy * COLOR_ONE);
	uvec4 steps = vec_pack16(vec_swizzle(dx, 2, 1, 0, 3), vec_swizzle(dy, 2, 1, 0, 3));
	uvec4 starts;

	start = vec_swizzle(start, 2, 1, 0, 3);
	starts = vec_pack16(start, start);
	vec_store(&out[AT(VIRGE_GB_DX)], steps);
	out[AT(VIRGE_GB_START)] = starts[0];
	out[AT(VIRGE_AR_START)] = starts[1];
}

/* The fog factor goes in the alpha, with a margin: pre-steps overshoot, and 86Box wraps. */
static void virge_write_fogged(u32 *out, const struct virge_walk *walk, const struct prim *prim,
			       bool white)
{
	const float margin = 2, squeeze = (255 - 2 * margin) / 255;
	struct lod_plane color = prim->planes.color;

	if (white)
		color = (struct lod_plane){ .at = vec_splat(255) };
	color.at[LANE_A] = prim->extra.at[LANE_FOG] * squeeze + margin;
	color.dx[LANE_A] = prim->extra.dx[LANE_FOG] * squeeze;
	color.dy[LANE_A] = prim->extra.dy[LANE_FOG] * squeeze;
	virge_write_color(out, walk, &color);
}

/*
 * Only the ratios of U and V to W matter, so each triangle drops its whole
 * repeats (in twos, which suits a mirrored image) and is scaled to fill the
 * registers. Steps across a row count 32 times, as the chip's pre-step does that.
 */
static __always_inline struct lod_plane virge_texture_plane(const struct prim *prim,
							    const struct virge_walk *walk,
							    const struct virge_run *run)
{
	const struct lod_plane *tex = &prim->planes.tex;
	const vec4 headroom = { 1, 1, 0, W_HEADROOM };
	vec4 repeats = vec_float(vec_round(tex->at * (vec4){ 0.5f, 0.5f, 0, 0 }));
	/* One offset serves a whole chain. The finest level's is within a pixel for the rest. */
	float texel = unlikely(run->chain) ? (float)BIT(prim->finest_level) : 1;
	vec4 at = tex->at - (repeats + repeats) - run->half_texel * texel;
	vec4 st = vec_shuffle(at, vec_splat(0), 0, 1, 4, 5);
	vec4 dx = tex->dx + st * vec_lane(tex->dx, LANE_Q);
	vec4 dy = tex->dy + st * vec_lane(tex->dy, LANE_Q);
	struct lod_plane plane = virge_walk_plane(walk, at, dx, dy);
	float rows = (float)(prim->shape.rows[ROW_END] - prim->shape.rows[ROW_TOP]);
	vec4 most = vec_abs(plane.at) + vec_abs(dx) * (prim->shape.width + 32) + vec_abs(dy) * rows;
	vec4 scale;

	most *= run->range * headroom;
	scale = run->range * vec_fill_scale(most);
	scale[LANE_Z] = Z_ONE;
	plane.at *= scale;
	plane.dx *= scale;
	plane.dy *= scale;

	return plane;
}

static __always_inline void virge_write_level(u32 *out, const struct prim *prim,
					      const struct virge_walk *walk)
{
	const struct lod_plane *extra = &prim->extra;
	struct lod_plane plane = virge_walk_plane(walk, extra->at, extra->dx, extra->dy);

	out[AT(VIRGE_D_START)] = lrintf(plane.at[LANE_LEVEL] * LEVEL_ONE);
	out[AT(VIRGE_D_DX)] = lrintf(clampf(plane.dx[LANE_LEVEL], -15, 15) * LEVEL_ONE);
	out[AT(VIRGE_D_DY)] = lrintf(plane.dy[LANE_LEVEL] * LEVEL_ONE);
}

/* @out is where W_DX goes. The one-level filters ignore D, so it gets the depth. */
static __always_inline void virge_write_texture(u32 *out, const struct lod_plane *plane)
{
	ivec4 start = vec_round(plane->at), dx = vec_round(plane->dx), dy = vec_round(plane->dy);

	out[AT(VIRGE_W_DX)] = dx[LANE_Q];
	out[AT(VIRGE_W_DY)] = dy[LANE_Q];
	out[AT(VIRGE_W_START)] = start[LANE_Q];
	vec_store3(&out[AT(VIRGE_D_DX)], (uvec4)vec_swizzle(dx, LANE_Z, LANE_V, LANE_U, LANE_Q));
	vec_store3(&out[AT(VIRGE_D_DY)], (uvec4)vec_swizzle(dy, LANE_Z, LANE_V, LANE_U, LANE_Q));
	vec_store3(&out[AT(VIRGE_D_START)],
		   (uvec4)vec_swizzle(start, LANE_Z, LANE_V, LANE_U, LANE_Q));
}

static __always_inline void virge_write_depth(u32 *out, const struct lod_plane *plane, float z_step)
{
	s32 dx = vec_round(plane->dx * z_step)[LANE_Z];

	/* A step too large to hold would leave the depth range within a pixel. */
	out[AT(VIRGE_Z_DX)] = dx == INT32_MIN ? 0 : dx;
	out[AT(VIRGE_Z_DY)] = vec_round(plane->dy)[LANE_Z];
	out[AT(VIRGE_Z_START)] = vec_round(plane->at)[LANE_Z];
}

static __always_inline void virge_write_edges(u32 *out, const struct lod_shape *shape,
					      const struct lod_edges *edges)
{
	const ivec4 rows = shape->rows;

	vec_store(&out[AT(VIRGE_X12_DY)], vec_shuffle(edges->step, edges->x, EDGE_UPPER,
						      4 + EDGE_UPPER, EDGE_LOWER, 4 + EDGE_LOWER));
	out[AT(VIRGE_X02_DY)] = edges->step[EDGE_LONG];
	out[AT(VIRGE_X02_START)] = edges->x[EDGE_LONG];
	out[AT(VIRGE_Y_START)] = rows[ROW_END] - 1;
	out[AT(VIRGE_ROWS)] = (u32)shape->long_on_left << 31 |
			      (rows[ROW_END] - rows[ROW_MIDDLE]) << 16 |
			      (rows[ROW_MIDDLE] - rows[ROW_TOP]);
}

static __always_inline void virge_walk_init(struct virge_walk *walk, const struct prim *prim)
{
	const struct lod_edges edges = lod_edges_upwards(&prim->shape);

	walk->edges = edges;
	walk->x = (float)(s32)edges.x[EDGE_LONG] * (1.0f / LOD_EDGE_ONE) -
		  (prim->planes.x + VIRGE_PRESTEP_BIAS);
	walk->y = (float)(prim->shape.rows[ROW_END] - 1) - prim->planes.y;
	walk->slope = (float)(s32)edges.step[EDGE_LONG] * (1.0f / LOD_EDGE_ONE);
	walk->way = prim->shape.long_on_left ? 1 : -1;
}

/*
 * Every parameter is written for every triangle, and then the command: a real
 * DX loses parameters when it draws, and draws wrongly with auto-execution.
 */
static __always_inline u32 *virge_triangle(u32 *restrict out, const struct prim *prim,
					   const struct virge_walk *walk,
					   const struct virge_run *run, float z_step)
{
	const struct lod_plane *tex = &prim->planes.tex;
	struct lod_plane plane;

	if (likely(run->material.image)) {
		*out++ = VIRGE_PACKET(VIRGE_W_DX, PARAMETERS);
		plane = virge_texture_plane(prim, walk, run);
		virge_write_texture(out, &plane);
		virge_write_depth(out, &plane, z_step);
		if (unlikely(run->chain))
			virge_write_level(out, prim, walk);
	} else {
		*out++ = VIRGE_PACKET(VIRGE_GB_DX, PARAMETERS - AT(VIRGE_GB_DX));
		out -= AT(VIRGE_GB_DX);
		plane = virge_walk_plane(walk, tex->at * Z_ONE, tex->dx * Z_ONE, tex->dy * Z_ONE);
		virge_write_depth(out, &plane, z_step);
	}

	if (unlikely(run->fog)) {
		virge_write_fogged(out, walk, prim, run->plain);
	} else if (run->colored) {
		virge_write_color(out, walk, &prim->planes.color);
	} else {
		vec_store(&out[AT(VIRGE_GB_DX)], (uvec4){ 0 });
		out[AT(VIRGE_GB_START)] = run->plain;
		out[AT(VIRGE_AR_START)] = run->plain;
	}

	virge_write_edges(out, &prim->shape, &walk->edges);

	out += PARAMETERS;
	*out++ = VIRGE_PACKET(VIRGE_CMD, 1);
	*out++ = run->command;

	return out;
}

void SIMD_NAME(virge_emit)(const struct mipless_target *target, const struct prim *const *prims,
			   unsigned int count)
{
	struct stream *stream = &target->device->stream;
	const struct virge *virge = target->device->chip_state;
	const float z_step = virge->z_step;
	struct virge_walk walks[CHIP_BATCH];
	struct virge_run run = { 0 };
	u32 *out = stream->next;

	/* A loop of its own, so that the next does not wait for the divisions. */
	for (unsigned int i = 0; i < count; i++)
		virge_walk_init(&walks[i], prims[i]);

	for (unsigned int i = 0; i < count; i++) {
		const struct prim *prim = prims[i];

		if (unlikely(!i || prim->material.image != run.material.image ||
			     prim->material.pass != run.material.pass ||
			     !stream_has_room(stream, out, TRIANGLE_WORDS))) {
			stream->next = out;
			virge_bind(target, prim->material, &run);
			out = stream->next;
		}
		out = virge_triangle(out, prim, &walks[i], &run, z_step);
	}
	stream->next = out;
}
