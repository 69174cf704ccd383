"""HTML and LaTeX."""

import pytest
from proofread.readers.samples import document, rows

from hilfstafeln import InputError


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("47<sup>o</sup>10&prime;", "47°10′"),
        ("6.805<sup>1)</sup>", "6.805¹)"),
        ("6.805<sup><a href='#a>b'>[1]</a></sup>", "6.805"),
        ("1.2&times;10<sup>&minus;5</sup>", "1.2×10⁻⁵"),
        ("1.2×10<sup>0</sup>", "1.2×10⁰"),
        ("48<sup>g</sup>", "48g"),
        ("e<sup>-x</sup>", "e^(-x)"),
        ("0.0<sub>3</sub>12", "0.0₃12"),
        ('6.8<span style="vertical-align: super">1</span>', "6.8¹"),
        ("<math><msup><mn>10</mn><mrow><mo>-</mo><mn>5</mn></mrow></msup></math>", "10⁻⁵"),
        ('<span style="text-decoration:overline"><b>1</b></span>.23', "1\u0304.23"),
        ('<span style="display:none">007</span>6.8<span hidden><span>1</span>2</span>', "6.8"),
        ('<span class="a hidden" style="overflow: hidden">6.8</span>', "6.8"),
        ("6.8<!-- <td>1 --><script>'<td>2'</script>", "6.8"),
        ("0776<br>0903", "0776 0903"),
        ("x < 5 &#" + "9" * 5000, "x < 5 ?"),
    ],
    ids=lambda value: value[:30],
)
def test_a_cell_of_html(source, shown):
    assert rows(f"<table><tr><td>1<td>{source}<td>2</table>") == [["1", shown, "2"]]


def test_spans_and_hidden_cells():
    page = """<h1>Radii</h1><table>
    <thead><tr><th rowspan=3 colspan=2>B<th colspan="2">log N</tr>
    <tr><th>1<th>2</thead>
    <tr><td rowspan=2>48°<td>0<td colspan=2>6.8O5
    <tr style="display: none"><td>9<td>9
    <tr><td>10<td hidden>9<td style="visibility:hidden">9<td>6.806</table>"""
    assert rows(page) == [
        "Radii",
        ["B", "B", "log N", "log N"],
        ["", "", "1", "2"],
        ["48°", "0", "6.8O5", ""],
        ["", "10", "", "6.806"],
    ]
    assert [line.number for line in document(page).pages[0].lines] == [1, 2, 3, 4, 6]


def test_preformatted_text_is_read_as_text():
    assert rows("<html>\n<pre>\n45;6,80\n46;6,81\n</pre>") == [["45", "6,80"], ["46", "6,81"]]


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        (r"$47^\circ\,10^{\prime}20''$", "47° 10′20''"),
        (r"$47^o$", "47°"),
        (r"47\dg 10", "47°10"),
        (r"\ang{47;10;}", "47°10′"),
        (r"$\overline{12}{,}345$", "1\u03042\u0304,345"),
        (r"6.80\d{5}", "6.805\u0323"),
        (r"6.805\textsuperscript{1}\footnote{see 2}", "6.805¹"),
        (r"$1.2\cdot 10^{-5}$", "1.2·10⁻⁵"),
        (r"$2.151_n$", "2.151n"),
        (r"$J_0(x)$ log\_N", "J₀(x) log_N"),
        (r"$\frac{1}{2}$ 5\%", "1/2 5%"),
        (r"\phantom{6.80}\textbf{54}96", "5496"),
        (r"\makecell[c]{log\\N}", "log N"),
        (r"\begin{tabular}[c]{@{}c@{}}log\\ N\end{tabular}", "log N"),
        (r"\multirow{2}{*}{48}", "48"),
        (r"\multirow[t]{2}{*}[-2pt]{48}", "48"),
        (r"\arrayrulecolor{light-gray}\hline\arrayrulecolor{black} 2", "2"),
        (r"\rowcolor[gray]{.9}[2pt][2pt] 2", "2"),
        (r"\cellcolor [rgb] {1,0,0} \textcolor{red!50}{2}", "2"),
        (r"\fcolorbox{red}{gray!20}{\scalebox{0.8}{\rotatebox[origin=c]{90}{2}}}", "2"),
        (r"\specialrule{.1em}{.05em}{.05em}\cmidrule[1pt](lr){2-3}\cdashline{1-3} 2", "2"),
        (r"\Xhline{2\arrayrulewidth}\rule[-1ex] {0pt} {3ex}2\bigstrut[t]", "2"),
        (r"\vrule height 2.5ex depth 1pt width 0pt 2\hskip 3pt plus 1fil", "2"),
        (r"\raisebox{1pt}[0pt][0pt]{\hbox to 2em{\phantom0 2}}", "2"),
        (r"\unknown{gray!25}{3pt} 2.5", "2.5"),
        (r"\unknown[wide]{yellow}{$2.5$}", "2.5"),
        (r"2.1\unknown{5}\unknown{n}", "2.15n"),
        (r"\PadTo[l]{1.1}{1}", "1"),  # Project Gutenberg's
        (r"{\color{white}0}2.5\textcolor{white}{00}", "2.5"),
        (r"\cellcolor{black}\textcolor{white}{2.5}", "2.5"),
        (r"\iffalse 2.4 & \fi 2.5\begin{comment}6\\\end{comment}", "2.5"),
        (r"\parbox[t][2cm][c]{3cm}{2.5}", "2.5"),
        (r"\unknown{Breite}", "Breite"),
        (r"\textbf{log} 10", "log 10"),
        (r"$\log[1]$", "log [1]"),
        (r"\ang[color=red]{47.5}", "47.5°"),
    ],
)
def test_a_cell_of_latex(source, shown):
    table = rf"\begin{{tabular}}{{rrr}}1 & {source} & 2\\% 3 & 4" + "\n\\end{tabular}"
    assert rows(r"\newcommand{\dg}{$^\circ$}" + table.replace(r"\dg ", r"\dg{}")) == [
        ["1", shown, "2"]
    ]


@pytest.mark.parametrize(
    "frame",
    [
        r"$\begin{matrix}%s\end{matrix}$",
        r"\[\begin{pmatrix}%s\end{pmatrix}\]",
        r"$$\begin{array}{c|c}\hline %s\end{array}$$",
        r"\begin{tabularx}{\textwidth}{XX}%s\end{tabularx}",
        "%s",
    ],
)
def test_frames(frame):
    assert rows(frame % r"{10} & 1.5 \\[2pt] \text{20} & 2.5") == [["10", "1.5"], ["20", "2.5"]]


@pytest.mark.parametrize(
    ("definition", "source", "shown"),
    [
        (r"\newcommand{\shade}[2]{\cellcolor[gray]{#1}#2}", r"\shade{0.9}{1.5}", "1.5"),
        (r"\newcommand\up[1][2]{\rule{0pt}{#1ex}}", r"\up[3]1.5\up", "1.5"),
        (r"\def\dm#1#2{$#1^\circ#2'$}", r"\dm{47}{10}", "47° 10'"),
        (r"\def\m{\sign}\def\sign{$-$}", r"\m 1.5", "-1.5"),
        (r"\def\0{\phantom{0}}", r"\01.5", "1.5"),
        (r"\newcommand{\B}[1]{\bfseries#1}", r"\B{log}", "log"),
        (r"\def\a{\a\a}", r"1.5\a", "1.5"),
    ],
)
def test_the_macros_of_the_document(definition, source, shown):
    text = f"{definition}\n\\begin{{tabular}}{{rr}}\n1 & {source} \\\\ [2pt]\n2 & 3\\end{{tabular}}"
    assert rows(text) == [["1", shown], ["2", "3"]]
    assert [line.number for line in document(text).pages[0].lines] == [3, 4]


# As siunitx 3.2.0 prints them.
SIUNITX = [
    ("", "S", "2.32428", "2.32428"),
    ("round-precision=1", "S", "2.32428", "2.32428"),
    ("round-mode=places", "S", "2.325", "2.33"),
    ("round-mode=places,round-half=even", "S", "2.325", "2.32"),
    ("round-mode=places", "S", "15", "15.00"),
    ("round-mode=places,round-pad=false", "S", "15.0", "15.0"),
    ("round-mode=places", "S", "-0.001", "0.00"),
    ("round-mode=places", "S", "-2,328", "-2.33"),
    ("round-mode=places", "S", "{2.328}", "2.328"),
    ("round-mode=places", "S", r"\color{red} 2.328", "2.33"),
    ("round-mode=places", "S", "1.234e-5", "1.23e-5"),
    ("round-mode=places", "r", "2.328", "2.328"),
    ("round-mode=places", "r", r"\num{2.328}", "2.33"),
    ("round-mode=places", "r", r"\num[round-precision=1]{2.328}", "2.3"),
    ("round-mode=places", "r", r"\multicolumn{1}{S}{2.328}", "2.33"),
    ("round-mode=places", "S", r"\multicolumn{1}{c}{2.328}", "2.328"),
    ("round-mode=places", "S[round-mode=none]", "2.328", "2.328"),
    ("", "*{1}{S[table-format = 1.4, round-mode = places, round-precision = 1]}", "2.38", "2.4"),
    ("", "S[table-format=1.3,table-auto-round]", "2.32428", "2.324"),
    ("", "Z{3}", "2.32428", "2.324"),
    ("round-mode=figures,round-precision=3", "S", "0.012345", "0.0123"),
    ("round-mode=figures,round-precision=3", "S", "9.996", "10.0"),
    ("round-mode=figures,round-precision=3", "S", "12345", "12300"),
    ("round-mode=places,exponent-mode=scientific", "S", "0.012345", "1.23e-2"),
    ("round-mode=places,exponent-mode=scientific", "S", "99.99", "1.00e2"),
    ("round-mode=places,exponent-mode=fixed", "S", "1.2345e1", "12.35"),
]
COLUMN_TYPE = r"\newcolumntype{Z}[1]{S[round-mode=places,round-precision=#1]}"


@pytest.mark.parametrize(("setup", "column", "source", "shown"), SIUNITX)
def test_siunitx_rounds(setup, column, source, shown):
    table = rf"\begin{{tabular}}{{r{column}}}1 & {source}\end{{tabular}}"
    assert rows(rf"{COLUMN_TYPE}\sisetup{{{setup}}}{table}") == [["1", shown]]


def test_a_setup_of_siunitx_ends_with_its_group():
    table = r"\begin{tabular}{SS}{$n$} & 2.3456\end{tabular}"
    text = (
        r"\usepackage[round-mode=places]{siunitx}\begin{document}"
        rf"\begin{{table}}\sisetup{{round-precision=1}}{table}\end{{table}}{table}"
        rf"{{\sisetup{{round-precision=3}}{table}}}{table}\end{{document}}"
    )
    assert [row[1] for row in rows(text)] == ["2.3", "2.35", "2.346", "2.35"]


def test_columns_that_meet_at_the_point():
    body = r"B & \multicolumn{2}{c}{M} & \multicolumn{2}{c}{N} \\ 1 & 6 & 80 & 12 & 12"
    table = rf"\begin{{tabular}}{{l*{{2}}{{r@{{.}}l}}}}{body}\end{{tabular}}"
    assert rows(table) == [["B", "M", "N"], ["1", "6.80", "12.12"]]


@pytest.mark.parametrize(
    "text", ["<table><tr><td>1<td>2", r"\begin{matrix}1&2", r"\documentclass{a}\begin{document}"]
)
def test_a_file_that_is_cut_off(text):
    with pytest.raises(InputError, match="cut off"):
        document(text)


def test_latex_that_stops_at_the_end_of_a_row_is_read_with_a_warning():
    text = r"\begin{matrix}1&2\\"
    assert rows(text) == [["1", "2"]]
    assert "rows may be missing" in document(text).pages[-1].trouble
