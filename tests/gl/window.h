/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_TEST_WINDOW_H
#define MIPLESS_TEST_WINDOW_H

/* Makes a square off-screen window with a depth buffer current and names the renderer, or exits. */
void open_window(int side, int red_bits, int stencil_bits);

#endif
