"""Sends one message, and prints what answers."""

from collections.abc import Sequence

from ..errors import FirmgenError
from ..host import load_protocol
from ..host.records import Records
from ..spec import Spec
from .target import Target, conversation
from .typed import Typed

_QUIET_MS = 200


def send(
    spec: Spec, target: Target, words: Sequence[str], seconds: float | None, *, as_json: bool
) -> None:
    """Without `seconds`, it ends at the answer, or after a short wait if the spec names none."""
    protocol = load_protocol(spec)
    request, records = Typed(spec.link(target.link), protocol).words(words), Records(spec, protocol)
    with conversation(spec, target) as talk:
        talk.poll()  # What came before is no answer.
        talk.write(request := talk.stamp(request))
        is_expected, answer = talk.expects_answer(request), None
        wait_ms = (1000 if is_expected else _QUIET_MS) if seconds is None else 1000 * seconds
        until_ms = talk.line.now_ms + wait_ms
        while (seconds or not answer) and (left_ms := until_ms - talk.line.now_ms) > 0:
            if not (events := talk.poll(left_ms)):
                break
            for event in events:
                text = records.lines([event], "json") if as_json else records.text(event)
                print(text.rstrip("\n"), flush=True)
                if not answer and event.message and talk.is_answer(event.message, request):
                    answer = event.message
    if answer and (code := talk.error_in(answer)) is not None:
        raise FirmgenError(f"error: the device answered {protocol.protocol.error_name(code)}")
    if is_expected and not answer:
        raise FirmgenError(f"error: no answer came within {wait_ms:g} ms")
