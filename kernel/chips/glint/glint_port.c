// SPDX-License-Identifier: MIT

#include "glint_port.h"

/* The units that clients cannot reach, and then whatever a client could inherit. */
static const u16 glint_zeroed[][2] = {
	{ GLINT_RASTER_MODE }, { GLINT_WINDOW_ORIGIN }, { GLINT_TEXTURE_CACHE },
	{ GLINT_ANTIALIAS_MODE }, { GLINT_LOGIC_MODE }, { GLINT_ROUTER_MODE },
	{ GLINT_LOCAL_READ, GLINT_LOCAL_SOURCE }, { GLINT_LOCAL_WRITE, GLINT_LOCAL_WRITE_FORMAT },
	{ GLINT_LOCAL_OFFSET }, { GLINT_WINDOW_MODE, GLINT_STENCIL_MODE },
	{ GLINT_FRAME_READ, GLINT_FRAME_OFFSET }, { GLINT_PATTERN_MODE }, { GLINT_STATISTIC_MODE },

	{ GLINT_X_DOMINANT, GLINT_ROWS }, { GLINT_SCISSOR_MIN, GLINT_SCISSOR_MAX },
	{ GLINT_STIPPLE_MODE, GLINT_LINE_STIPPLE_MODE }, { GLINT_STIPPLE, GLINT_STIPPLE + 1 },
	{ GLINT_ADDRESS_MODE, GLINT_Q + 2 }, { GLINT_READ_MODE, GLINT_TEXEL_FORMAT },
	{ GLINT_FILTER_MODE }, { GLINT_COMBINE_MODE }, { GLINT_FOG_MODE, GLINT_FOG + 2 },
	{ GLINT_RED, GLINT_FLAT_COLOR }, { GLINT_ALPHA_TEST },
	{ GLINT_BLEND_MODE, GLINT_PACK_MODE }, { GLINT_DEPTH_MODE }, { GLINT_Z, GLINT_Z + 5 },
	{ GLINT_FRAME_WRITE },

	{ GLINT_VERTEX(0), GLINT_VERTEX(0) + GLINT_VERTEX_Z },
	{ GLINT_VERTEX(1), GLINT_VERTEX(1) + GLINT_VERTEX_Z },
	{ GLINT_VERTEX(2), GLINT_VERTEX(2) + GLINT_VERTEX_Z }, { GLINT_DELTA_MODE },
};

/* The state that every job starts from, and that the checker's proofs rest on. */
int glint_set_defaults(struct glint_port *port)
{
	static const u32 rest[] = {
		GLINT_DY, BIT(GLINT_EDGE_BITS),
		GLINT_SCISSOR_MODE, GLINT_ON,
		GLINT_SOFT_MASK, ~0U,
		GLINT_HARD_MASK, ~0U,
		GLINT_OUTPUT_MODE, GLINT_OUTPUT_DEPTH | GLINT_OUTPUT_SYNC,
		/* No rows: this only ends the last job's trapezoid, which could be continued. */
		GLINT_RENDER, GLINT_RENDER_TRAPEZOID,
		GLINT_WAIT, 0,
	};
	u32 *out = port->words;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(glint_zeroed); i++) {
		u32 first = glint_zeroed[i][0], last = glint_zeroed[i][1] ?: first;

		if (first >= GLINT_DELTA_TAGS && !port->delta)
			break;
		*out++ = GLINT_RUN(first, last);
		for (; first <= last; first++)
			*out++ = 0;
	}
	memcpy(out, rest, sizeof(rest));

	return glint_send(port, port->words, out - port->words + ARRAY_SIZE(rest));
}

/* The values are in place, after the header. */
static int glint_download(struct glint_port *port, u32 word, u32 count)
{
	const u32 header[GLINT_CHUNK_HEADER] = {
		GLINT_WAIT, 0,
		GLINT_LOCAL_BASE, word,
		GLINT_DOWNLOAD_OFFSET, 0,
		GLINT_REPEAT(GLINT_DOWNLOAD_DATA, count),
	};

	memcpy(port->words, header, sizeof(header));

	return glint_send(port, port->words, GLINT_CHUNK_HEADER + count);
}

/* From the default state: draw one row, whose depths go to the output FIFO. */
static int glint_upload(struct glint_port *port, u32 word, u32 count)
{
	const u32 packets[] = {
		GLINT_WAIT, 0,
		GLINT_LOCAL_BASE, word,
		GLINT_LOCAL_READ, GLINT_READ_TARGET | GLINT_LOCAL_AS_DEPTH,
		GLINT_LOCAL_WRITE, GLINT_LOCAL_UPLOAD,
		GLINT_SCISSOR_MAX, count | FIELD_PREP(GLINT_SCISSOR_Y, 1),
		GLINT_X_OTHER, count << GLINT_EDGE_BITS,
		GLINT_ROWS, 1,
		GLINT_RENDER, GLINT_RENDER_TRAPEZOID,
	};

	return glint_send(port, packets, ARRAY_SIZE(packets)) ?:
	       glint_receive(port, port->words, count);
}

/* Writing downwards lets memory that repeats show itself. Leaves 0 if none answers. */
int glint_measure(struct glint_port *port)
{
	int ret = glint_set_defaults(port);
	u32 size;

	for (size = GLINT_LOCAL_MAX_WORDS; size >= GLINT_LOCAL_MIN_WORDS && !ret; size /= 2) {
		port->words[GLINT_CHUNK_HEADER] = (u16)~(size >> 16);
		ret = glint_download(port, size - 1, 1);
	}

	port->local_words = 0;
	for (size = GLINT_LOCAL_MIN_WORDS; size <= GLINT_LOCAL_MAX_WORDS && !ret; size *= 2) {
		ret = glint_upload(port, size - 1, 1);
		if (ret || (u16)port->words[0] != (u16)~(size >> 16))
			break;
		port->local_words = size;
	}

	return ret;
}

/* @address and @size are in bytes, as the domain's heap counts them. */
int glint_load(struct glint_port *port, u32 domain, u32 address, u32 size, void *buffer)
{
	u32 *out = port->words + GLINT_CHUNK_HEADER;
	u32 step = glint_word_bytes(domain);
	u32 done, count, i;
	int ret = 0;

	for (done = 0; done < size && !ret; done += count * step) {
		const u8 *in = port->bytes;

		count = (size - done) / step;
		if (count > GLINT_CHUNK_WORDS)
			count = GLINT_CHUNK_WORDS;
		glint_buffer_read(buffer, done, port->bytes, count * step);
		for (i = 0; i < count; i++, in += step)
			out[i] = in[0] | in[1] << 8 |
				 (step == 4 ? in[2] << 16 | (u32)in[3] << 24 : 0);
		ret = glint_download(port, (address + done) / step, count);
	}

	return ret;
}

/* @size is whole pages. */
int glint_save_depth(struct glint_port *port, u32 address, u32 size, void *buffer)
{
	int ret = glint_set_defaults(port);
	u32 done, i;

	for (done = 0; done < size && !ret; done += GLINT_CHUNK_WORDS * 2) {
		u8 *out = port->bytes;

		ret = glint_upload(port, (address + done) / 2, GLINT_CHUNK_WORDS);
		if (ret)
			break;
		for (i = 0; i < GLINT_CHUNK_WORDS; i++) {
			*out++ = port->words[i];
			*out++ = port->words[i] >> 8;
		}
		glint_buffer_write(buffer, done, port->bytes, GLINT_CHUNK_WORDS * 2);
	}

	return ret;
}
