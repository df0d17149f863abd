# SPDX-License-Identifier: GPL-2.0
"""The signals that the fuzzers damage, and the inputs that each starts from."""
import contextlib
import importlib
import itertools
import json
import random
import sqlite3
import struct
import tempfile
import types
from pathlib import Path

import boards
import captures
import hostpath
import i2clogs
import signals

# As in clips[] of chain.c.
CLIPS = [("ntsc", {}), ("ntsc", {"width": 858, "skew": (0, 0.4, 0.8), "dropouts": 20}),
         ("ntsc-443", {"progressive": True}), ("pal-m", {"copy_protection": True}),
         ("pal", {"noise": 3}), ("pal-n", {"jitter": 200}), ("secam", {"field_id": True}),
         ("pal", {"width": 1200, "line_rate": -3, "pattern": "zoneplate"})]

# As in boards[] of chain.c: the main path's stages, and the sub-picture's.
COMB, DNR, DECODER, INSET, PIP = "tc90a80", "tc90a11", "ta8880", "tc9083", "tc90a67"
SEPARATOR, DENOISER = "yc-separator", "denoiser"
BOARDS = [([DECODER], []), ([COMB, DECODER], []), ([COMB, DNR, DECODER], []),
          ([COMB, DNR, DECODER], []), ([DNR, DECODER], []), ([COMB], []), ([COMB, DNR], []),
          ([DECODER], [PIP]), ([DECODER], [DECODER, INSET]),
          ([COMB, DNR, DECODER], [PIP, DECODER, INSET]),
          ([SEPARATOR, DNR, DECODER, DENOISER], [])]
SVIDEO = (3, 4, 6)

SIDECAR = {"videoParameters": {"system": "NTSC", "fieldWidth": 910, "fieldHeight": 263,
                               "sampleRate": 14318181.8, "black16bIre": 18048,
                               "white16bIre": 51200, "numberOfSequentialFields": 3,
                               "isWidescreen": False},
           "fields": [{"seqNo": n + 1, "isFirstField": n != 1, "pad": n == 2,
                       "dropOuts": {"fieldLine": [30, 31, 262], "startx": [0, 400, 900],
                                    "endx": [910, 2500, 999]}} for n in range(3)]}
LOGS = ["88 00 40\n0x44: 06 00\nb4 80 00 08 fc # comment\n",
        "sh-1 [000] 1.5: i2c_write: i2c-0 #0 a=044 f=0000 l=2 [06-00]\n"
        "sh-1 [000] 1.6: i2c_reply: i2c-0 #0 a=044 f=0001 l=1 [80]\n"
        "sh-1 [000] 1.7: i2c_result: i2c-0 n=1 ret=-6\n",
        "sh-1 [000] 1.5: smbus_write: i2c-1 a=017 f=0000 c=10 WORD_DATA l=2 [c0-02]\n"
        "sh-1 [000] 1.6: smbus_result: i2c-1 a=017 f=0000 c=10 WORD_DATA wr res=0\n",
        "i2c-1: Start\ni2c-1: Address write: 5F\ni2c-1: ACK\ni2c-1: Data write: 40\n"
        "i2c-1: NACK\ni2c-1: Start repeat\ni2c-1: Address read: 5F\ni2c-1: Stop\n"]


def write_signals(folder):
    for number, (system, options) in enumerate(CLIPS):
        if not (folder / str(number)).exists():
            signals.write(folder / str(number), system, frames=2, raw="u16", **options)
    if not (folder / "4-whole").exists():
        signals.write(folder / "4-whole", CLIPS[4][0], frames=4, raw="u16", **CLIPS[4][1])
    if (folder / "11").exists():
        return
    # Two as FLAC, and two .tbc files with shallow line sync and no field sync.
    for number, container in (8, "flac"), (9, "ogg"):
        (folder / str(number)).write_bytes(
            captures.flac((folder / "0").read_bytes(), "u16le", 14318, container))
    for number, system in (10, "ntsc"), (11, "secam"):
        signal = captures.scale_sync(captures.bars(system), 0.7)
        signal[:, :, :12] = 0
        captures.write_tbc(folder / str(number), signal)


class Recorder(list):
    """Takes a chip's place, and keeps the messages that it is sent."""

    def __init__(self, svideo):
        self.path = types.SimpleNamespace(svideo=svideo)

    def write(self, *data, **_):
        if len(data) == 1:
            data = bytes.fromhex(data[0]) if isinstance(data[0], str) else data[0]
        self.append(bytes(data))
        return True


def working_messages(chip, svideo=False):
    """Messages that set a chip to work."""
    messages = Recorder(svideo)
    if chip in (SEPARATOR, DENOISER):
        return messages
    if chip == DECODER:
        messages.write(b"\0" + hostpath.TA8880_UNITY)
        return messages
    module = importlib.import_module(chip)
    module.defaults(messages, **({"RON": 1} if chip == PIP else {}))
    if chip == INSET:
        module.show(messages)
    return messages


def bus():
    for number, chip in enumerate((COMB, DNR, DECODER, INSET, PIP)):
        writes = b"".join(bytes([4, len(message)]) + message for message in working_messages(chip))
        yield bytes([number]) + writes + b"\3\2"


def chain():
    rng = random.Random(1)
    for number, board in enumerate(BOARDS):
        for variant in range(3):
            clips = range(2) if COMB in board[0] and variant < 2 else range(8)
            seed = bytes([number, 0xff * (variant == 0)])
            seed += b"".join(bytes([rng.choice(clips), 0, 0]) for path in board if path)
            for path, chips in enumerate(board):
                for stage, chip in enumerate(chips):
                    for message in working_messages(chip, number in SVIDEO):
                        seed += bytes([path << 7 | 5, stage, len(message)]) + message
            for frame in range(3):
                # Registers at random, and a damaged stretch.
                for _ in range(4 * variant):
                    seed += bytes([rng.choice((6, 0x86))]) + rng.randbytes(4)
                seed += (b"\1" + rng.randbytes(12)) * (variant > 0)
                seed += b"\x80\0\0" * bool(board[1]) + b"\0\0" + rng.randbytes(1)
            yield seed

    # The 3D comb needs some clean frames of a standard raster, with and without look-ahead.
    for clip, ahead in itertools.product((0, 4), (0, 1)):
        seed = bytes([len(BOARDS) - 1, 0xff * ahead, clip, 0, 0])
        for stage, chip in ((1, DNR), (2, DECODER)):
            for message in working_messages(chip):
                seed += bytes([5, stage, len(message)]) + message
        seed += bytes([4, 0, 0, *[ahead] * 4, 4, 3, 0, *[20] * 4])
        yield seed + b"\0\0\7" * 4


def sidecar_database(folder):
    with contextlib.closing(sqlite3.connect(folder / "sidecar.db")) as database:
        database.executescript("""
            PRAGMA page_size = 512;
            DROP TABLE IF EXISTS capture;
            DROP TABLE IF EXISTS field_record;
            DROP TABLE IF EXISTS drop_outs;
            CREATE TABLE drop_outs (field_id, field_line, startx, endx);
            INSERT INTO drop_outs VALUES (1, 40, 10, 90), (0, 50, 0, 1135);
            CREATE TABLE capture (capture_id, system, video_sample_rate, field_width, field_height,
                number_of_sequential_fields, black_16b_ire, white_16b_ire, is_widescreen);
            INSERT INTO capture VALUES (1, 'PAL', 17734475, 1135, 313, 2, 16384, 54016, 0);
            CREATE TABLE field_record (capture_id, field_id, is_first_field);
            INSERT INTO field_record VALUES (1, 0, 1), (1, 1, 0);""")
    return (folder / "sidecar.db").read_bytes()


def cvbs_database(folder):
    (folder / "sidecar.meta").unlink(missing_ok=True)
    captures.write_meta(folder / "sidecar.meta", "NTSC", "CVBS_S16_4FSC", black=240)
    with contextlib.closing(sqlite3.connect(folder / "sidecar.meta")) as database:
        database.executescript("PRAGMA page_size = 512; VACUUM")
    return (folder / "sidecar.meta").read_bytes()


def logs():
    messages = i2clogs.television()[1:7] + [i2clogs.write(1, 0x17, 0x10, 0xc0, 2, 0x60)]
    texts = LOGS + [i2clogs.text(form(messages, radix))
                    for form, radixes in i2clogs.FORMS.items() for radix in radixes]
    texts.append(i2clogs.through_spreadsheet(i2clogs.text(i2clogs.saleae_table(messages))))
    for number, text in enumerate(texts):
        yield bytes([number % 2 * 8]) + text.encode("utf-8" if number % 7 else "utf-16")


def parsers(folder):
    texts = [
        (0, json.dumps(SIDECAR)),
        (1, '# light\ncontrast = 70\n"DNR Luma Strength"=0x10\nmute=on\n')]
    for kind, text in texts:
        for encoding in ("utf-8", "utf-16"):
            yield bytes([kind]) + text.encode(encoding)
    yield b"\0" + sidecar_database(folder)
    yield b"\0" + cvbs_database(folder)
    # ffmpeg follows the header of a native stream with padding, too much for a seed.
    stream = captures.flac(bytes(range(256)) * 4 + bytes(9000), "u8", 28636)
    yield b"\2fLaC\x80" + stream[5:42] + stream[stream.index(b"\xff\xf8", 42):]
    yield b"\2" + captures.flac(bytes(9000), "s16le", 40000, "ogg")


def files():
    def capture(flags, clip, khz=0):
        """The flags are those in files.c."""
        return struct.pack("<BHHB7x", 0, flags, khz, clip)

    for clip in (0, 1, 4, 6):
        for flags, khz in ((0, 0), (1, 0), (3, 14318 if clip < 4 else 17734)):
            yield capture(flags, clip, khz)
    yield from (capture(0, 8), capture(0x40, 9), capture(0x200, 11))
    for flags, clip in (2, 0), (0, 10), (0x340, 10):
        yield capture(flags, clip) + json.dumps(SIDECAR).encode()
    runs = b"\0\0\0\2\0\x09\1\0\x80\5\x80\0"
    for flags, clip, preset in (8, 0, 0), (10, 4, 1), (0x48, 6, 1):
        yield capture(flags, clip) + struct.pack("<BBBH", preset, 0, 0, 256) + runs
    for system, options in CLIPS:
        yield "\n".join([f"g--system={system}", *signals.arguments(options)]).encode()
    yield b"g--switch-to=secam\n--start=9.5\n--head-switch=-9\n--field-lines=200.5\n--pan=-33"


def description():
    """Boards as dtc writes them."""
    for folder in "dt-bindings/boards", "tests/boards", "tests/guest/boards":
        for source in sorted((signals.ROOT / folder).glob("*.dts")):
            with tempfile.TemporaryDirectory() as scratch:
                yield boards.flatten(source, Path(scratch))


def check():
    """The same, and overlays."""
    yield from description()
    for source in sorted((signals.ROOT / "dt-bindings/overlays").iterdir()):
        with tempfile.TemporaryDirectory() as scratch:
            yield boards.flatten(source, Path(scratch))


def inputs(name, folder):
    makers = {"bus": bus, "chain": chain, "check": check, "description": description,
              "files": files, "logs": logs}
    return parsers(folder) if name == "parsers" else makers[name]()
