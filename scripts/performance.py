#!/usr/bin/env python3
"""Measures this machine and rewrites the figures and the plot of docs/performance.md.

Run it on an idle machine. It opens the game's window, so with no display put `xvfb-run` before it.
"""

import argparse
import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "performance.md"
PLOT = ROOT / "docs" / "images" / "performance.svg"
MILLION = 1 << 20
COMPARED = 1 << 14
SMALL_PICTURE = ("--size", "640x360", "--quality", "low")

# As in the benchmark's storm, each bullet turns and changes speed on every tick.
STEERING = f"""<?xml version="1.0"?>
<bulletml><action label="top"><repeat><times>{MILLION}</times><action><fire>
<direction type="sequence">137.5</direction><bullet><action>
<changeDirection><direction type="sequence">3</direction><term>120</term></changeDirection>
<changeSpeed><speed>2</speed><term>120</term></changeSpeed><wait>120</wait>
</action></bullet></fire></action></repeat></action></bulletml>
"""

Json = dict[str, Any]


@dataclass
class Target:
    what: str
    found: float
    most: float
    unit: str

    def __str__(self) -> str:
        verdict = "yes" if self.found <= self.most else "**no**"
        return f"| {self.what} | {self.most:g}{self.unit} | {self.found:.3g}{self.unit} | {verdict} |"


def bench(program: Path, *arguments: str) -> tuple[Json, str]:
    """One run's results, and the same as text."""
    print("facetfall bench", *arguments, file=sys.stderr)
    run = subprocess.run([str(program), "bench", "--json", *arguments], capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(run.stderr)
    return json.loads(run.stdout), run.stderr[run.stderr.index("Measured on") :].strip()


def sweep_targets(sweep: Json) -> list[Target]:
    rows: dict[int, Json] = {row["bullets"]: row for row in sweep["results"]}
    least, most, compared = rows[min(rows)], rows[MILLION], rows[COMPARED]
    growth = max(rows[8 * count]["tick_ms"] / row["tick_ms"] for count, row in rows.items() if 8 * count in rows)
    peak_bytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return [
        Target("Tick at 1,048,576 bullets, against the bare floor", most["tick_ms"] / most["bare_ms"], 3, "×"),
        Target("Tick at 1,048,576 bullets", most["tick_ms"], 16.7, " ms"),
        Target("Worst growth for eight times the bullets", growth, 8.8, "×"),
        Target("CPU share at 1,048,576 bullets, against 1,024", most["cpu_ms"] / least["cpu_ms"], 1.5, "×"),
        Target("Drawing 16,384 bullets, against bare quads", compared["draw_ms"] / compared["bare_draw_ms"], 1.5, "×"),
        Target("GPU memory for each live bullet", most["pool_bytes"] / most["live"], 64, " bytes"),
        Target("The process's peak memory", peak_bytes / 2**30, 1, " GiB"),
        Target("GPU resources created in steady frames", sum(row["resources_created"] for row in rows.values()), 0, ""),
    ]


def capacity_target(program: Path) -> Target:
    small, large = (bench(program, "--bullets", "256", "--capacity", str(slots))[0] for slots in (1024, MILLION))
    ratio = large["results"][0]["tick_ms"] / small["results"][0]["tick_ms"]
    return Target("256 bullets in 1,048,576 slots, against 1,024 slots", ratio, 1.1, "×")


def libbulletml_target(runner: Path, sweep: Json) -> Target:
    with tempfile.TemporaryDirectory() as folder:
        pattern = Path(folder) / "steering.xml"
        pattern.write_text(STEERING, encoding="utf-8")
        answer = subprocess.check_output([str(runner), str(pattern), "--time", "20"], text=True)
    found = re.search(r"([\d.]+) ms a tick", answer)
    if found is None:
        sys.exit(f"{runner} printed no time: {answer}")
    ratio = sweep["results"][-1]["tick_ms"] / float(found[1])
    return Target(f"Tick at 1,048,576 bullets, against libBulletML's {found[1]} ms", ratio, 0.25, "×")


def window_targets(program: Path) -> list[Target]:
    """The whole of stage 1 in a real window, with its HUD."""
    command = [str(program), "play", "01-dawn", "--autopilot", "--invulnerable", "--stats", *SMALL_PICTURE]
    log = subprocess.run(command, capture_output=True, text=True, check=False).stderr
    found = re.search(r"median ([\d.]+) ms, p99 ([\d.]+) ms", log)
    if found is None:
        sys.exit(log)
    median, p99 = map(float, found.groups())
    return [
        Target("Stage 1's median frame in a window", median, 33.3, " ms"),
        Target("Its p99 frame, against the median", p99 / median, 2, "×"),
    ]


def title_target(program: Path) -> Target:
    """The game logs its screen after each frame that changes it."""
    start = time.monotonic()
    with subprocess.Popen([str(program), "--verbose"], stderr=subprocess.PIPE, text=True) as game:
        is_shown = any(line.startswith("Main") for line in game.stderr or [])
        seconds = time.monotonic() - start
        game.terminate()
    if not is_shown:
        sys.exit("the title screen did not open")
    return Target("Start to title, with a warm shader cache", seconds, 3, " s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "target" / "release" / "facetfall", help="a release build")
    parser.add_argument(
        "--libbulletml",
        type=Path,
        metavar="RUNNER",
        help="a program on libBulletML that, given `FILE --time TICKS`, prints `N ms a tick`",
    )
    options = parser.parse_args()
    if not options.program.is_file():
        sys.exit(f"{options.program} does not exist; run `cargo build --release` first")

    PLOT.parent.mkdir(exist_ok=True)
    start = time.monotonic()
    sweep, sweep_text = bench(options.program, "--plot", str(PLOT))
    sweep_seconds = time.monotonic() - start
    targets = sweep_targets(sweep)
    if options.libbulletml:
        targets.insert(1, libbulletml_target(options.libbulletml, sweep))
    targets += [capacity_target(options.program), *window_targets(options.program), title_target(options.program)]
    _, stage_text = bench(options.program, "--level", "01-dawn", "--ticks", "3600", *SMALL_PICTURE)

    caveat = " **No hardware GPU was measured.**" if sweep["software"] else ""
    figures = [
        f"From one run of `scripts/performance.py`, on {os.cpu_count()} cores.{caveat}",
        "\n".join(["| Target | At most | Measured | Met |", "|---|--:|--:|---|", *map(str, targets)]),
        "![Time against the number of bullets](images/performance.svg)",
        "### The sweep",
        f"{sweep_text}\nThe sweep took {sweep_seconds:.0f} s.",
        "### The first minute of stage 1",
        stage_text,
    ]
    before, rest = PAGE.read_text(encoding="utf-8").split("<!-- figures -->")
    after = rest.split("<!-- end of figures -->")[1]
    body = "\n\n".join(figures)
    PAGE.write_text(f"{before}<!-- figures -->\n{body}\n<!-- end of figures -->{after}", encoding="utf-8")


if __name__ == "__main__":
    main()
