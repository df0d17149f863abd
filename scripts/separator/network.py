# SPDX-License-Identifier: GPL-2.0
"""Fits the small network that sets the separator's gains, and chooses its probes."""
import sys
from dataclasses import dataclass

import numpy as np

import probes
from material import Array
from probes import Probe

BATCH = 1024
# The kernel's limits: weights, and a hidden value. A level of 2560 is 0, and 1024 more is 1.
MAX_WEIGHT, MAX_VALUE = 3.99, 15.99
# Errors below this power, 50 dB under white, hardly show.
FLOOR = 900


class Soap:
    """Adam in the eigenbasis of a matrix's gradients (Vyas and others, 2024)."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        self.mean, self.power, self.steps = np.zeros(shape, "f4"), np.zeros(shape, "f4"), 0
        self.spread = [np.zeros((n, n), "f4") for n in shape]
        self.basis = [np.eye(n, dtype="f4") for n in shape]

    def step(self, gradient: Array) -> Array:
        self.steps += 1
        self.spread[0] += (gradient @ gradient.T - self.spread[0]) * .02
        self.spread[1] += (gradient.T @ gradient - self.spread[1]) * .02
        if self.steps % 40 == 10:
            new = [np.linalg.eigh(spread)[1] for spread in self.spread]
            self.power = ((new[0].T @ self.basis[0]) ** 2 @ self.power
                          @ (self.basis[1].T @ new[1]) ** 2)
            self.basis = new
        left, right = self.basis
        self.mean += (gradient - self.mean) * .07
        self.power += ((left.T @ gradient @ right) ** 2 - self.power) * .02
        size = np.sqrt(self.power / (1 - .98 ** self.steps)) + 1e-9
        return left @ (left.T @ self.mean @ right / size) @ right.T


@dataclass
class Cells:
    """Shuffled cells in batches: levels, values to mix, what the mix should be, and its shot."""
    levels: Array
    values: Array
    wanted: Array
    shot: Array
    floor: Array


def gather(shots: dict[str, Array], sensed: list[Probe], mixed: list[Probe]) -> Cells:
    planes, count = probes.bands(shots), len(shots["noise"])
    own = probes.measure(planes, probes.OWN[:1])
    per_shot = own[0, :, 1:-1, 0].size
    order = np.random.default_rng(2).permutation(count * per_shot)
    order = order[:len(order) // BATCH * BATCH].reshape(-1, BATCH)

    def deal(values: Array) -> Array:
        cells = np.ascontiguousarray(values[:, :, 1:-1]).view("i8").ravel()[order]
        return cells.view("i2").reshape(-1, BATCH, 4).transpose(0, 2, 1)

    levels = np.empty((len(order), len(sensed), BATCH), "i2")
    values = np.empty((len(order), len(mixed), 4, BATCH), "i2")
    for n, probe in enumerate(sensed):
        levels[:, n] = probes.level(probes.measure(planes, probe)).ravel()[order]
    for n, probe in enumerate(mixed):
        values[:, n] = deal(probes.measure(planes, probe))
    chroma = shots["chroma"][:, probes.MIDDLE, probes.FIRST:probes.LAST].reshape(own.shape)
    return Cells(levels, values, deal(chroma - own).astype("f4"), order // per_shot,
                 FLOOR + shots["noise"] / 4)


class Network:
    """Each layer is a matrix whose last column is the bias."""

    def __init__(self, sensed: list[Probe], mixed: list[Probe], hidden: tuple[int, int]) -> None:
        self.rng, self.sensed, self.mixed = np.random.default_rng(3), sensed, mixed
        sizes = [len(sensed), *hidden, len(mixed)]
        self.layers = [self.rng.normal(0, n ** -.5, (m, n + 1)).astype("f4")
                       for n, m in zip(sizes, sizes[1:])]
        self.layers[2] *= .01
        self.layers[2][0, -1] = -.1

    def forward(self, levels: Array) -> tuple[list[Array], Array]:
        inputs = [np.ones((layer.shape[1], BATCH), "f4") for layer in self.layers]
        np.multiply(levels - np.int16(2560), np.float32(1 / 1024), out=inputs[0][:-1])
        for n in (0, 1):
            np.clip(self.layers[n] @ inputs[n], 0, MAX_VALUE, out=inputs[n + 1][:-1])
        return inputs, self.layers[2] @ inputs[2]

    def train(self, cells: Cells, rates: Array) -> Array:
        """Lowers the mean of the shots' errors in dB. Returns the weight that each shot got."""
        optimisers = [Soap(layer.shape) for layer in self.layers]
        count, usual = len(cells.floor), np.inf
        squares, seen = np.full(count, 3000.), np.ones(count)
        for step, rate in enumerate(rates):
            if step % 50 == 0:
                weights = (1 / (squares / seen + cells.floor)).astype("f4")
                squares, seen = (a * (1 - 25 / max(len(cells.shot), 100)) for a in (squares, seen))
            n = self.rng.integers(len(cells.shot))
            inputs, gains = self.forward(cells.levels[n])
            values, shot = cells.values[n].astype("f4"), cells.shot[n]
            limited = gains.clip(-1, 1)
            limited[0] = np.minimum(limited[0], 0)
            error = np.einsum("kb,kpb->pb", limited, values) - cells.wanted[n]
            squares += np.bincount(shot, (error * error).mean(0), count)
            seen += np.bincount(shot, minlength=count)
            back = np.einsum("pb,kpb->kb", error * (weights[shot] / BATCH), values)
            # Beyond a limit, only the way back counts, and for OWN faintly.
            back *= (gains - limited) * back >= 0
            back[0] *= np.where(gains[0] > 0, .05, 1)
            gradients: list[Array] = []
            for layer, given in zip(self.layers[::-1], inputs[::-1]):
                gradients.insert(0, back @ given.T)
                if given is not inputs[0]:
                    back = layer[:, :-1].T @ back * (given[:-1] > 0)
            size = float(np.sqrt(sum((g * g).sum() for g in gradients)))
            scale = min(1, 2 * usual / size)
            usual = usual + (size * scale - usual) * .05 if step else size
            for layer, optimiser, gradient in zip(self.layers, optimisers, gradients):
                layer -= float(rate) * min(1, (step + 1) / 40) * optimiser.step(gradient * scale)
                np.clip(layer, -MAX_WEIGHT, MAX_WEIGHT, out=layer)
        decibels = 10 * np.log10(9500 ** 2 / (squares / seen + cells.floor))
        print(f"{len(self.sensed)} sensed, {len(self.mixed)} mixed: {decibels.mean():.2f} dB",
              file=sys.stderr)
        return weights

    def prune(self, cells: Cells, weights: Array, sensed: int, mixed: int) -> None:
        """Drops the probes that the others can best stand in for."""
        moments: list[list[Array]] = [[], [], [], []]
        for n in range(min(40, len(cells.shot))):
            inputs, gains = self.forward(cells.levels[n])
            values = cells.values[n] * np.sqrt(weights[cells.shot[n]])
            pull = values[:, 0]
            for layer, given in zip(self.layers[:0:-1], inputs[:0:-1]):
                pull = layer[:, :-1].T @ pull * (given[:-1] > 0)
            flat = values.reshape(len(values), -1)
            for moment, rows in zip(moments, (inputs[0], pull, flat, gains)):
                moment.append(rows @ rows.T)
        level_moment, pull_moment, value_moment, gain_moment = (
            np.mean(moment, 0, dtype="f8") for moment in moments)

        first, kept = self.layers[0].astype("f8"), list(range(len(self.sensed) + 1))
        while len(kept) > sensed + 1:
            cost = np.einsum("ij,ij->j", first, pull_moment @ first)
            cost[-1] = np.inf
            first = first @ drop(level_moment, kept, cost)
        self.layers[0], self.sensed = first.astype("f4"), [self.sensed[n] for n in kept[:-1]]
        cells.levels = cells.levels[:, kept[:-1]]

        last, kept = self.layers[2].astype("f8"), list(range(len(self.mixed)))
        while len(kept) > mixed:
            cost = np.diag(gain_moment).copy()
            cost[0] = np.inf
            fold = drop(value_moment, kept, cost)
            last, gain_moment = fold.T @ last, fold.T @ gain_moment @ fold
        self.layers[2], self.mixed = last.astype("f4"), [self.mixed[n] for n in kept]
        cells.values = cells.values[:, kept]


def drop(moment: Array, kept: list[int], cost: Array) -> Array:
    """Takes one signal out of `kept`. Returns the matrix that makes all from those left."""
    among = moment[np.ix_(kept, kept)]
    inverse = np.linalg.inv(among + np.diag(np.diag(among)) * 1e-3)
    worst = int(np.argmin(cost / np.diag(inverse)))
    fold = np.eye(len(kept))
    fold[worst] = -inverse[worst] / inverse[worst, worst]
    del kept[worst]
    return np.delete(fold, worst, 1)


def fit(shots: dict[str, Array], pal: bool, ahead: bool, sizes: tuple[int, int, int, int],
        steps: int) -> Network:
    network = Network(*probes.candidates(pal, ahead), sizes[1:3])
    cells = gather({name: a[:1500] for name, a in shots.items()}, network.sensed, network.mixed)
    weights = network.train(cells, np.full(1000, 4e-3))
    for sensed, mixed in zip(np.geomspace(len(network.sensed), sizes[0], 7)[1:],
                             np.geomspace(len(network.mixed), sizes[3], 7)[1:]):
        network.prune(cells, weights, round(sensed), round(mixed))
        weights = network.train(cells, np.full(400, 3e-3))
    network.train(gather(shots, network.sensed, network.mixed), np.linspace(4e-3, 0, steps))
    return network
