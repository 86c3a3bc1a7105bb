import io
import json
import shlex
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from pytest import approx

from assessment.commands._registry import methods
from assessment.commands.method import main

GOATFISH = "catch-curve goatfish.csv --linf 23.1 --k 0.59"


@pytest.fixture
def run(capsys, monkeypatch, tmp_path, worked):
    """Runs a command line in a folder that holds the worked tables: (exit code, out, err)."""
    shutil.copytree(worked, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def test_the_list_has_one_line_for_each_method(run):
    assert [line.split()[0] for line in run("--list")[1].splitlines()] == list(methods())


def test_json_has_flat_keys(run):
    code, out, _ = run(f"{GOATFISH} --from 13 --to 20 --json")
    assert (code, json.loads(out)["z"]) == (0, approx(4.195, abs=5e-4))


def test_the_table_goes_to_stdout_and_warnings_to_stderr(run):
    _, out, err = run(f"{GOATFISH} --natural-mortality 9")
    assert "log_catch_rate" in out
    assert "4.195  (SE 0.30147)" in out
    assert "below M" in err
    assert "Warning" not in out


def test_csv_is_the_working_table(run):
    assert pd.read_csv(io.StringIO(run(f"{GOATFISH} --csv")[1])).used.sum() == 7


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_a_plot_is_saved(run, tmp_path, name, start):
    run(f"{GOATFISH} --plot {name}")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_an_excel_file_in_mm(run):
    table = pd.read_csv("length-at-age.csv")
    pd.DataFrame({"Age": table.age, "TL (mm)": table.length * 10}).to_excel("a.xlsx", index=False)
    assert json.loads(run("chapman a.xlsx --json")[1])["linf"] == approx(57.10, abs=0.005)


def test_a_plus_group_in_the_file_reaches_the_method(run, tmp_path):
    (tmp_path / "a.csv").write_text("age,catch\n1,800\n2,400\n3,200\n4+,200\n")
    assert json.loads(run("age-catch-curve a.csv --json")[1])["to_age"] == 3


def test_each_column_of_counts_gets_its_own_estimate(run):
    found = json.loads(run("beverton-holt-z mean-length.csv --linf 100 --k 0.3 --json")[1])
    by_year = {sample["sample"]: sample["z"] for sample in found["samples"]}
    assert by_year == approx({"1960": 0.595, "1970": 0.887, "1980": 1.172}, abs=5e-4)


def test_one_bad_sample_does_not_stop_the_others(run, tmp_path):
    (tmp_path / "a.csv").write_text("length,north,south\n10,90,0\n11,40,0\n12,10,0\n")
    code, out, err = run("beverton-holt-z a.csv --linf 20 --k 1")
    assert code == 0
    assert "north" in out
    assert "south: The samples hold no fish" in err


def test_saved_growth_feeds_another_method(run, tmp_path):
    (tmp_path / "growth.json").write_text(run("ford-walford length-at-age.csv --json")[1])
    found = json.loads(run("phi-prime --growth-from growth.json --json")[1])
    assert found["phi_prime"] == approx(3.112, abs=1e-3)


def test_a_list_takes_commas_or_spaces(run):
    assert run("lorenzen --weight-g 1,1000") == run("lorenzen --weight-g 1 1000")


def test_the_example_table_can_be_printed(run, worked):
    assert run("catch-curve --show-example")[1] == (worked / "goatfish.csv").read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "usage"),
        ("catchcurve", "Did you mean catch-curve"),
        ("catch-curve goatfish.csv", "--linf and --k"),
        ("catch-curve absent.csv --linf 20 --k 1", "absent.csv"),
        ("bhattacharya age-groups.csv", "example:age-groups.csv"),
        ("bhattacharya example:../README.md", "The examples are"),
        ("catch-curve goatfish.csv --linf 23,1 --k 1", "with a point"),
        ("catch-curve goatfish.csv --linf nan --k 1", "not a number"),
        ("catch-curve goatfish.csv --linf 23 --k -1", "--k must be above zero"),
        (f"{GOATFISH} --from 6 --to 13", "choose the points with --from and --to"),
        (f"{GOATFISH} --plot a.docx", "--plot needs"),
        (f"{GOATFISH} --plot absent/a.png", "absent/a.png"),
        ("chapman goatfish.csv", "age"),
        ("pauly --linf 80 --k 0.5", "--temperature"),
        ("phi-prime --growth-from goatfish.csv", "holds no"),
    ],
)
def test_a_mistake_gives_a_message_and_a_failing_exit(run, line, message):
    code, out, err = run(line)
    assert code != 0
    assert (out, message in err) == ("", True)


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("--list", {"numpy", "django"}),
        (
            "catch-curve example:goatfish.csv --linf 23.1 --k 0.59",
            {"django", "matplotlib", "numba", "scipy.stats", "scipy.optimize", "openpyxl"},
        ),
    ],
)
def test_a_light_command_imports_nothing_heavy(line, unwanted):
    script = (
        "import atexit, sys; from server.cli import main;"
        "atexit.register(lambda: print(*sys.modules)); main()"
    )
    command = [sys.executable, "-c", script, "method", *line.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    modules = set(done.stdout.splitlines()[-1].split())
    assert "assessment.commands.method" in modules
    assert modules & unwanted == set()


def test_modes_saved_as_csv_can_be_refitted_by_hand(run, tmp_path):
    (tmp_path / "modes.csv").write_text(run("modal-progression example:monthly-lengths --csv")[1])
    automatic = json.loads(run("modal-progression example:monthly-lengths --json")[1])
    assert json.loads(run("linked-modes modes.csv --json")[1])["k"] == approx(automatic["k"], 1e-4)


def test_each_date_can_be_run_alone(run):
    found = json.loads(run("bhattacharya example:monthly-lengths --each sample --json")[1])
    assert [sample["sample"][:7] for sample in found["samples"]][::11] == ["2024-01", "2024-12"]
    assert found["samples"][0]["means"] != found["means"]


def test_a_second_files_columns_are_not_written_as_flags(capsys):
    assert main(["integrated", "--help"]) == 0
    assert "`index`" in capsys.readouterr().out
