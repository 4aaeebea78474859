// SPDX-License-Identifier: MIT
/* The GLINT's checker: its packets, its conversions and its proofs. */

#include "chips/glint/glint_port.h"
#include "job.h"

#define TRAPEZOID	(GLINT_RENDER_TRAPEZOID | GLINT_RENDER_SUBPIXEL)
#define PACK_8888	(GLINT_ON | GLINT_PACK_RGB_ORDER)
#define DELTA_MODE	(GLINT_DELTA_500TX | GLINT_DELTA_16_BITS | GLINT_DELTA_SUBPIXEL)
#define TEXTURE_32X32	(GLINT_ON | GLINT_READ_16_BITS | GLINT_READ_2D | \
			 FIELD_PREP(GLINT_READ_WIDTH, 5) | FIELD_PREP(GLINT_READ_HEIGHT, 5))
#define SCISSOR(x, y)	((x) | FIELD_PREP(GLINT_SCISSOR_Y, y))

static void put(u32 tag, u32 value)
{
	job_word(tag);
	job_word(value);
}

/* Returns where its last word is. */
static u32 put_zeros(u32 header)
{
	job_word(header);
	for (u32 i = 1; i < glint_packet_words(header); i++)
		job_word(0);

	return job.check.length - 1;
}

static u32 point(u32 tag, u32 buffer, u32 offset)
{
	job_reloc(buffer);
	put(tag, offset);

	return job.check.length - 1;
}

static int run(void)
{
	return job_check(&mipless_glint500tx_checker);
}

/* A 64x32 draw that fills its colour and depth buffers, from half of its texture's. */
static void begin(u32 features)
{
	static const struct mipless_check_bo buffers[JOB_BUFFERS] = {
		[JOB_COLOR] = { 0x4000, 4096, MIPLESS_DOMAIN_COLOR, true },
		[JOB_DEPTH] = { 0x6000, 4096, MIPLESS_DOMAIN_DEPTH, true },
		[JOB_TEXTURE] = { 0x401000, 4096, MIPLESS_DOMAIN_TEXTURE0 },
	};

	job_reset();
	memcpy(job.bos, buffers, sizeof(buffers));
	job.check.features = features;

	put(GLINT_PIXEL_SIZE, GLINT_PIXEL_16);
	point(GLINT_FRAME_BASE, JOB_COLOR, 0);
	point(GLINT_LOCAL_BASE, JOB_DEPTH, 0);
	point(GLINT_TEXTURE_BASE, JOB_TEXTURE, 2048);
	put(GLINT_FRAME_READ, glint_pitch_code(64));
	put(GLINT_FRAME_WRITE, GLINT_ON);
	put(GLINT_LOCAL_READ, glint_pitch_code(64) | GLINT_READ_TARGET);
	put(GLINT_LOCAL_WRITE, GLINT_ON);
	put(GLINT_READ_MODE, TEXTURE_32X32);
	put(GLINT_SHADE_MODE, GLINT_ON);
	put(GLINT_PACK_MODE, PACK_8888 | GLINT_PACK_5555);
	if (features)
		put(GLINT_DELTA_MODE, DELTA_MODE);
	put(GLINT_SCISSOR_MAX, SCISSOR(64, 32));
	put(GLINT_RENDER, TRAPEZOID);
}

static int draw(void)
{
	put(GLINT_RENDER, TRAPEZOID);

	return run();
}

static int draw_with(u32 tag, u32 value)
{
	begin(0);
	put(tag, value);

	return draw();
}

static int draw_at(u32 tag, u32 buffer, u32 offset)
{
	begin(0);
	point(tag, buffer, offset);

	return draw();
}

static void pitch_codes_are_those_of_the_x_driver(void **state)
{
	static const u32 known[][2] = {
		{ 32, 0001 }, { 96, 0012 }, { 224, 0123 }, { 640, 0035 }, { 800, 0145 },
		{ 1024, 0006 }, { 1152, 0036 }, { 1600, 0256 }, { 2048, 0007 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		assert_int_equal(glint_pitch_code(known[i][0]), known[i][1]);
	assert_int_equal(glint_pitch_of(glint_pitch_code(480)), 512);
	assert_int_equal(glint_pitch_of(0777), 3 * 2048);
	for (u32 width = 1; width <= 2048; width++)
		assert_in_range(glint_pitch_of(glint_pitch_code(width)), width, 2048);
}

static void addresses_are_converted(void **state)
{
	u32 at;

	begin(0);
	assert_int_equal(run(), 0);
	assert_int_equal(job.patched[3], 0x2000);
	assert_int_equal(job.patched[5], 0x3000);
	assert_int_equal(job.patched[7], 0x401800 / 4 << 5);

	put(GLINT_PACK_MODE, PACK_8888 | GLINT_PACK_5555 | GLINT_PACK_DITHER);
	assert_int_equal(draw(), 0);

	put(GLINT_PIXEL_SIZE, GLINT_PIXEL_32);
	put(GLINT_PACK_MODE, PACK_8888);
	at = point(GLINT_FRAME_BASE, JOB_COLOR, 256);
	put(GLINT_SCISSOR_MAX, SCISSOR(64, 15));
	assert_int_equal(draw(), 0);
	assert_int_equal(job.patched[at], 0x1040);

	/* Only 16 bits are dithered. */
	put(GLINT_PACK_MODE, PACK_8888 | GLINT_PACK_DITHER);
	assert_int_equal(draw(), -EACCES);
}

static void a_base_must_follow_its_pixel_size(void **state)
{
	assert_int_equal(draw_with(GLINT_PIXEL_SIZE, GLINT_PIXEL_32), -EINVAL);
	assert_int_equal(draw_with(GLINT_PIXEL_SIZE, GLINT_PIXEL_16), -EINVAL);
}

static void a_buffer_serves_only_its_own_memory(void **state)
{
	static const u32 tags[] = { GLINT_FRAME_BASE, GLINT_LOCAL_BASE, GLINT_TEXTURE_BASE };

	for (u32 use = 0; use < JOB_BUFFERS; use++)
		for (u32 buffer = 0; buffer < JOB_BUFFERS; buffer++)
			assert_int_equal(draw_at(tags[use], buffer, 0),
					 use == buffer ? 0 : -EACCES);
}

static void one_step_past_a_buffer_is_refused(void **state)
{
	const u32 wider = glint_pitch_code(96);

	assert_int_equal(draw_with(GLINT_SCISSOR_MAX, SCISSOR(65, 32)), -EACCES);
	assert_int_equal(draw_with(GLINT_SCISSOR_MAX, SCISSOR(1, 33)), -EACCES);
	assert_int_equal(draw_with(GLINT_SCISSOR_MAX, SCISSOR(128, 31)), 0);
	assert_int_equal(draw_with(GLINT_FRAME_READ, wider), -EACCES);
	assert_int_equal(draw_with(GLINT_LOCAL_READ, wider), -EACCES);
	assert_int_equal(draw_with(GLINT_READ_MODE, TEXTURE_32X32 | GLINT_READ_32_BITS), -EACCES);
	assert_int_equal(draw_at(GLINT_FRAME_BASE, JOB_COLOR, 4), -EACCES);
	assert_int_equal(draw_at(GLINT_LOCAL_BASE, JOB_DEPTH, 4), -EACCES);
	assert_int_equal(draw_at(GLINT_TEXTURE_BASE, JOB_TEXTURE, 2052), -EACCES);

	for (int buffer = JOB_COLOR; buffer <= JOB_DEPTH; buffer++) {
		begin(0);
		job.bos[buffer].writable = false;
		assert_int_equal(run(), -EACCES);
	}
}

static void unknown_modes_and_packets_are_refused(void **state)
{
	assert_int_equal(draw_with(GLINT_READ_MODE, TEXTURE_32X32 & ~GLINT_READ_16_BITS), -EACCES);
	assert_int_equal(draw_with(GLINT_READ_MODE, TEXTURE_32X32 | GLINT_READ_WIDTH), -EACCES);
	assert_int_equal(draw_with(GLINT_RENDER, 0), -EACCES);
	assert_int_equal(draw_with(GLINT_DY, 0), -EACCES);
	assert_int_equal(draw_with(GLINT_DOWNLOAD_DATA, 0), -EACCES);
	assert_int_equal(draw_with(GLINT_SYNC, 0), -EACCES);
	assert_int_equal(draw_with(GLINT_ROWS | BIT(14), 0), -EACCES);
	assert_int_equal(draw_with(GLINT_REPEAT(GLINT_ROWS, 2), 0), -EACCES);
	assert_int_equal(draw_with(GLINT_PACKET_MASKED, 0), -EINVAL);
	assert_int_equal(draw_with(GLINT_ONE_OF(GLINT_X_DOMINANT) | 1, 0), -EINVAL);

	begin(0);
	put_zeros(GLINT_COLOR_PACKET);
	job.check.length--;
	assert_int_equal(run(), -EINVAL);
}

static void a_trapezoid_goes_on_only_in_its_own_state(void **state)
{
	assert_int_equal(draw_with(GLINT_CONTINUE, 9), 0);

	begin(0);
	put(GLINT_SCISSOR_MAX, SCISSOR(8, 8));
	put(GLINT_CONTINUE, 1);
	assert_int_equal(run(), -EINVAL);
}

/* Returns where its command is. */
static u32 put_triangle(bool delta, bool shaded)
{
	u32 at;

	if (delta) {
		u32 from = shaded ? GLINT_VERTEX_RED : GLINT_VERTEX_X;

		for (u32 i = 0; i < 3; i++)
			put_zeros(GLINT_VERTEX_PACKET(i, from));
		put(GLINT_TRIANGLE, TRAPEZOID);
		return job.check.length - 1;
	}

	put_zeros(GLINT_TEXTURE_PACKET);
	put_zeros(GLINT_Z_PACKET);
	if (shaded) {
		put_zeros(GLINT_COLOR_PACKET);
		put_zeros(GLINT_FOG_PACKET);
	}
	at = put_zeros(GLINT_UPPER_PACKET);
	job.words[at] = TRAPEZOID;
	put_zeros(GLINT_LOWER_PACKET);

	return at;
}

/* Each header and the command of a triangle amid others is made bad in turn. */
static void the_quick_pass_misses_nothing(void **state)
{
	for (int kind = 0; kind < 4; kind++) {
		u32 first, end, command;

		begin(kind & 1 ? MIPLESS_FEATURE_SETUP : 0);
		put_triangle(kind & 1, kind & 2);
		first = job.check.length;
		command = put_triangle(kind & 1, kind & 2);
		end = job.check.length;
		for (int i = 0; i < 4; i++)
			put_triangle(kind & 1, kind & 2);
		assert_int_equal(run(), 0);

		for (u32 at = first; at < end; at += glint_packet_words(job.words[at])) {
			u32 header = job.words[at];

			job.words[at] = GLINT_SYNC;
			assert_int_equal(run(), -EACCES);
			assert_int_equal(job.check.error_at, at);
			job.words[at] = header;
		}
		job.words[command] |= GLINT_RENDER_HOST_DATA;
		assert_int_equal(run(), -EACCES);
		job.words[command] = TRAPEZOID;

		job.check.features = 0;
		assert_int_equal(run(), kind & 1 ? -EACCES : 0);
	}
}

static void new_state_is_proved_before_more_triangles(void **state)
{
	for (int delta = 0; delta < 2; delta++) {
		begin(MIPLESS_FEATURE_SETUP);
		put(GLINT_SCISSOR_MAX, SCISSOR(64, 33));
		for (int i = 0; i < 4; i++)
			put_triangle(delta, false);
		assert_int_equal(run(), -EACCES);
	}
}

static void the_quick_pass_takes_no_triangle_in_a_wrong_delta_mode(void **state)
{
	begin(MIPLESS_FEATURE_SETUP);
	put(GLINT_DELTA_MODE, DELTA_MODE & ~GLINT_DELTA_500TX);
	put(GLINT_RENDER, TRAPEZOID);
	put_triangle(true, false);
	for (int i = 0; i < 4; i++)
		put_triangle(false, false);
	assert_int_equal(run(), -EACCES);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(pitch_codes_are_those_of_the_x_driver),
		cmocka_unit_test(addresses_are_converted),
		cmocka_unit_test(a_base_must_follow_its_pixel_size),
		cmocka_unit_test(a_buffer_serves_only_its_own_memory),
		cmocka_unit_test(one_step_past_a_buffer_is_refused),
		cmocka_unit_test(unknown_modes_and_packets_are_refused),
		cmocka_unit_test(a_trapezoid_goes_on_only_in_its_own_state),
		cmocka_unit_test(the_quick_pass_misses_nothing),
		cmocka_unit_test(new_state_is_proved_before_more_triangles),
		cmocka_unit_test(the_quick_pass_takes_no_triangle_in_a_wrong_delta_mode),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
