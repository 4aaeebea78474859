/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_FIT_H
#define MIPLESS_FIT_H

#include "draw.h"

bool fit_image(struct mipless_texture *texture, struct image_key *key);
u32 fit_substitutions(const struct image_key *asked, const struct image_key *given);
void fit_plan(struct draw *draw, struct lod_rule *rule);
bool fit_possible(const struct draw *draw);

#endif
