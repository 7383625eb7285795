"""`rcnb record`, its report and the widget."""

import json

import nbformat
import pandas as pd
import pytest
from pytest import approx

import rcnb
from rcnb.cli.record import record as record_command
from tests.support.faults import check_every_fault, remember_notebooks
from tests.support.helpers import run
from tests.support.records import lines, plastic, protocol
from tests.support.servers import SLOW_START, run_in_lab, serving

X = protocol(4, 10, 10, step=0.25)
Y = plastic(X)
TEXT = "\n".join(["Stroke (mm),Load (kN)", *lines(X, Y), ""])


@pytest.fixture
def file(tmp_path):
    (tmp_path / "柱 1.csv").write_text(TEXT, encoding="utf-8")
    return tmp_path / "柱 1.csv"


def test_json_goes_to_standard_output_and_the_gaps_to_standard_error():
    done = run("record", "-", "--json", stdin=TEXT.replace("\n0.25,12.5\n", "\n0.25,\n", 1).encode())
    found = json.loads(done.stdout)
    assert (done.returncode, found["points"], found["gaps"]) == (0, len(X) - 1, 1)
    assert (found["load_max"], found["load_min"], found["energy"]) == approx((100, -100, 3.9 + 3.2))
    assert found["cycles"][2]["energy"] == approx(4 * 100 * (10 - 2) / 1000)
    assert "row 3" in done.stderr


def test_the_terminal_gets_japanese_and_kgf_with_the_bulging(file):
    done = run("record", file, "--lang", "ja", "--units", "kgf", "--Q_u", "100", "--h", "1 m", "--theta", "45")
    assert "10.20 tf, -10.20 tf" in done.stdout and "サイクル" in done.stdout
    assert "0.07100" in done.stdout  # 7.1 kN*m over 100 kN and 1 m


def test_four_columns_are_listed_with_status_2_and_make_a_joint_with_L(tmp_path):
    path = tmp_path / "joint.csv"
    pd.DataFrame({"P1 kN": Y, "P2 kN": Y / 2, "d1 mm": X, "d2 mm": X}).to_csv(path, index=False)
    done = run("record", path)
    assert (done.returncode, done.stdout) == (2, "") and "4: d2 [mm]" in done.stderr
    done = run("record", path, "--x", "d1", "--x", "d2", "--y", "P1", "--y", "P2", "--L", "2500", "--json")
    found = json.loads(done.stdout)
    assert (found["moment_max"], found["drift_max"]) == approx((150 * 2.5 / 2, 20 / 2500))


@pytest.mark.slow
def test_a_report_holds_the_executed_notebook_and_draws_its_plots_offline(file, tmp_path, page):
    out = tmp_path / "report"
    assert run("record", file.name, "--out", "report", "--y-unit", "tf", cwd=tmp_path).returncode == 0
    assert nbformat.read(out / "record.ipynb", 4).cells[-1].outputs
    assert pd.read_csv(out / "cycles.csv")["energy [kN*m]"][2] == approx(3.2 * 9.80665)
    page.goto((out / "index.html").as_uri())
    page.wait_for_function("document.querySelectorAll('.plot .scatterlayer .trace').length >= 9")
    assert "980.7 kN, -980.7 kN" in page.inner_text("main") and "柱 1.csv" in page.inner_text("main")
    assert (page.errors, page.blocked) == ([], [])


def test_a_report_leaves_the_users_own_file_alone(file, tmp_path):
    (tmp_path / "cycles.csv").write_text("mine", encoding="utf-8")
    done = run("record", file, "--out", tmp_path)
    assert done.returncode == 2 and "cycles.csv" in done.stderr
    assert (tmp_path / "cycles.csv").read_text(encoding="utf-8") == "mine"


@pytest.mark.slow
def test_whichever_write_or_delete_fails_no_old_page_stands_beside_new_numbers(file, tmp_path, monkeypatch):
    remember_notebooks(monkeypatch)
    check_every_fault(
        tmp_path,
        lambda out: record_command(str(file), out=out),
        lambda out: record_command(str(file), y_unit="tf", out=out),
    )


def test_the_widget_draws_the_chosen_cycle_and_reduces_again_for_a_new_tolerance():
    widget = rcnb.record((X, Y)).widget()
    _, plot, facts = widget.view.children
    widget.cycle.value = 1
    assert max(plot.feed.content["data"][-2]["x"]) == 4
    widget.cycle.value = 3
    assert max(plot.feed.content["data"][-2]["x"]) == 10 and "3.200 kN·m" in facts.value
    widget.tolerance.value = 9
    assert (len(widget.result.cycles), widget.cycle.value) == (2, 2)
    widget.tolerance.value = 50
    assert widget.cycle.disabled and not plot.feed.content["data"][-2]["x"]
    widget.tolerance.value = 0
    assert len(widget.result.cycles) == 3


@pytest.mark.slow
def test_in_jupyterlab_the_widget_draws_offline_and_follows_its_slider_even_after_a_slow_start(file, tmp_path, page):
    page.add_init_script(SLOW_START)
    reaches = "far => Math.max(...document.querySelector('.js-plotly-plot')?.data?.at(-2).x ?? []) === far"
    with serving(tmp_path, "lab", "lab") as server:
        source = f"import rcnb\nrcnb.record({str(file)!r}).widget()"
        run_in_lab(page, server, tmp_path / "lab" / "mine.ipynb", source)
        page.wait_for_function(reaches, arg=10)
        page.locator(".widget-readout").fill("1")
        page.keyboard.press("Enter")
        page.wait_for_function(reaches, arg=4)
        assert page.locator(".scatterlayer .trace").count() >= 5 and page.blocked == []
