"""An explorer worked as its page works it, with no browser."""

import json
import re
from html import unescape

from rcnb.explorer.panel import Panel

# Whole members that are unlike the specimens: no stirrups, no neutral axis, no T_b, no t, one segment.
WHOLE = {
    "beam-shear": {"b_w": 300, "d": 1350, "a": 2400, "p_c": "8-D29", "fc": 27, "demand": 700},
    "slab-punching": {"a": 500, "b": 200, "h": 250, "d_m": 200, "d_d": 182, "fc": 30, "p_m": "D19@125", "p_d": 0.008,
                      "demand": -300},
    "joint-moment": {"b_c": 800, "D_c": 800, "j_c": 660, "H": 3600, "b_b": 500, "D_b": 800, "j_b": 660, "L": 7000,
                     "fc": 36, "A_s": "5-D29", "f_y": 390, "demand": 1100},
    "shell-stiffness": {"r_i": 6000, "h": 300, "p_theta": "D22@150ダブル", "E_c": 28000, "f_t": 2.2, "f_y": 345,
                        "P_i": 0.15},
    "column-bulging": {"h": 300, "eps_x0": 0.03, "theta": 40},
}  # fmt: skip
# The first beam of the office job, whose utilisation is 1.122.
UB1 = {
    "b_w": 800, "h": 1400, "L_0": 4000, "cover": 50, "p_c": "7/4-D32", "p_w": "D19-2組@150", "fc": "Fc27",
    "f_y": "SD345", "f_wy": "SD345", "demand": -2990, "gamma_c": 1.3, "gamma_bc": 1.3, "gamma_bs": 1.1, "gamma_i": 1.2,
}  # fmt: skip


def words(html):
    return unescape(re.sub(r"<.*?>", "", html))


class Screen:
    def __init__(self, model, folder, **inputs):
        self.explorer = model.widget(**inputs)
        self.panel = Panel(self.explorer._state, folder)

    @property
    def page(self):
        return json.loads(self.panel.view.feed.content["page"])

    @property
    def result(self):
        return self.explorer.result

    @property
    def answer(self):
        return words(self.page["answer"])

    @property
    def notices(self):
        return words(self.page["notices"])

    @property
    def working(self):
        return words(" ".join(self.page["working"]))

    @property
    def inputs(self):
        return {one["name"]: one for group in self.page["groups"] for one in group["inputs"] + group["extra"]}

    def row(self, name, segment=0):
        return self.inputs[name]["rows"][segment]

    def control(self, action):
        return next(
            item for item in self.page["bar"] + self.page["view"] + self.page["buttons"] if item["do"] == action
        )

    def do(self, action, value=True, **more):
        self.panel.act({"do": action, "value": value, **more})

    def type(self, **texts):
        for name, text in texts.items():
            row = self.row(name)
            self.do("type", str(text), name=name, segment=row["segment"], unit=row["unit"])

    def slide(self, name, steps):
        row = self.row(name)
        slider = row["slider"]
        position = min(max(slider["position"] + steps, slider["first"]), slider["last"])
        value = float(f"{position * slider['step']:.12g}")
        self.do("slide", value, name=name, segment=row["segment"], unit=row["unit"])

    def marks(self, name):
        traces = [trace for trace in self.page["plot"]["data"] if trace.get("mode") == "markers"]
        return [(trace["x"], trace["y"]) for trace in traces if trace["name"] == name]
