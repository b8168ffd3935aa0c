"""The choice between a method's tuned variant and its paper's own algorithm."""

from typing import Any

from motifsmith.errors import UsageError
from motifsmith.options.declare import Group, group, option

PUBLISHED = ("xxmotif", "discrover", "cermit", "grisotto", "em")

# The order of the background without controls and with them, for the papers that name one.
_ORDERS = {"xxmotif": (2, 8), "em": (0, 0)}


@group
class PresetOptions(Group):
    """Search."""

    as_published: bool = option(
        default=False,
        help="run the algorithm and settings of the method's paper, not our tuned variant; it is slower, and "
        "options that you give still hold. Not for auto",
    )

    def in_effect(self, name: str) -> Any:
        """The option's value as given, or else the one that it declares for the chosen form of the method."""
        if (given := getattr(self, name)) is not None:
            return given
        return self.__dataclass_fields__[name].metadata.get("published" if self.as_published else "tuned")

    def published_order(self, has_controls: bool) -> int | None:
        """The order of the background, if the preset is chosen and has one."""
        orders = _ORDERS.get(vars(self)["method"]) if self.as_published else None
        return orders[has_controls] if orders else None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.as_published and (method := vars(self)["method"]) not in PUBLISHED:
            advice = f"give --method with one of {', '.join(PUBLISHED)}"
            raise UsageError(f"--method {method} has no published form to run with --as-published; {advice}")
