"""The `firmware` fixture runs the real C, all tasks, in virtual time."""


def test_a_level_that_is_set_reads_back(firmware, protocol):
    firmware.send(protocol.SetLevel(percent=40), protocol.GetLevel())
    firmware.advance(10)
    assert firmware.receive() == [protocol.Acknowledgement(0x01), protocol.Level(40)]


def test_a_level_over_the_limit_is_refused(firmware, protocol):
    firmware.send(protocol.SetLevel(percent=101))
    firmware.advance(10)
    assert firmware.receive() == [protocol.ErrorReport(protocol.ErrorCode.BAD_LEVEL)]
