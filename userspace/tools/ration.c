// SPDX-License-Identifier: MIT
/*
 * assimp believes the counts in a file's header, so a hundred bytes can make it
 * fill gigabytes. Under a limit, that allocation fails at once.
 */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "ration.h"

/* A small file may ask for subdivision: one of assimp's samples takes 140 MiB. */
#define BASE_BYTES	(256ULL << 20)
/* Enough for a zipped XML file that is unpacked and parsed whole. */
#define BYTES_A_BYTE	1024ULL

static unsigned long long bytes_in_use(void)
{
	FILE *file = fopen("/proc/self/statm", "r");
	char line[128], *field = line;
	unsigned long long pages = 0;

	if (!file)
		return 0;
	/* The sixth field counts data and stack. */
	if (fgets(line, sizeof(line), file))
		for (int i = 0; i < 6; i++)
			pages = strtoull(field, &field, 10);
	fclose(file);

	return pages * sysconf(_SC_PAGESIZE);
}

void ration_begin(struct ration *ration)
{
	getrlimit(RLIMIT_DATA, &ration->before);
	ration->bytes = bytes_in_use() + BASE_BYTES;
}

void ration_add_input(struct ration *ration, size_t size)
{
	struct rlimit limit = ration->before;

	ration->bytes += BYTES_A_BYTE * size;
	if (ration->bytes < limit.rlim_cur)
		limit.rlim_cur = ration->bytes;
	setrlimit(RLIMIT_DATA, &limit);
}

void ration_end(const struct ration *ration)
{
	setrlimit(RLIMIT_DATA, &ration->before);
}
