/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_PATH_H
#define TOOLS_PATH_H

#include <stdbool.h>

/* assimp's name for the skin of a Quake model that names none. */
#define UNNAMED_SKIN "$texture_dummy.bmp"

bool path_is_file(const char *path);
/* What follows the last slash or backslash. */
const char *path_last(const char *path);

/*
 * Finds a file that @model names, though the name was written on another
 * system. These return an allocated path, or NULL.
 */
char *path_find(const char *model, const char *name);
/* Also tries other image formats, and a "textures" folder. */
char *path_find_texture(const char *model, const char *name);

#endif
