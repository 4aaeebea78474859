// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "options.h"
#include "util.h"

#ifndef VERSION
#define VERSION		"(unknown version)"
#endif

#define MAX_SIZE	4096
#define MAX_FRAMES	1000000
#define MAX_SECONDS	86400
#define MAX_PAUSE	10
#define MAX_COORDINATE	1e30

#define refuse(...)	errx(EXIT_USAGE, __VA_ARGS__)

const char tool_version[] = VERSION;
const char *const mip_names[] = { "nearest", "dither", "linear", "none", NULL };
const char *const aniso_names[] = { "samples", "ripmap", NULL };
static const char *const command_names[] = { "info", "render", "bench", "selftest", NULL };
static const char *const filter_names[] = { "nearest", "linear", NULL };
static const char *const estimator_names[] = { "derivatives", "edges", NULL };
static const char *const bias_mode_names[] = { "gl", "glide", NULL };

/* Ordered so that the commands that take an option follow from its range. */
enum {
	OPT_SIM = 256,
	OPT_DEVICE,
	OPT_VERSION,
	OPT_FRAMES,
	OPT_SHOW,
	OPT_PAUSE,
	OPT_FIRST_DRAWING,
	OPT_LOD = OPT_FIRST_DRAWING,
	OPT_MIP,
	OPT_FILTER,
	OPT_ESTIMATOR,
	OPT_ANISO,
	OPT_ANISO_METHOD,
	OPT_BIAS,
	OPT_BIAS_MODE,
	OPT_TINT_LEVELS,
	OPT_SIZE,
	OPT_EYE,
	OPT_AT,
	OPT_FOV,
	OPT_ROLL,
	OPT_UNLIT,
	OPT_TRUE_COLOR,
	OPT_DITHER,
	OPT_STATS,
	OPT_END
};

static const struct option long_options[] = {
	{ "help", no_argument, NULL, 'h' },
	{ "output", required_argument, NULL, 'o' },
	{ "sim", required_argument, NULL, OPT_SIM },
	{ "device", required_argument, NULL, OPT_DEVICE },
	{ "version", no_argument, NULL, OPT_VERSION },
	{ "frames", required_argument, NULL, OPT_FRAMES },
	{ "show", optional_argument, NULL, OPT_SHOW },
	{ "pause", required_argument, NULL, OPT_PAUSE },
	{ "lod", required_argument, NULL, OPT_LOD },
	{ "mip", required_argument, NULL, OPT_MIP },
	{ "filter", required_argument, NULL, OPT_FILTER },
	{ "estimator", required_argument, NULL, OPT_ESTIMATOR },
	{ "aniso", required_argument, NULL, OPT_ANISO },
	{ "aniso-method", required_argument, NULL, OPT_ANISO_METHOD },
	{ "bias", required_argument, NULL, OPT_BIAS },
	{ "bias-mode", required_argument, NULL, OPT_BIAS_MODE },
	{ "tint-levels", no_argument, NULL, OPT_TINT_LEVELS },
	{ "size", required_argument, NULL, OPT_SIZE },
	{ "eye", required_argument, NULL, OPT_EYE },
	{ "at", required_argument, NULL, OPT_AT },
	{ "fov", required_argument, NULL, OPT_FOV },
	{ "roll", required_argument, NULL, OPT_ROLL },
	{ "unlit", no_argument, NULL, OPT_UNLIT },
	{ "true-color", no_argument, NULL, OPT_TRUE_COLOR },
	{ "dither", no_argument, NULL, OPT_DITHER },
	{ "stats", required_argument, NULL, OPT_STATS },
	{ }
};

static unsigned int parse_word(const char *what, const char *text, const char *const *words)
{
	char *choices = NULL;

	for (unsigned int i = 0; words[i]; i++)
		if (!strcmp(text, words[i]))
			return i;
	for (unsigned int i = 0; words[i]; i++)
		list_append(&choices, words[i]);
	refuse("%s must be one of %s, not '%s'", what, choices, text);
}

static enum mipless_lod parse_lod(const char *text)
{
	const char *names[MIPLESS_LOD_COUNT + 1] = { };

	for (unsigned int i = 0; i < MIPLESS_LOD_COUNT; i++)
		names[i] = mipless_lod_name(i);
	return parse_word("--lod", text, names);
}

/* Reads a number that ends at @separator, and steps past both. */
static bool scan_number(const char **text, char separator, double min, double max, double *value)
{
	const char *start = *text;
	char *end;

	*value = strtod(start, &end);
	*text = end + 1;
	return end != start && *end == separator && *value >= min && *value <= max;
}

static bool scan_count(const char **text, char separator, unsigned int max, unsigned int *value)
{
	const char *start = *text;
	unsigned long number;
	char *end;

	number = strtoul(start, &end, 10);
	*value = number;
	*text = end + 1;
	return isdigit((unsigned char)*start) && tolower((unsigned char)*end) == separator &&
	       number >= 1 && number <= max;
}

static double parse_number(const char *what, const char *text, double min, double max)
{
	const char *cursor = text;
	double value;

	if (!scan_number(&cursor, '\0', min, max, &value))
		refuse("%s must be a number from %g to %g, not '%s'", what, min, max, text);
	return value;
}

static unsigned int parse_count(const char *what, const char *text, unsigned int max)
{
	const char *cursor = text;
	unsigned int value;

	if (!scan_count(&cursor, '\0', max, &value))
		refuse("%s must be a whole number from 1 to %u, not '%s'", what, max, text);
	return value;
}

static struct vec parse_point(const char *what, const char *text)
{
	const char *cursor = text;
	struct vec point;

	if (!scan_number(&cursor, ',', -MAX_COORDINATE, MAX_COORDINATE, &point.x) ||
	    !scan_number(&cursor, ',', -MAX_COORDINATE, MAX_COORDINATE, &point.y) ||
	    !scan_number(&cursor, '\0', -MAX_COORDINATE, MAX_COORDINATE, &point.z))
		refuse("%s must be X,Y,Z, each from %g to %g, not '%s'", what, -MAX_COORDINATE,
		       MAX_COORDINATE, text);
	return point;
}

static void parse_size(struct options *options, const char *text)
{
	const char *cursor = text;

	if (!scan_count(&cursor, 'x', MAX_SIZE, &options->width) ||
	    !scan_count(&cursor, '\0', MAX_SIZE, &options->height))
		refuse("--size must be WxH, each from 1 to %u, not '%s'", MAX_SIZE, text);
}

static const char *parse_name(const char *what, const char *text)
{
	if (!*text)
		refuse("%s needs a name", what);
	return text;
}

/* The range depends on the mode and the preset on --mip, so this comes after both. */
static void parse_bias(struct options *options, const char *bias, const char *mode)
{
	struct mipless_sampler *sampler = &options->sampler;

	if (mode)
		sampler->bias_mode = parse_word("--bias-mode", mode, bias_mode_names);
	if (!bias)
		return;

	if (!strcmp(bias, "glide")) {
		if (mode && sampler->bias_mode != MIPLESS_BIAS_GLIDE)
			refuse("--bias glide cannot go with --bias-mode %s", mode);
		mipless_sampler_glide_preset(sampler);
	} else if (sampler->bias_mode == MIPLESS_BIAS_GLIDE) {
		sampler->bias = parse_number("--bias in Glide mode", bias, MIPLESS_GLIDE_BIAS_MIN,
					     MIPLESS_GLIDE_BIAS_MAX);
	} else {
		sampler->bias = parse_number("--bias", bias, MIPLESS_GL_BIAS_MIN,
					     MIPLESS_GL_BIAS_MAX);
	}
}

static void parse_option(struct options *options, int id, const char *text)
{
	struct mipless_sampler *sampler = &options->sampler;

	switch (id) {
	case 'o':
		options->output = parse_name("--output", text);
		break;
	case OPT_STATS:
		options->stats = parse_name("--stats", text);
		break;
	case OPT_SIM:
		options->sim = text;
		break;
	case OPT_DEVICE:
		options->device = parse_name("--device", text);
		break;
	case OPT_FRAMES:
		options->frames = parse_count("--frames", text, MAX_FRAMES);
		break;
	case OPT_SHOW:
		options->show = true;
		options->show_seconds = *text ? parse_number("--show", text, 0, MAX_SECONDS) : -1;
		break;
	case OPT_PAUSE:
		options->pause_seconds = parse_number("--pause", text, 0, MAX_PAUSE);
		break;
	case OPT_LOD:
		sampler->lod = parse_lod(text);
		break;
	case OPT_MIP:
		sampler->mip = parse_word("--mip", text, mip_names);
		break;
	case OPT_FILTER:
		sampler->min_filter = parse_word("--filter", text, filter_names);
		sampler->mag_filter = sampler->min_filter;
		break;
	case OPT_ESTIMATOR:
		sampler->estimator = parse_word("--estimator", text, estimator_names);
		break;
	case OPT_ANISO:
		sampler->anisotropy = parse_count("--aniso", text, MIPLESS_MAX_ANISOTROPY);
		break;
	case OPT_ANISO_METHOD:
		sampler->aniso_method = parse_word("--aniso-method", text, aniso_names);
		break;
	case OPT_TINT_LEVELS:
		options->tint_levels = true;
		options->unlit = true;
		break;
	case OPT_SIZE:
		parse_size(options, text);
		break;
	case OPT_EYE:
		options->eye = parse_point("--eye", text);
		options->has_eye = true;
		break;
	case OPT_AT:
		options->at = parse_point("--at", text);
		options->has_at = true;
		break;
	case OPT_FOV:
		options->fov = parse_number("--fov", text, 1, 179);
		break;
	case OPT_ROLL:
		options->roll = parse_number("--roll", text, -360, 360);
		break;
	case OPT_UNLIT:
		options->unlit = true;
		break;
	case OPT_TRUE_COLOR:
		options->true_color = true;
		break;
	case OPT_DITHER:
		options->dither = true;
		break;
	}
}

static bool command_draws(enum command command)
{
	return command == COMMAND_RENDER || command == COMMAND_BENCH;
}

static bool command_takes(enum command command, int id)
{
	if (id == 'o' || id == OPT_SHOW)
		return command == COMMAND_RENDER;
	if (id == OPT_FRAMES)
		return command == COMMAND_BENCH;
	if (id == OPT_PAUSE)
		return command == COMMAND_SELFTEST;
	return id < OPT_FIRST_DRAWING || command_draws(command);
}

static void parse_operands(struct options *options, int count, char **operands)
{
	int wanted;

	if (!count)
		refuse("give a command: info, render, bench or selftest; see mipless --help");
	options->command = parse_word("the command", operands[0], command_names);

	wanted = command_draws(options->command) ? 2 : 1;
	if (count < wanted)
		refuse("%s needs a model file; see mipless --help", operands[0]);
	if (count > wanted)
		refuse("unexpected argument '%s'; see mipless --help", operands[wanted]);
	options->model = operands[1];
}

static void check_combination(const struct options *options, const bool *given)
{
	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !command_takes(options->command, option->val))
			refuse("%s does not take --%s", command_names[options->command],
			       option->name);

	if (options->sim && options->device)
		refuse("give --sim or --device, not both");
	if (options->sim && options->show)
		refuse("--show needs a card; with --sim, use -o OUT.png");
	if (options->command == COMMAND_RENDER && !options->output && !options->show)
		refuse("render needs -o OUT.png or --show");
	if (options->has_eye && options->has_at && !vec_length(vec_sub(options->eye, options->at)))
		refuse("--eye and --at must be different points");
	if (options->output && options->stats && !strcmp(options->output, options->stats))
		refuse("--output and --stats must be different files");
}

void options_parse(struct options *options, int argc, char **argv)
{
	const char *bias = NULL, *bias_mode = NULL;
	struct mipless_state defaults;
	bool given[OPT_END] = { };
	int id;

	mipless_state_init(&defaults);
	*options = (struct options){
		.sampler = defaults.units[0].sampler,
		.width = 640,
		.height = 480,
		.frames = 100,
		.fov = 45,
	};

	while ((id = getopt_long(argc, argv, ":ho:", long_options, NULL)) != -1) {
		given[id] = true;
		switch (id) {
		case 'h':
			print_help();
			exit(EXIT_SUCCESS);
		case OPT_VERSION:
			puts("mipless " VERSION);
			exit(EXIT_SUCCESS);
		case ':':
			refuse("%s needs a value; see mipless --help", argv[optind - 1]);
		case '?':
			if (optopt > 0 && optopt < OPT_SIM)
				refuse("unknown option '-%c'; see mipless --help", optopt);
			refuse("unknown option '%s'; see mipless --help", argv[optind - 1]);
		case OPT_BIAS:
			bias = optarg;
			break;
		case OPT_BIAS_MODE:
			bias_mode = optarg;
			break;
		default:
			parse_option(options, id, optarg ?: "");
		}
	}

	parse_bias(options, bias, bias_mode);
	parse_operands(options, argc - optind, argv + optind);
	check_combination(options, given);
}
