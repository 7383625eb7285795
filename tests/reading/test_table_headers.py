"""Which column is which input, and in what unit."""

import pytest
from pytest import approx

import rcnb
from tests.support.tables import B1, B2, HEADER, V_Y, read, strengths


@pytest.mark.parametrize("symbol", ["f'c", "Fc", "σck", "f′c (MPa)", "f_ck", "コンクリート強度", "圧縮強度 fc"])
def test_the_usual_symbols_for_concrete_strength(symbol, tmp_path):
    assert strengths(read(tmp_path, HEADER.replace("fc", symbol), B1, B2)) == V_Y


def test_a_capital_D_is_the_overall_depth_unless_all_are_capitals(tmp_path):
    both = read(tmp_path, f"{HEADER},D", f"{B1},450")
    assert (strengths(both), both["D"][0]) == (V_Y[:1], "450")
    with pytest.raises(rcnb.FileError, match=r'overall depth.*--map "d=D"'):
        read(tmp_path, HEADER.replace(",d,", ",D,"), B1)
    assert strengths(read(tmp_path, HEADER.replace(",d,", ",D,"), B1, map={"d": "D"})) == V_Y[:1]
    assert strengths(read(tmp_path, HEADER.upper(), B1)) == V_Y[:1]


@pytest.mark.parametrize("header", ["p_ww", "wp", "p_w2", "stirup ratio", "p_w [kN]"])
def test_a_near_miss_never_falls_back_to_the_default(header, tmp_path):
    with pytest.raises(rcnb.FileError, match=r"column G .* looks like p_w.*--map"):
        read(tmp_path, HEADER.replace("p_w", header), B1)


def test_the_user_may_say_that_a_near_miss_is_something_else(tmp_path):
    assert strengths(read(tmp_path, HEADER.replace("p_w", "p_ww"), B2, map={"p_w": ""})) == V_Y[1:]


@pytest.mark.parametrize("second", ["f'c", "fc", "fc [kgf/cm2]", "concrete strength"])
def test_two_columns_for_one_input_are_an_error(second, tmp_path):
    with pytest.raises(rcnb.FileError, match="two columns for fc"):
        read(tmp_path, f"{HEADER},{second}", f"{B1},30")


def test_all_faults_of_the_columns_come_in_one_run(tmp_path):
    with pytest.raises(rcnb.FileError, match=r"(?s)two columns for fc.*looks like p_w.*no column for a "):
        read(tmp_path, "b_w,d,p_c,fc,f'c,p_ww", "300,400,0.02,28,30,0.004")


def test_all_unreadable_cells_come_in_one_run(tmp_path):
    with pytest.raises(rcnb.InputError, match=r"Row 3, column C: d = '4OO'.*\nRow 5, column F: fc = 'tbd'"):
        read(tmp_path, "Beams", HEADER, B1.replace("400", "4OO"), "", B2.replace("28.6", "tbd"))


def test_map_names_any_column_and_set_fills_every_row(tmp_path):
    options = {"map": {"fc": "fcm,cyl", "p_c": "ratio 1 [%]"}, "set": {"b_w": "30 cm"}}
    assert strengths(read(tmp_path, 'case,d,a,ratio 1,"fcm,cyl"', "B2,400,400,2.14,28.6", **options)) == V_Y[1:]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"map": {"fc": "strength"}}, "no columns are headed 'strength'"),
        ({"map": {"fcc": "fc"}}, "Did you mean fc"),
        ({"set": {"fc": "high"}}, "not a number"),
        ({"set": {"fc": 24}, "map": {"fc": "fc"}}, "both --map and --set"),
        ({"decimal": "dot"}, "decimal mark"),
        ({"sheet": 1}, "has no sheets"),
    ],
)
def test_a_wrong_option_is_named(options, words, tmp_path):
    with pytest.raises((rcnb.FileError, rcnb.InputError), match=words):
        read(tmp_path, HEADER, B1, **options)


def test_us_customary_and_metric_gravity_units(tmp_path):
    found = read(tmp_path, "b_w [in],d (ft),a,p_c,fc [psi],f_wy [ksi],demand [tf]", "12,2,90 cm,2%,4000,60,10")
    expected = [304.8, 609.6, 900, 0.02, 27.579, 413.685, 98.0665]
    assert list(found.iloc[0, 1:]) == approx(expected, rel=1e-5)


def test_a_unit_in_the_cell_wins_over_the_header(tmp_path):
    assert list(read(tmp_path, "b_w,d [cm],a,p_c,fc", "300,40,400,0.02,28", "300,0.5 m,400,0.02,28")["d"]) == [400, 500]


def test_a_unit_stated_in_the_title_is_not_missed(tmp_path):
    assert list(read(tmp_path, "Units: cm", "b_w,d,a,p_c,fc", "30,40,60,0.02,28").iloc[0, 1:4]) == [300, 400, 600]


def test_steel_as_bars(tmp_path):
    found = read(tmp_path, "b_w,d,a,主鉄筋,stirrups,fc,f_wy", "300,400,600,4-D29,2-D13@100,27.8,390")
    assert (found["p_c"][0], found["p_w"][0]) == approx((4 * 642.4 / (300 * 400), 2 * 126.7 / (300 * 100)))
    assert read(tmp_path, "b_w,d,a,A_s,fc", "300,400,600,2400,28")["p_c"][0] == approx(0.02)


def test_bars_beside_a_ratio_must_agree_with_it(tmp_path):
    assert strengths(read(tmp_path, f"{HEADER},main bars", f"{B1},4-D29")) == V_Y[:1]
    with pytest.raises(rcnb.FileError, match=r"two columns for p_c.*differ in row 2"):
        read(tmp_path, f"{HEADER},main bars", f"{B1},4-D22")


BEAM, WALL = ("b,d,a,fc", "300,400,600,27.8"), ("ri,p_theta,Ec,ft,fy,Pi", "700,0.0158,29600,2.4,333,0.46")
SURVEY = ("theta,delta_w0", "40,18")


def extended(folder, base, header, row, model=rcnb.beam_shear, above=()):
    return read(folder, *above, f"{base[0]},{header}", f"{base[1]},{row}", model=model)


@pytest.mark.parametrize(
    ("model", "base", "header", "row", "words"),
    [
        (rcnb.beam_shear, BEAM, "ρw (%),ρv (%),As,fyt", "1.0,0.2,1200,420", "two columns for p_w"),  # ACI's ρw
        (rcnb.beam_shear, BEAM, "ρw (%),As,fyt", "1.0,1200,420", "equals the tension steel"),
        (rcnb.beam_shear, BEAM, "p (%),pc (%)", "2.14,1", "two columns for p_c"),
        (rcnb.beam_shear, BEAM, "ρ' (%)", "1", "p_c"),
        (rcnb.beam_shear, ("b,d,fc", "300,400,28"), "Av,pt", "400,0.02", "no column for a "),
        (rcnb.beam_shear, BEAM, "pt,Shear links", "0.02,0.004", "looks like p_w"),
        (rcnb.beam_shear, BEAM, "pt,Bügel", "0.02,2-D13@150", "looks like p_w"),
        (rcnb.beam_shear, BEAM, "pt,W1,fyt", "0.02,0.004,345", "no effect without p_w"),
        (rcnb.shell_stiffness, WALL, "H,t", "2000,100", "two columns for h"),
        (rcnb.shell_stiffness, WALL, "h,評価式", "100,silo", "looks like law"),
        (rcnb.column_bulging, SURVEY, "h,b,D", "200,400,600", "two columns for B"),
    ],
)
def test_a_column_that_may_be_something_else_is_asked_about(model, base, header, row, words, tmp_path):
    with pytest.raises(rcnb.FileError, match=words):
        extended(tmp_path, base, header, row, model)


def test_primed_symbols_are_the_compression_steel_and_pass_through(tmp_path):
    found = extended(tmp_path, BEAM, "d',As',As", "50,1000,2400")
    assert (found["d"][0], found["p_c"][0], found["As'"][0]) == (400, approx(0.02), "1000")


@pytest.mark.parametrize(
    ("header", "row"), [("Aw,s", "253.4,150"), ("Aw (cm2),s (cm)", "2.534,15"), ("あばら筋,ピッチ", "2-D13,150")]
)
def test_a_spacing_may_have_a_column_of_its_own(header, row, tmp_path):
    assert extended(tmp_path, BEAM, f"pt,fwy,{header}", f"0.02,345,{row}")["p_w"][0] == approx(253.4 / 300 / 150)


@pytest.mark.parametrize("title", ["寸法はcm", "Dimensions: cm", "Alle Maße in cm"])
def test_a_title_may_state_the_unit_of_length(title, tmp_path):
    assert extended(tmp_path, BEAM, "pt", "0.02", above=[title])["d"][0] == 4000


@pytest.mark.parametrize(("title", "words"), [("Beams (cm)", "speaks of cm"), ("pw = 0.48 %", "seems to give p_w")])
def test_what_a_title_only_hints_at_is_asked_about(title, words, tmp_path):
    with pytest.raises(rcnb.FileError, match=words):
        extended(tmp_path, BEAM, "pt", "0.02", above=[title])


def test_a_row_of_units_may_have_dittos_and_not_gaps(tmp_path):
    assert list(read(tmp_path, "b,d,a,pt,fc", "in.,〃,〃,%,ksi", "10,20,30,2,4").iloc[0, 1:4]) == [254, 508, 762]
    with pytest.raises(rcnb.FileError, match=r"column B \('d'\) has no unit"):
        read(tmp_path, "b,d,a,pt,fc", "(cm),,,(%),(MPa)", "100,160,240,2,28")


def test_subtotals_and_storeys_do_not_swell_a_columns_total(tmp_path):
    lines = (
        "階,柱,区間,h,eps_x0,theta",
        "1F,C1,1,200,0.03,40",
        ",C1,2,200,0.03,40",
        ",C1,計,400,0.06,40",
        "2F,C1,1,200,0.03,40",
    )
    with pytest.warns(UserWarning, match="row 4"):
        assert list(read(tmp_path, *lines, model=rcnb.column_bulging)["case"]) == ["1F C1", "1F C1", "2F C1"]
