import copy
import csv

import pytest
import yaml

from chance_pareto import InputError
from chance_pareto.pipeline.config import checked_config
from chance_pareto.pipeline.grids import cells_of

from problems import ROOT
from workspace import SMALL

SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())


def test_the_paper_study_is_the_published_grid():
    config = checked_config(yaml.safe_load((ROOT / "config.yaml").read_text()), SCHEMA)
    cells = cells_of(config["studies"]["paper"], config)
    with (ROOT / "src/chance_pareto/report/published.csv").open() as file:
        published = [row[:7] for row in csv.reader(file)][1:]
    assert sorted([str(field or "") for field in cell] for cell in cells) == sorted(published)
    assert {(grid["runs"], grid["iterations"]) for grid in cells.values()} == {(30, 1_500_000)}


def with_study(text):
    config = copy.deepcopy(SMALL)
    config["studies"]["s"] |= yaml.safe_load(text)
    return config


def test_names_that_yaml_reads_as_dates():
    config = with_study("graphs: [2024-01-01]")
    config["graphs"] = yaml.safe_load("2024-01-01: {generate: {vertices: 9}}")
    assert list(checked_config(config, SCHEMA)["graphs"]) == ["2024-01-01"]


def test_numbers_that_yaml_reads_as_text():
    config = checked_config(with_study("{chance: [{alpha: 1e-3}], iterations: 1.5e6}"), SCHEMA)
    ((cell, grid),) = cells_of(config["studies"]["s"], config).items()
    assert (cell.alpha, cell.samples, repr(grid["iterations"])) == (0.001, 1000, "1500000")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("budget: [5]", "studies.s: unknown key 'budget'. Did you mean 'budgets'"),
        ("chance: [{alhpa: 0.1}]", r"chance\[0\]: unknown key 'alhpa'"),
        ("chance: [{alpha: 1}]", "alpha: 1 is not a number strictly between 0 and 1"),
        ("chance: [{alpha: .nan}]", "strictly between 0 and 1"),
        ("chance: [{alpha: 0.1, samples: [0]}]", "0 is not a whole number"),
        ("methods: [{algorithm: nsga, evaluator: exact}]", "unknown algorithm 'nsga'"),
        ("methods: [{algorithm: gsemo, evaluator: cernoff}]", "Did you mean 'chernoff'"),
        ("budgets: [half]", "'half' is neither a number nor arithmetic"),
        ("graphs: [c]", "unknown graph 'c'"),
        ("weights: [idd]", "unknown weights 'idd'"),
        ("runs: 2.5", "2.5 is not a positive whole number"),
        ("runs: 1e9", "more than 1,000,000 runs"),
        ("more_grids: [{runs: 9}]", "different iterations or runs"),
    ],
)
def test_mistakes_are_named(change, message):
    with pytest.raises(InputError, match=message):
        checked_config(with_study(change), SCHEMA)


@pytest.mark.parametrize(
    ("entry", "absent", "message"),
    [
        ({"include": [True]}, [], "put it in quotes"),
        ({"kind": "point"}, [], "Did you mean 'points'"),
        ({"kind": "points"}, [], "give distances or points and a radius"),
        ({"max_items": -1}, [], "max_items: -1 is not a whole number from 0"),
        ({}, ["weights", "budgets"], "max_items for each graph"),
        ({"max_items": 2}, ["weights"], "budgets need weights"),
    ],
)
def test_mistakes_in_a_graphs_options_are_named(entry, absent, message):
    study = {key: value for key, value in SMALL["studies"]["s"].items() if key not in absent}
    with pytest.raises(InputError, match=message):
        checked_config({"graphs": {"a": {"path": "a"} | entry}, "studies": {"s": study}}, SCHEMA)


@pytest.mark.parametrize("name", ["cache", "reference", "search", "../up"])
def test_a_study_cannot_take_a_reserved_place(name):
    with pytest.raises(InputError, match="not a free name"):
        checked_config(SMALL | {"studies": {name: SMALL["studies"]["s"]}}, SCHEMA)
