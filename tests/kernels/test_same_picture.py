# SPDX-License-Identifier: GPL-2.0
"""Every guest kernel decodes to the same bytes, with vector code and without."""
import numpy as np
import pytest

import lab
import picture
import signals

# The first runs on the board that the guest boots with: from the device tree, where there is one.
DECODE = """
tvchips convert -q --engine kernel ../ntsc.tbc --board full --sub ../secam.tbc --preset strong \\
    -o full.y4m
tvchips convert -q --engine kernel ../pal.tbc --board pip83 --sub ../ntsc.tbc -o pip83.y4m
tvchips convert -q --engine kernel ../secam.tbc --board multi -o multi.y4m
"""
BOTH_WAYS = f"""
mkdir vector scalar
(cd vector; {DECODE})
rmmod vicvbs
modprobe vicvbs simd=0
(cd scalar; {DECODE})
"""


@pytest.fixture(scope="module")
def decode(tmp_path_factory):
    def decode(kernel):
        folder = tmp_path_factory.mktemp("pictures")
        for system in ("ntsc", "pal", "secam"):
            signals.write(folder / f"{system}.tbc", system, frames=3, noise=2, pan=2,
                          picture=picture.photograph())
        done = lab.run("sh", "-ec", BOTH_WAYS, board="full", kernel=kernel, cwd=folder)
        assert done.returncode == 0, done.stderr.decode()
        return [{path.name: path.read_bytes() for path in (folder / way).iterdir()}
                for way in ("vector", "scalar")]
    return decode


@pytest.fixture(scope="module")
def reference(decode):
    files = decode(None)[0]
    assert len(files) == 3
    for data in files.values():
        assert data.count(b"FRAME\n") == 3 and len(set(data[200:300000])) > 150
    return files


def differences(files, reference):
    """For each file that differs: how many bytes do, and the first and last of them."""
    found = {}
    for name, data in reference.items():
        places = np.flatnonzero(np.frombuffer(files[name], "u1") != np.frombuffer(data, "u1"))
        if places.size:
            found[name] = (places.size, places[0], places[-1])
    return found


@pytest.mark.parametrize("kernel", ["amd64-6.1", "amd64-6.12", "arm64-6.12", "debug"])
def test_same_picture(kernel, decode, reference):
    vector, scalar = decode(kernel)
    assert (differences(vector, reference), differences(scalar, reference)) == ({}, {})
