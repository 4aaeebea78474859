// SPDX-License-Identifier: MIT
/* Matrox G100 triangles: one trapezoid, or two of which the second carries on from the first. */

#include "g100.h"
#include "lib/device.h"
#include "lod/edge.h"

#define TRIANGLE_WORDS	(15 * G100_PACKET_WORDS)
#define COLOR_ONE	((float)BIT(G100_FRACTION_BITS))
#define COLOR_BITS	GENMASK(23, 0)
/*
 * A start may lie just outside its triangle, and so outside the depth range. The
 * chip's sums wrap back, so depth is rounded with this much room and then wrapped.
 */
#define Z_ROOM		8
/* Suits s and t below 2, as a small triangle's are. Keeping to it spares work and words. */
#define USUAL_POWER	10

#define TEXTURE(which)	G100_PACKET(G100_S_##which, G100_T_##which, G100_Z_##which, G100_Q_##which)
#define COLOR(which)	G100_PACKET(G100_R_##which, G100_G_##which, G100_B_##which, G100_A_##which)
#define FOG		G100_PACKET(G100_FOG_START, G100_FOG_DX, G100_FOG_DY, G100_PAD)
#define EDGE(side, last) \
	G100_PACKET(G100_##side##_RISE, G100_##side##_ERROR, G100_##side##_RUN, last)

enum { EDGE_X = 3 };

struct g100_edges {
	ivec4 terms[3];		/* by EDGE_*: rise, error, run and x */
	ivec4 leftwards;
};

/* The chip tests its error before it adds, and counts it the other way. */
static __always_inline void g100_edges_init(struct g100_edges *edges, const struct lod_tops *tops)
{
	const struct lod_steppers steppers = lod_steppers_from(tops);
	ivec4 error = ~(steppers.error + steppers.step), run = -steppers.step;
	ivec4 a = vec_shuffle(steppers.unit, error, 0, 4, 1, 5);
	ivec4 b = vec_shuffle(run, steppers.x, 0, 4, 1, 5);

	edges->terms[EDGE_UPPER] = vec_shuffle(a, b, 0, 1, 4, 5);
	edges->terms[EDGE_LOWER] = vec_shuffle(a, b, 2, 3, 6, 7);
	edges->terms[EDGE_LONG] = vec_shuffle(vec_shuffle(steppers.unit, error, 2, 6, 3, 7),
					      vec_shuffle(run, steppers.x, 2, 6, 3, 7), 0, 1, 4, 5);
	edges->leftwards = steppers.leftwards;
}

/* The most whole repeats, in twos, that leave every corner's s and t positive. */
static vec4 g100_repeats_below(const struct prim *prim, const struct g100_run *run)
{
	vec4 least = vec_splat(0x1p20f);

	for (int i = 0; i < 4; i++) {
		vec4 value = lod_tex_value(&prim->planes, prim->shape.x[i], prim->shape.y[i]);

		least = vec_min(value / maxf(value[LANE_Q], 1e-9f), least);
	}
	least = (least + prim->planes.tex.at - run->half_texel - 0x1p-8f) * run->periods;

	return -vec_float(vec_ceil(-vec_max(least, vec_splat(-0x1p20f))));
}

/*
 * Only the ratios of S and T to Q matter, so each triangle drops its whole repeats
 * (in twos, which suits a mirrored image) and is scaled by a power of two to fill
 * the registers. Returns that power, and the plane from (@x, @y).
 */
static __always_inline s32 g100_texture_plane(struct lod_plane *plane, const struct prim *prim,
					      const struct g100_run *run, bool positive, float x,
					      float y)
{
	const struct lod_plane *tex = &prim->planes.tex;
	vec4 repeats = unlikely(positive) ? g100_repeats_below(prim, run) :
					    vec_float(vec_round(tex->at * run->periods));
	vec4 at = tex->at - (repeats + repeats) - run->half_texel;
	vec4 st = vec_shuffle(at, vec_splat(0), 0, 1, 4, 5);
	vec4 dx = tex->dx + st * vec_lane(tex->dx, LANE_Q);
	vec4 dy = tex->dy + st * vec_lane(tex->dy, LANE_Q);
	float rows = (float)(prim->shape.rows[ROW_END] - prim->shape.rows[ROW_TOP]);
	vec4 most, scale = vec_splat(BIT(USUAL_POWER));
	s32 power = USUAL_POWER;

	at += dx * x + dy * y;
	most = vec_abs(at) + vec_abs(dx) * (prim->shape.width + 1) + vec_abs(dy) * rows;
	most *= run->range;
	if (unlikely(vec_unless_ge(vec_splat(0x1p31f / BIT(USUAL_POWER) - 1), most) ||
		     most[LANE_Q] < BIT(G100_Q_BITS - 1))) {
		scale = vec_fill_scale(vec_max(most, vec_splat(BIT(G100_Q_BITS - 1))));
		power = (s32)(float_bits(scale[0]) >> 23) - 127;
	}
	scale = scale * run->range + (vec4){ 0, 0, COLOR_ONE / Z_ROOM, 0 };
	*plane = (struct lod_plane){ at * scale, dx * scale, dy * scale };

	return power;
}

static __always_inline uvec4 g100_texture_values(vec4 values)
{
	return (uvec4)vec_round(values) * (uvec4){ 1, 1, Z_ROOM, 1 };
}

static __always_inline uvec4 g100_color_values(vec4 values)
{
	return (uvec4)vec_round(values) & COLOR_BITS;
}

static __always_inline u32 *g100_write_fog(u32 *out, const struct prim *prim, float x, float y)
{
	const struct lod_plane *fog = &prim->extra;
	float start = lod_plane_value(fog, x, y)[LANE_FOG] + 0.5f;
	vec4 values = { start, fog->dx[LANE_FOG], fog->dy[LANE_FOG] };

	return g100_packet(out, FOG, g100_color_values(values * COLOR_ONE));
}

static __always_inline u32 g100_signs(const struct g100_edges *edges, int left, int right)
{
	return (edges->leftwards[left] & G100_SGN_LEFT_BACK) |
	       (edges->leftwards[right] & G100_SGN_RIGHT_BACK);
}

static __always_inline u32 g100_size(u32 log2, s32 power)
{
	return log2 | FIELD_PREP(G100_SIZE_LAST, BIT(log2) - 1) |
	       FIELD_PREP(G100_SIZE_ROUNDING, 8 - log2 - power);
}

static __always_inline u32 *g100_triangle(u32 *restrict out, const struct prim *prim,
					  const struct g100_edges *edges,
					  struct g100_run *run, u32 pitch, bool positive)
{
	static const struct lod_plane white = { .at = { 255, 255, 255, 255 } };
	const struct lod_plane *color = run->material.pass->colored ? &prim->planes.color : &white;
	const s32 top = prim->shape.rows[ROW_TOP], middle = prim->shape.rows[ROW_MIDDLE];
	const s32 end = prim->shape.rows[ROW_END];
	const bool long_on_left = prim->shape.long_on_left;
	int first = top == middle ? EDGE_LOWER : EDGE_UPPER;
	int left = long_on_left ? EDGE_LONG : first, right = EDGE_LONG + first - left;
	s32 left_x = edges->terms[left][EDGE_X];
	float x = (float)left_x - prim->planes.x, y = (float)top - prim->planes.y;
	struct lod_plane tex, shade = { 0 };
	s32 power = g100_texture_plane(&tex, prim, run, positive, x, y);

	out = g100_packet(out, TEXTURE(START), g100_texture_values(tex.at));
	out = g100_packet(out, TEXTURE(DX), g100_texture_values(tex.dx));
	out = g100_packet(out, TEXTURE(DY), g100_texture_values(tex.dy));
	if (run->colored) {
		shade.dx = color->dx * COLOR_ONE;
		shade.dy = color->dy * COLOR_ONE;
		shade.at = (color->at + run->rounding) * COLOR_ONE + shade.dx * x + shade.dy * y;
		out = g100_packet(out, COLOR(START), g100_color_values(shade.at));
		out = g100_packet(out, COLOR(DX), g100_color_values(shade.dx));
		out = g100_packet(out, COLOR(DY), g100_color_values(shade.dy));
	}
	if (unlikely(run->fog))
		out = g100_write_fog(out, prim, x, y);

	out = g100_packet(out, EDGE(LEFT, G100_SGN), (uvec4)edges->terms[left]);
	out[-1] = g100_signs(edges, left, right);
	out = g100_packet(out, EDGE(RIGHT, G100_FXBNDRY), (uvec4)edges->terms[right]);
	out[-1] = (u32)edges->terms[right][EDGE_X] << 16 | (u16)left_x;
	out = g100_packet(out, G100_PACKET(G100_PAD, G100_PAD, G100_YDST, G100_LEN + G100_GO),
			  (uvec4){ 0 });
	if (unlikely(power != run->power)) {
		run->power = power;
		out[-5] = G100_PACKET(G100_TEXWIDTH, G100_TEXHEIGHT, G100_YDST, G100_LEN + G100_GO);
		out[-4] = g100_size(run->log2[0], power);
		out[-3] = g100_size(run->log2[1], power);
	}
	out[-2] = FIELD_PREP(G100_YDST_ROW, top) | top * pitch;
	out[-1] = (top == middle ? end : middle) - top;
	if (top == middle || middle == end)
		return out;

	/* A new left edge needs new starts. */
	if (!long_on_left) {
		float across = (float)(edges->terms[EDGE_LOWER][EDGE_X] - left_x);
		float down = (float)(middle - top);

		out = g100_packet(out, TEXTURE(START),
				  g100_texture_values(lod_plane_value(&tex, across, down)));
		if (run->colored)
			out = g100_packet(out, COLOR(START),
					  g100_color_values(lod_plane_value(&shade, across, down)));
		if (unlikely(run->fog))
			out = g100_write_fog(out, prim, x + across, y + down);
	}

	left = EDGE_LOWER + long_on_left;
	out = g100_packet(out, long_on_left ? EDGE(RIGHT, G100_FXRIGHT) : EDGE(LEFT, G100_FXLEFT),
			  (uvec4)edges->terms[EDGE_LOWER]);
	*out++ = G100_PACKET(G100_PAD, G100_PAD, G100_SGN, G100_LEN + G100_GO);
	*out++ = 0;
	*out++ = 0;
	*out++ = g100_signs(edges, left, EDGE_LOWER + EDGE_LONG - left);
	*out++ = end - middle;

	return out;
}

void SIMD_NAME(g100_emit)(const struct mipless_target *target, const struct prim *const *prims,
			  unsigned int count)
{
	const u32 pitch = target->color_pitch / formats[target->format].cpp / 32;
	const bool positive = ((struct g100 *)target->device->chip_state)->needs_positive;
	struct stream *stream = &target->device->stream;
	struct g100_edges edges[CHIP_BATCH];
	struct lod_tops tops[CHIP_BATCH];
	struct g100_run run = { 0 };
	u32 *out = stream->next;

	/* Loops of their own, so that the next do not wait for the divisions. */
	for (unsigned int i = 0; i < count; i++)
		tops[i] = lod_tops(&prims[i]->shape);
	for (unsigned int i = 0; i < count; i++)
		g100_edges_init(&edges[i], &tops[i]);

	for (unsigned int i = 0; i < count; i++) {
		const struct material *material = &prims[i]->material;

		if (unlikely(!run.material.pass || material_differs(material, &run.material) ||
			     !stream_has_room(stream, out, TRIANGLE_WORDS))) {
			stream->next = out;
			if (material->pass->keep_color) {
				g100_clear_depth(target, prims[i]);
				out = stream->next;
				continue;
			}
			g100_bind(target, material, TRIANGLE_WORDS, &run);
			out = stream->next;
		}
		out = g100_triangle(out, prims[i], &edges[i], &run, pitch, positive);
	}
	stream->next = out;
}
