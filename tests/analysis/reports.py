"""What the tests of the report share."""

import base64
import csv
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np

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


def benchmarks(name, nanoseconds):
    runs = [
        {
            "name": f"scan/{isa}/labels:{size}",
            "real_time": time,
            "time_unit": "ns",
            "items_per_second": size * 1e9 / time,
        }
        for isa in ("avx2", "scalar")
        for size in (16, 64)
        for time in nanoseconds
    ]
    Path(name).write_text(json.dumps({"context": {"num_cpus": 2}, "benchmarks": runs}))
    return name


def set_strategy(rows, name):
    rows.pop("strategy", None)
    rows["strategy"] = np.zeros(len(rows["query"]), np.uint8)
    rows["strategy"].attrs["names"] = json.dumps([name])
