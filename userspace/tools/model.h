/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_MODEL_H
#define TOOLS_MODEL_H

#include "scene.h"
#include "tidy.h"

/* A model as assimp has read it, from which a scene is made. */
struct model {
	const char *path;
	struct tidied tidied;
	const struct aiScene *source;
};

struct material {
	bool loaded;
	float color[4];
	int texture;		/* index, or -1 */
	unsigned int uv_channel;
	struct placement placement;
	enum mipless_wrap wrap[2];
};

/* @model is to be freed even if this fails. */
int import_model(struct model *model, const char *path);
void model_free(struct model *model);
void material_load(struct material *material, struct scene *scene, const struct model *model,
		   unsigned int index);

#endif
