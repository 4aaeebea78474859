// SPDX-License-Identifier: MIT
/* Small OpenGL scenes, each about one feature. Usage: scenes NAME BITS >picture.ppm */

#define GL_GLEXT_PROTOTYPES

#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check/mipless_types.h"
#include "window.h"

#define SIDE	128
#define TEXELS	64

/* Eight patches a side, in smooth colours; each level is made from the one before. */
static void texture(GLenum target, GLenum format, int seed)
{
	static GLubyte texels[TEXELS][TEXELS][4];
	GLenum kind = target == GL_TEXTURE_2D ? target : GL_TEXTURE_CUBE_MAP;

	for (int y = 0; y < TEXELS; y++) {
		for (int x = 0; x < TEXELS; x++) {
			int on = (x / 16 + y / 16 + seed) & 1;

			texels[y][x][seed % 3] = on ? 250 : 60;
			texels[y][x][(seed + 1) % 3] = 64 + 3 * x;
			texels[y][x][(seed + 2) % 3] = 255 - 3 * y;
			texels[y][x][3] = y / 16 & 1 ? 255 : 68 * (x / 16);
		}
	}
	glEnable(kind);
	glTexParameteri(kind, GL_GENERATE_MIPMAP, GL_TRUE);
	glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
	glTexImage2D(target, 0, (GLint)format, TEXELS, TEXELS, 0, GL_RGBA, GL_UNSIGNED_BYTE,
		     texels);
}

/* How much of the second colour goes into the first. */
static float folded;
/* Renderers split a quad differently, which shows once its colours are clamped. */
static GLenum wall_primitive = GL_QUADS;

/* A wall that leans away, with a colour for each corner. */
static void wall(float left, float right, float z, float alpha)
{
	static const float colors[4][3] = { { 1, 1, 0.5f }, { 1, 0.5f, 1 }, { 0.5f, 0.5f, 1 },
					    { 0.5f, 1, 0.5f } };

	glBegin(wall_primitive);
	for (int i = 0; i < 4; i++) {
		float s = i == 1 || i == 2, t = i >= 2;
		const float second[] = { 0.5f * s, 0.2f, 0.5f * t };

		glColor4f(colors[i][0] + folded * second[0], colors[i][1] + folded * second[1],
			  colors[i][2] + folded * second[2], alpha);
		glSecondaryColor3fv(second);
		glTexCoord2f(s, t);
		glMultiTexCoord2f(GL_TEXTURE1, 0.5f * t, 0.5f * s);
		glVertex3f(left + (right - left) * s, -1.7f + 3.6f * t, z - 0.4f * t);
	}
	glEnd();
}

static void untextured(void)
{
	wall(-1.8f, 1.8f, -2, 1);
}

static void flat(void)
{
	glShadeModel(GL_FLAT);
	untextured();
}

static void combined(GLenum format, GLint mode)
{
	texture(GL_TEXTURE_2D, format, 0);
	glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode);
	untextured();
}

static void replace(void)
{
	combined(GL_RGB, GL_REPLACE);
}

static void modulate(void)
{
	combined(GL_RGB, GL_MODULATE);
}

static void decal(void)
{
	combined(GL_RGBA, GL_DECAL);
}

static void add(void)
{
	combined(GL_LUMINANCE, GL_ADD);
}

static void env_blend(void)
{
	combined(GL_RGB, GL_BLEND);
}

static void fogged(GLint mode, float density)
{
	glEnable(GL_FOG);
	glFogi(GL_FOG_MODE, mode);
	glFogf(GL_FOG_DENSITY, density);
	glFogf(GL_FOG_START, 1.9f);
	glFogf(GL_FOG_END, 2.5f);
	glFogfv(GL_FOG_COLOR, (const float[]){ 0.1f, 0.9f, 0.3f, 1 });
	modulate();
}

static void fog_linear(void)
{
	fogged(GL_LINEAR, 1);
}

static void fog_exp(void)
{
	fogged(GL_EXP, 0.2f);
}

static void fog_exp2(void)
{
	fogged(GL_EXP2, 0.55f);
}

static void over(void)
{
	glEnable(GL_BLEND);
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void blend(void)
{
	wall(-1.8f, 0.5f, -2.5f, 1);
	over();
	wall(-0.5f, 1.8f, -2, 0.5f);
}

static void faded_sprite(void)
{
	over();
	texture(GL_TEXTURE_2D, GL_RGBA, 1);
	wall(-1.8f, 1.8f, -2, 0.6f);
}

static void alpha_test(void)
{
	glEnable(GL_ALPHA_TEST);
	glAlphaFunc(GL_GREATER, 0.4f);
	combined(GL_RGBA, GL_REPLACE);
}

static void scissor(void)
{
	glEnable(GL_SCISSOR_TEST);
	glScissor(20, 8, 64, 80);
	glClearColor(1, 0, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	wall(-0.4f, 1.8f, -2, 1);
}

static void depth(void)
{
	wall(-1.8f, 0.5f, -2, 1);
	glRotatef(180, 0, 0, 1);
	wall(-1.8f, 1, -2, 1);
}

static void cull(void)
{
	glEnable(GL_CULL_FACE);
	wall(-1.8f, 0, -2, 1);
	wall(1.8f, 0, -2, 1);
}

static void polygon_offset(void)
{
	untextured();
	glEnable(GL_POLYGON_OFFSET_FILL);
	glPolygonOffset(-1, -2);
	texture(GL_TEXTURE_2D, GL_RGB, 1);
	wall(-1, 1, -2, 1);
}

static void grid(GLenum primitive)
{
	glLoadIdentity();
	glOrtho(0, SIDE, 0, SIDE, -1, 1);
	glBegin(primitive);
	for (int i = 0; i < 40; i++) {
		glColor3f(1, (float)i / 40, (float)(i & 1));
		glVertex2f((float)(i * 37 % 120) + 4.3f, (float)(i * 53 % 120) + 4.3f);
	}
	glEnd();
}

static void lines(void)
{
	grid(GL_LINE_LOOP);
}

static void points(void)
{
	glPointSize(7);
	grid(GL_POINTS);
}

static void second_texture(GLenum format, GLint mode)
{
	glActiveTexture(GL_TEXTURE1);
	glBindTexture(GL_TEXTURE_2D, 1);
	texture(GL_TEXTURE_2D, format, 1);
	glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glActiveTexture(GL_TEXTURE0);
	texture(GL_TEXTURE_2D, GL_RGB, 0);
	depth();
}

static void lightmap(void)
{
	second_texture(GL_RGB, GL_MODULATE);
}

static void grey_lightmap(void)
{
	second_texture(GL_LUMINANCE, GL_MODULATE);
}

static void glow(void)
{
	second_texture(GL_RGB, GL_ADD);
}

static void specular(void)
{
	wall_primitive = GL_TRIANGLE_FAN;
	glEnable(GL_COLOR_SUM);
	modulate();
}

static void single_color(void)
{
	wall_primitive = GL_TRIANGLE_FAN;
	folded = 1;
	modulate();
}

static void projected(void)
{
	glMatrixMode(GL_TEXTURE);
	glLoadMatrixf((const float[]){ 2, 0, 0, 1, 0, 2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.8f });
	replace();
}

static void cube(void)
{
	for (int face = 0; face < 6; face++)
		texture(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, GL_RGB, face);
	glMatrixMode(GL_TEXTURE);
	glTranslatef(-0.5f, -0.5f, 0.3f);
	untextured();
}

static void use_shader(GLenum kind, const char *source)
{
	GLuint shader = glCreateShader(kind), program = glCreateProgram();

	glShaderSource(shader, 1, &source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
	glLinkProgram(program);
	glUseProgram(program);
}

static void branching(void)
{
	use_shader(GL_VERTEX_SHADER,
		   "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color;"
		   "for (float x = gl_Vertex.x; x > 0.0; x -= 1.0) gl_FrontColor *= 0.75; }");
	untextured();
}

/* A dome under a spotlight, with a highlight. */
static void lit(void)
{
	static const float white[] = { 1, 1, 1, 1 };

	glEnable(GL_LIGHTING);
	glEnable(GL_LIGHT0);
	glEnable(GL_NORMALIZE);
	glLightfv(GL_LIGHT0, GL_POSITION, (const float[]){ 0.5f, 0.3f, 0, 1 });
	glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 40);
	glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.1f);
	glMaterialfv(GL_FRONT, GL_SPECULAR, white);
	glMaterialf(GL_FRONT, GL_SHININESS, 30);

	for (int row = 0; row < 20; row++) {
		glBegin(GL_TRIANGLE_STRIP);
		for (int i = 0; i < 42; i++) {
			int column = i / 2;
			float x = (float)column / 5 - 2, y = (float)(row + !(i & 1)) / 5 - 2;

			glNormal3f(x, y, 2);
			glVertex3f(x, y, -2 - (x * x + y * y) / 8);
		}
		glEnd();
	}
}

/* A small dark patch on a translucent wall, as games draw a shadow. */
static void shadow(void)
{
	static GLubyte texels[8][8];

	memset(texels, 255, sizeof(texels));
	for (int i = 1; i < 7; i++)
		memset(&texels[i][1], 0, 6);
	glActiveTexture(GL_TEXTURE1);
	glBindTexture(GL_TEXTURE_2D, 1);
	glEnable(GL_TEXTURE_2D);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 8, 8, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE,
		     texels);
	glMatrixMode(GL_TEXTURE);
	glTranslatef(-0.5f, -1, 0);
	glScalef(5, 5, 1);
	glActiveTexture(GL_TEXTURE0);
	texture(GL_TEXTURE_2D, GL_RGB, 2);
	over();
	wall(-1.8f, 1.8f, -2, 0.75f);
}

/* Each side must see the other's colours and depths. */
static void in_turns(void)
{
	wall(-1.8f, -0.2f, -2.2f, 1);
	use_shader(GL_FRAGMENT_SHADER,
		   "void main() { gl_FragColor = fract(3.0 * gl_Color.gbra); }");
	wall(-3, 1, -2.4f, 1);
	wall(-1.2f, -0.8f, -2, 1);
	glUseProgram(0);
	wall(-2.6f, 2.6f, -2.8f, 1);
	wall(0, 0.4f, -2, 1);
}

static void copied(void)
{
	wall(-1.8f, 0, -2, 1);
	glEnable(GL_TEXTURE_2D);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, SIDE, SIDE, 0);
	wall(0.2f, 1.8f, -2, 1);
}

static void updated(void)
{
	static const GLubyte black[32 * 32];

	texture(GL_TEXTURE_2D, GL_RGB, 0);
	wall(-1.8f, 0, -2, 1);
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 32, 32, GL_LUMINANCE, GL_UNSIGNED_BYTE, black);
	wall(0, 1.8f, -2, 1);
}

/* Its alpha is drawn too, and then shown by blending. */
static void to_texture(void)
{
	glBindTexture(GL_TEXTURE_2D, 1);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE, SIDE, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
	glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
	glFramebufferTexture2DEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
	glClearColor(1, 1, 1, 0);
	glClear(GL_COLOR_BUFFER_BIT);
	wall(-1.6f, 0, -2, 1);
	wall(0.2f, 1.6f, -2, 0.47f);
	glBindFramebufferEXT(GL_FRAMEBUFFER, 0);
	over();
	glEnable(GL_TEXTURE_2D);
	untextured();
}

/* Shows the depth buffer. */
static void read_depth(void)
{
	static float depths[SIDE][SIDE];

	depth();
	glReadPixels(0, 0, SIDE, SIDE, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
	glDisable(GL_DEPTH_TEST);
	glWindowPos2i(0, 0);
	glDrawPixels(SIDE, SIDE, GL_LUMINANCE, GL_FLOAT, depths);
}

static void stencil(void)
{
	glEnable(GL_STENCIL_TEST);
	glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
	glStencilFunc(GL_EQUAL, 0, 1);
	glColorMask(0, 0, 0, 0);
	wall(-0.6f, 0.6f, -3, 1);
	glColorMask(1, 1, 1, 1);
	untextured();
}

/* A floor whose levels are red, green and blue in turn. */
static void levels(void)
{
	static GLubyte texels[TEXELS * TEXELS][3];

	for (int level = 0; TEXELS >> level; level++) {
		for (int i = 0; i < TEXELS * TEXELS * 3; i++)
			texels[i / 3][i % 3] = i % 3 == level % 3 ? 255 : 0;
		glTexImage2D(GL_TEXTURE_2D, level, GL_RGB, TEXELS >> level, TEXELS >> level, 0,
			     GL_RGB, GL_UNSIGNED_BYTE, texels);
	}
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
	glEnable(GL_TEXTURE_2D);
	glBegin(GL_TRIANGLE_STRIP);
	for (int i = 0; i < 4; i++) {
		float x = i & 1 ? 9 : -9, z = i & 2 ? -9 : 0;

		glTexCoord2f(x, z);
		glVertex3f(x, -1, z);
	}
	glEnd();
}

#define SCENE(draw)	{ #draw, draw }

static const struct {
	const char *name;
	void (*draw)(void);
} scenes[] = {
	SCENE(untextured), SCENE(flat), SCENE(replace), SCENE(modulate), SCENE(decal), SCENE(add),
	SCENE(env_blend), SCENE(fog_linear), SCENE(fog_exp), SCENE(fog_exp2), SCENE(blend),
	SCENE(faded_sprite), SCENE(alpha_test), SCENE(scissor), SCENE(depth), SCENE(cull),
	SCENE(polygon_offset), SCENE(lines), SCENE(points), SCENE(lightmap), SCENE(grey_lightmap),
	SCENE(glow), SCENE(specular), SCENE(projected), SCENE(cube), SCENE(in_turns),
	SCENE(copied), SCENE(updated), SCENE(to_texture), SCENE(read_depth), SCENE(stencil),
	SCENE(branching), SCENE(lit), SCENE(shadow), SCENE(single_color), SCENE(levels),
};

int main(int argc, char **argv)
{
	static GLubyte pixels[SIDE][SIDE][3];

	for (size_t i = 0; i < ARRAY_SIZE(scenes); i++) {
		if (argc != 3 || strcmp(argv[1], scenes[i].name) != 0)
			continue;

		open_window(SIDE, strcmp(argv[2], "16") ? 8 : 5, scenes[i].draw == stencil);
		glClearColor(0.1f, 0.2f, 0.3f, 1);
		glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
		if (getenv("SCENE_UNDITHERED"))
			glDisable(GL_DITHER);
		glEnable(GL_DEPTH_TEST);
		glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
		glMatrixMode(GL_PROJECTION);
		glFrustum(-1, 1, -1, 1, 1, 10);
		scenes[i].draw();

		glReadPixels(0, 0, SIDE, SIDE, GL_RGB, GL_UNSIGNED_BYTE, pixels);
		printf("P6 %d %d 255\n", SIDE, SIDE);
		fwrite(pixels, sizeof(pixels), 1, stdout);
		return glGetError() != GL_NO_ERROR;
	}
	fprintf(stderr, "usage: scenes NAME 16|32\n");

	return 2;
}
