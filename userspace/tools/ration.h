/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_RATION_H
#define TOOLS_RATION_H

#include <sys/resource.h>

/* A limit on the process's memory that grows with the input. */
struct ration {
	struct rlimit before;
	unsigned long long bytes;
};

void ration_begin(struct ration *ration);
void ration_add_input(struct ration *ration, size_t size);
void ration_end(const struct ration *ration);

#endif
