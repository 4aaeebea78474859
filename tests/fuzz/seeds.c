// SPDX-License-Identifier: MIT
/* Streams that the library really emits, for tiny scenes in random states. */

#include <stdio.h>
#include <stdlib.h>

#include "fuzz.h"
#include "lib/device.h"

#define SEEDS		256
#define MAX_SCENES	(SEEDS * 8)
#define MAX_SIDE	8
#define MAX_CORNERS	6

static struct fuzz_input seeds[SEEDS];
static unsigned int seed_count;
static struct mipless_device *device;

static void require(int ret)
{
	if (!ret)
		return;
	fprintf(stderr, "fuzzer: making seeds: %s\n", mipless_error());
	exit(2);
}

/* In place of a submission. A long stream keeps its first packets. */
static int capture(struct winsys *ws, struct drm_mipless_submit *submit)
{
	const struct stream *stream = &device->stream;
	struct fuzz_input *seed = &seeds[seed_count];

	if (seed_count == SEEDS || stream->bo_count > FUZZ_BOS)
		return 0;

	memset(seed, 0, sizeof(*seed));
	seed->bo_count = stream->bo_count;
	for (u32 i = 0; i < stream->bo_count; i++)
		seed->bos[i] = (struct fuzz_bo){
			.size = stream->bos[i]->size,
			.domain = stream->bos[i]->domain,
			.writable = stream->list[i].flags & MIPLESS_SUBMIT_BO_WRITE,
		};

	while (seed->length < submit->stream_size / 4) {
		u32 end = seed->length + fuzz_card.chip->length(stream->words[seed->length]);

		if (end > FUZZ_WORDS * 3 / 4)
			break;
		for (; seed->length < end; seed->length++)
			seed->words[seed->length].value = stream->words[seed->length];
	}
	if (!fuzz_mark(seed, stream->relocs, stream->reloc_count))
		fuzz_fault("a stream of the library's is refused: %s", fuzz_check(seed)->error);
	for (u32 i = 0; i < seed->bo_count; i++)
		fuzz_fit(seed);
	seed_count++;

	return 0;
}

static struct mipless_texture *random_texture(void)
{
	static u8 texels[MAX_SIDE * MAX_SIDE * MAX_SIDE * 4];
	struct mipless_texture_desc desc = {
		.type = fuzz_below(2) ? MIPLESS_TEXTURE_2D : fuzz_below(MIPLESS_TEXTURE_CUBE + 1),
		.width = MAX_SIDE >> fuzz_below(4),
		.height = MAX_SIDE >> fuzz_below(4),
		.depth = 1,
		.levels = fuzz_below(2),
		.flags = fuzz_below(2) ? MIPLESS_TEXTURE_TRUE_COLOR : 0,
	};
	struct mipless_texture *texture;

	memset(texels, fuzz_below(2) ? 0xff : 0x80, sizeof(texels));
	if (desc.type == MIPLESS_TEXTURE_1D)
		desc.height = 1;
	if (desc.type == MIPLESS_TEXTURE_CUBE)
		desc.height = desc.width;
	if (desc.type == MIPLESS_TEXTURE_3D)
		desc.depth = 2;
	for (int face = 0; face < (desc.type == MIPLESS_TEXTURE_CUBE ? 6 : 1); face++)
		desc.images[face][0] = texels;
	require(mipless_texture_create(device, &desc, &texture));

	return texture;
}

static void random_unit(struct mipless_unit *unit)
{
	static const enum mipless_lod lods[] = {
		MIPLESS_LOD_AUTO, MIPLESS_LOD_POLYGON, MIPLESS_LOD_HARDWARE, MIPLESS_LOD_HARDWARE,
	};

	unit->texture = random_texture();
	unit->combine = fuzz_below(MIPLESS_COMBINE_ADD + 1);
	unit->sampler.lod = lods[fuzz_below(ARRAY_SIZE(lods))];
	unit->sampler.min_filter = fuzz_below(2);
	unit->sampler.mag_filter = fuzz_below(2);
	unit->sampler.mip = fuzz_below(MIPLESS_MIP_COUNT);
	for (int i = 0; i < 3; i++)
		unit->sampler.wrap[i] = fuzz_below(2) ? MIPLESS_WRAP_REPEAT : fuzz_below(3);
}

static void random_state(struct mipless_state *state)
{
	mipless_state_init(state);
	for (u32 i = 0, units = (fuzz_below(5) + 2) / 3; i < units; i++)
		random_unit(&state->units[i]);
	state->depth_test = fuzz_below(2) ? MIPLESS_ALWAYS : 1 + fuzz_below(MIPLESS_ALWAYS);
	state->depth_write = fuzz_below(2);
	if (!fuzz_below(4))
		state->fog = (struct mipless_fog){ MIPLESS_FOG_LINEAR, .end = 4 };
	if (!fuzz_below(6))
		state->alpha_test = MIPLESS_GREATER;
	if (!fuzz_below(4)) {
		state->blend_src = MIPLESS_FACTOR_SRC_ALPHA;
		state->blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
	}
}

/* A strip over the whole target, from its last pixel on, in case the stream is cut. */
static void random_draw(struct mipless_target *target)
{
	struct mipless_vertex corners[MAX_CORNERS];
	struct mipless_mesh mesh = { MIPLESS_TRIANGLE_STRIP, corners };
	float span = (float)(1 << fuzz_below(5)) / 2;
	u32 rows = 1 + fuzz_below(2), slanted = fuzz_below(2);
	struct mipless_state state;

	mesh.vertex_count = 2 * rows + 2;
	for (u32 i = 0; i < mesh.vertex_count; i++) {
		u32 row = i / 2;
		float x = i % 2 ? -1 : 1, y = (float)row * 2 / (float)rows - 1;
		float w = 1 + (float)(row * slanted) / 8;

		corners[i] = (struct mipless_vertex){
			{ x * w, y * w, 0, w }, { x * span, y * span, span },
			{ 255, fuzz_below(256), 255, 255 },
		};
	}

	random_state(&state);
	if (!mipless_draw_obstacle(target, &state, &mesh))
		require(mipless_draw(target, &state, &mesh));
	for (int i = 0; i < MIPLESS_MAX_UNITS; i++)
		mipless_texture_destroy(state.units[i].texture);
}

static void random_scene(void)
{
	u32 flags = fuzz_below(4) & (MIPLESS_TARGET_DEPTH | MIPLESS_TARGET_TRUE_COLOR);
	u32 width = 2 + fuzz_below(MAX_SIDE - 1), height = 2 + fuzz_below(MAX_SIDE - 1);
	struct mipless_target *target;

	require(mipless_target_create(device, width, height, flags, &target));
	do
		random_draw(target);
	while (!fuzz_below(3));
	require(mipless_flush(device));
	mipless_target_destroy(target);
}

void fuzz_make_seeds(void)
{
	static struct winsys_ops ops;

	require(mipless_device_simulate(fuzz_card.spec, MIPLESS_SIM_NO_MODEL, &device));
	ops = *device->ws->ops;
	ops.submit = capture;
	device->ws->ops = &ops;

	fuzz_random_seed(1);
	for (int i = 0; i < MAX_SCENES && seed_count < SEEDS; i++)
		random_scene();
	mipless_device_close(device);
	if (seed_count < SEEDS)
		fuzz_fault("the library gave only %u streams", seed_count);
}

const struct fuzz_input *fuzz_seed(void)
{
	return &seeds[fuzz_below(SEEDS)];
}
