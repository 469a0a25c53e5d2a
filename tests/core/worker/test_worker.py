import os
import subprocess
import sys
import time

import psutil
import pytest

from femcore.language import use_language
from femcore.messages import InputError
from femcore.worker import Worker, WorkerError, WorkerTimeout


@pytest.fixture
def worker():
    with Worker(["json", "no_such_module"]) as started:
        yield started


def is_gone(pid):
    for _ in range(200):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


def test_calls_run_in_order_in_one_other_process(worker):
    jobs = [worker.submit("builtins:pow", 2, exp=power) for power in range(4)]
    pids = {worker.submit("os:getpid").result() for _ in range(2)}
    assert [job.result() for job in jobs] == [1, 2, 4, 8]
    assert len(pids) == 1 and os.getpid() not in pids


def test_values_larger_than_a_pipe_pass_both_ways(worker):
    jobs = [worker.submit("builtins:bytes.upper", b"a" * 3_000_000) for _ in range(3)]
    assert all(job.result(60) == b"A" * 3_000_000 for job in jobs)


def test_chatter_reaches_neither_the_protocol_nor_our_output(worker, capfd):
    assert worker.submit("os:write", 1, b"noise\n").result() == 6
    assert worker.submit("builtins:print", "noise", flush=True).result() is None
    assert capfd.readouterr() == ("", "")


def test_our_errors_and_the_language_travel(worker):
    with pytest.raises(InputError, match="E must be a positive"):
        worker.submit("femcore.materials:Material", E=-1.0).result()
    with use_language("ru"):
        assert worker.submit("femcore.language:number", 1.5).result() == "1,5"


def test_another_error_keeps_its_traceback_and_the_child(worker):
    pid = worker.submit("os:getpid").result()
    with pytest.raises(WorkerError, match="ZeroDivisionError") as caught:
        worker.submit("operator:truediv", 1, 0).result()
    assert "Traceback" in caught.value.details
    assert worker.submit("os:getpid").result() == pid


def test_a_crash_is_an_error_and_the_next_call_works(worker):
    with pytest.raises(WorkerError, match="exit status 7"):
        worker.submit("os:_exit", 7).result()
    assert worker.submit("math:sqrt", 4).result() == 2


def test_a_time_limit_kills_the_child(worker):
    pid = worker.submit("os:getpid").result()
    with pytest.raises(WorkerTimeout):
        worker.submit("time:sleep", 600).result(timeout=0.2)
    assert is_gone(pid)


def test_ctrl_c_kills_the_child(worker, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    pid = worker.submit("os:getpid").result()
    monkeypatch.setattr("femcore.worker.wait", interrupt)
    with pytest.raises(KeyboardInterrupt):
        worker.submit("time:sleep", 600).result()
    assert is_gone(pid)


def test_an_unguarded_script_runs_once_and_its_child_dies_with_it(tmp_path):
    (tmp_path / "fractions.py").write_text("raise SystemExit('shadowed')", encoding="utf-8")
    (tmp_path / "скрипт.py").write_text(
        "import os\n"
        "from femcore.worker import Worker\n"
        "worker = Worker()\n"
        "worker.submit('fractions:Fraction.__name__.upper').result()\n"
        "print(worker.submit('os:getpid').result(), flush=True)\n"
        "worker.submit('time:sleep', 600)\n"
        "os._exit(0)\n",
        encoding="utf-8",
    )
    done = subprocess.run(
        [sys.executable, "скрипт.py"], cwd=tmp_path, capture_output=True, check=True, timeout=120
    )
    assert is_gone(int(done.stdout))
