# SPDX-License-Identifier: MIT
"""Running OpenGL programs on the Gallium driver, and on Mesa's own rasterisers."""
