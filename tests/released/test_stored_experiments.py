"""Experiment files of each version, and campaign results of version 2. Change none of them."""

from pathlib import Path

FOLDER = Path(__file__).with_name("experiments")


def test_a_study_of_experiments_of_each_version_runs(icosian, tmp_path):
    done = icosian("bench", FOLDER / "study.toml", "-o", "out", "--report", "--quiet")
    assert done.stdout.count("4 of 4 runs done, 0 with a fault") == 2
    assert (tmp_path / "out/version2/report/epochs-epochs.svg").exists()


def test_results_give_their_groups_epochs_and_published_figures(icosian, tmp_path):
    icosian("report", FOLDER / "campaign2", "-o", "out")
    ranking = (tmp_path / "out/ranking-both.csv").read_text()
    assert ranking == (FOLDER / "campaign2/ranking-both.csv").read_text()
    assert (tmp_path / "out/epochs-epochs.svg").exists()
    assert "Made-up figures" in (tmp_path / "out/report.md").read_text()
