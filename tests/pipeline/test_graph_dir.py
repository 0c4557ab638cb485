from pathlib import Path

from chance_pareto.pipeline.graph_dir import find_local


def test_local_files_are_found_in_a_fixed_order(tmp_path: Path) -> None:
    for decoy in ("toy.png", "toy.txt.part", "toy2.txt", "toy.costs.csv"):
        (tmp_path / decoy).touch()
    assert find_local(tmp_path, "toy") is None
    assert find_local(tmp_path / "absent", "toy") is None
    for better in ("toy.zip", "toy.graphml", "toy.mtx.gz", "TOY.txt.gz", "toy.txt"):
        (tmp_path / better).touch()
        assert find_local(tmp_path, "toy") == tmp_path / better
