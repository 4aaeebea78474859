// SPDX-License-Identifier: MIT
#include <stdio.h>

#include "options.h"

static const char usage[] =
	"Usage: mipless info     [DEVICE]\n"
	"       mipless render   MODEL [DEVICE] [OPTIONS] -o OUT.png\n"
	"       mipless bench    MODEL [DEVICE] [OPTIONS] --frames N\n"
	"       mipless selftest [DEVICE] [--pause SECONDS]\n"
	"\n"
	"Draw mipmapped models on a 1990s 3D card, or on a simulation of one.\n"
	"\n"
	"  info      show the chip's limits, strategies and filters\n"
	"  render    draw a model (OBJ, glTF, Collada, MD2 or whatever else assimp reads)\n"
	"  bench     measure CPU time a frame; with --sim the chip model is not run\n"
	"  selftest  check the card's pictures, try our guesses about it, measure its speed\n"
	"\n"
	"Device (default: the first card that the mipless module drives):\n"
	"  --sim CHIP            simulate a chip; switches may follow: virge:variant=dx\n"
	"  --device NODE         use a DRM node, such as /dev/dri/card0\n"
	"\n"
	"Texturing:\n"
	"  --lod STRATEGY        what one mip level is chosen for:\n"
	"                          auto      the cheapest that is right (default)\n"
	"                          base      the texture\n"
	"                          batch     a mesh\n"
	"                          polygon   a triangle\n"
	"                          scanline  a run of rows\n"
	"                          exact     a pixel, by cutting triangles\n"
	"                          software  a pixel, drawn by the CPU\n"
	"                          hardware  whatever the chip's own mipmapping does\n"
	"  --mip MODE            between levels: nearest (default), dither, linear, none\n"
	"  --filter FILTER       within a level: linear (default), nearest\n"
	"  --estimator NAME      for batch and polygon: derivatives (default), edges\n"
	"  --aniso N             anisotropy, 1 (default) to 8\n"
	"  --aniso-method NAME   samples (default), ripmap\n"
	"  --bias F              level bias, -16 to 16; in Glide mode -8 to 7.75\n"
	"  --bias glide          Glide mode, with the bias its guide advises for --mip\n"
	"  --bias-mode MODE      gl rounds the level (default), glide truncates it\n"
	"  --tint-levels         draw unlit, with level n in colour n mod 7 of red,\n"
	"                        green, blue, yellow, magenta, cyan, white\n"
	"\n"
	"Picture:\n"
	"  --size WxH            default 640x480\n"
	"  --eye X,Y,Z           camera position (default: frame the model); +y is up\n"
	"  --at X,Y,Z            point to look at (default: the model's middle)\n"
	"  --fov DEGREES         vertical field of view, 1 to 179 (default 45)\n"
	"  --roll DEGREES        turn the camera anticlockwise, -360 to 360\n"
	"  --unlit               use the model's colours as they are\n"
	"  --true-color          8 bits a channel, on a chip that can\n"
	"\n"
	"Output:\n"
	"  -o, --output OUT.png  render: save the picture; OUT.ppm is quicker\n"
	"  --show[=SECONDS]      render: put it on the card's screen (default: until ^C)\n"
	"  --frames N            bench: frames to time, 1 to 1000000 (default 100)\n"
	"  --pause SECONDS       selftest: wait after each step's name, 0 (default) to 10\n"
	"  --stats FILE.json     save one frame's statistics\n"
	"  -h, --help            show this text\n"
	"  --version             show the version\n"
	"\n"
	"Exit status: 0 done, 1 failed, 2 wrong usage.\n"
	"\n"
	"Example: mipless render duck.dae --sim virge --lod exact -o duck.png\n"
	"\n"
	"Chips:";

void print_help(void)
{
	fputs(usage, stdout);
	for (unsigned int i = 0; mipless_chip_name(i); i++)
		printf(" %s", mipless_chip_name(i));
	putchar('\n');
}
