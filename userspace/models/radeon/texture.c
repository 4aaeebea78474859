// SPDX-License-Identifier: MIT
/* A texture unit: the place in the texture, the level, and the filters. */
#include <math.h>

#include "models/radeon/radeon.h"

#define FLOAT_ONE	0x3f800000
#define FLOAT_OCTAVE	(1 << 23)
#define MAX_TEXEL	1e9f

/* A homogeneous coordinate, and its steps on the screen. */
struct coord {
	vec4 at, dx, dy;
};

struct lookup {
	vec4 at[3];	/* from 0 to 1 */
	ivec4 face;	/* its address */
	ivec4 linear;
	/* Two levels, or two slices of a volume. */
	ivec4 layers[2];
	vec4 shares[2];
};

/* The texels to read from one layer. */
struct footprint {
	ivec4 at[4];
	vec4 weights[4];
	unsigned int count;
};

/* Along one axis, the two texels that a filter reads. The border takes what weight is left. */
struct taps {
	ivec4 index[2];
	vec4 weight[2];
};

static struct coord coord_at(const struct plane *plane, vec4 x, vec4 y)
{
	return (struct coord){ plane_at(plane, x, y), splat(plane->dx), splat(plane->dy) };
}

static struct coord pick_coord(ivec4 where, struct coord there, struct coord elsewhere)
{
	return (struct coord){ pick(where, there.at, elsewhere.at),
			       pick(where, there.dx, elsewhere.dx),
			       pick(where, there.dy, elsewhere.dy) };
}

static struct coord scaled(struct coord coord, vec4 scale)
{
	return (struct coord){ coord.at * scale, coord.dx * scale, coord.dy * scale };
}

/* Turns a direction into OpenGL's face, with S, T and Q on it from -0.5 to 0.5. */
static ivec4 choose_face(struct coord *coords)
{
	struct coord x = coords[0], y = coords[1], z = coords[2], major;
	vec4 along_x = magnitude(x.at), along_y = magnitude(y.at), along_z = magnitude(z.at);
	ivec4 is_x = (along_x >= along_y) & (along_x >= along_z);
	ivec4 is_y = ~is_x & (along_y >= along_z), negative;
	vec4 sign;

	major = pick_coord(is_x, x, pick_coord(is_y, y, z));
	negative = major.at < 0;
	sign = pick(negative, splat(-1), splat(1));
	coords[0] = scaled(pick_coord(is_x, z, x), pick(is_x, -sign, pick(is_y, splat(1), sign)));
	coords[1] = scaled(pick_coord(is_y, z, y), pick(is_y, sign, splat(-1)));
	coords[3] = scaled(major, 2 * sign);
	return (is_y & 2) | (~is_x & ~is_y & 4) | (negative & 1);
}

/*
 * An RV100 takes the largest of the four derivatives, and changes level at 1.5
 * times a power of two: so does a logarithm that is straight within each octave.
 */
static vec4 level_of_detail(const struct radeon *radeon, const struct pipe_unit *unit,
			    const struct coord *coords, const vec4 *at, vec4 inverse)
{
	vec4 dx[2], dy[2], rho;

#pragma GCC unroll 2
	for (unsigned int i = 0; i < 2; i++) {
		vec4 scale = inverse * (float)(1 << unit->log2[i]);

		dx[i] = magnitude((coords[i].dx - at[i] * coords[3].dx) * scale);
		dy[i] = magnitude((coords[i].dy - at[i] * coords[3].dy) * scale);
	}

	if (radeon->opengl_levels) {
		rho = greatest(dx[0] * dx[0] + dx[1] * dx[1], dy[0] * dy[0] + dy[1] * dy[1]);
		for (unsigned int i = 0; i < LANES; i++)
			rho[i] = log2f(rho[i]) / 2;
		return rho + unit->bias;
	}
	rho = greatest(greatest(dx[0], dx[1]), greatest(dy[0], dy[1]));
	return to_floats((ivec4)rho - FLOAT_ONE) * (1.0f / FLOAT_OCTAVE) + unit->bias;
}

static __always_inline ivec4 wrap(unsigned int mode, ivec4 index, ivec4 side, vec4 *weight)
{
	ivec4 last = side - 1;

	if (mode == RADEON_WRAP_REPEAT)
		return index & last;
	if (mode == RADEON_WRAP_MIRROR)
		return (index ^ ((index & side) != 0)) & last;
	if (mode & RADEON_WRAP_MIRROR)
		index ^= index >> 31;
	if (mode & RADEON_WRAP_BORDER)
		*weight = pick((index & ~last) == 0, *weight, splat(0));
	return pick_ints(index > last, last, index & ~(index >> 31));
}

static __always_inline struct taps taps_of(const struct pipe_unit *unit, unsigned int axis,
					   vec4 at, vec4 side, ivec4 linear, unsigned int count)
{
	unsigned int mode = unit->wrap[axis];
	struct taps taps;
	ivec4 whole;

	if (mode >= RADEON_WRAP_HALF_BORDER && !unit->whole_border)
		at = within(at, mode & RADEON_WRAP_MIRROR ? -1 : 0, 1 - 0x1p-24f);
	at = within(at * side - pick(linear, splat(0.5f), splat(0)), -MAX_TEXEL, MAX_TEXEL);
	whole = to_ints(at);
	whole += to_floats(whole) > at;

	taps.weight[1] = pick(linear, at - to_floats(whole), splat(0));
	taps.weight[0] = 1 - taps.weight[1];
	taps.index[0] = wrap(mode, whole, to_ints(side), &taps.weight[0]);
	if (count == 2)
		taps.index[1] = wrap(mode, whole + 1, to_ints(side), &taps.weight[1]);
	return taps;
}

static void choose_layers(const struct pipe_unit *unit, struct lookup *lookup, vec4 lambda)
{
	struct taps layers = { .weight = { splat(1) } };

	if (unit->kind == UNIT_VOLUME) {
		layers = taps_of(unit, 2, lookup->at[2], splat((float)(1 << unit->log2[2])),
				 everywhere(unit->slices_linear), 2);
	} else if (unit->mip) {
		lambda = within(lambda, (float)unit->first_level, (float)unit->last_level);
		layers.index[0] = to_ints(lambda + (unit->two_levels ? 0 : 0.5f));
		if (unit->two_levels) {
			layers.weight[1] = lambda - to_floats(layers.index[0]);
			layers.weight[0] = 1 - layers.weight[1];
			layers.index[1] = layers.index[0] - (layers.weight[1] > 0);
		}
	}
	for (unsigned int i = 0; i < 2; i++) {
		lookup->layers[i] = layers.index[i];
		lookup->shares[i] = layers.weight[i];
	}
}

static void locate(const struct radeon *radeon, unsigned int index, vec4 x, vec4 y,
		   struct lookup *lookup)
{
	const struct pipe_unit *unit = &radeon->pipe.units[index];
	vec4 inverse, lambda = splat(0);
	struct coord coords[4];

#pragma GCC unroll 4
	for (unsigned int n = 0; n < 4; n++)
		coords[n] = coord_at(&radeon->fragments.coords[index][n], x, y);
	lookup->face = unit->kind == UNIT_CUBE ? look_up(unit->faces, choose_face(coords)) :
						 (ivec4){ 0 } + (s32)unit->faces[0];
	inverse = 1 / coords[3].at;
#pragma GCC unroll 3
	for (unsigned int n = 0; n < 3; n++)
		lookup->at[n] = coords[n].at * inverse;
	if (unit->mip || unit->min_linear != unit->mag_linear)
		lambda = level_of_detail(radeon, unit, coords, lookup->at, inverse);
	if (unit->kind == UNIT_CUBE) {
		lookup->at[0] += 0.5f;
		lookup->at[1] += 0.5f;
	}
	lookup->linear = pick_ints(lambda > 0, everywhere(unit->min_linear),
				   everywhere(unit->mag_linear));
	choose_layers(unit, lookup, lambda);
}

/* Inlined for one and for two texels along each axis. */
static __always_inline void spread(const struct pipe_unit *unit, const struct lookup *lookup,
				   unsigned int layer, struct footprint *footprint,
				   unsigned int count)
{
	ivec4 level = unit->mip ? lookup->layers[layer] : (ivec4){ 0 }, base = lookup->face;
	vec4 shrink = (vec4)(FLOAT_ONE - level * FLOAT_OCTAVE);
	vec4 width = greatest(shrink * (float)(1 << unit->log2[0]), splat(1));
	vec4 height = greatest(shrink * (float)(1 << unit->log2[1]), splat(1));
	vec4 pitch = greatest(width * (float)unit->format.size, splat(RADEON_TEX_ALIGN));
	struct taps across = taps_of(unit, 0, lookup->at[0], width, lookup->linear, count);
	struct taps down = taps_of(unit, 1, lookup->at[1], height, lookup->linear, count);
	unsigned int shift = unit->format.size / 2;

	if (unit->mip)
		base += look_up(unit->levels, level);
	if (unit->kind == UNIT_VOLUME)
		base += to_ints(to_floats(lookup->layers[layer]) * height * pitch);

	footprint->count = count * count;
#pragma GCC unroll 4
	for (unsigned int tap = 0; tap < count * count; tap++) {
		unsigned int x = tap % count, y = tap / count;

		footprint->at[tap] = base + to_ints(to_floats(down.index[y]) * pitch) +
				     (across.index[x] << shift);
		footprint->weights[tap] = lookup->shares[layer] * down.weight[y] * across.weight[x];
	}
}

/* The last sum is of the weights. */
static void add_texels(const u8 *memory, const struct pipe_format format,
		       const struct footprint *footprint, vec4 *restrict sums)
{
	for (unsigned int tap = 0; tap < footprint->count; tap++) {
		ivec4 texels = gather(memory, footprint->at[tap], format.size);

#pragma GCC unroll 4
		for (unsigned int c = 0; c < CHANNELS; c++)
			sums[c] += footprint->weights[tap] * pipe_channel(&format, c, texels);
		sums[CHANNELS] += footprint->weights[tap];
	}
}

/* In short passes over the batch, whose rounds the processor can overlap. */
void radeon_sample(struct radeon *radeon, unsigned int index, const vec4 *x, const vec4 *y,
		   unsigned int vectors)
{
	const struct pipe_unit *unit = &radeon->pipe.units[index];
	unsigned int layers = unit->two_levels || unit->slices_linear ? 2 : 1;
	struct footprint footprints[BATCH_VECTORS];
	struct lookup lookups[BATCH_VECTORS];
	vec4 sums[BATCH_VECTORS][CHANNELS + 1];

	memset(sums, 0, vectors * sizeof(*sums));
	for (unsigned int i = 0; i < vectors; i++)
		locate(radeon, index, x[i], y[i], &lookups[i]);

	for (unsigned int layer = 0; layer < layers; layer++) {
		for (unsigned int i = 0; i < vectors; i++) {
			if (!any(lookups[i].shares[layer] > 0))
				footprints[i].count = 0;
			else if (any(lookups[i].linear))
				spread(unit, &lookups[i], layer, &footprints[i], 2);
			else
				spread(unit, &lookups[i], layer, &footprints[i], 1);
		}
		for (unsigned int i = 0; i < vectors; i++)
			add_texels(radeon->vram, unit->format, &footprints[i], sums[i]);
	}

	for (unsigned int c = 0; c < CHANNELS; c++) {
		vec4 *row = radeon->fragments.rows[ROW_TEXEL + index * CHANNELS + c];
		vec4 scale = pipe_normalise(&unit->format, c, splat(1));
		unsigned int from = unit->format.bits[c] ? c : CHANNELS;
		float border = unit->border.of[c].bias;

		for (unsigned int i = 0; i < vectors; i++)
			row[i] = sums[i][from] * scale + (1 - sums[i][CHANNELS]) * border;
	}
}
