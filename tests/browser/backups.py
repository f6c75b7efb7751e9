"""These helpers build and restore backups of any size, for the tests and the benchmark."""

import json

from cliquesched import generate
from cliquesched.formats.files import serialize_instance


def backup_bytes(instances, lectures=0):
    """Return a backup that holds these numbers of different instances and lectures."""
    instance = generate(jobs=8, seed=1)
    shared = {
        "size": instance.size_text,
        "jobs": "8",
        "text": serialize_instance(instance, ".json").decode(),
    }
    saved = []
    for number in range(instances):
        own = {
            "entry": f"entry-{number}",
            "fingerprint": f"{number:064x}",
            "name": f"Instance {number}",
        }
        saved.append(shared | own | {"savedAt": 1_700_000_000_000 + number})
    markdown = {f"own-{number}": f"# Week {number}\n" for number in range(lectures)}
    return json.dumps(
        {"file": "cliquesched backup", "version": 1, "instances": saved, "lectures": markdown}
    ).encode()


def restore(page, content):
    """Press Restore and choose a file with this content."""
    with page.expect_file_chooser() as choosing:
        page.locator(".own-controls > .row").get_by_role(
            "button", name="Restore", exact=True
        ).click()
    choosing.value.set_files(
        {"name": "backup.json", "mimeType": "application/json", "buffer": content}
    )
