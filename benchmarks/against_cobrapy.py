#!/usr/bin/env python3
"""Time full FVA and all single-gene knockouts in gemcheck and in cobrapy. Usage: against_cobrapy.py MODEL"""

import sys
import tempfile
from pathlib import Path

from harness import build_gemcheck, hardware, install_memote, measure, median_of

# It also notes how long the analysis alone took, without the import and the reading.
COBRAPY = """
import sys, time, cobra
model = cobra.io.read_sbml_model(sys.argv[1])
start = time.perf_counter()
getattr(cobra.flux_analysis, sys.argv[2])(model)
open("seconds", "w").write(str(time.perf_counter() - start))
"""


def main() -> None:
    gemcheck, python, model = build_gemcheck(), install_memote() / "python", Path(sys.argv[1]).resolve()
    print(f"{hardware()}\n")
    print("| analysis | cobrapy, s | of which solving, s | gemcheck, s | times faster |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for command, function in [("fva", "flux_variability_analysis"), ("knockout", "single_gene_deletion")]:
        ours = median_of(5, [gemcheck, "flux", command, model]).seconds
        with tempfile.TemporaryDirectory() as folder:
            theirs = measure([python, "-c", COBRAPY, model, function], Path(folder)).seconds
            solving = float(Path(folder, "seconds").read_text())
        print(f"| {command} | {theirs:.1f} | {solving:.1f} | {ours:.2f} | {theirs / ours:.0f} |")


if __name__ == "__main__":
    main()
