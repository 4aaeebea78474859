// SPDX-License-Identifier: MIT
/* A chequered floor with trilinear filtering, written to standard output as a PAM image. */

#include <mipless.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WIDTH	320
#define HEIGHT	240

static void check(int error)
{
	if (error) {
		fprintf(stderr, "%s\n", mipless_error());
		exit(1);
	}
}

int main(void)
{
	/* Already in clip space: the far edge has a w of 16. */
	static const struct mipless_vertex corners[] = {
		{ { -4, -1, 0, 1 }, { 0, 0 }, { 255, 255, 255, 255 } },
		{ { 4, -1, 0, 1 }, { 4, 0 }, { 255, 255, 255, 255 } },
		{ { -4, 8, 0, 16 }, { 0, 16 }, { 255, 255, 255, 255 } },
		{ { 4, 8, 0, 16 }, { 4, 16 }, { 255, 255, 255, 255 } },
	};
	static const uint8_t sky[4] = { 0, 0, 255, 255 };
	static uint8_t texels[64 * 64][4], picture[WIDTH * HEIGHT * 4];
	struct mipless_texture_desc desc = { .width = 64, .height = 64, .depth = 1 };
	struct mipless_mesh mesh = { MIPLESS_TRIANGLE_STRIP, corners, .vertex_count = 4 };
	struct mipless_device *device;
	struct mipless_target *target;
	struct mipless_state state;

	/* Use a card if there is one. */
	if (mipless_device_open(NULL, &device))
		check(mipless_device_simulate("virge", 0, &device));
	check(mipless_target_create(device, WIDTH, HEIGHT, MIPLESS_TARGET_DEPTH, &target));

	for (int i = 0; i < 64 * 64; i++) {
		memset(texels[i], (i / 8 + i / 512) % 2 ? 255 : 0, 3);
		texels[i][3] = 255;
	}
	desc.images[0][0] = texels[0];
	mipless_state_init(&state);
	check(mipless_texture_create(device, &desc, &state.units[0].texture));
	state.units[0].sampler.mip = MIPLESS_MIP_LINEAR;

	check(mipless_clear(target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH, sky, 1));
	check(mipless_draw(target, &state, &mesh));
	check(mipless_target_read(target, picture));

	printf("P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n",
	       WIDTH, HEIGHT);
	fwrite(picture, sizeof(picture), 1, stdout);

	mipless_texture_destroy(state.units[0].texture);
	mipless_target_destroy(target);
	mipless_device_close(device);

	return 0;
}
