// SPDX-License-Identifier: MIT
/*
 * Textures give way where a target leaves too little room: to 16 bits, then to
 * later levels, and by reduction where there are none.
 *
 * The levels that a draw uses are not known until it is drawn, and those that fit
 * must not suffer for those that do not. So the plan only sets a limit, and each
 * image gives way when it is asked for.
 */

#include "device.h"
#include "fit.h"
#include "room.h"

static unsigned int longest_side(const struct mipless_texture *texture, const struct image_key *key)
{
	const unsigned int *s = texture->faces[0][key->level[0]].size;
	const unsigned int *t = texture->faces[0][key->level[1]].size;

	return maxi(maxi((int)s[0], (int)t[1]), key->whole ? (int)s[2] : 1);
}

static int first_level(const struct image_key *key)
{
	return mini(key->level[0], key->level[1]);
}

static struct image_key from_level(struct image_key key, int level)
{
	key.level[0] = maxi(key.level[0], level);
	key.level[1] = maxi(key.level[1], level);
	key.halvings = 0;

	return key;
}

/* A level that was resampled up still has more detail at half that size than the next has. */
static bool step_down(const struct mipless_texture *texture, struct image_key *key)
{
	const int most = texture->device->chip->max_texture_log2;
	const int log2 = mini((int)log2_up(longest_side(texture, key)), most - key->halvings);

	if (!log2)
		return false;

	if (first_level(key) < key->limit.last) {
		const struct image_key next = from_level(*key, first_level(key) + 1);

		if (longest_side(texture, &next) >= BIT(log2 - 1)) {
			*key = next;
			return true;
		}
	}
	key->halvings = most - log2 + 1;

	return true;
}

/* Change @key to that of the best image within its limit. False if there is none. */
bool fit_image(struct mipless_texture *texture, struct image_key *key)
{
	do {
		key->narrow = false;
		if (image_pages(texture, *key) <= key->limit.pages)
			return true;
		key->narrow = true;
		if (image_pages(texture, *key) <= key->limit.pages)
			return true;
	} while (step_down(texture, key));

	return false;
}

u32 fit_substitutions(const struct image_key *asked, const struct image_key *given)
{
	return (given->narrow ? BIT(SUBSTITUTE_ROOM_BITS) : 0) |
	       (first_level(given) > first_level(asked) ? BIT(SUBSTITUTE_ROOM_LEVELS) : 0) |
	       (given->halvings ? BIT(SUBSTITUTE_ROOM_SIZE) : 0);
}

static void set_limit(struct image_key *key, const struct lod_rule *rule, u32 pages)
{
	key->limit = (struct image_limit){ mini((int)pages, UINT16_MAX), rule->last };
}

/* Returns the second unit's pages. It gives way only if the first could not draw beside it. */
static u32 second_share(const struct draw *draw, const struct lod_rule *rule, u32 room)
{
	const struct plan *plan = &draw->plan;
	struct mipless_texture *second = draw->state->units[1].texture;
	const int coarsest = plan->keys[0].chain ? rule->finest : rule->last;
	const u32 pages = image_pages(second, plan->keys[1]);
	struct image_key key = from_level(plan->keys[0], coarsest);
	u32 first_pages;

	if (pages + image_pages(plan->texture, key) <= room)
		return pages;

	first_pages = image_pages(plan->texture, from_level(plan->keys[0], rule->finest));
	key = plan->keys[1];
	set_limit(&key, &plan->rule1, first_pages < room / 2 ? room - first_pages : room / 2);

	return fit_image(second, &key) ? image_pages(second, key) : 0;
}

/* Whether both units sample one image, which fits, and no other. */
static bool units_share_image(const struct draw *draw, const struct lod_rule *rule, u32 room)
{
	const struct plan *plan = &draw->plan;

	return draw->state->units[1].texture == plan->texture &&
	       (plan->keys[0].chain || rule->last == rule->finest) &&
	       image_same(plan->texture, from_level(plan->keys[0], rule->finest), plan->keys[1]) &&
	       image_pages(plan->texture, plan->keys[1]) <= room;
}

/* A chip counts a chain's levels from the first, so the rule must know which that is. */
static void fit_chain(struct draw *draw, int unit, struct lod_rule *rule)
{
	struct mipless_texture *texture = draw->state->units[unit].texture;
	struct image_key *planned = &draw->plan.keys[unit];
	struct image_key key;

	if (!planned->chain || texture->most_pages <= planned->limit.pages)
		return;

	key = from_level(*planned, rule->finest);
	if (fit_image(texture, &key) && first_level(&key) > rule->finest) {
		rule->finest = first_level(&key);
		draw->plan.substitutions |= BIT(SUBSTITUTE_ROOM_LEVELS);
	}
}

/* Returns the first unit's pages. */
static u32 fit_second_unit(struct draw *draw, const struct lod_rule *rule)
{
	const u8 *memory_of = draw->chip->memory_of;
	struct plan *plan = &draw->plan;
	const u32 most = draw->state->units[1].texture->most_pages;
	const u32 both = plan->texture->most_pages + most;
	u32 first = room_pages(draw->target, MIPLESS_DOMAIN_TEXTURE0, both), second = first;

	if (memory_of[MIPLESS_DOMAIN_TEXTURE0] != memory_of[MIPLESS_DOMAIN_TEXTURE1]) {
		second = room_pages(draw->target, MIPLESS_DOMAIN_TEXTURE1, most);
	} else if (both > first && !units_share_image(draw, rule, first)) {
		second = second_share(draw, rule, first);
		first -= second;
	}

	set_limit(&plan->keys[1], &plan->rule1, second);
	fit_chain(draw, 1, &plan->rule1);
	plan->keys[1] = from_level(plan->keys[1], plan->rule1.finest);

	return first;
}

/* Give each unit's key its limit. @rule is the first unit's. */
void fit_plan(struct draw *draw, struct lod_rule *rule)
{
	struct plan *plan = &draw->plan;
	u32 pages = plan->pass.second_unit ? fit_second_unit(draw, rule) :
		    room_pages(draw->target, MIPLESS_DOMAIN_TEXTURE0, plan->texture->most_pages);

	set_limit(plan->keys, rule, pages);
	fit_chain(draw, 0, rule);
}

/* Whether a draw that is planned for the chip has room for its smallest images. */
bool fit_possible(const struct draw *draw)
{
	const struct plan *plan = &draw->plan;

	return (!plan->texture || plan->keys[0].limit.pages) &&
	       (!plan->pass.second_unit || plan->keys[1].limit.pages);
}
