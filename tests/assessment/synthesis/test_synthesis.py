import dataclasses
import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment import readers
from assessment.commands._files import EXAMPLES
from assessment.commands.assess import main
from assessment.synthesis import read_synthesis, synthesis_data, synthesis_text


def reread(text):
    return read_synthesis(readers.Upload("data.ss", text.encode()))


@pytest.fixture(scope="module")
def example():
    lengths = readers.read_lengths(EXAMPLES / "fishery-lengths.csv", by_group=True)
    return lengths, readers.read_stock_landings(EXAMPLES / "fishery-landings.csv")


def test_the_programs_example_survives_reading_and_writing(reference):
    file = reference / "public" / "ss3-simple" / "data.ss"
    first = read_synthesis(file)
    text = synthesis_text(first)
    for field in dataclasses.fields(first):
        if field.name != "remarks":
            assert np.array_equal(getattr(reread(text), field.name), getattr(first, field.name))
    # Against the file itself: all its rows up to the ages, but the settings that we don't keep.
    rows = [
        line.partition("#")[0].split()
        for line in file.read_text().split("_N_age_bins")[0].splitlines()
    ]
    written = [line.partition("#")[0].split() for line in text.splitlines()]
    assert ["-1", "0.0000001", "0", "0", "0", "0", "1"] in written  # No tail compression.
    assert [row for row in rows if len(row) in (4, 5, 6, 25, 56) and row not in written] == [
        ["-9999", "1", "1", "1", "1"]
    ]


def test_its_tables_are_those_that_were_made_from_it(reference):
    folder, notes = reference / "public" / "ss3-simple", []
    data = read_synthesis(folder / "data.ss")
    assert list(data.landings()["landings_kg"]) == approx(
        list(pd.read_csv(folder / "landings.csv")["landings_kg"])
    )
    index = data.index(notes.append).groupby("unit")["index"].agg(list)
    assert index["weight"] == list(pd.read_csv(folder / "index.csv")["index"])
    assert index["number"][0] == 5.19333
    expected = readers.read_lengths(folder / "lengths.csv", by_group=True)
    lengths = data.lengths(notes.append)
    assert set(lengths.groups["gear"]) == {"FISHERY", "SURVEY1"} and not notes
    landed = lengths.select(np.array(lengths.groups["gear"]) == "FISHERY")
    assert landed.counts == approx(expected.counts)


def test_a_stock_keeps_its_tonnes_fish_and_index(example):
    lengths, landings = example
    year = int(landings["month"].iloc[0][:4])
    index = pd.DataFrame(
        {"year": [year, year + 1], "index": [3.5, 2.25], "name": "Trawl survey #1"}
    )
    data = reread(synthesis_text(synthesis_data(lengths, landings, index)))
    assert data.landings()["landings_kg"].sum() == approx(landings["landings_kg"].sum())
    assert data.lengths().total == approx(lengths.total)
    assert list(data.index()["index"]) == [3.5, 2.25]


def test_a_year_with_a_gap_is_left_out_and_never_written_as_a_small_catch(example):
    lengths, landings = example
    second = sorted({month[:4] for month in landings["month"]})[1]
    data = synthesis_data(lengths, landings[landings["month"] != f"{second}-06"])
    assert data.first_year == int(second) + 1
    assert f"{second}." in data.remarks[0]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("1 # sexes", "3 # sexes", "sexes is 3"),
        ("1 # areas", "one", "'one' stands where"),
        (" 7 1 0 0 ", " 7 1 0 ", "This row of lengths"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(example, old, new, complaint):
    text = synthesis_text(synthesis_data(*example))
    with pytest.raises(readers.FileError, match=rf"data.ss, row \d+: .*{complaint}"):
        reread(text.replace(old, new, 1))
    with pytest.raises(readers.FileError, match="The file ends before"):
        reread(text[: len(text) // 2])


def test_assess_reads_and_writes_the_file(example, tmp_path):
    data = synthesis_data(*example)
    (tmp_path / "data.ss").write_text(synthesis_text(data))
    flags = (
        "--linf 40 --k 0.8 --natural-mortality 1.3 --maturity-length 22 --route lbspr --bootstrap 0"
    )
    assert (
        main(
            [
                str(tmp_path / "data.ss"),
                "--out",
                str(tmp_path / "out"),
                "--write-ss",
                *flags.split(),
            ]
        )
        == 0
    )
    result = json.loads((tmp_path / "out" / "result.json").read_text())
    assert result["year"] == data.last_year
    assert np.array_equal(read_synthesis(tmp_path / "out" / "data.ss").counts, data.counts)
    assert main([str(tmp_path / "data.ss"), "--out", str(tmp_path), "--write-ss"]) == 1
