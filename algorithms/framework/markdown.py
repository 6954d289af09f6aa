"""The manual's pages as HTML. This knows only the Markdown that they use, and needs neither QGIS nor Qt."""

from __future__ import annotations

import re
from html import escape
from pathlib import Path
from string import Template

_INLINE = re.compile(
    r"`(?P<code>[^`]+)`|\\(?P<escaped>.)|(?P<image>!?)\[(?P<text>[^\]]*)\]\((?P<target>[^)]+)\)"
    r"|\*\*(?P<strong>.+?)\*\*|(?<![\w*])\*(?P<emphasis>[^\s*](?:.*?[^\s*])?)\*(?![\w*])",
    re.DOTALL,
)
_ITEM = re.compile(r"^(?:-|\d+\.) ", re.MULTILINE)


def manual_files(root: Path) -> dict[str, bytes]:
    """An HTML page for the README and for each page under `docs`, by its path from the root."""
    template = Template((root / "resources" / "manual.html").read_text(encoding="utf-8"))
    pages = {}
    for path in [root / "README.md", *sorted((root / "docs").rglob("*.md"))]:
        text, name = path.read_text(encoding="utf-8"), path.relative_to(root).with_suffix(".html")
        home = "../" * (len(name.parts) - 1) + "README.html"
        page = template.substitute(title=escape(text.partition("\n")[0][2:]), home=home, body=html_of(text))
        pages[name.as_posix()] = page.encode()
    return pages


def html_of(markdown: str) -> str:
    parts: list[str] = []
    for index, piece in enumerate(re.split(r"^```\w*\n(.*?)^```$", markdown, flags=re.DOTALL | re.MULTILINE)):
        parts += [f"<pre>{escape(piece)}</pre>"] if index % 2 else map(_block, re.split(r"\n\n+", piece.strip()))
    return "\n".join(filter(None, parts))


def _block(text: str) -> str:
    if heading := re.fullmatch(r"(#+) (.*)", text):
        level, anchor = len(heading[1]), re.sub(r"[^\w\- ]", "", heading[2].lower()).replace(" ", "-")
        return f'<h{level} id="{anchor}">{_inline(heading[2])}</h{level}>'
    if text.startswith("|"):
        header, _, *rows = (re.split(r"(?<!\\)\|", line)[1:-1] for line in text.splitlines())
        lines = [
            "".join(f"<{tag}>{_inline(cell.strip())}</{tag}>" for cell in row)
            for tag, row in [("th", header), *(("td", row) for row in rows)]
        ]
        return "<table>" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"
    if _ITEM.match(text):
        tag = "ul" if text.startswith("-") else "ol"
        return f"<{tag}>" + "".join(f"<li>{_inline(item)}</li>" for item in _ITEM.split(text)[1:]) + f"</{tag}>"
    if item := _ITEM.search(text):  # a list straight after its opening line
        return _block(text[: item.start()].strip()) + _block(text[item.start() :])
    return text and f"<p>{_inline(text)}</p>"


def _inline(text: str) -> str:
    parts, done = [], 0
    for found in _INLINE.finditer(text):
        parts += [escape(text[done : found.start()]), _marked(found)]
        done = found.end()
    return "".join(parts) + escape(text[done:])


def _marked(found: re.Match[str]) -> str:
    if found["target"]:
        target = escape(re.sub(r"^((?:(?!resources/).)*)\.md(?=#|$)", r"\1.html", found["target"]))
        return (
            f'<img src="{target}" alt="{escape(found["text"])}">'
            if found["image"]
            else f'<a href="{target}">{_inline(found["text"])}</a>'
        )
    if found["code"]:
        return f"<code>{escape(found['code'])}</code>"
    if found["escaped"]:
        return escape(found["escaped"])
    return f"<b>{_inline(found['strong'])}</b>" if found["strong"] else f"<i>{_inline(found['emphasis'])}</i>"
