"""A document as LaTeX, through the Jinja templates in ``latex_templates``."""

import re
import textwrap
import traceback
from dataclasses import dataclass
from pathlib import Path

import jinja2

from symtrop.errors import InputError
from symtrop.files import PathLike
from symtrop.notation.latex import Spelling
from symtrop.render.chart import Sketch
from symtrop.render.document import Document, Figure, Label, Paragraph
from symtrop.render.scripts import unicode_engine
from symtrop.render.typeset import Typesetter


@dataclass(frozen=True)
class Page:
    """How a document is wrapped: see ``docs/templates.md``."""

    fragment: bool = False
    label_prefix: str = "symtrop"
    templates: PathLike | None = None

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z0-9:._-]+", self.label_prefix):
            raise InputError(
                f"the label prefix {self.label_prefix!r} may hold only letters, digits and : . _ -"
            )
        if self.templates is not None and not Path(self.templates).is_dir():
            raise InputError("there is no such folder of templates", str(self.templates))


class _Compiled(jinja2.BytecodeCache):
    """Compiled templates for the life of the process. Jinja checks them against their source."""

    def __init__(self) -> None:
        self._code: dict[str, bytes] = {}

    def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        bucket.bytecode_from_string(self._code.get(bucket.key, b""))

    def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()


_COMPILED = _Compiled()


def template_folder() -> Path:
    """The built-in templates: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "latex_templates"
    return installed if installed.is_dir() else package.parents[1] / "latex_templates"


def to_latex(document: Document, template: str, page: Page, **context: object) -> str:
    """Render ``template``, which sees ``document``, ``steps`` by key, and ``context``."""
    spelling = Spelling()
    source = _render(document, template, page, spelling, context)
    if spelling.twins:
        source = _render(document, template, page, spelling, context)
    return source


def _render(
    document: Document, template: str, page: Page, spelling: Spelling, context: dict[str, object]
) -> str:
    built_in = jinja2.FileSystemLoader(template_folder())
    loaders: list[jinja2.BaseLoader] = [jinja2.PrefixLoader({"default": built_in}), built_in]
    if page.templates is not None:
        loaders.insert(0, jinja2.FileSystemLoader(page.templates, encoding="utf-8-sig"))
        if _lacks_sketches(document, Path(page.templates) / "figure.tex.j2"):
            source = (template_folder() / "figure.tex.j2").read_text(encoding="utf-8")
            loaders.insert(0, jinja2.DictLoader({"figure.tex.j2": source}))
    environment = jinja2.Environment(
        block_start_string="((*",
        block_end_string="*))",
        variable_start_string="(((",
        variable_end_string=")))",
        comment_start_string="((=",
        comment_end_string="=))",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        bytecode_cache=_COMPILED,
        undefined=jinja2.StrictUndefined,
        loader=jinja2.ChoiceLoader(loaders),
    )
    prefix = page.label_prefix + ("" if page.label_prefix[-1] in ":._-" else ":")
    typesetter = Typesetter(document, prefix, spelling)
    environment.globals |= {"tex": typesetter, "fragment": page.fragment}
    environment.filters |= {
        "text": typesetter.text,
        "math": lambda value: typesetter.math(value.layout()),
        "kind": lambda block: type(block).__name__.lower(),
        "wrap": _wrap,
    }
    blocks = [block for step in document.steps for block in step.blocks]
    parts = [part for block in blocks if isinstance(block, Paragraph) for part in block.parts]
    try:
        source = environment.get_template(template).render(
            document=document,
            steps={step.key: step for step in document.steps},
            has_figure=any(isinstance(block, Figure) for block in blocks),
            has_special_letters=any(isinstance(x, Label) and not x.text.isascii() for x in parts),
            **context,
        )
        if (
            typesetter.fonts
        ):  # This stands before the frame, so that an overriding frame has it too.
            head = environment.get_template("scripts.tex.j2")
            source = head.render(engine=unicode_engine(), fonts=sorted(typesetter.fonts)) + source
    except Exception as error:
        if page.templates is None:
            raise
        raise InputError(f"the template failed: {error}", _place(error, page.templates)) from error
    return re.sub(r"\n{3,}", "\n\n", source)


def _lacks_sketches(document: Document, template: Path) -> bool:
    """Whether the document has a figure that an override for two criteria could not draw."""
    figures = [x for step in document.steps for x in step.blocks if isinstance(x, Figure)]
    has_sketch = any(isinstance(figure.chart, Sketch) for figure in figures)
    return has_sketch and template.is_file() and b"sketch" not in template.read_bytes()


def _wrap(tex: str) -> str:
    """Short source lines: editors like them, and TeX has a limit on their length."""
    return "\n".join(textwrap.wrap(tex, 96, break_long_words=False, break_on_hyphens=False))


def _place(error: Exception, folder: PathLike) -> str:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(".j2")]
    return f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else str(folder)
