"""Making notebooks by hand, and reading PDF and Word files back."""

import io
import unicodedata
import zipfile
from xml.etree import ElementTree

from PIL import Image
from pypdf import PdfReader

from rcnb import models

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


def markdown(source):
    return {"cell_type": "markdown", "source": source}


def outputs(*bundles):
    return {
        "cell_type": "code",
        "source": "",
        "outputs": [{"output_type": "display_data", "data": one} for one in bundles],
    }


def notebook(*cells):
    return {"cells": list(cells)}


def showcase(model):
    return model.example(models.load(model.name).showcase.name)


def squeezed(text):
    """Without spaces and line ends, and with the letters of formulas as plain ones."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def pages_of(content):
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]


def part(content, name="word/document.xml"):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read(name))


def text_of(content):
    return "\n".join(pages_of(content)) if content.startswith(b"%PDF") else "".join(part(content).itertext())


def pictures_in(content):
    """The size in pixels of each picture that is not drawn as vectors."""
    if content.startswith(b"%PDF"):
        return [picture.image.size for page in PdfReader(io.BytesIO(content)).pages for picture in page.images]
    archive = zipfile.ZipFile(io.BytesIO(content))
    return [Image.open(archive.open(name)).size for name in archive.namelist() if name.startswith("word/media/")]
