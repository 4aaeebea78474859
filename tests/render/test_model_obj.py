# SPDX-License-Identifier: MIT
"""OBJ and MTL files as exporters, editors and people write them."""

import os
import re

import numpy as np
import pytest
from gauge.squares import (
    BLUE,
    CORNERS,
    FACE,
    FRONT,
    GREEN,
    RED,
    SIM,
    SQUARE,
    WHITE,
    assert_shows,
    obj,
    quarters,
    refusal,
    warnings,
)

OBJ = f"mtllib m.mtl\ng square\n{SQUARE}usemtl m\n{FACE}"
MTL = "newmtl other\nKd 0 0 1\nnewmtl m\nKa 0.2\nKd 0.8 0.8 0.8\nd 1.0\nmap_Kd t.png\nnewmtl last\n"
# Two squares: the left half of the view, and the right.
HALVES = SQUARE + "v 0 -1 0\nv 0 1 0\nvt 0.5 0\nvt 0.5 1\n"
LEFT, RIGHT = "f 1/1 5/5 6/6 4/4\n", "f 5/5 2/2 3/3 6/6\n"


def plain(color):
    return [[color] * 2] * 2


def write(folder, files):
    """Text, bytes, or the colours of a PNG image."""
    for name, content in files.items():
        path = folder / os.fsdecode(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, list):
            quarters(content).save(path, "PNG")
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / "m.obj"


def textured(folder, files):
    return write(folder, {"m.obj": OBJ, "m.mtl": MTL, "t.png": CORNERS, **files})


def assert_draws(model, colors=CORNERS, warning=None):
    frame = SIM.render(model, FRONT)
    assert_shows(frame, colors)
    if warning:
        assert any(warning in line for line in warnings(frame)), frame.stderr
    else:
        assert not warnings(frame)


def each_line(pattern, replacement):
    return lambda text: re.sub(pattern, replacement, text, flags=re.MULTILINE)


SPELLINGS = {
    "indented": each_line("^", " \t "),
    "trailing blanks": each_line("$", " \t"),
    "tabs": each_line(" ", "\t"),
    "wide spaces": each_line(" ", "   "),
    "no-break spaces": each_line(" ", "\u00a0"),
    "comments": each_line("(.)$", r"\1 # 1 2 3 v f"),
    "comments without a space": each_line("(.)$", r"\1 #note"),
    "comments that touch": each_line("(.)$", r"\1#note"),
    "comments that end in a backslash": each_line("^", "# from C:\\\\models\\\\\n"),
    "empty lines": each_line("$", "\n \n"),
    "continued lines": each_line(r"^(\w+) ", "\\1 \\\\ \r\n  "),
    "capital keywords": each_line(r"^\w+", lambda word: word[0].upper()),
    "capitals": str.upper,
    "CR LF": each_line("\n", "\r\n"),
    "CR": each_line("\n", "\r"),
    "CR CR LF": each_line("\n", "\r\r\n"),
    "no last line feed": str.rstrip,
    "DOS end mark": lambda text: text + "\x1a",
    "zero padding": lambda text: text + "\0" * 9,
    "quotes": each_line(r"^(mtllib|usemtl|newmtl|map_Kd) (.*)", r'\1 "\2" # quoted'),
    "apostrophes": each_line(r"^(mtllib|usemtl|map_Kd) (.*)", r"\1 '\2'"),
    "curly quotes": each_line(r"^(mtllib|newmtl|map_Kd) (.*)", "\\1 \u201c\\2\u201d"),
    "decimal commas": lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(" -1", " -1,0")),
    "commas between numbers": each_line(r"(\d) ", r"\1, "),
    "no zero before the point": each_line(
        r" 0\b(?!\.)| 0\.", lambda m: " .0" if m[0] == " 0" else " ."
    ),
    "exponents": each_line(r" -1\b", " -10.0D-01"),
    "Unicode minus": each_line("-", "\u2212"),
    "padded indices": each_line(r"(\d)/(\d)", r"00\1/+\2"),
    "negative indices": each_line(r"(\d)/\d", lambda m: f"{int(m[1]) - 5}/{int(m[1]) - 5}"),
    "normals that are absent": each_line(r"(\d/\d)", r"\1/1"),
    "Microsoft's NaN": each_line("^g .*", "vn -1.#IND00 1.#QNAN0 1.#INF00 # none"),
    "other statements": each_line("^g .*", "lod 5\ns off\nparm u 0 1"),
    "mtllib last": lambda text: re.sub(r"(?s)^(mtllib.*?\n)(.*)", r"\2\1", text),
    "UTF-8 mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spelling_gives_the_clean_picture(tmp_path, name):
    change = SPELLINGS[name]
    assert (change(OBJ), change(MTL)) != (OBJ, MTL)
    clean = SIM.render(textured(tmp_path / "clean", {}), FRONT)
    frame = SIM.render(textured(tmp_path, {"m.obj": change(OBJ), "m.mtl": change(MTL)}), FRONT)
    assert_shows(frame, CORNERS)
    assert (frame.picture == clean.picture).all() and not warnings(frame)


def test_model_without_its_extension(tmp_path):
    model = textured(tmp_path, {"m.obj": SPELLINGS["indented"](OBJ)})
    assert_draws(model.rename(tmp_path / "m.txt"))


@pytest.mark.parametrize(
    ("material", "color"),
    [
        ("Kd 0.5", (128,) * 3),
        ("Kd .5 # grey", (128,) * 3),
        ("KD 0 1 0", GREEN),
        ("Kd 0 1 0 1", GREEN),
        ("map_Ks C:\\maps\\\nKd 0 1 0", GREEN),
        ("Ka 1\nKs 1 \nKa spectral a.rfl\nKd 0 1 0", GREEN),
        ("Kd 0 1 0\ntr 0,5", (0, 128, 0)),
        ("Kd 0 1 0\nmap_Kd\ndecal a.png", GREEN),
    ],
)
def test_material_colour(tmp_path, material, color):
    assert_draws(obj(tmp_path, material), plain(color))


@pytest.mark.parametrize(
    "written",
    [
        *(f"{option} t.png" for option in ("-s 1", "-s 1 1", "-S 1 1 1", "-o 0", "-o 0 0")),
        *(f"{option} t.png" for option in ("-t 0", "-t 0 0 0", "-mm 0", "-mm 0 1", "-bm 0.5")),
        "-blendu off -blendv on -cc off -boost 2 -texres 512 -imfchan l -clamp off t.png",
        '-s 1,0 1,0 -o -1 -1 "t.png"',
        "t.png -bm 0.5 -s 1 1 # as Maya writes it",
    ],
)
def test_option_that_changes_nothing(tmp_path, written):
    assert_draws(textured(tmp_path, {"m.mtl": f"newmtl m\nmap_Kd {written}\n"}))


@pytest.mark.parametrize(
    ("written", "scale", "offset", "clamp"),
    [
        ("-s 2 2 1 t.png", (2, 2), (0, 0), False),
        ("-s 2 t.png", (2, 1), (0, 0), False),
        ("-s 1 0.5 t.png", (1, 0.5), (0, 0), False),
        ("-s -1 -1 t.png", (-1, -1), (0, 0), False),
        ("t.png -s 2 2", (2, 2), (0, 0), False),
        ("-o 0.5 t.png", (1, 1), (0.5, 0), False),
        ("-o 0.25 0.25 0 -s 2 0.5 1 t.png", (2, 0.5), (0.25, 0.25), False),
        ("-clamp ON -s 2 2 t.png", (2, 2), (0, 0), True),
    ],
)
def test_options_place_the_texture(tmp_path, written, scale, offset, clamp):
    model = textured(tmp_path, {"m.mtl": f"newmtl m\nmap_Kd {written}\n"})
    middles = (np.arange(8) + 0.5) / 8
    u, v = middles * scale[0] + offset[0], middles[::-1] * scale[1] + offset[1]
    right, top = ((x if clamp else x % 1) > 0.5 for x in (u, v))
    expected = np.array(CORNERS)[1 - top[:, None], 1 * right]
    shown = SIM.render(model, f"{FRONT} --filter nearest").picture[4::8, 4::8]
    np.testing.assert_allclose(shown.astype(int), expected, atol=16)


def test_materials_place_one_texture_differently(tmp_path):
    library = "newmtl a\nmap_Kd -o 0.5 t.png\nnewmtl b\nmap_Kd t.png\n"
    model = f"mtllib m.mtl\n{HALVES}usemtl a\n{LEFT}usemtl b\n{RIGHT}"
    assert_draws(textured(tmp_path, {"m.obj": model, "m.mtl": library}), [[GREEN] * 2, [WHITE] * 2])


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("brick #2.png", "brick #2.png"),
        ("a # b.png # comment", "a # b.png"),
        ("#1.png", "#1.png"),
        ("-s 1 1 01 wood.png", "01 wood.png"),
        ("-wood.png", "-wood.png"),
        ("old -s new.png", "old -s new.png"),
        ("'Ann's skin.png'", "Ann's skin.png"),
        ('"C:\\My Maps\\Skin.png" # comment', "skin.png"),
        ("C:\\My Maps\\Skin.png # comment", "skin.png"),
        ("maps\\\\skin.png", "MAPS/skin.png"),
        ("file:///C:/maps/skin.png", "maps/skin.png"),
        ("grün.png".encode("latin-1"), "grün.png"),
        ("grün.png".encode("latin-1"), "grün.png".encode("latin-1")),
        ("grün.png", "grün.png".encode("latin-1")),
        ("TÜR\\Œuvre€.png".encode("cp1252"), "tür/œuvre€.png"),
        ("voilà", "VOILÀ"),
        ("ЛЕС.png", "лес.png"),
        ("grün.png", "gru\u0308n.png"),
    ],
)
def test_texture_name(tmp_path, written, stored):
    library = b"newmtl m\nmap_Kd " + os.fsencode(written)
    assert_draws(write(tmp_path, {"m.obj": OBJ, "m.mtl": library, stored: CORNERS}))


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("my paint.mtl", "my paint.mtl"),
        ('"my paint.mtl"', "my paint.mtl"),
        ("paint #2.mtl # comment", "paint #2.mtl"),
        ("my%20paint.mtl", "my paint.mtl"),
        ("paint", "paint.mtl"),
        ("paint.lib", "paint.lib"),
        ("Mat\\Paint.MTL", "mat/paint.mtl"),
        ("D:\\My Work\\mat\\paint.mtl", "mat/paint.mtl"),
        ("tür.mtl".encode("latin-1"), "TÜR.mtl"),
    ],
)
def test_library_name(tmp_path, written, stored):
    model = OBJ.encode().replace(b"m.mtl", os.fsencode(written))
    assert_draws(write(tmp_path, {"m.obj": model, stored: MTL, "t.png": CORNERS}))


@pytest.mark.parametrize(
    "statement",
    [
        "a/m.mtl b c/m.mtl",
        "a/m.mtl, b c/m.mtl # two",
        '"a/m.mtl" "b c/m.mtl"',
        "A\\M.MTL\nmtllib b c\\m.mtl\nmtllib a/m.mtl",
    ],
)
def test_each_library_has_its_own_textures(tmp_path, statement):
    files = {
        "m.obj": f"mtllib {statement}\n{HALVES}usemtl a\n{LEFT}usemtl b\n{RIGHT}",
        "a/m.mtl": "newmtl a\nmap_Kd t.png",
        "b c/m.mtl": "newmtl b\nmap_Kd t.png",
        "a/t.png": plain(RED),
        "b c/t.png": plain(GREEN),
        "t.png": plain(BLUE),
    }
    assert_draws(write(tmp_path, files), [[RED, GREEN]] * 2)


def test_library_reaches_out_of_its_folder(tmp_path):
    library = "newmtl m\nmap_Kd ..\\maps\\t.png"
    files = {"m.obj": OBJ.replace("m.mtl", "mat/m.mtl"), "mat/m.mtl": library}
    assert_draws(write(tmp_path, {**files, "maps/t.png": CORNERS}))


@pytest.mark.parametrize(
    ("defined", "used"),
    [
        (("Material #1", "Material #2"), ("Material #1 # left", "Material #2")),
        (("#ff0000", "#00ff00"),) * 2,
        (("a#x", "a#y"),) * 2,
        (("paint", "Paint"),) * 2,
        (("dark red", "dark green"), ('"dark red"', "DARK GREEN")),
        (("a #1 of two", "b # green"), ("a", "b #right")),
        (("röt", "grün"), ("RÖT".encode("latin-1"), "grün".encode("latin-1"))),
    ],
)
def test_material_names(tmp_path, defined, used):
    model = f"mtllib m.mtl\n{HALVES}usemtl %s\n{LEFT}usemtl %s\n{RIGHT}".encode()
    library = "newmtl {}\nKd 1 0 0\nnewmtl {}\nKd 0 1 0\n".format(*defined)
    files = {"m.obj": model % tuple(map(os.fsencode, used)), "m.mtl": library}
    assert_draws(write(tmp_path, files), [[RED, GREEN]] * 2)


def test_joined_files_keep_their_own_materials(tmp_path):
    files = {
        "m.obj": f"mtllib a.mtl\n{HALVES}usemtl m\n{LEFT}\ufeffmtllib b.mtl\nusemtl m\n{RIGHT}",
        "a.mtl": "newmtl m\nKd 1 0 0",
        "b.mtl": "newmtl m\nKd 0 1 0",
    }
    assert_draws(write(tmp_path, files), [[RED, GREEN]] * 2, "'m' is defined more than once")


def test_faces_before_any_usemtl_have_no_material(tmp_path):
    model = obj(tmp_path, "Kd 1 0 0", f"{HALVES}{LEFT}usemtl m\n{RIGHT}")
    assert_draws(model, [[(153,) * 3, RED]] * 2)


@pytest.mark.parametrize("red", ["1 0 0", "255 0 0"])
def test_vertices_at_one_place_keep_their_colours(tmp_path, red):
    colors = (red, red[::-1].replace("552", "128"))
    vertices = "".join(
        f"v {x + side} {y} 0 {color}\n"
        for side, color in enumerate(colors)
        for x, y in ((-1, -1), (0, -1), (0, 1), (-1, 1))
    )
    model = obj(tmp_path, "Kd 1", f"v 9 9 9\n{vertices}usemtl m\nf 2 3 4 5\nf 6 7 8 9\n")
    assert_draws(model, [[RED, BLUE if red == "1 0 0" else (0, 0, 128)]] * 2)


@pytest.mark.parametrize(
    ("file", "old", "new", "warning"),
    [
        ("m.obj", "m.mtl", "m.mtl gone.mtl", "'gone.mtl' was not found"),
        ("m.obj", "m.mtl", "old.mtl", "using 'm.mtl' in place of"),
        ("m.obj", "g square", "fancy 1 2 3", "line 2: 'fancy' is no OBJ statement"),
        ("m.obj", "g square", "surf 0 1 0 1 1 2 3 4", "surfaces are not drawn"),
        ("m.obj", FACE, FACE + "f 1 2", "line 13: f has too few vertices"),
        ("m.obj", "v 1 1 0", "v 1 1cm 0", "line 5: '1cm' is not a number"),
        ("m.mtl", "t.png", "-t 1 1 t.png", "line 7: option -t is not supported"),
        ("m.mtl", "t.png", "-mm 0.2 2 t.png", "option -mm is not supported"),
        ("m.mtl", "t.png", "-s t.png", "option -s lacks its value"),
        ("m.mtl", "t.png", "-glow 1 2 t.png", "option -glow is unknown"),
        ("m.mtl", "0.8 0.8 0.8", "200 100 50", "Kd runs from 0 to 1"),
        ("m.mtl", "0.8 0.8 0.8", "spectral a.rfl", "Kd spectral is not supported"),
        ("m.mtl", "d 1.0", "Tr 0.5\nd 1", "d and Tr disagree"),
        ("m.mtl", "d 1.0", "Kd=1 0 0", "'kd=1' is no MTL statement"),
        ("m.mtl", "newmtl other\n", "", "before the first newmtl"),
    ],
)
def test_doubt_is_a_warning(tmp_path, file, old, new, warning):
    text = {"m.obj": OBJ, "m.mtl": MTL}[file]
    assert_draws(textured(tmp_path, {file: text.replace(old, new)}), warning=warning)


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("usemtl m", "usemtl n", "line 11: material 'n' is not defined"),
        ("usemtl m", "", "no usemtl statement chooses a material"),
        ("mtllib m.mtl", "", "no mtllib statement names a library"),
        ("4/4", "4/9", "line 12: a vt index is out of range"),
        (FACE, "f 1 2 3 4", "no texture coordinates"),
    ],
)
def test_lost_texture_is_a_warning(tmp_path, old, new, warning):
    frame = SIM.render(textured(tmp_path, {"m.obj": OBJ.replace(old, new)}), FRONT)
    assert warning in frame.stderr and frame.picture.all()


def test_name_that_fits_two_files_is_a_warning(tmp_path):
    files = {"m.mtl": "newmtl m\nmap_Kd T.PNG", "T.png": CORNERS, "t.png": plain(RED)}
    assert_draws(textured(tmp_path, files), warning="matches 2 names")


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("m.obj", "v 1 1 0", "v 1 1", "line 5: v needs 3, 4 or 6 numbers, and has 2"),
        ("m.obj", "v 1 1 0", "v 1,1,0", "line 5: '1,1,0' is ambiguous"),
        ("m.obj", "v 1 1 0", "v 1,000.5 1 0", "line 5: '1,000.5' is ambiguous"),
        ("m.obj", "v 1 1 0", "v 1 one 0", "line 5: 'one' is not a number"),
        ("m.obj", "v 1 1 0", "v1 1 0", "line 5: 'v1' lacks a space"),
        ("m.obj", "f 1/1", "f 0/1", "line 12: index 0 is out of range: OBJ counts from 1"),
        ("m.obj", "f 1/1", "f -5/1", "line 12: vertex -5 is out of range: there are 4"),
        ("m.obj", "f 1/1", "f 1.5", "line 12: '1.5' is not of the form v/vt/vn"),
        ("m.obj", FACE, "surf 0 1 0 1 1 2 3 4", "only free-form shapes"),
        ("m.obj", OBJ, "L\x01\x03\0\0\0.text", "not a Wavefront OBJ"),
        ("m.mtl", "0.8 0.8 0.8", "0.8 0.8", "line 5: Kd needs 1 or 3 numbers, and has 2"),
        ("m.mtl", "0.8 0.8 0.8", "red", "line 5: 'red' is not a number"),
    ],
)
def test_refusal_names_the_line(tmp_path, file, old, new, cause):
    text = {"m.obj": OBJ, "m.mtl": MTL}[file]
    line = refusal(textured(tmp_path, {file: text.replace(old, new)}))
    assert f"{file}: " in line and cause in line, line
