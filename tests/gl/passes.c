// SPDX-License-Identifier: MIT
/*
 * Draws a floor twice, in each pair of ways, and counts the pixels that the second pass gets
 * wrong. Some of the ways are the chip's and some are softpipe's. Usage: passes BITS
 */

#include <GL/gl.h>
#include <stdio.h>
#include <string.h>

#include "check/mipless_types.h"
#include "window.h"

#define SIDE	96
#define TEXELS	64
#define CELLS	3
#define VIEWS	6

enum { MIPMAPPED, HOLED, COMBINED, FIRST_WAYS };
enum { OPAQUE, MULTIPLIED, PROJECTED, LOGICAL, SECOND_WAYS };

static GLubyte before[SIDE * SIDE][3], after[SIDE * SIDE][3];

/* With an alpha of 0, every other square of a chequerboard is transparent. */
static GLuint texture(GLubyte red, GLubyte alpha, GLint filter)
{
	static GLubyte texels[TEXELS * TEXELS][4];
	GLuint name;

	for (int i = 0; i < TEXELS * TEXELS; i++)
		memcpy(texels[i],
		       (GLubyte[]){ red, 255, 0, (i / 16 ^ i / TEXELS / 16) & 1 ? alpha : 255 }, 4);
	glGenTextures(1, &name);
	glBindTexture(GL_TEXTURE_2D, name);
	glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, TEXELS, TEXELS, 0, GL_RGBA, GL_UNSIGNED_BYTE,
		     texels);

	return name;
}

static void draw_floor(float repeats, bool projected)
{
	glBegin(GL_QUADS);
	for (int i = 0; i < 4 * CELLS * CELLS; i++) {
		const int column = i / 4 % CELLS + (i % 4 == 1 || i % 4 == 2);
		const int row = i / 4 / CELLS + (i % 4 >= 2);
		const float s = (float)column / CELLS, t = (float)row / CELLS;

		glTexCoord4f(s * repeats, t * repeats, 0, projected ? 1 + s + 0.3f * t : 1);
		glVertex3f(30 * s - 15, -1.5f, -30 * t);
	}
	glEnd();
}

/* Yellow. GL_BLEND takes the environment's colour where the texel is full. */
static void first_pass(int way, int view, const GLuint *textures)
{
	glLoadIdentity();
	glRotatef(67.0f * (float)view, 0, 0, 1);
	glRotatef(7.0f * (float)view, 1, 0.5f, 0);
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	glBindTexture(GL_TEXTURE_2D, textures[way == HOLED]);
	if (way == HOLED) {
		glEnable(GL_ALPHA_TEST);
		glAlphaFunc(GL_GREATER, 0.5f);
	} else if (way == COMBINED) {
		glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_BLEND);
		glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR,
			   (const float[]){ 0.9f, 0.8f, 0, 1 });
		glColor3f(0, 0, 0.1f);
	}
	draw_floor(6, false);
	glPopAttrib();
	glReadPixels(0, 0, SIDE, SIDE, GL_RGB, GL_UNSIGNED_BYTE, before);
}

/* Leaves green and no red, also where it should not have drawn on the blue background. */
static void second_pass(int way, GLenum test, bool write, GLuint green)
{
	glPushAttrib(GL_ALL_ATTRIB_BITS);
	glBindTexture(GL_TEXTURE_2D, green);
	glDepthFunc(test);
	glDepthMask(write);
	if (way == MULTIPLIED) {
		glEnable(GL_BLEND);
		glBlendFunc(GL_DST_COLOR, GL_ZERO);
	} else if (way == LOGICAL) {
		glEnable(GL_COLOR_LOGIC_OP);
		glLogicOp(GL_AND);
	}
	draw_floor(1, way == PROJECTED);
	glPopAttrib();
	glReadPixels(0, 0, SIDE, SIDE, GL_RGB, GL_UNSIGNED_BYTE, after);
}

int main(int argc, char **argv)
{
	GLuint textures[3];

	open_window(SIDE, argc == 2 && !strcmp(argv[1], "16") ? 5 : 8, 0);
	glPixelStorei(GL_PACK_ALIGNMENT, 1);
	glMatrixMode(GL_PROJECTION);
	glFrustum(-0.5, 0.5, -0.5, 0.5, 0.5, 100);
	glMatrixMode(GL_MODELVIEW);
	glEnable(GL_DEPTH_TEST);
	glEnable(GL_TEXTURE_2D);
	glClearColor(0, 0, 1, 1);
	textures[0] = texture(255, 255, GL_LINEAR_MIPMAP_LINEAR);
	textures[1] = texture(255, 0, GL_LINEAR_MIPMAP_NEAREST);
	textures[2] = texture(0, 255, GL_LINEAR);

	for (int pair = 0; pair < FIRST_WAYS * SECOND_WAYS; pair++) {
		const int first = pair / SECOND_WAYS, second = pair % SECOND_WAYS;
		unsigned int covered = 0, missed = 0, stray = 0;

		for (int i = 0; i < 2 * VIEWS; i++) {
			const GLenum test = i < VIEWS ? GL_EQUAL : GL_LEQUAL;
			const bool may_stray = first == HOLED && test == GL_LEQUAL;

			first_pass(first, i % VIEWS, textures);
			second_pass(second, test, i & 1, textures[2]);
			for (int at = 0; at < SIDE * SIDE; at++) {
				covered += before[at][0] > 128;
				missed += after[at][0] > 128;
				stray += before[at][2] > 128 && after[at][2] < 128 && !may_stray;
			}
		}
		printf("%d %d %u %u %u\n", first, second, covered, missed, stray);
	}

	return glGetError() != GL_NO_ERROR;
}
