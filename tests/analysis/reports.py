"""What the tests of the report share."""

import base64
import csv
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import h5py

STUDY = """[[case]]
name = "c"
generate = { model = "grid", nodes = 36 }
criteria = ["c1", "c2"]
algorithms = ["astar", "bmt"]
queries = { count = 20 }
"""


def table(name):
    with Path(f"csv/{name}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def figure_texts(page):
    images = re.findall(r'base64,([^"]+)"', page)
    return [text for image in images for text in ElementTree.fromstring(base64.b64decode(image)).itertext()]


def variation(source, name, threads=1, elapsed=1.0, oversubscribed=0, **columns):
    shutil.copy(source, name)
    with h5py.File(name, "r+") as file:
        file["runs/0/threads"][0] = threads
        file["runs/0/cells/c/elapsed"][0] = elapsed
        file["runs/0"].attrs["oversubscribed"] = oversubscribed
        for column, values in columns.items():
            file["cases/c/bmt"][column][:] = values
        if "seconds_cpu" not in columns and "cases/c/bmt" in file:
            file["cases/c/bmt/seconds_cpu"][:] = file["cases/c/bmt/seconds"][:]
    return name
