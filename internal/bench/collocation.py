"""Rightmost roots and critical delays of x' = Σ A_k x(t − τ_k), in NumPy and SciPy.

The generator is collocated at Chebyshev nodes, and Newton's method refines its
rightmost eigenvalues on the characteristic matrix. Nothing is verified.
"""

import functools

import numpy as np
from scipy.optimize import brentq


@functools.cache
def chebyshev(degree):
    """Nodes from 0 down to −1, their barycentric weights and differentiation matrix."""
    nodes = (np.cos(np.pi * np.arange(degree + 1) / degree) - 1) / 2
    weights = (-1.0) ** np.arange(degree + 1)
    weights[[0, -1]] /= 2
    d = weights / weights[:, None] / (nodes[:, None] - nodes + np.eye(degree + 1))
    return nodes, weights, d - np.diag(d.sum(axis=1))


@functools.cache
def advection(degree, states):
    """The generator for a unit delay, but for its first block row."""
    return np.kron(chebyshev(degree)[2], np.eye(states))


def generator(matrices, delays, degree):
    nodes, weights, _ = chebyshev(degree)
    states, longest = matrices.shape[1], delays.max()
    gaps = -delays[:, None] / longest - nodes
    basis = weights / np.where(gaps == 0, 1e-300, gaps)
    basis /= basis.sum(axis=1, keepdims=True)
    g = advection(degree, states) / longest
    g[:states] = np.einsum("kn,kij->inj", basis, matrices).reshape(states, -1)
    return g


def refine(matrices, delays, z):
    """Newton's method on det Δ(z), for all the guesses at once."""
    identity = np.eye(matrices.shape[1])
    flat, shape = matrices.reshape(len(delays), -1), (len(z), *identity.shape)
    for _ in range(30):
        decay = np.exp(-z[:, None] * delays)
        delta = z[:, None, None] * identity - (decay @ flat).reshape(shape)
        slope = identity + ((decay * delays) @ flat).reshape(shape)
        try:
            step = 1 / np.einsum("kii->k", np.linalg.solve(delta, slope))
        except np.linalg.LinAlgError:  # exactly on a root
            break
        z = z - step
        if np.abs(step).max() < 1e-7:  # the next step would be about its square
            break
    return z


def rightmost(matrices, delays, count, degree):
    """The first roots by real part, one of each conjugate pair."""
    z = np.linalg.eigvals(generator(matrices, delays, degree)).astype(complex)
    z = z[z.imag >= 0]
    z = refine(matrices, delays, z[np.argsort(-z.real)[:count]])
    return z[np.argsort(-z.real)]


def critical(matrices, delays_at, low, high, degree):
    """The value in a bracket at which the rightmost root is on the axis, and its frequency."""
    root = functools.cache(lambda p: rightmost(matrices, delays_at(p), 1, degree)[0])
    p = brentq(lambda p: root(p).real, low, high, xtol=1e-10)
    return [p, root(p).imag]
