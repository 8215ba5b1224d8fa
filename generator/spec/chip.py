"""The STM32F107's USARTs, timers and pins, from its reference manual (RM0008)."""

RAM_BYTES = 64 * 1024
FLASH_START = 0x0800_0000
FLASH_BYTES = 256 * 1024
FLASH_PAGE_BYTES = 2048

# For each USART, the remap value of each pair of TX and RX pins; the unremapped pair is first.
USART_PINS: dict[int, dict[tuple[str, str], int]] = {
    1: {("PA9", "PA10"): 0, ("PB6", "PB7"): 1},
    2: {("PA2", "PA3"): 0, ("PD5", "PD6"): 1},
    3: {("PB10", "PB11"): 0, ("PC10", "PC11"): 1, ("PD8", "PD9"): 3},
    4: {("PC10", "PC11"): 0},
    5: {("PC12", "PD2"): 0},
}

MAX_BAUD_ERROR = 0.02

_DEBUG_PINS = [("A", 13), ("A", 14)]
FREE_PINS = [f"P{port}{n}" for port in "ABCDE" for n in range(16) if (port, n) not in _DEBUG_PINS]

# The timer and channel of each pin, without remapping.
PWM_PINS = {
    pin: (timer, channel)
    for timer, pins in {2: "PA0 PA1 PA2 PA3", 3: "PA6 PA7 PB0 PB1", 4: "PB6 PB7 PB8 PB9"}.items()
    for channel, pin in enumerate(pins.split(), 1)
}
# The most at which a period has a count for each step of the duty.
MAX_PWM_HZ = 72_000

_ANALOG = [*(f"PA{n}" for n in range(8)), "PB0", "PB1", *(f"PC{n}" for n in range(6))]
ANALOG_PINS = {pin: channel for channel, pin in enumerate(_ANALOG)}


_VECTORS = """
    WWDG PVD TAMPER RTC FLASH RCC EXTI0 EXTI1 EXTI2 EXTI3 EXTI4 DMA1_Channel1 DMA1_Channel2
    DMA1_Channel3 DMA1_Channel4 DMA1_Channel5 DMA1_Channel6 DMA1_Channel7 ADC1_2 CAN1_TX CAN1_RX0
    CAN1_RX1 CAN1_SCE EXTI9_5 TIM1_BRK TIM1_UP TIM1_TRG_COM TIM1_CC TIM2 TIM3 TIM4 I2C1_EV I2C1_ER
    I2C2_EV I2C2_ER SPI1 SPI2 USART1 USART2 USART3 EXTI15_10 RTC_Alarm OTG_FS_WKUP - - - - - - -
    TIM5 SPI3 UART4 UART5 TIM6 TIM7 DMA2_Channel1 DMA2_Channel2 DMA2_Channel3 DMA2_Channel4
    DMA2_Channel5 ETH ETH_WKUP CAN2_TX CAN2_RX0 CAN2_RX1 CAN2_SCE OTG_FS
    """
IRQS = {vector: irq for irq, vector in enumerate(_VECTORS.split()) if vector != "-"}


def edge_vector(pin: str) -> str:
    """The interrupt of a pin's edge detector."""
    line = int(pin[2:])
    return f"EXTI{line}" if line < 5 else "EXTI9_5" if line < 10 else "EXTI15_10"


def usart_name(usart: int) -> str:
    return f"USART{usart}" if usart <= 3 else f"UART{usart}"


def usart_clock_hz(usart: int) -> int:
    return 72_000_000 if usart == 1 else 36_000_000


def real_baud(usart: int, baud: int) -> float:
    """The rate that comes nearest, given the 16-bit divisor of at least 16."""
    clock = usart_clock_hz(usart)
    return clock / min(max(round(clock / baud), 16), 0xFFFF)
