import pytest

from firmgen.host import FirmwareFault


def answer(firmware, *messages):
    firmware.send(*messages)
    (reply,) = firmware.receive(wait_ms=100)
    return reply


def test_the_c_library_and_the_types_are_the_same(firmware, protocol):
    assert answer(firmware, protocol.SelfTest(0)).text == "7 200 1 1099511627776 a 908834774"
    assert answer(firmware, protocol.SelfTest(1)).text == "hello there 0.002 5.000000e-03"


def test_the_target_is_read_from_text(firmware, protocol):
    assert answer(firmware, protocol.SetTarget("6o")) == protocol.ErrorReport(10)
    reply = answer(firmware, protocol.SetTarget("0x3c"), protocol.SelfTest(2))
    assert reply.text == "25.0 C, power 0.350"


def test_an_interrupt_hands_its_sample_to_the_task(firmware, protocol):
    firmware.interrupt("converted")
    firmware.interrupt("converted")
    firmware.advance(10)
    assert firmware.receive() == [protocol.Status("25.0 C, power 0.550")] * 2
    assert firmware.stats.tasks.control.queues.samples[0].high_water == 1


def test_a_failed_assert_is_recorded(firmware, protocol):
    assert firmware.resets == 0
    with pytest.raises(FirmwareFault, match=r"'control' failed .* assert at handlers\.c:\d\d "):
        answer(firmware, protocol.SelfTest(3))
    assert firmware.resets == 1


def test_the_stand_in_is_within_reach_and_outlasts_a_reset(firmware):
    firmware.reset()
    assert firmware.lib.sensor_starts == 2
    assert firmware.lib.thermistor_celsius(2048) == pytest.approx(25)
    firmware.lib.sensor_counts = 1024
    firmware.interrupt("converted")
    assert firmware.receive(wait_ms=10)[0].text == "52.0 C, power 0.280"
