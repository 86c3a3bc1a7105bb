"""`catchbook advise`, from files to files."""

import json

import openpyxl
import pandas as pd
import pypdf
import pytest

from assessment.commands.advise import main
from tests.assessment.fishery import coast
from tests.assessment.integrated import example
from tests.assessment.simulated_fishery import write

NAME = "=Scad <b>"
STOCKS = f"""species,natural_mortality,maturity_length,linf,k,route
Bream,1.5,22,,,
{NAME},1.5,22,40,0.8,lbspr
Ray,0.3,,,,
Eel,0.3,,,,
"""
MEASURES = """measure,gear,effort,mesh,closed_months,species,minimum_length
To gillnets,trawl,0.5,,,,
To gillnets,Gillnet,1.4,,,,
A ban,,,,Nov-1,,
A size,,,,,bream,20
"""


@pytest.fixture
def files(tmp_path):
    lengths, landings = map(pd.read_csv, write(example.survey(), tmp_path))
    faulty = lengths.head(3).astype({"count": object}).assign(species="Ray", count=[1, "x", 2])
    both = [lengths.assign(species=name) for name in ("bream", NAME)]
    pd.concat([faulty, *both]).to_csv(tmp_path / "lengths.csv", index=False)
    landed = [landings.assign(species=x, price_per_kg=2) for x in ("Bream", NAME, "Others")]
    pd.concat(landed).to_csv(tmp_path / "landings.csv", index=False)
    (tmp_path / "stocks.csv").write_text(STOCKS)
    (tmp_path / "measures.csv").write_text(MEASURES)
    (tmp_path / "costs.csv").write_text("gear,cost_per_trip\ntrawl,1\ngillnet,1\n")
    return tmp_path


def advise(folder, workers=1):
    flags = [f"--{x}={folder / x}.csv" for x in ("landings", "stocks", "measures", "costs")]
    return main([f"{folder}/lengths.csv", *flags, f"--out={folder}/out", f"--workers={workers}"])


def test_it_writes_the_advice_and_a_stock_that_fails_stops_no_other(files, capsys):
    assert advise(files) == 0
    assert "lengths.csv, row 3, column 'count'" in capsys.readouterr().err
    result = json.loads((files / "out/result.json").read_text())
    assert [x["method"] for x in result["stocks"]] == ["integrated", "lbspr", "none", "none"]
    assert result["stocks"][0]["depletion"]["value"] == pytest.approx(
        coast.bream().depletion.value, rel=0.02
    )
    assert result["share_assessed"]["total"] == pytest.approx(2 / 3)
    shift, ban, _ = result["measures"]
    gears = shift["first_year"]["by_gear"]
    assert gears["trawl"]["value_change"]["high"] < 0 < gears["gillnet"]["value_change"]["low"]
    assert ban["rules"][0]["closed_months"] == [11, 12, 1]
    page_one = pypdf.PdfReader(files / "out/report.pdf").pages[0].extract_text()
    assert "Kobe plot" in page_one and "no forecast for 2 stocks: Ray, Eel" in page_one
    assert NAME not in (files / "out/report.html").read_text()
    cells = [
        x for row in openpyxl.load_workbook(files / "out/tables.xlsx")["by_stock"] for x in row
    ]
    assert {cell.data_type for cell in cells if cell.value == NAME} == {"s"}


@pytest.mark.long
def test_several_processes_give_the_same_result_as_one(files):
    (files / "stocks.csv").write_text(STOCKS.replace("22,,,", "22,40,0.7,lbspr"))
    results = []
    for workers in (1, 2):
        assert advise(files, workers) == 0
        results.append((files / "out/result.json").read_text())
    assert results[0] == results[1]


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("stocks", "Ray,0.3", "Ray,-1", "row 4: `natural_mortality` must be a number above"),
        ("stocks", "Eel", "ray", "row 5, column 'species': This species is there twice"),
        ("measures", "trawl", "trwal", "row 2: There is no gear 'trwal'"),
        ("measures", "0.5", "50", "row 2: `effort` must be from 0 to 10"),
        ("measures", "Nov-1", "13", "row 4: `closed_months` are numbers from 1 to 12"),
        ("measures", "bream", "tuna", "row 5: There is no stock 'tuna'"),
        ("measures", "0.5,,,,", "0.5,,,Bream,", "row 2: Effort, mesh and closed months change"),
        ("costs", "gillnet,1\n", "", "There is no cost of a trip for gillnet"),
        ("landings", "2015-02,trawl", "2015-01,trawl", "row 100, column 'month': This month is"),
        ("landings", "species", "kind", "species"),
    ],
)
def test_bad_input_names_its_file_row_and_cause(files, capsys, file, old, new, said):
    path = files / f"{file}.csv"
    path.write_text(path.read_text().replace(old, new))
    assert advise(files) == 1
    error = capsys.readouterr().err
    assert f"{file}.csv" in error and said in error
    assert not (files / "out").exists()
