"""Waiting for a web server that limits its requests, for as long as it asks."""

import re
import threading
from datetime import UTC
from email.message import Message
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from time import monotonic, sleep, time

from data_schema.errors import CatalogError
from data_schema.runtime.progress import announce
from data_schema.runtime.units import time_text

# The longest wait in a row, with no file served. It spans three of Hugging Face's windows.
MAX_WAIT_SECONDS = 15 * 60
# What GitHub asks of a client that is refused with no time named.
_DEFAULT_SECONDS = 60
# A refusal this long after the last pause belongs to another attempt.
_FORGOTTEN_SECONDS = 60
# A "reset" above this is a date in seconds since 1970, and not a delay.
_EPOCH_LIKE = 10**9


class Gate:
    """The pause that all threads keep towards one host."""

    def __init__(self, host: str) -> None:
        self._host, self._mutex = host, threading.Lock()
        self._opens = monotonic()
        self._waited, self._pauses = 0.0, 0

    def wait(self) -> None:
        while (seconds := self._opens - monotonic()) > 0:
            sleep(seconds)

    def served(self) -> None:
        with self._mutex:
            if monotonic() >= self._opens:
                self._waited, self._pauses = 0.0, 0

    def refused(self, status: int, asked: float | None) -> None:
        """Close the gate for the seconds asked, or raise CatalogError if that is too long."""
        or_down = " or is down for now" if status == HTTPStatus.SERVICE_UNAVAILABLE else ""
        cause = f"{self._host} is limiting requests{or_down} (HTTP {status})"
        with self._mutex:
            now = monotonic()
            left = max(self._opens - now, 0)
            if left and (asked is None or asked <= left + 1):
                return  # another thread has met the same limit
            if now > self._opens + _FORGOTTEN_SECONDS:
                self._waited, self._pauses = 0.0, 0
            # The least pause doubles, so that a host that keeps saying "now" is not hammered.
            if asked is None:
                seconds = _DEFAULT_SECONDS * 2.0**self._pauses
            else:
                seconds = max(asked, 2.0**self._pauses)
            if self._waited + seconds - left > MAX_WAIT_SECONDS:
                raise CatalogError(
                    f"{cause}, and cvforms waits at most {time_text(MAX_WAIT_SECONDS)} "
                    f"in a row.\nFinished files are kept. Try again in {time_text(seconds)}."
                )
            self._waited += seconds - left
            self._pauses += 1
            self._opens = now + seconds
            announce(f"{cause}. Waiting {time_text(seconds)}.")


_gates: dict[str, Gate] = {}


def gate_of(host: str) -> Gate:
    return _gates.setdefault(host, Gate(host))


def is_limit(status: int, headers: Message) -> bool:
    """Return whether a refusal means "later". GitHub says so with 403 too."""
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        return True
    if status == HTTPStatus.FORBIDDEN and _number(headers["X-RateLimit-Remaining"]):
        return False  # some hosts describe their limit in every answer
    told = asked_seconds(headers) is not None
    return told and status in (HTTPStatus.FORBIDDEN, HTTPStatus.SERVICE_UNAVAILABLE)


def asked_seconds(headers: Message) -> float | None:
    """Return the seconds that a server asks us to wait, or None if it names no time.

    Dates are read by its own clock, as ours may be off.
    """
    now = _date(headers["Date"]) or time()
    if (seconds := _number(headers["Retry-After"])) is not None:
        return seconds
    if (date := _date(headers["Retry-After"])) is not None:
        return max(date - now, 0)
    # Hugging Face: `RateLimit: "resolvers";r=0;t=55` has 0 requests left for 55 seconds.
    resets = []
    for limit in ",".join(headers.get_all("RateLimit", [])).split(","):
        values = dict(re.findall(r";\s*([rt])=(\d{1,12})", limit))
        if values.get("r") == "0" and "t" in values:
            resets.append(float(values["t"]))
    for name in ("X-RateLimit", "RateLimit"):
        reset = _number(headers[f"{name}-Reset"])
        if reset is not None and _number(headers[f"{name}-Remaining"]) == 0:
            resets.append(max(reset - now, 0) if reset > _EPOCH_LIKE else reset)
    return max(resets, default=None)


def _number(text: str | None) -> float | None:
    match = re.fullmatch(r"\s*([0-9]{1,12}(\.[0-9]+)?)\s*", text or "")
    return float(match[1]) if match else None


def _date(text: str | None) -> float | None:
    try:
        date = parsedate_to_datetime(text or "")
    except (ValueError, OverflowError):
        return None
    return date.replace(tzinfo=date.tzinfo or UTC).timestamp()
