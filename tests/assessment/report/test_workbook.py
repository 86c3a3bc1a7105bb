import io
import json

import openpyxl

from assessment.report import result_workbook
from assessment.status import advise
from tests.assessment.report import example

FORMULA = '=HYPERLINK("x")'


def sheets(result, **more):
    book = openpyxl.load_workbook(io.BytesIO(result_workbook(result, **more)))
    return {sheet.title: sheet for sheet in book}


def records(sheet):
    columns, *rows = sheet.values
    return [dict(zip(columns, row, strict=True)) for row in rows]


def test_the_workbook_holds_a_stored_results_tables_figures_and_notes():
    outcome = example.assessment()
    stored = json.loads(json.dumps(outcome.to_dict() | {"advice": advise(outcome).to_dict()}))
    found = sheets(stored)
    vpa = outcome.parts["vpa"]
    assert [round(row["f"], 9) for row in records(found["vpa"])] == list(vpa.f.round(9))
    figures = {(row["part"], row["figure"]): row["value"] for row in records(found["figures"])}
    assert round(figures["vpa", "mean_f"], 9) == round(vpa.mean_f, 9)
    last_year = records(found["by_year"])[-1]
    assert last_year["spr_low"] < last_year["spr"] < last_year["spr_high"]
    assert outcome.assumptions[0] in [row["text"] for row in records(found["notes"])]
    assert {"estimates", "comparison", "thompson_bell", "advice options"} <= set(found)


def test_users_text_stays_text_and_what_is_unknown_stays_empty():
    table = [{FORMULA: FORMULA + "\x00", "f": None}]
    result = {"estimates": {}, "warnings": [FORMULA], "parts": {"vpa": {"table": table}}}
    found = sheets(result, name=FORMULA)
    cells = [cell for sheet in found.values() for row in sheet for cell in row]
    written = [cell.data_type for cell in cells if FORMULA in str(cell.value)]
    assert written == ["s"] * 4
    assert records(found["vpa"])[0]["f"] is None
