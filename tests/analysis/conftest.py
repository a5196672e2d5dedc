import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "analysis"))


@pytest.fixture
def report(tmp_path, monkeypatch, capsys):
    """Runs paretopath-report in this process, which spares loading Matplotlib each time. Returns what it printed."""
    from paretopath_report.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["paretopath-report", *map(str, arguments)])
        status, printed = main(), "".join(capsys.readouterr())
        assert status == code, printed
        return printed

    return run


@pytest.fixture
def measured(program, tmp_path, monkeypatch):
    """measured(NAME, STUDY, OPTION...) makes the result NAME.h5, in the folder that the test then works in."""
    monkeypatch.chdir(tmp_path)

    def run(name, study, *options):
        (tmp_path / "study.toml").write_text(study)
        program("paretopath-sweep")("study.toml", "-o", f"{name}.h5", "--threads", 1, *options)
        return tmp_path / f"{name}.h5"

    return run
