"""An image on labwired's STM32F103. Registers go by its names, addresses and bits, not by ours."""

from functools import cache
from pathlib import Path

import labwired
import yaml

CHIP = Path(labwired.__file__).parent / "configs/chips/stm32f103.yaml"
NVIC_ISPR, SYST_RVR = 0xE000_E200, 0xE000_E014


@cache
def _read(path):
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def _peripheral(name):
    return next(each for each in _read(CHIP)["peripherals"] if each["id"] == name)


def _register(peripheral, name):
    found = _peripheral(peripheral)
    registers = _read(CHIP.parent / found["config"]["debug_schema"])["registers"]
    register = next(each for each in registers if each["id"] == name)
    return found["base_address"] + register["address_offset"], register["fields"]


class Simulator:
    """Its processor always runs 72 million cycles a second, whatever the clock tree says."""

    def __init__(self, elf, uart, **wiring):
        system = elf.with_name("system.yaml")
        system.write_text(yaml.safe_dump({"name": "test", "chip": str(CHIP), **wiring}))
        self.sim, self._uart = labwired.Sim(elf, system=system, uart=uart), uart

    def __getitem__(self, path):
        """A register, as in "rcc.CR", or one of its fields."""
        peripheral, register, *field = path.split(".")
        address, fields = _register(peripheral, register)
        ranges = {each["name"]: each["bit_range"] for each in fields}
        high, low = ranges[field[0]] if field else (31, 0)
        return self.sim.read_u32(address) % (2 << high) >> low

    def __setitem__(self, path, value):
        self.sim.write_u32(_register(*path.split("."))[0], value)

    def variable(self, name):
        return self.sim.read_u32(self.sim.symbol(name))

    def run(self, us):
        self.sim.run_for(us / 1e6)

    def run_until(self, is_done, us=100):
        for _ in range(200):
            if is_done():
                return
            self.run(us)
        raise AssertionError("it did not come about")

    def send(self, data):
        """The simulator raises no interrupt for a received byte."""
        word, bit = divmod(_peripheral(self._uart)["irq"], 32)
        for byte in data:
            self.sim.send_bytes(bytes([byte]))
            self.sim.write_u32(NVIC_ISPR + 4 * word, 1 << bit)
            self.run_until(lambda: not self[f"{self._uart}.SR.RXNE"], 10)

    def ask(self, protocol, request):
        parser, events = protocol.parser("out"), []
        self.send(protocol.encode(request))
        self.run_until(lambda: events.extend(parser.feed(self.sim.read_uart_bytes())) or events)
        return events[0].message

    def core_hz(self, outside_hz):
        if self["rcc.CFGR.SWS"] == 0:
            return 8e6
        assert (self["rcc.CFGR.SWS"], self["rcc.CFGR.HPRE"]) == (2, 0)
        from_outside = outside_hz / (1 + self["rcc.CFGR.PLLXTPRE"])
        return (from_outside if self["rcc.CFGR.PLLSRC"] else 4e6) * (self["rcc.CFGR.PLLMUL"] + 2)

    def bus_divisor(self, bus):
        return 1 << max(self[f"rcc.CFGR.PPRE{bus}"] - 3, 0)

    def baud(self, outside_hz):
        bus_hz = self.core_hz(outside_hz) / self.bus_divisor(2 if self._uart == "uart1" else 1)
        return bus_hz / self[f"{self._uart}.BRR"]
