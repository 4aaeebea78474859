// SPDX-License-Identifier: MIT
/* Passes dma-bufs between OpenGL and another client of the card, and prints the colours seen. */

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <err.h>
#include <fcntl.h>
#include <gbm.h>
#include <mipless.h>
#include <stdio.h>
#include <xf86drm.h>

#define SIDE	256
/* Enough that the card is still at work when OpenGL looks. */
#define CLEARS	40

#define need(done) do { \
	if (!(done)) \
		errx(1, "%s failed: %s", #done, mipless_error()); \
} while (0)

static EGLDisplay display;
static struct mipless_device *other;
static struct mipless_target *theirs;

static struct gbm_device *open_gl(void)
{
	struct gbm_device *gbm = gbm_create_device(open("/dev/dri/card0", O_RDWR));

	display = eglGetPlatformDisplay(EGL_PLATFORM_GBM_MESA, gbm, NULL);
	need(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
	need(eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, NULL)));
	printf("GL_RENDERER: %s\n", glGetString(GL_RENDERER));
	glViewport(0, 0, SIDE, SIDE);

	return gbm;
}

static GLuint new_texture(void)
{
	GLuint texture;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);

	return texture;
}

static GLuint import(int fd, uint32_t fourcc, uint32_t pitch)
{
	const EGLAttrib attributes[] = {
		EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_LINUX_DRM_FOURCC_EXT, fourcc,
		EGL_DMA_BUF_PLANE0_FD_EXT, fd, EGL_DMA_BUF_PLANE0_OFFSET_EXT, 0,
		EGL_DMA_BUF_PLANE0_PITCH_EXT, pitch, EGL_NONE,
	};
	PFNGLEGLIMAGETARGETTEXTURE2DOESPROC attach =
		(void *)eglGetProcAddress("glEGLImageTargetTexture2DOES");
	EGLImage image = eglCreateImage(display, NULL, EGL_LINUX_DMA_BUF_EXT, NULL, attributes);
	GLuint texture = new_texture();

	need(image);
	attach(GL_TEXTURE_2D, image);

	return texture;
}

static GLuint import_theirs(void)
{
	struct mipless_scanout scanout;
	int fd;

	need(!mipless_device_open(NULL, &other));
	need(!mipless_target_create(other, SIDE, SIDE, 0, &theirs));
	mipless_target_scanout(theirs, &scanout);
	need(!drmPrimeHandleToFD(mipless_device_info(other)->fd, scanout.handle, DRM_RDWR, &fd));

	return import(fd, scanout.fourcc, scanout.pitch);
}

/* Submits, and does not wait. */
static void they_fill(const uint8_t color[4])
{
	for (int i = 0; i < CLEARS; i++)
		need(!mipless_clear(theirs, MIPLESS_CLEAR_COLOR, (uint8_t[4]) { 0 }, 0));
	need(!mipless_clear(theirs, MIPLESS_CLEAR_COLOR, color, 0) && !mipless_flush(other));
}

static void draw_into(GLuint texture)
{
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
	need(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
}

static void we_fill(GLuint texture, float red, float green, float blue)
{
	draw_into(texture);
	glDisable(GL_TEXTURE_2D);
	glColor3f(red, green, blue);
	glRectf(-1, -1, 1, 1);
	glFinish();
}

/* Channels count as 0 or 1, since a chip may keep only five bits. */
static void print_color(const char *name, const uint8_t *rgba)
{
	printf("%s: %d%d%d\n", name, rgba[0] >> 7, rgba[1] >> 7, rgba[2] >> 7);
}

static void sample(const char *name, GLuint texture, GLuint canvas)
{
	uint8_t rgba[4];

	draw_into(canvas);
	glBindTexture(GL_TEXTURE_2D, texture);
	glEnable(GL_TEXTURE_2D);
	glColor3f(1, 1, 1);
	glTexCoord2f(0.5f, 0.5f);
	glRectf(-1, -1, 1, 1);
	glReadPixels(SIDE / 2, SIDE / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
	glFlush();
	print_color(name, rgba);
}

int main(void)
{
	const struct mipless_rect middle = { SIDE / 2, SIDE / 2, 1, 1 };
	struct gbm_device *gbm = open_gl();
	GLuint canvas = new_texture(), texture, framebuffer;
	struct gbm_bo *ours;
	uint8_t rgba[4];

	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB565, SIDE, SIDE, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);

	texture = import_theirs();
	they_fill((uint8_t[4]) { 255, 0, 0 });
	sample("theirs", texture, canvas);
	they_fill((uint8_t[4]) { 0, 255, 0 });
	sample("theirs again", texture, canvas);

	we_fill(texture, 0, 0, 1);
	need(!mipless_target_get(theirs, &middle, rgba));
	print_color("drawn for them", rgba);

	ours = gbm_bo_create(gbm, SIDE, SIDE, GBM_FORMAT_RGB565,
			     GBM_BO_USE_RENDERING | GBM_BO_USE_SCANOUT);
	need(ours);
	we_fill(import(gbm_bo_get_fd(ours), GBM_FORMAT_RGB565, gbm_bo_get_stride(ours)), 1, 1, 0);
	sample("ours", import(gbm_bo_get_fd(ours), GBM_FORMAT_RGB565, gbm_bo_get_stride(ours)),
	       canvas);

	return glGetError() != GL_NO_ERROR;
}
