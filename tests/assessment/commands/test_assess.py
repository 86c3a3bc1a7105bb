import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from assessment.commands.assess import main

SAMPLES = "example:monthly-lengths.csv"
GOATFISH = ("example:goatfish.csv", "--linf", "23.1", "--k", "0.59", "--bootstrap", "0")
FILES = ["report.html", "report.pdf", "result.json", "tables.xlsx"]


def assess(out, *arguments):
    assert main([*map(str, arguments), "--out", str(out)]) == 0
    assert sorted(path.name for path in out.iterdir()) == FILES
    return json.loads((out / "result.json").read_text())


def test_a_stock_gets_its_status_intervals_advice_and_report(tmp_path, capsys):
    (tmp_path / "prices.csv").write_text("length,price\n10,50\n25,200\n")
    (tmp_path / "landings.csv").write_text(
        "month,landings_kg,se_kg,low_kg,high_kg\n2024-01,900,1,700,1200\n2024-02,600,1,500,800\n"
    )
    result = assess(
        tmp_path / "new/out",
        *(SAMPLES, "--natural-mortality", 1.4, "--maturity-length", 17, "--bootstrap", 20),
        *("--name", "Bream", "--prices", tmp_path / "prices.csv"),
        *("--landings", tmp_path / "landings.csv"),
    )
    linf = result["estimates"]["linf"]
    assert linf["low"] < linf["value"] < linf["high"]
    assert linf["value"] == pytest.approx(30, rel=0.1)
    mesh = next(each for each in result["advice"]["options"] if each["name"] == "larger_mesh")
    assert mesh["long_run"]["value"] > mesh["long_run"]["catch"]
    page_one = PdfReader(tmp_path / "new/out/report.pdf").pages[0].extract_text()
    assert "1.5 tonnes" in page_one
    assert result["advice"]["displaced"] == 0.5
    printed = capsys.readouterr()
    assert printed.out.startswith(f"Bream: {result['status']}")
    assert "Writing the report" in printed.err


def test_real_goatfish_with_known_growth_gives_the_manuals_z(tmp_path):
    result = assess(tmp_path, *GOATFISH)
    assert result["estimates"]["z"]["value"] == pytest.approx(4.195, abs=0.3)
    assert (result["status"], result["advice"]) == ("not assessable", None)


def test_real_clams_reach_the_best_elefan_score(reference, tmp_path):
    flags = ("--growth", "elefan", "--moving-average", 7, "--bootstrap", 0)
    result = assess(tmp_path, reference / "public/alba.csv", *flags)
    assert result["elefan_score"] >= 0.69
    # Its catch curve's standard error is as large as its slope.
    assert result["estimates"]["z"]["value"] is None
    assert "Too uncertain" in result["left_out"]["z"]


def test_the_command_needs_neither_django_nor_a_unicode_terminal(tmp_path):
    program = "import sys; sys.modules['django'] = None; from server.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", program, "assess", *GOATFISH, "--out", tmp_path],
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith(b"goatfish: not assessable")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "missing.csv"),
        ([SAMPLES, "--linf", "30"], "--k"),
        ([SAMPLES, "--moving-average", "4"], "--moving-average"),
        ([SAMPLES, "--natural-mortality", "nan"], "--natural-mortality"),
        ([SAMPLES, "--price", "-1"], "--price"),
        ([SAMPLES, "--growth", "guess"], "--growth"),
    ],
)
def test_a_mistake_gives_a_message_and_writes_nothing(arguments, message, tmp_path, capsys):
    assert main([*arguments, "--out", str(tmp_path / "out")]) != 0
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_every_flag_is_in_the_docs(capsys):
    assert main(["--help"]) == 0
    flags = set(re.findall(r"--[a-z][a-z0-9-]+", capsys.readouterr().out)) - {"--help"}
    docs = Path(__file__).parents[3] / "docs"
    written = "".join((docs / name).read_text("utf-8") for name in ("scientist.md", "files.md"))
    assert {flag for flag in flags if flag not in written} == set()


def test_a_month_given_twice_in_the_landings_is_named_by_row(tmp_path, capsys):
    landings = tmp_path / "landings.csv"
    landings.write_text("month,landings_kg\n2024-01,5\n2024-01,6\n")
    assert main([SAMPLES, "--landings", str(landings), "--out", str(tmp_path)]) == 1
    assert "landings.csv, row 3" in capsys.readouterr().err


def test_a_full_disk_leaves_the_earlier_report_whole(tmp_path, monkeypatch, capsys):
    for name in FILES:
        (tmp_path / name).write_text("earlier")
    write = Path.write_bytes

    def fill_up(path, content):
        if path.name == "result.json":
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    assert main([*GOATFISH, "--out", str(tmp_path)]) == 1
    assert "No space left" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"] * len(FILES)
