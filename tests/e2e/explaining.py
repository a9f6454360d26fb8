"""`hook --explain`, with its decisions as short texts: "offboard nina 2027-02-05T23:59:59Z", "review #41"."""

from pathlib import Path
from typing import Any, Union

from product import ROOT, Product, Result

SAMPLES = ROOT / "tests/samples"


def decisions(result: Result) -> list[str]:
    """Leaves out what is ignored, and the domain example.com."""
    def describe(line: dict[str, Any]) -> str:
        name = (line["subject"] or "#" + line["employee_id"]).removesuffix("@example.com")
        return f"{line['action']} {name} {line['effective'] or ''}".rstrip()
    return [describe(line) for line in result.lines if line["action"] != "ignore"]


class Explainer:
    def __init__(self, product: Product) -> None:
        self.product = product

    def run(self, content: Union[str, bytes, Path], expect: int = 0, source: str = "",
            **keys: Any) -> Result:
        """With `keys`, the input is read as [source hr]."""
        if keys:
            self.product.set("source hr", **{"format": "csv", **keys})
            source = "hr"
        data = content.read_bytes() if isinstance(content, Path) else content
        options = ["--source", source] if source else []
        return self.product.json("hook", "--explain", *options, stdin=data, expect=expect)

    def __call__(self, content: Union[str, bytes, Path], **options: Any) -> list[str]:
        return decisions(self.run(content, **options))

    def refusal(self, content: Union[str, bytes, Path], **options: Any) -> str:
        result = self.run(content, expect=2, **options)
        assert result.stdout == ""
        return result.stderr
