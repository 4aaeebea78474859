/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_DIAGNOSE_H
#define TOOLS_DIAGNOSE_H

struct aiScene;

/* These print the cause in one line, and return the exit status. */
int diagnose_failure(const char *path, const char *assimp_error);
/* @loss is from diagnose_loss(), or NULL. */
int diagnose_no_triangles(const char *path, const struct aiScene *source, const char *loss);

/* If a line of assimp's log means that part of the model was lost, says which. Else NULL. */
const char *diagnose_loss(const char *message);

#endif
