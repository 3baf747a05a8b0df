import gzip
import hashlib
import io
import random
import threading

import pytest

import builder
from data_schema.manifest import Record
from data_schema.stores import rate_limits, web
from data_schema.stores.download import CONNECTIONS, download
from data_schema.stores.locations import open_source, open_store
from data_schema.stores.signatures import raw_address
from tests.helpers import contents, flip_bit, wait_until

FILE = "forms/n=5/degree=4/part-00000.parquet"
MANIFEST = "datapackage.json"
PAGE = b"\n<!DOCTYPE html>\n<html><body>Sign in</body></html>"
DATE = {"Date": "Sun, 09 Sep 2001 02:00:00 GMT"}  # 1000000800 seconds after 1970


class Clock:
    """Time that passes only in a sleep."""

    def __init__(self):
        self.now, self.before_waking = 0.0, lambda: None

    def sleep(self, seconds):
        end = self.now + seconds
        self.before_waking()
        self.now = max(self.now, end)


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(rate_limits, "_gates", {})
    monkeypatch.setattr(rate_limits, "monotonic", lambda: clock.now)
    monkeypatch.setattr(rate_limits, "sleep", clock.sleep)
    return clock


@pytest.mark.parametrize(
    ("status", "headers", "seconds"),
    [
        (429, {"Retry-After": 20}, 20),
        (503, {"Retry-After": 20}, 20),
        (403, {"Retry-After": 20}, 20),
        (503, {"Retry-After": "Sun, 09 Sep 2001 02:01:30 GMT", **DATE}, 90),
        (429, {"Retry-After": "Sun Sep  9 02:01:30 2001", **DATE}, 90),
        (429, {"Retry-After": "Sun, 09 Sep 2001 01:00:00 GMT"}, 1),
        (429, {"RateLimit": '"resolvers";r=0;t=287'}, 287),
        (429, {"RateLimit": '"day";r=50;t=80000, "burst"; r=0; t=7'}, 7),
        (403, {"x-ratelimit-remaining": 0, "x-ratelimit-reset": 1000000845, **DATE}, 45),
        (429, {"RateLimit-Remaining": 0, "RateLimit-Reset": 33}, 33),
        (429, {}, 60),
        (429, {"Retry-After": "-5"}, 60),
        (429, {"Retry-After": "nan"}, 60),
    ],
)
def test_it_waits_as_told(cli, serve, built5, clock, status, headers, seconds):
    server = serve(built5, fault=lambda *_: (status, headers) if clock.now < seconds else None)
    outcome = cli("info --catalog", server.url)
    assert (outcome.status, clock.now, len(server.log)) == (0, seconds, 2)
    assert outcome.err.count("Waiting") == 1 and f"HTTP {status}" in outcome.err


def test_a_plain_refusal_is_not_waited_for(cli, serve, built5, clock):
    headers = {"Retry-After": 60, "X-RateLimit-Remaining": 59}
    cli("info --catalog", serve(built5, fault=lambda *_: (403, headers)).url).fails(1, "403")
    assert clock.now == 0


def test_the_threads_share_one_pause(cli, serve, built5, clock):
    refused, sleepers, together = [], set(), threading.Barrier(CONNECTIONS, timeout=20)

    def fault(path, _):
        if path.endswith(".parquet") and clock.now < 20:
            refused.append(path)
            together.wait()
            return 429, {"Retry-After": 20}

    def before_waking():
        sleepers.add(threading.get_ident())
        wait_until(lambda: len(sleepers) == CONNECTIONS, 20)

    clock.before_waking = before_waking
    outcome = cli("pull", serve(built5, fault=fault).url)
    assert (outcome.err.count("Waiting 20 s"), len(refused)) == (1, CONNECTIONS)
    assert contents("cvforms-data") == contents(built5)


def test_a_pull_outlasts_many_windows(serve, built5, clock):
    used, mutex = {}, threading.Lock()
    # This clock jumps while other refusals are on their way, so each may cost a window of its own.
    seconds = rate_limits.MAX_WAIT_SECONDS // (CONNECTIONS + 1)

    def fault(*_):
        with mutex:
            window, passed = divmod(int(clock.now), seconds)
            used[window] = used.get(window, 0) + 1
            if used[window] > 6:
                return 429, {"RateLimit": f'"resolvers";r=0;t={seconds - passed}'}

    builder.pull(serve(built5, fault=fault).url)
    assert clock.now > rate_limits.MAX_WAIT_SECONDS
    assert contents("cvforms-data") == contents(built5)


@pytest.mark.parametrize("path", [MANIFEST, FILE])
@pytest.mark.parametrize(("asked", "waited"), [(3600, 0), (300, 900), (0, 511), ("", 900)])
def test_beyond_the_cap_the_host_is_blamed(cli, serve, built5, clock, path, asked, waited):
    server = serve(
        built5, fault=lambda at, _: (429, {"Retry-After": asked}) if path in at else None
    )
    outcome = cli("forms 5 --degree 4 --catalog", server.url)
    error = outcome.err.partition("Error:")[2]
    assert (outcome.status, clock.now) == (1, waited)
    assert "limiting requests" in error and "15 min" in error and "verify" not in error


def test_a_failing_server_is_not_taken_for_damage(cli, serve, built5):
    server = serve(built5, fault=lambda path, _: 503 if FILE in path else None)
    cli("pull", server.url).fails(1, "503", "host is at fault")


def leave_pointer(path):
    content = path.read_bytes()
    path.write_text(
        "version https://git-lfs.github.com/spec/v1\n"
        f"oid sha256:{hashlib.sha256(content).hexdigest()}\nsize {len(content)}\n"
    )


@pytest.mark.parametrize("path", [MANIFEST, FILE])
def test_git_lfs_pointers(cli, serve, small, path):
    leave_pointer(small / path)
    words = (path, "Git LFS pointer", "git lfs pull")
    cli("pull", small).fails(1, *words)
    for ranges in (False, True):
        server = serve(small, ranges=ranges)
        cli("pull", server.url).fails(1, *words, "raw files")
        assert sum(path in asked for asked, _ in server.log) == 1
        cli("forms 5 --degree 4 --catalog", server.url).fails(1, *words)


def test_a_store_tells_a_stand_in_from_damage(small):
    store = open_store(small)
    record = Record.of(FILE, store.read(FILE))
    flip_bit(small / FILE)
    assert store.diagnose(record) is None
    leave_pointer(small / FILE)
    assert "git lfs pull" in store.diagnose(record)
    (small / FILE).write_bytes(PAGE)
    assert "web page" in store.diagnose(record)
    (small / FILE).unlink()
    assert store.diagnose(record) is None
    assert store.diagnose(Record.of("index.html", b"another atlas")) is None


@pytest.mark.parametrize("path", [MANIFEST, FILE])
@pytest.mark.parametrize("page", [PAGE, PAGE * 999], ids=["short", "long"])
def test_a_web_page_in_place_of_a_file(cli, serve, small, path, page):
    (small / path).write_bytes(page)
    cli("pull", serve(small, ranges=True).url).fails(1, path, "web page", "raw files")


def test_a_page_that_comes_once_is_passed_over(serve, built5):
    server = serve(
        built5, fault=lambda at, first: (200, {}, PAGE) if first and FILE in at else None
    )
    builder.pull(server.url)
    assert contents("cvforms-data") == contents(built5)


@pytest.mark.parametrize(
    ("shown", "raw"),
    [
        ("huggingface.co/datasets/a/b", "huggingface.co/datasets/a/b/resolve/main"),
        ("huggingface.co/datasets/a/b/tree/v1/c", "huggingface.co/datasets/a/b/resolve/v1/c"),
        ("huggingface.co/datasets/a/b/raw/main", "huggingface.co/datasets/a/b/resolve/main"),
        ("github.com/a/b/tree/main/c", "github.com/a/b/raw/main/c"),
        ("raw.githubusercontent.com/a/b/main", "github.com/a/b/raw/main"),
        ("github.com/a/b/raw/main", None),
        ("example.org/a/b/tree/main", None),
    ],
)
def test_the_address_to_suggest(shown, raw):
    assert raw_address(f"https://{shown}") == (raw and f"https://{raw}")


@pytest.mark.parametrize("ranges", [False, True])
@pytest.mark.parametrize("drop", [None, "drop"])
def test_forced_gzip(serve, built5, ranges, drop):
    server = serve(
        built5, fault=lambda _, first: (first and drop) or None, ranges=ranges, gzipped=True
    )
    builder.pull(server.url)
    assert contents("cvforms-data") == contents(built5)


@pytest.mark.parametrize("alphabet", [2, 256], ids=["range past the end", "range inside"])
def test_a_compressed_file_is_not_resumed_midway(serve, tmp_path, alphabet):
    content = bytes(random.Random(1).choices(range(alphabet), k=400_000))
    (tmp_path / "file").write_bytes(content)
    cut = (200, {"Content-Encoding": "gzip"}, gzip.compress(content, 1)[:-2000])
    server = serve(
        tmp_path, fault=lambda _, first: cut if first else None, ranges=True, gzipped=True
    )
    target = io.BytesIO()
    download(open_source(server.url), Record.of("file", content), target)
    assert target.getvalue() == content
    assert [start > 0 for _, start in server.log] == [False, True, False]


def test_other_encodings(cli, serve, built5, monkeypatch):
    def info(encoding, content):
        answer = (200, {"Content-Encoding": encoding}, content)
        return cli("info --catalog", serve(built5, fault=lambda *_: answer).url)

    manifest = (built5 / MANIFEST).read_bytes()
    assert info("aws-chunked", manifest).status == info("gzip", manifest).status == 0
    assert info("X-Gzip", gzip.compress(manifest)).status == 0
    info("br", b"\x1b\x03").fails(1, "Content-Encoding: br")
    info("gzip", gzip.compress(manifest)[:10] + b"\xff" * 99).fails(1, "garbled")
    monkeypatch.setattr(web, "MAX_WHOLE_BYTES", 1000)
    info("gzip", gzip.compress(manifest)).fails(1, "unpacks to over")
