"""What real files hold besides one fleet's tonnes and lengths. The numbers are invented."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment import readers
from assessment.errors import UnsuitableDataError
from assessment.synthesis import is_synthesis_file, read_synthesis, synthesis_data, synthesis_text

STOCKS = Path(__file__).parents[2] / "data" / "stocks"


def read(name, *changes):
    text = (STOCKS / name).read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return read_synthesis(readers.Upload(name, text.encode()))


def said(notes, *words):
    return any(all(word in note for word in words) for note in notes)


def test_catches_are_yearly_in_kg_or_single_fish_with_their_errors():
    notes = []
    table = read("many-parts.ss").landings(notes.append).set_index(["gear", "year"])
    trawl, anglers = table.loc["Trawl"], table.loc["Anglers"]
    assert trawl["landings_kg"].to_dict() == {1898: 70_000, 1899: 0, 1900: 50_000, 1901: 0}
    assert trawl["se_kg"].dropna().to_dict() == approx({1898: 5_000})
    assert trawl["equilibrium_catch"].dropna().to_dict() == {1898: 5_000}
    assert anglers.loc[1899].dropna().to_dict() == approx(
        {"landings_number": 1500, "se_number": 300}
    )
    assert len(table) == 8
    assert said(notes, "outside", "Trawl (1 of") and said(notes, "bycatch", "Shrimpers")
    assert said(notes, "multiplies", "Anglers")


def test_indices_of_abundance_are_kept_and_the_others_named():
    notes = []
    table = read("many-parts.ss").index(notes.append)
    expected = {
        "year": [1898, 1899, 1899],
        "name": ["Anglers", "Anglers", "Divers"],
        "index": [3.0, 0, 50],
        "cv": [0.3, np.nan, 0.1],
        "unit": "number",
    }
    pd.testing.assert_frame_equal(table, pd.DataFrame(expected))
    assert said(notes, "effort", "Trawl") and said(notes, "recruitment", "Larvae")
    assert said(notes, "about zero", "Warmth") and said(notes, "averaged", "Anglers")
    assert said(notes, "switches off", "Anglers") and not said(notes, "switches off", "Divers")


def test_lengths_are_of_landed_fish_and_surveys():
    notes = []
    lengths = read("many-parts.ss").lengths(notes.append)
    assert lengths.groups["gear"] == ("Trawl", "Anglers", "Divers")
    assert lengths.counts.T.tolist() == [[8, 8, 10], [10, 20, 10], [20, 20, 10]]
    assert lengths.fish_measured.tolist() == [26, 40, 50]
    assert lengths.sample_years.tolist() == [1898, 1899, 1899]
    assert lengths.select([0, 2]).last_years.tolist() == [1898, 1901]
    assert said(notes, "discards", "Trawl (2 of") and said(notes, "bycatch", "Shrimpers")
    assert said(notes, "no sample size", "Trawl") and said(notes, "switches off", "Anglers")


def test_each_section_that_is_not_kept_is_named():
    remarks = read("many-parts.ss").remarks
    parts = (
        "2 seasons,2 areas,two sexes,Discards,body sizes,Age comp,Environmental,weight freq,Tags"
    )
    assert len(remarks) == 9
    assert all(part in remark for part, remark in zip(parts.split(","), remarks, strict=True))


def test_a_fault_after_the_lengths_loses_nothing():
    data = read("many-parts.ss", ("1899 1 0.3", "1899 1 warm"))
    assert "can't be read from line" in data.remarks[-1]
    assert data.lengths().fish_measured.sum() == 116


def test_a_model_whose_years_are_quarters_is_refused():
    with pytest.raises(readers.FileError, match="row 4: Each year of this model has 3 months"):
        read("pooled-years.ss", ("\n1 12\n", "\n1 3\n"))


def test_a_super_period_that_never_ends_is_named():
    notes = []
    lengths = read("pooled-years.ss", ("2020 -7 -1", "2020 7 1")).lengths(notes.append)
    assert (lengths.sample_years.tolist(), lengths.last_years) == ([2011, 2020], None)
    assert said(notes, "faulty super-period from 2011")


def test_the_shorter_tables_of_early_releases_are_read():
    early = read("pooled-years.ss", ("\n1 1 0 0\n", "\n1 1 0\n"), (" 0 0 0 0 1\n", " 0 0 0 0\n"))
    assert (len(early.index()), early.lengths().fish_measured.tolist()) == (10, [4400])


def test_a_row_that_is_switched_off_may_name_any_fleet():
    notes = []
    assert len(read("many-parts.ss", ("-1901 7 2", "-1901 7 9")).index(notes.append)) == 3
    assert said(notes, "outside", "fleet 9")


def test_a_dat_file_is_known_by_its_last_line():
    text = (STOCKS / "no-lengths.ss").read_bytes().removeprefix(b"#V3.30")
    assert is_synthesis_file(readers.Upload("stock.dat", text))
    assert not is_synthesis_file(readers.Upload("stock.dat", b"length count\n10 999\n"))


def test_a_file_may_lack_any_list():
    lines = (STOCKS / "no-lengths.ss").read_text().splitlines()
    text = "\n".join(line for line in lines if not line.endswith((" 0.05", " 0.2")))
    data = read_synthesis(readers.Upload("data.ss", text.encode()))
    assert (data.landings(), data.index()) == (None, None)


def test_fleets_of_one_name_stay_apart():
    gears = read("many-parts.ss", ("Anglers", "trawl")).landings()["gear"]
    assert set(gears) == {"Trawl (fleet 1)", "trawl (fleet 2)"}


def test_a_file_without_lengths_says_so_and_can_be_written():
    data = read("no-lengths.ss")
    with pytest.raises(UnsuitableDataError, match=r"no length.*method state-space-production"):
        data.lengths()
    again = read_synthesis(readers.Upload("data.ss", synthesis_text(data).encode()))
    pd.testing.assert_frame_equal(again.landings(), data.landings())


@pytest.mark.parametrize("name", ["many-parts.ss", "pooled-years.ss", "equilibrium-catch.ss"])
def test_tables_that_are_written_come_back_the_same(name):
    data = read(name)
    lengths, landings, index = data.lengths(), data.landings(), data.index()
    text = synthesis_text(synthesis_data(lengths, landings, index))
    again = read_synthesis(readers.Upload("data.ss", text.encode()))
    # A catch without a standard error is given one, and an index of zero can't be written.
    with_errors = again.landings().where(landings.notna())
    pd.testing.assert_frame_equal(with_errors, landings, rtol=1e-3)
    pd.testing.assert_frame_equal(again.index(), index[index["index"] > 0].reset_index(drop=True))
    for field in ("counts", "measured", "years", "last_years"):
        assert np.array_equal(getattr(again.lengths(), field), getattr(lengths, field))
    assert again.lengths().groups == lengths.groups


def test_raised_lengths_are_written_with_the_number_measured():
    data = read("equilibrium-catch.ss")
    raised = replace(data.lengths(), counts=data.lengths().counts * 123.456)
    assert synthesis_data(raised, data.landings()).lengths().fish_measured == approx([440] * 10)
