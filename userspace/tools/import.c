// SPDX-License-Identifier: MIT
/* Reading a model file with assimp, which may crash, run out of memory or lose part of it. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include "diagnose.h"
#include "files.h"
#include "model.h"
#include "polygons.h"
#include "shape.h"
#include "warnings.h"

#define IMPORT_STEPS	(aiProcess_Triangulate | aiProcess_GenUVCoords | \
			 aiProcess_TransformUVCoords | aiProcess_FlipUVs)

/* Nodes are walked by recursion, which must fit the stack. */
#define MAX_DEPTH	10000

struct import {
	const char *path;
	const char *loss;	/* the first part of the model that assimp gave up on */
	const struct aiScene *source;
};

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

static void read_log(const char *message, char *data)
{
	struct import *import = (struct import *)data;
	const char *loss = diagnose_loss(message);

	if (loss)
		warn_later("%s: %s", import->path, loss);
	import->loss = import->loss ?: loss;
}

static int read_model(struct import *import, const struct tidied *tidied)
{
	struct aiPropertyStore *properties = aiCreatePropertyStore();
	struct model_files files;
	int status = 0;

	aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
	model_files_init(&files, tidied);
	ration_begin(&files.ration);
	import->source = aiImportFileExWithProperties(tidied->name, 0, &files.io, properties);
	ration_end(&files.ration);
	aiReleasePropertyStore(properties);

	if (files.problem)
		make_printable(files.problem);
	if (!import->source && files.problem)
		status = fail("%s: %s", import->path, files.problem);
	else if (!import->source && import->loss && strstr(aiGetErrorString(), "no faces"))
		status = fail("%s: the model has no triangles; %s", import->path, import->loss);
	else if (!import->source)
		status = diagnose_failure(import->path, aiGetErrorString());
	else if (files.problem)
		warn_later("%s: %s", import->path, files.problem);
	free(files.problem);
	return status;
}

/*
 * These return NULL, or what is wrong. They stand in for assimp's validation,
 * which also refuses a model for its lights, its animation or one empty mesh.
 */
static const char *check_mesh(const struct aiScene *source, const struct aiMesh *mesh)
{
	if (!mesh || (mesh->mNumVertices && !mesh->mVertices) || (mesh->mNumFaces && !mesh->mFaces))
		return "a mesh lacks its data";
	if (mesh->mMaterialIndex >= source->mNumMaterials)
		return "a mesh's material is out of range";

	for (unsigned int i = 0; i < mesh->mNumFaces; i++) {
		const struct aiFace *face = &mesh->mFaces[i];

		for (unsigned int k = 0; k < face->mNumIndices; k++)
			if (!face->mIndices || face->mIndices[k] >= mesh->mNumVertices)
				return "a face's vertex index is out of range";
	}
	return NULL;
}

static const char *check_node(const struct aiScene *source, const struct aiNode *node,
			      unsigned int depth)
{
	const char *problem = NULL;

	if (!node || (node->mNumMeshes && !node->mMeshes) ||
	    (node->mNumChildren && !node->mChildren))
		return "a node lacks its data";
	if (depth > MAX_DEPTH)
		return "its nodes form a loop, or are nested too deeply";
	for (unsigned int i = 0; i < node->mNumMeshes; i++)
		if (node->mMeshes[i] >= source->mNumMeshes)
			return "a node's mesh is out of range";
	for (unsigned int i = 0; i < node->mNumChildren && !problem; i++)
		problem = check_node(source, node->mChildren[i], depth + 1);
	return problem;
}

static int check_model(const struct import *import)
{
	const struct aiScene *source = import->source;
	const char *problem = NULL;
	bool drawable = false;

	for (unsigned int i = 0; i < source->mNumMeshes && !problem; i++) {
		problem = check_mesh(source, source->mMeshes[i]);
		drawable |= !problem && count_triangles(source->mMeshes[i]);
	}
	if (!problem && !drawable)
		return diagnose_no_triangles(import->path, source, import->loss);

	for (unsigned int i = 0; i < source->mNumMaterials; i++)
		if (!source->mMaterials[i])
			problem = "a material lacks its data";
	for (unsigned int i = 0; i < source->mNumTextures; i++)
		if (!source->mTextures[i] || !source->mTextures[i]->pcData)
			problem = "a texture lacks its data";
	problem = problem ?: check_node(source, source->mRootNode, 0);
	return problem ? diagnose_failure(import->path, problem) : 0;
}

static int triangulate(struct import *import)
{
	unsigned int corners;
	struct hidden_polygon *hidden = polygons_hide(import->source, &corners);

	if (corners <= AI_MAX_FACE_INDICES)
		import->source = aiApplyPostProcessing(import->source, IMPORT_STEPS);
	polygons_restore(import->source, hidden);
	if (corners > AI_MAX_FACE_INDICES)
		return fail("%s: a concave polygon has more than %d corners", import->path,
			    AI_MAX_FACE_INDICES);
	return import->source ? 0 : fail("%s: assimp failed to cut up its polygons", import->path);
}

static int import_guarded(struct import *import, const struct tidied *tidied)
{
	const struct aiLogStream log = { read_log, (char *)import };
	int status;

	/* Some of assimp's readers crash on a damaged file. */
	crash_message = xasprintf("%s: %s: the file is damaged: assimp crashed while reading it\n",
				  program_invocation_short_name, import->path);
	set_crash_handler(report_crash);
	aiAttachLogStream(&log);
	status = read_model(import, tidied) ?: check_model(import) ?: triangulate(import);
	aiDetachAllLogStreams();
	if (status) {
		aiReleaseImport(import->source);
		import->source = NULL;
	}
	set_crash_handler(SIG_DFL);
	free(crash_message);
	return status;
}

int import_model(struct model *model, const char *path)
{
	struct import import = { .path = path };
	struct stat file;
	int status;

	*model = (struct model){ .path = path };
	if (stat(path, &file) || access(path, R_OK))
		return fail("%s: %s", path, strerror(errno));
	if (!S_ISREG(file.st_mode))
		return fail("%s: %s", path, S_ISDIR(file.st_mode) ? strerror(EISDIR) :
								    "not a regular file");
	if (!file.st_size)
		return fail("%s: the file is empty", path);

	status = tidy_model(&model->tidied, path) ?: import_guarded(&import, &model->tidied);
	text_free(&model->tidied.model);
	model->source = import.source;
	return status;
}

void model_free(struct model *model)
{
	aiReleaseImport(model->source);
	tidied_free(&model->tidied);
}
