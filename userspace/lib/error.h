/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_ERROR_H
#define MIPLESS_ERROR_H

#include "check/mipless_types.h"

__printf(1, 2) void error_set(const char *format, ...);
__printf(1, 2) int error_set_errno(const char *format, ...);

/* Leave a message for mipless_error(), and give the negative errno. */
#define fail(error, ...)	(error_set(__VA_ARGS__), (error))
#define fail_memory()		fail(-ENOMEM, "out of memory")
#define fail_errno(...)		error_negative(error_set_errno(__VA_ARGS__))

static inline int error_negative(int error)
{
	return error > 0 ? -error : -EIO;
}

#endif
