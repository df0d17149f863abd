# SPDX-License-Identifier: GPL-2.0
"""A bus's messages as logic analysers export them.

The Saleae forms follow I2cAnalyzerResults.cpp of its I2C analyser and GetNumberString() of its
SDK. DSView's follows protocolexp.cpp, annotationrestable.cpp and the decoder 1-i2c. KingstVIS is
closed, so its form follows what other programs' readers say of it.
"""
import collections
import csv
import io
import re
import zipfile

Message = collections.namedtuple("Message", "time address read data nak", defaults=[False])
Byte = collections.namedtuple("Byte", "time value ack")

# Nine clocks at 100 kHz
BYTE_S = 90e-6


def write(time, address, *data):
    return Message(time, address, False, bytes(data))


def on_wire(message, bits):
    """The address and the data. The master does not acknowledge the last byte of a read."""
    address = message.address if bits == 7 else message.address << 1 | message.read
    values = [address, *message.data]
    refused = message.nak or message.read and message.data
    return [Byte(message.time + index * BYTE_S, value, not refused or index < len(message.data))
            for index, value in enumerate(values)]


def saleae_number(value, radix):
    letter = {9: r"\t", 10: r"\n", 13: r"\r", 32: "' '", 44: "COMMA"}.get(
        value, chr(value) if 32 < value < 127 else f"'{value}'")
    return {"hex": f"0x{value:02X}", "decimal": str(value), "ascii": letter,
            "binary": f"0b  {value >> 4:04b}  {value & 15:04b}",
            "ascii-hex": f"{letter} (0x{value:02X})"}[radix]


def dsview_number(value, radix):
    return {"hex": f"{value:02X}", "decimal": str(value), "octal": f"{value:03o}",
            "binary": f"{value:08b}",
            "ascii": chr(value) if 32 < value < 127 else f"[{value:02X}]"}[radix]


def way(message):
    return "Read" if message.read else "Write"


def ack(byte):
    return "ACK" if byte.ack else "NAK"


def saleae_bytes(messages, radix="hex", bits=7, numbered=True):
    """The analyser's own export. Logic 2 gives every packet the number 0."""
    yield "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK"
    for packet, message in enumerate(messages):
        first, *data = on_wire(message, bits)
        address = saleae_number(first.value, radix)
        if not first.ack:
            yield f"{first.time:.15f},,{address},,{way(message)},NAK"
        for byte in data:
            yield (f"{byte.time:.15f},{packet * numbered},{address},"
                   f"{saleae_number(byte.value, radix)},{way(message)},{ack(byte)}")


def saleae_unnumbered(messages, radix="hex", bits=7):
    return saleae_bytes(messages, radix, bits, numbered=False)


def saleae_protocols(messages, radix="hex", bits=8):
    yield "Time [s], Analyzer Name, Decoded Protocol Result"
    for message in messages:
        first, *data = on_wire(message, bits)
        yield (f"{first.time:.15f},I2C,Setup {way(message)} to "
               f"[{saleae_number(first.value, radix)}] + {ack(first)}")
        for byte in data:
            yield f"{byte.time:.15f},I2C,{saleae_number(byte.value, radix)} + {ack(byte)}"
            yield f"{byte.time:.15f},Async Serial,{saleae_number(0x55, radix)}"


def saleae_table(messages, radix="hex", bits=7):
    """Logic 2's data table, with a second analyser, which has put its column first."""
    yield 'name,type,start_time,duration,"data","ack","address","read"'
    for message in messages:
        first, *data = on_wire(message, bits)
        yield f'"Chassis, main","start",{first.time - 5e-6:.9g},4e-08,,,,'
        yield (f'"Chassis, main","address",{first.time:.9g},8.6e-05,,{str(first.ack).lower()},'
               f"{saleae_number(first.value, radix)},{str(message.read).lower()}")
        for byte in data:
            yield (f'"Chassis, main","data",{byte.time:.9g},8.6e-05,'
                   f"{saleae_number(byte.value, radix)},{str(byte.ack).lower()},,")
            yield f'"Async Serial","data",{byte.time:.9g},1e-05,{saleae_number(0x55, radix)},,,'
        yield f'"Chassis, main","stop",{first.time + (len(data) + 1) * BYTE_S:.9g},4e-08,,,,'


def kingst(messages, radix="hex", bits=8):
    """It has no acknowledges."""
    yield "Time[s],Packet ID,Address,Read/Write,Data"
    for packet, message in enumerate(messages):
        address, *data = (saleae_number(byte.value, radix) for byte in on_wire(message, bits))
        yield f"{message.time:.7f},{packet},{address},{way(message)},{' '.join(data)}"


def annotations(messages, radix, bits):
    for message in messages:
        yield message.time - 5e-6, "Start"
        for index, byte in enumerate(on_wire(message, bits)):
            yield byte.time, (f"{'Data' if index else 'Address'} {way(message).lower()}: "
                              f"{dsview_number(byte.value, radix)}")
            if not index:
                yield byte.time + 70e-6, way(message)
            yield byte.time + 80e-6, "ACK" if byte.ack else "NACK"
        yield byte.time + BYTE_S, "Stop"


def dsview(messages, radix="hex", bits=8):
    yield "Id,Time[ns],1:I²C: Address/Data"
    for row, (time, text) in enumerate(annotations(messages, radix, bits), 1):
        yield f"{row},{time * 1e9:.2f},{text}"


def dsview_with_bits(messages, radix="hex", bits=8):
    yield "Id,Time[ns],1:I²C: Bits,1:I²C: Address/Data,1:I²C: Warnings"
    for row, (time, text) in enumerate(annotations(messages, radix, bits)):
        yield f"{2 * row + 1},{time * 1e9:.2f},1,{text},"
        yield f"{2 * row + 2},{time * 1e9 + 1:.2f},0,,"


def sigrok(messages, radix="hex", bits=7):
    return (f"i2c-1: {text}" for _, text in annotations(messages, radix, bits))


SALEAE_RADIXES = ["hex", "decimal", "binary", "ascii", "ascii-hex"]
DSVIEW_RADIXES = ["hex", "decimal", "binary", "ascii", "octal"]

# Each form, with its radixes.
FORMS = {saleae_bytes: SALEAE_RADIXES, saleae_unnumbered: SALEAE_RADIXES,
         saleae_protocols: SALEAE_RADIXES, saleae_table: ["hex", "decimal"],
         kingst: ["hex", "decimal"], dsview: DSVIEW_RADIXES, dsview_with_bits: DSVIEW_RADIXES,
         sigrok: ["hex", "decimal"]}


def text(lines):
    return "".join(line + "\n" for line in lines)


def through_spreadsheet(table, separator=";"):
    """A table in hex or decimal, saved where the decimal mark is a comma."""
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(
        [re.sub(r"^(-?\d+)\.(?=\d)", r"\1,", cell.upper() if cell in ("true", "false") else cell)
         for cell in row] for row in csv.reader(table.splitlines()))
    return out.getvalue()


def samples(messages, scl=0, sda=1):
    """The lines at 400 kHz, a byte for each sample."""
    levels = []
    for message in messages:
        levels += [(1, 1)] * (round(message.time * 400e3) - 3 - len(levels)) + [(1, 0), (0, 0)]
        for byte in on_wire(message, 8):
            for bit in f"{byte.value:08b}{int(not byte.ack)}":
                levels += [(clock, int(bit)) for clock in (0, 1, 1, 0)]
        levels += [(0, 0), (1, 0), (1, 1), (1, 1)]
    return bytes(clock << scl | data << sda for clock, data in levels)


def session(data, names=("D0", "D1")):
    """A sigrok session of those samples, as libsigrok's srzip output writes it."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", text([
            "[global]", "sigrok version=0.5.2", "[device 1]", "capturefile=logic-1",
            f"total probes={len(names)}", "samplerate=400 kHz", "total analog=0",
            *(f"probe{number}={name}" for number, name in enumerate(names, 1) if name),
            "unitsize=1"]))
        archive.writestr("logic-1-1", data)
    return out.getvalue()


def television():
    """A set that starts muted, refreshes its chips, and turns its colour down from 64 to 4."""
    def decoder(time, colour, mute=0):
        return write(time, 0x44, 0, colour, 0x40, 0x80, 0x40, 0x10, 0x10, mute << 6, 0x28, 0x88, 0)

    return [write(.001, 0x50, 0x10), Message(.002, 0x50, True, b"\x40\x38\x80"),
            write(.003, 0x60, 0x0b, 0x5e, 0x8e, 0x01), write(.004, 0x5a, 0, 0x18, 0, 0x0d),
            decoder(.005, 64, mute=1), Message(.007, 0x44, True, b"\x54"),
            write(.008, 0x44, 6, 0), decoder(.04, 64), decoder(.08, 32), decoder(.15, 4),
            Message(.16, 0x44, True, b"\x54")]
