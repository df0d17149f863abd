# SPDX-License-Identifier: GPL-2.0
"""The archive boards' parts. The truth is the same signal, decoded with Y and C kept apart."""
import functools

import numpy as np
import pytest

import chains
import hostpath
import picture
import signals
import tc90a11

FRAMES = 5
LOOK_AHEAD, DENOISE = "Board Look-Ahead Frames", "Board Denoise Level"
BOTH = pytest.mark.parametrize("system", ["ntsc", "pal"])


def is_latam(system):
    return system in ("pal-m", "pal-n")


def archive(system, ahead=0, denoise=0, **options):
    path, _ = chains.build("archive-latam" if is_latam(system) else "archive", **options)
    tc90a11.bypass(path["tc90a11"], system)
    path["yc-separator"].pin(LOOK_AHEAD, ahead)
    path["denoiser"].pin(DENOISE, denoise)
    return path


def plain(system, svideo=False):
    path = hostpath.Path("ta8880", svideo=svideo)
    path["ta8880"].pin("toshiba,mn-crystal", is_latam(system))
    return path


def decode(path, clip, ahead=0):
    """Codes by frame, row, pixel, and Y or C."""
    results = path.run([*clip, *clip[-1:].repeat(ahead, 0)], "Y216")
    return results[ahead:].view("<u2") / np.float32(256)


def decibels(found, truth):
    """Of each frame's Y and C."""
    error = (found - truth)[:, 8:-8, 24:-24]
    power = np.einsum("frpc,frpc->fc", error, error) / error[0, ..., 0].size
    return 10 * np.log10(219 ** 2 / (power + 1e-3))


def mixed(clip):
    return (clip.sum(1, dtype=int) - signals.CHROMA_ZERO).clip(0, 65535).astype("<u2")


def photograph(system, name="astronaut", **options):
    return signals.generate(system, FRAMES, svideo=True, picture=picture.photograph(name),
                            **options)


def gains(system, clip, composite=None):
    """The dB over the 2D board, by look-ahead, frame, and Y or C."""
    composite = mixed(clip) if composite is None else composite
    truth = decode(plain(system, True), clip)
    flat = decibels(decode(plain(system), composite), truth)
    return np.array([decibels(decode(archive(system, ahead), composite, ahead), truth) - flat
                     for ahead in (0, 1)])


@pytest.mark.parametrize("system, pan, least", [
    ("ntsc", 0, 10), ("pal", 0, 10), ("ntsc", 1.3, 1), ("pal", 1.3, 2), ("pal-m", 1.3, 2),
    ("pal-n", 0, 10)])
def test_it_beats_the_2d_board(system, pan, least):
    found = gains(system, photograph(system, pan=pan))
    assert found[:, 2:4, 0].min() > least and found[:, 2:4, 1].min() > least / 2, found
    assert found.min() > -0.2, "the frames at the ends have the 2D picture"


def by_field(system, weights, other):
    """Each field is that much of `other`, and the rest of a panned photograph."""
    lines = signals.SYSTEMS[system].lines
    share = np.float32(weights).reshape(FRAMES, 2)[:, (np.arange(lines) > lines // 2).astype(int)]
    share = share[:, None, :, None]
    return np.rint(photograph(system, pan=1.3) * (1 - share) + other * share).astype("<u2")


def flat(system, level):
    return signals.generate(system, FRAMES, svideo=True, pattern="flat", colour=(level,) * 3)


EVENTS = {
    "cut": lambda s: by_field(s, [0] * 6 + [1] * 4, photograph(s, "chelsea")),
    "cut within a frame": lambda s: by_field(s, [0] * 5 + [1] * 5, photograph(s, "chelsea")),
    "fade": lambda s: by_field(s, np.linspace(0, .9, 10), flat(s, 0)),
    "flash": lambda s: by_field(s, [0] * 5 + [.7] + [0] * 4, flat(s, 1)),
    "3:2 pulldown": lambda s: by_field(s, [0, 0, 0, 1, 1] * 2, photograph(s, pan=4)),
    "phase jump": lambda s: photograph(s, pan=1.3, phase_jump=90),
    "half-turn jump": lambda s: photograph(s, phase_jump=180),
    "small jump": lambda s: photograph(s, phase_jump=10),
    "tape": lambda s: photograph(s, pan=1.3, jitter=60, head_switch=2, line_rate=0.1),
    "console": lambda s: photograph(s, pan=1.3, progressive=True),
    "zone plate": lambda s: signals.generate(s, FRAMES, svideo=True, pattern="zoneplate", pan=.7),
}


@BOTH
@pytest.mark.parametrize("event", EVENTS)
def test_no_frame_is_worse_than_on_the_2d_board(system, event):
    found = gains(system, EVENTS[event](system))
    assert found.min() > -0.3, found.round(1)


@BOTH
def test_noise_does_not_upset_it(system):
    noisy = signals.generate(system, FRAMES, picture=picture.photograph(), pan=1.3, noise=4)
    found = gains(system, photograph(system, pan=1.3), noisy)
    assert found.min() > -0.3 and found[:, 3, 1].min() > 0.5, found.round(1)


def test_unbroken_pal_is_combed_like_line_locked():
    """It has four samples more in a frame."""
    found = gains("pal", photograph("pal", line_rate=-400 / 709379, subcarrier_offset=-25))
    assert found[:, 3, 0].min() > 8 and found.min() > -0.3, found.round(1)


@BOTH
def test_a_cut_to_grey_leaves_no_ghost(system):
    clip = mixed(by_field(system, [0] * 6 + [1] * 4, flat(system, .5)))
    for ahead in (0, 1):
        grey = decode(archive(system, ahead), clip, ahead)[3, 8:-8, 24:-24]
        assert abs(grey - np.median(grey, (0, 1))).max() < 2


@pytest.mark.parametrize("system, options", [
    ("secam", {}), ("ntsc-443", {}), ("pal-60", {}), ("ntsc", {"width": 858}),
    ("pal", {"chroma_level": 0})])
def test_other_signals_pass_as_on_multi(system, options):
    clip = signals.generate(system, 3, picture=picture.photograph(), pan=1.3, **options)
    assert np.array_equal(decode(archive(system), clip), decode(plain(system), clip))


@BOTH
def test_bars_keep_their_colours_and_have_no_dots(system):
    found = archive(system).run(signals.generate(system, 4))[-1]
    errors = picture.bar_errors(picture.from_yuyv(found))
    assert errors.hue < 1 and errors.saturation < 2 and errors.luma < 1.5, errors
    assert np.ptp(found[140:280, :, 0].reshape(-1, 8, 90)[..., 35:57], (0, 2)).max() <= 1


@BOTH
def test_vector_equals_scalar_with_look_ahead(system):
    if not hostpath.has_simd():
        pytest.skip("this CPU has neither AVX2 nor NEON")
    clip = mixed(photograph(system, pan=1.3))[:3].copy()
    clip[1, 100:120, 200:800] = np.random.default_rng(1).choice([0, 65535], (20, 600))
    assert np.array_equal(*(decode(archive(system, 1, 30, simd=simd), clip) for simd in (0, 1)))


@BOTH
def test_the_denoiser_gains_on_still_and_moving_pictures(system):
    for pan, least in ((0, 3), (1.3, 1.5)):
        make = functools.partial(signals.generate, system, FRAMES, picture=picture.photograph(),
                                 pan=pan)
        truth = decode(archive(system), make())
        off, on = (decibels(decode(archive(system, denoise=level), make(noise=2)), truth)[-1]
                   for level in (0, 20))
        assert on[0] > off[0] + least and on[1] > off[1], (pan, off, on)


def test_the_deep_formats_have_real_bits():
    """A ramp of 219 codes over the picture has 876 at ten bits."""
    path = plain("pal", svideo=True)
    path.play(signals.generate("pal", 1, svideo=True, pattern="ramp")[0])
    eight, ten, sixteen = (path.read(name)[200, 40:680] for name in ("YUYV", "Y210", "Y216"))
    ten, sixteen, pixels = ten.view("<u2"), sixteen.view("<u2"), np.arange(640)
    assert not (ten % 64).any() and abs(ten - sixteen.astype(int)).max() <= 32
    assert abs(eight - sixteen / 256).max() <= .5

    def roughness(luma):
        return np.std(luma - np.polyval(np.polyfit(pixels, luma, 1), pixels))

    assert roughness(eight[:, 0]) > .27 and roughness(ten[:, 0] / 256) < .085
    assert roughness(sixteen[:, 0] / 256) < .05
