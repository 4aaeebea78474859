/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_ENCODING_H
#define TOOLS_ENCODING_H

#include <stdbool.h>

#include "text.h"

#define DAMAGED_TEXT	"is damaged UTF-16 or UTF-32 text"

/* Turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark. Fails on damaged text. */
bool text_decode(struct text *text);

bool is_ascii(const char *name);
/* These return allocated strings. A name that is not UTF-8 is taken for Windows-1252. */
char *name_to_utf8(const char *name);
/* The same for two names that differ only in letter case or encoding. */
char *name_fold(const char *name);

#endif
