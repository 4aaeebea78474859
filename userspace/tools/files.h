/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_FILES_H
#define TOOLS_FILES_H

#include <assimp/cfileio.h>

struct model_files {
	struct aiFileIO io;
	const char *model;
	char *missing;		/* a material library that was not found; the caller frees it */
};

void model_files_init(struct model_files *files, const char *model);

#endif
