"""The boat, through the `firmware` fixture: the real C, with all its tasks."""

import pytest

pytestmark = pytest.mark.firmgen("spec/boat.yaml")

NEUTRAL = 127
OUTPUTS = ("left_motor", "right_motor", "left_reverse", "right_reverse", "cannon")


class Controller:
    """Each call gives the charge in the reply, or None if there is none."""

    def __init__(self, firmware, address=0x2181):
        self.firmware, self.protocol = firmware, firmware.protocol
        self.sender = self.protocol.Sender(address, rssi=40, options=0)

    def pair(self):
        return self._ask(self.protocol.Pair(self.sender, bytes(3)))

    def charge(self):
        return self._ask(self.protocol.Charge(self.sender, bytes(3)))

    def drive(self, throttle=NEUTRAL, steering=NEUTRAL, shoot=False):
        return self._ask(self.protocol.Drive(self.sender, throttle, steering, shoot, 0))

    def _ask(self, message):
        self.firmware.send(message)
        for reply in self.firmware.receive(wait_ms=100):
            self.reply_went_to = reply.destination
            return reply.charge
        return None


@pytest.fixture
def controller(firmware):
    paired = Controller(firmware)
    assert paired.pair() == 0xFF
    return paired


def outputs(firmware):
    return [firmware.pins[name] for name in OUTPUTS]


def test_the_frames_are_those_of_the_xbee_even_with_7e_inside(firmware):
    firmware.feed(bytes.fromhex("7e 0009 81 217e 28 00 02 000000 b5"))
    assert firmware.read(wait_ms=100, size=10) == bytes.fromhex("7e 0006 01 00 217e 01 ff 5f")


def test_before_pairing_the_sender_is_answered_and_nothing_is_obeyed(firmware):
    stranger = Controller(firmware, 0x21FF)
    assert [stranger.drive(255), stranger.charge(), stranger.reply_went_to] == [0xFF, 0xFF, 0x21FF]
    assert outputs(firmware) == [0] * 5


@pytest.mark.parametrize("address", [0x20FF, 0x2200, 0x8121])
def test_an_address_outside_21xx_is_not_heard(firmware, address):
    assert [Controller(firmware, address).pair(), Controller(firmware).pair()] == [None, 0xFF]


def test_the_charge_reads_ff_until_the_first_drive_and_pairing_again_keeps_it(controller):
    assert [controller.charge(), controller.pair(), controller.drive(255)] == [0xFF, 0xFF, 199]
    assert controller.pair() == 199


def test_an_unknown_status_is_answered(firmware, protocol, controller):
    controller.drive()
    firmware.send(protocol.OtherStatus(controller.sender, 9, bytes(3)))
    assert firmware.receive(wait_ms=100) == [protocol.Fuel(0x2181, 200)]


def test_moving_and_shooting_cost_one_each_and_charging_adds_eight(controller):
    costs = [controller.drive(), controller.drive(200), controller.drive(steering=0, shoot=True)]
    assert costs == [200, 199, 197]
    assert [controller.drive(shoot=True) for _ in range(7)][-1] == 190
    assert [controller.charge(), controller.charge()] == [198, 200]


def test_an_empty_boat_neither_moves_nor_shoots(firmware, controller):
    assert controller.drive(255) == 199
    assert [controller.drive(255, shoot=True) for _ in range(101)][-3:] == [1, 0, 0]
    assert outputs(firmware) == [0] * 5
    assert [controller.pair(), controller.drive(255)] == [0, 0]
    assert [controller.charge(), controller.drive(255, shoot=True)] == [8, 6]
    assert outputs(firmware) == [1000, 1000, 0, 0, 1]


@pytest.mark.parametrize(
    ("throttle", "steering", "expected"),
    [
        (254, NEUTRAL, [1000, 1000, 0, 0]),
        (0, NEUTRAL, [1000, 1000, 1, 1]),
        (NEUTRAL, 254, [1000, 1000, 0, 1]),
        (190, 107, [338, 653, 0, 0]),
        (255, 255, [1000, 0, 0, 0]),
    ],
)
def test_throttle_and_steering_mix(firmware, controller, throttle, steering, expected):
    controller.drive(throttle, steering)
    assert outputs(firmware)[:4] == expected


@pytest.mark.host_only("it counts on an exact clock")
def test_others_change_nothing_until_four_silent_seconds_unpair_the_boat(firmware, controller):
    other = Controller(firmware, 0x2182)
    firmware.advance(3900)
    controller.drive(255, shoot=True)
    driven_ms = firmware.now_ms
    while firmware.now_ms < driven_ms + 3850:
        assert [other.pair(), other.drive(0), other.charge()] == [198] * 3
        assert other.reply_went_to == controller.sender.address
    assert (outputs(firmware), firmware.pins["indicator"]) == ([1000, 1000, 0, 0, 1], 100)
    firmware.advance(150)
    assert (outputs(firmware), firmware.pins["indicator"]) == ([0] * 5, 50)
    assert [controller.drive(255), other.pair(), other.drive(255)] == [0xFF, 0xFF, 199]
