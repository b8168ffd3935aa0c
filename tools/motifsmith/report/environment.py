"""Jinja, as every page uses it."""

from pathlib import Path

import jinja2
from jinja2.bccache import Bucket

from motifsmith.core.runtime import store
from motifsmith.report.captions import caption_of, title_of


class _TemplateCache(jinja2.BytecodeCache):
    """Compiling the templates costs more than filling them."""

    def load_bytecode(self, bucket: Bucket) -> None:
        if stored := store.load(f"template-{jinja2.__version__}-{bucket.key}"):
            bucket.bytecode_from_string(stored)

    def dump_bytecode(self, bucket: Bucket) -> None:
        store.save(f"template-{jinja2.__version__}-{bucket.key}", bucket.bytecode_to_string())


def environment(*folders: Path) -> jinja2.Environment:
    """Templates come from report/templates, and from any further `folders`."""
    jinja = jinja2.Environment(
        loader=jinja2.FileSystemLoader([Path(__file__).with_name("templates"), *folders]),
        bytecode_cache=_TemplateCache(),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    jinja.globals |= {"caption_of": caption_of, "title_of": title_of}
    return jinja
