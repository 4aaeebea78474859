// SPDX-License-Identifier: MIT
/*
 * through-radeon CHIP SCENE [short|ring]
 *
 * Draws a scene on the simulator, then through Linux's radeon driver, and prints
 * how the pictures compare. The last argument spoils what Linux is given.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>

#include "check/mipless_types.h"
#include "relay.h"

#define SIDE		96
#define TEXELS		64
#define SLICES		4
/* A step of a 5-bit channel: the two models run on different processors. */
#define TOLERANCE	9

static const struct scene {
	const char *name;
	enum mipless_texture_type type;
	enum mipless_lod lod;
	enum mipless_mip mip;
	unsigned int units;
} scenes[] = {
	{ "mipmaps", MIPLESS_TEXTURE_2D, MIPLESS_LOD_HARDWARE, MIPLESS_MIP_LINEAR, 1 },
	{ "exact", MIPLESS_TEXTURE_2D, MIPLESS_LOD_EXACT, MIPLESS_MIP_NEAREST, 1 },
	{ "units", MIPLESS_TEXTURE_2D, MIPLESS_LOD_HARDWARE, MIPLESS_MIP_NEAREST, 2 },
	{ "cube", MIPLESS_TEXTURE_CUBE, MIPLESS_LOD_AUTO, MIPLESS_MIP_NEAREST, 1 },
	{ "volume", MIPLESS_TEXTURE_3D, MIPLESS_LOD_AUTO, MIPLESS_MIP_NEAREST, 1 },
};

/* A floor that runs into the distance, over four faces of a cube. */
static const struct mipless_vertex floor_corners[] = {
	{ { -1, -1, -0.5f, 1 }, { -0.5f, -0.3f, -0.2f }, { 255, 255, 255, 255 } },
	{ { 1, -1, -0.5f, 1 }, { 0.5f, -0.3f, -0.2f }, { 255, 200, 255, 255 } },
	{ { -3, 4, 4, 5 }, { -1.5f, -0.3f, 3 }, { 255, 255, 200, 255 } },
	{ { 3, 4, 4, 5 }, { 1.5f, 2, 3 }, { 200, 255, 255, 255 } },
};

static void check(int ret)
{
	if (ret)
		errx(EXIT_FAILURE, "%s", mipless_error());
}

/* Bright everywhere, and different in every face and slice. */
static struct mipless_texture *make_texture(struct mipless_device *device,
					    enum mipless_texture_type type)
{
	static u8 texels[6][TEXELS][TEXELS][4];
	struct mipless_texture_desc desc = {
		type, TEXELS, TEXELS, type == MIPLESS_TEXTURE_3D ? SLICES : 1,
	};
	struct mipless_texture *texture;

	for (unsigned int i = 0; i < 6 * TEXELS * TEXELS; i++) {
		unsigned int x = i % TEXELS, y = i / TEXELS % TEXELS, layer = i / TEXELS / TEXELS;
		u8 texel[] = { (x ^ y) & 8 ? 255 : 128, 128 + 2 * x, 128 + 25 * layer, 255 };

		memcpy(texels[layer][y][x], texel, sizeof(texel));
	}
	for (unsigned int face = 0; face < (type == MIPLESS_TEXTURE_CUBE ? 6 : 1); face++)
		desc.images[face][0] = texels[face][0][0];
	check(mipless_texture_create(device, &desc, &texture));
	return texture;
}

/* Returns how many triangles the CPU drew. */
static u64 draw(struct mipless_device *device, const struct scene *scene, u8 *picture)
{
	const struct mipless_mesh mesh = {
		MIPLESS_TRIANGLE_STRIP, floor_corners, .vertex_count = ARRAY_SIZE(floor_corners),
	};
	const u8 black[4] = { 0 };
	struct mipless_target *target;
	struct mipless_state state;

	mipless_state_init(&state);
	for (unsigned int i = 0; i < scene->units; i++) {
		state.units[i].texture = make_texture(device, scene->type);
		state.units[i].sampler.lod = scene->lod;
		state.units[i].sampler.mip = scene->mip;
	}
	check(mipless_target_create(device, SIDE, SIDE, MIPLESS_TARGET_DEPTH, &target));
	check(mipless_clear(target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH, black, 1));
	check(mipless_draw(target, &state, &mesh));
	check(mipless_target_read(target, picture));

	for (unsigned int i = 0; i < scene->units; i++)
		mipless_texture_destroy(state.units[i].texture);
	mipless_target_destroy(target);
	return mipless_device_stats(device)->software_triangles;
}

static void report(const u8 *simulated, const u8 *relayed, u64 software)
{
	unsigned int lit = 0, different = 0;

	for (size_t at = 0; at < (size_t)4 * SIDE * SIDE; at += 4) {
		bool differs = false;

		for (size_t i = at; i < at + 3; i++)
			differs |= abs(simulated[i] - relayed[i]) > TOLERANCE;
		different += differs;
		lit += relayed[at] != 0;
	}
	printf("{\"pixels\": %d, \"lit\": %u, \"different\": %u, \"software_triangles\": %llu}\n",
	       SIDE * SIDE, lit, different, (unsigned long long)software);
}

int main(int argc, char **argv)
{
	static u8 simulated[SIDE * SIDE * 4], relayed[SIDE * SIDE * 4];
	enum relay_flaw flaw = RELAY_FAITHFUL;
	const struct scene *scene = NULL;
	struct mipless_device *device;
	u64 software;
	int fd;

	for (size_t i = 0; argc > 2 && i < ARRAY_SIZE(scenes); i++)
		if (!strcmp(argv[2], scenes[i].name))
			scene = &scenes[i];
	if (argc == 4 && !strcmp(argv[3], "short"))
		flaw = RELAY_SHORT_TEXTURES;
	if (argc == 4 && !strcmp(argv[3], "ring"))
		flaw = RELAY_RING_REGISTER;
	if (!scene || argc != (flaw ? 4 : 3))
		errx(2, "usage: through-radeon CHIP mipmaps|exact|units|cube|volume [short|ring]");

	fd = open("/dev/dri/renderD128", O_RDWR | O_CLOEXEC);
	if (fd < 0)
		err(EXIT_FAILURE, "/dev/dri/renderD128");
	check(mipless_device_simulate(argv[1], 0, &device));
	relay_attach(device, fd, flaw);
	software = draw(device, scene, relayed);
	mipless_device_close(device);

	check(mipless_device_simulate(argv[1], 0, &device));
	draw(device, scene, simulated);
	mipless_device_close(device);
	report(simulated, relayed, software);
	return 0;
}
