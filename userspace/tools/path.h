/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_PATH_H
#define TOOLS_PATH_H

#include <stdbool.h>
#include <stddef.h>

/* assimp's name for the skin of a Quake model that names none. */
#define UNNAMED_SKIN "$texture_dummy.bmp"

bool path_is_file(const char *path);
/* What follows the last slash or backslash. */
const char *path_last(const char *path);
/* What follows the last dot of that, or an empty string. */
const char *path_extension(const char *path);
/* Up to and with the last slash. */
size_t path_folder_length(const char *path);

/*
 * Finds a file that @model names, though the name was written on another
 * system. These return an allocated path, or NULL.
 */
char *path_find_beside(const char *model, const char *name);
/* Also tries without the name's leading folders. */
char *path_find(const char *model, const char *name);
/* Also tries without escapes, and with a material library's extension. */
char *path_find_library(const char *model, const char *name);
/* Also tries other image formats, and a "textures" folder. */
char *path_find_texture(const char *model, const char *name);

/* Would path_find_beside() find it? */
bool path_is_beside(const char *model, const char *name);

#endif
