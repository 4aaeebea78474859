/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_WARNINGS_H
#define TOOLS_WARNINGS_H

#include <stdbool.h>

#include "util.h"

/* Keeps a warning about the model. One that is kept already is not repeated. */
__printf(1, 2) void warn_later(const char *format, ...);
/* The same, for what may be wrong on many lines: only the first @line is named. */
void warn_of_line(const char *path, unsigned int line, const char *message);
/* Forgets the warnings, after printing them if @print. */
void warnings_end(bool print);

#endif
