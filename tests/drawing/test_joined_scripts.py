"""Test that JavaScript modules are joined into one script, or refused with the reason."""

import pytest

from cliquesched.drawing import html_writer


@pytest.mark.parametrize(
    ("entry", "other", "message"),
    [
        ('import { x as y } from "./other.js";\n', "export const x = 1;\n", "x as y"),
        ('import * as all from "./other.js";\n', "", "import \\*"),
        ('import x from "./other.js";\n', "", "import x"),
        ('import { x } from "./other.js";\n', "const x = 1;\nexport { x };\n", "export { x }"),
        ('import { x } from "./other.js";\n', "export default 1;\n", "export default"),
        (
            'import { x } from "./other.js";\nconst y = 2;\n',
            "export const x = 1;\nfunction y() {}\n",
            "two define y",
        ),
    ],
)
def test_what_cannot_be_joined_is_refused(entry, other, message, monkeypatch):
    monkeypatch.setattr(html_writer, "read_asset", {"entry.js": entry, "other.js": other}.get)
    with pytest.raises(ValueError, match=message):
        html_writer.join_modules.__wrapped__("entry.js")


def test_each_module_comes_once_and_after_those_that_it_imports(monkeypatch):
    import_x = 'import { x } from "../x.js";\n'
    modules = {
        "x.js": "export const x = 1;\n",
        "page/y.js": import_x + "export const y = x;\n",
        "page/entry.js": 'import { y } from "./y.js";\n' + import_x + "export default x + y;\n",
    }
    monkeypatch.setattr(html_writer, "read_asset", modules.get)
    script = html_writer.join_modules.__wrapped__("page/entry.js")
    assert script == "const x = 1;\nconst y = x;\nexport default x + y;\n"
