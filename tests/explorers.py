"""An explorer worked as its page works it, with no browser."""

import re
from html import unescape

from rcnb.explorer.panel import Panel


def words(html):
    return unescape(re.sub(r"<.*?>", "", html))


class Screen:
    def __init__(self, model, folder, **inputs):
        self.explorer = model.widget(**inputs)
        self.panel = Panel(self.explorer._state, folder)

    @property
    def page(self):
        return self.panel.view.feed.content

    @property
    def result(self):
        return self.explorer.result

    @property
    def answer(self):
        return words(self.page["answer"])

    @property
    def working(self):
        return words(" ".join(self.page["working"]))

    @property
    def inputs(self):
        return {one["name"]: one for group in self.page["groups"] for one in group["inputs"] + group["extra"]}

    def row(self, name, segment=0):
        return self.inputs[name]["rows"][segment]

    def control(self, action):
        return next(item for item in self.page["bar"] + self.page["buttons"] if item["do"] == action)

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
        return [(trace["x"], trace["y"]) for trace in self.page["plot"]["data"] if trace["name"] == name]
