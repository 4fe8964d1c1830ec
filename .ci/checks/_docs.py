"""The manual's examples, for checks to run."""
import re

from _tool import ROOT


def code_block(page: str, language: str) -> str:
    """The one block in that language on a page of docs/."""
    (block,) = re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)
    return block
