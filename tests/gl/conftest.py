# SPDX-License-Identifier: MIT
"""Prints the figures that the OpenGL tests record."""

from typing import Any


def pytest_terminal_summary(terminalreporter: Any) -> None:
    reports = terminalreporter.stats.get("passed", ())
    lines = [value for r in reports for name, value in r.user_properties if name == "opengl"]
    if lines:
        terminalreporter.section("OpenGL")
        terminalreporter.line("\n".join(sorted(lines)))
