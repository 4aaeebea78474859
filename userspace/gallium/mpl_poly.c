// SPDX-License-Identifier: MIT

#include <string.h>

#include "mpl_poly.h"

static void add_term(struct mpl_poly *poly, const struct mpl_term *term)
{
	for (unsigned int i = 0; i < poly->count; i++) {
		if (memcmp(poly->terms[i].atoms, term->atoms, sizeof(term->atoms)) != 0)
			continue;
		poly->terms[i].scale += term->scale;
		if (poly->terms[i].scale == 0)
			poly->terms[i] = poly->terms[--poly->count];
		return;
	}

	if (poly->count == MPL_MAX_TERMS)
		poly->unknown = true;
	else if (term->scale != 0)
		poly->terms[poly->count++] = *term;
}

struct mpl_poly mpl_poly_number(float value)
{
	return (struct mpl_poly){ .count = value != 0, .terms = { { .scale = value } } };
}

struct mpl_poly mpl_poly_atom(unsigned int atom)
{
	return (struct mpl_poly){ .unknown = !atom, .count = 1, .terms = { { 1, { atom } } } };
}

struct mpl_poly mpl_poly_add(struct mpl_poly a, float scale, struct mpl_poly b)
{
	a.unknown |= b.unknown;
	for (unsigned int i = 0; i < b.count; i++) {
		b.terms[i].scale *= scale;
		add_term(&a, &b.terms[i]);
	}

	return a;
}

/* False if there is no room. */
static bool add_factor(struct mpl_term *term, uint8_t atom)
{
	for (unsigned int i = 0; i < MPL_MAX_FACTORS; i++) {
		uint8_t there = term->atoms[i];

		if (atom > there) {
			term->atoms[i] = atom;
			atom = there;
		}
	}

	return !atom;
}

struct mpl_poly mpl_poly_mul(struct mpl_poly a, struct mpl_poly b)
{
	struct mpl_poly product = { .unknown = a.unknown || b.unknown };

	for (unsigned int i = 0; i < a.count; i++) {
		for (unsigned int j = 0; j < b.count; j++) {
			struct mpl_term term = a.terms[i];

			term.scale *= b.terms[j].scale;
			for (unsigned int k = 0; k < MPL_MAX_FACTORS; k++)
				product.unknown |= !add_factor(&term, b.terms[j].atoms[k]);
			add_term(&product, &term);
		}
	}

	return product;
}

struct mpl_poly mpl_poly_divide(struct mpl_poly poly, unsigned int atom, struct mpl_poly *rest)
{
	struct mpl_poly quotient = { .unknown = poly.unknown };

	*rest = quotient;
	for (unsigned int i = 0; i < poly.count; i++) {
		struct mpl_term *term = &poly.terms[i];
		uint8_t *found = memchr(term->atoms, (int)atom, MPL_MAX_FACTORS);

		if (found) {
			memmove(found, found + 1, &term->atoms[MPL_MAX_FACTORS - 1] - found);
			term->atoms[MPL_MAX_FACTORS - 1] = 0;
		}
		add_term(found ? &quotient : rest, term);
	}

	return quotient;
}

bool mpl_poly_equal(struct mpl_poly a, struct mpl_poly b)
{
	a = mpl_poly_add(a, -1, b);

	return !a.unknown && !a.count;
}

unsigned int mpl_poly_as_atom(const struct mpl_poly *poly)
{
	const struct mpl_term *term = poly->terms;

	return !poly->unknown && poly->count == 1 && term->scale == 1 && !term->atoms[1] ?
	       term->atoms[0] : 0;
}
