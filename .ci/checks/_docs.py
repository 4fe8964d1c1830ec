"""The manual's examples, for checks to run."""
import re

from _tool import ROOT


def code_blocks(page: str, language: str) -> list[str]:
    """The blocks in that language on a page of docs/."""
    return re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)


def code_block(page: str, language: str) -> str:
    (block,) = code_blocks(page, language)
    return block
