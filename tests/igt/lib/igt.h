/* SPDX-License-Identifier: MIT */
/* Debian ships libigt without its headers, so the entry points in use are declared here. */
#ifndef TEST_IGT_H
#define TEST_IGT_H

#include <setjmp.h>
#include <stdbool.h>

extern sigjmp_buf igt_subtest_jmpbuf;

int igt_subtest_init_parse_opts(int *argc, char **argv, const char *short_options,
				const void *long_options, const char *help, void *handler,
				void *data);
bool __igt_run_subtest(const char *name, const char *file, int line);
_Noreturn void igt_success(void);
_Noreturn void igt_exit(void);
_Noreturn void __igt_fail_assert(const char *domain, const char *file, int line,
				 const char *function, const char *assertion,
				 const char *format, ...);
bool __igt_fork(void);
void igt_waitchildren(void);
void bind_fbcon(bool enable);

#define igt_assert_f(condition, ...) do { \
	if (!(condition)) \
		__igt_fail_assert(NULL, __FILE__, __LINE__, __func__, #condition, __VA_ARGS__); \
} while (0)

#define igt_assert(condition)	igt_assert_f(condition, NULL)

#define igt_assert_eq(actual, expected) do { \
	long long actual_ = (actual), expected_ = (expected); \
	if (actual_ != expected_) \
		__igt_fail_assert(NULL, __FILE__, __LINE__, __func__, #actual " == " #expected, \
				  "%lld is not %lld\n", actual_, expected_); \
} while (0)

struct subtest {
	const char *name;
	void (*run)(void);
};

/* Each program has this table, ended by an empty row. */
extern const struct subtest subtests[];

#endif
