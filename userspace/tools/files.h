/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_FILES_H
#define TOOLS_FILES_H

#include <assimp/cfileio.h>

#include "ration.h"

#define MAX_FILE_MIB	1024

struct model_files {
	struct aiFileIO io;
	const char *model;
	char *missing;		/* a material library that was not found; the caller frees it */
	char *too_large;	/* likewise, a file past the limit */
	struct ration ration;
};

void model_files_init(struct model_files *files, const char *model);

#endif
