# SPDX-License-Identifier: GPL-2.0
"""Boards of one's own on a PC's stock kernel, which has no device tree."""
import lab
import signals
import tool

STEPS = """
test ! -e /sys/firmware/devicetree
tvchips convert -q bars.tbc --board own -o bars.y4m
tvchips unload own

modprobe i2c-stub chip_addr=0x44,0x5a,0x5f
tvchips scan "SMBus stub driver" --dts > tv.dts
tvchips load tv.dts
echo brightness=156 | tvchips restore -
i2cget -f -y "SMBus stub driver" 0x44 0x02

rmmod i2c-stub
tvchips boards
modprobe i2c-stub chip_addr=0x44,0x5a,0x5f
while tvchips boards | grep -q waiting; do sleep 0.1; done
echo brightness=49 | tvchips restore -
i2cget -f -y "SMBus stub driver" 0x44 0x02
tvchips unload tv.dts
tvchips boards
"""


def test_emulated_and_real_board(tmp_path):
    signals.write(tmp_path / "bars.tbc", frames=1)
    done = lab.run("sh", "-ec", STEPS, board=signals.ROOT / "tests/boards/own.dts",
                   kernel="amd64-6.12", cwd=tmp_path)
    assert done.returncode == 0, done.stderr.decode()
    tool.assert_bars(tool.parse_y4m((tmp_path / "bars.y4m").read_bytes()).frames[0], 5, 10)
    said = done.stdout.decode()
    assert said.count("/dev/v4l-subdev") == 3, said
    places = [said.index(text) for text in ("0x9c", "chassis: waiting", "0x31", "No board")]
    assert places == sorted(places)
