"""A mistake names its line and key, and whatever is left undone names the next step."""

from math import sqrt

import pytest
from proofread.description.pages import PAGE, X, Y, Z, one_of_several, page, reading, region

from hilfstafeln import InputError

NOTE = reading(1, 'column = "y"', 'note = "a"')
W = Y.replace('"y"', '"w"')
# The line that is at fault ends with #.
MISTAKES = {
    "argument.from": X + 'from = "q" #\n' + Y,
    "argument.to": X + 'to = "q" #\n' + Y,
    "argument.step": X + "step = 0 #\n" + Y,
    "layout.across": X + "[layout]\nacross = 5 #\n" + Y + region("x", "y"),
    "column[1].added": X + Y + "added = 10 #\n",
    "column[1].unsigned": X + Y + "unsigned = 1 #\n",
    "column[1].differences_per": X + Y + "differences_per = 1 #\n",
    "column[2].power": X + Y + "power = 1\n" + NOTE + W + "power = 999 #\n",
    "column[2].places": X + Y + "places = 1\n" + NOTE + W + "places = -1 #\n",
    "column[2].formula": X + Y + NOTE + '[[column]] #\nheading = "z"\n',
    "region[1].page": X + Y + "[[region]]\npage = 0 #\n",
    "region[1].box": X + Y + '[[region]]\nbox = "1,2" #\n',
    "region[2].lines": X + Y + region(lines="1-3") + '[[region]]\nlines = "9-2" #\n',
    "region[3].lines": 'region = [\n{ lines = "1" },\n{ page = 1 },\n{ lines = "x" }, #\n]\n'
    + X
    + Y,
    "region[1].columns": X + Y + '[[region]]\ncolumns = ["x", "q"] #\n',
    "region[2].columns": X + Y + region("x", "y") + '[[region]]\ncolumns = ["x", "y", "y"] #\n',
    "reading[1].reads": X + Y + reading(1, 'reads = "1" #', "illegible = true"),
    "reading[2].argument": X + Y + NOTE + reading('"q" #', 'note = "a"'),
    "reading[2].column": X + Y + NOTE + reading(2, 'column = "q" #', 'note = "a"'),
    "reading[2].reds": X + Y + NOTE + reading(2, 'reds = "1" #'),
}


def line_of(description):
    return description[: description.index("#\n")].count("\n") + 1


@pytest.mark.parametrize("is_second", [False, True])
@pytest.mark.parametrize("key", MISTAKES)
def test_a_mistake_names_its_line_and_key(stated, key, is_second):
    description = MISTAKES[key]
    if is_second:
        sound = one_of_several(X + "from = 1\n" + Y + region("x", "y", lines="1-9") + NOTE)
        description, key = sound + one_of_several(description) + sound, f"table[2].{key}"
    with pytest.raises(InputError) as error:
        stated(PAGE, description)
    assert str(error.value).startswith(f"table.toml, line {line_of(description)}, {key}: ")


def test_what_a_table_lacks_is_told_at_its_head(stated):
    with pytest.raises(InputError, match=r"line 8, table\[2\].column: "):
        stated(PAGE, one_of_several(X + Y) + one_of_several(X))
    with pytest.raises(InputError, match="line 1, title: stands outside"):
        stated(PAGE, 'title = "Both"\n' + one_of_several(X + Y))


@pytest.mark.parametrize(
    ("text", "nearest"),
    [
        (page(lambda x: f"{x:3}  {sqrt(x):.5f}"), "the nearest is sqrt(x), from 1 to 20"),
        ("Nothing here\nbut 2 lines.\n", "no figures come near it"),
    ],
    ids=["another", "none"],
)
def test_a_table_that_is_not_there_is_one_line(run, text, nearest):
    outcome = run("check", "-", "--as", "x^1.5/(1+x)", stdin=text)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert f"is not in it: {nearest}" in outcome.err
    assert "--describe" in outcome.err


def test_a_partial_report_names_the_next_step(stated, run):
    text = PAGE.replace("2.51416", "")
    stated(text, X + Y)
    assert (
        "correct table.toml, or add a [[region]]" in run("check", "page.txt", "--as=table.toml").out
    )
    assert "--describe table.toml" in run("check", "page.txt", "--as=x^1.5/(1+x)").out
    assert "--describe table.toml" in run("check", "page.txt").out
    assert "settle" not in run("check", "-", "--as=table.toml", stdin=PAGE).out


def test_a_column_of_which_nothing_can_be_told_is_refused_with_a_step_not_yet_taken(stated):
    with pytest.raises(InputError, match=r"nothing could be checked.*give it a formula"):
        stated(page(lambda x: f"{x:3}  {x * 7919 % 101:.3f}"), X + Z)
