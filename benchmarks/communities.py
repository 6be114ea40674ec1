"""Builds communities from copies of one SBML model, which has BiGG ids and the outside compartment `e`."""

import re
from collections.abc import Callable

ELEMENT = r"<({}) (?:[^>]*/>|.*?</\1>)"
COPIED = "compartment|species|reaction|fbc:geneProduct|fbc:fluxObjective"
TRANSFER_BOUNDS = (
    '<parameter id="transfer_lower" value="-1000" constant="true"/>'
    '<parameter id="transfer_upper" value="1000" constant="true"/>'
)


def replace_elements(names: str, text: str, change: Callable[[str, str], str]) -> str:
    """Replace each element that has one of these names by `change(its id, its text)`."""

    def replace(found: re.Match[str]) -> str:
        own_id = re.match(r'<[^>]*?\s(?:fbc:)?id="(\w+)"', found[0])
        return change(own_id[1] if own_id else "", found[0])

    return re.sub(ELEMENT.format(names), replace, text, flags=re.DOTALL)


def renamed(element: str, member: int, shared_compartment: str) -> str:
    """An element as it is in this member. What is in the shared compartment keeps its id."""
    if member == 0:
        return element
    element = re.sub(rf'"(#?[MRG]_)(?!\w*_(?:{shared_compartment}|bound)")', rf'"\1k{member}', element)
    compartment = rf'(compartment="|<compartment\b[^>]*? id=")(?!{shared_compartment}")(\w+)'
    return re.sub(compartment, rf"\1\g<2>{member}", element)


def sharing(text: str, members: int, shared_compartment: str = "e") -> str:
    """Copies of the model that share one compartment and its exchanges."""

    def repeat(own_id: str, element: str) -> str:
        is_shared = re.fullmatch(rf"((M|R_EX)_\w*_)?{shared_compartment}", own_id)
        copies = range(1 if is_shared else members)
        return "".join(renamed(element, member, shared_compartment) for member in copies)

    return replace_elements(COPIED, text, repeat)


def with_usual_bounds(text: str) -> str:
    """The model with ±1000 in place of bounds such as ±999999."""
    return re.sub(r'(<parameter [^>]*value="-?)\d{6,}"', r'\g<1>1000"', text)


def behind_transfers(text: str, members: int) -> str:
    """Copies that each keep their own `e`, and trade with a shared medium `m` at up to ±1000."""

    def with_medium(own_id: str, element: str) -> str:
        if not re.fullmatch(r"((M|R_EX)_\w*_)?e", own_id):
            return element
        in_medium = re.sub(r'("|_)e"', r'\1m"', element)
        if own_id == "e":
            return element + '<compartment id="m" name="medium" constant="true"/>'
        if own_id.startswith("M_"):
            return element + in_medium
        compound = own_id.removeprefix("R_EX_").removesuffix("_e")
        side = f'<speciesReference species="M_{compound}_{{}}" stoichiometry="1" constant="true"/>'
        return (
            f'{in_medium}<reaction id="R_transfer_{compound}" reversible="true" fast="false" '
            'fbc:lowerFluxBound="transfer_lower" fbc:upperFluxBound="transfer_upper">'
            f"<listOfReactants>{side.format('e')}</listOfReactants>"
            f"<listOfProducts>{side.format('m')}</listOfProducts></reaction>"
        )

    text = text.replace("</listOfParameters>", f"{TRANSFER_BOUNDS}</listOfParameters>")
    return sharing(replace_elements("compartment|species|reaction", text, with_medium), members, "m")


BUILDS: dict[str, Callable[[str, int], str]] = {
    "sharing a medium": sharing,
    "with bounds of 1000": lambda text, members: sharing(with_usual_bounds(text), members),
    "behind transfers": lambda text, members: behind_transfers(with_usual_bounds(text), members),
}
