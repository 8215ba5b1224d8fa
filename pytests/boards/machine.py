"""An STM32F107 under Unicorn, which runs a firmware image and counts its instructions.

Unicorn is only a processor, so exceptions are entered and left here. A tick or a byte comes when
the test says so, and only SysTick's counter runs by itself. An instruction that an IT block skips
counts as executed.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from enum import Enum
from pathlib import Path
from struct import pack, unpack

from elftools.elf.elffile import ELFFile
from unicorn import UC_ARCH_ARM, UC_HOOK_BLOCK, UC_HOOK_INTR, UC_MODE_THUMB, Uc, UcError
from unicorn import arm_const as arm

from pytests.boards.peripherals import Afio, Flash, Gpio, Iwdg, Rcc, Registers, Usart, field

FLASH, FLASH_BYTES = 0x0800_0000, 256 * 1024
RAM, RAM_BYTES = 0x2000_0000, 64 * 1024
PERIPHERALS, PERIPHERAL_BYTES = 0x4000_0000, 0x3_0000
SYSTEM, SYSTEM_BYTES = 0xE000_0000, 0x10_0000
SCRATCH, SCRATCH_BYTES = 0x3000_0000, 0x1000  # not on the chip: for call() and its stack

SYST_CSR, SYST_RVR, SYST_CVR = 0xE000_E010, 0xE000_E014, 0xE000_E018
NVIC_ICER = 0xE000_E180
DBGMCU_CR = 0xE004_2004
NVIC_ISER, NVIC_ISPR, NVIC_IPR, NVIC_STIR = 0xE000_E100, 0xE000_E200, 0xE000_E400, 0xE000_EF00
ICSR, VTOR, AIRCR, CCR, SHPR1 = 0xE000_ED04, 0xE000_ED08, 0xE000_ED0C, 0xE000_ED14, 0xE000_ED18

HARD_FAULT, PENDSV, SYSTICK, IRQ0 = 3, 14, 15, 16
THREAD_PRIORITY = 256
WFI = b"\x30\xbf"
EXCEPTION_RETURN = 0xFFFF_FFF0

ARGUMENTS = [arm.UC_ARM_REG_R0, arm.UC_ARM_REG_R1, arm.UC_ARM_REG_R2, arm.UC_ARM_REG_R3]
STACKED = [*ARGUMENTS, arm.UC_ARM_REG_R12, arm.UC_ARM_REG_LR, arm.UC_ARM_REG_PC]

# Each one's address and interrupt, and its enable bit in the RCC.
USARTS = {
    1: (0x4001_3800, 37, (Rcc.APB2ENR, 14)),
    2: (0x4000_4400, 38, (Rcc.APB1ENR, 17)),
    3: (0x4000_4800, 39, (Rcc.APB1ENR, 18)),
    4: (0x4000_4C00, 52, (Rcc.APB1ENR, 19)),
    5: (0x4000_5000, 53, (Rcc.APB1ENR, 20)),
}


def instruction_offsets(code: bytes) -> list[int]:
    offsets = [0]
    while offsets[-1] < len(code):
        offsets.append(offsets[-1] + (4 if code[offsets[-1] + 1] >= 0xE8 else 2))
    return offsets[:-1]


class Stop(Enum):
    ASLEEP = "in WFI, with nothing pending and nothing left to send"
    RESET = "asked for a reset"


class Machine:
    """Held in reset until run(). `broken` is the part of the clock tree that fails: see Rcc."""

    def __init__(self, elf: Path, *, broken: str | None = None, cycles_per_instruction: int = 1):
        self.instructions = 0
        self.cycles_per_instruction = cycles_per_instruction
        self.block_runs: Counter[tuple[int, int]] = Counter()
        self._broken = broken
        self._blocks: dict[tuple[int, int], tuple[int, bool]] = {}
        self._watches: dict[int, list[tuple[int, ...]]] = {}

        self.cpu = Uc(UC_ARCH_ARM, UC_MODE_THUMB, arm.UC_CPU_ARM_CORTEX_M3)
        self.cpu.mem_map(FLASH, FLASH_BYTES)
        self.cpu.mem_map(RAM, RAM_BYTES)
        self.cpu.mem_map(SCRATCH, SCRATCH_BYTES)
        self.cpu.mmio_map(
            PERIPHERALS, PERIPHERAL_BYTES, self._read_device, None, self._write_device, None
        )
        self.cpu.mmio_map(SYSTEM, SYSTEM_BYTES, self._read_system, None, self._write_system, None)
        self.cpu.mem_write(RAM, b"\xa5" * RAM_BYTES)  # RAM is not zero at power-on
        self.cpu.mem_write(SCRATCH, WFI)
        self.cpu.hook_add(UC_HOOK_BLOCK, self._on_block)
        self.cpu.hook_add(UC_HOOK_INTR, self._on_trap)
        self._load(elf)
        self._reset_state = self.cpu.context_save()
        self.reset()

    def reset(self, *, by_watchdog: bool = False) -> None:
        """Resets the core and the peripherals. RAM keeps its contents."""
        self.flash = Flash()
        self.rcc = Rcc(self.flash, self._broken, by_watchdog)
        self.afio = Afio()
        self.iwdg = Iwdg()
        self.gpio = {port: Gpio() for port in "ABCDE"}
        self.usart = {number: Usart(irq) for number, (_, irq, _) in USARTS.items()}

        self.devices: dict[int, Registers] = defaultdict(Registers)
        self.devices |= {0x4002_2000: self.flash, 0x4002_1000: self.rcc, 0x4000_3000: self.iwdg}
        self._gates: dict[int, tuple[int, int]] = {}
        self._attach(0x4001_0000, self.afio, (Rcc.APB2ENR, 0))
        for index, gpio in enumerate(self.gpio.values()):
            self._attach(0x4001_0800 + 0x400 * index, gpio, (Rcc.APB2ENR, 2 + index))
        for number, (address, _, gate) in USARTS.items():
            self._attach(address, self.usart[number], gate)

        self.system = Registers()  # the core's own registers, by address
        self.exceptions_taken: Counter[int] = Counter()
        self._pending: set[int] = set()
        self._active: list[int] = []
        self._asleep = self._resetting = False

        self.cpu.context_restore(self._reset_state)
        stack, entry = self.read_words(FLASH, 2)
        self.cpu.reg_write(arm.UC_ARM_REG_SP, stack)
        self.cpu.reg_write(arm.UC_ARM_REG_PC, entry)

    def run(self, limit: int = 3_000_000) -> Stop:
        """Runs until the firmware has nothing left to do. Fails after `limit` instructions."""
        stop = self._run_until(self.instructions + limit)
        assert stop, f"stuck in {self.function_at(self.pc)}"
        return stop

    def _run_until(self, deadline: int) -> Stop | None:
        self._deadline = deadline
        while not self._resetting:
            if self.instructions >= deadline:
                return None
            self._sample_interrupt_lines()
            if number := self._due_exception():
                self._enter(number)
            if not self._asleep:
                self._execute()
            elif not any(usart.finish_byte() for usart in self.usart.values()):
                return Stop.ASLEEP
        return Stop.RESET

    def pend(self, exception: int) -> None:
        """Interrupt n is exception IRQ0 + n."""
        self._pending.add(exception)

    def interrupt(self, exception: int) -> Stop:
        self.pend(exception)
        return self.run()

    def tick(self, count: int = 1) -> Stop:
        assert self.system.read(SYST_CSR) & 3 == 3, "SysTick is off"
        for _ in range(count):
            if self.interrupt(SYSTICK) is Stop.RESET:
                return Stop.RESET
        return Stop.ASLEEP

    def run_for(self, ms: int) -> None:
        """Ticks come when they are due by the instructions' cycles, even to a busy processor."""
        for _ in range(ms):
            self.pend(SYSTICK)
            self._run_until(
                self.instructions + self.rcc.core_hz // 1000 // self.cycles_per_instruction
            )

    def receive(self, usart: int, data: bytes) -> Stop:
        """Delivers each byte once the firmware has done with the one before."""
        for byte in data:
            self.usart[usart].arrive(byte)
            if self.run() is Stop.RESET:
                return Stop.RESET
        return Stop.ASLEEP

    def call(self, function: str, *arguments: int | bytes) -> int:
        """Calls a function from the sleeping task. One argument may be bytes, passed by address."""
        asleep = self.cpu.context_save()
        for register, argument in zip(ARGUMENTS, arguments, strict=False):
            if isinstance(argument, bytes):
                self.cpu.mem_write(SCRATCH + 0x400, argument)
            self.cpu.reg_write(register, argument if isinstance(argument, int) else SCRATCH + 0x400)
        self.cpu.reg_write(arm.UC_ARM_REG_SP, SCRATCH + SCRATCH_BYTES)
        self.cpu.reg_write(arm.UC_ARM_REG_LR, SCRATCH | 1)
        self.jump(self.symbols[function])
        assert self.run() is Stop.ASLEEP
        result = self.cpu.reg_read(arm.UC_ARM_REG_R0)
        self.cpu.context_restore(asleep)
        return result

    def jump(self, address: int) -> None:
        self.cpu.reg_write(arm.UC_ARM_REG_PC, address | 1)
        self._asleep = False

    def watch(self, function: str) -> list[tuple[int, ...]]:
        """A list that gains r0 to r3 at each call of the function."""
        return self._watches.setdefault(self.symbols[function], [])

    def patch(self, address: int, code: bytes) -> None:
        self.cpu.mem_write(address, code)
        self.cpu.ctl_remove_cache(address, address + len(code))

    def profile(self) -> Counter[str]:
        """Instructions by function, since block_runs was last cleared."""
        profile: Counter[str] = Counter()
        for block, runs in self.block_runs.items():
            profile[self.function_at(block[0])] += runs * self._blocks[block][0]
        return profile

    def function_at(self, address: int) -> str:
        index = bisect_right(self._functions, address, key=lambda function: function[0])
        return self._functions[index - 1][1]

    def read_words(self, address: int, count: int) -> tuple[int, ...]:
        return unpack(f"<{count}I", self.cpu.mem_read(address, 4 * count))

    def pin_mode(self, pin: str) -> str:
        return self.gpio[pin[1]].mode(int(pin[2:]))

    def is_enabled(self, exception: int) -> bool:
        word, bit = divmod(exception - IRQ0, 32)
        return exception < IRQ0 or bool(field(self.system.read(NVIC_ISER + 4 * word), bit))

    def priority(self, exception: int) -> int:
        """As the NVIC holds it: in the top four bits of a byte."""
        if exception <= HARD_FAULT:
            return exception - 4
        address = NVIC_IPR + exception - IRQ0 if exception >= IRQ0 else SHPR1 + exception - 4
        return field(self.system.read(address & ~3), address % 4 * 8, 8) & 0xF0

    @property
    def cycles(self) -> int:
        return self.instructions * self.cycles_per_instruction

    @property
    def pc(self) -> int:
        return self.cpu.reg_read(arm.UC_ARM_REG_PC)

    def _load(self, elf: Path) -> None:
        with elf.open("rb") as stream:
            image = ELFFile(stream)
            for segment in image.iter_segments("PT_LOAD"):
                self.cpu.mem_write(segment["p_paddr"], segment.data())
            self.symbols: dict[str, int] = {}
            self._functions: list[tuple[int, str]] = [(0, "?")]
            for symbol in image.get_section_by_name(".symtab").iter_symbols():
                self.symbols[symbol.name] = symbol["st_value"]
                if symbol["st_info"]["type"] == "STT_FUNC":
                    self.symbols[symbol.name] &= ~1
                    self._functions.append((self.symbols[symbol.name], symbol.name))
            self._functions.sort()

    def _attach(self, address: int, device: Registers, gate: tuple[int, int]) -> None:
        self.devices[address] = device
        self._gates[address] = gate

    def _device_at(self, offset: int) -> Registers:
        base = PERIPHERALS + (offset & ~0x3FF)
        if gate := self._gates.get(base):
            assert field(self.rcc.read(gate[0]), gate[1]), f"the device at {base:#x} has no clock"
        return self.devices[base]

    def _read_device(self, _cpu, offset, _size, _data) -> int:
        return self._device_at(offset).read(offset & 0x3FF)

    def _write_device(self, _cpu, offset, _size, value, _data) -> None:
        self._device_at(offset).write(offset & 0x3FF, value)
        self._sample_interrupt_lines()

    def _read_system(self, _cpu, offset, size, _data) -> int:
        if SYSTEM + offset == SYST_CVR and field(self.system.read(SYST_CSR), 0):
            return -self.cycles % (self.system.read(SYST_RVR) + 1)
        return field(self.system.read(SYSTEM + (offset & ~3)), offset % 4 * 8, size * 8)

    def _write_system(self, _cpu, offset, size, value, _data) -> None:
        address, shift = SYSTEM + (offset & ~3), offset % 4 * 8
        old = self.system.read(address)
        if address == ICSR:
            self._pending |= {n for n, bit in ((PENDSV, 28), (SYSTICK, 26)) if field(value, bit)}
        elif address == NVIC_STIR:
            self._pending.add(IRQ0 + value)
        elif NVIC_ISPR <= address < NVIC_ISPR + 12:
            first = IRQ0 + (address - NVIC_ISPR) * 8
            self._pending |= {first + bit for bit in range(32) if field(value, bit)}
        elif NVIC_ISER <= address < NVIC_ISER + 12:
            self.system.write(address, old | value)
        elif NVIC_ICER <= address < NVIC_ICER + 12:
            enabled = address - NVIC_ICER + NVIC_ISER
            self.system.write(enabled, self.system.read(enabled) & ~value)
        elif address == AIRCR:
            self._resetting = value == 0x05FA_0004
        else:
            self.system.write(address, old & ~((1 << size * 8) - 1 << shift) | value << shift)

    def _sample_interrupt_lines(self) -> None:
        for usart in self.usart.values():
            if usart.interrupting and IRQ0 + usart.irq not in self._active:
                self._pending.add(IRQ0 + usart.irq)

    def _due_exception(self) -> int | None:
        ceiling = min(
            0 if self.cpu.reg_read(arm.UC_ARM_REG_PRIMASK) else THREAD_PRIORITY,
            self.cpu.reg_read(arm.UC_ARM_REG_BASEPRI) or THREAD_PRIORITY,
            *map(self.priority, self._active),
        )
        due = sorted(n for n in self._pending if self.is_enabled(n) and self.priority(n) < ceiling)
        return min(due, key=self.priority, default=None)

    def _execute(self) -> None:
        self._trapped = False
        try:
            self.cpu.emu_start(self.pc | 1, 0)
        except UcError:
            self._trapped = True
        # Unicorn reports a handler's return as that or as a failed fetch, so go by the address.
        if self._active and self.pc >= EXCEPTION_RETURN:
            self._leave()
        elif self._trapped:
            assert HARD_FAULT not in self._active, f"locked up in {self.function_at(self.pc)}"
            self._enter(HARD_FAULT)

    def _on_trap(self, cpu, _number, _data) -> None:
        self._trapped = True
        cpu.emu_stop()

    def _on_block(self, cpu, address, size, _data) -> None:
        must_stop = self._resetting or self.instructions >= self._deadline
        if must_stop or (self._pending and self._due_exception()):
            cpu.emu_stop()
            return
        block = address, size
        if block not in self._blocks:
            self._blocks[block] = self._decode(address, size)
        count, self._asleep = self._blocks[block]
        self.instructions += count
        self.block_runs[block] += 1
        if address in self._watches:
            self._watches[address].append(tuple(map(cpu.reg_read, ARGUMENTS)))

    def _decode(self, address: int, size: int) -> tuple[int, bool]:
        """How many instructions a block has, and whether the last is WFI."""
        code = self.cpu.mem_read(address, size)
        offsets = instruction_offsets(code)
        return len(offsets), code[offsets[-1] :] == WFI

    def _enter(self, number: int) -> None:
        cpu = self.cpu
        on_process_stack = field(cpu.reg_read(arm.UC_ARM_REG_CONTROL), 1)
        sp = cpu.reg_read(arm.UC_ARM_REG_SP)
        padding = sp & 4 if field(self.system.read(CCR), 9) else 0
        xpsr = cpu.reg_read(arm.UC_ARM_REG_XPSR) | 1 << 24 | padding << 7
        sp -= 32 + padding
        try:
            cpu.mem_write(sp, pack("<8I", *map(cpu.reg_read, STACKED), xpsr))
        except UcError:
            number = HARD_FAULT
        cpu.reg_write(arm.UC_ARM_REG_SP, sp)

        # Unicorn swaps the stack pointers only while it is in thread mode.
        cpu.reg_write(arm.UC_ARM_REG_CONTROL, 0)
        cpu.reg_write(arm.UC_ARM_REG_XPSR, 1 << 24 | number)
        thread_return = 0xFFFF_FFFD if on_process_stack else 0xFFFF_FFF9
        cpu.reg_write(arm.UC_ARM_REG_LR, 0xFFFF_FFF1 if self._active else thread_return)
        self.jump(self.read_words((self.system.read(VTOR) or FLASH) + 4 * number, 1)[0])

        self._pending.discard(number)
        self._active.append(number)
        self.exceptions_taken[number] += 1

    def _leave(self) -> None:
        cpu = self.cpu
        to_process_stack = field(self.pc, 2)
        self._active.pop()
        cpu.reg_write(arm.UC_ARM_REG_IPSR, self._active[-1] if self._active else 0)
        cpu.reg_write(arm.UC_ARM_REG_CONTROL, to_process_stack << 1)

        sp = cpu.reg_read(arm.UC_ARM_REG_SP)
        *values, pc, xpsr = self.read_words(sp, 8)
        for register, value in zip(STACKED, values, strict=False):
            cpu.reg_write(register, value)
        cpu.reg_write(arm.UC_ARM_REG_SP, sp + 32 + 4 * field(xpsr, 9))
        cpu.reg_write(arm.UC_ARM_REG_XPSR, xpsr & ~(1 << 9))
        self.jump(pc)
