"""Lets the theme's search work from disk, where a page may neither fetch nor load a worker.

It may load a script, though, and start a worker from text that it holds. So the index and the
theme's own worker both go into one script, which offers them through the theme's `__search`.
"""

import json
from pathlib import Path


def write_script(site: Path) -> None:
    index_file = site / "search/search_index.json"
    index = json.loads(index_file.read_text(encoding="utf-8"))
    # Each stage repeats the source, which would bury the prose. Its pages come with no text.
    index["docs"] = [entry for entry in index["docs"] if entry["text"] or "#" in entry["location"]]
    worker, = (site / "assets/javascripts/workers").glob("search.*.js")
    (site / "search/offline.js").write_text(
        f"Object.assign(__search, {{index: Promise.resolve({json.dumps(index)}),\n"
        f"worker: URL.createObjectURL(new Blob([{json.dumps(worker.read_text('utf-8'))}], "
        '{type: "text/javascript"}))});\n', encoding="utf-8")
    index_file.unlink()
