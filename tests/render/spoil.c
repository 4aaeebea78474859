// SPDX-License-Identifier: MIT
/* Preloaded into the tool, this imitates the faults that no model has. SPOIL names one. */
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <mipless.h>

#define REAL(function)	((typeof(function) *)dlsym(RTLD_NEXT, #function))

static bool spoils(const char *fault)
{
	return !strcmp(getenv("SPOIL") ?: "", fault);
}

int mipless_clear(struct mipless_target *target, unsigned int buffers, const uint8_t color[4],
		  float depth)
{
	return spoils("clears") ? 0 : REAL(mipless_clear)(target, buffers, color, depth);
}

int mipless_draw(struct mipless_target *target, const struct mipless_state *state,
		 const struct mipless_mesh *mesh)
{
	struct mipless_vertex *vertices = calloc(mesh->vertex_count, sizeof(*vertices));
	struct mipless_mesh spoilt = *mesh;
	int error;

	if (!vertices)
		return -ENOMEM;
	for (unsigned int i = 0; i < mesh->vertex_count; i++) {
		vertices[i] = mesh->vertices[i];
		if (spoils("texels"))
			vertices[i].texcoord[0] += 0.125f;
		if (spoils("depths") && state->depth_test != MIPLESS_EQUAL)
			vertices[i].position[2] *= -0.5f;
		if (spoils("reds"))
			vertices[i].color[0] ^= 255;
	}
	spoilt.vertices = vertices;
	if (spoils("triangles"))
		spoilt.vertex_count -= 3;

	error = REAL(mipless_draw)(target, state, &spoilt);
	free(vertices);
	return error;
}

/* Only probes read depths, so no check fails with them. */
int mipless_target_get_depth(struct mipless_target *target, const struct mipless_rect *rect,
			     uint16_t *depths)
{
	return spoils("errors") ? -EIO : REAL(mipless_target_get_depth)(target, rect, depths);
}
