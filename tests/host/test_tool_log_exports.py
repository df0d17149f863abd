# SPDX-License-Identifier: GPL-2.0
"""tvchips decode-log on what logic analysers export: seeded traffic in each form, and damage."""
import itertools
import os
import random
import re
import shutil
import subprocess

import pytest

import i2clogs
import signals
import tool
from i2clogs import FORMS, Message, text, write

each_form = pytest.mark.parametrize("form", FORMS, ids=lambda form: form.__name__)
needs_sigrok = pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="needs sigrok-cli")
TELEVISION = i2clogs.television()


def traffic(seed, naks=True):
    """Messages that may follow each other as closely as the bus allows."""
    rng = random.Random(seed)
    time, messages = rng.uniform(-1, 1), []
    for _ in range(60):
        read, nak = rng.random() < .3, naks and rng.random() < .1
        length = 0 if nak and (read or rng.random() < .5) else rng.randint(1, 12)
        messages.append(Message(time, rng.choice([0x44, 0x44, 0x45, 0x5a, 0x5f, 0x17, 0x50, 0x22]),
                                read, rng.randbytes(length), nak))
        time += (length + 1) * i2clogs.BYTE_S + rng.choice([15e-6, 1e-3, .02])
    return messages


def decode(log, *options):
    return tool.run("decode-log", *options, input=log if isinstance(log, bytes) else log.encode())


def messages_in(listing):
    found = re.findall(r"^(?:(\S+) )?\w+@(\w\w) (read|write)((?: \w\w)*)( \[not ack.*)?$", listing,
                       re.M)
    return [Message(float(time or "nan"), int(address, 16), way == "read", bytes.fromhex(data),
                    bool(nak)) for time, address, way, data, nak in found]


def assert_same(listing, messages, timed=True):
    found = messages_in(listing)
    assert [message[1:] for message in found] == [message[1:] for message in messages]
    # Saleae's own export has the time of the first data byte.
    assert not timed or all(-2e-6 < got.time - sent.time < i2clogs.BYTE_S + 2e-6
                            for got, sent in zip(found, messages))


@each_form
def test_any_traffic_in_any_radix(form):
    for seed, (radix, bits, _) in enumerate(itertools.product(FORMS[form], (7, 8), range(3))):
        messages = traffic(seed, naks=form != i2clogs.kingst)
        assert_same(decode(text(form(messages, radix, bits)))[0], messages, form != i2clogs.sigrok)


@each_form
def test_all_forms_give_the_same_fields_however_they_were_saved(form):
    plain = text(f"{m.address << 1 | m.read:02x} {m.data.hex(' ')}" for m in TELEVISION)
    expected = decode(plain)[0]
    assert "  00: wpl_off=0 color=4\n" in expected
    for radix in "hex", "decimal":
        log = text(form(TELEVISION, radix))
        logs = [save(log) for save in tool.SAVED_AS.values()] + [log.replace("\n", "\r\n")]
        if form != i2clogs.sigrok:
            logs += [i2clogs.through_spreadsheet(log, mark).encode("utf-8-sig") for mark in ";,\t"]
            logs.append("sep=;\n" + i2clogs.through_spreadsheet(log) + ";;;;\n")
        for saved in logs:
            assert decode(saved, "--no-times")[0] == expected, saved


@each_form
def test_a_log_may_begin_anywhere(form):
    """No message is shown that was not sent, and only the one that was cut is lost."""
    lines = list(form(TELEVISION))
    heading = lines[:form != i2clogs.sigrok]
    for index in 3, 4:
        start, end = (len(list(form(TELEVISION[:count]))) for count in (index, index + 1))
        for cut in range(start + 1, end + 1):
            listing = decode(text(heading + lines[cut:]))[0]
            found = [message[1:] for message in messages_in(listing)]
            rest = [message[1:] for message in TELEVISION[index:]]
            if form == i2clogs.saleae_unnumbered:
                # Nothing shows that rows are missing.
                assert found[-len(rest) + 1:] == rest[1:]
            elif "may lack its first bytes" in listing:
                assert found in (rest[1:], rest[2:]) and listing.splitlines()[1][0] != " "
            else:
                assert found in (rest, rest[1:])


@each_form
def test_a_damaged_row_is_refused_and_nothing_is_printed(form):
    lines = list(form(TELEVISION))
    row = max(index for index, line in enumerate(lines) if re.search(r"(0x|: )28\b", line))
    for wrong in "2G", "128", "2", "":
        damaged = lines[:row] + [re.sub(r"(0x|: )28\b", rf"\g<1>{wrong}", lines[row])]
        done = tool.call("decode-log", input=text(damaged + lines[row + 1:]).encode())
        assert (done.returncode, done.stdout) == (1, b"")
        assert f":{row + 1}: " in done.stderr.decode()


def test_logic_1_may_leave_the_direction_out_of_an_8_bit_address():
    log = text(i2clogs.saleae_bytes(TELEVISION, bits=8))
    assert_same(decode(log.replace(",0x89,", ",0x88,").replace(",0xA1,", ",0xA0,"))[0], TELEVISION)


def test_decimal_addresses_with_data_in_hex():
    log = re.sub(r"(Address \w+: )(\w\w)", lambda found: f"{found[1]}{int(found[2], 16)}",
                 text(i2clogs.dsview(TELEVISION, bits=7)))
    assert_same(decode(log)[0], TELEVISION)


def test_a_clock_chip_at_68_is_not_the_decoder_in_decimal():
    log = text(i2clogs.dsview([write(0, 0x68, 0x12, 0x34)], bits=7))
    assert decode(log, "--no-times")[0] == "other@68 write 12 34\n"


def test_an_export_without_its_packet_column():
    """As `cut -d, -f1,3-` leaves it"""
    rows = (re.sub(",[^,]*", "", row, count=1) for row in i2clogs.saleae_bytes(TELEVISION))
    listing, said = decode(text(rows))
    assert_same(listing, TELEVISION)
    assert "pauses tell its messages apart" in said


LOGIC_2 = 'name,type,start_time,duration,"ack","address","read","data","error"\n'


@pytest.mark.parametrize("rows, expected", [
    (['"I2C","address",2024-02-29T23:59:59.500000000+00:00,1e-5,true,P,false,,',
      r'"I2C","data",2024-02-29T23:59:59.6+00:00,1e-5,true,,,\0,',
      r'"I2C","data",2024-02-29T23:59:59.7+00:00,1e-5,true,,,\x8E,',
      '"I2C","data",2024-02-29T23:59:59.8+00:00,1e-5,true,,,",",',
      '"I2C","address",2024-03-01T00:00:01.250000000+00:00,1e-5,false,Q,true,,'],
     "0.500000 other@50 write 00 8e 2c\n2.250000 other@51 read [not acknowledged]\n"),
    (['"I2C","address",1,1e-5,true,0x0000000000000050,false,,',
      '"I2C","data",2,1e-5,,,,0x10,"missing ack/nak"', '"I2C","start",3,1e-8,,,,,',
      '"I2C","data",4,1e-5,,,,0x88,"missing ack/nak"'],
     "1.000000 other@50 write 10 [not acknowledged]\n"),
    (['"A","address",1,1,true,0x50,false,,', '"B","address",2,1,true,0x60,false,,',
      '"A","data",3,1,true,,,0x01,', '"B","data",4,1,true,,,0x02,'],
     "1.000000 i2c-1 other@50 write 01\n2.000000 i2c-2 other@60 write 02\n"),
])
def test_logic_2_tables(rows, expected):
    assert decode(LOGIC_2 + text(rows))[0] == expected


BYTES = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"


@pytest.mark.parametrize("log, cause", [
    (BYTES, "no I2C messages"),
    (BYTES + "0.1,0,0x44,0x06,Write,ACK\n0.2,0,0x44,0x0", "4 cells, but the heading has 6"),
    (BYTES + "0,1,0,0x44,0x06,Write,ACK\n", "7 cells"),
    (BYTES + "soon,0,0x44,0x06,Write,ACK\n", "not a time"),
    (BYTES + "0.1,0,0x44,0x06,Sideways,ACK\n", "neither a read nor a write"),
    (BYTES + "0.1,0,0x44,0x06,Write,AC\n", "neither ACK nor NAK"),
    (BYTES + "0.1,0,0x89,0x06,Write,ACK\n", "writes to 89"),
    (BYTES + "0.1,0,0x44,0x06,Write,ACK\n" * 2, "neither packet numbers nor rising times"),
    (BYTES + "0.1,0,68,200,Write,ACK\n0.2,0,68,'6',Write,ACK\n", "radix"),
    (LOGIC_2 + '"I2C","address",1,1,true,0x44,false,,\n"I2C","stop",2,1,,,,,\n'
     '"I2C","data",3,1,true,,,0x06,\n', "data without an address"),
    ("Time [s],Packet ID,MOSI,MISO\n0.1,44,0x06,0x40\n", "no I2C addresses"),
    ("Time [s],Value,Parity Error,Framing Error\n0.1,0x44,,\n", "no I2C addresses"),
    ("Time [s],Channel 0,Channel 1\n0.1,1,0\n", "no I2C addresses"),
    ("Id,Time[ns],1:I²C: Bits\n44,20.00,1\n", "Address/Data"),
    ("Id,Time[ns],1:I²C: Address/Data\n1,2.00,Adress write: 44\n", "no I2C annotation"),
    ("i2c-1: Address write: 44\ni2c-1: Data wr\n", "no I2C annotation"),
    ("0.1,0x50,0x10,Write,ACK\n", "'write' is not a byte"),
])
def test_what_is_not_understood_is_refused(log, cause):
    assert cause in tool.refusal("decode-log", input=log.encode())


@needs_sigrok
@pytest.mark.parametrize("names, scl, sda", [
    (["SDA", "I2C SCL"], 1, 0), (["D0", "D1"], 0, 1), (["D0", "D1"], 1, 0),
    (["H sync", None, "data in", "D3", "clock in"], 4, 2)])
def test_sessions(tmp_path, names, scl, sda):
    data = i2clogs.samples(TELEVISION[:7], scl, sda)
    if len(names) > 2:
        data = bytes(value | (index % 25 > 2) for index, value in enumerate(data))
    path = tmp_path / "-a b; $(c).sr"
    path.write_bytes(i2clogs.session(data, names))
    listing = tool.run("decode-log", "--", path.name, cwd=tmp_path)[0]
    assert_same(listing, TELEVISION[:7])
    assert decode(path.read_bytes(), "--scl", names[scl], "--sda", names[sda])[0] == listing


@needs_sigrok
def test_sessions_that_are_refused():
    first, second = i2clogs.samples(TELEVISION[:4]), i2clogs.samples(TELEVISION[:4], 2, 3)
    late = second[:1] * 77 + second
    both = i2clogs.session(bytes(a | b for a, b in zip(first + first[:1] * 77, late)), "ABCD")
    for log, options, cause in [
            (both, [], "more than one I2C bus; give --scl and --sda, from its channels A, B, C, D"),
            (both, ["--scl", "A", "--sda", "E"], "no such pair"),
            (both[:-30], [], "no whole sigrok session"),
            (i2clogs.session(bytes(1000)), [], "shows no I2C bus")]:
        assert cause in tool.refusal("decode-log", *options, input=log)
    assert_same(decode(both, "--scl", "C", "--sda", "D")[0], TELEVISION[:4], timed=False)


def test_a_session_names_the_program_that_it_needs(tmp_path):
    assert "needs sigrok-cli" in tool.refusal("decode-log", input=i2clogs.session(bytes(10)),
                                              env={"PATH": str(tmp_path)})


def peak_kib(heading, block, repeats, last):
    """Gives decode-log --changes a pipe. The peak is read while it waits to print."""
    with subprocess.Popen([signals.tool(), "decode-log", "--changes"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        process.stdin.write(heading.encode())
        process.stdin.writelines(itertools.repeat(block.encode(), repeats))
        process.stdin.write(last.encode())
        process.stdin.close()
        lines = process.stdout.readline()
        status = open(f"/proc/{process.pid}/status").read()
        assert (lines + process.stdout.read()).count(b"\n") > 4000 and process.wait() == os.EX_OK
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1])


def tracepoints(messages):
    yield "# tracer: nop"
    for message in messages:
        yield f"1.5: i2c_write: i2c-1 #0 a=044 f=0000 l=2 [{message.data.hex('-')}]"


@pytest.mark.parametrize("form, count", [
    (i2clogs.kingst, 1_000_000), (i2clogs.saleae_bytes, 200_000), (tracepoints, 200_000),
    (i2clogs.dsview, 100_000)])
def test_memory_does_not_grow_with_the_log(form, count):
    heading, *rows = form([write(index / 1000, 0x44, 0, 64) for index in range(1000)])
    # More output than a pipe holds, at the end of the log
    _, *last = form([write(index / 1000, 0x44, 0, index % 2) for index in range(5000)])
    short, long = (peak_kib(heading + "\n", text(rows), repeats, text(last))
                   for repeats in (1, count // 1000))
    assert long - short < 500
