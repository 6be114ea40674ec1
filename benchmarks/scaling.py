#!/usr/bin/env python3
"""Shows how reading and the checks without linear programs grow with a model's size.

Usage: scaling.py MODEL.xml.gz
"""

import gzip
import re
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from harness import build_gemcheck, measure

WITHOUT_PROGRAMS = [
    *("test_annotation", "test_sbo", "test_basic", "test_sbml", "test_matrix"),
    *(
        "test_reaction_mass_balance",
        "test_reaction_charge_balance",
        "test_find_orphans",
        "test_find_deadends",
    ),
    *(
        "test_near_duplicate_reactions",
        "test_compound_consistency_across_compartments",
        "test_find_unused_genes",
    ),
]


def copies(text: str, count: int) -> str:
    """The model with each species, reaction and gene there `count` times, under other ids."""

    def repeat(found: re.Match[str]) -> str:
        renamed = (
            re.sub(r'"(#?[MRG]_)(?!\w*_bound")', rf'"\1k{number}', found[2]) for number in range(1, count)
        )
        return found[1] + found[2] + "".join(renamed) + found[3]

    lists = "(?:fbc:)?listOf(?:Species|Reactions|GeneProducts)"
    return re.sub(rf"(<{lists}>)(.*?)(</{lists}>)", repeat, text, flags=re.DOTALL)


def sharing(count: int) -> str:
    """A chain of reactions that all have the same gene and annotation."""
    note = '<annotation><li resource="https://identifiers.org/rhea/1"/><li resource="https://identifiers.org/inchikey/K"/></annotation>'
    species = "".join(f'<species id="m{n}" compartment="c">{note}</species>' for n in range(count + 1))
    reactions = "".join(
        f'<reaction id="r{n}"><notes><p>GENE_ASSOCIATION: g</p></notes>{note}'
        f'<listOfReactants><speciesReference species="m{n}"/></listOfReactants>'
        f'<listOfProducts><speciesReference species="m{n + 1}"/></listOfProducts></reaction>'
        for n in range(count)
    )
    lists = f"<listOfSpecies>{species}</listOfSpecies><listOfReactions>{reactions}</listOfReactions>"
    return f'<sbml level="2" version="4"><model id="m">{lists}</model></sbml>'


def write_models(source: Path, folder: Path) -> list[str]:
    text = gzip.decompress(source.read_bytes()).decode()
    models = {f"{count} × the model": copies(text, count) for count in (1, 10)}
    models |= {f"{count:,} reactions that share all": sharing(count) for count in (500, 5000)}
    for name, content in models.items():
        (folder / name).write_text(content)
    return list(models)


def main() -> None:
    program = build_gemcheck()
    flags = [word for name in WITHOUT_PROGRAMS for word in ("--exclusive", name)]
    print("| model | s | MB |\n| --- | ---: | ---: |")
    # In another process, since a child's peak memory starts from its parent's.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as writer:
        for name in writer.submit(write_models, Path(sys.argv[1]), Path(folder)).result():
            cost = measure([program, "run", name, *flags], Path(folder))
            print(f"| {name} | {cost.seconds:.2f} | {cost.peak_megabytes:.0f} |")


if __name__ == "__main__":
    main()
