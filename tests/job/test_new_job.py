"""`rcnb job new`, and the doubts of a job."""

import shutil

import pytest

import rcnb
from rcnb.system import shipped
from tests.support.helpers import call

CHECKS = ["--check", "beam-shear,railway-2023,jsce-bending", "--set", "gamma_c=1.3"]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(shipped.NOTEBOOKS / "cases" / "beam_shear_job", tmp_path / "job")


def new(folder, *options):
    done = call("job", "new", "beam-shear", "members.csv", "--forces", "loads.csv", *options, cwd=folder)
    return done.returncode, done.stderr


def test_a_new_job_leaves_its_doubt_open_until_the_user_writes_the_combinations(folder):
    assert new(folder, *CHECKS, "--out", "sub/mine.toml")[0] == 0
    path = folder / "sub" / "mine.toml"
    text = path.read_text(encoding="utf-8")
    assert text.count("TO SETTLE") == 1 and set(rcnb.Job.load(path).results()["status"]) == {"warning"}
    path.write_text(
        text.replace('# combinations."NAME" = "SUM"', 'combinations."地震" = "D + L ± E"'), encoding="utf-8"
    )
    table = rcnb.Job.load(path).results()
    assert set(table["status"]) == {"ok"} and table["demand [kN]"][0] == 260 + 140 + 1150


def test_a_job_file_is_not_written_over_or_with_a_wrong_option(folder):
    before = (folder / "job.toml").read_bytes()
    assert new(folder)[0] == 2 and (folder / "job.toml").read_bytes() == before
    for wrong in (["--form", "brief"], ["--logo", "loads.csv"], ["--check", "railway"]):
        assert new(folder, "--out", "mine.toml", *wrong)[0] == 2 and not (folder / "mine.toml").exists()


@pytest.mark.parametrize("command", [["run"], ["issue", "--revision", "A"], ["choose", "p_w"]])
def test_a_job_that_stops_is_advised_in_lines_of_its_file_and_not_in_options(folder, command):
    loads = (folder / "loads.csv").read_text(encoding="utf-8")
    two_shears = loads.replace("Axial force (kN),Shear (kN)", "Shear-y (kN),Shear-z (kN)")
    (folder / "loads.csv").write_text(two_shears, encoding="utf-8")
    done = call("job", command[0], "job.toml", *command[1:], cwd=folder)
    assert done.returncode == 2 and 'under [map]: demand = "Shear-z (kN)"' in done.stderr
    assert "--map" not in done.stderr and ".rcnb" not in done.stderr
