// SPDX-License-Identifier: MIT
/* The same state drawn by each chip, by the software path and by Mesa's llvmpipe. */

#include <stdlib.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include "canvas.h"

/* Fifteen-bit colour alone costs a picture all but about 38 dB. */
#define ALIKE		30
#define MOST_TEXELS	(128 * 64)

static const GLenum gl_targets[] = {
	GL_TEXTURE_2D, GL_TEXTURE_1D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP,
};
static const u8 background[4] = { 40, 90, 160, 255 };

static struct picture reference;
static struct mipless_texture_desc descs[MIPLESS_MAX_UNITS];
static struct mipless_vertex vertices[12];
static unsigned int vertex_count;

static int gl_open(void **state)
{
	OSMesaContext context;

	/* Mesa keeps its caches to the end. */
	__lsan_disable();
	setenv("GALLIUM_DRIVER", "llvmpipe", 1);
	setenv("LP_NUM_THREADS", "0", 1);
	setenv("GALLIVM_PERF", "no_quad_lod,no_aos_sampling", 1);
	context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
	assert_true(OSMesaMakeCurrent(context, &reference, GL_UNSIGNED_BYTE, CANVAS_WIDTH,
				      CANVAS_HEIGHT));
	OSMesaPixelStore(OSMESA_Y_UP, 0);
	assert_non_null(strstr((const char *)glGetString(GL_RENDERER), "llvmpipe"));
	__lsan_enable();

	return 0;
}

static void gl_load_texture(const struct mipless_texture_desc *desc)
{
	GLenum target = gl_targets[desc->type];

	for (int i = 0; i < 6 * MIPLESS_MAX_LEVELS; i++) {
		int face = i % 6, level = i / 6;
		int width = (int)desc->width >> level ?: 1, height = (int)desc->height >> level ?: 1;
		const u8 *pixels = desc->images[face][level];

		if (pixels && target == GL_TEXTURE_1D)
			glTexImage1D(target, level, GL_RGBA8, width, 0, GL_RGBA, GL_UNSIGNED_BYTE,
				     pixels);
		else if (pixels && target == GL_TEXTURE_3D)
			glTexImage3D(target, level, GL_RGBA8, width, height,
				     (int)desc->depth >> level ?: 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
				     pixels);
		else if (pixels)
			glTexImage2D(target == GL_TEXTURE_2D ? target :
				     (GLenum)(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face), level, GL_RGBA8,
				     width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
	}
	if (!desc->images[0][1])
		glGenerateMipmap(target);
}

static void gl_set_unit(int index)
{
	static const GLint wraps[] = { GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT };
	static const GLint combines[] = { GL_MODULATE, GL_REPLACE, GL_DECAL, GL_ADD };
	const struct mipless_unit *unit = &canvas.state.units[index];
	const struct mipless_sampler *sampler = &unit->sampler;
	GLenum target = gl_targets[descs[index].type];
	GLint mip = sampler->mip == MIPLESS_MIP_NONE ? GL_NEAREST :
		    sampler->mip == MIPLESS_MIP_NEAREST ? GL_NEAREST_MIPMAP_NEAREST :
		    GL_NEAREST_MIPMAP_LINEAR;

	glActiveTexture(GL_TEXTURE0 + index);
	for (size_t i = 0; i < ARRAY_SIZE(gl_targets); i++)
		glDisable(gl_targets[i]);
	if (!unit->texture)
		return;

	glEnable(target);
	glBindTexture(target, 1 + 4 * index + descs[index].type);
	gl_load_texture(&descs[index]);
	glTexParameteri(target, GL_TEXTURE_MIN_FILTER, mip + (GLint)sampler->min_filter);
	glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST + (GLint)sampler->mag_filter);
	glTexParameteri(target, GL_TEXTURE_WRAP_S, wraps[sampler->wrap[0]]);
	glTexParameteri(target, GL_TEXTURE_WRAP_T, wraps[sampler->wrap[1]]);
	glTexParameteri(target, GL_TEXTURE_WRAP_R, wraps[sampler->wrap[2]]);
	glTexParameterf(target, GL_TEXTURE_LOD_BIAS, sampler->bias);
	glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, combines[unit->combine]);
}

static void gl_draw(void)
{
	static const GLenum factors[] = {
		GL_ZERO, GL_ONE, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
		GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR,
	};
	static const GLint fogs[] = { GL_LINEAR, GL_LINEAR, GL_EXP, GL_EXP2 };
	const struct mipless_state *state = &canvas.state;
	vec4 color = vec_from_bytes(background) / 255, fog = vec_from_bytes(state->fog.color) / 255;

	__lsan_disable();
	glClearColor(color[0], color[1], color[2], 1);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	glMatrixMode(GL_PROJECTION);
	glLoadMatrixf(state->matrix);
	glEnable(GL_DEPTH_TEST);
	glEnable(GL_BLEND);
	glBlendFunc(factors[state->blend_src], factors[state->blend_dst]);
	glEnable(GL_ALPHA_TEST);
	glAlphaFunc(GL_NEVER + state->alpha_test, state->alpha_ref);
	(state->fog.mode ? glEnable : glDisable)(GL_FOG);
	glFogi(GL_FOG_MODE, fogs[state->fog.mode]);
	glFogf(GL_FOG_START, state->fog.start);
	glFogf(GL_FOG_END, state->fog.end);
	glFogf(GL_FOG_DENSITY, state->fog.density);
	glFogfv(GL_FOG_COLOR, (float[]){ fog[0], fog[1], fog[2], 1 });
	gl_set_unit(0);
	gl_set_unit(1);

	glBegin(GL_TRIANGLES);
	for (unsigned int i = 0; i < vertex_count; i++) {
		glColor4ubv(vertices[i].color);
		glMultiTexCoord3fv(GL_TEXTURE0, vertices[i].texcoord);
		glMultiTexCoord3fv(GL_TEXTURE1, vertices[i].texcoord);
		glVertex4fv(vertices[i].position);
	}
	glEnd();
	glFinish();
	assert_int_equal(glGetError(), GL_NO_ERROR);
	__lsan_enable();
}

static void draw(enum mipless_lod lod)
{
	canvas_clear();
	expect_ok(mipless_clear(canvas.target, MIPLESS_CLEAR_COLOR, background, 1));
	sampler0.lod = lod;
	canvas_draw(MIPLESS_TRIANGLES, vertices, vertex_count);
	canvas_read();
}

/* A stipple is right only in the mean over its 4 by 4 pattern. */
static void blur(struct picture *picture)
{
	for (int block = 0; block < CANVAS_PIXELS / 16 * 3; block++) {
		int x = block / 3 % (CANVAS_WIDTH / 4) * 4, y = block / 3 / (CANVAS_WIDTH / 4) * 4;
		int sum = 8;

		for (int i = 0; i < 16; i++)
			sum += picture->at[y + i / 4][x + i % 4][block % 3];
		for (int i = 0; i < 16; i++)
			picture->at[y + i / 4][x + i % 4][block % 3] = sum / 16;
	}
}

/* Returns whether the chip drew it. If not, the statistics must say why. */
static bool compare(const char *what, int which)
{
	gl_draw();
	for (int i = 0; i < 2; i++) {
		double psnr;

		draw(i ? MIPLESS_LOD_AUTO : MIPLESS_LOD_SOFTWARE);
		if (substituted("stippled")) {
			blur(&canvas.picture);
			blur(&reference);
		}
		psnr = picture_psnr(&canvas.picture, &reference);
		expect(psnr >= ALIKE, "%s %d, %s: %.1f dB", what, which,
		       mipless_lod_name(sampler0.lod), psnr);
	}
	expect(!canvas.stats->software_triangles || canvas.stats->substitutions,
	       "%s %d fell back in silence", what, which);

	return !canvas.stats->software_triangles;
}

/* A floor from under the eye to depth 20, and a wall that stands through it. */
static void set_scene(u8 alpha)
{
	static const float corners[8][3] = {
		{ -4, -1, 0 }, { 4, -1, 0 }, { 4, -1, -20 }, { -4, -1, -20 },
		{ -2, -2, -2 }, { 2, -2, -9 }, { 2, 2, -9 }, { -2, 2, -2 },
	};
	static const u8 order[] = { 0, 1, 2, 0, 2, 3, 4, 5, 6, 4, 6, 7 };

	vertex_count = ARRAY_SIZE(order);
	for (unsigned int i = 0; i < vertex_count; i++) {
		const float *p = corners[order[i]];

		vertices[i] = (struct mipless_vertex){
			{ p[0], p[1], p[2], 1 },
			{ p[0] * 0.6f + 0.4f, p[1] * 0.5f - p[2] * 0.4f - 1, p[1] * 0.3f + p[2] * 0.2f },
			{ i < 6 ? 250 : 120, 200, i < 6 ? 130 : 255, alpha },
		};
	}
	perspective(canvas.state.matrix, 15);
}

/* Smooth, so that a fraction of a texel does not show, and with no two sides alike. */
static void set_texture(int unit, enum mipless_texture_type type, unsigned int width,
			unsigned int height, bool alpha)
{
	static u8 texels[MIPLESS_MAX_UNITS][6][MOST_TEXELS][4];
	struct mipless_texture *first = canvas.state.units[0].texture;
	struct mipless_texture_desc *desc = &descs[unit];

	*desc = (struct mipless_texture_desc){ type, width, height,
					       type == MIPLESS_TEXTURE_3D ? 8 : 1 };
	for (int face = 0; face < (type == MIPLESS_TEXTURE_CUBE ? 6 : 1); face++) {
		for (unsigned int i = 0; i < width * height * desc->depth; i++) {
			unsigned int row = i / width % height, slice = i / width / height;
			float s = ((float)(i % width) + 0.5f) / (float)width * 2 * (float)M_PI;
			float t = ((float)row + 0.5f) / (float)height * 2 * (float)M_PI;
			u8 *texel = texels[unit][face][i];

			texel[0] = 128 + 120 * sinf(s + (float)unit);
			texel[1] = 128 + 120 * sinf(t + (float)face);
			texel[2] = 128 + 100 * sinf(s + t + (float)slice * (float)M_PI / 4);
			texel[3] = alpha ? 128 + 127 * cosf(s) : 255;
		}
		desc->images[face][0] = texels[unit][face][0];
	}
	canvas.state.units[unit].texture = canvas_texture(desc);
	if (unit)
		canvas.state.units[0].texture = first;
}

static void blend_over(void)
{
	canvas.state.blend_src = MIPLESS_FACTOR_SRC_ALPHA;
	canvas.state.blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
}

static void gouraud_shading(void **state)
{
	for_each_chip() {
		vertex_count = 3;
		vertices[0] = (struct mipless_vertex){ { -2, -1, 0, 1 }, { 0 }, { 255, 0, 0, 255 } };
		vertices[1] = (struct mipless_vertex){ { 1, -0.7f, 0, 1 }, { 0 }, { 0, 255, 0, 255 } };
		vertices[2] = (struct mipless_vertex){ { 0.3f, 1, 0, 1 }, { 0 }, { 0, 0, 255, 255 } };
		assert_true(compare("gouraud", 0));
	}
}

static void wrap_modes(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 32, 32, false);
		for (int i = 0; i < 9; i++) {
			sampler0.wrap[0] = i % 3;
			sampler0.wrap[1] = i / 3;
			assert_true(compare("wrap", i));
		}
	}
}

static void odd_sizes(void **state)
{
	static const unsigned int sizes[][2] = {
		{ 128, 8 }, { 4, 64 }, { 1, 1 }, { 2, 2 }, { 100, 60 }, { 23, 41 },
	};

	for_each_chip() {
		set_scene(255);
		sampler0.mip = MIPLESS_MIP_NONE;
		for (int i = 0; i < 2 * (int)ARRAY_SIZE(sizes); i++) {
			set_texture(0, MIPLESS_TEXTURE_2D, sizes[i / 2][0], sizes[i / 2][1], false);
			sampler0.wrap[0] = i % 2 ? MIPLESS_WRAP_MIRROR : MIPLESS_WRAP_REPEAT;
			sampler0.wrap[1] = i % 2 ? MIPLESS_WRAP_CLAMP : MIPLESS_WRAP_REPEAT;
			assert_true(compare("size", i));
		}
	}
}

static void filters(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 64, 64, false);
		for (int i = 0; i < 4 * MIPLESS_MIP_COUNT; i++) {
			sampler0.min_filter = i & 1;
			sampler0.mag_filter = i >> 1 & 1;
			sampler0.mip = i / 4;
			assert_true(compare("filter", i));
		}
	}
}

static void combine_modes(void **state)
{
	for_each_chip() {
		blend_over();
		for (int i = 0; i < 4 * 4; i++) {
			set_scene(i & 4 ? 150 : 255);
			set_texture(0, MIPLESS_TEXTURE_2D, 32, 32, i & 8);
			canvas.state.units[0].combine = i % 4;
			compare("combine", i);
		}
	}
}

static void blend_factors_and_alpha_test(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 32, 32, true);
		for (int i = 0; i < 8; i++) {
			canvas.state.blend_src = i;
			canvas.state.blend_dst = (3 * i + 4) % 8;
			compare("factors", i);
		}

		canvas.state.blend_src = MIPLESS_FACTOR_ONE;
		canvas.state.blend_dst = MIPLESS_FACTOR_ZERO;
		canvas.state.alpha_ref = 0.7f;
		canvas.state.units[0].texture = NULL;
		for (int i = 0; i < 8 * 3; i++) {
			canvas.state.alpha_test = i % 8;
			set_scene(i < 8 ? 255 : i < 16 ? 200 : 100);
			compare("alpha test", i);
		}
	}
}

/* Where the passes of trilinear, fog and blending all meet the depth test. */
static void fog_with_every_kind_of_surface(void **state)
{
	for_each_chip() {
		blend_over();
		for (int i = 0; i < 3 * 6; i++) {
			int surface = i / 3;

			set_scene(surface == 3 || surface == 4 ? 190 : 255);
			set_texture(0, MIPLESS_TEXTURE_2D, 64, 64, surface == 5);
			if (!surface)
				canvas.state.units[0].texture = NULL;
			sampler0.mip = surface % 2 ? MIPLESS_MIP_NEAREST : MIPLESS_MIP_LINEAR;
			canvas.state.fog = (struct mipless_fog){
				1 + i % 3, 2, 12, 0.15f, { 250, 240, 200 },
			};
			assert_true(compare("fog", i) || surface > 2);
		}
	}
}

static void second_unit(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 64, 64, false);
		set_texture(1, MIPLESS_TEXTURE_2D, 16, 32, true);
		/* Its level would be the chip's own choice, which is not what is compared. */
		canvas.state.units[1].sampler.mip = MIPLESS_MIP_NONE;
		for (int i = 0; i < 4; i++) {
			canvas.state.units[1].combine = i;
			compare("unit 1", i);
		}
	}
}

static void other_texture_types(void **state)
{
	for_each_chip() {
		set_scene(255);
		for (int i = 0; i < 3 * 3; i++) {
			enum mipless_texture_type type = MIPLESS_TEXTURE_1D + i / 3;

			set_texture(0, type, 32, type == MIPLESS_TEXTURE_1D ? 1 : 32, false);
			sampler0.mip = i % 3 ? i % 3 + 1 : MIPLESS_MIP_NEAREST;
			for (int axis = 0; axis < 3; axis++)
				sampler0.wrap[axis] = type == MIPLESS_TEXTURE_CUBE ? MIPLESS_WRAP_CLAMP :
										     (i + axis) % 3;
			assert_true(compare("type", i) || type != MIPLESS_TEXTURE_1D);
		}
	}
}

static void other_texture_types_take_llvmpipes_level(void **state)
{
	static u8 tints[6][32 * 32 * 32][4];

	for (int i = 0; i < 6 * 32 * 32 * 32; i++) {
		u32 tint = tint_color(i >> 15);

		memcpy(tints[i >> 15][i & 32767], (u8[]){ tint >> 16, tint >> 8, tint, 255 }, 4);
	}

	for_each_chip() {
		set_scene(255);
		canvas.state.units[0].combine = MIPLESS_COMBINE_REPLACE;
		sampler0.bias = 1.5f;
		for (int type = MIPLESS_TEXTURE_1D; type <= MIPLESS_TEXTURE_CUBE; type++) {
			int same = 0;

			descs[0] = (struct mipless_texture_desc){
				type, 32, type == MIPLESS_TEXTURE_1D ? 1 : 32,
				type == MIPLESS_TEXTURE_3D ? 32 : 1,
			};
			for (int i = 0; i < (type == MIPLESS_TEXTURE_CUBE ? 36 : 6); i++)
				descs[0].images[i / 6][i % 6] = tints[i % 6][0];
			canvas_texture(&descs[0]);
			gl_draw();
			draw(MIPLESS_LOD_AUTO);

			for (int y = 0; y < CANVAS_HEIGHT; y++)
				for (int x = 0; x < CANVAS_WIDTH; x++)
					same += pure_color(canvas.picture.at[y][x]) ==
						pure_color(reference.at[y][x]);
			expect(same > CANVAS_PIXELS * 0.95, "type %d: %d pixels agree", type, same);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(gouraud_shading),
		cmocka_unit_test(wrap_modes),
		cmocka_unit_test(odd_sizes),
		cmocka_unit_test(filters),
		cmocka_unit_test(combine_modes),
		cmocka_unit_test(blend_factors_and_alpha_test),
		cmocka_unit_test(fog_with_every_kind_of_surface),
		cmocka_unit_test(second_unit),
		cmocka_unit_test(other_texture_types),
		cmocka_unit_test(other_texture_types_take_llvmpipes_level),
	};

	return cmocka_run_group_tests(tests, gl_open, canvas_close);
}
