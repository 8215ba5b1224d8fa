"""`python -m pytests.benchmarks FILE` prints every table, and writes the figures as JSON."""

import json
import sys
from pathlib import Path

from tabulate import tabulate

from pytests.benchmarks import generator


def show(title, headers, rows):
    print(f"\n{title}\n\n{tabulate(rows, headers, tablefmt='github', missingval='')}", flush=True)


def verdict(is_met):
    return "met" if is_met else "MISSED"


def show_mavlink(results, targets):
    rows = []
    for key, times in targets.items():
        ours, theirs = results[key].values()
        note = f"{times}× {verdict(ours * times <= theirs)}"
        rows.append([key, ours, theirs, f"{theirs / ours:.2f}×", note])
    title = "With a CRC-16: instructions, bytes of flash, and Python's microseconds a message"
    show(title, ["", "firmgen", "MAVLink's own", "better by", "target"], rows)


def show_messages(results, names, targets):
    rows = []
    for key in (key for key in results if key.startswith(("rx_", "tx_"))):
        counts, note = results[key], ""
        if key in targets:
            ratio = counts["mavlink1"] / counts["firmgen"]
            note = f"{ratio:.1f}× fewer; {targets[key]}× {verdict(ratio >= targets[key])}"
        elif "textbook" in counts:
            note = f"no worse than textbook: {verdict(counts['firmgen'] <= counts['textbook'])}"
        rows.append([key, *map(counts.get, names), note])
    show("Thumb instructions (not cycles) per message", ["", *names, "target"], rows)
    show(
        "Hostile input, instructions a byte",
        ["feed, bytes", "worst"],
        results["hostile_per_byte"].items(),
    )


def show_budgets(results):
    at_most = [
        ("10,000 messages, MB", round(results["generate"]["10000"]["mebibytes"] * 1.0486), 400),
        ("report to Step, median", results["step_cycle"]["firmgen"], 4000),
        ("report to Step, worst", results["step_cycle_worst"]["firmgen"], 4000),
        ("decision, median on open floor", results["decision"]["median_open"], 1500),
        ("decision, worst in crowds", results["decision"]["worst_crowd"], 150_000),
        *(
            (f"image, {kind} bytes", size, 32 * 1024)
            for kind, size in results["image_bytes"].items()
        ),
        ("regenerating, seconds", results["generate"]["10"]["seconds"], 0.5),
    ]
    rows = [
        [name, value, f"at most {most}", verdict(value <= most)] for name, value, most in at_most
    ]
    for baud, rate in results["steps_per_second"].items():
        least = 0.95 * int(baud) / 100
        rows.append(
            [f"steps a second at {baud} baud", rate, f"at least {least:g}", verdict(rate >= least)]
        )
    rows.append(["idle tick, from WFI to WFI", results["idle_tick"]["firmgen"], "", ""])
    show("Budgets", ["", "measured", "target", ""], rows)


def main(path):
    # First, and before the imports that grow this process, whose size a child starts with.
    results = generator.measure()
    rows = [[name, *figures.values()] for name, figures in results["generate"].items()]
    show("firmgen generate", ["messages", "seconds", "MiB"], rows)

    from pytests.benchmarks import decoding

    results |= decoding.measure()
    rows = [[name, *figures.values()] for name, figures in results["decode"].items()]
    show("firmgen decode", ["capture", "seconds", "MiB"], rows)

    from pytests.benchmarks import decisions, firmware, mavlink, messages

    results |= mavlink.measure_c() | mavlink.measure_version_2() | mavlink.measure_python()
    show_mavlink(results, mavlink.TARGETS)
    results |= messages.measure()
    show_messages(results, list(messages.CONTESTANTS), messages.TIMES_FEWER)
    results |= firmware.measure() | {"decision": decisions.measure()}
    show_budgets(results)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(results, indent=2) + "\n")


main(Path(sys.argv[1]))
