"""The three kinds of input, units at the edges, and arrays."""

import inspect
import pickle
import pydoc
import re
import subprocess
import sys
import warnings

import numpy as np
import pint
import pytest
from pytest import approx

import rcnb
from rcnb import beam_shear, column_bulging, joint_moment, shell_stiffness, slab_punching
from tests.support.helpers import each_model
from tests.support.members import random_inputs, random_results

OTHER_UNITS = {
    "mm": [("cm", 10), ("m", 1000), ("in", 25.4)],
    "mm2": [("cm2", 100), ("in^2", 645.16)],
    "N/mm2": [("kgf/cm2", 0.0980665), ("MPa", 1), ("ksi", 4448.2216152605 / 645.16)],
    "kN": [("tf", 9.80665), ("N", 0.001), ("kip", 4.4482216152605)],
    "kN*m": [("tf*m", 9.80665), ("kNm", 1), ("N·mm", 1e-6)],
    "deg": [("rad", 180 / np.pi)],
    "": [("%", 0.01)],
}


def numbers(result):
    return [result.value(s.name) for s in result._paper.definition.results if not s.choices]


@each_model
def test_the_same_member_in_other_units_gives_the_same_answer(model):
    symbols = model._paper.definition.symbols
    for turn, (inputs, result) in enumerate(random_results(model, 40)):
        converted = dict(inputs)
        for name, value in inputs.items():
            if isinstance(value, int | float):
                options = OTHER_UNITS[symbols[name].unit]
                unit, size = options[turn % len(options)]
                converted[name] = f"{value / size!r} {unit}"
        other = model(**converted)
        assert numbers(other) == approx(numbers(result), rel=1e-9, nan_ok=True)
        assert other.status == result.status


@each_model
def test_arrays_agree_with_scalars(model):
    cases = list(random_inputs(model, 120))
    names = {name for case in cases for name in case}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        together = model(**{name: [case.get(name) for case in cases] for name in names})
    columns, frame = numbers(together), together.to_frame()
    assert len(caught) == ("error" in together.status)
    for index, case in enumerate(cases):
        row = [column[index] for column in columns]
        try:
            alone = model(**case)
        except rcnb.InputError as error:
            assert (frame.status[index], frame.message[index]) == ("error", str(error))
            assert np.isnan(row).all()
        else:
            assert row == approx(numbers(alone), rel=1e-11, nan_ok=True)
            assert (frame.status[index], frame.message[index]) == (alone.status, " ".join(alone.warnings))


def test_arrays_broadcast_and_are_copied():
    depths = np.array([[400.0], [500.0]])
    grid = beam_shear.example(d=depths, p_w=[0, 0.002, 0.0048])
    depths[:] = 1
    assert grid.V_y.shape == (2, 3)
    assert (grid.d[0, 2], grid.V_y[0, 2]) == approx((400, 421.14), abs=0.005)
    with pytest.raises(rcnb.InputError, match=r"d has shape \(2,\).*a has shape \(3,\)"):
        beam_shear.example(d=[400, 500], a=[600, 700, 800])


def test_pint_quantities_of_any_registry_convert():
    u = pint.UnitRegistry()
    beam = beam_shear.example(d=np.array([0.4, 0.4]) * u.m, fc=[27.8 * u.MPa, 27800 * u.kPa], p_c=2.14 * u.percent)
    assert beam.V_y == approx([421.14] * 2, abs=0.005)
    assert beam.value("V_y", "tf") == approx([42.94] * 2, abs=0.005)
    assert beam_shear.example(fc=27.8 * u.N / u.mm**2).V_y == approx(421.14, abs=0.005)


@pytest.mark.parametrize(
    ("model", "changes", "words"),
    [
        (beam_shear, {"d": 0.4}, ["d = 0.4", "10 to 100,000 mm", "metres?", "400"]),
        (beam_shear, {"fc": 598}, ["fc = 598", "5 to 200", "kgf/cm2?"]),
        (beam_shear, {"p_c": 2.14}, ["p_c = 2.14", "0.15", "per cent?"]),
        (beam_shear, {"fc": float("nan")}, ["fc = nan", "5 to 200"]),
        (beam_shear, {"d": float("inf")}, ["d = inf"]),
        (beam_shear, {"d": True}, ["d = 'True' is not a number"]),
        (beam_shear, {"d": "2*200"}, ["not a number"]),
        (beam_shear, {"d": "400 kN"}, ["d = '400 kN'", "wrong kind", "mm"]),
        (beam_shear, {"fc": "283 kg/cm2"}, ["kgf"]),
        (beam_shear, {"p_c": "2 deg"}, ["wrong kind"]),
        (beam_shear, {"d": "400 mm**9**9**9"}, ["not known"]),
        (beam_shear, {"pw": 0.004}, ["'pw'", "Did you mean p_w?"]),
        (beam_shear, {"f_wy": None}, ["f_wy", "needed"]),
        (beam_shear, {"f_wy": 0}, ["f_wy = 0"]),
        (beam_shear, {"a": 2400}, ["a/d = 6", "5.33"]),
        (beam_shear, {"p_w": 0.04}, ["p_w = 0.04", "0.03543"]),
        (beam_shear, {"d": 0.4, "fc": 598}, ["d = 0.4", "fc = 598"]),
        (beam_shear, {"p_w": "D13@100"}, ["2-D13@100"]),
        (beam_shear, {"p_w": "2-D13"}, ["needs a spacing"]),
        (beam_shear, {"p_c": "4-D28"}, ["D28", "JIS"]),
        (beam_shear, {"demand": 400, "gamma_i": -1}, ["gamma_i = -1", "negative"]),
        (slab_punching, {"d_m": 190}, ["d_m = 190 mm", "h = 180 mm"]),
        (slab_punching, {"x_d": 140}, ["x_d = 140 mm", "d_d"]),
        (slab_punching, {"x_m": None}, ["p_m", "needed"]),
        (slab_punching, {"sigma_pd": -1}, ["sigma_pd = -1", "negative"]),
        (slab_punching, {"fc": 14, "tau_formula": "high-strength"}, ["144 kgf/cm2"]),
        (slab_punching, {"tau_formula": "eq9"}, ["'eq9'", "unified"]),
        (joint_moment, {"step": -211}, ["step = -211 mm", "0.7"]),
        (joint_moment, {"T_b": 2000}, ["T_b = 2000 kN", "C ="]),
        (joint_moment, {"T_b": 1200}, ["stress block of C_1y"]),
        (joint_moment, {"T_b": 700, "t": 1}, ["stress block of C_2x"]),
        (joint_moment, {"T_b": 221000}, ["newtons?"]),
        (joint_moment, {"j_b": 300}, ["j_b = 300 mm"]),
        (shell_stiffness, {"E_c": 29.6}, ["kN/mm2?"]),
        (column_bulging, {"theta": 0.68}, ["radians?"]),
        (column_bulging, {"clear_height": 120}, ["clear_height = 120 mm", "1000 mm"]),
        (column_bulging, {"clear_height": [1200, 1300, None, None, None]}, ["differs between the segments"]),
    ],
)
def test_an_impossible_input_is_named_with_its_value_and_a_hint(model, changes, words):
    with pytest.raises(rcnb.InputError) as error:
        model.example(**changes)
    assert [word for word in words if word not in str(error.value)] == []


@pytest.mark.parametrize(
    ("model", "changes", "words"),
    [
        (beam_shear, {"a": 1200}, "a/d = 3 is outside"),
        (beam_shear, {"a": 380}, "a/d = 0.95 is outside"),
        (beam_shear, {"p_w": 0.014}, "the most that was tested"),
        (beam_shear, {"p_w": 0.018}, "starts to fall"),
        (beam_shear, {"f_wy": 785}, "needs the stirrups to yield"),
        (beam_shear, {"b_w": 30, "d": 40, "a": 60}, "centimetres?"),
        (beam_shear, {"fc": 12, "p_w": 0.013}, "web-crushing"),
        (slab_punching, {"tau_formula": "normal"}, "the end of eq. 2"),
        (slab_punching, {"tau_formula": "high-strength", "fc": 40}, "where eq. 8 begins"),
        (slab_punching, {"sigma_pm": 7.1}, "12% of fc"),
        (slab_punching, {"d_m": 130, "d_d": 120}, "rewards moving the bars inwards"),
        (joint_moment, {"step": -50}, "does not analyse"),
        (joint_moment, {"step": 126}, "half of j_b"),
        (joint_moment, {"f_y": 345}, "yield force"),
        (joint_moment, {"f_y": 345, "T_b": None}, "yield force"),
        (shell_stiffness, {"p_theta": 0.005, "P_i": 0.3}, "yields as the wall cracks"),
        (shell_stiffness, {"h": 150}, "not thin"),
        (shell_stiffness, {"p_theta": 0.12, "P_i": 0.35, "law": "silo"}, "stiffer than the uncracked"),
        (column_bulging, {"loading": "monotonic"}, "poor match"),
        (column_bulging, {"theta": 25}, "outside the tested"),
    ],
)
def test_a_case_outside_the_range_has_a_warning_that_stays_on_the_sheet(model, changes, words):
    result = model.example(**changes)
    assert model.example().warnings == []
    assert any(words in warning for warning in result.warnings)
    box = result.sheet().markdown.partition("rcnb:warnings")[2].partition("## Inputs")[0]
    assert words.replace("_", "") in re.sub(r"</?sub>", "", box)
    assert "⚠" in result.sheet(lang="ja", units="kgf").markdown


def test_an_input_that_is_not_needed_may_be_zero_or_empty():
    strengths = [beam_shear.example("Maeda No. 1", f_wy=f_wy).V_y for f_wy in (0, None, "", 390)]
    assert strengths == approx([386.5] * 4, abs=0.05)
    assert slab_punching.example(p_m=0, E_c=0, E_s=0).value("P", "tf") == approx(101.5, abs=0.05)


@pytest.mark.parametrize(
    ("model", "name", "written", "value"),
    [
        (beam_shear, "p_c", "4-D29", 4 * 642.4 / (300 * 400)),
        (beam_shear, "p_c", "４－Ｄ２９ + D25×2", (4 * 642.4 + 2 * 506.7) / (300 * 400)),
        (beam_shear, "p_c", "25.7 cm2", 2570 / (300 * 400)),
        (beam_shear, "p_w", "2-D13@100", 2 * 126.7 / (300 * 100)),
        (beam_shear, "p_w", "2-D13 ctc 12.5cm", 2 * 126.7 / (300 * 125)),
        (slab_punching, "p_m", "D16@125", 198.6 / (125 * 148.4)),
        (joint_moment, "A_s", "5-D10", 356.65),
        (shell_stiffness, "p_theta", "2-D6@40", 2 * 31.67 / (40 * 100)),
    ],
)
def test_steel_may_be_written_as_bars(model, name, written, value):
    assert model.example(**{name: written}).value(name) == approx(value)


def test_the_ratio_of_bars_is_worked_out_on_the_sheet():
    assert r"\frac{4 \times 642.4}{300 \times 400} = 0.02141" in beam_shear.example(p_c="4-D29").sheet().markdown


@each_model
def test_help_and_the_signature_name_each_input_with_its_unit(model):
    text, parameters = pydoc.render_doc(model), inspect.signature(model).parameters
    for name, spec in model._paper.definition.inputs.items():
        assert parameters[name].kind is inspect.Parameter.KEYWORD_ONLY
        assert f"{name} [{spec.symbol.unit}" in text


def test_tab_completion_offers_the_inputs():
    from IPython.core.completer import provisionalcompleter
    from IPython.core.interactiveshell import InteractiveShell

    shell, line = InteractiveShell(user_ns={"rcnb": rcnb}), "rcnb.beam_shear(f_"
    with provisionalcompleter():
        assert "f_wy=" in [found.text for found in shell.Completer.completions(line, len(line))]


def test_a_model_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(beam_shear)).example().V_y == approx(421.14, abs=0.005)


def test_a_calculation_loads_no_heavy_package():
    code = "import sys, rcnb; rcnb.slab_punching.example().sheet(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in loaded
    assert not {"pandas", "pint", "plotly", "papermill", "IPython", "scipy"} & set(loaded)


def test_a_pint_quantity_keeps_its_unit_at_any_depth_and_its_letter_case():
    u = pytest.importorskip("pint").UnitRegistry()
    beam = beam_shear.example(demand=[[np.array([0.5, 0.6]) * u.MN]])
    assert beam.utilisation.ravel() == pytest.approx([500 / 421.14, 600 / 421.14], rel=1e-4)
    assert beam_shear.example(d=0.0004e-3 * u.Mm).d == pytest.approx(400)
    for slip in ({"d": 400 * u.Mm}, {"fc": 30 * u.mPa}):
        with pytest.raises(rcnb.InputError, match="impossible"):
            beam_shear.example(**slip)


@pytest.mark.parametrize("dtype", ["float64", "Float64", "object"])
def test_a_blank_in_a_series_is_an_empty_cell(dtype):
    pd = pytest.importorskip("pandas")
    beams = beam_shear.example(p_w=pd.Series([0.0048, None], dtype=dtype))
    assert list(beams.V_s) == pytest.approx([195.3, 0], abs=0.05)
