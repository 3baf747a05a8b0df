import pickle

import pytest
import s3fs

import builder
from builder import workers
from data_schema.layout import LOCK
from data_schema.stores.locations import open_store
from queries import open_catalog
from tests.helpers import contents


def test_build_to_and_pull_from_a_bucket(url, built5, monkeypatch):
    builder.build(2, url)
    with monkeypatch.context() as patch:
        patch.setattr(workers, "_ROWS_WORTH_WORKERS", 0)
        builder.build(5, url, jobs=2)
    store, expected = open_store(url), contents(built5)
    del expected[LOCK]
    assert {path: store.read(path) for path, _ in store.listing()} == expected
    assert builder.verify(url, deep=True)
    assert len(list(open_catalog(url).forms(5, degree=4))) == 20
    builder.pull(url, "copy")
    assert contents("copy") == contents(built5)


def test_pull_uploads_and_repairs(url, built5):
    builder.pull(built5, url, max_n=2)
    path = "forms/n=2/degree=1/part-00000.parquet"
    open_store(url).write(path, b"damaged")
    assert [(p.path, p.kind) for p in builder.verify(url).problems] == [(path, "changed")]
    assert builder.build(2, url).repaired == (path,)
    assert builder.verify(url)


def test_a_public_bucket_needs_no_credentials(url, monkeypatch):
    builder.build(2, url)
    files = s3fs.S3FileSystem(skip_instance_cache=True)
    for key in files.find(url.split("/")[2]):
        files.call_s3("put_object_acl", Bucket=key[:32], Key=key[33:], ACL="public-read")
    monkeypatch.delenv("AWS_ACCESS_KEY_ID")
    monkeypatch.delenv("AWS_SECRET_ACCESS_KEY")
    assert builder.pull(url, "copy").max_n == 2


def test_a_live_writer_keeps_others_out_and_a_dead_one_does_not(url, cli):
    store = open_store(url)
    with store.lock():
        cli("build 1 --catalog", url).fails(1, "Another build")
    store.write(LOCK, b"left by a writer that was killed")
    assert builder.build(1, url).max_n == 1


def test_a_writer_that_lost_its_lock_does_not_publish(url):
    store = open_store(url)
    with store.lock() as confirm:
        confirm()
        store.write(LOCK, b"taken over")
        with pytest.raises(builder.CatalogError, match="Another build"):
            confirm()
    assert store.read(LOCK) == b"taken over"


def test_workers_get_the_address_and_no_credentials(url):
    store = open_store(url)
    assert store.size("anything") is None
    assert b"test" not in pickle.dumps(store)


def test_bad_buckets(url, cli):
    cli("build 1 --catalog s3://no-such-bucket/x").fails(1, "bucket")
    cli("info --catalog", url).fails(1, "no catalog")
    open_store(url).write("thesis.tex", b"mine")
    cli("build 1 --catalog", url).fails(1, "thesis.tex")


def test_a_slim_catalog_in_a_bucket(url, built5):
    builder.build(3, url, slim=True)
    assert builder.verify(url, deep=True) and open_catalog(url).info()["slim"]
    assert list(open_catalog(url).forms(3)) == list(open_catalog(built5).forms(3))
