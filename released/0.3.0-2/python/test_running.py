"""Long work: undecided, interrupted, and side by side."""

import multiprocessing
import os
import pickle
import signal
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import pytest

import roc

# Sheets that run side by side for so long that no test outlasts them.
ENDLESS = "(w^2 - z - 1)^2 = 2*10^-900"


def test_undecided_holds_what_was_settled():
    # The pole is settled, but these bits do not tell the distances of the other points apart.
    tied = "(w*(1 - 100*z) - 20)*(w^2 - 1 + z)*((w - 5)^2 - 1 - 10^-40 - z)"
    with pytest.raises(roc.Undecided, match="equally far") as caught:
        roc.Curve(tied, max_precision=100).branches()
    error = pickle.loads(pickle.dumps(caught.value))
    assert [(own.exact_radius, own.certified) for own in error.settled] == [("1/100", True)]
    assert len(error.lower_bounds) == 4 and Decimal("0.99") < error.lower_bound <= 1
    assert not isinstance(error, ValueError)


def test_a_limit_is_bad_input_of_its_own():
    with pytest.raises(roc.LimitError, match="32"):
        roc.Curve("w^40 - w + z").branch(0).recurrence()
    with pytest.raises(roc.InputError, match="digits"):
        roc.Curve("w = z", digits=0)


def test_ctrl_c_ends_the_work():
    # The timer's thread can only send the signal if the GIL is free.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        roc.Curve(ENDLESS, timeout=None).branches()
    for _ in range(300):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.01:
            break
    else:
        pytest.fail("the work goes on")
    assert roc.Curve("w^2 = 1 - z").branch(1).certified


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", [None, *multiprocessing.get_all_start_methods()])
def test_a_family_runs_side_by_side_on_one_cache(start):
    curves = [
        roc.Curve("w^2 = 1 - a*z", parameters={"a": a}, cache="shared") for a in (1, 2, 4) * 3
    ]
    # A forked child has none of the threads that this starts.
    curves[0].branches()
    context = multiprocessing.get_context(start)
    with ProcessPoolExecutor(2, context) if start else ThreadPoolExecutor(4) as pool:
        found = list(pool.map(roc.Curve.branches, curves, timeout=120))
    assert [float(branches[0].radius) for branches in found] == [1, 0.5, 0.25] * 3
    assert any(Path("shared").iterdir())
