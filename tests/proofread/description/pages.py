"""Small pages of a function that no catalogue has, and the parts of their descriptions."""

X = '[argument]\nname = "x"\nkind = "number"\n'
Y = '[[column]]\nname = "y"\nformula = "x^1.5/(1+x)"\n'
Z = '[[column]]\nname = "z"\n'


def f(x):
    return x**1.5 / (1 + x)


def page(line, arguments=range(1, 21)):
    return "".join(line(x) + "\n" for x in arguments)


PAGE = page(lambda x: f"{x:3}  {f(x):.5f}")


def region(*columns, **keys):
    keys |= {"columns": [*columns]} if columns else {}
    return "[[region]]\n" + "".join(f"{key} = {value!r}\n" for key, value in keys.items())


def reading(argument, *lines):
    return "\n".join(["[[reading]]", f"argument = {argument}", *lines, ""])


def one_of_several(description):
    lines = (line for line in description.splitlines(keepends=True))
    inner = (
        x.replace("[", "[table.").replace("[table.[", "[[") if x[0] == "[" else x for x in lines
    )
    return "[[table]]\n" + "".join(inner)


def wrong(report):
    return [(finding.argument, finding.printed) for finding in report.findings]
