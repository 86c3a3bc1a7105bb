"""No APK is built in the tests. These hold the app to what the buildozer spec would pack."""

import ast
import configparser
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import field_app

ROOT = Path(__file__).parents[2]
SPEC = configparser.ConfigParser(interpolation=None)
SPEC.read(ROOT / "deploy" / "buildozer.spec")
PINS = dict(each.partition("==")[::2] for each in SPEC["app"]["requirements"].split(","))
LISTED = {name.replace("_", "-") for name in PINS}


def test_the_app_imports_only_what_the_spec_lists():
    imported = set()
    for path in (ROOT / "field_app").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    packages = {name.split(".")[0] for name in imported} - sys.stdlib_module_names - {"field_app"}
    assert "kivy" in packages
    assert {name.replace("_", "-") for name in packages - {"jnius"}} <= LISTED


PACKED_APP = """
import runpy, sys
barred = set(sys.argv[1].split())

class Bar:
    def find_spec(self, name, path=None, target=None):
        if name in barred:
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, Bar())
sys.argv = ["main.py", "--practice"]
from field_app.main import configure_kivy
configure_kivy((960, 600))
from kivy.app import App
from kivy.clock import Clock

def report(_delay):
    app = App.get_running_app()
    app.tap(lambda: app.restyle(lambda: app.session.set_language("bn")))
    Clock.schedule_once(lambda _delay: (print(ascii(app.screen.title)), app.stop()))

Clock.schedule_once(report)
runpy.run_path("main.py", run_name="__main__")
"""


def test_the_app_runs_on_only_the_files_and_packages_in_the_spec(tmp_path):
    for suffix in SPEC["app"]["source.include_exts"].split(","):
        for path in (ROOT / "field_app").rglob(f"*.{suffix}"):
            copy = tmp_path / path.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
    shutil.copy(ROOT / "field_app" / "__main__.py", tmp_path / "main.py")
    barred = {"server", "assessment"} | {
        module
        for module, owners in importlib.metadata.packages_distributions().items()
        if not {re.sub("[_.]", "-", owner.lower()) for owner in owners} & LISTED
    }
    ran = subprocess.run(
        [
            sys.executable,
            "-c",
            PACKED_APP,
            " ".join(barred - {"field_app"} - sys.stdlib_module_names),
        ],
        cwd=tmp_path,
        env=os.environ
        | {
            "SDL_VIDEODRIVER": "offscreen",
            "HOME": str(tmp_path),
            "XDG_CONFIG_HOME": str(tmp_path / "new"),
        },
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert (ran.returncode, ran.stdout.strip()) == (0, ascii("আমার কর্মসূচি")), ran.stderr


def test_android_backups_cannot_clone_a_tablet():
    assert not SPEC["app"].getboolean("android.allow_backup")
    rules = ROOT / "deploy" / SPEC["app"]["android.res_xml"]
    attributes = ROOT / "deploy" / SPEC["app"]["android.extra_manifest_application_arguments"]
    assert f'android:dataExtractionRules="@xml/{rules.stem}"' in attributes.read_text()
    # Kivy's user_data_dir is in the domain "file".
    assert ElementTree.parse(rules).find("device-transfer/exclude[@domain='file']") is not None


def test_the_app_starts_with_its_own_picture_and_may_vibrate():
    app = SPEC["app"]
    assert (ROOT / app["presplash.filename"].removeprefix("%(source.dir)s/")).is_file()
    assert {"VIBRATE", "ACCESS_FINE_LOCATION"} <= set(app["android.permissions"].split(", "))


def test_the_app_reports_the_projects_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["version"] == field_app.VERSION


def test_the_spec_avoids_what_stops_the_build_or_the_sideloading():
    app = SPEC["app"]
    assert [name for name in PINS if "-" in name] == []
    assert PINS["charset_normalizer"].startswith("2.")
    assert (app["android.release_artifact"], app["p4a.branch"][0]) == ("apk", "v")
    assert (ROOT / app["icon.filename"].removeprefix("%(source.dir)s/")).is_file()


def test_the_apk_gets_the_versions_that_the_tests_ran_on():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    tested = dict(line.split("==") for line in lines if "==" in line)
    # Kivy is the one that python-for-android has patches for.
    pinned = {name.replace("_", "-"): version for name, version in PINS.items() if version}
    assert {name for name in pinned if pinned[name] != tested[name]} <= {
        "kivy",
        "charset-normalizer",
    }


def test_the_build_stops_before_making_an_unsigned_apk():
    ran = subprocess.run(
        [ROOT / "deploy" / "build-apk"],
        env={"PATH": os.environ["PATH"]},
        capture_output=True,
        text=True,
        check=False,
    )
    assert (ran.returncode, "P4A_RELEASE_KEYSTORE" in ran.stderr) == (1, True)
