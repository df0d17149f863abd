# SPDX-License-Identifier: GPL-2.0
"""What tvchips refuses before it needs a board."""
import json
import re
import subprocess

import numpy as np
import pytest

import captures
import signals
import tool

SOURCE = signals.ROOT / "userspace/tvchips"


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return signals.write(tmp_path_factory.mktemp("tbc") / "bars.tbc", frames=2)


@pytest.fixture
def capture(original, tmp_path):
    """Two frames of NTSC, without a sidecar."""
    (tmp_path / "in.tbc").symlink_to(original)
    return tmp_path / "in.tbc"


@pytest.fixture
def sidecar(original):
    return json.loads(original.with_suffix(".tbc.json").read_text())


def refusal(path, *options):
    """Also checks that an old output and its folder are left as they were."""
    old = path.with_name("old.y4m")
    old.write_text("precious")
    before = sorted(path.parent.iterdir())
    line = tool.refusal("convert", path, "-o", old, *options)
    assert old.read_text() == "precious" and sorted(path.parent.iterdir()) == before
    return line


@pytest.mark.parametrize("content, cause", [
    (b"", "is empty"),
    (b"Not a capture\n" * 100000, "is not composite video"),
    (bytes(2000000), "is not composite video"),
    (np.random.default_rng(1).bytes(2000000), "is not composite video"),
], ids=["empty", "text", "zeroes", "noise"])
@pytest.mark.parametrize("options", [(), ("--raw", "u8", "--rate", "28.6M")])
def test_not_video(tmp_path, content, cause, options):
    (tmp_path / "in").write_bytes(content)
    assert cause in refusal(tmp_path / "in", *options)


@pytest.mark.parametrize("head, cause", [(b"\x1a\x45\xdf\xa3", "it is a Matroska file"),
                                         (b"\x1f\x8b\x08", "it is a gzip file"),
                                         (b"fLaC", "is a FLAC file with a damaged header")])
def test_other_kind_of_file(tmp_path, head, cause):
    (tmp_path / "in").write_bytes(head + np.random.default_rng(1).bytes(100000))
    assert cause in refusal(tmp_path / "in")


@pytest.mark.parametrize("channels, cause", [(1, "is a FLAC file, and has no line and field sync"),
                                             (2, "is a FLAC file of 2 channels")])
def test_flac_without_video(tmp_path, channels, cause):
    carrier = np.rint(128 + 100 * np.sin(np.arange(400000))).astype("u1")
    (tmp_path / "in.flac").write_bytes(captures.flac(carrier, "u8", 40000, channels=channels))
    assert cause in refusal(tmp_path / "in.flac")


@pytest.mark.parametrize("lines, width, sync, broad, options", [
    (819, 1400, 0.051, 1, ("--raw=u8", "--rate=28.665M")),
    (819, 866, 0.074, 7, ()),
    (405, 1976, 0.091, 8, ("--raw=u8", "--rate=20M")),
])
def test_other_line_standards(tmp_path, lines, width, sync, broad, options):
    frame = np.full((2 * lines, width // 2), 70, "u1")
    frame[::2, :round(sync * width)] = 20
    for first in 0, lines:
        frame[first:first + broad, :round(0.41 * width)] = 20
    np.tile(frame.ravel(), 3).tofile(tmp_path / "in")
    assert f"frames of {lines} lines" in refusal(tmp_path / "in", *options)


def test_rate_too_low_is_not_advised(tmp_path):
    (signals.generate("pal", 2, width=1280)[..., ::2] >> 8).astype("u1").tofile(tmp_path / "in")
    said = refusal(tmp_path / "in")
    assert "u8 samples at 10 MHz" in said and "--" not in said


@pytest.mark.parametrize("preset, encoding, cause", [("PAL_N", "CVBS_U10_4FSC", "'PAL_N'"),
                                                     ("PAL", "CVBS_U12_4FSC", "'CVBS_U12_4FSC'")])
def test_unknown_cvbs_preset(capture, preset, encoding, cause):
    captures.write_meta(capture.with_name("in.meta"), preset, encoding)
    assert cause in refusal(capture.rename(capture.with_name("in.cvbs")))


def test_nothing_but_padding(capture):
    captures.write_json(capture.with_name("in.tbc.json"), captures.parameters("ntsc"), 4,
                        pads=range(4))
    assert "every field as padding" in refusal(capture)


def test_level_from_what_is_not_there(capture):
    assert "no white level in a sidecar" in refusal(capture, "--levels=sidecar")


def test_ignoring_a_sidecar_is_advised_only_for_a_tbc_file(tmp_path, sidecar):
    signals.write(tmp_path / "in.tbc", "pal", raw="u16", frames=2)
    (tmp_path / "in.tbc.json").write_text(json.dumps(sidecar))
    assert "not 910; give --raw u16 --rate 177344" in refusal(tmp_path / "in.tbc")


def test_missing_file(tmp_path):
    assert "No such file" in refusal(tmp_path / "none.tbc")


@pytest.mark.parametrize("kind, options, remedy", [
    ("s16", (), "--raw s16"),
    ("u16", (), "--raw u16 --rate 143181"),
    ("s16", ("--raw", "u16", "--rate", 14318182), "--raw s16"),
    ("u16", ("--raw", "u16", "--rate", 28636364), "--rate should be near 143181"),
    ("u16", ("--raw", "u16"), "--rate"),
    ("u16", ("--raw", "u16", "--rate", "14.3"), "13500000 to 80000000"),
    ("u16", ("--raw", "f32", "--rate", "14.3M"), "u8, s8, u16 or s16"),
])
def test_raw_file_described_wrongly(tmp_path, kind, options, remedy):
    assert remedy in refusal(signals.write(tmp_path / "in", raw=kind, frames=2), *options)


@pytest.mark.parametrize("change, cause", [
    (dict(system="PAL", fieldWidth=1135, fieldHeight=313, sampleRate=17734475),
     "lines have 910 samples, not 1135"),
    (dict(system="PAL-M", fieldWidth=909), "lines have 910 samples, not 909"),
    (dict(system="PAL", fieldHeight=313, sampleRate=0), "frames have 525 lines, not 625"),
    (dict(numberOfSequentialFields=100), "the file has 4 fields, not 100"),
    (dict(system="PAL"), "PAL does not have fields of 263 lines"),
    (dict(system="819", fieldHeight=410), "819 lines a frame"),
    (dict(sampleRate=17734475), "make 14318182 Hz"),
    (dict(fieldWidth="wide"), "fieldWidth must be a number"),
    (dict(fieldWidth=None), "no field width"),
    (dict(isWidescreen="maybe"), "isWidescreen must be true or false"),
    (dict(black16bIre=60000), "black is 60000"),
])
def test_sidecar_that_contradicts(capture, sidecar, change, cause):
    sidecar["videoParameters"].update(change)
    capture.with_suffix(".tbc.json").write_text(json.dumps(sidecar))
    assert cause in refusal(capture)


def test_sidecar_with_the_wrong_parity(capture, sidecar):
    for field in sidecar["fields"]:
        field["isFirstField"] ^= True
    capture.with_suffix(".tbc.json").write_text(json.dumps(sidecar))
    assert "starts with a first field" in refusal(capture)


@pytest.mark.parametrize("damage, cause", [
    (lambda text: "My tape\n" + text, "json:1: not JSON"),
    (lambda text: text[:-20], "ends too soon"),
    (lambda text: text + text, "follows the end"),
    (lambda text: "", "is empty"),
    (lambda text: "SQLite format 3\0" + text, "not a .tbc.db sidecar"),
])
def test_broken_sidecar(capture, sidecar, damage, cause):
    capture.with_suffix(".tbc.json").write_text(damage(json.dumps(sidecar)))
    assert cause in refusal(capture)


@pytest.mark.parametrize("way", tool.SAVED_AS)
def test_sidecar_is_read_however_it_was_saved(capture, sidecar, way):
    sidecar["videoParameters"]["numberOfSequentialFields"] = 77
    capture.with_suffix(".tbc.json").write_bytes(tool.SAVED_AS[way](json.dumps(sidecar, indent=1)))
    assert "has 4 fields, not 77" in refusal(capture)


def test_chroma_of_another_capture(capture):
    signals.write(capture.with_name("in_chroma.tbc"), frames=4)
    assert "lengths differ" in refusal(capture)


def test_companions_in_other_letter_case(capture):
    signals.write(capture.with_name("in_CHROMA.TBC"), frames=4)
    assert "lengths differ" in refusal(capture)
    capture.with_name("in.TBC.Json").touch()
    assert "in.TBC.Json is empty" in refusal(capture)


def test_chroma_file_named_as_the_input(tmp_path):
    signals.write(tmp_path / "in.tbc", svideo=True, frames=1)
    assert "name the luma file" in refusal(tmp_path / "in_chroma.tbc")


def test_old_chroma_beside_a_new_capture(tmp_path):
    signals.write(tmp_path / "in.tbc", svideo=True, frames=1)
    assert "in_chroma.tbc is older" in tool.run("generate", "-o", tmp_path / "in.tbc")[1]


def test_suffix_stands_for_raw(tmp_path):
    assert signals.write(tmp_path / "in.u8", frames=1).stat().st_size == 910 * 525


@pytest.mark.parametrize("name", ["in.tbc", "in.tbc.json", "set.conf"])
def test_output_that_is_an_input(capture, sidecar, name):
    capture.with_name("in.tbc.json").write_text(json.dumps(sidecar))
    capture.with_name("set.conf").write_text("hue=1")
    assert "both an input and the output" in tool.refusal(
        "convert", "in.tbc", "--preset=set.conf", "-o", name, "--format=y4m", cwd=capture.parent)


@pytest.mark.parametrize("text, cause", [
    ("version=3\nhue=1\n", "set.conf:1: this is a control set of version 3"),
    ("hue=1\n\ncontrast 3\n", "set.conf:3: 'contrast 3' needs the form NAME=VALUE"),
    ("hue=\n", "set.conf:1: 'hue' needs the form"),
    ("[main\nhue=1\n", "set.conf:1: ']' is missing"),
    ("# nothing\n", "no NAME=VALUE lines"),
    ("hue=1\n\0\1\2", "not a text file"),
])
def test_broken_control_set(capture, text, cause):
    capture.with_name("set.conf").write_text(text)
    assert cause in refusal(capture, "--preset", capture.with_name("set.conf"))


@pytest.mark.parametrize("words, cause", [
    (["convert", "x.tbc"], "needs an output"),
    (["convert", "x.tbc", "-o", "x.mp4"], ".y4m, .png"),
    (["convert", "x.tbc", "-o", "x.y4m", "--chrome", "c"], "the nearest is --chroma"),
    (["convert", "x.tbc", "-o", "x.y4m", "--preset", "stong"], "the nearest preset is strong"),
    (["convert", "x.tbc", "-o", "x.y4m", "--levels=white"], "auto, sync, burst"),
    (["convert", "x.tbc", "-o"], "-o needs a value"),
    (["convert", "x.tbc", "-o", "x.y4m", "--chroma=c", "--no-chroma"], "not both"),
    (["convert", "x.tbc", "--quiet", "-zq"], "has no option -z"),
    (["convert", "x.tbc", "--quiet=1"], "--quiet takes no value"),
    (["status", "0"], "BUS and CHIP"),
    (["generate", "--sistem=pal"], "the nearest is --system"),
    (["fields", "ta8880@88"], "7-bit address 44"),
    (["status", "0", "tc90a80"], "has no status"),
    (["transcode"], "no command 'transcode'"),
])
def test_wrong_command_line(words, cause):
    assert cause in tool.refusal(*words)


def commands():
    return re.findall(r"^  (\S+) ", tool.run("--help")[0], re.MULTILINE)


def test_manuals_have_every_command_and_option():
    page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", SOURCE / "tvchips.1"],
                          capture_output=True, text=True, check=True)
    assert not page.stderr
    manual = (signals.ROOT / "Documentation/tvchips.rst").read_text()
    for command in commands():
        options = re.findall(r"--[a-z-]+", tool.run(command, "--help")[0])
        for word in [command] + options * (command != "generate"):
            assert word in page.stdout and word in manual


def test_version_is_the_package_s():
    version = subprocess.check_output(["dpkg-parsechangelog", "-SVersion"], cwd=signals.ROOT,
                                      text=True)
    assert tool.run("--version")[0] == f"tvchips {version}"


@pytest.mark.parametrize("line, expected", [
    ("con", ["convert"]),
    ("--v", ["--version"]),
    ("convert x --sub-r", ["--sub-raw", "--sub-rate"]),
    ("convert x --raw u", ["u8", "u16"]),
    ("convert x --levels s", ["sync", "sidecar"]),
    ("convert x --engine e", ["embedded"]),
    ("convert x --board archive-", ["archive-latam"]),
    ("generate --zzz", []),
    ("fields 1 tc90a1", ["tc90a11"]),
    ("fields 1 ta8880 sharpness_", ["sharpness_off="]),
])
def test_completion(line, expected):
    script = (f". {SOURCE}/tvchips.bash; COMP_WORDS=({signals.tool()} {line}); "
              'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _tvchips; echo "${COMPREPLY[@]}"')
    assert subprocess.check_output(["bash", "-c", script], text=True).split() == expected


def test_uninstall_removes_what_install_adds(tmp_path):
    def files(target):
        subprocess.run(["make", "-s", "-C", SOURCE, target, f"DESTDIR={tmp_path}", "PREFIX=/usr"],
                       check=True)
        return {str(path.relative_to(tmp_path)) for path in tmp_path.rglob("*") if path.is_file()}

    assert files("install") >= {"usr/bin/tvchips", "usr/share/man/man1/tvchips.1",
                                "usr/share/bash-completion/completions/tvchips",
                                "usr/lib/udev/rules.d/70-tvchips.rules"}
    assert not files("uninstall")
