// SPDX-License-Identifier: MIT
/* The encodings of text files, and of the names in them. */
#include <ctype.h>
#include <iconv.h>
#include <locale.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#include "encoding.h"

/* @out stays empty unless all of @in converts. No character grows more than fourfold. */
static bool convert(struct text *out, const char *to, const char *from, const char *in, size_t size)
{
	iconv_t converter = iconv_open(to, from);
	size_t room = 4 * size;
	char *end;

	*out = (struct text){ };
	if (converter == (iconv_t)-1)
		return false;
	if (size < SIZE_MAX / 4) {
		out->room = room + 1;
		out->data = xcalloc(out->room, 1);
		end = out->data;
		iconv(converter, (char **)&in, &size, &end, &room);
		out->size = end - out->data;
	}
	iconv_close(converter);
	if (size)
		text_free(out);
	return !size;
}

/* Without a mark, UTF-16 shows in the zero bytes of its first few letters. */
static bool is_wide(const struct text *text, unsigned int low)
{
	if (text->size < 16)
		return false;
	for (unsigned int i = 0; i < 16; i += 2)
		if (!text->data[i + low] || text->data[i + 1 - low])
			return false;
	return true;
}

static const char *wide_encoding(const struct text *text)
{
	if (text->size >= 4 && (!memcmp(text->data, "\xff\xfe\0\0", 4) ||
				!memcmp(text->data, "\0\0\xfe\xff", 4)))
		return "UTF-32";
	if (starts_with(text->data, "\xff\xfe") || is_wide(text, 0))
		return "UTF-16LE";
	if (starts_with(text->data, "\xfe\xff") || is_wide(text, 1))
		return "UTF-16BE";
	return NULL;
}

bool text_decode(struct text *text)
{
	const char *encoding = wide_encoding(text);
	struct text plain;

	if (encoding) {
		if (!convert(&plain, "UTF-8", encoding, text->data, text->size))
			return false;
		text_free(text);
		*text = plain;
	}
	if (starts_with(text->data, BYTE_ORDER_MARK)) {
		text->size -= strlen(BYTE_ORDER_MARK);
		memmove(text->data, text->data + strlen(BYTE_ORDER_MARK), text->size + 1);
	}
	return true;
}

char *name_to_utf8(const char *name)
{
	struct text out;

	if (convert(&out, "UTF-8", "UTF-8", name, strlen(name)) ||
	    convert(&out, "UTF-8", "WINDOWS-1252", name, strlen(name)) ||
	    convert(&out, "UTF-8", "ISO-8859-1", name, strlen(name)))
		return out.data;
	return xasprintf("%s", name);
}

/* macOS stores a letter and its accent apart, so Latin-1's letters are split likewise. */
static void add_decomposed(struct text *out, wchar_t letter)
{
	static const char bases[] = "aaaaaa ceeeeiiii nooooo  uuuuy y";
	static const unsigned char accents[] = {
		0, 1, 2, 3, 8, 10, 0, 39, 0, 1, 2, 8, 0, 1, 2, 8,
		0, 3, 0, 1, 2, 3, 8, 0, 0, 0, 1, 2, 8, 1, 0, 8,
	};
	size_t i = letter - 0xe0;

	if (i < ARRAY_SIZE(accents) && bases[i] != ' ') {
		text_add(out, &(wchar_t){ bases[i] }, sizeof(letter));
		letter = 0x300 + accents[i];
	}
	text_add(out, &letter, sizeof(letter));
}

static char *fold_unicode(const char *name)
{
	static locale_t unicode;
	struct text wide, lower = { }, out = { };
	char *utf8 = name_to_utf8(name);

	if (!unicode)
		unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	if (unicode && convert(&wide, "WCHAR_T", "UTF-8", utf8, strlen(utf8))) {
		for (size_t i = 0; i < wide.size / sizeof(wchar_t); i++)
			add_decomposed(&lower, towlower_l(((wchar_t *)wide.data)[i], unicode));
		convert(&out, "UTF-8", "WCHAR_T", lower.data, lower.size);
		text_free(&wide);
		text_free(&lower);
	}
	if (!out.data)
		return utf8;
	free(utf8);
	return out.data;
}

bool is_ascii(const char *name)
{
	while (*name && isascii(*name))
		name++;
	return !*name;
}

char *name_fold(const char *name)
{
	return is_ascii(name) ? make_lower(xasprintf("%s", name)) : fold_unicode(name);
}
