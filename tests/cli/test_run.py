"""`gengof test`: its answers against published values and SciPy, its report and its refusals."""

import dataclasses
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy import stats

import gengof

X = np.random.default_rng(6).gamma(2, 3, 60)
COLUMN = "\n".join(["wait", *map(str, X)])


@pytest.mark.parametrize(
    ("arguments", "published", "tolerance"),
    [  # the sources are in data/SOURCES.md
        ("turtles.csv --period 360", 1.19242, 5e-6),
        ("icu_arrivals.csv --column time --period 24", 1.3810, 5e-5),
        ("zar_two_sample.csv --by sample --period 360", 0.14574315, 5e-9),
        ("paper_smoothness.csv --by laboratory --variant published", 8.3559, 5e-5),
    ],
)
def test_published_statistics(shell, arguments, published, tolerance):
    result = shell.json(f"test data/{arguments}")
    assert result["statistic"] == pytest.approx(published, abs=tolerance)


def test_a_given_law_agrees_with_scipy(shell):
    expected = stats.cramervonmises(X, stats.gamma(a=2, scale=3).cdf)
    result = shell.json("test --null 'gamma(a=2, scale=3)' --family cvm", COLUMN)
    assert result["statistic"] == pytest.approx(expected.statistic, rel=1e-10)
    assert result["pvalue"] == pytest.approx(expected.pvalue, abs=1e-4)


def test_known_parameters_stay_fixed(shell):
    shape, _, scale = stats.gamma.fit(X, floc=0)
    fitted = shell.json("test --fit gamma --known loc=0 --resamples 99", COLUMN)["parameters"]
    assert (fitted["a"], fitted["scale"]) == pytest.approx((shape, scale), rel=1e-6)


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ("--period 2pi --order 1,2", {"period": 2 * np.pi, "order": (1, 2)}),
        ("--fit norm --order 2", {"fit": "norm", "order": 2}),
        ("--fit norm --method limit", {"fit": "norm", "method": "limit"}),
        (
            "--period 7 --method simulation --seed 5 --resamples 1e3",
            {"period": 7, "method": "simulation", "rng": 5, "n_resamples": 1000},
        ),
    ],
)
def test_flags_mean_what_the_arguments_of_the_library_do(shell, flags, arguments):
    expected, result = gengof.one_sample(X, **arguments), shell.json(f"test {flags}", COLUMN)
    assert (result["statistic"], result["pvalue"]) == tuple(expected)


def test_a_simulation_without_a_seed_is_repeatable(shell):
    command = "test --period 7 --method simulation"
    assert shell(command, COLUMN).stdout == shell(command, COLUMN).stdout


def test_the_resolution_settles_the_warning_of_ties(shell):
    command = "test data/bee_dances.csv --period 360"
    assert "--resolution, which may be 10" in shell(command).stderr
    assert shell(f"{command} --resolution 10").stderr == ""


def test_a_workbook_a_european_file_and_a_pipe_give_one_answer(shell):
    book = openpyxl.Workbook()
    for row in [["Waits"], [], ["site", "Wait "], *(["a", x] for x in X.round(6))]:
        book.active.append(row)
    book.save("waits.xlsx")
    rows = [f"Köln;{x:.6f}".replace(".", ",") for x in X]
    Path("waits.csv").write_bytes("\r\n".join(["Ort;WAIT", *rows]).encode("cp1252"))
    piped = "\n".join(f"{x:.6f}" for x in X).encode("utf-16")
    answers = [
        shell.json(f"test {source} --null 'expon(scale=6)'", piped)
        for source in ("waits.xlsx --column wait", "waits.csv", "-")
    ]
    assert len({(each["n"], each["statistic"]) for each in answers}) == 1


def test_json_holds_the_fields_of_the_result_and_the_missing(shell):
    result = shell.json("test data/penguins.csv --column body_mass_g --by sex --method limit")
    fields = {field.name for field in dataclasses.fields(gengof.TestResult)}
    assert fields - result.keys() == {"effective_n"}  # which only a series has
    assert (result["groups"], result["n"]) == (["male", "female"], [168, 165])
    assert (result["n_missing"], result["format_version"]) == (11, 1)
    assert "9 values with no label" in result["warnings"][0]


def test_json_stays_valid_with_an_infinite_statistic(shell):
    result = shell.json("test --null 'expon(scale=2)'", "-1\n2\n3.5\n")
    assert (result["statistic"], result["pvalue"]) == ("Infinity", 0)


def test_a_missing_value_code_is_pointed_out_and_then_left_out(shell):
    data = COLUMN + "\nNA\n-999\n-999"
    outcome = shell("test --fit norm --method limit", data)
    assert (outcome.exit_code, "--missing=-999" in outcome.stderr) == (0, True)
    assert "62 values used, 1 missing" in outcome.stdout
    outcome = shell("test --fit norm --method limit --missing -999", data)
    assert ("60 values used, 3 missing" in outcome.stdout, outcome.stderr) == (True, "")


def test_clock_times_on_another_circle_raise_a_warning(shell):
    assert "--period 24" in shell("test data/icu_arrivals.csv --column time --period 360").stderr


def test_the_flags_that_messages_ask_for_reach_the_reader(shell):
    data = "junk 1\nMaß|y\nfurlongs|\n1,234|2\n2,5|3\n7|4\n9|9\n".encode("cp850")
    flags = "--encoding cp850 --delimiter '|' --decimal , --header 2 --lines 4:6 --column 1"
    result = shell.json(f"test {flags} --family cvm --null 'norm(3, 2)'", data)
    expected = stats.cramervonmises([1.234, 2.5, 7], stats.norm(3, 2).cdf).statistic
    assert (result["column"], result["statistic"]) == ("Maß", pytest.approx(expected))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv", "absent.csv: No such file"),
        ("data", "data: "),
        ("data/penguins.csv", "choose with --column"),
        ("", "Name a distribution with --null, fit one with --fit"),
        ("--null norm", "--null 'norm(loc=..., scale=...)', or estimate them with --fit norm"),
        ("--null 'norm(0, -1)'", "invalid parameters"),
        ("--null 'norm(0, 1)' --fit norm", "not both"),
        ("--fit normal", "--fit norm?"),
        ("--fit 'norm(0, 1)'", "bare name"),
        ("--fit gamma --known loc", "NAME=VALUE"),
        ("--fit gamma --known loc=0 --known loc=1", "twice"),
        ("--known loc=0", "--known needs --fit"),
        ("--variant published", "--variant needs --by"),
        ("--by g --resolution 1", "takes no --resolution"),
        ("--period 0", "positive"),
        ("--period 360 --family ad", "with --period"),
        ("--order 3-1", "whole numbers"),
        ("--order 0", "whole numbers"),
        ("--seed -1", "--seed"),
        ("--header 3 --lines 2:", "below --header"),
        ("--lines 5:2", "FIRST"),
        ("--delimiter ab", "one character"),
        ("--colum x", "--column"),
    ],
)
def test_bad_input_gets_a_short_message(shell, arguments, message):
    assert message in shell.error(f"test {arguments}", COLUMN)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--resamples 1e9", "over the limit of 100,000,000"),
        ("--family watsn", "'watson'"),
        ("--plot out.jpg", ".png, .pdf, .svg"),
        ("--plot nowhere/out.png", "does not exist"),
    ],
)
def test_a_bad_flag_is_refused_before_the_file_is_opened(shell, flags, message):
    assert message in shell.error(f"test absent.csv {flags}")


def test_a_series_is_offered_its_flag_and_takes_it(shell):
    command = "test data/el_nino.csv --column anomaly --fit norm"
    assert "give --dependent" in shell(command).stderr
    anomalies = np.loadtxt("data/el_nino.csv", delimiter=",", skiprows=1, usecols=3)
    expected = gengof.one_sample(anomalies, fit="norm", dependent=True)
    found = shell.json(f"{command} --dependent")
    assert (found["pvalue"], found["effective_n"]) == (expected.pvalue, expected.effective_n)
    assert not found["warnings"]
    counted = "test data/doctor_visits.csv --column visits --counts records --fit poisson"
    assert "frequency table" in shell.error(f"{counted} --dependent")
