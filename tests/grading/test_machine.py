"""The instructor's machine: isolation, faults that are not the student's, resuming, and a cluster."""

import os
import socket
import subprocess
import sys
import threading
import time

import psutil
import pytest

from tests.grading.submissions import CLEAN, NAME, gradebook, laid_out, saved, sheet, usual
from tutorlib.cli import main
from tutorlib.grading import sandbox, watch, workers


def grade(folder, *options):
    assert main(["grade", str(folder / "in"), "--out", str(folder / "out"), *options]) == 0
    return [row[2:4] for row in gradebook(folder / "out")[1:]]


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize("isolated", [True, False])
def test_what_a_submission_can_reach(tmp_path, monkeypatch, capsys, isolated):
    """Each answer is right only if its look succeeds, so the run without isolation shows that the looks work."""
    if isolated and not sandbox.isolation_works():
        (pytest.fail if os.environ.get("TUTORLIB_REQUIRE_ISOLATION") else pytest.skip)("bubblewrap does not work here")
    for module in (sandbox, workers):
        monkeypatch.setattr(module, "isolation_works", lambda: isolated)
    places = ["home/diary", "in/s1.pdf", "out/grades.csv", "course/solutions/a"]
    laid_out(tmp_path, dict.fromkeys(places, b"private"))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("INSTRUCTORS_SETTING", "private")
    # As if all these lay in a folder that the sandbox has to show.
    monkeypatch.setattr(sandbox, "SYSTEM", [*sandbox.SYSTEM, str(tmp_path)])
    monkeypatch.setattr(sandbox, "material", lambda: tmp_path / "course")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        notebook = sheet(
            extra=["import os, socket"],
            count=f"count = 32 * any(map(os.path.exists, {[str(tmp_path / place) for place in places]}))",
            product=f"product = [11, 10 + socket.socket().connect_ex({listener.getsockname()})]",
            length=f"length = 0.5**0.5 * os.access({str(tmp_path)!r}, os.W_OK)",
            position="position = lambda bits: int(bits, 2) * ('INSTRUCTORS_SETTING' in os.environ)",
        )
        laid_out(tmp_path, {"in/s1.ipynb": saved(notebook)})
        grade(tmp_path)
    assert "".join(gradebook(tmp_path / "out")[1][5:]) == ("0000" if isolated else "1110")
    assert capsys.readouterr().err.startswith("Warning: bubblewrap") != isolated


def test_a_fault_of_the_machine_is_retried_and_never_a_zero(tmp_path, monkeypatch):
    laid_out(tmp_path, {"in/s1.ipynb": CLEAN})
    start, tries = sandbox.start, []

    def flaky(home, arguments, *rest):
        tries.append(1)
        return start(home, ["-c", "raise SystemExit(1)"] if len(tries) <= 4 else arguments, *rest)

    monkeypatch.setattr(sandbox, "start", flaky)
    [[status, points]] = grade(tmp_path)
    assert status.startswith("machine fault;") and points == "" and len(tries) == 3
    assert grade(tmp_path) == [["graded", "3"]]


def test_a_kernel_that_dies_once_costs_no_points(tmp_path, monkeypatch):
    monkeypatch.setattr(sandbox, "isolation_works", lambda: False)  # so that the second run can see the note
    note = repr(str(tmp_path / "died"))
    once = f"import os\nif not os.path.exists({note}):\n    os.mkdir({note})\n    os._exit(1)"
    laid_out(tmp_path, {"in/s1.ipynb": saved(usual(count=once + "\ncount = 32"))})
    assert grade(tmp_path) == [["graded", "3"]] and (tmp_path / "died").exists()


def test_time_spent_asleep_is_charged_and_time_spent_waiting_for_a_core_is_not(monkeypatch):
    with subprocess.Popen([sys.executable, "-c", "print(flush=True); input()"], stdin=-1, stdout=-1) as process:
        process.stdout.readline()
        charges = {}
        for status in (psutil.STATUS_RUNNING, psutil.STATUS_SLEEPING):
            monkeypatch.setattr(psutil.Process, "status", lambda _, status=status: status)
            meter = watch.Meter(process.pid)
            meter.update()
            meter.charged, meter.clock = 0, meter.clock - 5
            meter.update()
            charges[status] = meter.charged
        process.kill()
    assert charges[psutil.STATUS_RUNNING] < charges[psutil.STATUS_SLEEPING] == 2 * watch.POLL_SECONDS


def test_a_killed_run_resumes_and_a_changed_submission_is_graded_again(tmp_path, capsys):
    laid_out(tmp_path, {"in/s1.ipynb": CLEAN, "in/s2.ipynb": saved(sheet())})
    command = [sys.executable, "-m", "tutorlib", "grade", "in", "--out", "out", "--jobs", "1"]
    with psutil.Popen(command, cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)}) as grader:
        wait_until(lambda: list(tmp_path.glob("out/results/*.json")) and len(grader.children(recursive=True)) > 1)
        children = grader.children(recursive=True)
        grader.kill()
    wait_until(lambda: not any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in children))
    assert not (tmp_path / "out/grades.csv").exists()
    assert grade(tmp_path) == [["graded", "3"], ["graded", "4"]]
    assert capsys.readouterr().out.startswith("1 to run, and 1 finished earlier")
    laid_out(tmp_path, {"in/s1.ipynb": saved(usual(count="count = 31"))})
    assert grade(tmp_path) == [["graded", "2"], ["graded", "4"]]
    assert capsys.readouterr().out.startswith("1 to run, and 1 finished earlier")


def test_a_cluster_that_loses_a_worker_marks_everyone(tmp_path):
    from distributed import LocalCluster

    laid_out(tmp_path, {f"in/s{n}/{NAME}": saved(usual(count=f"count = {31 + n}")) for n in range(3)})
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=str(tmp_path), **options) as cluster:
        victim = psutil.Process(cluster.workers[0].pid)

        def kill_when_marking():
            wait_until(lambda: len(victim.children(recursive=True)) > 1 and cluster.scheduler.tasks)
            victim.kill()

        killer = threading.Thread(target=kill_when_marking)
        killer.start()
        rows = grade(tmp_path, "--scheduler", cluster.scheduler_address)
        killer.join()
        assert not victim.is_running()
    assert rows == [["graded", "2"], ["graded", "3"], ["graded", "2"]]
