// SPDX-License-Identifier: MIT
/* Warnings wait until the model has loaded, so that a failure prints its cause alone. */
#include <string.h>

#include "encoding.h"
#include "warnings.h"

#define MAX_WARNINGS	50

static struct warning {
	char *key;
	char *text;
} warnings[MAX_WARNINGS];
static unsigned int count;
static bool overflowed;

/* This takes over both strings. */
static void keep(char *key, char *text)
{
	unsigned int i = 0;

	while (i < count && strcmp(warnings[i].key, key) != 0)
		i++;
	if (i == count && count < MAX_WARNINGS) {
		warnings[count++] = (struct warning){ key, text };
		return;
	}
	overflowed |= i == count;
	free(key);
	free(text);
}

void warn_later(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = xvasprintf(format, args);
	va_end(args);
	keep(xasprintf("%s", text), text);
}

void warn_of_line(const char *path, unsigned int line, const char *message)
{
	keep(xasprintf("%s: %s", path, message), xasprintf("%s: line %u: %s", path, line, message));
}

void warnings_end(bool print)
{
	for (unsigned int i = 0; i < count; i++) {
		char *shown = make_printable(name_to_utf8(warnings[i].text));

		if (print)
			warnx("warning: %s", shown);
		free(shown);
		free(warnings[i].key);
		free(warnings[i].text);
	}
	if (print && overflowed)
		warnx("warning: only the first %d warnings are shown", MAX_WARNINGS);
	count = 0;
	overflowed = false;
}
