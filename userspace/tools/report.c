// SPDX-License-Identifier: MIT
/* The library's statistics, for people and as JSON. */
#include <inttypes.h>

#include "tool.h"

const char *report_substitution(const struct mipless_stats *stats, unsigned int bit)
{
	return stats->substitutions & (1U << bit) ? mipless_substitution(bit) : NULL;
}

void report_substitutions(const struct mipless_stats *stats)
{
	for (unsigned int bit = 0; bit < 32; bit++)
		if (report_substitution(stats, bit))
			warnx("note: %s", report_substitution(stats, bit));
}

/* Meshes can differ, so there may be several: "exact+software". */
static void print_lods(FILE *stream, const struct mipless_stats *stats)
{
	const char *separator = "";

	for (unsigned int lod = 0; lod < MIPLESS_LOD_COUNT; lod++) {
		if (stats->lods_used & (1U << lod)) {
			fprintf(stream, "%s%s", separator, mipless_lod_name(lod));
			separator = "+";
		}
	}
	if (!stats->lods_used)
		fputs("none", stream);
}

static void print_counts(FILE *stream, const struct mipless_stats *stats, bool json)
{
	const struct {
		const char *name;
		uint64_t value;
	} counts[] = {
		{ "triangles_in", stats->triangles_in },
		{ "triangles_out", stats->triangles_out },
		{ "perspective_triangles", stats->perspective_triangles },
		{ "software_triangles", stats->software_triangles },
		{ "limited_pieces", stats->limited_pieces },
		{ "texture_binds", stats->texture_binds },
		{ "command_bytes", stats->command_bytes },
		{ "submits", stats->submits },
	};

	for (size_t i = 0; i < ARRAY_SIZE(counts); i++)
		fprintf(stream, json ? "  \"%s\": %" PRIu64 ",\n" : "  %-23s%" PRIu64 "\n",
			counts[i].name, counts[i].value);
}

void report_counts(const struct mipless_stats *stats)
{
	puts("each frame:");
	print_counts(stdout, stats, false);
	printf("  %-23s", "lod");
	print_lods(stdout, stats);
	putchar('\n');
}

/* Every string is one of the library's own phrases, which need no escaping. */
void report_json(FILE *stream, const struct mipless_device *device, const struct options *options,
		 const struct timing *timing)
{
	const struct mipless_stats *stats = mipless_device_stats(device);
	const struct mipless_info *info = mipless_device_info(device);
	const char *separator = "";

	fprintf(stream, "{\n  \"chip\": \"%s\",\n  \"simd\": \"%s\",\n", info->chip, info->simd);
	print_counts(stream, stats, true);
	if (timing)
		timing_write_json(timing, stream);

	fprintf(stream, "  \"lod_requested\": \"%s\",\n  \"lod\": \"",
		mipless_lod_name(options->sampler.lod));
	print_lods(stream, stats);
	fputs("\",\n  \"substitutions\": [", stream);
	for (unsigned int bit = 0; bit < 32; bit++) {
		if (report_substitution(stats, bit)) {
			fprintf(stream, "%s\"%s\"", separator, report_substitution(stats, bit));
			separator = ", ";
		}
	}
	fputs("]\n}\n", stream);
}
