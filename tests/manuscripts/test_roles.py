"""Which relations are claims, and in which scope. Each line ends with the verdicts that it gets."""

import re
from collections import defaultdict

import pytest

import symtrop as st


def matrix(match):
    rows = (" & ".join(row.split()) for row in match[1].split(";"))
    return r"\begin{pmatrix}" + r" \\ ".join(rows) + r"\end{pmatrix}"


def review(text):
    """<1 2; 3 4> stands for a matrix."""
    return st.check_manuscript(re.sub(r"<(\S[^<>$]*)>", matrix, text), semifield="max-plus")


TEXTS = {
    "a later equation is a claim": r"""
        Let $A = <1 6; 4 2>$ and $B = A \otimes A$.       %% definition definition
        \[ B = <10 8; 6 11> \]                            %% refuted
        \[ B \otimes A = <12 16; 14 12> \]                %% proved
        \[ c = 2 \otimes 3, \quad c = 6 \]                %% definition refuted
    """,
    "a star with parameters is worked out, and not solved": r"""
        Let $A = <a b; c d>$. Then the star becomes           %% definition
        \[ (t A)^* = I \oplus t^2 A \]                        %% doubtful
    """,
    "a computation with symbolic entries is no condition": r"""
        Let $A = <a_{11} a_{12}; a_{21} a_{22}>$.                         %% definition
        \[ s = \mathrm{tr} A = a_{11} \oplus a_{20} \]                    %% definition doubtful
        We first evaluate $\mathrm{tr} A^2 = \mathrm{tr} A$.              %% refuted
    """,
    "a computation inside a hypothesis is a claim": r"""
        Let $A = <1 6; 4 2>$ and $b = <0; 1>$.                %% definition definition
        Suppose that $u \leq A \otimes b = <5; 9>$.           %% condition refuted
    """,
    "a wrong value is reported once": r"""
        \[ 2 \otimes (3 \oplus 4) =                       %% refuted
           2 \otimes 3 =                                  %% proved
           6 = 1 \otimes 5 \]                             %% proved
    """,
    "each example has its own numbers, in any language": r"""
        Olkoon $A = <1 6; 4 2>$.                          %% definition
        Saadaan $A^2 = <10 8; 6 10>$.                     %% proved

        Toinen: $A = <0 1; 1 0>$,                         %% definition
        ja $A^2 = <2 1; 1 3>$.                            %% refuted
    """,
    "an example uses the general definitions": r"""
        \begin{theorem} Define
        \[ \mu = \bigoplus_{k=1}^n \mathrm{tr}^{1/k}(A^k), \quad          %% definition
           F_k = A^k \oplus I. \]                                         %% definition
        \end{theorem}
        \begin{example} $A = <1 6; 4 2>$ has                              %% definition
        $\mu = 4$ and $F_2 = <10 8; 6 10>$.                               %% refuted proved
        \end{example}
        \begin{example} $A = <1>$ has $\mu = 1$. \end{example}            %% definition proved
    """,
    "a law does not see the numbers of an example": r"""
        Take $A = <1 0; 0 1>$ and $B = <2 0; 0 2>$.                       %% definition definition
        They have $A \otimes B = B \otimes A$.                            %% proved
        For all matrices $A$ and $B$, $A \otimes B = B \otimes A$.        %% refuted
    """,
    "new data under a letter of a general formula is no claim": r"""
        The product is \[ C = A \otimes B. \]                             %% definition
        \begin{example}
        $A = <1 2; 3 4>$, $B = <0 1; 1 0>$, $C = <9 9; 0 0>$    %% definition definition definition
        $A \oplus C = <9 9; 3 4>$                                         %% proved
        \end{example}
    """,
    "values of an example that has ended are only a guess": r"""
        \begin{example} $A = <1 6; 4 2>$ \end{example}                    %% definition
        Again $A^2 = <10 8; 6 10>$,                                       %% proved
        and $A^3 = <12 16; 13 12>$,                                       %% doubtful
        but in the figure $A^2 = <0 0; 0 0>$.                             %% skipped
    """,
    "a value that is not read hides the old one": r"""
        $A = <1 6; 4 2>$                                                  %% definition
        $A = \includegraphics{a}$                                         %% skipped
        $A^2 = <0 0; 0 0>$                                                %% skipped
    """,
    "conditions": r"""
        Suppose that $A \le B$.                                           %% condition
        Then $A \otimes x \le B \otimes x$.                               %% proved
        Hence $B \otimes x \le A \otimes x$.                              %% doubtful
        Two matrices commute if $C \otimes D = D \otimes C$.              %% condition
        To solve \[ y = C \otimes y \oplus c \] is easy.                  %% condition
        So $z \oplus 3 = 5$, and $z = 5$.                                 %% condition definition
    """,
    "a case that is false is no error": r"""
        Let $A = <1 6; 4 2>$.                                             %% definition
        If $\lambda(A) \le 0$, the star exists.                           %% condition
        The equality $A^2 = A$ does not hold.                             %% skipped
    """,
    "what the words disown is no error": r"""
        Let $A = <1 6; 4 2>$.                                             %% definition
        In ordinary arithmetic, $A^2 = <25 18; 12 28>$.                   %% skipped
        In ordinary arithmetic, this is $\max(1 + 6, 2) = 8$.             %% refuted
        Some write $1 \oplus 1 = 2$, which is a mistake.                  %% skipped
        Then $(0, 1, 2) = (1, 2, 3)$ in $\mathbb{R}^3/\mathbb{R}1$.       %% skipped
        Then $(0, 1, 2) = (1, 2, 3)$ up to a scalar.                      %% skipped
        Then $7 \equiv 1 \text{ mod } 3$.                                 %% skipped
    """,
    "cases do not contradict each other": r"""
        If $a \le b$, then $a \oplus b = b$.                              %% condition proved

        If $a > b$, then $a \oplus b = b$.                                %% condition doubtful
    """,
    "what is said in words is not held against a formula": r"""
        Let $A$ be an idempotent matrix. Then $A^3 = A^2$.                %% skipped
    """,
    "a name that nothing defines": r"""
        \[ r = \mathrm{tr} A \oplus \cdots \oplus \mathrm{tr}^{1/n}(A^m) \]    %% doubtful
        \[ s = \bigoplus_{k=1}^n \mathrm{tr}^{1/k}(A^p) \]                     %% doubtful
        \[ Q^2 = <1 2; 3 4> \]                                                 %% doubtful
    """,
    "a function is checked piece by piece": r"""
        Define $f(x) = 2 \otimes x \oplus 3$. Then                        %% definition
        \[ f(x) = \begin{cases} 3, & x \le 1, \\                          %% proved
                                x + 3, & x \ge 1. \end{cases} \]          %% refuted
    """,
    "an eigenvalue in words": r"""
        Let $A = <1 6; 4 2>$.                                             %% definition
        Its eigenvalue is $\lambda = 6$, and                              %% doubtful
        $\lambda \otimes 1 = 6$.                                          %% proved
    """,
    "what follows where is needed first": r"""
        \[ A \otimes x = <7; 6>, \]                                       %% refuted
        where $A = <1 6; 4 2>$ and $x = <1; 1>$.                          %% definition definition
    """,
    "a printed matrix of the wrong size": r"""
        Let $A = <1 6; 4 2>$.                                             %% definition
        \[ A^2 = <10 8 0; 6 10 0> \]                                      %% doubtful
    """,
    "ranges of indices": r"""
        Let $A = <1 6; 4 2>$.                                             %% definition
        Then $a_{ii} \le 2$ for $i = 1, 2$.                               %% proved condition
        Also $A^{k+2} = 10 \otimes A^k$ for $k \ge 2$.                    %% proved condition
    """,
    "comments": r"""
        % symtrop: condition
        \[ a \otimes b = b \]                                             %% condition
        % symtrop: claim
        \[ A \otimes x = b \]                                             %% refuted
        % symtrop: skip
        \[ 1 \oplus 1 = 2 \]                                              %% skipped
        % symtrop: matrix R : n x n reciprocal; assume u <= v
        Then $R^- = R$ and $u \oplus v = v$.                              %% proved proved
        % symtrop: M = [1, 2; 3, 4]
        \[ \mathrm{tr} M = 4 \]                                           %% proved
    """,
}


@pytest.mark.parametrize("name", TEXTS)
def test_verdicts(name):
    text, found = TEXTS[name], defaultdict(list)
    for finding in review(text).claims:
        found[finding.line].append(str(finding.verdict))
    marks = (line.partition("%%")[2].split() for line in text.split("\n"))
    assert found == {number: words for number, words in enumerate(marks, start=1) if words}


def test_a_proof_names_the_conditions_that_it_needs():
    text = "Suppose $x \\le y$,\n$u \\le v$ and\n$y \\le z$.\nThen $x \\oplus z = z$."
    assert [place.line for place in review(text).claims[-1].conditions] == [1, 3]


def test_a_relation_spans_its_own_lines():
    report = review("\\[ 1 \\otimes 2\n= 1 + 2\n=\n4,\n\\qquad 2 = 2 \\]")
    assert [(x.line, x.end_line) for x in report.claims] == [(1, 2), (2, 4), (5, 5)]


def test_ordinary_mathematics_is_not_refuted():
    report = st.check_manuscript(
        re.sub(r"<(\S[^<>$]*)>", matrix, r"Let $A = <1 2; 3 4>$. Then $A^2 = <7 10; 15 22>$.")
    )
    assert not report.flagged


@pytest.mark.parametrize("comment", ["frobnicate", "assume x <=", "semifield max-min", "1 + 2"])
def test_a_comment_that_is_not_understood_is_an_error(comment):
    with pytest.raises(st.InputError, match="line 2"):
        st.check_manuscript(f"Text.\n% symtrop: {comment}\n$1 = 1$")
