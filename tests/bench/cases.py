# SPDX-License-Identifier: GPL-2.0
"""What the benchmark plays, and its speed targets as multiples of hqdn3d's frame rate."""
import collections

import chains
import picture
import signals

FRAMES = 4


class Case(collections.namedtuple("Case", "board system sub target", defaults=(None, None))):
    @property
    def name(self):
        return f"{self.board} {self.system}" + (f"+{self.sub}" if self.sub else "")

    def clips(self):
        """The main clip, and the sub-picture's or None: a photograph with a little noise."""
        return (clip(self.system, chains.is_svideo(self.board)), self.sub and clip(self.sub))


def clip(system, svideo=False):
    return signals.generate(system, FRAMES, svideo=svideo, picture=picture.photograph(), noise=0.5)


CASES = [
    Case("ntsc", "ntsc", target=2.1),
    Case("multi", "ntsc"),
    Case("multi", "pal", target=1.6),
    Case("multi", "secam", target=1.2),
    Case("latam", "pal-m"),
    Case("vcr", "ntsc", target=1.3),
    Case("svhs", "ntsc"),
    Case("svhs-multi", "ntsc"),
    Case("archive", "ntsc", target=0.5),
    Case("archive", "pal", target=0.3),
    Case("pip67", "ntsc", "pal"),
    Case("pip83", "ntsc", "pal"),
    Case("full", "ntsc", "ntsc", target=0.7),
    Case("full", "ntsc", "pal"),
]
