import os
from urllib.parse import urlsplit

import pytest
from hypothesis import HealthCheck, settings

from rcnb import FileError
from rcnb.site import runtime
from tests.support.helpers import OFFLINE_BROWSER, chromium

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def runtime_files():
    try:
        return runtime.files(download=False)
    except FileError:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("the browser's runtime is not in the cache; `rcnb site` fetches it")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = chromium()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE_BROWSER)


@pytest.fixture
def page(browser):
    """A page that can reach only files and loopback. `page.blocked` and `page.errors` list what went wrong."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.blocked, page.errors = [], []

    def is_outside(url):
        return urlsplit(url).scheme in ("http", "https") and urlsplit(url).hostname not in ("127.0.0.1", "localhost")

    def block(route):
        page.blocked.append(route.request.url)
        route.abort()

    page.route(is_outside, block)
    page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    yield page
    page.close()
