# SPDX-License-Identifier: MIT
"""Boots Debian's kernel on an emulated PC whose graphics cards are our chip models."""
