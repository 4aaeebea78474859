// SPDX-License-Identifier: MIT
/* Preloaded into a piglit test, which does not say what it ran on. */

#include <GL/gl.h>
#include <dlfcn.h>
#include <stdio.h>

#pragma GCC visibility push(default)

void piglit_report_result(int result);

void piglit_report_result(int result)
{
	void (*report)(int result) = dlsym(RTLD_NEXT, "piglit_report_result");

	printf("GL_RENDERER: %s\n", glGetString(GL_RENDERER));
	report(result);
}
