"""The screen at 80 × 24, driven by Textual's pilot."""

import asyncio
import html
import re

from textual import events

from firmgen.center.screen import Center
from firmgen.errors import FirmgenError


class User:
    def __init__(self, pilot):
        self.pilot = pilot

    @property
    def rows(self):
        """What is really on the screen."""
        rows = {}
        svg = self.pilot.app.export_screenshot()
        for row, text in re.findall(r'line-(\d+)\)">([^<]*)</text>', svg):
            rows[int(row)] = rows.get(int(row), "") + html.unescape(text).replace("\xa0", " ")
        return list(rows.values())

    async def enter(self, *lines):
        for line in lines:
            self.pilot.app.query_one("CommandLine").value = line
            await self.pilot.press("enter")

    async def sees(self, pattern):
        for _ in range(200):
            if any(re.search(pattern, row) for row in self.rows):
                return
            await self.pilot.pause(0.1)
        raise AssertionError("\n".join([pattern, *self.rows]))


def use(session, folder, actions, size=(80, 24)):
    async def run():
        async with app.run_test(size=size) as pilot:
            await actions(User(pilot))

    app = Center(session, folder)
    asyncio.run(run())
    return app


def test_it_shows_the_floor_the_counts_the_errors_and_the_packets(session, tmp_path):
    async def actions(user):
        await user.pilot.press(*"ad 15 39 18", "enter")
        await user.enter("ad 3 0 0", "mv 3 4 0")
        await user.sees(r" 0 ••••3·{35}")
        await user.sees(r"18 ·{39}F")
        await user.sees(r"0    5    10   15   20   25   30   35")
        await user.sees(r"│ 3 +4 +4 E +4 +0")
        await user.sees(r"│15 +0 +0 +39 18")
        await user.sees(r"acked +2 +1 +0 +0 +0")
        await user.sees(r"03 af ef 0a 00 03 09 04 00 47 +here_i_am robot=3 at=\(4,0\)")
        await user.enter("ad 4 4 0", "lp 15 0 18 39 18")
        await user.sees(r"13 add_location_occupied +1")
        await user.sees("○")
        await user.sees(r"out +[1-9]\d+ B/s │ in +[1-9]\d+ B/s")
        await user.enter("mv 15 1 1", "mv 15 2 2")
        await user.sees(r"│15 .* Loop \+2")
        await user.sees(r" 0 ····3·{35}")

    use(session, tmp_path, actions)


def test_history_help_and_a_bad_line(session, tmp_path):
    async def actions(user):
        await user.enter("so", "mv [bold] 1 1")
        await user.sees(r"error: '\[bold\]' is not a whole decimal number")
        await user.sees("sound on")
        await user.pilot.press("up", "up", "up", "down", "up", "enter")
        await user.sees("sound off")
        await user.pilot.press("f1")
        await user.sees(r"FE spoils: .* 6 the type")
        await user.pilot.press("x")
        await user.sees("Type a command")

    use(session, tmp_path, actions)


def test_a_script_waits_for_a_key_and_quits(session, tmp_path):
    (tmp_path / "show.cmd").write_text("ad 3 1 1\nwa\nad 4 2 2\nwa\nqu")

    async def actions(user):
        await user.enter("show")
        await user.sees(r"acked +1 ")
        await user.sees("press a key")
        await user.pilot.press("enter")
        await user.sees(r"acked +2 ")
        await user.sees("press a key")
        await user.pilot.press("enter")
        await user.pilot.pause(0.2)

    assert use(session, tmp_path, actions).return_code == 0
    assert session.has_quit


def test_the_key_that_ends_a_wait_is_typed_too(session, tmp_path):
    (tmp_path / "show.cmd").write_text("ad 3 1 1\nwa\nad 4 2 2")

    async def actions(user):
        await user.enter("show")
        await user.sees("press a key")
        await user.pilot.press(*"st 3", "enter")
        await user.sees(r"acked +2 +0 +0 +0 +1")

    use(session, tmp_path, actions)


def test_lines_that_are_typed_in_a_burst_stay_apart(session, tmp_path):
    async def actions(user):
        for key in [*"ad 3 1 1", "enter", *"st 3", "enter"]:
            user.pilot.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await user.sees(r"acked +1 +0 +0 +0 +1")

    use(session, tmp_path, actions)


def test_a_small_terminal_is_told_of_until_it_grows(session, tmp_path):
    async def actions(user):
        await user.sees("needs 80 × 24; the terminal is 60 × 24")
        await user.pilot.resize_terminal(130, 40)
        await user.sees(r"18 (· ){40}")
        assert not any("needs" in row for row in user.rows)

    use(session, tmp_path, actions, size=(60, 24))


def test_errors_that_do_not_fit_are_counted(session, tmp_path):
    async def actions(user):
        await user.enter("st 3", "st 99", "mv 3 1 1", "mv 99 1 1", "ad 99 1 1")
        await user.sees(r"11 add_bad_address +1")
        await user.sees("and 3 more kinds")

    use(session, tmp_path, actions)


def test_the_sound_rings_at_an_error(session, tmp_path, monkeypatch):
    rings = []
    monkeypatch.setattr(Center, "bell", lambda _: rings.append(1))

    async def actions(user):
        await user.enter("st 3")
        await user.sees("Error 52: stop_unknown_robot")
        await user.enter("so", "st 99")
        await user.sees("Error 51: stop_bad_address")

    use(session, tmp_path, actions)
    assert rings == [1]


def test_a_lost_device_ends_it_with_the_error(session, tmp_path):
    error = FirmgenError("unplugged")

    def fail(**_):
        raise error

    async def actions(user):
        session.device.read = fail
        await user.pilot.pause(0.2)

    assert use(session, tmp_path, actions).return_value is error
