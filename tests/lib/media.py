# SPDX-License-Identifier: GPL-2.0
"""A board's links, through media-ctl. Chips go by their names alone, without bus addresses."""
import re

import boards


def _entities(device):
    return boards.run("media-ctl", "-d", device, "-p").split("- entity")[1:]


def _name(entity):
    return entity.split(": ", 1)[1].split(" (")[0]


def _short(name):
    return re.sub(r" \d+-00\w\w", "", name)


def chosen(device="/dev/media0"):
    """The links that are enabled and could be disabled, as "source > sink"."""
    return sorted(f"{_short(_name(entity))} > {_short(sink)}" for entity in _entities(device)
                  for sink in re.findall(r'-> "(.*)":\d+ \[ENABLED\]', entity))


def link(source, sink, pad, enable=True, device="/dev/media0"):
    """Sets the link from the last pad of a connector or multiplexer."""
    entities = {_short(_name(entity)): entity for entity in _entities(device)}
    output = re.search(r"pad(\d+): S(?:ource|OURCE)", entities[source])[1]
    boards.run("media-ctl", "-d", device, "-l",
               f'"{source}":{output} -> "{_name(entities[sink])}":{pad} [{enable:d}]')
