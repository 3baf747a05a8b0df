import shutil
from pathlib import Path

import pytest

import builder
from tests.helpers import ROOT, contents, edit_manifest, flip_bit

FILE = "forms/n=5/degree=4/part-00000.parquet"


def test_a_pulled_catalog_is_whole_and_build_extends_it(cli, serve, built, built5):
    server = serve(built)
    outcome = cli(f"pull {server.url}/ --max-n 5")
    assert outcome.status == 0 and "Pulling: 100%" in outcome.err
    assert contents("cvforms-data") == contents(built5)
    assert not any("n=6" in folder for folder in server.fetched())
    builder.build(7, "cvforms-data")
    builder.pull(server.url)
    assert all("n=8" in folder for folder in server.fetched())
    assert contents("cvforms-data") == contents(built)


def test_the_ways_to_name_a_source(serve, built5, tmp_path):
    source = shutil.copytree(built5, tmp_path / "a b/é")
    url = serve(tmp_path).url
    names = [
        f"{url}/a b/é",
        f"{url}/a%20b/%C3%A9/index.html#n=4",
        f"{url}/a b/é/datapackage.json?x=1",
    ]
    for number, name in enumerate([*names, source, source.as_uri()]):
        assert builder.pull(name, f"copy{number}", max_n=2).max_n == 2


@pytest.mark.parametrize("fault", ["drop", 503])
def test_a_failure_is_retried(serve, built5, fault):
    server = serve(built5, fault=lambda path, first_time: fault if first_time else None)
    builder.pull(server.url)
    assert contents("cvforms-data") == contents(built5)


def test_a_dropped_file_is_resumed_where_the_server_can(serve, built5):
    server = serve(built5, fault=lambda path, _: "drop" if FILE in path else None, ranges=True)
    builder.pull(server.url)
    starts = [start for path, start in server.log if FILE in path]
    assert starts == list(range(0, (built5 / FILE).stat().st_size, 200))
    assert contents("cvforms-data") == contents(built5)


@pytest.mark.parametrize("fault", ["drop", 403, 404, 500])
def test_a_pull_that_gives_up_resumes_later(cli, serve, built5, fault):
    server = serve(built5, fault=lambda path, _: fault if FILE in path else None)
    cli("pull", server.url).fails(1, FILE)
    assert builder.verify()
    builder.pull(built5, max_n=4)
    healthy = serve(built5)
    builder.pull(healthy.url)
    assert "classes/n=5" not in healthy.fetched()
    assert contents("cvforms-data") == contents(built5)


def test_a_damaged_source_is_not_copied(cli, serve, small, tmp_path):
    flip_bit(small / FILE)
    cli("pull", serve(small).url).fails(1, FILE, "hash")
    assert not (tmp_path / "cvforms-data" / FILE).exists()


def test_pull_repairs(cli, serve, small, built5):
    flip_bit(small / FILE)
    builder.build(3, "three")
    cli("pull three --catalog", small).fails(1, FILE, "build 5")
    server = serve(built5)
    assert builder.pull(server.url, small).repaired == (FILE,)
    assert server.fetched() == ["forms/n=5/degree=4"]
    assert contents(small) == contents(built5)


def test_bad_sources(cli, serve, small, tmp_path):
    server = serve(small)
    cli(f"pull {server.url} --max-n 6").fails(1, "stops at N = 5", "build 6")
    cli("pull", server.url.removeprefix("http://")).fails(1, "no catalog", "https://")
    cli(f"pull {server.url} --max-n 0").fails(2, "1 or more")
    cli(f"pull {server.url}/elsewhere").fails(1, "no catalog", "URL")
    cli("pull gopher://127.0.0.1/x").fails(2, "https://")
    cli("pull http://").fails(2, "https://")
    cli("pull ''").fails(2, "empty")
    cli(f"build 3 --catalog {server.url}").fails(2, "web server")
    edit_manifest(small, lambda package: package["resources"][0].update(path="../evil.parquet"))
    cli("pull", server.url).fails(1, "outside")
    assert [path.name for path in tmp_path.iterdir()] == ["small"]


def test_format_1_is_not_given_shapes_that_it_cannot_hold(cli):
    old = shutil.copytree(ROOT / "tests/fixtures/format-1", Path("old"))
    new = shutil.copytree(ROOT / "tests/fixtures/format-3", Path("new"))
    edit_manifest(new, lambda package: package.update(slim=False))  # so that the kinds agree
    before = contents(old)
    cli("pull new --catalog old").fails(1, "format 1", "--upgrade")
    assert contents(old) == before
