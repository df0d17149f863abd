# SPDX-License-Identifier: GPL-2.0
"""The shipped boards as paths on the host. The embedded engine makes each from its .dts file, and
its drivers write the registers. Then they leave, and the chips are the test's."""
import functools

import hostpath

MAIN, SUB = 0, 1


def build(board, main_625=False, sub_625=False, **options):
    """The main path, and the sub-picture's or None. Every inset is on."""
    lib = hostpath.library()
    main, sub = (lib.harness_copy(board.encode(), path, main_625, sub_625) for path in (MAIN, SUB))
    if not main:
        raise KeyError(board)
    main = hostpath.Path(handle=main, **options)
    sub = sub and hostpath.Path(handle=sub, end=None, **options)
    for index in range(len(main.names)):
        if (source := lib.harness_inset_of(main.handle, index)) >= 0:
            main.insert(index, sub, source)
    return main, sub


@functools.cache
def is_svideo(board):
    return build(board)[0].svideo
