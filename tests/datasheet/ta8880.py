# SPDX-License-Identifier: GPL-2.0
"""The TA8880's AC characteristics, measured on its model from the Y and C pins to RGB."""
import numpy as np

import picture
import signals
import tc90a67
from decoder import (ACROSS, MIDDLE, SYSTEMS, Decoder, amplitude, black_clip, decode, luma_ire,
                     paint, pin_volts, with_chroma_level)

Y_PIN_VOLTS = 0.714     # for 100 IRE
BURST_MV = 100          # peak to peak at the chroma pin
SECAM_IDENT_MV = 100    # the same at the SECAM pin
BANDS = 16


def db(ratio):
    return 20 * np.log10(max(abs(ratio), 1e-9))


def last_true(test, good, bad, step):
    """Bisects for the value nearest to `bad`, in whole steps from `good`, that passes."""
    low, high = 0, round(abs(bad - good) / step)
    step = np.copysign(step, bad - good)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if test(good + middle * step) else (low, middle)
    return good + low * step


def band_of(row, rows):
    return row * BANDS // rows


def band_rows(frame):
    """The middle rows of each band, as (BANDS, rows, 720, 3)."""
    return frame.reshape(BANDS, -1, *frame.shape[1:])[:, 10:-10]


def luma_clip(waveform):
    return paint(black_clip(), luma=waveform)


def sine(mhz, volts, level=50):
    return luma_clip(lambda time, row: level + 50 * volts / Y_PIN_VOLTS
                     * np.sin(2 * np.pi * mhz * time))


def transfer(start, end, frames=1, gain=1, **settings):
    """Input and output levels in IRE along a ramp."""
    def ramp(time, row=None):
        return start + (end - start) * np.clip((time - 14) / 44, 0, 1)

    clip = paint(black_clip(gain=gain), luma=lambda time, row: gain * ramp(time))
    out = luma_ire(decode(clip, repeat=frames, **settings))[MIDDLE].mean(axis=0)
    return ramp((122 + np.arange(720)) / 13.5)[75:655], out[75:655]


def line_through(levels, out, start, end):
    inside = (levels > start) & (levels < end)
    return np.polyfit(levels[inside], out[inside], 1)


def crossing(first, second):
    return (second[1] - first[1]) / (first[0] - second[0])


def gains():
    clip = sine(0.1, 0.3, level=30)
    most, centre, least = (amplitude(pin_volts(decode(clip, unicolor=data))[..., 2], 0.1) * 2
                           for data in (0x7f, 0x40, 0))
    yield "Maximum Y gain", "dB", 15, db(most / 0.3), 23
    yield "Contrast, centre gain", "dB", -7, db(centre / most), -4
    yield "Contrast, minimum gain", "dB", -21, db(least / most), -17

    levels, out = transfer(0, 240, gain=0.5, unicolor=0x20)
    slope, offset = line_through(levels, out, 10, 90)
    yield "Y input dynamic range", "V", 0.7, (out.max() - offset) / slope * Y_PIN_VOLTS / 100, 1.3


def sharpness():
    def pulse(time, row):
        # A 2T pulse, at another phase of the sampling grid on each row.
        return 50 * np.cos(np.pi * np.clip((time - 35 - row % 7 / 95) / 0.5, -0.5, 0.5)) ** 2

    def response(**settings):
        rows = luma_ire(decode(luma_clip(pulse), **settings))[MIDDLE, 320:384]
        fine = np.fft.irfft(np.fft.rfft(rows), 64 * 32) * 32
        return fine.max(axis=1).mean(), fine.argmax(axis=1).mean() / 32 / 13.5e-3

    height, time = response()
    for name, data, least, most in (("maximum", 0x3f, 3.5, 7.5), ("centre", 0x20, 0.5, 3.5),
                                    ("minimum", 0, -3, 1)):
        peak, when = response(sharpness_off=0, sharpness=data)
        yield f"Sharpness, {name} gain", "dB", least, db(peak / height), most
        if data == 0x20:
            yield "Sharpness, delay", "ns", 115, when - time, 135

    on, off = (amplitude(luma_ire(decode(sine(2.5, 0.05), ynr=data)), 2.5) for data in (1, 0))
    yield "YNR gain", "dB", -20, db(on / off), -8


def luma_curves():
    # With nothing darker than 25 IRE, the black detector asks for all the gain there is.
    curve = transfer(25, 100, frames=30, black_stretch=3_200_000)
    yield "Black stretch, maximum gain", "", 1.3, line_through(*curve, 26, 38)[0], 1.5
    curve = transfer(25, 100, frames=30, black_stretch=3_150_000)
    yield ("Black stretch, start point", "IRE", 40,
           crossing(line_through(*curve, 26, 38), line_through(*curve, 70, 98)), 65)

    curve = transfer(0, 100, gamma=3_500_000)
    low, middle, high = (line_through(*curve, *span) for span in ((5, 38), (61, 79), (93, 100)))
    yield "Gamma point Va", "IRE", 40, crossing(low, middle), 60
    yield "Gamma point Vb", "IRE", 80, crossing(middle, high), 100
    yield "Gamma gain Ga", "dB", -5, db(middle[0] / low[0]), -1
    yield "Gamma gain Gb", "dB", -8, db(high[0] / low[0]), -4

    def restoration(**settings):
        dim, bright = (luma_ire(decode(luma_clip(lambda time, row: 100. * (time > start)),
                                       repeat=15, **settings))[MIDDLE, 20:50].mean()
                       for start in (56.5, 14.5))
        return 100 - 1.25 * (dim - bright)

    yield "DC restoration", "%", 97, restoration(), 103
    # The sheet has a figure only for an open pin 58. Its tolerance is taken for a filter too.
    yield "DC restoration, set to 80%", "%", 77, restoration(dc_restoration=80), 83


def rainbow(system, level=1):
    """Chroma as large as the burst, whose hue turns once along the line, on mid grey."""
    hz, coding = signals.SYSTEMS[system].subcarrier, signals.SYSTEMS[system].coding
    clip = signals.generate(system, 1, svideo=True, pattern="flat", chroma_level=level)
    lines, width = clip.shape[-2:]
    index = np.arange(lines * width).reshape(lines, width)
    hue = 2 * np.pi * (index % width / signals.sample_rate(clip) * 1e6 - 15) / 40
    if coding == "pal":
        hue = hue * (1 - 2 * (index // width % 2))
    wave = np.sin(2 * np.pi * hz / signals.sample_rate(clip) * index + hue)
    return paint(clip, chroma=level * (20 if lines == 525 else 150 / 7) * wave)


def differences(clip, **settings):
    """Phasors of R-Y, G-Y and B-Y in volts, as the hue of a rainbow turns."""
    frame = decode(clip, **settings)[MIDDLE, 80:620].mean(axis=0, dtype=float)
    volts = pin_volts(frame) - pin_volts(frame * [1, 0, 0] + [0, 128, 128])
    return 2 * np.fft.rfft(volts, axis=0)[1] / len(volts)


def demodulator():
    for system, label in (("pal", "4PAL"), ("ntsc-443", "4NTSC"), ("ntsc-j", "3NTSC")):
        red, _, blue = differences(rainbow(system))
        yield f"Relative phase R-Y to B-Y, {label}", "degrees", 85, np.angle(blue / red, True), 95

    clip = rainbow("ntsc-j")
    yield "ACC flatness", "", 0.9, abs(differences(rainbow("ntsc-j", 3))[2] / blue), 1.1
    yield ("PAL/NTSC amplitude adjustment", "dB", -2,
           db(differences(clip, pn_amplitude=1)[2] / blue), -0.5)

    # Without tint, B-Y peaks at 15 us. The sheet gives no direction: 7FH counts as positive.
    ideal = np.exp(2j * np.pi * ((122 + 80) / 13.5 - 15) / 40)
    turns = [np.angle(differences(clip, tint=data)[2] / ideal, True) for data in (0x7f, 0x40, 0)]
    for turn, (name, least, most) in zip(turns, (("maximum", 27, 39), ("centre", -12, 8),
                                                 ("minimum", -49, -39))):
        yield f"Tint, {name}", "degrees", least, turn * np.sign(turns[0]), most

    most, least = (differences(clip, color=data)[2] for data in (0x7f, 0))
    yield "Colour, centre gain", "dB", -9, db(blue / most), -5
    yield "Colour, minimum gain", "dB", -80, db(least / most), -40
    most, least = (differences(clip, unicolor=data)[2] for data in (0x7f, 0))
    yield "Contrast on colour, maximum gain", "dB", 3.5, db(most / blue), 6.5
    yield "Contrast on colour, minimum gain", "dB", -16, db(least / blue), -12

    for name, end, full, low, high in (("maximum", 4000, most, 2.2, 2.8),
                                       ("minimum", 0, least, 1.2, 1.8)):
        mv = last_true(lambda mv: differences(clip, acl_mv=int(mv))[2] == full, end, 2000, 50)
        yield f"ACL, voltage for {name} gain", "V", low, mv / 1000, high


def bandwidth():
    clip = black_clip(colour=(0.5, 0.5, 0.5))
    offsets = 0.05 + 0.12 * np.arange(BANDS)
    frame = decode(paint(clip, chroma=lambda time, row: 20 * np.sin(
        2 * np.pi * (3.579545 + offsets[band_of(row, 480)]) * time)))
    levels = np.array([amplitude(band[..., 1], mhz, rows=slice(None), step=2)
                       for band, mhz in zip(band_rows(frame), offsets)])
    falling = np.minimum.accumulate(levels / levels[0])
    yield "Chroma demodulation bandwidth", "MHz", 0.5, np.interp(-0.708, -falling, offsets), 1.5

    # The pins' scale is the typical 370 mV of B-Y for a rainbow.
    frame = decode(signals.generate("ntsc-j", 1, svideo=True, pattern="flat", colour=(.8, .4, 1)))
    millivolts = 370 / (2 * 0.2 / 0.492111) / 224
    for name, plane, weight in (("B-Y", 1, 1.772), ("R-Y", 2, 1.402)):
        yield (f"Residual carrier and harmonics, {name}", "mV", 0,
               np.ptp(frame[MIDDLE, ACROSS, plane], axis=1).mean() * weight * millivolts, 5)


def killer_level(decoder, clip, levels, until_colour):
    """The first of the levels, each held for 16 fields, at which the killer changes."""
    for level in levels:
        frames = decoder.play(with_chroma_level(clip, level), repeat=8 // len(clip))
        if (frames[-1].status.system is not None) == until_colour:
            return level
    return np.nan


def killers():
    rising = np.geomspace(0.05, 6, 23)
    for system, label in (("pal", "PAL"), ("ntsc", "NTSC")):
        clip = signals.generate(system, 4 if system == "pal" else 2, svideo=True)
        decoder = Decoder(xtal_mode=SYSTEMS[system].xtal_code)
        decoder.play(clip)
        on = killer_level(decoder, clip, rising[::-1] / BURST_MV, False)
        yield f"Killer-on level, {label}", "mV", 0.2, on * BURST_MV, 1
        off = killer_level(decoder, clip, rising[rising > on * BURST_MV] / BURST_MV, True)
        yield f"Killer-off level, {label}", "mV", 1, off * BURST_MV, 4

    clip = signals.generate("secam", 2, svideo=True, field_id=True)
    for data in (0, 1):
        decoder = Decoder(xtal_mode=1, s_id=data)
        decoder.play(clip)
        on = killer_level(decoder, clip, rising[::-2] / SECAM_IDENT_MV, False)
        yield f"Killer-on level, SECAM, ident data {data}", "mV", 0.1, on * SECAM_IDENT_MV, 3


def apc_pull_in():
    for system, label in (("ntsc", "3.58 MHz"), ("pal", "4.43 MHz"), ("pal-m", "M PAL")):
        def pulls_in(hz):
            decoder = Decoder(system, xtal_mode=SYSTEMS[system].xtal_code)
            frame = decoder.play(signals.generate(system, 3, subcarrier_offset=hz))[-1]
            return frame.status.system is not None and picture.bar_errors(frame.picture).hue < 20

        yield f"APC pull-in, {label}, high", "Hz", 300, last_true(pulls_in, 0, 1600, 100), 1000
        yield f"APC pull-in, {label}, low", "Hz", -1000, last_true(pulls_in, 0, -1600, 100), -300


def secam_tones(waveform, **settings):
    """Decodes a waveform of the test's own behind SECAM's ordinary lead-in."""
    clip = black_clip("secam", colour=(0.5, 0.5, 0.5))
    return band_rows(decode(paint(clip, chroma=waveform), **settings))


def bell_slopes(centres, offset, **settings):
    """The bell's gain at centre + offset over that at centre - offset, for eight centres in MHz.

    A weak tone beside a carrier makes the FM demodulator beat in proportion to the tone's share
    after the bell. Tones equally far above and below meet the same filters from there on.
    """
    centres = np.repeat(np.resize(centres, BANDS // 2), 2)
    tones = centres + np.resize([offset, -offset], BANDS)

    def with_tone(sign):
        return secam_tones(lambda time, row: sum(
            level * np.sin(2 * np.pi * mhz[band_of(row, 576)] * time)
            for level, mhz in ((20, centres), (sign, tones))), **settings)

    # Reversing the tone reverses the beat, and leaves the carrier's own start-up to cancel.
    beats = [amplitude(band[..., 1], offset, rows=slice(None), step=2)
             for band in with_tone(1) - with_tone(-1)]
    return np.divide(beats[0::2], beats[1::2])


def bell():
    def coded(mhz):
        f = mhz / 4.286 - 4.286 / mhz
        return abs((1 + 16j * f) / (1 + 1.26j * f))

    def ratio(first, second):
        slope = bell_slopes([(first + second) / 2], abs(first - second) / 2).mean()
        return slope ** np.sign(first - second) * coded(first) / coded(second)

    yield "Bell, R-Y ident over B-Y ident", "", 0.9, ratio(4.40625, 4.25), 1.1
    yield "Bell, cyan bar of R-Y over ident", "", 1, ratio(4.68625, 4.40625), 1.3
    yield "Bell, yellow bar of B-Y over ident", "", 1.1, ratio(4.02, 4.25), 1.4

    centres = np.linspace(4.08, 4.47, BANDS // 2)
    middle, high, low = (np.interp(0, -np.log(bell_slopes(centres, 0.25, bell_f0=data)), centres)
                         for data in (4, 7, 0))
    yield "Bell f0 control, data 7", "kHz", 70, 1000 * (high - middle), 140
    yield "Bell f0 control, data 0", "kHz", -175, 1000 * (low - middle), -105


def secam():
    for name, end, least, most in (("high", 5.8, 4.75, 5.5), ("low", 2.8, 3, 3.9)):
        mhz = np.linspace(4.3, end, BANDS)
        bands = secam_tones(
            lambda time, row: 30 * np.sin(2 * np.pi * mhz[band_of(row, 576)] * time))
        red = (bands[:, :, ACROSS, 2].mean(axis=(1, 2)) - 128) * 1.402 / 224
        follows = abs(4.40625 - 0.28 * 1.902 * red - mhz) < 0.05
        yield f"SECAM PLL pull-in, {name}", "MHz", least, mhz[np.cumprod(follows).sum() - 1], most

    # The pins' scale is the typical 580 and 680 mV for 75% bars.
    def offsets(data):
        frame = decode(black_clip("secam", colour=(0.5, 0.5, 0.5)), secam_black_ry=data,
                       secam_black_by=data)
        return (frame[MIDDLE, ACROSS, 1:].mean(axis=(0, 1), dtype=float) - 128) * [580, 680] / 168

    for name, centre, high, low in zip(("B-Y", "R-Y"), offsets(8), offsets(15), offsets(0)):
        yield f"SECAM black offset, {name}", "mV", -15, centre, 15
        yield f"SECAM black adjustment, {name}, maximum", "mV", 19, high - centre, 29
        yield f"SECAM black adjustment, {name}, minimum", "mV", -31, low - centre, -25

    clip = signals.generate("secam", 1, svideo=True)
    swings = [np.ptp(picture.bar_colours(decode(clip, secam_amplitude=data))[:, 1])
              for data in range(4)]
    for data, least, most in ((0, -2.5, -1), (1, -2, -0.5), (3, 0.5, 1.5)):
        yield f"SECAM amplitude, data {data}", "dB", least, db(swings[data] / swings[2]), most


def outputs():
    def volts(level=0, **settings):
        frame = decode(black_clip(colour=(level,) * 3), **settings)
        return pin_volts(frame)[MIDDLE, ACROSS].mean(axis=(0, 1))

    for name, data, least, most in (("maximum", 0xff, 3.2, 3.8), ("centre", 0x80, 1.8, 2.2),
                                    ("minimum", 0, 0.2, 0.8)):
        yield f"Brightness, {name}", "V", least, volts(brightness=data)[2], most
    for mv, least, most in ((1000, 0.7, 1.3), (3000, 2.7, 3.3)):
        yield f"ABL, output with {mv // 1000} V on pin 53", "V", least, volts(abl_mv=mv)[2], most
    yield "RGB maximum output", "V", 7.3, volts(1, brightness=0xff, unicolor=0x7f)[0], 8.8
    yield "WPL voltage", "V", 5.7, volts(1, brightness=0xff, unicolor=0x7f, wpl_off=0)[2], 6.3
    yield "Mute output voltage", "V", 1.7, volts(1, mute=1)[2], 2.3
    yield "All-white output", "V", 3.6, (volts(blue_back=1) - volts())[2], 3.9


def external_input():
    """The input's scale is that of the digitiser: 0.7 V is white, so unity is 14.5 dB."""
    def gain(data):
        bench = tc90a67.Bench()
        bench.main["ta8880"].write(0x03, data)
        levels = []
        for ire in (15, 40):
            bench.sub.play(tc90a67.flat("ntsc", ire))
            bench.main.play(bench.main_frame)
            levels.append(bench.main.read()[360:400, 100:200, 0].mean())
        return np.ptp(levels) / 219 * 3.7 / (0.7 * 25 / 92.5)

    for name, data, least, most in (("maximum", 0x7f, 15, 18), ("centre", 0x40, 12, 15),
                                    ("minimum", 0, -7, -2)):
        yield f"External RGB contrast, {name}", "dB", least, db(gain(data)), most


def horizontal():
    def holds(hz):
        clip = signals.generate("pal", 3, chroma_level=0, line_rate=hz / 156.25)
        edges = picture.edge_positions(decode(clip)[MIDDLE])
        return np.ptp(edges) < 2 and abs(edges.mean() - 89.5) < 15

    yield "AFC1 pull-in, high", "Hz", 500, last_true(holds, 0, 1400, 50), 1000
    yield "AFC1 pull-in, low", "Hz", -1000, last_true(holds, 0, -1400, 50), -500

    clip = luma_clip(lambda time, row: 100. * (time < 35))
    centre, *ends = (picture.edge_positions(decode(clip, h_phase=data)[MIDDLE], 280, 420).mean()
                     for data in (0x10, 0x1f, 0))
    for name, end in zip(("1FH", "00H"), ends):
        yield f"Horizontal phase, data {name}", "us", 2, abs(end - centre) / 13.5, 3


def vertical():
    """The sheet gives the ends of each range as single figures; the step here is half a line."""
    def play(system, lines):
        return Decoder().play(signals.generate(system, 5, pattern="flat", chroma_level=0,
                                               field_lines=lines))[2:]

    def holds(system, lines):
        # Blanking rolls through the picture, or past its top, when sync is lost.
        return all(luma_ire(frame.picture[2:400, 500]).min() > 40 for frame in play(system, lines))

    yield ("Vertical pull-in, shortest field", "H", 240,
           last_true(lambda lines: holds("ntsc", lines), 244.5, 236.5, 0.5), 241)
    yield ("Vertical pull-in, longest field", "H", 351.5,
           last_true(lambda lines: holds("pal", lines), 348, 356, 0.5), 352.5)
    yield ("60 Hz identification, longest field", "H", 287.5,
           last_true(lambda lines: play("pal", lines)[-1].status.is_60hz, 284, 292, 0.5), 288.5)

    clip = luma_clip(lambda time, row: 100. * (row > 240))
    first, last = ((luma_ire(decode(clip, v_phase=data))[120:360, 360] > 50).sum()
                   for data in (0, 7))
    yield "Vertical phase range", "H", 7, abs(first - last) / 2, 7


def rows():
    for group in (gains, sharpness, luma_curves, demodulator, bandwidth, killers, apc_pull_in,
                  bell, secam, outputs, external_input, horizontal, vertical):
        yield from group()
