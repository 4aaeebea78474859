// SPDX-License-Identifier: MIT

#include <stdlib.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include "llvmpipe.h"

/* Fifteen-bit colour alone costs a picture all but about 38 dB. */
#define ALIKE		30
#define MOST_TEXELS	(128 * 64)
#define MOST_TINTED	(64 * 64 * 64)

static const GLenum gl_targets[] = {
	GL_TEXTURE_2D, GL_TEXTURE_1D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP,
};
static const u8 background[4] = { 40, 90, 160, 255 };

static OSMesaContext context;
static struct picture reference;
static struct mipless_texture_desc descs[MIPLESS_MAX_UNITS];
struct mipless_vertex vertices[MOST_VERTICES];
unsigned int vertex_count;

static void gl_target(void *pixels, int width, int height)
{
	assert_true(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, width, height));
	OSMesaPixelStore(OSMESA_Y_UP, 0);
	glViewport(0, 0, width, height);
}

int gl_open(void **state)
{
	/* Mesa keeps its caches to the end. */
	__lsan_disable();
	setenv("GALLIUM_DRIVER", "llvmpipe", 1);
	setenv("LP_NUM_THREADS", "0", 1);
	setenv("GALLIVM_PERF", "no_quad_lod,no_aos_sampling", 1);
	context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
	gl_target(&reference, CANVAS_WIDTH, CANVAS_HEIGHT);
	assert_non_null(strstr((const char *)glGetString(GL_RENDERER), "llvmpipe"));
	__lsan_enable();

	return 0;
}

static void gl_load_texture(const struct mipless_texture_desc *desc)
{
	GLenum target = gl_targets[desc->type];

	for (int i = 0; i < 6 * MIPLESS_MAX_LEVELS; i++) {
		int face = i % 6, level = i / 6;
		int width = (int)desc->width >> level ?: 1,
		    height = (int)desc->height >> level ?: 1;
		const u8 *pixels = desc->images[face][level];

		if (pixels && target == GL_TEXTURE_1D)
			glTexImage1D(target, level, GL_RGBA8, width, 0, GL_RGBA, GL_UNSIGNED_BYTE,
				     pixels);
		else if (pixels && target == GL_TEXTURE_3D)
			glTexImage3D(target, level, GL_RGBA8, width, height,
				     (int)desc->depth >> level ?: 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
				     pixels);
		else if (pixels)
			glTexImage2D(target == GL_TEXTURE_2D ?
					     target :
					     (GLenum)(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face),
				     level, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
				     pixels);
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

static void gl_draw(void *pixels, int width, int height)
{
	static const GLenum factors[] = {
		GL_ZERO, GL_ONE, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
		GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR,
	};
	static const GLint fogs[] = { GL_LINEAR, GL_LINEAR, GL_EXP, GL_EXP2 };
	const struct mipless_state *state = &canvas.state;
	vec4 color = vec_from_bytes(background) / 255, fog = vec_from_bytes(state->fog.color) / 255;

	__lsan_disable();
	gl_target(pixels, width, height);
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

static void draw_scene(enum mipless_lod lod)
{
	mipless_device_reset_stats(canvas.device);
	expect_ok(mipless_clear(canvas.target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH,
				background, 1));
	sampler0.lod = lod;
	canvas_draw(MIPLESS_TRIANGLES, vertices, vertex_count);
}

void draw(enum mipless_lod lod)
{
	draw_scene(lod);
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

bool compare(const char *what, int which)
{
	gl_draw(&reference, CANVAS_WIDTH, CANVAS_HEIGHT);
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

void set_scene(u8 alpha)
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
			{ p[0] * 0.6f + 0.4f, p[1] * 0.5f - p[2] * 0.4f - 1,
			  p[1] * 0.3f + p[2] * 0.2f },
			{ i < 6 ? 250 : 120, 200, i < 6 ? 130 : 255, alpha },
		};
	}
	perspective(canvas.state.matrix, 15);
}

/* The direction of a cube's texel, for @s and @t from -1 to 1. */
static vec4 cube_direction(int face, float s, float t)
{
	const vec4 faces[] = {
		{ 1, -t, -s }, { -1, -t, s }, { s, 1, t },
		{ s, -1, -t }, { s, -t, 1 },  { -s, -t, -1 },
	};

	return faces[face];
}

void set_texture(int unit, enum mipless_texture_type type, unsigned int width,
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
			texel[1] = 128 + 120 * sinf(t);
			texel[2] = 128 + 100 * sinf(s + t + (float)slice * (float)M_PI / 4);
			texel[3] = alpha ? 128 + 127 * cosf(s) : 255;
			for (int c = 0; c < 3 + alpha && type == MIPLESS_TEXTURE_CUBE; c++) {
				vec4 to = cube_direction(face, s / (float)M_PI - 1,
							 t / (float)M_PI - 1);

				texel[c] = 128 + 120 * sinf(2.5f * to[c % 3] + to[(c + 1) % 3] +
							    (float)c);
			}
		}
		desc->images[face][0] = texels[unit][face][0];
	}
	canvas.state.units[unit].texture = canvas_texture(desc);
	if (unit)
		canvas.state.units[0].texture = first;
}

void set_tinted(enum mipless_texture_type type, unsigned int side, bool by_face)
{
	static u8 tints[7][MOST_TINTED][4];
	struct mipless_texture_desc *desc = descs;

	*desc = (struct mipless_texture_desc){
		type,
		side,
		type == MIPLESS_TEXTURE_1D ? 1 : side,
		type == MIPLESS_TEXTURE_3D ? side : 1,
	};
	assert_true(desc->width * desc->height * desc->depth <= MOST_TINTED);
	for (int i = 0; i < 7 && !tints[i][0][3]; i++)
		tint_fill(tints[i], ARRAY_SIZE(tints[i]), i);
	for (int face = 0; face < (type == MIPLESS_TEXTURE_CUBE ? 6 : 1); face++)
		for (int level = 0; side >> level; level++)
			desc->images[face][level] = tints[by_face ? face : level % 7][0];
	canvas_texture(desc);
	canvas.state.units[0].combine = MIPLESS_COMBINE_REPLACE;
}

static u32 tint_of(const u8 *pixel)
{
	int distance = 0;

	for (int i = 0; i < 3; i++)
		distance += abs(pixel[i] - background[i]);

	return distance < 24 ? NO_TINT : pure_color(pixel);
}

const struct tints *draw_tints(void)
{
	static u8 ours[TINTS_PIXELS][4], theirs[TINTS_PIXELS][4];
	static struct tints tints;
	struct mipless_target *small = canvas.target;

	gl_draw(theirs, TINTS_WIDTH, TINTS_HEIGHT);
	expect_ok(mipless_target_create(canvas.device, TINTS_WIDTH, TINTS_HEIGHT,
					MIPLESS_TARGET_DEPTH, &canvas.target));
	draw_scene(MIPLESS_LOD_AUTO);
	expect_ok(mipless_target_read(canvas.target, ours[0]));
	mipless_target_destroy(canvas.target);
	canvas.target = small;
	expect(!canvas.stats->software_triangles, "the chip did not draw it");

	for (int i = 0; i < TINTS_PIXELS; i++) {
		tints.ours[i] = tint_of(ours[i]);
		tints.theirs[i] = tint_of(theirs[i]);
	}

	return &tints;
}

double percent_alike(const struct tints *tints, const bool *mask)
{
	int count = 0, same = 0;

	for (int i = 0; i < TINTS_PIXELS; i++) {
		if (tints->theirs[i] != NO_TINT && (!mask || mask[i])) {
			count++;
			same += tints->ours[i] == tints->theirs[i];
		}
	}
	expect(count >= 1000, "only %d pixels to compare", count);

	return 100.0 * same / count;
}
