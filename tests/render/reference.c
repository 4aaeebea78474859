// SPDX-License-Identifier: MIT
/*
 * mipless render and mipless bench, drawn by Mesa: the same options, loader and
 * camera, with --sim llvmpipe (the default) or --sim softpipe.
 */
#include <string.h>

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include "tools/output.h"
#include "tools/scene.h"
#include "tools/timing.h"
#include "tools/tint.h"
#include "tools/util.h"

struct reference {
	struct scene scene;
	GLuint *textures;
	GLuint (*buffers)[2];	/* each mesh's vertices and indices */
};

static OSMesaContext open_context(const struct options *options, uint8_t *pixels)
{
	const char *driver = options->sim ?: "llvmpipe", *renderer;
	OSMesaContext context;

	/* OSMesa crashes on a name that it does not know. */
	if (strcmp(driver, "llvmpipe") != 0 && strcmp(driver, "softpipe") != 0)
		errx(EXIT_USAGE, "--sim is '%s', not llvmpipe or softpipe", driver);

	setenv("GALLIUM_DRIVER", driver, 1);
	setenv("LP_NUM_THREADS", "0", 1);
	context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 0, 0, NULL);
	if (!context ||
	    !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, options->width, options->height))
		errx(EXIT_FAILURE, "OSMesa cannot draw with %s", driver);
	OSMesaPixelStore(OSMESA_Y_UP, 0);

	renderer = (const char *)glGetString(GL_RENDERER);
	if (!strstr(renderer, driver))
		errx(EXIT_FAILURE, "GL_RENDERER is '%s', not %s", renderer, driver);
	return context;
}

static void set_sampler(const struct mipless_sampler *sampler)
{
	static const GLenum filters[MIPLESS_MIP_COUNT][2] = {
		[MIPLESS_MIP_NEAREST] = { GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_NEAREST },
		[MIPLESS_MIP_LINEAR] = { GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR },
		[MIPLESS_MIP_NONE] = { GL_NEAREST, GL_LINEAR },
	};

	if (sampler->mip == MIPLESS_MIP_DITHER || sampler->bias_mode != MIPLESS_BIAS_GL ||
	    sampler->anisotropy > 1)
		errx(EXIT_USAGE, "core OpenGL has no dithered mipmaps, Glide bias or anisotropy");

	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
			filters[sampler->mip][sampler->min_filter]);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
			filters[MIPLESS_MIP_NONE][sampler->mag_filter]);
	glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, sampler->bias);
}

static void upload_level(const struct image *image, unsigned int level, const uint8_t *pixels)
{
	glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, (image->width >> level) ?: 1,
		     (image->height >> level) ?: 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
}

static void upload_texture(const struct image *image, bool tinted)
{
	if (!tinted) {
		upload_level(image, 0, image->pixels);
		glGenerateMipmap(GL_TEXTURE_2D);
		return;
	}
	for (unsigned int level = 0; level < tint_levels(image->width, image->height); level++) {
		uint8_t *pixels = tint_pixels(image->width, image->height, level);

		upload_level(image, level, pixels);
		free(pixels);
	}
}

static void bind_buffers(const GLuint *buffers)
{
	glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
}

static void upload(struct reference *reference, const struct options *options)
{
	const struct scene *scene = &reference->scene;

	reference->textures = xcalloc(scene->texture_count, sizeof(*reference->textures));
	glGenTextures(scene->texture_count, reference->textures);
	for (unsigned int i = 0; i < scene->texture_count; i++) {
		if (!scene->textures[i].image.pixels)
			continue;
		glBindTexture(GL_TEXTURE_2D, reference->textures[i]);
		set_sampler(&options->sampler);
		upload_texture(&scene->textures[i].image, options->tint_levels);
	}

	reference->buffers = xcalloc(scene->mesh_count, sizeof(*reference->buffers));
	for (unsigned int i = 0; i < scene->mesh_count; i++) {
		const struct scene_mesh *mesh = &scene->meshes[i];

		glGenBuffers(2, reference->buffers[i]);
		bind_buffers(reference->buffers[i]);
		glBufferData(GL_ARRAY_BUFFER, mesh->vertex_count * sizeof(*mesh->vertices),
			     mesh->vertices, GL_STATIC_DRAW);
		glBufferData(GL_ELEMENT_ARRAY_BUFFER, mesh->index_count * sizeof(*mesh->indices),
			     mesh->indices, GL_STATIC_DRAW);
	}

	glLoadMatrixf(scene->matrix);
	glEnable(GL_DEPTH_TEST);
	glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_TEXTURE_COORD_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
}

static void bind_texture(const struct scene_mesh *mesh, GLuint texture)
{
	static const GLenum wraps[] = {
		[MIPLESS_WRAP_REPEAT] = GL_REPEAT,
		[MIPLESS_WRAP_CLAMP] = GL_CLAMP_TO_EDGE,
		[MIPLESS_WRAP_MIRROR] = GL_MIRRORED_REPEAT,
	};

	glBindTexture(GL_TEXTURE_2D, texture);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[mesh->wrap[0]]);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[mesh->wrap[1]]);
	glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mesh->white ? GL_REPLACE : GL_MODULATE);
}

#define STRIDE		sizeof(struct mipless_vertex)
#define FIELD(name)	((void *)offsetof(struct mipless_vertex, name))

static int draw_frame(void *data)
{
	const struct reference *reference = data;
	GLenum error;

	glDepthMask(GL_TRUE);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	for (unsigned int i = 0; i < reference->scene.mesh_count; i++) {
		const struct scene_mesh *mesh = &reference->scene.meshes[i];

		(mesh->texture >= 0 ? glEnable : glDisable)(GL_TEXTURE_2D);
		if (mesh->texture >= 0)
			bind_texture(mesh, reference->textures[mesh->texture]);
		(mesh->blend ? glEnable : glDisable)(GL_BLEND);
		glDepthMask(mesh->depth_write);

		bind_buffers(reference->buffers[i]);
		glVertexPointer(4, GL_FLOAT, STRIDE, FIELD(position));
		glTexCoordPointer(2, GL_FLOAT, STRIDE, FIELD(texcoord));
		glColorPointer(4, GL_UNSIGNED_BYTE, STRIDE, FIELD(color));
		glDrawElements(GL_TRIANGLES, mesh->index_count, GL_UNSIGNED_INT, NULL);
	}
	glFinish();

	error = glGetError();
	return error ? fail("OpenGL error %#x", error) : 0;
}

static int render(struct reference *reference, const struct options *options, uint8_t *pixels)
{
	struct output output = { };

	return outputs_close(&output, 1, draw_frame(reference) ?:
			     output_open(&output, options->output, options->model) ?:
			     output_picture(&output, pixels, options->width, options->height));
}

static int bench(struct reference *reference, const struct options *options)
{
	struct output output = { };
	struct timing timing;
	int status = timing_measure(&timing, options->frames, draw_frame, reference);

	if (status)
		return status;
	timing_print(&timing);
	if (options->stats)
		status = output_open(&output, options->stats, options->model);
	if (output.stream) {
		fputs("{\n", output.stream);
		timing_write_json(&timing, output.stream);
		fprintf(output.stream, "  \"renderer\": \"%s\"\n}\n", glGetString(GL_RENDERER));
	}
	return outputs_close(&output, 1, status);
}

int main(int argc, char **argv)
{
	struct reference reference = { };
	struct options options;
	OSMesaContext context;
	uint8_t *pixels;
	int status;

	options_parse(&options, argc, argv);
	if (!options.model || options.show)
		return misuse("the reference only renders to a file, or benchmarks");

	pixels = xcalloc(options.width * options.height, 4);
	context = open_context(&options, pixels);
	status = scene_load(&reference.scene, &options);
	if (!status) {
		upload(&reference, &options);
		status = options.output ? render(&reference, &options, pixels) :
					  bench(&reference, &options);
	}

	OSMesaDestroyContext(context);
	scene_free(&reference.scene);
	free(reference.textures);
	free(reference.buffers);
	free(pixels);
	return status;
}
