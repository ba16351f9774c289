"""The interpreter's lock, Ctrl-C and other processes."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import pytest

import shearlag

ENDLESS = {"sweep.joint.length": {"from": 10, "to": 400, "count": 3_000_000}}
needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGINT to one child process")


@pytest.mark.parametrize(
    ("call", "case"), [(shearlag.run, "cases/plated-beam.toml"), (shearlag.sweep, "cases/sweep.toml")]
)
@pytest.mark.filterwarnings("ignore::shearlag.CaseWarning")
def test_other_threads_run_meanwhile(call, case):
    started, order = threading.Event(), []
    other = threading.Thread(target=lambda: (started.wait(), order.append("other")))
    interval = sys.getswitchinterval()
    # Python now never takes the lock from a thread, so the other runs only if the call gives it up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        started.set()
        for _ in range(200):
            if not order:
                call(case)
        order.append("call")
    finally:
        sys.setswitchinterval(interval)
        other.join()
    assert order == ["other", "call"]


@needs_signals
@pytest.mark.parametrize(
    "call",
    [
        f"sweep('cases/sweep.toml', {ENDLESS}, progress=say)",
        "fit('cases/fit-bilinear.toml', {'law.unloading': 'damage', 'solver.cells': 5000}, compare=True, progress=say)",
    ],
)
def test_ctrl_c_stops_a_study_and_leaves_python_working(call):
    script = f"""
import shearlag, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
say = lambda done, total: print("under way", flush=True)
try:
    shearlag.{call}
except KeyboardInterrupt:
    print("stopped", shearlag.run("cases/cfrp-sheet.toml").is_sound)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "under way\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=30)[0].endswith("stopped True\n")
        finally:
            child.kill()


@needs_signals
def test_ctrl_c_stops_the_command(program):
    words = [program, "sweep", "cases/sweep.toml", "--json", "--set=sweep.joint.length={from=10,to=400,count=3000000}"]
    # A shell starts its background jobs with Ctrl-C ignored, and children inherit that.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(words, stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"{\n"
            child.send_signal(signal.SIGINT)
            assert child.wait(timeout=30) == -signal.SIGINT
        finally:
            child.kill()
            signal.signal(signal.SIGINT, earlier)


BUSY = """
import _thread, shearlag, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
inside = threading.Event()

def slow(*_):
    inside.set()
    for _ in range(300):
        time.sleep(0.005)
    return 1.0

class Lingers:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)

# It keeps the interpreter's last moments open for the threads to wake in.
time.lingers = Lingers()
law = {"law": {"type": "function", "stress": slow, "final_slip": 1}, "sweep": {"joint.length": [50, 100]}}
"""


@pytest.mark.parametrize(
    "ending",
    [
        "threading.Thread(target=shearlag.sweep, args=(case, law), daemon=True).start()",
        "threading.Thread(target=shearlag.run, args=(case, {'law': law['law']}), daemon=True).start()",
        "threading.Thread(target=lambda: shearlag.sweep('cases/sweep.toml', progress=slow), daemon=True).start()",
        (
            "threading.Thread(target=lambda: (inside.wait(), _thread.interrupt_main())).start()\n"
            "try: shearlag.sweep(case, law)\nexcept KeyboardInterrupt: pass"
        ),
    ],
    ids=["sweep", "run", "progress", "ctrl-c"],
)
def test_python_exits_cleanly_while_a_function_is_being_called(ending):
    script = f"{BUSY}case = 'cases/cfrp-sheet.toml'\n{ending}\ninside.wait()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (0, b"")


def test_progress_reaches_the_total_and_can_stop_a_sweep():
    seen = []
    shearlag.sweep("cases/sweep.toml", jobs=1, progress=lambda *report: seen.append(report))
    assert seen[-1] == (90, 90) and seen == sorted(set(seen))
    with pytest.raises(ZeroDivisionError):
        shearlag.sweep("cases/sweep.toml", ENDLESS, progress=lambda done, total: done / 0)
    with pytest.raises(ValueError, match="jobs"):
        shearlag.sweep("cases/sweep.toml", jobs=0)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", [it for it in ("fork", "spawn") if it in multiprocessing.get_all_start_methods()])
def test_results_come_back_from_another_process(sheet, start):
    here = shearlag.run(sheet, convergence=True)
    with ProcessPoolExecutor(1, multiprocessing.get_context(start)) as pool:
        there = pool.submit(shearlag.run, sheet, convergence=True).result(timeout=60)
    assert there.summary == here.summary
