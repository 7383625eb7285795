"""What all commands share: odd arguments, odd streams, and the closing lines."""

import codecs
import os
import subprocess
import sys

import pytest

from rcnb.cli import streams
from tests.support.helpers import call

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and its byte arguments")
RCNB = [sys.executable, "-m", "rcnb"]
BEAM = ["b_w=300", "d=400", "a=600", "p_c=0.0214", "fc=27.8"]
HEADER = "case,b_w,d,a,p_c,fc,demand\n"
ASCII_LOCALE = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def in_shell(line, cwd, env=None):
    """`rcnb LINE` through sh, for its redirections."""
    done = subprocess.run(["sh", "-c", f'"$0" -m rcnb {line}', sys.executable], cwd=cwd, env=env, capture_output=True)
    assert b"Traceback" not in done.stderr and b"Exception ignored" not in done.stderr, done.stderr
    return done.returncode, done.stderr.decode("utf-8")


def closing_lines(rows, *options):
    done = call("calc", "beam-shear", "-", *options, stdin=(HEADER + rows).encode("utf-8"))
    return done.stderr.splitlines()[-2:]


def test_a_member_that_fails_its_check_is_not_counted_as_ok():
    assert closing_lines("B1,300,400,600,0.0214,27.8,900\n") == [
        "1 in range, 0 with a warning, 0 with no result.",
        "Against the demand: 0 OK, 1 NG.",
    ]


@pytest.mark.parametrize(
    ("rows", "english", "japanese"),
    [
        ("B1,300,400,600,0.0214,27.8,\n", "Nothing was checked, as no case has a demand.", "照査は行っていません"),
        ("B1,300,0.4,600,0.0214,27.8,90\n", "no case has both a demand and a result", "結果のそろったケースがない"),
        (
            "B1,300,400,600,0.0214,27.8,90\nB2,300,400,600,0.0214,27.8,\n",
            "1 conditional OK, 0 NG, 1 not checked",
            "未照査 1 件",
        ),
    ],
    ids=["no demand", "no result", "one of two"],
)
def test_cases_that_were_not_checked_are_counted_in_both_languages(rows, english, japanese):
    assert english in closing_lines(rows)[1]
    counts, verdicts = closing_lines(rows, "--lang", "ja")
    assert counts.startswith("範囲内") and japanese in verdicts


@posix_only
@pytest.mark.parametrize(
    ("lang", "cause"), [("en", "It seems to be case=上層梁 in Shift-JIS"), ("ja", "「case=上層梁」")]
)
def test_an_argument_in_shift_jis_is_named(lang, cause, tmp_path):
    name = os.fsdecode("case=上層梁".encode("cp932"))
    done = call("calc", "beam-shear", *BEAM, name, "--out", tmp_path / "out.csv", "--lang", lang)
    assert done.returncode == 2 and cause in done.stderr and not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform != "linux", reason="other file systems refuse such a name")
def test_a_table_with_a_name_in_shift_jis_is_read(tmp_path):
    table = tmp_path / os.fsdecode("梁.csv".encode("cp932"))
    table.write_text(HEADER + "B1,300,400,600,0.0214,27.8,90\n", encoding="utf-8")
    done = call("calc", "beam-shear", table)
    assert done.returncode == 0 and ",OK," in done.stdout


@posix_only
def test_japanese_arguments_and_file_names_work_in_an_ascii_locale(tmp_path):
    status, _ = in_shell(f"calc beam-shear {' '.join(BEAM)} case=上層梁 --out 結果.csv", tmp_path, ASCII_LOCALE)
    assert status == 0 and "上層梁" in (tmp_path / "結果.csv").read_text(encoding="utf-8")


@posix_only
@pytest.mark.slow
def test_a_japanese_case_gets_its_report_in_an_ascii_locale(tmp_path):
    (tmp_path / "beams.csv").write_text(HEADER + "上層梁,300,400,600,0.0214,27.8,90\n", encoding="utf-8")
    status, _ = in_shell("report beam-shear beams.csv --out out", tmp_path, ASCII_LOCALE)
    assert status == 0 and "上層梁" in (tmp_path / "out" / "上層梁.html").read_text(encoding="utf-8")


@posix_only
@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("calc beam-shear - <&-", 2, "standard input is closed"),
        ("models >&-", 2, "Standard output is closed"),
        ("new beam-shear beams.csv <&- >&- 2>&-", 0, ""),
    ],
)
def test_a_closed_stream_is_named_where_it_is_needed(line, status, message, tmp_path):
    done = in_shell(line, tmp_path)
    assert done[0] == status and message in done[1]
    assert (tmp_path / "beams.csv").exists() == (status == 0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_under_standard_output_is_an_error(tmp_path):
    status, message = in_shell("models > /dev/full", tmp_path)
    assert status == 2 and "Cannot write to standard output" in message


def test_a_command_finishes_its_work_after_its_reader_has_gone(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*RCNB, "flow", "slab-punching", "--out", "dowel.svg"]
    done = subprocess.run(command, cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr.strip()) == (0, b"Wrote dowel.svg.")
    assert (tmp_path / "dowel.svg").stat().st_size


def print_to_file(path, mode, text, monkeypatch):
    with path.open(mode) as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", streams._text_output(file.fileno()))
        streams.print_csv(text)
    return path.read_bytes()


def test_short_writes_lose_nothing(tmp_path, monkeypatch):
    write, text = os.write, "B1,421.14\r\n" * 5000
    monkeypatch.setattr(os, "write", lambda descriptor, content: write(descriptor, content[:1000]))
    assert print_to_file(tmp_path / "out.csv", "wb", text, monkeypatch) == text.encode("ascii")


def test_a_redirected_table_with_japanese_gets_one_byte_order_mark(tmp_path, monkeypatch):
    path, row = tmp_path / "out.csv", "上層梁,421\n"
    assert print_to_file(path, "wb", row, monkeypatch) == codecs.BOM_UTF8 + row.encode("utf-8")
    assert print_to_file(path, "ab", row, monkeypatch) == codecs.BOM_UTF8 + 2 * row.encode("utf-8")
    assert print_to_file(path, "wb", "B1,421\n", monkeypatch) == b"B1,421\n"


def test_a_pipe_gets_utf_8_and_no_mark_where_the_code_page_is_japanese():
    table = (HEADER + "上層梁,300,400,600,0.0214,27.8,90\n").encode("cp932")
    env = {**os.environ, "PYTHONIOENCODING": "cp932"}
    done = subprocess.run([*RCNB, "calc", "beam-shear", "-", "--lang", "ja"], input=table, env=env, capture_output=True)
    assert done.stdout.startswith(b"case,") and "上層梁" in done.stdout.decode("utf-8")
    assert "照査の結果" in done.stderr.decode("utf-8")
