import pytest

from cliquesched.drawing import html_writer


@pytest.mark.parametrize(
    ("entry", "other", "words"),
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
def test_what_cannot_be_joined_is_refused(entry, other, words, monkeypatch):
    monkeypatch.setattr(html_writer, "asset", {"entry.js": entry, "other.js": other}.get)
    with pytest.raises(ValueError, match=words):
        html_writer.joined_script.__wrapped__("entry.js")
