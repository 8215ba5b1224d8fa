description: The Blue Pill, with an STM32F103C8
chip: stm32f103xb
flash_kb: 64
ram_kb: 20
crystal_hz: 8000000
pins: [PA0-PA15, PB0-PB15, PC13-PC15]
# It has no connector. An adapter goes here by custom, since ST's boot loader listens here too.
console: {usart: 1, tx: PA9, rx: PA10}
probe: stlink
wired:
  - {pins: [PA11, PA12], to: the USB port}
  - {pins: PB2, to: the BOOT1 jumper}
  - {pins: PC13, to: an LED, suits: output}
  - {pins: [PC14, PC15], to: the 32 kHz crystal}
