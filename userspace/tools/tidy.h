/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_TIDY_H
#define TOOLS_TIDY_H

#include "mtl.h"

/* What assimp reads in place of a model file. */
struct tidied {
	char *name;		/* the model's path, with the extension of its format */
	struct text model;	/* no data: assimp reads the file itself */
	struct text library;	/* an OBJ file's MERGED_LIBRARY */
	struct mtl_set materials;
};

int tidy_model(struct tidied *tidied, const char *path);
void tidied_free(struct tidied *tidied);
/* Can a file of this name be text? Binary data may begin like a byte-order mark. */
bool has_text_extension(const char *path);
/* Has assimp a reader for it? */
bool has_known_extension(const char *path);

/* One for each format. They rewrite @text, which is decoded, into tidied->model. */
int tidy_obj(struct tidied *tidied, const char *path, const struct text *text);
int tidy_ply(struct tidied *tidied, const char *path, const struct text *text);
int tidy_off(struct tidied *tidied, const char *path, const struct text *text);
int tidy_stl(struct tidied *tidied, const char *path, const struct text *text);

bool is_binary_stl(const struct text *text);

#endif
