# SPDX-License-Identifier: GPL-2.0
"""The separator's bands and probes, as dsp/kernels/comb3d.c has them, and all that it may use."""
import functools
import itertools
from typing import NamedTuple

import numpy as np
from scipy import ndimage  # type: ignore[import]

from material import FIELDS, ROWS, SAMPLES, Array, quarter_turns

# The samples and rows of a shot that have all their neighbours, and a cell more on either side.
FIRST, LAST = 16, SAMPLES - 16
MIDDLE = np.arange(4, ROWS - 4, 2)


class Term(NamedTuple):
    sign: int
    band: str
    field: int
    row: int
    shift: int = 0


Probe = tuple[Term, ...]
Place = tuple[int, int]
OWN: Probe = (Term(1, "CENTRE", 0, 0),) * 2


def bands(shots: dict[str, Array]) -> dict[str, Array]:
    def fir(signal: Array, taps: list[int], divisor: int) -> Array:
        return ndimage.correlate1d(signal, np.array(taps) / divisor)

    signal = shots["signal"].astype("f4")
    centre = fir(signal, [-1, 0, 4, 0, -7, 0, 8, 0, -7, 0, 4, 0, -1], 32)
    upper = fir(signal - centre, [1, 0, -9, 16, -9, 0, 1], 32)
    rest = signal - centre - upper
    lower = fir(rest, [-1, 0, 2, 0, -1], 4)
    twice = 2 * shots["axis"][..., None]
    switched = centre * np.sin(twice) + fir(centre, [-1, 0, 1], 2) * np.cos(twice)
    switched[..., 1::2] *= -1
    planes = {"CENTRE": centre, "UPPER": upper, "LOWER": lower, "LUMA": rest - lower,
              "SWITCHED": switched}
    return {name: plane.round().astype("i2") for name, plane in planes.items()}


def measure(planes: dict[str, Array], probe: Probe) -> Array:
    """The probe's value by shot, row, cell and sample."""
    total = np.zeros((len(planes["LUMA"]), len(MIDDLE), LAST - FIRST), "i2")
    for sign, band, field, row, shift in probe:
        rows = slice(MIDDLE[0] + row, MIDDLE[-1] + row + 1, 2)
        term = planes[band][:, field - FIELDS[0], rows, FIRST + shift:LAST + shift]
        total += term if sign > 0 else -term
    return total.reshape(*total.shape[:2], -1, 4)


def level(values: Array) -> Array:
    """Roughly the logarithm of a probe's size around each cell but the outermost: 0 to 5120."""
    size = np.minimum((abs(values[..., 1]).astype("i4") + abs(values[..., 2])) >> 1, 8191)
    size = size[..., :-2] + 2 * size[..., 1:-1] + size[..., 2:]
    return np.int16(sum(np.minimum(size, 64 << n) * 16 >> n for n in range(0, 10, 2)))


def tidy(terms: list[Term]) -> Probe:
    """One spelling for a probe and its negative: added terms first, and at least half."""
    spellings = [tuple(sorted((t._replace(sign=t.sign * sign) for t in terms), reverse=True))
                 for sign in (1, -1)]
    return max(spellings, key=lambda probe: (sum(t.sign for t in probe), probe))


def like(pal: bool, sign: int, place: Place, shift: int = 0) -> Term:
    """The term at `place` that has this line's chroma."""
    turns = quarter_turns(pal, *place)
    return Term(sign * (1 if turns in (0, 3) else -1), "SWITCHED" if turns % 2 else "CENTRE",
                *place, shift)


def guards(pal: bool) -> list[Probe]:
    """How a colour bends down the field, and the line's sidebands."""
    return [tidy([*OWN, like(pal, -1, (0, -2)), like(pal, -1, (0, 2))]),
            (Term(1, "LOWER", 0, 0), Term(1, "UPPER", 0, 0))]


def candidates(pal: bool, ahead: bool) -> tuple[list[Probe], list[Probe]]:
    """Probes to sense, and probes to mix: OWN, then those that are 0 in a plain colour."""
    reach = 4 if pal else 2
    fields = range(-2, 3) if ahead else (-4, -2, -1, 0) if pal else (-2, -1, 0)
    places = [(t, v) for t in fields for v in range(-4, 5)
              if (t + v) % 2 == 0 and (t or v) and abs(v) <= (3 if t % 2 else 2 if t else reach)]
    if not ahead:
        places += [(-3, -1), (-3, 1)] + [(-4, 0), (0, -4)] * (not pal)
    near = [(t, v) for t, v in places if abs(t) + abs(v) <= 2 or not t * v]
    here = (0, 0)

    def plain(band: str, sign: int, place: Place, shift: int = 0) -> Term:
        return Term(sign, band, *place, shift)

    same = functools.partial(like, pal)
    mixed, sensed = [], []
    for p in places:
        mixed.append([same(1, here), same(-1, p)])
        if quarter_turns(pal, *p) and p in near:
            sensed.append([plain("CENTRE", 1, here), plain("CENTRE", -1, p)])
    for p in near:
        opposite = (-p[0], -p[1])
        sensed.append([plain("LUMA", 1, here), plain("LUMA", -1, p)])
        mixed += [[plain(band, 1, here), plain(band, -1, p)] for band in ("LOWER", "UPPER")]
        if quarter_turns(pal, *p) == 2:
            sensed += [[plain(band, 1, here), plain(band, 1, p)] for band in ("LOWER", "UPPER")]
        if opposite not in places:
            mixed.append([same(1, here, 1), same(-1, here, -1), same(-1, p, 1), same(1, p, -1)])
            sensed += [[same(1, here), same(-1, p, shift)] for shift in (1, -1)]
        if opposite not in places or p < opposite:
            continue
        mixed.append([same(1, here), same(1, here), same(-1, p), same(-1, opposite)])
        mixed.append([same(1, p), same(-1, opposite)])
        mixed.append([same(1, p, 1), same(-1, p, -1), same(-1, opposite, 1), same(1, opposite, -1)])
        sensed += [[same(1, here), same(-1, p), same(sign, opposite, 1), same(-sign, here, 1)]
                   for sign in (1, -1)]
        for band in ("LUMA", "LOWER", "UPPER", "CENTRE"):
            bend = [plain(band, 1, here)] * 2 + [plain(band, -1, p), plain(band, -1, opposite)]
            (sensed if band == "CENTRE" else mixed).append(bend)
        if quarter_turns(pal, *p) % 2:
            mixed.append([plain("CENTRE", 1, p), plain("CENTRE", 1, opposite)])
            sensed.append([same(1, here), same(1, here), plain("CENTRE", 1, p),
                           plain("CENTRE", 1, opposite)])
    for p, q in itertools.combinations(near, 2):
        corner = (p[0] + q[0], p[1] + q[1])
        if corner in places and (not p[0] * p[1] or not q[0] * q[1]):
            mixed.append([same(1, here), same(-1, p), same(-1, q), same(1, corner)])
            if not p[0] * p[1] and not q[0] * q[1]:
                sensed.append([plain("CENTRE", sign, place) for sign, place in
                               ((1, here), (-1, p), (-1, q), (1, corner))])
    mixed += [[plain(band, 1, here)] * 2 for band in ("LOWER", "UPPER")]
    mixed += [[plain("CENTRE", 1, here, n), plain("CENTRE", -1, here, -n)] for n in (2, 4)]
    mixed.append([plain("CENTRE", 1, here, n) for n in (-2, 0, 0, 2)])
    sensed.append([plain("LUMA", 1, here, 2), plain("LUMA", -1, here, -2)])
    mixable = list(dict.fromkeys([OWN, *map(tidy, mixed)]))
    return list(dict.fromkeys([*mixable, *map(tidy, sensed)])), mixable
