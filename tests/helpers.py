"""What several test files need."""

import hashlib
import json
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-c", "from queries.cli import main; main()"]


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def fails(self, status, *words):
        """Check for an error of a line or two, besides any caret under SQL, with no data."""
        assert (self.status, self.out) == (status, ""), self.err
        words_only = re.sub(r"\nLINE .*\n *\^", "", self.err)
        assert 1 <= len(words_only.strip().splitlines()) <= 2, self.err
        for word in words:
            assert word in self.err


def process(*arguments, **options):
    """Run the command in a process of its own."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options
    )
    return Outcome(done.returncode, done.stdout, done.stderr)


def contents(folder):
    """Every file below a folder."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def edit_manifest(folder, change):
    path = folder / "datapackage.json"
    package = json.loads(path.read_text())
    change(package)
    path.write_text(json.dumps(package))


def rehash(folder, path):
    """Make the manifest vouch for whatever a file now holds."""
    content = (folder / path).read_bytes()
    facts = {"bytes": len(content), "hash": f"sha256:{hashlib.sha256(content).hexdigest()}"}
    edit_manifest(
        folder, lambda m: next(r for r in m["resources"] if r["path"] == path).update(facts)
    )


def rewrite(folder, path, change):
    """Change a file's rows, and hash it correctly."""
    table = pq.ParquetFile(folder / path).read()
    rows = table.to_pylist()
    change(rows)
    schema = pa.schema([field.with_nullable(True) for field in table.schema])
    pq.write_table(pa.Table.from_pylist(rows, schema), folder / path)
    rehash(folder, path)


def flip_bit(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 3] ^= 4
    path.write_bytes(content)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
    return result
