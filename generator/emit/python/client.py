"""The client's names, which give way to a spec's own, and its replies."""

from ...spec.model import Link, Message, Spec
from ...spec.names import python_member

_CLIENTS_OWN = (
    "address",
    "close",
    "is_ready",
    "messages",
    "request",
    "retries",
    "send",
    "timeout_ms",
)


def client_class(spec: Spec) -> str:
    is_taken = any(item.name == "client" for item in (*spec.enums, *spec.layouts))
    return "Client_" if is_taken else "Client"


def client_method(name: str) -> str:
    return f"{name}_" if name in _CLIENTS_OWN else python_member(name)


def replies_by_request(link: Link) -> dict[str, Message]:
    replies = {message.answers: message for message in reversed(link.outgoing) if message.answers}
    return replies | {request.name: reply for request, reply in link.replies.items()}
