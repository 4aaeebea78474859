# SPDX-License-Identifier: MIT
"""Labelled pictures side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from PIL import Image, ImageDraw, ImageFont

from .programs import Picture

FONTS = "/usr/share/fonts/truetype/dejavu"
GAP = 4
HEADER = 44
PAPER, TITLE, NOTE = (24, 24, 28), (255, 255, 255), (185, 185, 195)


@dataclass(frozen=True)
class Column:
    title: str
    note: str
    pictures: Sequence[Picture]


def compose(rows: Sequence[Sequence[Column]]) -> Image.Image:
    """All pictures have one size, and all columns as many of them."""
    first = rows[0][0].pictures
    height, width = (size + GAP for size in first[0].shape[:2])
    row_height = HEADER + len(first) * height
    sheet = Image.new("RGB", (GAP + max(map(len, rows)) * width, len(rows) * row_height), PAPER)
    pen = ImageDraw.Draw(sheet)
    bold = ImageFont.truetype(f"{FONTS}/DejaVuSans-Bold.ttf", 16)
    plain = ImageFont.truetype(f"{FONTS}/DejaVuSans.ttf", 12)

    for y, row in enumerate(rows):
        for x, column in enumerate(row):
            left, top = GAP + x * width, y * row_height
            pen.text((left + 2, top + 5), column.title, TITLE, bold)
            pen.text((left + 2, top + 26), column.note, NOTE, plain)
            for index, picture in enumerate(column.pictures):
                sheet.paste(Image.fromarray(picture), (left, top + HEADER + index * height))
    return sheet
