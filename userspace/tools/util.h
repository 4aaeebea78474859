/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_UTIL_H
#define TOOLS_UTIL_H

#include <err.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <time.h>

/*
 * Throughout the tool, a function that returns int gives an exit status, and
 * has printed the reason if that is not 0.
 */
#define EXIT_USAGE	2

#define fail(...)	(warnx(__VA_ARGS__), EXIT_FAILURE)
#define misuse(...)	(warnx(__VA_ARGS__), EXIT_USAGE)

#define __printf(a, b)	__attribute__((__format__(printf, a, b)))
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))

/* These end the program when memory runs out. */
void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *old, size_t count, size_t size);
__printf(1, 2) char *xasprintf(const char *format, ...);
__printf(1, 0) char *xvasprintf(const char *format, va_list args);

/* Adds @word to a comma-separated list, which starts as NULL. */
void list_append(char **list, const char *word);
/* Makes text from a file safe to print on one line. */
char *make_printable(char *text);
double clock_seconds(clockid_t clock);

#endif
