// SPDX-License-Identifier: MIT
/* Reading a model file with assimp, and saying in one line why that failed. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include "files.h"
#include "scene.h"
#include "util.h"

/* Degrees. Sharper edges stay sharp in a model without normals. */
#define SMOOTHING_ANGLE	50

#define IMPORT_STEPS	(aiProcess_ValidateDataStructure | aiProcess_Triangulate | \
			 aiProcess_GenSmoothNormals | aiProcess_GenUVCoords | \
			 aiProcess_TransformUVCoords | aiProcess_FlipUVs | \
			 aiProcess_JoinIdenticalVertices)

static const int crash_signals[] = { SIGSEGV, SIGBUS, SIGABRT, SIGFPE };
static char *crash_message;

static void report_crash(int number)
{
	ssize_t written = write(STDERR_FILENO, crash_message, strlen(crash_message));

	(void)written;
	_exit(EXIT_FAILURE);
}

static void set_crash_handler(void (*handler)(int))
{
	/* A stack of its own, as a loop of nodes makes assimp overflow the usual one. */
	static char stack[1 << 16];
	const struct sigaction action = { .sa_handler = handler, .sa_flags = SA_ONSTACK };

	sigaltstack(&(stack_t){ .ss_sp = stack, .ss_size = sizeof(stack) }, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(crash_signals); i++)
		sigaction(crash_signals[i], &action, NULL);
}

static const struct aiScene *import_guarded(const char *path, struct model_files *files)
{
	struct aiPropertyStore *properties = aiCreatePropertyStore();
	const struct aiScene *source;

	aiSetImportPropertyFloat(properties, AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, SMOOTHING_ANGLE);
	aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);

	/* Some of assimp's readers crash on a damaged file. */
	crash_message = xasprintf("%s: %s: the file is damaged: assimp crashed while reading it\n",
				  program_invocation_short_name, path);
	set_crash_handler(report_crash);
	ration_begin(&files->ration);
	source = aiImportFileExWithProperties(path, IMPORT_STEPS, &files->io, properties);
	ration_end(&files->ration);
	set_crash_handler(SIG_DFL);

	free(crash_message);
	aiReleasePropertyStore(properties);
	return source;
}

static void explain(const char *path, const struct model_files *files)
{
	char *reason = make_printable(xasprintf("%.300s", aiGetErrorString()));

	if (files->too_large)
		warnx("%s: '%s' is larger than %d MiB", path, files->too_large, MAX_FILE_MIB);
	else if (strstr(reason, "bad_alloc") || strstr(reason, "bad_array_new_length"))
		warnx("%s: out of memory, or the file claims far more than it holds", path);
	else
		warnx("%s: cannot read the model: %s", path,
		      *reason ? reason : "the file is damaged");
	free(reason);
}

int import_model(const char *path, const struct aiScene **source)
{
	struct model_files files;
	struct stat status;

	if (stat(path, &status) || access(path, R_OK))
		return fail("%s: %s", path, strerror(errno));
	if (!S_ISREG(status.st_mode))
		return fail("%s: %s", path, S_ISDIR(status.st_mode) ? strerror(EISDIR) :
								      "not a regular file");
	if (!status.st_size)
		return fail("%s: the file is empty", path);

	model_files_init(&files, path);
	*source = import_guarded(path, &files);
	if (!*source)
		explain(path, &files);
	else if (files.missing)
		warnx("warning: %s: drawing without materials: cannot read '%s'", path,
		      files.missing);
	free(files.missing);
	free(files.too_large);

	return *source ? 0 : EXIT_FAILURE;
}
