"""The manual's examples do what it says, and its links lead somewhere."""

import json
import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
MISSING_FILE = "No such file|no such file|there is no (file|folder)"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def for_pages_with(language):
    return pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, language)], ids=lambda page: page.name)


@pytest.fixture
def run(bin_folder, tmp_path):
    """Runs a command in a folder that has `inputs`, with the programs on the PATH."""
    (tmp_path / "inputs").symlink_to(ROOT / "inputs")
    (tmp_path / "site.sh").write_text(f"BIN='{bin_folder}'\n")
    variables = {"PATH": f"{bin_folder}:{os.environ['PATH']}", "PARETOPATH_SITE": str(tmp_path / "site.sh")}
    keywords = {"cwd": tmp_path, "env": os.environ | variables, "input": "", "capture_output": True, "text": True}
    return lambda *command: subprocess.run(command, timeout=240, **keywords)


def without_times(text):
    return re.sub(r'[\d.]+ [µm]?s\)|"seconds": [^,]+', "", text)


def exit_code_for(command, shown):
    """The code that the manual's table of statuses gives to this output."""
    if re.search(r"^paretopath[\w-]*: ", shown, re.M):
        return 2
    statuses = set(re.findall(r'(?:^From .*?: |"status": ")(\w+)', shown, re.M))
    if statuses & {"partial", "unknown"}:
        return 3
    return int(shown.startswith("Nothing was changed") or ("no_path" in statuses and "--queries" not in command))


@for_pages_with("console")
def test_the_sessions_print_what_is_shown(page, run):
    session = "".join(blocks(page, "console"))
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", session, re.M):
        done = run("bash", "-o", "pipefail", "-c", command)
        assert without_times(done.stdout + done.stderr) == without_times(shown), command
        assert done.returncode == exit_code_for(command, shown), command


def commands_in(block, folder):
    """The words of each command, as bash expands them. None of the commands is run."""
    prelude = 'command_not_found_handle() { printf -v words "%s\\t" "$@"; echo "$words" >>commands; }\n'
    for name in {"source", *re.findall(r"[\w.-]*/[\w./-]+", block)}:  # bash looks for these without the PATH
        prelude += f'{name}() {{ command_not_found_handle {name} "$@"; }}\n'
    (folder / "commands").write_text("")
    bash = [shutil.which("bash"), "-e", "-c", prelude + block]
    done = subprocess.run(bash, cwd=folder, env={"PATH": "/nowhere"}, capture_output=True, text=True)
    assert done.returncode == 0 and not done.stderr, block + done.stderr
    return [line.split("\t")[:-1] for line in (folder / "commands").read_text().splitlines()]


def rehearsal_of(program, *words):
    """The command in a form that checks its arguments and does little work, or None if it has no such form."""
    words = [word.replace("=LIMIT", "=1") for word in words]
    if program == "paretopath" and words[0] == "generate" and "--nodes" in words:
        words[words.index("--nodes") + 1] = "100"
    if program == "paretopath-sweep" and not {"--project", "--write-graph", "--dry-run"} & set(words):
        return [program, *words, "--check"]
    if program == "paretopath-bench":
        return [program, *words, "--benchmark_list_tests"]
    if program == "paretopath-profile":
        return ["paretopath", *words]
    if program.startswith("jobs/") or program == "scripts/reproduce":
        return [ROOT / program, "--dry-run", *words]
    return [program, *words] if program.startswith("paretopath") else None


@for_pages_with("sh")
def test_the_commands_are_understood(page, run, tmp_path, tmp_path_factory):
    """Many of them need a cluster, hours, or files from elsewhere. So each may fail only for want of such a file."""
    presets = [preset["name"] for preset in json.loads((ROOT / "CMakePresets.json").read_text())["configurePresets"]]
    for block in blocks(page, "sh"):
        for words in commands_in(block, tmp_path_factory.mktemp("block")):
            for word in words:
                if re.match(r"(\./)?(analysis|inputs|jobs|python|scripts|tests)\b(?!.*site\.sh)", word) and "/" in word:
                    assert (ROOT / word.split("::")[0]).exists(), word
            if "--preset" in words:
                assert words[words.index("--preset") + 1] in presets, words
            if (command := rehearsal_of(*words)) is None:
                continue
            if command[0] == "paretopath-simulate" and run("which", command[0]).returncode != 0:
                continue  # it is built only where SimGrid is
            done = run(*command)
            lacks_a_file = done.returncode == 2 and re.search(MISSING_FILE, done.stderr)
            assert done.returncode == 0 or lacks_a_file, f"{words}: {done.stderr}"
            for made in set(tmp_path.iterdir()) - {tmp_path / "inputs", tmp_path / "site.sh"}:
                made.unlink()  # it is smaller than the next command expects


@for_pages_with("toml")
def test_the_studies_are_valid(page, run, tmp_path):
    """A block without a [[case]] shows some keys of one, and is given the others."""
    others = {
        "name": '"c"',
        "generate": '{ model = "barabasi", nodes = 100 }',
        "criteria": '["delay", "cost"]',
        "queries": "{ count = 1 }",
    }
    for block in blocks(page, "toml"):
        keys = tomllib.loads(block)
        opening = "".join(f"{key} = {value}\n" for key, value in others.items() if key not in keys)
        (tmp_path / "study.toml").write_text(block if "case" in keys else f"[[case]]\n{opening}{block}")
        done = run("paretopath-sweep", "study.toml", "--dry-run", "--allow-commands")
        assert done.returncode == 0, block + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
