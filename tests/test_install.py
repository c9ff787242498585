"""`run.py`, and the three lists of dependencies."""

import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import run

ROOT = Path(__file__).parents[1]


def test_pins_satisfy_pyproject_and_conda_uses_them():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for wanted, files in [
        (project["dependencies"], ["requirements.txt"]),
        (project["optional-dependencies"]["test"], ["requirements.txt", "requirements-test.txt"]),
    ]:
        pins = [(pin.name, *pin.specifier) for pin in map(Requirement, run.pins(*files))]
        assert all(version.operator == "==" for _, version in pins)
        for need in map(Requirement, wanted):
            versions = [version.version for name, version in pins if name == need.name]
            assert versions and all(need.specifier.contains(each, prereleases=True) for each in versions), need
    conda = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert "-r requirements.txt" in conda[-1]["pip"]
    assert Requirement("python" + project["requires-python"]).specifier.contains(conda[0].removeprefix("python="))


def test_pins_need_nothing_that_is_not_pinned():
    from importlib.metadata import requires

    pins = [pin for pin in map(Requirement, run.pins("requirements.txt")) if not pin.marker or pin.marker.evaluate()]
    needs = (Requirement(line) for pin in pins for line in requires(pin.name) or [])
    names = {need.name for need in needs if not need.marker or need.marker.evaluate({"extra": ""})}
    assert {name.lower().replace("_", "-") for name in names} <= {pin.name for pin in pins}


def test_setup_skips_what_is_done_and_mends_what_is_not(tmp_path, monkeypatch, capfd):
    with zipfile.ZipFile(tmp_path / "toy-1.0-py3-none-any.whl", "w") as wheel:
        wheel.writestr("toy.py", "size = 7")
        wheel.writestr("toy-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: toy\nVersion: 1.0\n")
        wheel.writestr("toy-1.0.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr("toy-1.0.dist-info/RECORD", "toy.py,sha256=x,8\n")
    venv = tmp_path / "my café" / ".venv"
    for name in ("PYTHON", "BIN", "VENV"):
        monkeypatch.setattr(run, name, venv / getattr(run, name).relative_to(run.VENV))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))

    def setup():
        run.make_venv()
        run.install_packages(["toy==1.0", "absent==1.0 ; python_version < '3'"])
        assert run.ask("-c", "import toy; print(toy.size)") == "7"
        return capfd.readouterr().out

    run.BIN.mkdir(parents=True)  # what an interrupted first run leaves
    assert "Making .venv" in setup()
    assert setup().splitlines() == ["[1/3] .venv is ready.", "[2/3] The packages are installed."]
    next(venv.rglob("toy.py")).unlink()
    assert "Installing 1 of 2" in setup()
    with pytest.raises(SystemExit, match="run this again"):
        run.install_packages(["absent==1.0"])


def test_an_accent_in_the_folders_name_stays_out_of_pth_files(tmp_path, monkeypatch):
    root = tmp_path / "my café"
    file = root / ".venv/lib/python3.11/site-packages/_tutorlib.pth"
    file.parent.mkdir(parents=True)
    file.write_text(str(root), encoding="utf-8")
    monkeypatch.setattr(run, "ROOT", root)
    monkeypatch.setattr(run, "VENV", root / ".venv")
    run.make_paths_relative()
    assert (file.parent / file.read_text(encoding="ascii").strip()).resolve() == root.resolve()


def test_help_needs_no_install():
    result = subprocess.run([sys.executable, "-S", str(ROOT / "run.py"), "--help"], capture_output=True, text=True)
    assert result.returncode == 0 and "python run.py test" in result.stdout
