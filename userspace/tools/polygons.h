/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_POLYGONS_H
#define TOOLS_POLYGONS_H

struct aiScene;
struct hidden_polygon;

/*
 * Keeps large polygons that can be drawn as a fan about their last corner from
 * being cut up. @most_left counts the corners of the largest other face.
 */
struct hidden_polygon *polygons_hide(const struct aiScene *source, unsigned int *most_left);
/* Undoes that, and frees @hidden. @source may be NULL. */
void polygons_restore(const struct aiScene *source, struct hidden_polygon *hidden);

#endif
