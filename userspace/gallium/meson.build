# SPDX-License-Identifier: MIT

if not with_gallium_softpipe
  error('The mipless driver falls back to softpipe, so it needs the swrast driver')
endif

dep_mipless = dependency('mipless')

libmipless_gallium = static_library(
  'mipless_gallium',
  files(
    'mpl_context.c',
    'mpl_mesh.c',
    'mpl_mipmap.c',
    'mpl_options.c',
    'mpl_passes.c',
    'mpl_poly.c',
    'mpl_program.c',
    'mpl_recipe.c',
    'mpl_render.c',
    'mpl_report.c',
    'mpl_resource.c',
    'mpl_screen.c',
    'mpl_shade.c',
    'mpl_state.c',
    'mpl_texture.c',
    'mpl_tiles.c',
    'mpl_trace.c',
    'mpl_vertex.c',
    'mpl_winsys.c',
  ),
  include_directories : [inc_include, inc_src, inc_gallium, inc_gallium_aux, inc_gallium_drivers],
  c_args : ['-std=gnu11', '-Wno-pointer-arith', '-Werror', '-fvect-cost-model=dynamic'],
  gnu_symbol_visibility : 'hidden',
  dependencies : [dep_libdrm, dep_mipless, idep_mesautil, idep_nir_headers, idep_xmlconfig],
)

driver_mipless = declare_dependency(
  compile_args : '-DGALLIUM_MIPLESS',
  link_with : libmipless_gallium,
  dependencies : dep_mipless,
)
