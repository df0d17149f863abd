# SPDX-License-Identifier: GPL-2.0
"""Each kernel alone gives what its scalar version gives, at every level: see tests/checkasm."""
import fcntl
import platform
import re
import shutil
import subprocess

import pytest

import hostpath

TOP = hostpath.TOP
SOURCES = TOP / "drivers/media/test-drivers/vicvbs/dsp/kernels"
KERNELS = sorted(name for source in SOURCES.glob("*.c")
                 for name in re.findall(r"DSP_IMPL\((\w+)\)", source.read_text()))


def build(name, folder="host", *variables):
    out = TOP / "build" / folder
    out.mkdir(parents=True, exist_ok=True)
    with open(out / "lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        subprocess.run(["make", "-s", "-j2", "-C", TOP / "tests/checkasm", f"OUT={out}", *variables,
                        out / name], check=True)
    return out / name


def run(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, **options)


def assert_all_pass(done, levels):
    assert done.returncode == 0, done.stdout + done.stderr
    assert sorted(line.split() for line in done.stdout.splitlines()) == [
        [name, "ok", *levels] for name in KERNELS]


def qemu(architecture):
    program = shutil.which(f"qemu-{architecture}")
    if not program:
        pytest.skip("qemu-user is not installed")
    return program


def test_every_kernel_at_every_level_of_this_cpu():
    assert_all_pass(run(build("checkasm")), hostpath.levels())


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the host's build is not for x86-64")
@pytest.mark.parametrize("cpu, levels", [
    ("Conroe", ["scalar", "ssse3"]), ("Opteron_G3", ["scalar"])])
def test_an_old_cpu_gets_only_its_own_instructions(cpu, levels):
    """A Core 2 has SSSE3 but no SSE4.1, and that Opteron has neither. QEMU traps what they lack."""
    assert_all_pass(run(qemu("x86_64"), "-cpu", cpu, build("checkasm"), "--rounds", "8"), levels)


@pytest.mark.skipif(platform.machine() == "aarch64", reason="NEON runs natively here")
def test_neon_under_qemu():
    emulator, compiler = qemu("aarch64"), "aarch64-linux-gnu-gcc"
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    program = build("checkasm", "host-aarch64", f"CC={compiler}")
    assert_all_pass(run(emulator, program, "--rounds", "40"), ["scalar", "neon"])


@pytest.mark.parametrize("fault, message", [
    ("value", "differs from scalar"), ("before", "underrun"),
    ("past", "overrun"), ("input", "changed an input")])
def test_a_faulty_kernel_is_caught(fault, message):
    if fault == "value" and not hostpath.has_simd():
        pytest.skip("this CPU has no level to compare with scalar")
    done = run(build("checkasm-faulty"), "dsp_copy", env={"FAULT": fault})
    assert done.returncode == 1 and message in done.stdout


def test_timing_mode_gives_a_time_for_each_level():
    done = run(build("checkasm"), "--bench", "dsp_fir", check=True)
    assert re.findall(r"(\w+) +\d+ ns", done.stdout) == hostpath.levels()


@pytest.mark.parametrize("words, message", [
    (["nothing"], "no kernel matches 'nothing'"),
    (["--seed", "x"], "'x' is not a positive number")])
def test_wrong_arguments(words, message):
    done = run(build("checkasm"), *words)
    assert done.returncode == 2 and message in done.stderr
