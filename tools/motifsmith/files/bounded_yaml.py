"""YAML within our limits. PyYAML recurses on nesting, lets aliases multiply, and lets a repeated key pass."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from motifsmith.errors import DataError, quoted
from motifsmith.files.limits import MAX_NESTING, MAX_YAML


@dataclass
class _Node:
    """`size` and `depth` are those with its aliases unfolded. Only a mapping has `lines`, for each of its keys."""

    lines: dict[str, int] | None = None
    members: int = 0
    size: int = 1
    depth: int = 0


@dataclass
class _Outline:
    """Follows the parser's events, and so builds and unfolds nothing."""

    source: Path | str
    unfinished: list[_Node] = field(default_factory=lambda: [_Node()])
    anchors: dict[str | None, _Node] = field(default_factory=dict)
    root: _Node = field(default_factory=_Node)

    def _key(self, key: str, line: int) -> None:
        parent = self.unfinished[-1]
        if parent.lines is not None and parent.members % 2 == 0:
            if key in parent.lines:
                raise DataError(f"the key {quoted(key)} is on line {parent.lines[key]} too", self.source, line)
            parent.lines[key] = line

    def _check(self, node: _Node, line: int) -> None:
        if len(self.unfinished) - 1 + node.depth > MAX_NESTING or any(node is each for each in self.unfinished):
            raise DataError(f"it is nested too deeply: the limit is {MAX_NESTING} levels", self.source, line)
        if self.unfinished[-1].size + node.size > MAX_YAML:
            raise DataError(f"its aliases stand for too many values: the limit is {MAX_YAML:,}", self.source, line)

    def follow(self, event: Any) -> None:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.CollectionStartEvent):
            node = self.anchors[event.anchor] = _Node(
                {} if isinstance(event, yaml.MappingStartEvent) else None, depth=1
            )
            self._check(node, line)
            self.unfinished.append(node)
            return
        if isinstance(event, yaml.CollectionEndEvent):
            node = self.root = self.unfinished.pop()
        elif isinstance(event, yaml.AliasEvent):
            node = self.anchors.get(event.anchor, _Node())
        elif isinstance(event, yaml.ScalarEvent):
            node = self.anchors[event.anchor] = _Node()
            self._key(event.value, line)
        else:
            return
        self._check(node, line)
        parent = self.unfinished[-1]
        parent.members += 1
        parent.size += node.size
        parent.depth = max(parent.depth, node.depth + 1)


def _not_yaml(error: Exception, source: Path | str) -> DataError:
    mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", None)
    return DataError(f"this is not valid YAML: {problem or str(error).splitlines()[0]}", source, mark and mark.line + 1)


def parse_with_lines(text: str, source: Path | str) -> tuple[Any, dict[str, int]]:
    """The value, and the line of each key at its top level."""
    if len(text) > MAX_YAML:
        raise DataError(f"it is too large: the limit for YAML is {MAX_YAML:,} characters", source)
    outline = _Outline(source)
    try:
        for event in yaml.parse(text, yaml.SafeLoader):
            outline.follow(event)
        return yaml.safe_load(text), outline.root.lines or {}
    # PyYAML lets Python's own errors through, for a date such as 2020-13-01 or a value that belies its tag.
    except (yaml.YAMLError, ValueError, LookupError, AttributeError, OverflowError) as error:
        raise _not_yaml(error, source) from error


def parse(text: str, source: Path | str) -> Any:
    return parse_with_lines(text, source)[0]
