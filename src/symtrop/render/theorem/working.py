"""The steps that lead to the result: the parametrised inequality and its conditions."""

from symtrop.notation import tree
from symtrop.render import document as doc
from symtrop.render.theorem.indices import with_one_sign
from symtrop.render.theorem.page import Page


def inequality(page: Page) -> doc.Step:
    form, blocks = page.form, list[doc.Block]()
    pairs = zip(page.stated.objectives, page.errors, strict=True)
    bounds = [tree.chain(page.node(objective), "<=", error) for objective, error in pairs]
    if len(bounds) == 1:
        lead = page.say("Let a nonzero parameter {} bound the objective.", page.errors)
    else:
        lead = page.say("Let nonzero parameters {} bound the objectives.", page.errors)
    subject = "The conditions {}" if len(bounds) > 1 else "The condition {}"
    if page.stated.constraints:
        subject += ", together with the constraints,"
    verb = "hold" if len(bounds) > 1 else "holds"
    if form.inequalities:
        blocks += doc.joined([lead, page.say(f"{subject} {verb} if and only if", bounds)])
        blocks.append(page.show(form.inequalities))
    if form.conditions:
        system = "This system" if len(form.inequalities) > 1 else "This inequality"
        blocks.append(page.say(f"{system} has a regular solution if and only if"))
        blocks.append(page.show(form.conditions))
    elif form.inequalities:
        blocks.append(page.say("There is always a regular solution."))
    return doc.Step("inequality", ("The parametrised inequality",), tuple(blocks))


def expansion(page: Page) -> doc.Step:
    form, blocks = page.form, list[doc.Block]()
    if form.expansions and set(form.expansions) != set(form.conditions):
        blocks += page.auxiliaries()
        lead = "We expand the conditions into sums of words, and gather the terms by powers of {}."
        then = "They hold if and only if"
        blocks.append(page.say(f"{lead} {then}", page.errors))
        blocks.append(page.show(with_one_sign(page, condition) for condition in form.expansions))
    return doc.Step("expansion", ("Expanding the conditions",), tuple(blocks))
