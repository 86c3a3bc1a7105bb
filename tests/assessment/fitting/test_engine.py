import numpy as np
import pytest

from assessment.fitting import code_cache, engine

NAME = "assessment.fitting.a_test"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    code_cache._folder()
    monkeypatch.setattr(code_cache, "_folder", lambda: tmp_path)
    return tmp_path


def doubling(traced):
    def double(values, more):
        traced.append(values.shape)
        return {"double": 2 * values + more}

    return engine.compiled(double, NAME)


def test_stored_code_is_used_without_tracing_and_in_double_precision(folder):
    traced = []
    for _ in range(2):
        assert doubling(traced)(np.array([1.0]), 1e-12)["double"] == 2 + 1e-12
    assert traced == [(1,)]


def test_a_damaged_file_is_compiled_again(folder):
    traced = []
    doubling(traced)(np.ones(1), 0.0)
    [path] = folder.iterdir()
    path.write_bytes(path.read_bytes()[:-20])
    assert doubling(traced)(np.ones(1), 0.0)["double"] == 2 and len(traced) == 2


def test_a_change_of_the_source_is_compiled_again(folder, monkeypatch):
    traced = []
    doubling(traced)(np.ones(1), 0.0)
    monkeypatch.setattr(code_cache, "source_digest", lambda name: "edited")
    doubling(traced)(np.ones(1), 0.0)
    assert len(traced) == 2


def test_neither_memory_nor_the_disk_keeps_the_code_for_every_shape(folder, monkeypatch):
    monkeypatch.setattr(engine, "_MOST_IN_MEMORY", 2)
    monkeypatch.setattr(engine, "_loaded", engine.OrderedDict())
    monkeypatch.setattr(code_cache, "_MOST_FILES", 3)
    double = doubling([])
    for size in range(1, 6):
        assert double(np.ones(size), 0.0)["double"].tolist() == [2] * size
    assert (len(engine._loaded), len(list(folder.iterdir()))) == (2, 3)
