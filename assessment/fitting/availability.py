"""Whether JAX can run on this computer."""

from importlib import import_module

from assessment.errors import UnsuitableDataError


def require_jax() -> None:
    """Call this before importing a model, so that a user gets the cause and not a traceback."""
    try:
        import_module("jax")
    except (ImportError, RuntimeError) as error:  # The latter on a processor without AVX.
        cause = str(error).partition("\n")[0].rstrip(".")
        raise UnsuitableDataError(
            f"This method needs the library JAX, which can't run on this computer ({cause}). "
            "JAX needs a processor with AVX, which some old or virtual machines lack."
        ) from error
