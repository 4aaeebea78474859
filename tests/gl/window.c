// SPDX-License-Identifier: MIT

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>

#include "window.h"

void open_window(int side, int red_bits, int stencil_bits)
{
	const EGLint wanted[] = {
		EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
		EGL_DEPTH_SIZE, 16, EGL_STENCIL_SIZE, stencil_bits, EGL_NONE,
	};
	const EGLint size[] = { EGL_WIDTH, side, EGL_HEIGHT, side, EGL_NONE };
	EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
	EGLConfig configs[256];
	EGLint count = 0, bits;

	if (eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API))
		eglChooseConfig(display, wanted, configs, 256, &count);

	for (int i = 0; i < count; i++) {
		EGLSurface surface;

		if (!eglGetConfigAttrib(display, configs[i], EGL_RED_SIZE, &bits) ||
		    bits != red_bits)
			continue;
		surface = eglCreatePbufferSurface(display, configs[i], size);
		if (eglMakeCurrent(display, surface, surface,
				   eglCreateContext(display, configs[i], NULL, NULL))) {
			fprintf(stderr, "GL_RENDERER: %s\n", glGetString(GL_RENDERER));
			return;
		}
	}
	fprintf(stderr, "no such window\n");
	exit(1);
}
