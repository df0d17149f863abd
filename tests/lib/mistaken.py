# SPDX-License-Identifier: GPL-2.0
"""Variants of tests/boards/powered.dts, as a user would write them."""
import signals

SOUND = signals.ROOT / "tests/boards/powered.dts"

EEPROM = '&bus { eeprom@50 { compatible = "atmel,24c02"; reg = <0x50>; pagesize = <8>; }; };'
TUNER = """&bus { tuner@60 { compatible = "nxp,tda18271"; reg = <0x60>; interrupts = <3>;
                             vdd-supply = <&pmic>; }; };
           / { pmic: pmic { compatible = "ti,tps6105"; }; };"""
FALLBACK = '&dec { compatible = "toshiba,ta8880cn", "toshiba,ta8880"; };'


def write(folder, change):
    """The change begins on line 2 of tv.dts."""
    (folder / "tv.dts").write_text(f'#include "{SOUND}"\n{change}\n')
    return folder / "tv.dts"
