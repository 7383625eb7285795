"""The slider figures, and the lessons' other drawings, against their mechanics."""

import itertools
import math
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import rcnb
from rcnb.core.units import Locale
from rcnb.graphics.style import BLUE, GREEN, INK, PURPLE, RED
from rcnb.lessons import Lesson, beam, column, mechanisms, slab
from rcnb.lessons._shared import graph
from rcnb.lessons.mechanisms.joint import beam_forces, column_forces
from tests.lessons.test_lessons import pictures

EN = Locale()


def lines(svg, colour):
    """The points of each line of one colour, with y upwards."""
    found = []
    for node in ElementTree.fromstring(svg).iter():
        if node.tag.endswith("polyline") and node.get("stroke") == colour:
            found.append(np.array([pair.split(",") for pair in node.get("points").split()], float) * [1, -1])
    return found


def direction(line):
    return (line[-1] - line[0]) / np.linalg.norm(line[-1] - line[0])


def story(key, **values):
    return mechanisms.scene(key, values, EN).story


@pytest.mark.parametrize("sigma_p", [0, 3.334, 7])
def test_the_slabs_crack_crosses_the_tension_of_the_arrows_drawn(sigma_p):
    element, _ = pictures(slab.mohr_circle(rcnb.slab_punching.example(sigma_pd=sigma_p)))
    top_arrow = max(lines(element, RED), key=lambda line: line[:, 1].mean())
    right_arrow = max(lines(element, RED), key=lambda line: line[:, 0].mean())
    sign = direction(top_arrow)[0]
    assert direction(right_arrow)[1] == sign == 1  # right of the plate, the slab holds the far face up
    assert len(lines(element, GREEN)) == (2 if sigma_p else 0)

    sigma_t = 0.583 * 598 ** (2 / 3) * 0.0980665
    tau = sign * 1.005 * math.sqrt(sigma_t**2 + sigma_t * sigma_p)
    tension = np.linalg.eigh([[-sigma_p, tau], [tau, 0]])[1][:, 1]
    (crack,) = lines(element, BLUE)
    assert direction(crack) @ tension == pytest.approx(0, abs=0.003)
    assert [abs(direction(arrow) @ tension) for arrow in lines(element, PURPLE)] == pytest.approx([1, 1], abs=0.001)


def test_the_beams_crack_runs_along_the_compression_of_its_shear():
    svg = mechanisms.scene("beam", {"V": 660}, EN).panels[0].svg
    upright = [line for line in lines(svg, INK) if len(line) == 2 and line[0, 0] == line[1, 0]]
    assert [direction(line)[1] for line in sorted(upright, key=lambda line: line[0, 0])] == [1, -1]
    # Up on the left and down on the right squeezes the diagonal that rises to the right.
    assert direction(max(lines(svg, INK), key=len)) == pytest.approx([0.707, 0.707], abs=0.01)


def test_a_push_to_the_right_cracks_the_column_across_the_diagonal_that_it_stretches():
    svg = mechanisms.scene("column", {"cycles": 0.25}, EN).panels[0].svg
    assert direction(lines(svg, RED)[0]).tolist() == [1, 0]
    slopes = [np.divide(*direction(crack)) for crack in lines(svg, INK)]
    assert slopes == pytest.approx([-math.tan(math.radians(39))] * 2, abs=0.03)
    (model,) = pictures(column.strut_model(Q=300, b=500, j=400, H=400, theta=39))
    assert np.divide(*direction(lines(model, BLUE)[0])) == pytest.approx(-math.tan(math.radians(39)), abs=0.02)


@pytest.mark.parametrize(("step", "t"), [(0, 0), (0, 1), (80, 0.4), (125, 1), (-40, 0.5)])
def test_the_forces_drawn_on_the_joints_pieces_are_in_equilibrium(step, t):
    result = rcnb.joint_moment.example(step=step, t=t)
    case = result._member()
    beam_piece = [(force.size * np.array(force.direction), force.at) for force in beam_forces(case)]
    beam_piece.append((np.array([0, -result.Q]), (1250, 0)))
    column_piece = [(force.size * np.array(force.direction), force.at) for force in column_forces(case)]
    column_piece.append((np.array([-result.R, 0]), (0, 2275 / 2)))
    for piece in (beam_piece, column_piece):
        assert sum(force for force, _ in piece) == pytest.approx([0, 0], abs=1e-9)
        assert sum(x * force[1] - y * force[0] for force, (x, y) in piece) == pytest.approx(0, abs=1e-6)


def test_the_figures_tell_the_papers_numbers():
    assert "V_c = 225.8 kN" in story("beam", V=220)
    assert "at 38% of yield" in story("beam", V=300)  # (300 - 225.8) / 195.3
    assert "Failed at V_y = 421.1 kN" in story("beam")
    assert "Failed at V_c" in story("beam", V=230, p_w=0)
    assert "45.0°, and punches through at P = 837.7 kN" in story("slab", sigma_p=0)  # 85.4 tf
    assert "P_cr = 0.343" in story("shell", P_i=0.34)
    assert "0.716 mm" in story("shell")
    assert "Past P_y = 0.752" in story("shell", P_i=0.76)
    assert "93.5 kN·m" in story("joint", step=0)
    assert "144.1 kN·m" in story("joint", t=1)
    assert "upright, and is 4.9% wider" in story("column")  # 2 (0.022 - 0.002) / tan 39
    assert story("column", cycles=2) == story("column", cycles=3)


@pytest.mark.parametrize("key", mechanisms.KEYS)
def test_every_stop_of_every_slider_draws_within_its_panels(key):
    sliders = mechanisms.mechanism(key, EN).sliders
    settings = list(itertools.product(*((slider.low, slider.high) for slider in sliders)))
    for place, slider in enumerate(sliders):
        assert slider.value in slider.stops()
        assert slider.stops()[-1] == slider.high
        for stop in slider.stops():
            settings.append([stop if other == place else one.value for other, one in enumerate(sliders)])
    for number, setting in enumerate(settings):
        say = Locale("ja", "kgf") if number % 2 else EN
        scene = mechanisms.scene(key, dict(zip([one.name for one in sliders], setting, strict=True)), say)
        assert bool(re.search("[ぁ-ん]", scene.story)) == (say.lang == "ja")
        for sheet in scene.panels:
            assert not re.search(r"\b(nan|inf)\b", sheet.svg + scene.story)
            pairs = " ".join(re.findall('points="(.*?)"', sheet.svg)).split()
            points = np.array([pair.split(",") for pair in pairs], float)
            assert ((points >= 0) & (points <= [380, sheet.height])).all()


@pytest.mark.parametrize(
    ("key", "values", "message"),
    [
        ("os", {}, "Unknown mechanism 'os'"),
        ("beam", {"P": 1}, "Unknown slider 'P'"),
        ("beam", {"V": 700}, "V = 700 must be a number from 0 to 660"),
        ("beam", {"V": math.nan}, "V = nan"),
        ("beam", {"V": "1"}, "V = '1' must be a number"),
    ],
)
def test_a_wrong_setting_is_named(key, values, message):
    with pytest.raises(rcnb.InputError, match=message):
        mechanisms.draw(key, values, EN)


def test_a_slider_in_a_notebook_redraws_its_figure():
    widget = Lesson("joint_moment").mechanism()
    figure = widget.view.children[-1]
    assert "83.2 kN·m" in figure.value
    widget.sliders["step"].value = 0
    assert "93.5 kN·m" in figure.value


def test_the_figures_need_nothing_that_a_browser_lacks():
    code = (
        "import sys; from rcnb.core.units import Locale; from rcnb.lessons import mechanisms\n"
        "for key in mechanisms.KEYS: mechanisms.draw(key, {}, Locale())\n"
        "print(*{'pandas', 'plotly', 'ipywidgets', 'traitlets', 'IPython', 'scipy', 'pint'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""


def test_a_graph_puts_a_line_where_its_ticks_say():
    svg = graph(beam.strut_angle()._blocks[1]).svg
    ticks = {}
    for node in ElementTree.fromstring(svg):
        if node.get("text-anchor") == "end":
            ticks[float(node.text)] = -float(node.get("transform").split()[1].rstrip(")"))
    _, curve = lines(svg, BLUE)  # its key, then the line of a/d = 1
    assert np.interp(curve[[0, -1], 1], list(ticks.values()), list(ticks)) == pytest.approx([45, 60.84], abs=0.03)
