"""A user who works the beam's explorer in no order. What is shown is held against a direct call after every step."""

import random
import re

import pytest
from playwright.sync_api import expect

import rcnb

RANGES = {
    "b_w": (250, 900),
    "d": (450, 700),
    "a": (600, 1100),
    "fc": (21, 60),
    "f_wy": (295, 490),
    "demand": (200, 2500),
}
# Each unit that is shown, in mm, N/mm2 or kN.
SIZES = {"": 1, "mm": 1, "cm": 10, "N/mm²": 1, "kgf/cm²": 0.0980665, "kN": 1, "tf": 9.80665}
FIELDS = """() => Object.fromEntries([...document.querySelectorAll(".rcnb-input:has(input[type=text])")].map((one) => [
  one.className.match(/rcnb-input-(\\w+)/)[1], [one.querySelector("input").value, one.querySelector(".rcnb-unit").textContent]]))"""
MARK = "plot => plot.data.find((trace) => trace.marker?.symbol === 'diamond').y[0]"


class Wanderer:
    """`reload` and `leave` take the page away and bring it back; the second by a link and Back."""

    def __init__(self, page, seed, reload, leave=None):
        self.page, self.dice, self.typed = page, random.Random(seed), {}
        self.reload, self.leave = reload, leave

    def _fields(self):
        return self.page.evaluate(FIELDS)

    def _settle(self):
        expect(self.page.locator(".rcnb-explorer")).to_have_attribute("aria-busy", "false")
        expect(self.page.locator(".rcnb-input-d input")).to_be_visible()
        expect(self.page.locator(".rcnb-behind")).to_have_count(0)
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def draft(self):
        name = self.dice.choice(list(RANGES))
        size = SIZES[self._fields()[name][1]]
        text = f"{self.dice.uniform(*RANGES[name]) / size:.1f}"
        self.page.locator(f".rcnb-input-{name} input").fill(text)
        self.typed[name] = float(text) * size
        expect(self.page.locator(".rcnb-answer")).not_to_contain_text(re.compile(r"\d"))

    def type(self):
        self.draft()
        self.page.keyboard.press("Enter")

    def slide(self):
        self.page.locator(".rcnb-input-b_w .rcnb-slider").press(self.dice.choice(["ArrowLeft", "ArrowRight"]))
        self._settle()
        text, unit = self._fields()["b_w"]
        self.typed["b_w"] = float(text) * SIZES[unit]

    def switch(self):
        menu = self.page.locator(self.dice.choice([".rcnb-units select", ".rcnb-lang select"]))
        menu.select_option(index=1 - menu.evaluate("menu => menu.selectedIndex"))

    def tab(self):
        self.page.locator(".rcnb-tabs button").nth(self.dice.randrange(3)).click()

    def choose_and_undo(self):
        self.page.locator(".rcnb-specimen select").select_option("Maeda No. 8")
        self._settle()
        self.page.locator("button.rcnb-undo").click()

    def type_and_reload(self):
        self.type()
        self.reload()

    def draft_and_leave(self):
        self.draft()
        self.leave()

    def check(self):
        self._settle()
        shown = {name: float(text) * SIZES[unit] for name, (text, unit) in self._fields().items() if text}
        assert {name: shown.get(name) for name in self.typed} == pytest.approx(self.typed, rel=1e-3)
        result = rcnb.beam_shear(**shown)
        number, unit = re.search(r"= ([\d.]+) (kN|tf)", self.page.locator(".rcnb-headline").inner_text()).groups()
        assert float(number) * SIZES[unit] == pytest.approx(result.V_y, rel=2e-3)
        if "demand" in shown and abs(result.utilisation - 1) > 2e-3:
            assert result.verdict in self.page.locator(".rcnb-verdict").inner_text()
        assert number in self.page.locator(".rcnb-working").text_content()
        if self.page.locator(".rcnb-plot").is_visible():
            mark = self.page.locator(".rcnb-plot.js-plotly-plot").evaluate(MARK)
            assert mark * SIZES[unit] == pytest.approx(result.V_y, rel=2e-3)

    def wander(self):
        steps = [self.type, self.tab] * 6 + [self.switch] * 4 + [self.slide, self.choose_and_undo] * 2
        steps += [self.type_and_reload, self.draft_and_leave] if self.leave else [self.type_and_reload]
        self.dice.shuffle(steps)
        for step in steps:
            step()
            self.check()
