// SPDX-License-Identifier: MIT
/* The software loader passes no options on, so the driver reads its own. */

#include <string.h>

#include "util/log.h"

#include "mpl_public.h"
#include "mpl_screen.h"

/* The index of the option's value among @names, which end with NULL, or else @otherwise. */
static int read_name(const driOptionCache *cache, const char *option, const char *const *names,
		     int otherwise)
{
	const char *value = driQueryOptionstr(cache, option);
	char list[128] = "";

	for (int i = 0; names[i]; i++) {
		if (!strcmp(value, names[i]))
			return i;
		snprintf(list + strlen(list), sizeof(list) - strlen(list), " %s", names[i]);
	}
	mesa_loge("mipless: %s is \"%s\", not one of:%s. Using %s.", option, value, list,
		  names[otherwise]);

	return otherwise;
}

void mpl_options_read(struct mpl_options *options)
{
	static const char *const mips[MIPLESS_MIP_COUNT + 1] = {
		[MIPLESS_MIP_NEAREST] = "nearest",
		[MIPLESS_MIP_DITHER] = "dither",
		[MIPLESS_MIP_LINEAR] = "linear",
		[MIPLESS_MIP_NONE] = "program",
	};
	static const char *const methods[] = {
		[MIPLESS_ANISO_SAMPLES] = "samples",
		[MIPLESS_ANISO_RIPMAP] = "ripmap",
		NULL,
	};
	const char *lods[MIPLESS_LOD_COUNT + 1];
	driOptionCache info, cache;

	for (size_t i = 0; i < ARRAY_SIZE(lods); i++)
		lods[i] = mipless_lod_name(i);

	driParseOptionInfo(&info, mpl_driconf, ARRAY_SIZE(mpl_driconf));
	driParseConfigFiles(&cache, &info, 0, "mipless", NULL, NULL, NULL, 0, NULL, 0);
	*options = (struct mpl_options){
		.lod = read_name(&cache, "mipless_lod", lods, MIPLESS_LOD_AUTO),
		.mip = read_name(&cache, "mipless_mip", mips, MIPLESS_MIP_NONE),
		.anisotropy = driQueryOptioni(&cache, "mipless_anisotropy"),
		.aniso_method = read_name(&cache, "mipless_aniso_method", methods,
					  MIPLESS_ANISO_SAMPLES),
		.bias = driQueryOptionf(&cache, "mipless_bias"),
		.exact_specular = driQueryOptionb(&cache, "mipless_exact_specular"),
		.stencil = driQueryOptionb(&cache, "mipless_stencil"),
	};
	driDestroyOptionCache(&cache);
	driDestroyOptionInfo(&info);
}
