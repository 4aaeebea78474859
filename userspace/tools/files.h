/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_FILES_H
#define TOOLS_FILES_H

#include <assimp/cfileio.h>

#include "ration.h"
#include "tidy.h"

struct model_files {
	struct aiFileIO io;
	const struct tidied *tidied;
	char *problem;		/* why a file that exists was not opened; the caller frees it */
	struct ration ration;
};

void model_files_init(struct model_files *files, const struct tidied *tidied);

#endif
