# SPDX-License-Identifier: GPL-2.0
"""tvchips decode-log. The bytes and what they mean are worked out from the datasheets."""
import shutil
import subprocess

import pytest

import tool

# TA8880: the power-on value of 06, and a status of NTSC. TC90A80: YCOMB-N at full strength.
MESSAGES = [(0x44, False, [0x06, 0x40]), (0x44, True, [0x54]), (0x5a, False, [0x80, 0, 8, 0xff])]

EXPECTED = """\
ta8880@44 write 06 40
  06: mute=1 (RGB) blk_off=0 bw=0 xtal_mode=0 (auto) color_system=0 (auto)
ta8880@44 read 54
  status: ponres=0 system=2 (NTSC) xtal=2 (3.58) 60hz=1
tc90a80@5a write 80 00 08 ff
  data1: function=1 (NR) skew=0 c_delay=0 d_range=0 input_clock=0
  data2: cnr_gain=0 cnr_limit=0 cnr_corr_off=0 mode1=0 yeq_f0_low=0
  data3: yeq_gain=0 yeq_limit=0 ynr_corr_off=1 killer_high=0 sync_out_pv=0 yc_mix=0
  data4: ynr_gain=7 ynr_limit=7 ynr_mode=3
"""

TASK = "        v4l2-ctl-212     [000] .....    91.120374: "
I2C_EVENTS = [
    ["i2c_write: i2c-1 #0 a=044 f=0000 l=2 [06-40]", "i2c_result: i2c-1 n=1 ret=1"],
    ["i2c_read: i2c-1 #0 a=044 f=0001 l=1", "i2c_reply: i2c-1 #0 a=044 f=0001 l=1 [54]",
     "i2c_result: i2c-1 n=1 ret=1"],
    ["i2c_write: i2c-1 #0 a=05a f=0000 l=4 [80-00-08-ff]", "i2c_result: i2c-1 n=1 ret=1"]]
SMBUS_EVENTS = [
    ["smbus_write: i2c-1 a=044 f=0000 c=6 BYTE_DATA l=1 [40]",
     "smbus_result: i2c-1 a=044 f=0000 c=6 BYTE_DATA wr res=0"],
    ["smbus_read: i2c-1 a=044 f=0000 c=0 BYTE", "smbus_reply: i2c-1 a=044 f=0000 c=0 BYTE l=1 [54]",
     "smbus_result: i2c-1 a=044 f=0000 c=0 BYTE rd res=0"],
    ["smbus_write: i2c-1 a=05a f=0000 c=80 I2C_BLOCK_DATA l=4 [03-00-08-ff]",
     "smbus_result: i2c-1 a=05a f=0000 c=80 I2C_BLOCK_DATA wr res=0"]]


def trace(transfers):
    return "# tracer: nop\n" + "".join(f"{TASK}{line}\n" for lines in transfers for line in lines)


def sigrok():
    lines = []
    for address, read, data in MESSAGES:
        way = "read" if read else "write"
        lines += ["Start", "0", way.title(), f"Address {way}: {address:02X}", "ACK"]
        for byte in data:
            lines += [f"Data {way}: {byte:02X}", "NACK" if read else "ACK"]
        lines.append("Stop")
    return "".join(f"i2c-1: {line}\n" for line in lines)


LOGS = {
    "i2c-events": trace(I2C_EVENTS),
    "smbus-events": trace(SMBUS_EVENTS),
    "both-events": trace([s[:1] + i + s[1:] for s, i in zip(SMBUS_EVENTS, I2C_EVENTS)]),
    "sigrok": sigrok(),
    "8-bit": "88 06 40\n89 54\nB4 80 00 08 FF\n",
    "7-bit": "44: 06 40\n44 r 54 # status\n0x5a,0x80,0x00,0x08,0xff\n",
    "run-together": "880640\n89h 54h\nS B4 800008FF P\n",
    "i2ctransfer": "w2@0x44 0x06 0x40\nr1@0x44 0x54\nw4@0x5a 0x80 0x00 0x08 0xff\n",
    "timed": "10 44 w 06 40\n2000 44 r 54\n0.31 5a w 80 00 08 ff\n",
}


def decode(text, *options):
    return tool.run("decode-log", *options, input=text.encode())[0]


@pytest.mark.parametrize("name", LOGS)
def test_formats_agree(name):
    assert decode(LOGS[name]) == EXPECTED
    assert decode("Sony KV-1400, switching on\n" + LOGS[name]) == EXPECTED
    for way, save in tool.SAVED_AS.items():
        assert tool.run("decode-log", input=save(LOGS[name]))[0] == EXPECTED, way


@pytest.fixture
def sigrok_cli(tmp_path):
    """Runs sigrok-cli's i2c decoder on a waveform of the messages."""
    if not shutil.which("sigrok-cli"):
        pytest.skip("sigrok-cli is not installed")
    levels = [3] * 4  # bit 0 is SCL, bit 1 is SDA
    for address, read, data in MESSAGES:
        levels += [1, 0]
        for index, byte in enumerate([address << 1 | read] + data):
            for bit in f"{byte:08b}{int(read and index > 0)}":
                levels += [2 * int(bit) + clock for clock in (0, 1, 1, 0)]
        levels += [0, 1, 3, 3]
    (tmp_path / "bus.bin").write_bytes(bytes(levels))
    return lambda words: subprocess.check_output(
        "sigrok-cli -i bus.bin -I binary:numchannels=2:samplerate=400000 "
        f"-P i2c:scl=0:sda=1{words}", shell=True, cwd=tmp_path, text=True)


@pytest.mark.parametrize("words", [
    " -A i2c=addr-data", ":address_format=unshifted --protocol-decoder-samplenum",
    " --protocol-decoder-jsontrace", ",eeprom24xx"])
def test_output_of_sigrok_itself(sigrok_cli, words):
    assert decode(sigrok_cli(words)) == EXPECTED


@pytest.mark.parametrize("classes", ["data-write", "address-write:data-read:data-write"])
def test_sigrok_without_its_addresses(sigrok_cli, classes):
    log = sigrok_cli(f" -A i2c={classes}")
    assert "addr-data" in tool.refusal("decode-log", input=log.encode())


@pytest.mark.parametrize("name", ["sigrok", "both-events"])
def test_two_buses_at_once(name):
    log = "".join(line + line.replace("i2c-1", "i2c-2") for line in LOGS[name].splitlines(True))
    assert [line for line in decode(log).splitlines() if "@" in line] == [
        f"i2c-{bus} {line}" for line in EXPECTED.splitlines() if "@" in line for bus in (1, 2)]


@pytest.mark.parametrize("log, expected", [
    ("b4 00 00 00 fd", "data4: vemph_gain=7 vemph_nl=7 vemph_core=1"),
    ("2e 10 c0 02 60", "10/1: pos=3 color=0 still=0 on=0\n  10/2: spal=0 mpal=0 back=0\n"
                       "  10/3: ycdel=1 wr=2 clamps=0\n"),
    ("2e 30 57 98 b2", "30/1: size_16=0 yshw=87\n  30/2: ysvw=38 ysdel=0\n  30/3: ysc=89\n"),
    ("2e 12 62 4a", "tc90a67@17 write 12 62 4a\n  12: phw=49 pvwn=74\n"),
    ("2e 01\n2f 94 2c", "status 1: ccddata=37932\n"),
    ("be 40 a5 56 80", "40: ynr_k=10 ynr_limit=5\n  56: y_detail=2 "),
    ("be c0 a5 31", "40: ynr_k=10 ynr_limit=5\n  41: cnr_k=3 cnr_limit=1\n"),
    ("8a 08 88", "ta8880@45 write 08 88\n  08: secam_black_ry=8 secam_black_by=8\n"),
    ("be 4b 00", "4b: [fixed or test bits differ from the datasheet: 02]"),
    ("b4 80 00", "[2 of 4 data bytes]"),
    ("88 0a 00", "no register to write at 0a"),
    ("88 06 00 NAK", "ta8880@44 write 06 00 [not acknowledged]\n"),
    ("START 88 ACK 06 ACK 40 ACK STOP", "write 06 40\n"),
    ("88 06 0", "write 06 00\n"),
    ("a0 00 12", "other@50 write 00 12\n"),
    ("i2c_write: i2c-1 #0 a=044 f=0000 l=2 [06-40]\ni2c_result: i2c-1 n=1 ret=-6",
     "06 40 [not acknowledged]\n"),
    ("i2c_read: i2c-1 #0 a=044 f=0001 l=1\ni2c_result: i2c-1 n=1 ret=-110",
     "ta8880@44 read [failed: Connection timed out]\n"),
])
def test_messages(log, expected):
    assert expected in decode(log)


def test_options_settle_what_the_log_leaves_open():
    assert decode("2e 10 c0 02", "--pip", "tc9083").startswith("tc9083@17")
    assert decode("44 00 40\n88 00 40", "--addresses", "8").startswith("other@22")


@pytest.mark.parametrize("log, cause", [
    ("", "no I2C messages"),
    ("136 0 64\n", "no I2C messages"),
    ("88 06 40\n88 0G 40\n", ":2: '0g' is not a byte"),
    ("S 88 A 06 A 40 A P\n", "a byte or an acknowledge"),
    ("44 00 40\n88 00 40\n", "--addresses 8"),
    ("i2c_write: i2c-1 #0 a=044 f=0000 l=2 [06-4", "cut short"),
    ("i2c_write: i2c-1 #0 a=044 f=0000 l=2 [06]", "has 1 bytes, but says l=2"),
])
def test_what_cannot_be_read_is_refused(log, cause):
    assert cause in tool.refusal("decode-log", input=log.encode())


def test_a_table_must_have_the_address_before_the_data():
    assert decode("Time,Address,Register,Data\n0.5,44,06,40\n") == decode("44 06 40\n")
    for heading in "Register;Data;Address", "Time [s],Packet ID,Address,Data":
        assert "before the address" in tool.refusal("decode-log",
                                                    input=f"{heading}\n06,40,44\n".encode())


def test_lines_passed_over_are_reported():
    assert "1, from line 2" in tool.run("decode-log", input=b"88 06 40\nvolume up to 12\n")[1]
    assert ":2: the line has bytes" in tool.refusal("decode-log", input=b"88 06 40\nB8O 06 00\n")


def test_log_without_any_of_the_chips_is_reported():
    assert "five chips" in tool.run("decode-log", input=b"a0 00 12\n")[1]
