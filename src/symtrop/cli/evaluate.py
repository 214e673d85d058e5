"""``symtrop eval``."""

import click

from symtrop import files
from symtrop.cli import deadline
from symtrop.cli.common import Output, encoding_option, output_options, semifield_option, tell


@click.command("eval", context_settings={"ignore_unknown_options": True})
@click.argument("text")
@semifield_option
@deadline.option
@encoding_option
@output_options()
def evaluate(
    text: str, semifield: str | None, timeout: float | None, encoding: str | None, output: Output
) -> None:
    """Evaluate 'STATEMENTS; EXPRESSION' to its minimal form.

    A single - reads the text from standard input.

    \b
        symtrop eval '(a + b)^2'
        symtrop eval 'matrix A : 3 x 3; rho(A)'
        symtrop eval 'roots(charpoly([1, 4; 4, 9], t), t)'
        symtrop eval 'solve_between([0, a; b, 0], [1; 1], [4; 4])'
    """
    with deadline.limited(timeout):
        notes = _write_value(text, semifield, encoding, output)
    tell(notes)


def _write_value(
    text: str, semifield: str | None, encoding: str | None, output: Output
) -> list[str]:
    """Write the value of ``text``, and return the notes on it."""
    from symtrop.evaluation.expressions import evaluation
    from symtrop.readers.trop import read_program, read_source
    from symtrop.render import data, value

    origin, remark = "<text>", None
    if text == "-":
        origin = files.display_name("-")
        text, remark = read_source("-", encoding)
    found = evaluation(read_program(text, origin, semifield))
    ordinary = output.notation == "ordinary"
    if output.kind == "text":
        content = value.value_text(found, ordinary)
    elif output.kind == "json":
        content = data.dumps(value.value_data(found, ordinary))
    else:
        from symtrop.render.latex import Page, to_latex

        page = Page(output.fragment, output.latex_options["label_prefix"], output.templates)
        content = to_latex(value.value_document(found, ordinary), "document.tex.j2", page)
    notes = list(filter(None, [remark, *value.notes(found)]))
    output.write(content)
    return notes
