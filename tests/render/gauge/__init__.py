# SPDX-License-Identifier: MIT
"""Scenes, references and measures for judging pictures. Shares no code with the library."""
