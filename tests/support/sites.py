"""What the tests of `rcnb site` and its benchmark share."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

MARKUP = "<img src=x onerror=alert(1)></script><!--"
# A model with no lesson, drawing or practice numbers, a unit that needs pint, and markup wherever it has words.
OWN_MODEL = f"""
from rcnb.define import Definition

WORDS = {MARKUP!r}
m = Definition("span", title="Span " + WORDS, source="Statics " + WORDS)
w = m.input("w", "kN/m", "load " + WORDS, limits=(0.1, 1000))
L = m.input("L", "mm", "span", limits=(100, 50_000))
M = m.step("M", w * L**2 / 8, "kN*m", "moment " + WORDS)
m.answer(M)
m.warn(L > 9000, "A long span " + WORDS)
m.limit("One span " + WORDS)
m.example("First " + WORDS, inputs={{"w": 10, "L": 6000}}, expect={{"M": "45.0"}}, origin="illustrative")
"""


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def served(folder):
    """The address of `folder` on a plain server on loopback."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def write_site(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder
