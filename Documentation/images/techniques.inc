.. Written by make gallery.

.. list-table::
   :header-rows: 1

   * - Options
     - Floor, and its levels
     - Right level: floor, tunnel
     - PSNR: floor
     - Triangles: floor, tunnel
     - CPU ms: tunnel
   * - ``--lod base``
     - .. image:: /images/base.png
     - 29.7%, 54.0%
     - 20.2 dB
     - 5, 4,691
     - 0.20
   * - ``--lod batch``
     - .. image:: /images/batch.png
     - 16.4%, 23.7%
     - 21.6 dB
     - 5, 4,691
     - 0.20
   * - ``--lod polygon``
     - .. image:: /images/polygon.png
     - 25.5%, 94.2%
     - 22.4 dB
     - 5, 4,691
     - 0.23
   * - ``--lod polygon --estimator edges``
     - .. image:: /images/edges.png
     - 25.5%, 26.3%
     - 22.4 dB
     - 5, 4,691
     - 0.58
   * - ``--lod scanline``
     - .. image:: /images/scanline.png
     - 52.3%, 96.1%
     - 24.5 dB
     - 12, 3,914
     - 0.63
   * - ``--lod hardware``
     - .. image:: /images/hardware.png
     - 22.3%, 99.5%
     - 20.0 dB
     - 5, 4,691
     - 0.70
   * - ``--lod exact``
     - .. image:: /images/exact.png
     - 99.9%, 99.9%
     - 26.5 dB
     - 124, 4,992
     - 0.33
   * - ``--lod software``
     - .. image:: /images/software.png
     - 100.0%, 100.0%
     - 26.7 dB
     -
     - 37.44
   * - ``--lod exact --bias glide``
     - .. image:: /images/glide.png
     - 99.9%, 99.9%
     - 26.5 dB
     - 124, 4,992
     - 0.33
   * - ``--lod exact --mip dither``
     - .. image:: /images/dither.png
     -
     - 26.2 dB
     - 6,261, 31,165
     - 2.75
   * - ``--lod exact --mip linear``
     - .. image:: /images/trilinear.png
     -
     - 27.1 dB
     - 271, 9,970
     - 1.21
   * - ``--lod exact --aniso 8 --aniso-method ripmap``
     - .. image:: /images/ripmap.png
     -
     - 28.3 dB
     - 134, 5,014
     - 0.81
   * - ``--lod exact --aniso 8 --aniso-method samples``
     - .. image:: /images/samples.png
     -
     - 30.5 dB
     - 686, 33,016
     - 2.35
   * - Mesa's llvmpipe
     - .. image:: /images/llvmpipe.png
     - 98.8%, 99.3%
     - 26.9 dB
     -
     - 6.01

The floor has 2 triangles and the tunnel 5,000.
Figures are for 640x480 and a 256x256 texture. "Right level" is the share of pixels that have the
level of OpenGL's formula. PSNR is against a picture with 36 samples a
pixel. Times leave out the chip model; they are for the avx2 path on this
CPU: AMD EPYC. ``make gallery`` writes the scenes and this table.
One row comes from::

    mipless render build/scenes/floor2.obj --eye 0.3,1.5,0 --at 0,0,-6 --fov 60 --roll 12 \
        --sim virge OPTIONS --unlit -o floor.png
    mipless render build/scenes/floor2.obj --eye 0.3,1.5,0 --at 0,0,-6 --fov 60 --roll 12 \
        --sim virge OPTIONS --tint-levels -o levels.png
    mipless bench build/scenes/tunnel5000.obj --eye 0.15,-0.2,0 --at 0,0,-20 --fov 60 \
        --sim virge OPTIONS --frames 100
