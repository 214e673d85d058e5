"""Print the table of ``docs/performance.md``. Name groups to run only those."""

import sys

from benchmarks import derivations, fronts, proofs, waits
from benchmarks.harness import Row

GROUPS = {
    "symbolic": derivations.symbolic_rows,
    "numeric": derivations.numeric_rows,
    "fronts": fronts.rows,
    "proofs": proofs.rows,
    "waits": waits.rows,
}


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def line(row: Row) -> str:
    baseline, ratio = row.baseline, ""
    if row.baseline_seconds is not None:
        baseline += f": {duration(row.baseline_seconds)}"
        factor = row.baseline_seconds / row.seconds
        larger = max(factor, 1 / factor)
        ratio = f"{larger:,.{int(larger < 100)}f}× {'faster' if factor >= 1 else 'slower'}"
    cells = (
        row.work,
        duration(row.seconds),
        baseline,
        row.ratio or ratio,
        row.target,
        {True: "yes", False: "no", None: "not measured"}[row.met],
    )
    return "| " + " | ".join(cells) + " |"


def main(names: list[str]) -> int:
    if unknown := set(names) - GROUPS.keys():
        sys.exit(f"unknown group {min(unknown)!r}; the groups are {', '.join(GROUPS)}")
    print("| work | time | baseline | ratio | target | met |\n" + "| --- " * 6 + "|")
    all_met = True
    for name in names or GROUPS:
        for row in GROUPS[name]():
            print(line(row), flush=True)
            all_met &= row.met is not False
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
