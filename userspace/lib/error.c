// SPDX-License-Identifier: MIT

#include <mipless.h>
#include <stdarg.h>
#include <stdio.h>

#include "error.h"

static __thread char message[256];

void error_set(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
}

/* Adds errno's text to the message, and returns errno. */
int error_set_errno(const char *format, ...)
{
	int error = errno;
	va_list args;
	size_t used;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	used = strlen(message);
	snprintf(message + used, sizeof(message) - used, ": %s", strerror(error));

	return error;
}

const char *mipless_error(void)
{
	return message;
}
