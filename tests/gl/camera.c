// SPDX-License-Identifier: MIT
/*
 * Preloaded into an SDL2 game, so that two renderers draw the same frames: its
 * clock steps by a fixed time each frame. After CAMERA_FRAMES frames the last is
 * saved as CAMERA_PICTURE or held for CAMERA_HOLD, and the game is asked to quit.
 */

#include <GL/gl.h>
#include <SDL2/SDL.h>
#include <dlfcn.h>
#include <time.h>

#pragma GCC visibility push(default)

#define FRAME_MS	100
/* Loading and the first upload of each texture are not timed. */
#define WARM_FRAMES	5

static int frames;

Uint32 SDL_GetTicks(void)
{
	static int before;

	/* A game may wait for time to pass before its first frame. */
	before += !frames;

	return (before + frames) * FRAME_MS;
}

void SDL_Delay(Uint32 ms)
{
}

static double cpu_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void save(SDL_Window *window, const char *name)
{
	FILE *file = fopen(name, "w");
	int width, height;
	GLubyte *pixels;

	SDL_GL_GetDrawableSize(window, &width, &height);
	pixels = calloc((size_t)width * height, 3);
	if (!file || !pixels) {
		perror(name);
		exit(1);
	}

	glPixelStorei(GL_PACK_ALIGNMENT, 1);
	glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
	fprintf(file, "P6 %d %d 255\n", width, height);
	while (height--)
		fwrite(pixels + (size_t)height * width * 3, 3, width, file);
	if (ferror(file) || fclose(file)) {
		perror(name);
		exit(1);
	}
	free(pixels);
}

void SDL_GL_SwapWindow(SDL_Window *window)
{
	void (*swap)(SDL_Window *window) = dlsym(RTLD_NEXT, "SDL_GL_SwapWindow");
	const char *picture = getenv("CAMERA_PICTURE");
	long last = strtol(getenv("CAMERA_FRAMES") ?: "0", NULL, 10);
	SDL_Event quit = { .type = SDL_QUIT };
	static double start;

	/* Swapping an off-screen window does not draw what is pending. */
	glFinish();
	if (++frames == WARM_FRAMES)
		start = cpu_ms();
	if (frames != last) {
		swap(window);
		return;
	}

	printf("GL_RENDERER: %s\n", glGetString(GL_RENDERER));
	if (frames > WARM_FRAMES)
		printf("CPU ms a frame: %.3f\n", (cpu_ms() - start) / (frames - WARM_FRAMES));
	if (picture)
		save(window, picture);
	swap(window);

	if (getenv("CAMERA_HOLD")) {
		printf("on screen until Enter\n");
		fflush(stdout);
		getchar();
	}
	SDL_PushEvent(&quit);
}
