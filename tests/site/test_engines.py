"""One explorer, from a disk, in the engines of Firefox and Safari. test_site_browser.py has Chromium."""

import pytest

from rcnb import models
from rcnb.core.units import Locale
from rcnb.site.pages import SitePages
from tests.support import engines
from tests.support.sites import write_site

pytestmark = pytest.mark.slow
PATIENCE = 180  # seconds; only a failure waits this long


@pytest.fixture(scope="module")
def address(runtime_files, tmp_path_factory):
    files = SitePages([models.load("beam_shear")], Locale()).files(runtime_files)
    return (write_site(tmp_path_factory.mktemp("engines"), files) / "beam-shear.html").as_uri()


@pytest.mark.parametrize("engine", [engines.firefox, engines.webkit], ids=["Firefox", "WebKit"])
def test_an_explorer_computes_plots_and_copies_its_link(engine, address):
    from selenium.webdriver import Keys
    from selenium.webdriver.support.wait import WebDriverWait

    def text(selector):
        return driver.execute_script("return document.querySelector(arguments[0])?.textContent ?? ''", selector)

    def wait_for(words):
        WebDriverWait(driver, PATIENCE).until(lambda _: words in text(".rcnb-headline") or text(".site-reason"))
        assert text(".site-reason") == ""

    with engine() as driver:
        driver.get(f"{address}#fc=30")
        wait_for("426.9 kN")  # 225.8 (30/27.8)^(1/3) + 195.3
        WebDriverWait(driver, PATIENCE).until(lambda _: driver.find_elements("css selector", ".rcnb-plot .trace"))
        field = driver.find_element("css selector", ".rcnb-input-b_w input")
        field.send_keys(Keys.END, Keys.BACKSPACE * 3, "600", Keys.ENTER)
        wait_for("853.9 kN")  # twice that
        driver.find_element("css selector", "button.rcnb-copy").click()
        WebDriverWait(driver, PATIENCE).until(lambda _: text(".rcnb-saved") == "The link is copied.")
        assert driver.current_url.endswith("#_v=2&fc=30&b_w=600&_end=1")
