# SPDX-License-Identifier: GPL-2.0
"""What holds on every board, whatever the signal."""
import numpy as np
import pytest

import chains
import hostpath
import picture
import signals
import tc90a11

CASES = [("ntsc", "ntsc"), ("multi", "pal"), ("multi", "secam"), ("multi", "ntsc-443"),
         ("latam", "pal-m"), ("vcr", "ntsc"), ("svhs", "ntsc"), ("svhs-multi", "pal"),
         ("svhs-secam", "secam"), ("pip67", "pal"), ("pip83", "ntsc"), ("full", "ntsc"),
         ("archive", "ntsc"), ("archive", "pal")]


def moving(board, system, frames):
    return signals.generate(system, frames, svideo=chains.is_svideo(board), pattern="bars", pan=3.3,
                            noise=1.5, jitter=30, dropouts=2)


def build(board, system, **options):
    is_625 = signals.SYSTEMS[system].lines == 625
    main, sub = chains.build(board, is_625, is_625, **options)
    if "tc90a11" in main.names:
        (tc90a11.bypass if board == "archive" else tc90a11.defaults)(main["tc90a11"], system)
    if "denoiser" in main.names:
        main["denoiser"].pin("Board Denoise Level", 15)
    return main, sub


def play(paths, buffers, sub_buffers=None, encodings=("YUYV",)):
    main, sub = paths
    results = []
    for number, buffer in enumerate(buffers):
        if sub:
            sub.play((buffers if sub_buffers is None else sub_buffers)[number])
        main.play(buffer)
        results.append(main.read(encodings[number % len(encodings)]))
    return results


@pytest.mark.parametrize("board, system", CASES)
def test_vector_equals_scalar(board, system):
    if not hostpath.has_simd():
        pytest.skip("this CPU has neither AVX2 nor NEON")
    clip = moving(board, system, 6)
    extremes = np.random.default_rng(1).choice(np.array([0, 65535], np.uint16), clip[0].shape)
    # Sync stays, so that full-scale samples reach every filter.
    blanking = np.r_[:clip.shape[-1] // 6, -20:0]
    extremes[..., blanking] = clip[2][..., blanking]
    buffers = [clip[0], clip[1], extremes, clip[3]]

    def run(simd):
        paths = build(board, system, simd=simd, rehearse=False)
        paths[0]["ta8880"].write(0x06, {"ntsc": 0x08, "pal-m": 0x0c}.get(system, 0x04))
        results = play(paths, buffers[:2], encodings=("NV12", "YUYV"))
        # Sharpness, YNR, the limiter, more contrast and colour, and both luma curves.
        for message in ("00 70", "01 20", "03 58", "04 3f", "09 10"):
            paths[0]["ta8880"].write(message)
        paths[0]["ta8880"].pin("toshiba,gamma-microvolt", 3_500_000)
        paths[0]["ta8880"].pin("toshiba,black-stretch-microvolt", 3_200_000)
        return results + play(paths, buffers[2:], encodings=("RGB24", "BGRX32")) + [
            paths[0].read("Y210"), paths[0].read("Y216")]

    vector, scalar = run(True), run(False)
    assert np.ptp(vector[1][200, :, 1]) > 100, "the picture should be in colour"
    assert [np.array_equal(*pair) for pair in zip(vector, scalar)] == [True] * 6


@pytest.mark.parametrize("system", ["ntsc", "pal"])
def test_rows_that_are_kept_at_eight_bits(system):
    """They give the same 8-bit pictures, and a deep one with those codes on top."""
    clip = signals.generate(system, 3, picture=picture.photograph())
    plain, told = (build("multi", system)[0] for _ in range(2))
    for frame in clip:
        plain.play(frame)
        told.play(frame)
        told.expect("NV12")
    for encoding in "YUYV", "UYVY", "NV12", "RGB24", "BGRX32":
        assert np.array_equal(told.read(encoding), plain.read(encoding)), encoding
    assert np.array_equal(told.read("Y216").view("<u2"), plain.read("YUYV").astype("<u2") << 8)


def recut(clip, samples):
    """The same stream, in buffers that begin `samples` later."""
    planes = np.moveaxis(clip, 1, 0) if clip.ndim == 4 else clip[None]
    count = (len(clip) - 1) * clip.shape[-2] * clip.shape[-1]
    cut = planes.reshape(len(planes), -1)[:, samples:samples + count]
    cut = np.moveaxis(cut.reshape(len(planes), -1, *clip.shape[-2:]), 0, 1)
    return cut if clip.ndim == 4 else cut[:, 0]


@pytest.mark.parametrize("board, system", CASES)
def test_the_picture_does_not_depend_on_where_buffers_are_cut(board, system):
    """One stream, whose first buffer has different lengths."""
    clip = moving(board, system, 6)
    found = []
    for lines in (40, 131, 255, 400, 480):
        main, sub = build(board, system)
        if sub:
            sub.play(clip[0])
        cut = main.play_part(clip[0], lines)
        assert lines <= cut / clip.shape[-1] < lines + 16
        found.append(main.run(recut(clip, cut))[-2:])
    assert np.ptp(found[0][-1, 200, :, 1]) > 100, "the picture should be in colour"
    assert [np.array_equal(pictures, found[0]) for pictures in found] == [True] * len(found)


@pytest.mark.parametrize("board, system", CASES)
def test_the_picture_forgets_where_the_stream_began(board, system):
    clip = moving(board, system, 6)
    # The inset is a still, so that it cannot matter which of its fields is the newest.
    still = [signals.generate(system, 1, pattern="flat", chroma_level=0)[0]] * len(clip)
    wanted = play(build(board, system), clip, still)
    for samples in (7, 131 * clip.shape[-1] + 555, 400 * clip.shape[-1] + 40):
        found = play(build(board, system), recut(clip, samples), still)[-1].astype(np.int16)
        # The loops keep a difference in rounding.
        best = max(picture.psnr(found - frame, 255) for frame in wanted[-2:])
        assert best > 48, samples


@pytest.mark.parametrize("board, system", CASES)
def test_the_padding_line_of_a_tbc_frame_is_ignored(board, system):
    clip = moving(board, system, 6)[:2]
    padded = np.concatenate([clip, clip[..., 100:101, :]], axis=-2)
    assert np.array_equal(*(play(build(board, system), frames) for frames in (clip, padded)))
