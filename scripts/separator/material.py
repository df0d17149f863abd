# SPDX-License-Identifier: GPL-2.0
"""Short shots of composite video whose chroma is known, to fit the 3D separator on.

They are cut from the photographs and films in Debian's opencv-doc and python3-imageio, and
from drawn graphics. The picture benchmark uses none of these.
"""
import subprocess
from typing import Any, Callable

import numpy as np
from PIL import Image, ImageDraw  # type: ignore[import]
from scipy import ndimage  # type: ignore[import]

OPENCV = "/usr/share/doc/opencv-doc/examples/data/"
PHOTOGRAPHS = """graf1.png graf3.png chicky_512.png rubberwhale1.png leuvenA.jpg aloeL.jpg
    starry_night.jpg sudoku.png ela_original.jpg baboon.jpg board.jpg smarties.png fruits.jpg
    building.jpg cards.png messi5.jpg squirrel_cls.jpg aero1.jpg aero3.jpg apple.jpg orange.jpg
    butterfly.jpg home.jpg stuff.jpg left.jpg licenseplate_motion.jpg""".split()
FILMS = [OPENCV + "Megamind.avi", OPENCV + "tree.avi",
         "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"]

# A shot has fields -4 to 2, each with all the rows of a frame. Pixels are at 13.5 MHz.
FIELDS = np.arange(-4, 3)
ROWS, PIXELS, SAMPLES = 20, 176, 168
WHITE = 9500
# The part of the noise that the separator should send to C, where most is filtered off.
NOISE_TO_CHROMA = .45
TO_YUV = np.array([[.299, .587, .114], [-.147, -.289, .436], [.615, -.515, -.1]], "f4") / 255

# numpy's annotations lose track of most expressions.
Array = Any
Scene = Callable[[float], Array]


def quarter_turns(pal: bool, field: int, row: int) -> int:
    """How far the subcarrier is ahead, so many fields later and frame rows lower."""
    return ((7 * field + 3 * row) // 2 if pal else field + row) % 4


def graphic(rng: np.random.Generator) -> Image.Image:
    def colour() -> tuple[int, ...]:
        return tuple(rng.integers(0, 256, 3) if rng.random() < .6 else rng.integers(0, 2, 3) * 220)

    image = Image.new("RGB", (640, 480), colour())
    draw = ImageDraw.Draw(image)
    for _ in range(60):
        x, y, w, h = (int(n) for n in rng.integers(0, [600, 440, 200, 120]))
        (draw.rectangle if rng.random() < .6 else draw.ellipse)((x, y, x + w, y + h), colour())
    image = image.resize((1280, 960), Image.Resampling.BICUBIC)
    draw = ImageDraw.Draw(image)
    for _ in range(40):
        draw.line([int(n) for n in rng.integers(0, 1280, 4)], colour(), int(rng.integers(2, 7)))
    for _ in range(12):
        mask = Image.new("L", (120, 12))
        ImageDraw.Draw(mask).text((0, 0), "".join(map(chr, rng.integers(48, 123, 20))), 255)
        image.paste(colour(), (int(rng.integers(900)), int(rng.integers(920))),
                    mask.resize((480, 48), Image.Resampling.BICUBIC))
    return image


def grating(rng: np.random.Generator) -> Image.Image:
    y, x = np.mgrid[-400:400, -400:400]
    rings = np.cos((x * x + y * y) * rng.uniform(.001, .003))[..., None]
    return Image.fromarray((rng.uniform(90, 160, 3) + rng.uniform(20, 80) * rings).astype("u1"))


def film(path: str) -> list[Image.Image]:
    raw = subprocess.check_output(["ffmpeg", "-v", "error", "-threads", "1", "-i", path, "-an",
                                   "-vsync", "0", "-frames:v", "200", "-s", "640x480",
                                   "-pix_fmt", "rgb24", "-f", "rawvideo", "-"])
    return [Image.fromarray(f) for f in np.frombuffer(raw, "u1").reshape(-1, 480, 640, 3)[2:]]


class Studio:
    def __init__(self) -> None:
        self.rng = rng = np.random.default_rng(1)
        self.stills = [Image.open(OPENCV + name).convert("RGB") for name in PHOTOGRAPHS]
        self.stills += [graphic(rng) for _ in range(4)] + [grating(rng)]
        self.films = [film(name) for name in FILMS]

    def camera(self, frames: list[Image.Image], speed: float) -> Scene:
        """A window that pans and zooms over a film, or over a still."""
        rng, (width, height) = self.rng, frames[0].size
        scale = min(np.exp(rng.uniform(-.4, .8)), width / (PIXELS + 100))
        velocity = (rng.normal(0, speed, 2) * [1, .6]).clip(-8, 8)
        zoom = rng.normal(0, .003) * min(speed, 1)
        size = np.array([PIXELS, ROWS]) * scale / 2
        room = size * 1.06 + 4 * abs(velocity) * scale
        centre = rng.uniform(room, [width, height] - room)
        start = int(rng.integers(4, len(frames) - 2)) if len(frames) > 1 else 0
        flips = rng.choice([1, -1], 2)

        def view(time: float) -> Array:
            at, half = centre + velocity * scale * time, size * (1 + zoom * time)
            box = np.concatenate([at - half, at + half]).clip(0, [width, height] * 2)
            frame = frames[(start + int(time)) % len(frames)]
            picture = frame.resize((PIXELS, ROWS), Image.Resampling.LANCZOS, tuple(box))
            return np.asarray(picture, "f4")[::flips[0], ::flips[1]]
        return view

    def scene(self) -> Scene:
        rng = self.rng
        if rng.random() < .25:
            return self.camera(self.films[rng.integers(len(self.films))], 0)
        back, front = (self.camera([self.stills[rng.integers(len(self.stills))]],
                                   rng.choice([0, .3, 1, 2, 4], p=[.25, .2, .25, .2, .1]))
                       for _ in range(2))
        if rng.random() < .75:
            return back
        y, x = np.mgrid[:ROWS, :PIXELS]
        slope, speed, period = rng.normal(0, 2), rng.normal(0, 3), rng.uniform(8, 30)

        def both(time: float) -> Array:
            cover = (np.sin((x + slope * y + speed * time) / period) * period / 1.5).clip(0, 1)
            return back(time) * (1 - cover[..., None]) + front(time) * cover[..., None]
        return both

    def pictures(self) -> Array:
        """Y, U and V of each field: video, film in 2:2 or 3:2, a cut, a fade or a flash."""
        rng, scene = self.rng, self.scene()
        held = rng.choice([1, 2, 2.5], p=[.6, .3, .1])
        times = (FIELDS + rng.integers(5)) // held
        times -= times[4]
        views = {time: scene(time) for time in set(times)}
        rgb, event = np.array([views[time] for time in times], "f4"), rng.random()
        if event < .08:
            other, cut = self.scene(), FIELDS >= rng.integers(-3, 3)
            cut ^= cut[4]
            rgb[cut] = [other(time) for time in times[cut]]
            if rng.random() < .4:
                rgb[cut ^ (rng.random() < .7)] = rng.uniform(0, 200) + rng.uniform(0, 50, 3)
        elif event < .12:
            rgb *= (.8 + rng.uniform(-.06, .06) * times).reshape(-1, 1, 1, 1)
        elif event < .14:
            rgb[rng.integers(len(FIELDS))] *= rng.uniform(.3, .9)
        yuv = np.moveaxis(rgb @ TO_YUV.T, -1, 0)
        colour = (yuv[1] + 1j * yuv[2]) * np.exp(2j * np.pi * rng.random())
        colour *= min(rng.uniform(.6, 1.7), .62 / (abs(colour).max() + 1e-6))
        yuv[1:] = np.array([colour.real, colour.imag]) * (rng.random() > .04)
        if rng.random() < .3:
            yuv[1:] = ndimage.gaussian_filter1d(yuv[1:], rng.uniform(.6, 1.2), axis=2)
        return yuv * rng.uniform(.6, 1.1)

    def shots(self, pal: bool, count: int) -> dict[str, Array]:
        """The composite signal, field 0's chroma, each line's U axis, and the noise's power."""
        rng = self.rng
        step = 13.5 / (17.734 if pal else 14.318)
        distance = np.subtract.outer(np.arange(PIXELS), 8 + np.arange(SAMPLES) * step)
        resample: Array = np.sinc(distance) * np.sinc(distance / 8) * (abs(distance) < 8)
        resample /= resample.sum(0)
        blurred = [ndimage.gaussian_filter1d(resample, sigma, axis=0).astype("f4")
                   for sigma in (.1, .1, .1, .7, 1, 1.15, 1.3, 2)]
        turns = np.array([[quarter_turns(pal, t, row) for row in range(ROWS)] for t in FIELDS])
        switch = (1 - 2 * (turns % 2))[..., None].astype("f4")
        made: dict[str, list[Array]] = {"signal": [], "chroma": [], "axis": [], "noise": []}
        for _ in range(count):
            yuv = self.pictures() * WHITE
            y, (u, v) = yuv[0] @ blurred[rng.integers(4)], yuv[1:] @ blurred[rng.integers(4, 8)]
            noise = rng.choice([0, 25, 80, 200, 350], p=[.55, .15, .12, .14, .04])
            # A real capture's lines, or whole fields, may be some degrees out.
            axis = rng.uniform(0, 7) + turns * np.pi / 2
            axis += rng.normal(0, .03 * (noise > 0) * rng.random(), turns.shape)
            if rng.random() < .1:
                axis += rng.normal(0, .1, (len(FIELDS), 1)) + rng.normal(0, .03, turns.shape)
            angle = (axis[..., None] + np.arange(SAMPLES) * np.pi / 2).astype("f4")
            chroma = u * np.sin(angle) + v * switch * rng.choice([1, -1]) * np.cos(angle)
            grain = rng.standard_normal(y.shape, "f4") * noise
            made["signal"].append((y + chroma + grain).round().astype("i2"))
            made["chroma"].append((chroma[4] + NOISE_TO_CHROMA * grain[4]).round().astype("i2"))
            made["axis"].append(axis.astype("f4"))
            made["noise"].append(np.array(noise ** 2, "f4"))
        return {name: np.array(values) for name, values in made.items()}
