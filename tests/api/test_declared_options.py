"""`solve`, the command and the docs agree with the options' declarations."""

import inspect
import re

import pytest

from chance_pareto import InputError, solve
from chance_pareto.cli import main
from chance_pareto.model.request import Request
from chance_pareto.options import options_of
from chance_pareto.search.choices import Search

from problems import ROOT

GROUPS = [*Request.__annotations__.values(), Search]
OPTIONS = {name: option for group in GROUPS for name, option in options_of(group).items()}
OF_THE_CALL = ["problem", "trace", "progress"]  # they change no answer


def test_solve_takes_each_option_once_with_its_default():
    declared = [pair for group in GROUPS for pair in group._field_defaults.items()]
    declared.remove(("certify", None))  # of the costs, and of the search too
    parameters = inspect.signature(solve).parameters
    taken = [(name, found.default) for name, found in parameters.items() if name not in OF_THE_CALL]
    assert sorted(taken) == sorted(declared)


def test_solve_explains_each_argument():
    explained = re.findall(r"^    ([a-z_]+): ", inspect.getdoc(solve), re.M)
    assert sorted(explained) == sorted([*OPTIONS, *OF_THE_CALL])


def test_each_option_is_a_flag(capsys):
    with pytest.raises(SystemExit):
        main(["solve", "--help"])
    flags = {
        flag.replace("-", "_") for flag in re.findall(r"  --([a-z-]+)", capsys.readouterr().out)
    }
    assert OPTIONS.keys() - flags == {"items"}  # which go with a Python function


def test_the_docs_name_each_key_of_the_config():
    page = (ROOT / "docs/configuration.md").read_text()
    keys = [name for name, option in OPTIONS.items() if option.form.schema]
    assert [name for name in keys if not re.search(rf"[`{{ ]{name}[`,}}]", page)] == []


@pytest.mark.parametrize(
    "name", [name for name, one in OPTIONS.items() if "type" in (one.form.flag or ())]
)
def test_a_value_of_the_wrong_kind_is_named(name):
    with pytest.raises(InputError, match=f"^{name} must be .*, not 'many'"):
        solve([(1, 2)], **{"max_items": 1, name: "many"})
