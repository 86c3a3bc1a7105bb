"""The F that takes a given catch, from Baranov's catch equation."""

from __future__ import annotations

import jax.numpy as jnp

from assessment.integrated.arrays import TINY, Array
from assessment.integrated.dynamics.cohorts import survival_and_presence

# F times a step levels off here, so that a catch can't take more fish than there are.
_MOST_F_STEP = 3.0


def solved_f_step(catch: Array, numbers: Array, z_step: Array, gear: tuple[Array, ...]) -> Array:
    """[k]: the F times a step at which Baranov's equation gives the catch.

    Pope's approximation is the first guess, and Newton's method refines it. A fixed number of
    steps keeps F smooth in the parameters, as in Stock Synthesis (Methot and Wetzel 2013).

    Args:
        z_step: [n], from all other causes.
        gear: The selectivity [k, n], the catch that one fish makes [k, n], and that times the
            share of the fish that natural deaths leave through a step.
    """
    selected, caught, caught_if_unfished = gear
    available = caught_if_unfished @ numbers + TINY
    harvest = _capped(catch / available, 1.0) @ selected
    # The harvest rate that the fish of each gear's catch suffer from all gears.
    rate = caught_if_unfished @ (numbers * harvest) / available
    f_step = _capped(catch / available * (1 + rate * (1 / 2 + rate * (1 / 3 + rate / 2))))

    solved_z = f_step @ selected
    present = numbers * survival_and_presence(z_step + solved_z)[1]
    available = caught @ present + TINY
    # The log of the catch rises more slowly than the log of F, by about this factor.
    pressure = _capped(caught @ (present * solved_z) / available, 2.0)
    stride = 1 + pressure * (1 / 2 + pressure / 6)
    missed = (catch / available + TINY) / (f_step + TINY)
    return _capped(f_step * missed**stride)


def _capped(values: Array, most: float = _MOST_F_STEP) -> Array:
    """Smoothly, and with next to no change below half of `most`."""
    return values / jnp.sqrt(jnp.sqrt(jnp.sqrt(1 + (values / most) ** 8)))
