"""Where a submission runs: a folder, an environment and a process group of its own, inside bubblewrap if that works."""

import os
import shutil
import site
import subprocess
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from tutorlib.course.notebooks import material

PACKAGE = Path(__file__).resolve().parents[1]
SYSTEM = ["/usr", "/bin", "/lib", "/lib32", "/lib64", "/etc/ld.so.cache", "/etc/alternatives", "/nix/store"]


def _libraries() -> list[str]:
    return site.getsitepackages() + [site.getusersitepackages()] * bool(site.ENABLE_USER_SITE)


def bubblewrap(home: Path | None, hidden: Sequence[str] = ()) -> list[str]:
    """The start of a command that sees the system, Python and tutorlib read-only, its own `home`, and no network."""
    command = [
        shutil.which("bwrap") or "bwrap",
        "--unshare-all",
        "--die-with-parent",
        "--cap-drop",
        "ALL",
        "--proc",
        "/proc",
        "--dev",
        "/dev",
    ]
    command += ["--tmpfs", "/tmp"]
    secrets = [path.resolve() for path in (*map(Path, hidden), Path.home(), material() / "solutions")]
    python = [sys.prefix, sys.base_prefix, str(Path(sys.executable).resolve().parents[1]), *_libraries(), str(PACKAGE)]
    for folders in (SYSTEM, [folder for folder in dict.fromkeys(python) if folder not in ("/", "/usr")]):
        for folder in folders:
            command += ["--ro-bind-try", folder, folder]
        # A course that lives under /usr, say, would come in with the system.
        for secret in sorted(secrets, reverse=True):
            if secret.exists() and any(Path(folder) in secret.parents for folder in folders):
                command += ["--tmpfs", str(secret)] if secret.is_dir() else ["--ro-bind", os.devnull, str(secret)]
    return command + (["--bind", str(home), str(home), "--chdir", str(home / "work")] if home else [])


@cache
def isolation_works() -> bool:
    if not shutil.which("bwrap"):
        return False
    trial = [*bubblewrap(None), sys.executable, "-c", "pass"]
    return subprocess.run(trial, capture_output=True, env={}).returncode == 0


@cache
def _font_lists() -> list[Path]:
    """matplotlib's list of fonts, which each submission would otherwise spend seconds on."""
    import matplotlib.font_manager

    return list(Path(matplotlib.get_cachedir()).glob("fontlist-*.json"))


def furnish(home: Path) -> dict[str, str]:
    """Fill an empty folder for a submission, and return its whole environment."""
    for folder in ("work", "matplotlib", "ipython/profile_default"):
        (home / folder).mkdir(parents=True)
    for fonts in _font_lists():
        shutil.copy(fonts, home / "matplotlib")
    (home / "ipython/profile_default/ipython_config.py").write_text("c.HistoryManager.enabled = False")
    places = [str(PACKAGE.parent), *_libraries()]
    return {
        **dict.fromkeys(["HOME", "USERPROFILE", "APPDATA", "TMPDIR", "TEMP"], str(home)),
        **dict.fromkeys(["PYTHONUTF8", "PYTEST_DISABLE_PLUGIN_AUTOLOAD", "OPENBLAS_NUM_THREADS", "PIP_NO_INDEX"], "1"),
        **{name: os.environ[name] for name in ["SYSTEMROOT"] if name in os.environ},  # Windows cannot do without
        "PATH": os.defpath,
        "PYTHONPATH": os.pathsep.join(place for place in places if place not in site.getsitepackages()),
        "PYTHONHASHSEED": "0",
        "MPLCONFIGDIR": str(home / "matplotlib"),
        "IPYTHONDIR": str(home / "ipython"),
    }


def start(home: Path, arguments: Sequence[str], report: int, hidden: Sequence[str]) -> "subprocess.Popen[bytes]":
    """Start Python with `arguments` in a furnished `home`. Its standard output goes to the file `report`."""
    command = [sys.executable, *arguments]
    if isolation_works():
        command = bubblewrap(home, hidden) + command
    return subprocess.Popen(
        command,
        env=furnish(home),
        cwd=home / "work",
        stdin=subprocess.PIPE,
        stdout=report,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
