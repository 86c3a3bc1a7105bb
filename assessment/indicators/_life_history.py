"""Checks of the life history that the indicators are given."""

from assessment._core.arguments import checks as check
from assessment.errors import InputError


def checked_maturity_length(maturity_length: float, linf: float) -> float:
    length = check.positive("maturity_length", maturity_length)
    if length >= linf:
        raise InputError(
            f"`maturity_length` ({length:g} cm) must be below `linf` ({linf:g} cm), or most fish "
            "would never mature. Check that both are in cm and are the same measure of length."
        )
    return length


def given_m_over_k(m_over_k: float | None, m: float | None, k: float | None) -> float | None:
    """M/K from the ratio or from its parts, or None if neither was given."""
    if m is None and k is None:
        return None if m_over_k is None else check.positive("m_over_k", m_over_k)
    if m_over_k is not None or m is None or k is None:
        raise InputError("Give either `m_over_k`, or both `m` and `k`.")
    return check.positive("m", m) / check.positive("k", k)
