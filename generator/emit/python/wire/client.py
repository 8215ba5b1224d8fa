"""Asks a device, and waits for its answer. A generated client adds a method for each request."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Generic, Self, TypeVar, cast

from .conversation import Conversation
from .events import Event
from .protocol import Protocol

Message = TypeVar("Message")
Reply = TypeVar("Reply")

KEPT_MESSAGES = 10_000


class DeviceError(Exception):
    """The device has answered with an error."""

    def __init__(self, request: str, code: int, name: str) -> None:
        super().__init__(f"{request}: {name} (error {int(code)})")
        self.code, self.name = code, name


class NoAnswer(TimeoutError):
    """The device has not answered in time."""


class Client(Generic[Message]):
    _protocol: ClassVar[Protocol]

    def __init__(
        self,
        device: Any,
        *,
        link: str | None = None,
        address: int | None = None,
        timeout_ms: float | None = None,
        retries: int | None = None,
        on_message: Callable[[Message], object] | None = None,
    ) -> None:
        """`device` is a pyserial port or URL, udp://HOST:PORT, or a test's firmware or bus.

        By default it retries only where the device does not run a retry again.
        """
        self._talk = Conversation(self._protocol, device, link)
        window_ms = self._talk.link.retries_within_ms
        self.address = address
        self.timeout_ms = min(1000, window_ms / 2 or 1000) if timeout_ms is None else timeout_ms
        self.retries = (2 if window_ms else 0) if retries is None else retries
        self._unread: deque[Message] = deque(maxlen=KEPT_MESSAGES)
        self._on_message = on_message or self._unread.append

    @property
    def is_ready(self) -> bool:
        """Whether the link's `ready` pin is on. It is wired to the port's CTS."""
        return not self._talk.link.has_ready or self._talk.line.is_clear_to_send

    def send(self, message: Message) -> None:
        """Waits for no answer."""
        self._talk.write(self._talk.stamp(message, self.address))

    def request(self, message: Message) -> Message | None:
        """Gives its reply or acknowledgement, or None at once if the spec gives it neither."""
        talk, name = self._talk, self._protocol.type_of(message).name
        message = talk.stamp(message, self.address)
        self._pass_on(talk.poll())  # What has come already cannot be the answer.
        for _ in range(1 + self.retries):
            talk.write(message)
            if not talk.expects_answer(message):
                return None
            if (answer := self._await_answer(message)) is None:
                continue
            if (code := talk.error_in(answer)) is not None:
                raise DeviceError(name, code, self._protocol.error_name(code))
            return answer
        tries = f", in {1 + self.retries} tries" if self.retries else ""
        raise NoAnswer(f"{name}: no answer within {self.timeout_ms:g} ms{tries}")

    def messages(self, wait_ms: float = 0) -> Iterator[Message]:
        """All that answered no request, and what comes in this time, which may be `math.inf`."""
        until_ms = self._talk.line.now_ms + wait_ms
        while True:
            left_ms = until_ms - self._talk.line.now_ms
            self._pass_on(events := self._talk.poll(0 if self._unread else max(left_ms, 0)))
            had_any = bool(events or self._unread)
            while self._unread:
                yield self._unread.popleft()
            if left_ms <= 0 or not had_any:
                return

    def close(self) -> None:
        self._talk.line.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _ask(self, message: Message, reply: type[Reply]) -> Reply:
        if self._talk.is_broadcast(message, self.address):
            raise ValueError(f"a broadcast gets no {reply.__name__}; use send()")
        return cast(Reply, self.request(message))

    def _await_answer(self, request: Message) -> Message | None:
        talk = self._talk
        until_ms = talk.line.now_ms + self.timeout_ms
        while (left_ms := until_ms - talk.line.now_ms) > 0 and (events := talk.poll(left_ms)):
            answer = next(
                (e for e in events if e.message and talk.is_answer(e.message, request)), None
            )
            self._pass_on([event for event in events if event is not answer])
            if answer:
                return cast(Message, answer.message)
        return None

    def _pass_on(self, events: list[Event]) -> None:
        for event in events:
            if event.message:
                self._on_message(event.message)
